//! A special test in the making. It starts as an ordinary one, and a pattern then changes some axes.

use super::{
    constants::Constants, family::Family, integers, points::Point, quantile::Quantile,
    relations::Relation, values::ordinary, zoom::Window,
};
use crate::{Axis, Value, domain::Range, strategy::coverage::Factor};

/// Whether it is a range of so few integers that each may mean something of its own.
pub(super) fn is_short(range: &Range) -> bool {
    matches!(range, Range::Integers(integers) if integers.count() <= 400)
}

/// How much a pattern cares that an axis keeps its value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Intent {
    None,
    Preferred,
    Fixed,
}

pub(super) struct Composition<'a> {
    axes: &'a [Axis],
    numeric: &'a [usize],
    point: Point<'a>,
    test: &'a mut [Value],
    intents: &'a mut [Intent],
}

impl<'a> Composition<'a> {
    pub fn new(
        axes: &'a [Axis],
        numeric: &'a [usize],
        point: Point<'a>,
        test: &'a mut [Value],
        intents: &'a mut [Intent],
    ) -> Self {
        intents.fill(Intent::None);
        Self { axes, numeric, point, test, intents }
    }

    pub fn make_ordinary(&mut self, wanted: impl Fn(&Range) -> bool) {
        for (index, (axis, value)) in self.axes.iter().zip(&mut *self.test).enumerate() {
            if wanted(axis.range()) {
                *value = ordinary(axis.range(), &mut self.point.of_axis(index));
            }
        }
    }

    /// With 0 this is the simplest input. A category has no greatest value, but flags are all set.
    pub fn corner_nearest(&mut self, x: f64) {
        for (index, axis) in self.axes.iter().enumerate() {
            if x == 0.0 || axis.range().is_numeric() || axis.flag_labels().is_some() {
                self.test[index] = axis.range().nearest(Value::Real(x));
                self.intents[index] = Intent::Fixed;
            }
        }
    }

    pub fn constant(&mut self, constants: &Constants, index: u64, factors: &[Factor]) {
        constants.apply(index, factors, self.test, |axis| self.intents[axis] = Intent::Fixed);
    }

    /// Makes one of the `candidates` special, if there are any.
    pub fn single(&mut self, candidates: &[usize]) {
        let mut quantile = self.point.of_test(0);
        if let Some(&axis) = candidates.get(quantile.below(candidates.len() as u64) as usize) {
            let family = Family::choose(&mut quantile);
            self.set(axis, family.value(self.axes[axis].range(), &mut quantile));
        }
    }

    /// Puts one of the `candidates` a little off a landmark.
    pub fn beside(&mut self, candidates: &[usize]) {
        let mut quantile = self.point.of_test(0);
        if let Some(&axis) = candidates.get(quantile.below(candidates.len() as u64) as usize) {
            self.set(axis, Family::Beside.value(self.axes[axis].range(), &mut quantile));
        }
    }

    /// Dates, times and fields of a protocol go wrong where several have a marked value at once.
    pub fn notable(&mut self) {
        for &axis in self.numeric {
            let (range, quantile) = (self.axes[axis].range(), &mut self.point.of_axis(axis));
            let value = match range {
                Range::Integers(integers) if is_short(range) && quantile.below(6) > 0 => {
                    integers::notable(integers, quantile)
                }
                _ if quantile.below(3) == 0 => Some(Family::Multiple.value(range, quantile)),
                _ => None,
            };
            if let Some(value) = value {
                self.set(axis, value);
            }
        }
    }

    pub fn corner(&mut self) {
        self.set_each(|range, quantile| Family::Landmark.value(range, quantile));
    }

    pub fn zoom(&mut self) {
        let window = Window::choose(self.point.index, &mut self.point.of_test(0));
        self.set_each(|range, quantile| window.value(range, quantile));
    }

    /// There are at least two numeric axes.
    pub fn pair(&mut self) {
        let (mut quantile, mut places) = (self.point.of_test(0), self.point.of_test(1));
        let relation = Relation::choose(&mut quantile);
        self.sometimes_mix(&mut places);
        let count = self.numeric.len();
        let first = places.below(count as u64) as usize;
        let second = (first + 1 + places.below(count as u64 - 1) as usize) % count;
        if !self.relate(first, second, relation, &mut quantile) {
            self.relate(second, first, relation, &mut quantile);
        }
    }

    /// Inputs often come in like groups, such as two dates or three points. Each axis is copied
    /// from the one a period before, but for a few that are next to it or left as they were.
    pub fn copies(&mut self) {
        let (mut quantile, count) = (self.point.of_test(0), self.numeric.len());
        let weight = |period: usize| if count.is_multiple_of(period) { 4 } else { 1 };
        let period = 1 + quantile.place(count / 2, |place| weight(1 + place)).unwrap_or(0);
        let exceptions = quantile.pick(&[(0, 1), (1, 2), (3, 1)]);
        self.sometimes_mix(&mut self.point.of_test(1));
        for place in period..count {
            let relation = match quantile.random.below(count - period + 1) < exceptions {
                true if quantile.random.chance(0.5) => continue,
                true => Relation::Next { up: quantile.random.chance(0.5) },
                false => Relation::Equal,
            };
            self.relate(place - period, place, relation, &mut quantile);
        }
    }

    /// One relation in three is between special values.
    fn sometimes_mix(&mut self, quantile: &mut Quantile) {
        if quantile.below(3) == 0 {
            self.set_each(|range, quantile| match quantile.below(4) {
                0 => ordinary(range, quantile),
                1 => Family::Landmark.value(range, quantile),
                _ => Family::choose(quantile).value(range, quantile),
            });
        }
    }

    /// Puts one numeric axis in `relation` to another, and returns whether its range allows that.
    fn relate(
        &mut self,
        from: usize,
        to: usize,
        relation: Relation,
        quantile: &mut Quantile,
    ) -> bool {
        let [from, to] = [from, to].map(|place| self.numeric[place]);
        let partner = relation.partner(self.test[from], self.axes[to].range(), quantile);
        if let Some(partner) = partner {
            self.set(to, partner);
            self.intents[from] = Intent::Preferred;
        }
        partner.is_some()
    }

    fn set_each(&mut self, value: impl Fn(&Range, &mut Quantile) -> Value) {
        for &axis in self.numeric {
            self.set(axis, value(self.axes[axis].range(), &mut self.point.of_axis(axis)));
        }
    }

    fn set(&mut self, axis: usize, value: Value) {
        (self.test[axis], self.intents[axis]) = (value, Intent::Preferred);
    }
}
