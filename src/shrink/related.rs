//! The passes that lower a number while later ones follow it, for failures that tie them together.
//!
//! The first number that changes gets simpler, so the input does too, and shrinking ends.

use super::{
    Step,
    number::{self, Effort, is_small},
    order::{are_equal, can_fall, farthest, integer_of, offset, origin},
    step::first_places,
};
use crate::{
    Value,
    case::{Halt, Verdict},
    domain::{Ranking, Relation, Unbounded},
    draws::{Tag, Token},
    memory,
};

/// How many later numbers one is paired with: at first, and in the thorough pass.
const MAX_PARTNERS: usize = 8;
const MAX_THOROUGH_PARTNERS: usize = 2;
/// Two integers are neighbours if they lie this close.
const MAX_GAP: u128 = 16;
const MAX_TIED_GAP: u128 = 4;
/// So many other factors of a product are tried, of those below this size.
const MAX_FACTORS: usize = 2;
const FACTOR_BOUND: i128 = 1000;

/// Where a partner goes as the leader falls.
#[derive(Clone, Copy)]
enum Follow {
    Keeping(Relation),
    /// To a value of its own, wherever the leader goes.
    To(Value),
    /// To the end of its range.
    Farthest,
}

/// Lowers a large integer along with the next, if that is close to it. Alone, each would only leap
/// over the other.
pub(super) fn neighbours(step: &mut Step<'_>) -> Result<(), Halt> {
    let Step { base, at, .. } = *step;
    if !base[at].tag.is_integer() || offset(base[at]).unsigned_abs() <= 4 * MAX_GAP {
        return Ok(());
    }
    let next = (at + 1..base.len()).find(|&place| base[place].tag.is_integer());
    let Some(next) = next.filter(|&next| are_within(MAX_GAP, base[at], base[next])) else {
        return Ok(());
    };
    // They may be close by chance.
    let half = base[at].integers().value(origin(base[at]) + offset(base[at]) / 2);
    if step.verdict_with(at, half)? != Verdict::Failed {
        lower(step, &[next], Follow::Keeping(Relation::Difference), Effort::Trial)?;
    }
    Ok(())
}

/// Lowers a number with each of its partners in turn, and then with all of them.
pub(super) fn in_pairs(step: &mut Step<'_>) -> Result<(), Halt> {
    let Step { base, at, .. } = *step;
    if !can_fall(&base[at]) {
        return Ok(());
    }
    let most = if is_small(base[at]) { 1 } else { MAX_PARTNERS };
    let Some(next) = (at + 1..base.len()).find(|&place| may_be_related(step, place)) else {
        return Ok(());
    };
    // The very next may have to leave its origin.
    let mut partners =
        first_places(next..base.len(), most, &|place| place == next || is_partner(step, place))?;
    for &partner in &partners {
        if with_one(step, partner)? {
            return Ok(());
        }
    }
    // Not all the equals of a value need be tied to it.
    let last_equal = (at + 1..base.len())
        .rfind(|&place| may_be_related(step, place) && are_equal(&base[at], &base[place]));
    if let Some(equal) = last_equal
        && lower(step, &[equal], Follow::Keeping(Relation::Difference), Effort::Trial)?
    {
        return Ok(());
    }
    partners.retain(|&partner| can_fall(&base[partner]));
    if partners.len() < 2
        || base[at].tag == Tag::Choice
        || lower(step, &partners, Follow::Farthest, Effort::Origin)?
    {
        return Ok(());
    }
    if base[at].tag.is_number()
        && !lower(step, &partners, Follow::Keeping(Relation::Difference), Effort::Trial)?
    {
        lower(step, &partners, Follow::Keeping(Relation::Ratio), Effort::Trial)?;
    }
    Ok(())
}

