//! Random edits, which make a script for an input that is like an earlier one.

use super::{Outline, Tag, Token};
use crate::{Result, memory, random::SplitMix};

const BLANK: Token = Token::bare(Tag::Blank, 0);

/// Adds `tokens`, which are whole nodes, to `script` with so many edits.
pub(crate) fn mutate(
    tokens: &[Token],
    edits: usize,
    random: &mut SplitMix,
    outline: &mut Outline,
    script: &mut Vec<Token>,
) -> Result<()> {
    let start = script.len();
    memory::extend(script, tokens)?;
    for _ in 0..edits {
        outline.clear();
        outline.extend(&script[start..])?;
        // Any span may be the one, but the outer ones hold most of what there is to change.
        let (mut span, len) = (random.below(script.len() - start), script.len() - start);
        if random.chance(0.5) {
            span =
                (0..len).find(|&place| script[start + place].tag.is_collection()).unwrap_or(span);
        }
        match script[start + span] {
            token if token.tag.is_collection() => {
                edit_collection(span, outline, random, start, script)?
            }
            _ => {
                let value = script[start + span..].iter_mut().find(|token| token.tag.has_value());
                if let Some(token) = value {
                    *token = changed(*token, random);
                }
            }
        }
    }
    Ok(())
}

/// A new value, or for a number one that is near.
fn changed(token: Token, random: &mut SplitMix) -> Token {
    match token.tag {
        Tag::Int | Tag::Uint if random.chance(0.5) => {
            let step = random.log_uniform(1.0, 2.0 + token.value().to_f64().abs()) as u64;
            token.with_bits(token.bits.wrapping_add(if random.chance(0.5) {
                step
            } else {
                step.wrapping_neg()
            }))
        }
        Tag::Double | Tag::Float if random.chance(0.5) => {
            let factor = 1.0 + random.normal() * random.log_uniform(1e-3, 1.0);
            token.with_bits((token.value().to_f64() * factor).to_bits())
        }
        _ => BLANK,
    }
}

/// `outline` is that of the script from `start` on.
fn edit_collection(
    span: usize,
    outline: &Outline,
    random: &mut SplitMix,
    start: usize,
    script: &mut Vec<Token>,
) -> Result<()> {
    let inside = outline.inside(span);
    let count = outline.count(inside.clone());
    let place = |child: usize| {
        start + outline.nodes(inside.clone()).nth(child).map_or(inside.end, |node| node.start)
    };
    // A run of elements, and a place that is not within it.
    let first = random.below(count + 1);
    let last = count.min(first + random.log_uniform(1.0, count as f64 / 2.0 + 2.0) as usize);
    let (run, before, after) = (
        place(first)..place(last),
        place(random.below(first + 1)),
        place(last + random.below(count - last + 1)),
    );
    match random.below(5) {
        0 if !run.is_empty() => drop(script.drain(run)),
        1 if before < run.start && !run.is_empty() => {
            script[before..run.end].rotate_right(run.len())
        }
        2 if run.end < after && !run.is_empty() => script[run.start..after].rotate_left(run.len()),
        3 if !run.is_empty() => {
            script.try_reserve(run.len())?;
            script.extend_from_within(run.clone());
            script[after..].rotate_right(run.len());
        }
        _ => {
            let new = 1 + random.below(3);
            (0..new).try_for_each(|_| memory::push(script, BLANK))?;
            script[run.start..].rotate_right(new);
        }
    }
    Ok(())
}
