//! One input of the code under test, and the values it may take.

use std::fmt;

use super::{IntegerKind, Integers, Range, Reals, Spacing, Value, integers::MAX_COARSE_COUNT};
use crate::{
    Error, Result,
    error::{bail, error, within},
    memory,
};

pub(crate) const MAX_TEXT_BYTES: usize = 4096;
const MAX_INTERESTS: usize = 4096;
const MAX_FLAGS: usize = 64;
/// Up to this magnitude a double holds every integer.
const MAX_EXACT_INTEGER: i128 = 1 << 53;

/// One input of the code under test: a name and a range.
///
/// An empty name becomes `x0`, `x1` and so on when the axis joins a config. Equal bounds make a
/// constant.
#[derive(Clone, Debug)]
pub struct Axis {
    name: String,
    range: Range,
    labels: Vec<String>,
    interests: Vec<Value>,
    /// Whether the range was given as a type of integer, not by its bounds.
    whole_type: bool,
}

impl Axis {
    /// Reals in `[lo, hi)`. The bounds must be finite.
    pub fn real(name: &str, lo: f64, hi: f64) -> Result<Self> {
        Self::of_reals(name, lo, hi, Spacing::Linear)
    }

    /// Reals in `[lo, hi)` with `lo > 0`, each order of magnitude as likely as any other.
    pub fn log(name: &str, lo: f64, hi: f64) -> Result<Self> {
        Self::of_reals(name, lo, hi, Spacing::Log)
    }

    /// Signed integers in `[lo, hi]`.
    pub fn int(name: &str, lo: i64, hi: i64) -> Result<Self> {
        Self::of_integers(name, lo.into(), hi.into(), IntegerKind::Signed)
    }

    /// Unsigned integers in `[lo, hi]`.
    pub fn uint(name: &str, lo: u64, hi: u64) -> Result<Self> {
        Self::of_integers(name, lo.into(), hi.into(), IntegerKind::Unsigned)
    }

    /// One of `count` categories (at most 2^20), all equally far apart. The value is its index.
    pub fn category(name: &str, count: usize) -> Result<Self> {
        if !(1..=MAX_COARSE_COUNT).contains(&(count as u128)) {
            bail!(
                InvalidArgument,
                "axis {name:?} has {count} categories; it must have from 1 to {MAX_COARSE_COUNT}"
            );
        }
        Self::of_integers(name, 0, count as i128 - 1, IntegerKind::Category)
    }

    /// Like [`Axis::category`], with a label for each category to show in reports.
    pub fn labelled(name: &str, labels: &[impl AsRef<str>]) -> Result<Self> {
        let mut axis = Self::category(name, labels.len())?;
        axis.labels = copy_labels(labels)?;
        Ok(axis)
    }

    /// Any combination of 1 to 64 flags. Bit `i` of the value says whether `labels[i]` is set.
    pub fn flags(name: &str, labels: &[impl AsRef<str>]) -> Result<Self> {
        Self::check_flag_count(name, labels.len())?;
        let mut axis = Self::of_integers(name, 0, (1 << labels.len()) - 1, IntegerKind::Flags)?;
        axis.labels = copy_labels(labels)?;
        Ok(axis)
    }

    /// Makes a real or log axis include its upper bound.
    pub fn set_closed(&mut self) -> Result<&mut Self> {
        let Range::Reals(reals) = self.range else {
            bail!(InvalidArgument, "{self} is not real, and includes its bounds already");
        };
        self.range = Range::Reals(reals.closed());
        Ok(self)
    }

    /// Keeps a real or log axis to the values that an `f32` holds exactly, so that converting
    /// one never rounds it up to the excluded bound.
    pub fn set_single_precision(&mut self) -> Result<&mut Self> {
        let Range::Reals(reals) = self.range else {
            bail!(InvalidArgument, "{self} is not real, so it has no single precision");
        };
        let Some(single) = reals.single_precision() else {
            bail!(InvalidArgument, "{self} does not fit a float");
        };
        self.range = Range::Reals(single);
        for interest in &mut self.interests {
            *interest = snap(&single, interest.to_f64());
        }
        Ok(self)
    }

