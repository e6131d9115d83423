//! Which of two inputs is the simpler: the one with fewer tokens, and then by the first that differs.
//! A run counts as the tokens that it stands for, and is the simpler the less it has that is not.

use std::cmp::Ordering;

use crate::{
    Axis, Value,
    case::RecordedInput,
    domain::Ranking,
    draws::{Run, Tag, Token, expanded_len, has_runs},
};

pub(super) fn tokens_of<'a>(
    axes: &'a [Axis],
    values: &'a [Value],
    draws: &'a [Token],
) -> impl Iterator<Item = Token> + 'a {
    axes.iter()
        .zip(values)
        .map(|(axis, &value)| Token::number(axis.range(), value))
        .chain(draws.iter().copied())
}

pub(crate) fn is_simpler(
    axes: &[Axis],
    (values, draws): (&[Value], &[Token]),
    than: &RecordedInput,
) -> bool {
    let by_tokens = || {
        in_dictionary(
            tokens_of(axes, values, draws),
            tokens_of(axes, &than.values, &than.draws.tokens),
        )
    };
    bulk(draws).cmp(&bulk(&than.draws.tokens)).then_with(by_tokens).is_lt()
}

pub(super) fn compare(left: &[Token], right: &[Token]) -> Ordering {
    let by_tokens = || in_dictionary(left.iter().copied(), right.iter().copied());
    bulk(left).cmp(&bulk(right)).then_with(by_tokens)
}

/// The tokens that there would be without runs, the elements in random runs, those in any runs but
/// the simplest, and how many others there are that are not the simplest.
fn bulk(tokens: &[Token]) -> [usize; 4] {
    if !has_runs(tokens) {
        return [tokens.len(), 0, 0, 0];
    }
    let runs = tokens.iter().filter_map(Run::of);
    let within = |counts: fn(&Run) -> bool| runs.clone().filter(counts).map(|run| run.len).sum();
    let notable = tokens.iter().filter(|token| can_fall(token)).count();
    [
        expanded_len(tokens),
        within(|run| !run.is_constant()),
        within(|run| !run.is_simplest),
        notable,
    ]
}

pub(super) fn in_dictionary(
    left: impl Iterator<Item = Token>,
    right: impl Iterator<Item = Token>,
) -> Ordering {
    let differing = left.zip(right).filter(|(left, right)| {
        (left.tag, left.bits) != (right.tag, right.bits) || left.tag == Tag::Run
    });
    differing
        .map(|(left, right)| complexity(left).cmp(&complexity(right)))
        .find(|order| order.is_ne())
        .unwrap_or(Ordering::Equal)
}

fn complexity(token: Token) -> (u8, (u32, u128, bool)) {
    match token.tag {
        Tag::Close => (0, (0, 0, false)),
        tag if tag.has_value() => (1, Ranking::of(&token.range()).complexity(token.value())),
        _ if let Some(run) = Run::of(&token) => {
            let greatest = run.ends()[1].to_f64();
            (2, (0, greatest.abs().to_bits().into(), greatest < 0.0))
        }
        _ => (2, (0, 0, false)),
    }
}

/// The value that is the simplest for this token.
pub(super) fn simplest(token: Token) -> Token {
    let bits = match token.tag {
        Tag::Double | Tag::Float if is_below_zero(&token) => {
            let range = token.range();
            Ranking::of(&range).shorten(range.origin(), 0, true).to_bits()
        }
        Tag::Double | Tag::Float => token.range().origin().to_bits(),
        _ => origin(token) as u64,
    };
    token.with_bits(bits)
}

/// The end of its range that the value lies toward from the origin.
pub(super) fn farthest(token: Token) -> Token {
    let [least, most] = token.range().ends();
    let is_below = token.value().to_f64() < token.range().origin().to_f64();
    token.with_bits(if is_below { least } else { most }.to_bits())
}

/// Whether it is a value, and may not be the simplest.
pub(super) fn can_fall(token: &Token) -> bool {
    token.tag.has_value() && (is_below_zero(token) || simplest(*token).bits != token.bits)
}

/// Whether it is a real of a negative range, whose end may be longer than other values.
fn is_below_zero(token: &Token) -> bool {
    token.tag.is_real() && f64::from_bits(token.hi) < 0.0
}

/// The integer nearest to zero, of a token that is not a real.
pub(super) fn origin(token: Token) -> i128 {
    let range = token.integers();
    0.clamp(range.min, range.max)
}

/// How far an integer is from its origin, with its sign.
pub(super) fn offset(token: Token) -> i128 {
    token.value().to_integer().map_or(0, |n| n - origin(token))
}

pub(super) fn is_integer(token: &Token) -> bool {
    matches!(token.tag, Tag::Int | Tag::Uint)
}

pub(super) fn is_number(token: &Token) -> bool {
    is_integer(token) || token.tag.is_real()
}

/// Numbers of any kinds may be equal, and other values only those of their own kind.
pub(super) fn are_equal(a: &Token, b: &Token) -> bool {
    match (is_number(a) && is_number(b), a.value().to_integer(), b.value().to_integer()) {
        (true, Some(a), Some(b)) => a == b,
        (true, ..) => a.value().to_f64() == b.value().to_f64(),
        _ => (a.tag, a.bits) == (b.tag, b.bits) && (a.tag != Tag::Choice || a.hi == b.hi),
    }
}
