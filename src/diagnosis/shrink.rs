//! Makes one value simpler while the test still fails.

use super::{answers::Halt, experiment::Ask, flags, ranking::Ranking};
use crate::{Value, case::Verdict, random::GOLDEN};

/// How many invalid neighbours a bisection steps over to find an integer that it can judge.
const MAX_SKIPPED: i128 = 32;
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
    /// For couplings, which are many and mostly lead nowhere.
    Minimal,
    /// Only the values next to the origin.
    Landmarks,
    Quick,
    /// Also looks for long periods, and for other failing stretches nearer to the origin.
    Thorough,
}

/// Asks only about values simpler than the last that failed, so each failure is an improvement.
pub(super) fn shrink(
    ranking: Ranking<'_>,
    value: Value,
    effort: Effort,
    ask: &mut Ask<'_>,
) -> Result<(), Halt> {
    if let Some(count) = ranking.range.flags() {
        return flags::shrink(count as usize, value, effort == Effort::Thorough, ask);
    }
    let mut shrinker = ValueShrinker { ranking, best: value, ask };
    shrinker.attempt(ranking.at(ranking.origin))?;
    if effort == Effort::Origin || ranking.complexity(shrinker.best) == (0, 0, false) {
        return Ok(());
    }
    if effort != Effort::Minimal {
        shrinker.try_landmarks()?;
    }
    match effort {
        Effort::Landmarks => return Ok(()),
        Effort::Thorough => {
            shrinker.try_round_numbers()?;
            shrinker.scatter()?;
        }
        _ => {}
    }
    match ranking.reals() {
        Some(_) => shrinker.shrink_real(effort),
        None => shrinker.shrink_integer(effort),
    }
}

struct ValueShrinker<'a, 'b> {
    ranking: Ranking<'a>,
    best: Value,
    ask: &'a mut Ask<'b>,
}

impl ValueShrinker<'_, '_> {
    /// `None` if `value` would be no improvement.
    fn attempt(&mut self, value: Value) -> Result<Option<Verdict>, Halt> {
        if self.ranking.complexity(value) >= self.ranking.complexity(self.best) {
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
        self.ranking.rank(self.best) - self.ranking.origin
    }

    /// The whole numbers next to the origin, and the other sign.
    fn try_landmarks(&mut self) -> Result<(), Halt> {
        let ranking = self.ranking;
        for step in [1, -1, 2, -2] {
            self.attempt(ranking.beside_origin(step))?;
        }
        let mirrored = ranking.origin - self.offset();
        let nearer = ranking.at(mirrored + self.offset().signum());
        self.attempt(ranking.at(mirrored))?;
        self.attempt(ranking.shorten(nearer, ranking.length(self.best), false)).map(drop)
    }

    /// A failure at one round number often comes again at a smaller one: at another power of the
    /// base, or the value next to it, or a divisor.
    fn try_round_numbers(&mut self) -> Result<(), Halt> {
        let (ranking, x) = (self.ranking, self.best.to_f64());
        if !(x.abs() >= 2.0 && x.abs() < 2e19) {
            return Ok(());
        }
        let sign = x.signum() as i128;
        let size = self.best.to_integer().unwrap_or(x as i128).abs();
        let at = |size: i128| match ranking.reals() {
            Some(_) => ranking.near((sign * size) as f64),
            None => ranking.at(sign * size),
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
        let ranking = self.ranking;
        for turn in 1..=SCATTERED_TRIES {
            let fraction = turn.wrapping_mul(GOLDEN);
            let (origin, best) = (ranking.at(ranking.origin).to_f64(), self.best.to_f64());
            let reach = if best.is_finite() { best - origin } else { 0.0 };
            let share = fraction as f64 / 2.0_f64.powi(64);
            let side = if turn % 4 == 0 { -1.0 } else { 1.0 };
            let halved = (1.0 + share) / (2_u64 << (turn / 2)) as f64;
            let near = [share, halved].map(|share| ranking.near(origin + side * share * reach));
            for value in near.into_iter().chain([ranking.range.along(fraction)]) {
                self.attempt(ranking.shorten(value, ranking.length(self.best), true))?;
            }
        }
        Ok(())
    }

    fn shrink_integer(&mut self, effort: Effort) -> Result<(), Halt> {
        if effort != Effort::Minimal {
            self.bisect_integers(1)?;
        }
        let thorough = effort == Effort::Thorough;
        let short = 1..=if thorough { THOROUGH_STRIDES } else { QUICK_STRIDES };
        let round = (9..64).map(|bits| 1 << bits).chain((3..20).map(|zeros| 10_i128.pow(zeros)));
        for stride in short.chain(UNITS.into_iter().chain(round).filter(|_| thorough)) {
            let offset = self.offset();
            let nearer = self.ranking.at(self.ranking.origin + offset - offset.signum() * stride);
            if stride <= offset.abs() && self.attempt(nearer)? == Some(Verdict::Failed) {
                return self.bisect_integers(stride);
            }
        }
        Ok(())
    }

    /// Takes as many strides toward the origin as keep the test failing.
    fn bisect_integers(&mut self, stride: i128) -> Result<(), Halt> {
        let (start, step) = (self.ranking.rank(self.best), self.offset().signum() * stride);
        let (mut fails, mut too_far) = (0, self.offset().abs() / stride + 1);
        while too_far - fails > 1 {
            let middle = fails.midpoint(too_far);
            let mut found = None;
            for strides in middle..too_far.min(middle + MAX_SKIPPED) {
                match self.attempt(self.ranking.at(start - strides * step))? {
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
            match self.attempt(self.ranking.near((middle as f64 + x.fract().abs()).copysign(x)))? {
                None | Some(Verdict::Failed) => fails = middle,
                Some(_) => too_far = middle,
            }
        }
        Ok(())
    }

    fn shrink_real(&mut self, effort: Effort) -> Result<(), Halt> {
        let (ranking, start) = (self.ranking, self.best);
        if !start.to_f64().is_finite() {
            return Ok(());
        }
        // A stretch that holds `start` and a shorter real holds one of these roundings.
        let length = ranking.length(start);
        for shorter in length.saturating_sub(f64::DIGITS + 3)..length {
            self.attempt(ranking.shorten(start, shorter, false))?;
            self.attempt(ranking.shorten(start, shorter, true))?;
        }
        if effort != Effort::Minimal {
            self.shrink_whole_part()?;
        }
        let length = ranking.length(self.best);
        let next_in = ranking.at(ranking.rank(self.best) - self.offset().signum());
        let verdict = self.attempt(ranking.shorten(next_in, length, false))?;
        if effort == Effort::Minimal && verdict != Some(Verdict::Failed) {
            return Ok(());
        }
        // Most ranks round to a value that has been tried, so this takes far fewer than 64 calls.
        let (mut too_far, mut fails) = (ranking.origin, ranking.rank(self.best));
        while fails.abs_diff(too_far) > 1 {
            let middle = fails.midpoint(too_far);
            match self.attempt(ranking.shorten(ranking.at(middle), length, true))? {
                None | Some(Verdict::Failed) => fails = middle,
                Some(_) => too_far = middle,
            }
        }
        Ok(())
    }
}
