//! Random values, within a test's profile.

use super::{
    Scope,
    profile::{Details, Numbers, Profile, ProfilePoint},
};
use crate::{
    Value,
    domain::Range,
    random::{SplitMix, absorb, mix},
    strategy::{Family, Quantile, Relation, ordinary},
};

/// How many earlier numbers can come again.
const MEMORY: usize = 64;
/// So many choices make a phase.
const PHASE: u64 = 16;
/// Constant data may have records of so many numbers.
const MAX_FIELDS: usize = 4;

pub(super) struct Sampler {
    pub profile: Profile,
    details: Option<Details>,
    pub scope: Scope,
    pub random: SplitMix,
    /// How much of the scope's allowance has gone to large collections.
    pub allowed: usize,
    /// For constant data: the latest ranges, each with its value.
    constants: [Option<(Range, Value)>; MAX_FIELDS],
    /// A ring of the latest numbers, and how many there have been.
    earlier: [Value; MEMORY],
    numbers: usize,
    /// How many there had been when the latest element began.
    before_element: usize,
    choices: u64,
}

impl Default for Sampler {
    fn default() -> Self {
        let (profile, scope, random) = Default::default();
        Self {
            profile,
            details: None,
            scope,
            random,
            allowed: 0,
            constants: [None; MAX_FIELDS],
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
        (self.profile, self.random) = (Profile::new(point, key, self.scope), SplitMix(seed));
        (self.numbers, self.before_element, self.choices, self.allowed) = (0, 0, 0, 0);
        self.details = None;
        if self.constants[0].is_some() {
            self.constants = [None; MAX_FIELDS];
        }
        values.iter().take(MEMORY).for_each(|&value| self.remember(value));
    }

    /// For when the profile has nothing that the property accepts.
    pub fn change_profile(&mut self) {
        self.scope = if self.scope == Scope::Frozen { Scope::Frozen } else { Scope::Ordinary };
        (self.profile, self.details) = (Profile::random(&mut self.random, self.scope), None);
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

    /// Up to so many of the latest numbers.
    #[inline]
    pub fn latest(&self, count: usize) -> impl Iterator<Item = Value> {
        (self.numbers.saturating_sub(count)..self.numbers).map(|index| self.earlier[index % MEMORY])
    }

    /// Most tests draw no string, and no choice or recursion.
    #[inline]
    pub fn details(&mut self) -> &Details {
        self.details.get_or_insert_with(|| self.profile.details())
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
        if self.profile.numbers == Numbers::Equal {
            return self.constant(range);
        }
        if let Some(value) = self.again(range) {
            return value;
        }
        let numbers = match self.profile.numbers {
            Numbers::Mixed => Numbers::choose(&mut self.quantile(), self.scope),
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
            Numbers::Special => self.special(range),
            Numbers::Window(width) => {
                within_window(range, width, self.profile.key, &mut self.random)
            }
            Numbers::Related if self.numbers > 0 => self.related(range),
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

    fn special(&mut self, range: &Range) -> Option<Value> {
        let quantile = &mut range.is_numeric().then(|| self.quantile())?;
        let choose =
            if self.scope == Scope::Frozen { Family::choose } else { Family::choose_for_auto };
        Some(choose(quantile).value(range, quantile))
    }

    /// One number in 256 is another, so that a loop which waits for another comes to an end.
    fn constant(&mut self, range: &Range) -> Value {
        let mut known = self.constants.iter().flatten();
        if let Some(&(_, value)) = known.find(|(other, _)| other == range) {
            return if self.random.below(256) > 0 { value } else { self.even(range) };
        }
        let special = self.random.chance(0.3).then(|| self.special(range)).flatten();
        let value = special.unwrap_or_else(|| self.even(range));
        self.constants.rotate_right(1);
        self.constants[0] = Some((*range, value));
        value
    }

    fn related(&mut self, range: &Range) -> Option<Value> {
        let back = if self.random.chance(0.5) { 0 } else { self.random.below(self.numbers.min(8)) };
        let other = self.earlier[(self.numbers - 1 - back) % MEMORY];
        let quantile = &mut self.quantile();
        Relation::choose_for_draws(quantile).partner(other, range, quantile)
    }

    /// A stream of its own.
    pub fn fork(&mut self) -> SplitMix {
        SplitMix(self.random.bits())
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
        Quantile::new(self.random.bits() as u32, self.fork())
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

    /// One of `count` alternatives. Those of one `site` keep their weights throughout a phase.
    pub fn choice(&mut self, site: u64, count: usize) -> usize {
        self.choices += 1;
        let (Details { skew, has_phases, .. }, key) = (*self.details(), self.profile.key);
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

    /// Whether a recursive input that is `depth` branches deep has another.
    pub fn goes_deeper(&mut self, depth: usize) -> bool {
        let is_deep = self.details().is_deep;
        let chances: &[f64] = match self.scope {
            Scope::Small(_) => &[0.9, 0.5, 0.2],
            _ if is_deep => &[0.9; 24],
            _ => &[0.9, 0.6, 0.5, 0.4, 0.3, 0.2],
        };
        chances.get(depth).is_some_and(|&chance| self.random.chance(chance))
    }
}

/// One of `width` values at the origin. By their `key`, half the windows lie on both sides of it,
/// and reals may go by halves or tenths.
#[inline]
pub(crate) fn within_window(
    range: &Range,
    width: u32,
    key: u64,
    random: &mut SplitMix,
) -> Option<Value> {
    let step =
        random.below(width as usize) as i32 - if key & 1 == 0 { width as i32 / 2 } else { 0 };
    let at = |step: i32| match range.origin() {
        Value::Real(origin) => range.admit(Value::Real(
            origin + f64::from(step) / [1.0, 1.0, 2.0, 10.0][key as usize >> 1 & 3],
        )),
        origin => range.admit(shifted(origin, step)?),
    };
    at(step).or_else(|| at(-step))
}

#[inline]
pub(crate) fn shifted(number: Value, step: i32) -> Option<Value> {
    match number.to_integer().map(|n| n + i128::from(step)) {
        Some(n) => n.try_into().map(Value::Int).or(n.try_into().map(Value::Uint)).ok(),
        None if step == 0 => Some(number),
        None => Some(Value::Real(number.to_f64() + f64::from(step))),
    }
}
