//! The passes that put another value in place of a nested one.

use std::{iter::once, ops::Range};

use super::{
    Step,
    order::can_fall,
    step::{Aim, Answer},
};
use crate::{
    Result,
    case::Halt,
    draws::{Tag, Token},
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
    let scripts = scripts(step, draws.clone())?;
    // An earlier alternative is preferred, and a string or an empty list is no worse than a number.
    let is_uncounted = |&place: &usize| {
        base[place].tag.is_collection() || matches!(base[place].tag, Tag::Character | Tag::Byte)
    };
    let least_gain_of_later = 1 + draws.clone().filter(is_uncounted).count();
    for index in (0..=choice.hi.min(MAX_ALTERNATIVES)).filter(|&index| index != choice.bits) {
        let shorter_by = if index > choice.bits { least_gain_of_later } else { 0 };
        for script in scripts.iter().filter(|_| shorter_by <= draws.len()) {
            let answer = step.ask(Aim::Redraw { shorter_by }, |base, out| {
                out.extend(
                    base[..=at]
                        .iter()
                        .chain([&choice.with_bits(index)])
                        .chain(script)
                        .chain(&base[draws.end..]),
                );
            })?;
            if answer == Answer::Simpler {
                return Ok(());
            }
        }
    }
    Ok(())
}

fn scripts(step: &Step<'_>, draws: Range<usize>) -> Result<Vec<Vec<Token>>> {
    let base = step.base;
    let (mut scripts, one) = (Vec::new(), Token::bare(Tag::Uint, 1));
    let mut add = |tokens: &mut dyn Iterator<Item = Token>| {
        memory::push(&mut scripts, memory::collect(tokens.map(Ok))?)
    };
    add(&mut [].into_iter())?;
    add(&mut base[draws.clone()].iter().copied())?;

    // The tag of a tuple, such as an operator, is a choice of one.
    let parts = parts(step, draws)?;
    let is_constant =
        |part: &Range<usize>| base[part.start].tag == Tag::Choice && base[part.start].hi == 0;
    let (constants, parts) =
        parts.split_at(parts.iter().take_while(|part| is_constant(part)).count());
    let tokens = |part: &Range<usize>| base[part.clone()].iter().copied();
    // A list is also read as a tuple.
    let mut add_list = |is_kept: &dyn Fn(usize) -> bool| {
        let kept = (0..parts.len()).filter(|&place| is_kept(place)).map(|place| &parts[place]);
        [constants, &[]].into_iter().take(1 + usize::from(!constants.is_empty())).try_for_each(
            |constants| {
                let inside = constants.iter().chain(kept.clone()).flat_map(tokens);
                add(&mut once(Token::bare(Tag::List, 0)).chain(inside).chain([Token::CLOSE]))
            },
        )
    };
    for part in 0..parts.len().min(MAX_PARTS) {
        add_list(&|place| place == part)?;
        add_list(&|place| place != part)?;
    }
    // The values of a dict.
    add_list(&|place| place % 2 == 1)?;
    parts.iter().take(MAX_PARTS).try_for_each(|part| add(&mut tokens(part)))?;

    for inner in 0..MAX_INNER_ALTERNATIVES {
        let variant = [Token::bare(Tag::Variant, 0), Token::bare(Tag::Choice, inner)];
        add(&mut variant.into_iter().chain([Token::CLOSE]))?;
        add(&mut variant.into_iter().chain([one, Token::CLOSE]))?;
    }
    add(&mut once(one))?;
    Ok(scripts)
}

/// What an alternative is made of: the nodes within its tuple or its collection, if it is one.
fn parts(step: &Step<'_>, draws: Range<usize>) -> Result<Vec<Range<usize>>> {
    let Step { base, outline, .. } = *step;
    let is_wrapped = !draws.is_empty()
        && outline.node(draws.start) == draws
        && matches!(base[draws.start].tag, Tag::Group | Tag::List | Tag::Dict);
    let nodes = outline.nodes(if is_wrapped { outline.inside(draws.start) } else { draws });
    let opened = nodes.flat_map(|node| {
        outline.nodes(if base[node.start].tag == Tag::Item {
            outline.inside(node.start)
        } else {
            node
        })
    });
    memory::collect(opened.map(Ok))
}
