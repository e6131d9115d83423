//! A range as a row of numbered values, some simpler than others.

use super::{Range, Reals, Value, decimal::Decimal};

/// Below this every whole number counts as short, so that a threshold such as 4242 comes out
/// exactly. From here on, as on a log axis, it is the significant digits that count.
const FIRST_LARGE_PLACE: i32 = 6;

/// Values are numbered by rank: neighbours differ by one, and zero has rank 0.
#[derive(Clone, Copy)]
pub(crate) struct Ranking<'a> {
    pub range: &'a Range,
    pub min: i128,
    pub max: i128,
    /// The rank nearest to zero.
    pub origin: i128,
}

impl<'a> Ranking<'a> {
    pub fn of(range: &'a Range) -> Self {
        let (min, max) = match range {
            Range::Reals(reals) => (rank_of_real(reals, reals.min), rank_of_real(reals, reals.max)),
            Range::Integers(integers) => (integers.min, integers.max),
        };
        Self { range, min, max, origin: 0.clamp(min, max) }
    }

    pub fn reals(&self) -> Option<&'a Reals> {
        match self.range {
            Range::Reals(reals) => Some(reals),
            Range::Integers(_) => None,
        }
    }

    /// NaN and the infinities rank beyond the ends.
    pub fn rank(&self, value: Value) -> i128 {
        match self.range {
            Range::Reals(reals) => rank_of_real(reals, value.to_f64()),
            Range::Integers(integers) => integers.min + i128::from(integers.rank(value)),
        }
    }

    pub fn contains(&self, rank: i128) -> bool {
        (self.min..=self.max).contains(&rank)
    }

    /// The value of that rank, or the nearer end.
    pub fn at(&self, rank: i128) -> Value {
        let rank = rank.clamp(self.min, self.max);
        match self.range {
            Range::Integers(integers) => integers.value(rank),
            Range::Reals(reals) => {
                let bits = rank.unsigned_abs() as u64;
                let size = if reals.single {
                    f32::from_bits(bits as u32).into()
                } else {
                    f64::from_bits(bits)
                };
                Value::Real(if rank < 0 { -size } else { size })
            }
        }
    }

    /// The value nearest to `x`.
    pub fn near(&self, x: f64) -> Value {
        match self.reals() {
            Some(reals) => Value::Real(reals.nearest(x) + 0.0),
            None => self.at(x.round() as i128),
        }
    }

    /// The whole number so many steps from the origin, or the nearer end.
    pub fn beside_origin(&self, steps: i128) -> Value {
        match self.reals() {
            Some(_) => self.near(self.at(self.origin).to_f64().trunc() + steps as f64),
            None => self.at(self.origin + steps),
        }
    }

    /// The lesser is the simpler: shorter first, then nearer to the origin, then not negative.
    #[inline(never)]
    pub fn complexity(&self, value: Value) -> (u32, u128, bool) {
        let distance = self.rank(value).abs_diff(self.origin);
        (self.length(value), distance, value.to_f64().is_sign_negative())
    }

    /// A real's decimal places, or its significant digits where those count; or the flags set.
    pub fn length(&self, value: Value) -> u32 {
        if self.range.flags().is_some() {
            return value.to_bits().count_ones();
        }
        let (Some(reals), x) = (self.reals(), value.to_f64()) else { return 0 };
        if !x.is_finite() {
            return u32::MAX;
        }
        // A bound that the user wrote is as good as zero.
        if x == 0.0 || x > 0.0 && x == reals.min {
            return 0;
        }
        let decimal = Decimal::new(x, reals.single);
        (place_of_length_zero(reals, decimal) - decimal.last_place()).max(0) as u32
    }

    /// A finite real rounded to `length`, `outward` from zero or toward it, and kept in range.
    #[inline(never)]
    pub fn shorten(&self, value: Value, length: u32, outward: bool) -> Value {
        let Some(reals) = self.reals() else { return value };
        let decimal = Decimal::new(value.to_f64(), reals.single);
        let place = place_of_length_zero(reals, decimal).saturating_sub_unsigned(length);
        self.near(decimal.round(place.max(i16::MIN.into()), outward).to_f64(reals.single))
    }
}

fn place_of_length_zero(reals: &Reals, decimal: Decimal) -> i32 {
    let first = decimal.first_place();
    if reals.is_log() || first >= FIRST_LARGE_PLACE { first + 1 } else { 0 }
}

fn rank_of_real(reals: &Reals, x: f64) -> i128 {
    let size = if reals.single { (x.abs() as f32).to_bits().into() } else { x.abs().to_bits() };
    if x < 0.0 { -i128::from(size) } else { size.into() }
}
