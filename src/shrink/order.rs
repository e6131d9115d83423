//! Which of two inputs is the simpler: the one with fewer tokens, and then by the first that differs.
//! A run counts as the tokens that it stands for.

use std::cmp::Ordering;

use crate::{
    Axis, Value,
    case::RecordedInput,
    domain::Ranking,
    draws::{Run, Tag, Token, expanded_len, has_runs},
};

pub(crate) fn is_simpler(
    axes: &[Axis],
    (values, draws): (&[Value], &[Token]),
    than: &RecordedInput,
) -> bool {
    let mut order = bulk(draws).cmp(&bulk(&than.draws.tokens));
    for (index, axis) in axes.iter().enumerate() {
        let token = |values: &[Value]| Token::number(axis.range(), values[index]);
        order = order.then_with(|| in_dictionary(&[token(values)], &[token(&than.values)]));
    }
    order.then_with(|| in_dictionary(draws, &than.draws.tokens)).is_lt()
}

pub(super) fn compare(left: &[Token], right: &[Token]) -> Ordering {
    bulk(left).cmp(&bulk(right)).then_with(|| in_dictionary(left, right))
}

/// What is compared first: the length with runs written out, the elements in random runs, those in
/// any runs but the simplest, and the single values that are not the simplest.
fn bulk(tokens: &[Token]) -> [usize; 4] {
    if !has_runs(tokens) {
        return [tokens.len(), 0, 0, 0];
    }
    let (mut in_random_runs, mut in_notable_runs, mut notable) = (0, 0, 0);
    for token in tokens {
        notable += usize::from(can_fall(token));
        if let Some(run) = Run::of(token) {
            in_random_runs += if run.is_constant() { 0 } else { run.len };
            in_notable_runs += if run.is_simplest { 0 } else { run.len };
        }
    }
    [expanded_len(tokens), in_random_runs, in_notable_runs, notable]
}

/// By the first tokens that differ.
pub(super) fn in_dictionary(left: &[Token], right: &[Token]) -> Ordering {
    for (&left, &right) in left.iter().zip(right) {
        if left.tag != right.tag || left.bits != right.bits || left.tag == Tag::Run {
            let order = complexity(left).cmp(&complexity(right));
            if order.is_ne() {
                return order;
            }
        }
    }
    Ordering::Equal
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

/// The value of a token that is not a real.
pub(super) fn integer_of(token: Token) -> i128 {
    token.value().to_integer().unwrap_or(0)
}

/// How far an integer is from its origin, with its sign.
pub(super) fn offset(token: Token) -> i128 {
    token.value().to_integer().map_or(0, |n| n - origin(token))
}

/// The offsets from an origin, the simplest first: 0, 1, -1, 2, -2 and so on.
pub(super) fn outward(turn: i128) -> i128 {
    if turn % 2 == 0 { -turn / 2 } else { (turn + 1) / 2 }
}

/// Numbers of any kinds may be equal, and other values only those of their own kind.
pub(super) fn are_equal(a: &Token, b: &Token) -> bool {
    match (a.tag.is_number() && b.tag.is_number(), a.value().to_integer(), b.value().to_integer()) {
        (true, Some(a), Some(b)) => a == b,
        (true, ..) => a.value().to_f64() == b.value().to_f64(),
        _ => (a.tag, a.bits) == (b.tag, b.bits) && (a.tag != Tag::Choice || a.hi == b.hi),
    }
}