fn with_one(step: &mut Step<'_>, partner: usize) -> Result<bool, Halt> {
    let (at, token, other) = (step.at, step.token(), step.base[partner]);
    let swap = |tokens: &mut [Token]| tokens.swap(at, partner);
    if (token.tag, token.lo, token.hi) == (other.tag, other.lo, other.hi)
        && step.attempt_edit(&swap)?
    {
        return Ok(true);
    }
    let keeping = |step: &mut Step<'_>, relation, effort| {
        lower(step, &[partner], Follow::Keeping(relation), effort)
    };
    if !token.tag.is_number() {
        // Characters have no sum, but a letter and its capital keep their distance.
        return keeping(step, Relation::Difference, Effort::Trial);
    }
    if token.value().to_f64() < 0.0
        && can_fall(&other)
        && lower(step, &[partner], Follow::Keeping(Relation::Ratio), Effort::Negated)?
    {
        return Ok(true);
    }
    if other.tag.is_real() && !can_fall(&other) {
        // A real stays at its simplest, even if an earlier number could gain by its moving.
        return Ok(false);
    }
    if is_small(token) && is_small(other) {
        return Ok(keeping(step, Relation::Sum, Effort::Origin)?
            || keeping(step, Relation::Difference, Effort::Origin)?);
    }
    if can_fall(&other) && step.is_open_ended(partner)? {
        // If more of the partner never hurts, the most of it lets the leader fall the farthest.
        if lower(step, &[partner], Follow::Farthest, Effort::Trial)?
            || step.verdict_with(partner, farthest(other).value())? == Verdict::Failed
        {
            return Ok(step.has_gained());
        }
    }
    Ok(step.has_gained()
        || is_small(token) && keeping_product(step, partner)?
        || keeping(step, Relation::Sum, Effort::Trial)?
        || keeping(step, Relation::Difference, Effort::Trial)?
        || can_fall(&other) && keeping(step, Relation::Ratio, Effort::Trial)?)
}

/// Tries the least other factors of the product of two integers.
fn keeping_product(step: &mut Step<'_>, partner: usize) -> Result<bool, Halt> {
    let (at, token, other) = (step.at, step.token(), step.base[partner]);
    let (Some(a), Some(b)) = (token.value().to_integer(), other.value().to_integer()) else {
        return Ok(false);
    };
    let Some(product) = a.checked_mul(b) else { return Ok(false) };
    let mut tried = 0;
    for size in 1..a.abs().min(FACTOR_BOUND) {
        let factor = size * a.signum();
        let fits = product % factor == 0
            && token.integers().contains(factor)
            && other.integers().contains(product / factor);
        let edit = |tokens: &mut [Token]| {
            (tokens[at].bits, tokens[partner].bits) = (factor as u64, (product / factor) as u64)
        };
        if fits && step.attempt_edit(&edit)? {
            return Ok(true);
        }
        tried += usize::from(fits);
        if tried == MAX_FACTORS {
            break;
        }
    }
    Ok(false)
}

/// Whether a number cannot fall alone because it keeps a difference or a sum with another.
/// What is left to try is then tried.
pub(super) fn is_tied(step: &mut Step<'_>) -> Result<bool, Halt> {
    let Step { base, at, .. } = *step;
    let (mut earlier, mut others) = (0..at, Vec::new());
    while others.len() < MAX_THOROUGH_PARTNERS
        && let Some(other) = earlier.rfind(|&place| is_partner(step, place))
    {
        memory::push(&mut others, other)?;
    }
    let later =
        first_places(at + 1..base.len(), MAX_THOROUGH_PARTNERS, &|place| is_partner(step, place))?;
    memory::extend(&mut others, &later)?;
    for other in others {
        let (leader, partner) = (at.min(other), at.max(other));
        // An exact sum or a wide gap cannot be told from a remainder, which a search can lower.
        if !are_within(MAX_TIED_GAP, base[leader], base[partner]) && !step.is_open_ended(other)? {
            continue;
        }
        for &relation in &[Relation::Difference, Relation::Sum] {
            let ask =
                &mut |to| verdict_with(step, leader, to, &[partner], Follow::Keeping(relation));
            if number::is_open_ended(base[leader], ask)? {
                return along_tie(step, [leader, partner], relation).map(|()| true);
            }
        }
    }
    Ok(step.has_gained())
}

/// Tries the leader with its other sign or in another stretch, and a difference with its other sign.
fn along_tie(
    step: &mut Step<'_>,
    [leader, partner]: [usize; 2],
    relation: Relation,
) -> Result<(), Halt> {
    if leader == step.at {
        return lower(step, &[partner], Follow::Keeping(relation), Effort::Thorough).map(drop);
    }
    let (own, other) = (step.token(), step.base[leader].value());
    let mirrored =
        followed(own.with_bits(own.range().nearest(other).to_bits()), relation, own.value(), other);
    if let (Relation::Difference, Some(value)) = (relation, mirrored) {
        step.attempt_edit(&|tokens| tokens[partner] = own.with_bits(value.to_bits()))?;
    }
    Ok(())
}

/// For a number that gives way only as a partner with a period, such as an odd one, moves along.
pub(super) fn in_strides(step: &mut Step<'_>) -> Result<(), Halt> {
    let Step { base, at, .. } = *step;
    let can_move = |&place: &usize| {
        base[place].tag.is_integer()
            && !is_small(base[place])
            && farthest(base[place]) != base[place]
    };
    let Some(partner) = (at + 1..base.len()).find(can_move) else { return Ok(()) };
    if !step.is_open_ended(partner)? {
        lower(step, &[partner], Follow::Keeping(Relation::Sum), Effort::ShortPeriods)?;
    }
    Ok(())
}

