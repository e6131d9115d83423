//! Random values, within a test's profile.

use super::profile::{Numbers, Profile, ProfilePoint};
use crate::{
    Value,
    domain::Range,
    random::{SplitMix, absorb, mix},
    strategy::{Family, Quantile, ordinary},
};

/// How many earlier numbers can come again.
const MEMORY: usize = 64;
/// So many choices make a phase.
const PHASE: u64 = 16;
/// A greatest size up to this is an edge worth reaching, whatever the profile.
const MAX_EDGE_SIZE: usize = 10_000;

pub(super) struct Sampler {
    pub profile: Profile,
    pub random: SplitMix,
    /// A ring of the latest numbers, and how many there have been.
    earlier: [Value; MEMORY],
    numbers: usize,
    /// How many there had been when the latest element began.
    before_element: usize,
    choices: u64,
}

impl Default for Sampler {
    fn default() -> Self {
        let (profile, random) = Default::default();
        Self {
            profile,
            random,
            earlier: [Value::Int(0); MEMORY],
            numbers: 0,
            before_element: 0,
            choices: 0,
        }
    }
}

impl Sampler {
    /// `values` are those of the test's axes, which its draws may repeat.
    pub fn start(&mut self, point: &ProfilePoint, key: u64, seed: u64, values: &[Value]) {
        (self.profile, self.random) = (Profile::new(point, key), SplitMix(seed));
        (self.numbers, self.before_element, self.choices) = (0, 0, 0);
        values.iter().take(MEMORY).for_each(|&value| self.remember(value));
    }

    /// For when the profile has nothing that the property accepts.
    pub fn change_profile(&mut self) {
        self.profile = Profile::random(&mut self.random);
    }

    #[inline]
    pub fn begin_element(&mut self) {
        self.before_element = self.numbers;
    }

    #[inline]
    pub fn remember(&mut self, number: Value) {
        self.earlier[self.numbers % MEMORY] = number;
        self.numbers += 1;
    }

    #[inline]
    pub fn number(&mut self, range: &Range, interests: &[Value]) -> Value {
        if !interests.is_empty() && self.random.chance(1.0 / 8.0) {
            return self.random.pick(interests);
        }
        if let Some(count) = range.flags() {
            let set = |flag: u32| (self.choice(flag.into(), 2) as u64) << flag;
            return Value::Uint((0..count).map(set).sum());
        }
        if let Some(value) = self.again(range) {
            return value;
        }
        let numbers = match self.profile.numbers {
            Numbers::Mixed => Numbers::choose(&mut self.quantile()),
            // Now and then one number is unlike the rest.
            _ if self.random.below(48) == 0 => Numbers::Special,
            numbers => numbers,
        };
        let planned = match numbers {
            Numbers::Near(reach) if self.numbers > self.before_element => {
                let step = self.random.below(2 * usize::from(reach) + 1) as i32 - i32::from(reach);
                shifted(self.earlier[(self.numbers - 1) % MEMORY], step)
                    .and_then(|near| range.admit(near))
            }
            Numbers::Special if range.is_numeric() => {
                let quantile = &mut self.quantile();
                Some(Family::choose(quantile).value(range, quantile))
            }
            Numbers::Window(width) => self.within_window(range, width),
            Numbers::Run(reach) => {
                let step =
                    (1 + self.random.below(reach.unsigned_abs().into()) as i8) * reach.signum();
                let last = self.numbers.checked_sub(1).map(|last| self.earlier[last % MEMORY]);
                last.and_then(|last| range.admit(shifted(last, step.into())?))
            }
            _ => None,
        };
        planned.unwrap_or_else(|| self.even(range))
    }

