//! From fractions to values. Each kind of axis has a loop of its own, in which nothing branches.

use super::{Dimension, Range, Value, reals::Interval};
use crate::{
    Result, memory,
    random::{GOLDEN, mix},
};

/// Where a fraction is read from, and where its value goes.
#[derive(Clone, Copy)]
struct Route {
    dimension: usize,
    axis: usize,
}

#[derive(Clone, Copy)]
struct FewIntegers {
    min: u64,
    count: u64,
    signed: bool,
}

#[derive(Default)]
pub(super) struct Decoder {
    ordinary_reals: Vec<(Route, Interval)>,
    coarse_integers: Vec<(Route, FewIntegers)>,
    others: Vec<(Route, Range)>,
}

impl Decoder {
    pub fn new(dimensions: &[Dimension]) -> Result<Self> {
        let mut decoder = Self::default();
        for (dimension, &Dimension { axis, range, .. }) in dimensions.iter().enumerate() {
            let route = Route { dimension, axis };
            match range {
                Range::Reals(reals) if let Some(interval) = reals.ordinary() => {
                    memory::push(&mut decoder.ordinary_reals, (route, interval))?;
                }
                Range::Integers(integers) if integers.is_coarse() => {
                    let (min, count) = (integers.min as u64, integers.count() as u64);
                    let signed = matches!(integers.value(integers.min), Value::Int(_));
                    memory::push(
                        &mut decoder.coarse_integers,
                        (route, FewIntegers { min, count, signed }),
                    )?;
                }
                _ => memory::push(&mut decoder.others, (route, range))?,
            }
        }
        Ok(decoder)
    }

    /// Writes the values of the axes that vary.
    #[inline]
    pub fn decode(&self, fractions: &[u32], noise: u64, test: &mut [Value]) {
        let high_bits = |route: Route| u64::from(fractions[route.dimension]);
        let low_bits =
            |route: Route| mix(noise.wrapping_add(GOLDEN.wrapping_mul(route.dimension as u64 + 1)));
        for &(route, interval) in &self.ordinary_reals {
            test[route.axis] =
                Value::Real(interval.at(high_bits(route) << 21 | low_bits(route) >> 43));
        }
        for &(route, FewIntegers { min, count, signed }) in &self.coarse_integers {
            let bits = min.wrapping_add((high_bits(route) * count) >> 32);
            test[route.axis] = if signed { Value::Int(bits as i64) } else { Value::Uint(bits) };
        }
        for (route, range) in &self.others {
            let (high, low) = (high_bits(*route), low_bits(*route));
            test[route.axis] = match range {
                Range::Reals(reals) => Value::Real(reals.at(high << 32 | low >> 32)),
                Range::Integers(integers) => integers.at(high as u32, low),
            };
        }
    }
}