/// For a relation that holds only at some values, or that rounding has hidden.
pub(super) fn thoroughly(step: &mut Step<'_>) -> Result<(), Halt> {
    let Step { base, at, .. } = *step;
    let is_wanted = |place: usize| base[place].tag.is_number() && is_partner(step, place);
    for partner in first_places(at + 1..base.len(), MAX_THOROUGH_PARTNERS, &is_wanted)? {
        if step.is_open_ended(partner)? {
            continue;
        } else if keeping_product(step, partner)? {
            break;
        }
        let range = base[partner].range();
        let keep = |relation| (Follow::Keeping(relation), Effort::ShortPeriods);
        let jump = |steps| (Follow::To(Ranking::of(&range).beside_origin(steps)), Effort::Simplest);
        for &(follow, effort) in
            &[keep(Relation::Difference), keep(Relation::Sum), jump(0), jump(1), jump(-1), jump(2)]
        {
            if step.has_gained() || lower(step, &[partner], follow, effort)? {
                return Ok(());
            }
        }
    }
    Ok(())
}

/// Returns whether the step's number has fallen.
fn lower(
    step: &mut Step<'_>,
    partners: &[usize],
    follow: Follow,
    effort: Effort,
) -> Result<bool, Halt> {
    let (at, token) = (step.at, step.token());
    let effort = match follow {
        // Integers keep a ratio only at the multiples of its lowest terms.
        Follow::Keeping(Relation::Ratio) if token.tag.is_integer() && effort == Effort::Trial => {
            let own = integer_of(token).abs();
            let mut common = own;
            for &partner in partners {
                common = number::gcd(common, integer_of(step.base[partner]).abs());
            }
            Effort::TrialInStrides(own / common.max(1))
        }
        _ => effort,
    };
    number::lower(token, effort, &mut |to| verdict_with(step, at, to, partners, follow))?;
    Ok(step.has_gained())
}

fn verdict_with(
    step: &mut Step<'_>,
    leader: usize,
    to: Value,
    partners: &[usize],
    follow: Follow,
) -> Result<Verdict, Halt> {
    step.verdict_on(&|tokens| {
        let from = tokens[leader].value();
        tokens[leader] = tokens[leader].with_bits(to.to_bits());
        partners.iter().all(|&partner| {
            let value = match follow {
                Follow::Keeping(relation) => followed(tokens[partner], relation, from, to),
                Follow::To(value) => Some(value),
                Follow::Farthest => Some(farthest(tokens[partner]).value()),
            };
            value
                .map(|value| tokens[partner] = tokens[partner].with_bits(value.to_bits()))
                .is_some()
        })
    })
}

/// `None` if an integer would leave its range. A sum goes around the ends instead, as one that
/// overflows does.
fn followed(token: Token, relation: Relation, from: Value, to: Value) -> Option<Value> {
    match relation.follow(token.value(), from, to) {
        Unbounded::Integer(n) => {
            let range = token.integers();
            let wrapped = range.min + (n - range.min).rem_euclid(range.count() as i128);
            let may_wrap =
                relation == Relation::Sum && can_fall(&token) && range.count().is_power_of_two();
            (n == wrapped || may_wrap).then(|| range.value(wrapped))
        }
        real => Some(real.nearest_in(Ranking::of(&token.range()))),
    }
}

/// Whether the value at `place` may be related to the step's, and can fall too.
fn is_partner(step: &Step<'_>, place: usize) -> bool {
    may_be_related(step, place) && can_fall(&step.base[place])
}

/// Whether the value at `place` is of a kind with the step's.
fn may_be_related(step: &Step<'_>, place: usize) -> bool {
    let (token, other) = (step.token(), step.base[place]);
    match token.tag {
        Tag::Choice if step.is_alternative(step.at) || step.is_alternative(place) => false,
        Tag::Choice | Tag::Character | Tag::Byte => (token.tag, token.hi) == (other.tag, other.hi),
        _ => token.tag.is_number() && other.tag.is_number(),
    }
}

fn are_within(gap: u128, a: Token, b: Token) -> bool {
    if a.tag.is_real() || b.tag.is_real() {
        return (a.value().to_f64() - b.value().to_f64()).abs() <= gap as f64;
    }
    (origin(a) + offset(a)).abs_diff(origin(b) + offset(b)) <= gap
}