    /// An even sample of a vast range would have no values of an everyday size, so half are of any
    /// number of digits.
    #[inline]
    fn even(&mut self, range: &Range) -> Value {
        let (bits, Range::Integers(integers)) = (self.random.bits(), range) else {
            return ordinary(range, &mut self.quantile());
        };
        let size = Value::Int(
            self.random.bits() as i64 >> (64 - 1 - (bits >> 1) % 32 * ((bits >> 6) % 32) / 31),
        );
        let everyday = range.admit(size).filter(|_| bits & 1 == 0 && !integers.is_coarse());
        everyday.unwrap_or_else(|| range.along(bits))
    }

    fn quantile(&mut self) -> Quantile {
        Quantile::new(self.random.bits() as u32, SplitMix(self.random.bits()))
    }

    /// An earlier number, or now and then its neighbour.
    #[inline(always)]
    fn again(&mut self, range: &Range) -> Option<Value> {
        if self.numbers == 0 || !self.random.chance(self.profile.reuse) {
            return None;
        }
        let number = self.random.pick(&self.earlier[..self.numbers.min(MEMORY)]);
        range.admit(shifted(number, self.random.pick(&[0, 0, 0, 0, 0, 0, 1, -1]))?)
    }

    /// Half the windows lie on both sides of zero. Reals may go by halves or tenths.
    fn within_window(&mut self, range: &Range, width: u32) -> Option<Value> {
        let key = self.profile.key;
        let step = self.random.below(width as usize) as i32
            - if key & 1 == 0 { width as i32 / 2 } else { 0 };
        let at = |step: i32| match range.origin() {
            Value::Real(origin) => range.admit(Value::Real(
                origin + f64::from(step) / [1.0, 1.0, 2.0, 10.0][key as usize >> 1 & 3],
            )),
            origin => range.admit(shifted(origin, step)?),
        };
        at(step).or_else(|| at(-step))
    }

    /// One of `count` alternatives. Those of one `site` keep their weights throughout a phase.
    pub fn choice(&mut self, site: u64, count: usize) -> usize {
        self.choices += 1;
        let Profile { skew, has_phases, key, .. } = self.profile;
        let key = absorb(key ^ site, if has_phases { self.choices / PHASE } else { 0 });
        let favourite = (key >> 32) as usize % count;
        for _ in 0..16 {
            let index = self.random.below(count);
            let halvings =
                if index == favourite { 0 } else { (mix(key ^ index as u64) % 3) * skew / 2 };
            if u64::from(self.random.bits().trailing_zeros()) >= halvings {
                return index;
            }
        }
        favourite
    }

    /// The size of a collection that may have about `room` elements beyond its least.
    pub fn size(&mut self, min: usize, max: usize, room: f64, is_nested: bool) -> usize {
        let extra = match self.random.below(32) {
            ..2 => 0,
            2..4 if is_nested => 0,
            4..6 => 1,
            6 if !is_nested && max <= MAX_EDGE_SIZE => max,
            _ if is_nested => self.random.log_uniform(1.0, room + 1.0) as usize,
            _ => self.random.between(room / 2.0, room + 1.0) as usize,
        };
        // Sizes past the greatest are spread over the range, so that they do not pile up on it.
        if extra > max - min && extra != max {
            min + self.random.below(max - min + 1)
        } else {
            max.min(min + extra)
        }
    }

    /// Whether a recursive input that is `depth` branches deep has another.
    pub fn goes_deeper(&mut self, depth: usize) -> bool {
        let chances: &[f64] =
            if self.profile.is_deep { &[0.9; 24] } else { &[0.9, 0.6, 0.5, 0.4, 0.3, 0.2] };
        chances.get(depth).is_some_and(|&chance| self.random.chance(chance))
    }
}

fn shifted(number: Value, step: i32) -> Option<Value> {
    match number.to_integer().map(|n| n + i128::from(step)) {
        Some(n) => n.try_into().map(Value::Int).or(n.try_into().map(Value::Uint)).ok(),
        None if step == 0 => Some(number),
        None => Some(Value::Real(number.to_f64() + f64::from(step))),
    }
}