    /// Adds a value to try early and often, whatever the strategy.
    ///
    /// It must be in range, except that a real or log axis takes NaN and the infinities, which
    /// never appear otherwise.
    pub fn add_interest(&mut self, value: Value) -> Result<&mut Self> {
        within("the number of values of interest", self.interests.len() + 1, 1..=MAX_INTERESTS)?;
        let value = match (&self.range, value) {
            (Range::Reals(_), Value::Real(x)) if !x.is_finite() => value,
            _ => self.accept(value)?,
        };
        memory::push(&mut self.interests, value)?;
        Ok(self)
    }

    /// The axis's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn any_real(name: &str) -> Result<Self> {
        Self::new(name, Range::Reals(Reals::any()))
    }

    pub(crate) fn any_integer(name: &str, bits: u32, signed: bool) -> Result<Self> {
        let count = 1_i128 << within("the number of bits", bits, 1..=64)?;
        let (min, kind) =
            if signed { (-count / 2, IntegerKind::Signed) } else { (0, IntegerKind::Unsigned) };
        Ok(Self { whole_type: true, ..Self::of_integers(name, min, min + count - 1, kind)? })
    }

    pub(crate) fn check_flag_count(name: &str, count: usize) -> Result<()> {
        if !(1..=MAX_FLAGS).contains(&count) {
            bail!(
                InvalidArgument,
                "axis {name:?} has {count} flags; it must have from 1 to {MAX_FLAGS}"
            );
        }
        Ok(())
    }

    /// Whether release 1.0 had such an axis. A program that uses any other was written later.
    pub(crate) fn was_in_first_release(&self) -> bool {
        match &self.range {
            Range::Reals(reals) => !reals.closed,
            Range::Integers(integers) => !self.whole_type && integers.flags().is_none(),
        }
    }

    fn of_reals(name: &str, lo: f64, hi: f64, spacing: Spacing) -> Result<Self> {
        let problem = if !(lo.is_finite() && hi.is_finite()) {
            "both must be finite"
        } else if lo > hi {
            "lo must not exceed hi"
        } else if spacing == Spacing::Log && lo <= 0.0 {
            "a log axis needs lo > 0"
        } else {
            return Self::new(name, Range::Reals(Reals::new(lo, hi, spacing)));
        };
        bail!(InvalidArgument, "axis {name:?} has lo = {lo:?} and hi = {hi:?}; {problem}")
    }

    fn of_integers(name: &str, min: i128, max: i128, kind: IntegerKind) -> Result<Self> {
        if min > max {
            bail!(
                InvalidArgument,
                "axis {name:?} has lo = {min} and hi = {max}; lo must not exceed hi"
            );
        }
        Self::new(name, Range::Integers(Integers { min, max, kind }))
    }

    fn new(name: &str, range: Range) -> Result<Self> {
        let name = copy_text("an axis name's length in bytes", name)?;
        Ok(Self { name, range, labels: Vec::new(), interests: Vec::new(), whole_type: false })
    }

    pub(crate) fn try_clone(&self) -> Result<Self> {
        Ok(Self {
            name: memory::string(&self.name)?,
            labels: copy_labels(&self.labels)?,
            interests: memory::copy(&self.interests)?,
            ..*self
        })
    }

    pub(crate) fn rename(&mut self, name: String) {
        self.name = name;
    }

    pub(crate) fn range(&self) -> &Range {
        &self.range
    }

    /// The label of a category, if it has one.
    pub(crate) fn label(&self, value: Value) -> Option<&str> {
        let label = self.labels.get(value.to_bits() as usize);
        label.filter(|_| self.flag_labels().is_none()).map(String::as_str)
    }

    /// Those of the categories or the flags, if they have any.
    pub(crate) fn labels(&self) -> &[String] {
        &self.labels
    }

    /// Which of the labels `value` has: that of its category, or those of its flags.
    pub(crate) fn places_in(&self, value: Value) -> impl Iterator<Item = usize> + Clone {
        let (bits, has_flags) = (value.to_bits(), self.flag_labels().is_some());
        let places = if has_flags {
            0..self.labels.len()
        } else {
            bits as usize..(bits as usize).saturating_add(1)
        };
        places.filter(move |place| !has_flags || bits >> place & 1 == 1)
    }

    /// Whether another category or flag has the same label.
    pub(crate) fn is_label_shared(&self, place: usize) -> bool {
        self.labels.iter().filter(|&label| *label == self.labels[place]).nth(1).is_some()
    }

    /// The label of each flag, if this is a set of them.
    pub(crate) fn flag_labels(&self) -> Option<&[String]> {
        matches!(self.range, Range::Integers(integers) if integers.flags().is_some())
            .then_some(&self.labels)
    }

    pub(crate) fn interests(&self) -> &[Value] {
        &self.interests
    }

    /// The least value that can be drawn.
    pub(crate) fn min(&self) -> Value {
        match &self.range {
            Range::Reals(reals) => Value::Real(reals.min),
            Range::Integers(integers) => integers.value(integers.min),
        }
    }

    /// How many values there are, or `None` for any reals but a lone constant.
    pub(crate) fn count(&self) -> Option<u128> {
        match &self.range {
            Range::Reals(reals) => {
                let finite = self.interests.iter().all(|value| value.to_f64().is_finite());
                (reals.min == reals.max && finite).then_some(1)
            }
            Range::Integers(integers) => Some(integers.count()),
        }
    }

    pub(crate) fn fits_f64(&self) -> bool {
        match &self.range {
            Range::Reals(_) => true,
            Range::Integers(range) => range.min.abs().max(range.max.abs()) <= MAX_EXACT_INTEGER,
        }
    }

    /// The inverse of `Value::to_bits`. The result may be out of range.
    #[inline]
    pub(crate) fn value_from_bits(&self, bits: u64) -> Value {
        self.range.origin().with_bits(bits)
    }

    /// `value` as this axis would have drawn it, if it is in range or of interest.
    pub(crate) fn accept(&self, value: Value) -> Result<Value> {
        match &self.range {
            Range::Reals(reals) => {
                let x = value.to_f64();
                if reals.contains(x) {
                    return Ok(snap(reals, x));
                }
                let same = |y: f64| x == y || x.is_nan() && y.is_nan();
                let interest = self.interests.iter().find(|interest| same(interest.to_f64()));
                interest.copied().ok_or_else(|| self.out_of_range(value))
            }
            Range::Integers(integers) => {
                let x = value.to_f64();
                match value.to_integer().or((x as i128 as f64 == x).then_some(x as i128)) {
                    Some(n) if integers.contains(n) => Ok(integers.value(n)),
                    _ => Err(self.out_of_range(value)),
                }
            }
        }
    }

    fn out_of_range(&self, value: Value) -> Error {
        error!(InvalidArgument, "{value} is not a value of {self}")
    }
}

