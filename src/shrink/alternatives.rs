//! The passes that put another value in place of a nested one.

use std::{
    iter::{empty, once},
    ops::Range,
};

use super::{
    Step,
    order::can_fall,
    step::{Aim, Answer},
};
use crate::{
    case::Halt,
    draws::{Outline, Tag, Token},
    memory,
};

/// How many spans within a span are tried in its place.
const MAX_DESCENDANTS: usize = 64;
/// With more children than this, to delete runs of them is the quicker way.
const MAX_CHILDREN: usize = 4;
const MAX_ALTERNATIVES: u64 = 16;
/// How many are tried of a variant that an alternative opens with.
const MAX_INNER_ALTERNATIVES: u64 = 6;
/// How many parts of a value are each tried in another alternative.
const MAX_PARTS: usize = 4;

/// Replaces a span by the simplest of its kind, or by one of its children of that kind.
pub(super) fn child(step: &mut Step<'_>) -> Result<(), Halt> {
    let Step { base, outline, at, .. } = *step;
    let inside = outline.inside(at);
    if base[at].tag == Tag::Variant
        && inside.len() > 1
        && can_fall(&base[inside.start])
        && step.attempt_replacing(inside.clone(), [])?
    {
        return Ok(());
    }
    let mut rest = inside;
    let children = std::iter::from_fn(|| {
        let child = rest.find(|&span| is_like(step, span))?;
        rest.start = outline.node(child).end;
        Some(child)
    });
    let children = memory::collect(children.take(MAX_CHILDREN + 1).map(Ok))?;
    if children.len() > MAX_CHILDREN { Ok(()) } else { replace_by_any(step, &children) }
}

/// Replaces a span by one of its kind from any depth within it.
pub(super) fn descendant(step: &mut Step<'_>) -> Result<(), Halt> {
    if !matches!(step.token().tag, Tag::Variant | Tag::Group) {
        return Ok(());
    }
    let spans = step.outline.inside(step.at).filter(|&span| is_like(step, span));
    let spans = memory::collect(spans.take(MAX_DESCENDANTS).map(Ok))?;
    replace_by_any(step, &spans)
}

/// The leaves come last, since the simplest of them has been tried.
fn replace_by_any(step: &mut Step<'_>, spans: &[usize]) -> Result<(), Halt> {
    let Step { base, outline, at, .. } = *step;
    let is_leaf = |span: usize| base[span].tag == Tag::Variant && base[span + 1].bits == 0;
    let branches = spans.iter().filter(|&&span| !is_leaf(span));
    for &span in branches.chain(spans.iter().filter(|&&span| is_leaf(span))) {
        if step.attempt_replacing(outline.node(at), once(outline.node(span)))? {
            break;
        }
    }
    Ok(())
}

/// Whether a span is of one kind with the step's.
fn is_like(step: &Step<'_>, span: usize) -> bool {
    let (token, other) = (step.token(), step.base[span]);
    let parts = |span: usize| step.outline.nodes(step.outline.inside(span)).count();
    (other.tag, other.lo) == (token.tag, token.lo)
        && (token.tag == Tag::Variant || parts(span) == parts(step.at))
}

/// Tries each other alternative of a variant: with its simplest values, and with parts of this one.
///
/// The shape of an alternative is not known until it is drawn. But a draw takes what fits of its
/// script, and the property runs only if the result is new and short enough, so most scripts are free.
pub(super) fn another(step: &mut Step<'_>) -> Result<(), Halt> {
    let Step { base, outline, at, .. } = *step;
    if base[at].tag != Tag::Variant || outline.inside(at).is_empty() {
        return Ok(());
    }
    let (choice, draws) = (base[at + 1], at + 2..outline.inside(at).end);
    // An earlier alternative is preferred, and a string or an empty list is no worse than a number.
    let is_uncounted = |&place: &usize| {
        base[place].tag.is_collection() || matches!(base[place].tag, Tag::Character | Tag::Byte)
    };
    let least_gain_of_later = 1 + draws.clone().filter(is_uncounted).count();
    for index in (0..=choice.hi.min(MAX_ALTERNATIVES)).filter(|&index| index != choice.bits) {
        let shorter_by = if index > choice.bits { least_gain_of_later } else { 0 };
        if shorter_by <= draws.len() && !step.has_gained() {
            each_script(base, outline, draws.clone(), &mut |script| {
                let answer = step.ask(Aim::Redraw { shorter_by }, |base, out| {
                    out.extend(base[..=at].iter().chain([&choice.with_bits(index)]));
                    out.extend(script);
                    out.extend_from_slice(&base[draws.end..]);
                });
                Ok(answer? == Answer::Simpler)
            })?;
        }
    }
    Ok(())
}

