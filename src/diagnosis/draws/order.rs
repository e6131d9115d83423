//! Which of two inputs is the simpler: the one with fewer tokens, and then by the first that differs.

use std::cmp::Ordering;

use crate::{
    Axis, Value,
    case::RecordedInput,
    diagnosis::ranking::Ranking,
    draws::{Tag, Token},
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
        compare(tokens_of(axes, values, draws), tokens_of(axes, &than.values, &than.draws.tokens))
    };
    draws.len().cmp(&than.draws.tokens.len()).then_with(by_tokens).is_lt()
}

/// In dictionary order.
pub(super) fn compare(
    left: impl Iterator<Item = Token>,
    right: impl Iterator<Item = Token>,
) -> Ordering {
    let differing =
        left.zip(right).filter(|(left, right)| (left.tag, left.bits) != (right.tag, right.bits));
    differing
        .map(|(left, right)| complexity(left).cmp(&complexity(right)))
        .find(|order| order.is_ne())
        .unwrap_or(Ordering::Equal)
}

fn complexity(token: Token) -> (u8, (u32, u128, bool)) {
    match token.tag {
        Tag::Close => (0, (0, 0, false)),
        tag if tag.has_value() => (1, Ranking::of(&token.range()).complexity(token.value())),
        _ => (2, (0, 0, false)),
    }
}

/// The value that is the simplest for this token.
pub(super) fn simplest(token: Token) -> Token {
    let bits = match token.tag {
        Tag::Double | Tag::Float => token.range().origin().to_bits(),
        _ => origin(token) as u64,
    };
    token.with_bits(bits)
}

/// Whether it is a value, and not the simplest.
pub(super) fn can_fall(token: &Token) -> bool {
    token.tag.has_value() && simplest(*token).bits != token.bits
}

/// The integer nearest to zero, of a token that is not a real.
pub(super) fn origin(token: Token) -> i128 {
    let range = token.integers();
    0.clamp(range.min, range.max)
}