/// Rounds to the axis's precision. NaN, the infinities and the sign of zero are kept.
fn snap(reals: &Reals, x: f64) -> Value {
    Value::Real(if x.is_finite() && x != 0.0 { reals.nearest(x) } else { x })
}

fn copy_text(what: &str, text: &str) -> Result<String> {
    within(what, text.len(), 0..=MAX_TEXT_BYTES)?;
    memory::string(text)
}

fn copy_labels(labels: &[impl AsRef<str>]) -> Result<Vec<String>> {
    memory::collect(labels.iter().map(|text| copy_text("a label's length in bytes", text.as_ref())))
}

/// Writes the name and the range, as in `axis "n" (integers [0, 9])`.
impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "axis {:?} (", self.name)?;
        match self.range {
            Range::Reals(reals @ Reals { lo, hi, closed, single, .. }) => {
                let scale = if reals.is_log() { "log-scaled " } else { "" };
                let kind = if single { "floats" } else { "reals" };
                write!(f, "{scale}{kind} [{lo:?}, {hi:?}{})", if closed { ']' } else { ')' })
            }
            Range::Integers(Integers { min, max, kind }) => match kind {
                IntegerKind::Signed => write!(f, "integers [{min}, {max}])"),
                IntegerKind::Unsigned => write!(f, "unsigned integers [{min}, {max}])"),
                IntegerKind::Category => write!(f, "categories [0, {max}])"),
                IntegerKind::Flags => write!(f, "sets of {} flags)", max.count_ones()),
            },
        }
    }
}