/// Tries a script for the draws of an alternative, and returns whether that gained.
type TryScript<'a> = dyn FnMut(&mut dyn Iterator<Item = Token>) -> Result<bool, Halt> + 'a;

/// Goes through the scripts that can be made of `draws`, until one gains.
fn each_script(
    base: &[Token],
    outline: &Outline,
    draws: Range<usize>,
    gains: &mut TryScript<'_>,
) -> Result<bool, Halt> {
    let tokens = |part: Range<usize>| base[part].iter().copied();
    if gains(&mut empty())? || gains(&mut tokens(draws.clone()))? {
        return Ok(true);
    }
    // The tag of a tuple, such as an operator, is a choice of one.
    let is_tag =
        |part: &Range<usize>| base[part.start].tag == Tag::Choice && base[part.start].hi == 0;
    let all = parts(base, outline, draws);
    let (tags, parts) = (all.clone().take_while(is_tag), all.skip_while(is_tag));
    let count = parts.clone().take(MAX_PARTS).count();
    let selections = (0..count).flat_map(|part| [Selection::Only(part), Selection::AllBut(part)]);
    for selection in selections.chain([Selection::ValuesOfDict]) {
        for has_tags in [true, false] {
            let kept = parts.clone().enumerate().filter(|&(place, _)| selection.has(place));
            let inside = tags
                .clone()
                .filter(|_| has_tags)
                .chain(kept.map(|(_, part)| part))
                .flat_map(tokens);
            // A list is also read as a tuple.
            if gains(&mut once(Token::bare(Tag::List, 0)).chain(inside).chain([Token::CLOSE]))? {
                return Ok(true);
            }
        }
    }
    for part in parts.take(count) {
        if gains(&mut tokens(part))? {
            return Ok(true);
        }
    }
    let one = Token::bare(Tag::Uint, 1);
    for (inner, value) in
        (0..MAX_INNER_ALTERNATIVES).flat_map(|inner| [(inner, None), (inner, Some(one))])
    {
        let variant = [Token::bare(Tag::Variant, 0), Token::bare(Tag::Choice, inner)];
        if gains(&mut variant.into_iter().chain(value).chain([Token::CLOSE]))? {
            return Ok(true);
        }
    }
    gains(&mut once(one))
}

/// Which parts of a value go into another alternative.
#[derive(Clone, Copy)]
enum Selection {
    Only(usize),
    AllBut(usize),
    ValuesOfDict,
}

impl Selection {
    fn has(self, part: usize) -> bool {
        match self {
            Self::Only(place) => part == place,
            Self::AllBut(place) => part != place,
            Self::ValuesOfDict => part % 2 == 1,
        }
    }
}

/// What an alternative is made of: the nodes within its tuple or its collection, if it is one.
fn parts(
    base: &[Token],
    outline: &Outline,
    draws: Range<usize>,
) -> impl Iterator<Item = Range<usize>> + Clone {
    let is_wrapped = !draws.is_empty()
        && outline.node(draws.start) == draws
        && matches!(base[draws.start].tag, Tag::Group | Tag::List | Tag::Dict);
    outline.nodes(if is_wrapped { outline.inside(draws.start) } else { draws }).flat_map(|node| {
        outline.nodes(if base[node.start].tag == Tag::Item {
            outline.inside(node.start)
        } else {
            node
        })
    })
}
