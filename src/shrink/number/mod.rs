//! Makes one number simpler while the test still fails.
//!
//! It sees only a value and the verdicts on others. So it is the same for an axis and a draw, and
//! for a number that moves alone or leads others.

mod bisection;
mod flags;
mod periods;
mod real;
mod scattered;
mod shape;

pub(super) use periods::gcd;

use super::order::{can_fall, offset};
use crate::{
    Value,
    case::{Ask, Halt, Verdict},
    domain::Ranking,
    draws::{LANDMARK_RANKS, LAST_RANK, Tag, Token},
};

/// The integers nearer to the origin than this are always tried one by one.
const SMALL: i128 = 3;
/// So are this many alternatives of a choice, since they have no order.
const MAX_ALTERNATIVES: i128 = 16;
const MAX_SHORT_PERIOD: i128 = 6;
/// How many invalid integers in a row are stepped over to find one that can be judged.
const MAX_SKIPPED: i128 = 12;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    Origin,
    /// The same value with the other sign.
    Negated,
    /// The origin, and the whole numbers next to it.
    Simplest,
    /// For relations, which are many and mostly lead nowhere: it goes on only if one step succeeds.
    Trial,
    TrialInStrides(i128),
    ShortPeriods,
    /// Finds a threshold. An integer that has reached one takes only a few calls to confirm.
    Quick,
    /// Also finds periods, scattered values, and other failing stretches nearer to the origin.
    Thorough,
}

pub(super) fn lower(token: Token, effort: Effort, ask: &mut Ask<'_>) -> Result<(), Halt> {
    if !can_fall(&token) {
        return Ok(());
    }
    let range = token.range();
    if let Some(count) = range.flags() {
        return flags::lower(count as usize, token.value(), effort == Effort::Thorough, ask);
    }
    let mut number = Lowering::new(Ranking::of(&range), token, ask);
    if effort == Effort::Negated {
        return number.improves(-number.offset()).map(drop);
    }
    let is_trial = matches!(effort, Effort::Trial | Effort::TrialInStrides(_));
    if token.tag.is_real() || !is_trial {
        number.attempt(number.ranking.at(number.ranking.origin))?;
    }
    match (effort, token.tag.is_real()) {
        (Effort::Origin | Effort::Negated, _) => Ok(()),
        (Effort::Simplest, _) | (Effort::ShortPeriods, true) => number.try_simplest(),
        (Effort::Trial | Effort::TrialInStrides(_), true) => number.shorten_real(true),
        (Effort::Trial, false) => number.try_stride(1).map(drop),
        (Effort::TrialInStrides(stride), false) => number.try_stride(stride).map(drop),
        (Effort::ShortPeriods, false) => {
            for stride in 2..=MAX_SHORT_PERIOD {
                number.try_stride(stride)?;
            }
            Ok(())
        }
        (Effort::Quick, false) if token.tag.is_integer() => number.if_it_gives_way(),
        (Effort::Quick, _) => number.quickly(),
        (Effort::Thorough, _) => number.thoroughly(),
    }
}

/// Whether the test also fails well beyond the value, as past a threshold.
pub(super) fn is_open_ended(token: Token, ask: &mut Ask<'_>) -> Result<bool, Halt> {
    let range = token.range();
    Lowering::new(Ranking::of(&range), token, ask).is_open_ended()
}

/// Whether the value is so near its origin that `Effort::Simplest` tries all simpler ones.
pub(super) fn is_small(token: Token) -> bool {
    if token.tag.is_real() { !can_fall(&token) } else { offset(token).abs() < SMALL }
}

struct Lowering<'a, 'b> {
    ranking: Ranking<'a>,
    token: Token,
    best: Value,
    /// That of the best, which for a real is slow to find.
    complexity: (u32, u128, bool),
    ask: &'a mut Ask<'b>,
}

impl<'a, 'b> Lowering<'a, 'b> {
    fn new(ranking: Ranking<'a>, token: Token, ask: &'a mut Ask<'b>) -> Self {
        let best = token.value();
        Self { ranking, token, best, complexity: ranking.complexity(best), ask }
    }

