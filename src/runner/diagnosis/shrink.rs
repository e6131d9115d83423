//! Makes one value simpler while the test still fails.

use super::{answers::Halt, experiment::Ask, flags, line::Line};
use crate::{Value, random::GOLDEN, runner::Verdict};

/// How many invalid neighbours a bisection steps over to find an integer that it can judge.
const MAX_DETOUR: i128 = 32;
/// Every period up to these is looked for: `n % 7 == 3` fails again 7 further in.
const QUICK_STRIDES: i128 = 6;
const THOROUGH_STRIDES: i128 = 256;
/// Longer periods that are common besides the powers of 2 and 10: those of angles and of time.
const UNITS: [i128; 4] = [360, 1440, 3600, 86_400];
const SMALL_PRIMES: [i128; 6] = [2, 3, 5, 7, 11, 13];
const SCATTERED_TRIES: u64 = 32;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    Origin,
    /// For links, which are many and mostly lead nowhere.
    Glance,
    /// Only the values next to the origin.
    Landmarks,
    Quick,
    /// Also looks for long periods, and for other failing stretches nearer to the origin.
    Thorough,
}

/// Asks only about values simpler than the last that failed, so each failure is an improvement.
pub(super) fn shrink(
    line: Line<'_>,
    value: Value,
    effort: Effort,
    ask: &mut Ask<'_>,
) -> Result<(), Halt> {
    if let Some(count) = line.range.flags() {
        return flags::shrink(count as usize, value, effort == Effort::Thorough, ask);
    }
    let mut descent = Descent { line, best: value, ask };
    descent.attempt(line.at(line.origin))?;
    if effort == Effort::Origin || line.complexity(descent.best) == (0, 0, false) {
        return Ok(());
    }
    if effort != Effort::Glance {
        descent.try_landmarks()?;
    }
    match effort {
        Effort::Landmarks => return Ok(()),
        Effort::Thorough => {
            descent.try_round_numbers()?;
            descent.scatter()?;
        }
        _ => {}
    }
    match line.reals() {
        Some(_) => descent.shrink_real(effort),
        None => descent.shrink_integer(effort),
    }
}

struct Descent<'a, 'b> {
    line: Line<'a>,
    best: Value,
    ask: &'a mut Ask<'b>,
}

impl Descent<'_, '_> {
    /// `None` if `value` would be no improvement.
    fn attempt(&mut self, value: Value) -> Result<Option<Verdict>, Halt> {
        if self.line.complexity(value) >= self.line.complexity(self.best) {
            return Ok(None);
        }
        let verdict = (self.ask)(value)?;
        if verdict == Verdict::Failed {
            self.best = value;
        }
        Ok(Some(verdict))
    }

    /// How far the best value is from the origin, with its sign.
    fn offset(&self) -> i128 {
        self.line.rank(self.best) - self.line.origin
    }

    /// The whole numbers next to the origin, and the other sign.
    fn try_landmarks(&mut self) -> Result<(), Halt> {
        let line = self.line;
        for step in [1, -1, 2, -2] {
            self.attempt(line.beside_origin(step))?;
        }
        let mirrored = line.origin - self.offset();
        let nearer = line.at(mirrored + self.offset().signum());
        self.attempt(line.at(mirrored))?;
        self.attempt(line.shorten(nearer, line.length(self.best), false)).map(drop)
    }

    /// A failure at one round number often has a twin at a smaller one: at another power of the
    /// base, or the value next to it, or a divisor.
    fn try_round_numbers(&mut self) -> Result<(), Halt> {
        let (line, x) = (self.line, self.best.to_f64());
        if !(x.abs() >= 2.0 && x.abs() < 2e19) {
            return Ok(());
        }
        let sign = x.signum() as i128;
        let size = self.best.to_integer().unwrap_or(x as i128).abs();
        let at = |size: i128| match line.reals() {
            Some(_) => line.near((sign * size) as f64),
            None => line.at(sign * size),
        };
        for base in [2, 10] {
            let powers = (1..=size.ilog(base) + 1).map(|exponent| base.pow(exponent));
            let offsets = powers.clone().map(|power| size - power);
            let offset =
                offsets.min_by_key(|offset| offset.abs()).filter(|offset| offset.abs() <= 2);
            for smaller in powers.filter_map(|power| Some(power + offset?)) {
                self.attempt(at(smaller))?;
            }
        }
        let smooth = SMALL_PRIMES.into_iter().fold(1, |mut part, prime| {
            while size % (part * prime) == 0 {
                part *= prime;
            }
            part
        });
        let quotients =
            SMALL_PRIMES.into_iter().filter(|prime| size % prime == 0).map(|prime| size / prime);
        [smooth]
            .into_iter()
            .chain(quotients)
            .try_for_each(|divisor| self.attempt(at(divisor)).map(drop))
    }