    /// `None` if `value` would be no improvement.
    #[inline(never)]
    fn attempt(&mut self, value: Value) -> Result<Option<Verdict>, Halt> {
        if self.ranking.complexity(value) >= self.complexity {
            return Ok(None);
        }
        self.probe(value).map(Some)
    }

    /// The verdict on any value. A simpler one that fails becomes the best.
    #[inline(never)]
    fn probe(&mut self, value: Value) -> Result<Verdict, Halt> {
        let verdict = (self.ask)(value)?;
        if verdict == Verdict::Failed && self.ranking.complexity(value) < self.complexity {
            (self.best, self.complexity) = (value, self.ranking.complexity(value));
        }
        Ok(verdict)
    }

    /// Whether the value of that rank from the origin is in range, is simpler, and fails.
    #[inline(never)]
    fn improves(&mut self, offset: i128) -> Result<bool, Halt> {
        let rank = self.ranking.origin + offset;
        Ok(self.ranking.contains(rank)
            && self.attempt(self.ranking.at(rank))? == Some(Verdict::Failed))
    }

    /// How far the best value is from the origin, with its sign.
    fn offset(&self) -> i128 {
        self.ranking.rank(self.best) - self.ranking.origin
    }

    /// How many values lie beyond the best, away from the origin.
    fn room(&self) -> i128 {
        let Ranking { min, max, .. } = self.ranking;
        let rank = self.ranking.rank(self.best);
        (if self.offset() < 0 { rank - min } else { max - rank }).max(0)
    }

    fn is_any_character(&self) -> bool {
        self.token.tag == Tag::Character && self.token.hi == LAST_RANK
    }

    fn try_simplest(&mut self) -> Result<(), Halt> {
        for &steps in &[1, -1, 2, -2] {
            self.attempt(self.ranking.beside_origin(steps))?;
        }
        Ok(())
    }

    /// An integer that cannot fall by one is left to the thorough pass.
    fn if_it_gives_way(&mut self) -> Result<(), Halt> {
        if self.offset().abs() < SMALL {
            return self.try_simplest();
        }
        let gives_way = self.improves(1)?
            || self.improves(-self.offset())?
            || self.offset() < 0 && self.improves(-1)?;
        let next = self.ranking.at(self.ranking.rank(self.best) - self.offset().signum());
        if gives_way || self.attempt(next)? != Some(Verdict::Passed) {
            self.quickly()
        } else {
            Ok(())
        }
    }

    fn quickly(&mut self) -> Result<(), Halt> {
        self.try_simplest()?;
        if self.token.tag == Tag::Choice {
            self.sweep(SMALL..=MAX_ALTERNATIVES)?;
        } else if self.is_any_character() {
            for &rank in &LANDMARK_RANKS {
                self.improves(rank.into())?;
            }
        }
        self.improves(-self.offset())?;
        if self.token.tag.is_real() {
            self.shorten_real(false)?
        } else {
            self.descend()?
        }
        self.try_other_sign()
    }

    /// Tries the least simple of the values with the other sign that are simpler than the best.
    fn try_other_sign(&mut self) -> Result<(), Halt> {
        let (ranking, offset) = (self.ranking, self.offset());
        let rank = ranking.origin - offset + i128::from(offset > 0);
        if ranking.contains(rank) && self.best.to_f64().is_finite() {
            self.attempt(ranking.shorten(ranking.at(rank), ranking.length(self.best), false))?;
        }
        Ok(())
    }

    fn thoroughly(&mut self) -> Result<(), Halt> {
        let start = self.best.to_bits();
        while !is_small(self.token.with_bits(self.best.to_bits())) {
            let before = self.best.to_bits();
            self.improves(-self.offset())?;
            self.try_other_sign()?;
            let is_open_ended = self.is_open_ended()?;
            if self.token.tag.is_integer() {
                self.look_across_hole(!is_open_ended || before != start)?;
            }
            if is_open_ended {
                self.look_below_threshold()?;
            } else if let Some(width) = self.width_of_stretch()? {
                self.look_for_stretches(width)?;
            } else if self.look_everywhere()? {
                break;
            }
            if self.best.to_bits() == before {
                break;
            }
            self.quickly()?;
        }
        Ok(())
    }
}