    /// Tries values on both sides of the origin, at even and at halving distances.
    fn scatter(&mut self) -> Result<(), Halt> {
        let line = self.line;
        for turn in 1..=SCATTERED_TRIES {
            let fraction = turn.wrapping_mul(GOLDEN);
            let (origin, best) = (line.at(line.origin).to_f64(), self.best.to_f64());
            let reach = if best.is_finite() { best - origin } else { 0.0 };
            let share = fraction as f64 / 2.0_f64.powi(64);
            let side = if turn % 4 == 0 { -1.0 } else { 1.0 };
            let halved = (1.0 + share) / (2_u64 << (turn / 2)) as f64;
            let near = [share, halved].map(|share| line.near(origin + side * share * reach));
            for value in near.into_iter().chain([line.range.along(fraction)]) {
                self.attempt(line.shorten(value, line.length(self.best), true))?;
            }
        }
        Ok(())
    }

    fn shrink_integer(&mut self, effort: Effort) -> Result<(), Halt> {
        if effort != Effort::Glance {
            self.bisect_integers(1)?;
        }
        let thorough = effort == Effort::Thorough;
        let short = 1..=if thorough { THOROUGH_STRIDES } else { QUICK_STRIDES };
        let round = (9..64).map(|bits| 1 << bits).chain((3..20).map(|zeros| 10_i128.pow(zeros)));
        for stride in short.chain(UNITS.into_iter().chain(round).filter(|_| thorough)) {
            let offset = self.offset();
            let nearer = self.line.at(self.line.origin + offset - offset.signum() * stride);
            if stride <= offset.abs() && self.attempt(nearer)? == Some(Verdict::Failed) {
                return self.bisect_integers(stride);
            }
        }
        Ok(())
    }

    /// Takes as many strides toward the origin as keep the test failing.
    fn bisect_integers(&mut self, stride: i128) -> Result<(), Halt> {
        let (start, step) = (self.line.rank(self.best), self.offset().signum() * stride);
        let (mut fails, mut too_far) = (0, self.offset().abs() / stride + 1);
        while too_far - fails > 1 {
            let middle = fails.midpoint(too_far);
            let mut found = None;
            for strides in middle..too_far.min(middle + MAX_DETOUR) {
                match self.attempt(self.line.at(start - strides * step))? {
                    Some(Verdict::Discarded) => continue,
                    Some(Verdict::Failed) => found = Some(strides),
                    _ => {}
                }
                break;
            }
            match found {
                Some(strides) => fails = strides,
                None => too_far = middle,
            }
        }
        Ok(())
    }

    /// For a failure that needs a certain fraction, such as a half.
    fn shrink_whole_part(&mut self) -> Result<(), Halt> {
        let x = self.best.to_f64();
        let (mut too_far, mut fails) = (-1, if x.fract() == 0.0 { 0 } else { x.abs() as i64 });
        while fails - too_far > 1 {
            let middle = fails.midpoint(too_far);
            match self.attempt(self.line.near((middle as f64 + x.fract().abs()).copysign(x)))? {
                None | Some(Verdict::Failed) => fails = middle,
                Some(_) => too_far = middle,
            }
        }
        Ok(())
    }

    fn shrink_real(&mut self, effort: Effort) -> Result<(), Halt> {
        let (line, start) = (self.line, self.best);
        if !start.to_f64().is_finite() {
            return Ok(());
        }
        // A stretch that holds `start` and a shorter real holds one of these roundings.
        let length = line.length(start);
        for shorter in length.saturating_sub(f64::DIGITS + 3)..length {
            self.attempt(line.shorten(start, shorter, false))?;
            self.attempt(line.shorten(start, shorter, true))?;
        }
        if effort != Effort::Glance {
            self.shrink_whole_part()?;
        }
        let length = line.length(self.best);
        let next_in = line.at(line.rank(self.best) - self.offset().signum());
        let verdict = self.attempt(line.shorten(next_in, length, false))?;
        if effort == Effort::Glance && verdict != Some(Verdict::Failed) {
            return Ok(());
        }
        // Most ranks round to a value that has been tried, so this takes far fewer than 64 calls.
        let (mut too_far, mut fails) = (line.origin, line.rank(self.best));
        while fails.abs_diff(too_far) > 1 {
            let middle = fails.midpoint(too_far);
            match self.attempt(line.shorten(line.at(middle), length, true))? {
                None | Some(Verdict::Failed) => fails = middle,
                Some(_) => too_far = middle,
            }
        }
        Ok(())
    }
}
