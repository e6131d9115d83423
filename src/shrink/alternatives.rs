//! The passes that put another value in place of a nested one.

use std::ops::Range;

use super::{
    Step,
    order::can_fall,
    step::{Aim, Answer, first_places},
};
use crate::{
    Result,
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
        && step.attempt_replacing(inside.clone(), &[])?
    {
        return Ok(());
    }
    let (mut rest, mut children) = (inside, Vec::new());
    while children.len() <= MAX_CHILDREN
        && let Some(child) = rest.find(|&span| is_like(step, span))
    {
        memory::push(&mut children, child)?;
        rest.start = outline.node(child).end;
    }
    if children.len() > MAX_CHILDREN { Ok(()) } else { replace_by_any(step, &children) }
}

/// Replaces a span by one of its kind from any depth within it.
pub(super) fn descendant(step: &mut Step<'_>) -> Result<(), Halt> {
    if !matches!(step.token().tag, Tag::Variant | Tag::Group) {
        return Ok(());
    }
    let inside = step.outline.inside(step.at);
    let spans = first_places(inside, MAX_DESCENDANTS, &|span| is_like(step, span))?;
    replace_by_any(step, &spans)
}

/// The leaves come last, since the simplest of them has been tried.
fn replace_by_any(step: &mut Step<'_>, spans: &[usize]) -> Result<(), Halt> {
    let Step { base, outline, at, .. } = *step;
    let is_leaf = |span: usize| base[span].tag == Tag::Variant && base[span + 1].bits == 0;
    for leaves in [false, true] {
        for &span in spans {
            if is_leaf(span) == leaves
                && step.attempt_replacing(outline.node(at), &[outline.node(span)])?
            {
                return Ok(());
            }
        }
    }
    Ok(())
}

/// Whether a span is of one kind with the step's.
fn is_like(step: &Step<'_>, span: usize) -> bool {
    let (token, other) = (step.token(), step.base[span]);
    let parts = |span: usize| step.outline.count(step.outline.inside(span));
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
    let is_uncounted = |token: &&Token| token.tag.is_collection() || token.tag.is_symbol();
    let least_gain_of_later = 1 + base[draws.clone()].iter().filter(is_uncounted).count();
    let parts = parts(base, outline, draws.clone())?;
    for index in 0..=choice.hi.min(MAX_ALTERNATIVES) {
        let shorter_by = if index > choice.bits { least_gain_of_later } else { 0 };
        if index != choice.bits && shorter_by <= draws.len() && !step.has_gained() {
            each_script(base, &draws, &parts, &mut |write_script| {
                let answer = step.ask(Aim::Redraw { shorter_by }, &|base, out| {
                    out.extend_from_slice(&base[..=at]);
                    out.push(choice.with_bits(index));
                    write_script(out);
                    out.extend_from_slice(&base[draws.end..]);
                });
                Ok(answer? == Answer::Simpler)
            })?;
        }
    }
    Ok(())
}

/// Tries the script that a function writes as the draws of an alternative, and returns whether that
/// gained.
type TryScript<'a> = dyn FnMut(&dyn Fn(&mut Vec<Token>)) -> Result<bool, Halt> + 'a;

/// Goes through the scripts that can be made of `draws` and their `parts`, until one gains.
fn each_script(
    base: &[Token],
    draws: &Range<usize>,
    parts: &[Range<usize>],
    gains: &mut TryScript<'_>,
) -> Result<bool, Halt> {
    let copy =
        |part: &Range<usize>, out: &mut Vec<Token>| out.extend_from_slice(&base[part.clone()]);
    if gains(&|_| {})? || gains(&|out| copy(draws, out))? {
        return Ok(true);
    }
    // The tag of a tuple, such as an operator, is a choice of one.
    let is_tag =
        |part: &Range<usize>| base[part.start].tag == Tag::Choice && base[part.start].hi == 0;
    let (tags, parts) =
        parts.split_at(parts.iter().position(|part| !is_tag(part)).unwrap_or(parts.len()));
    let mut gains_with = |selection: Selection| {
        // A list is also read as a tuple.
        let write_list = |tags: &[Range<usize>], out: &mut Vec<Token>| {
            out.push(Token::bare(Tag::List, 0));
            for tag in tags {
                copy(tag, out);
            }
            for (place, part) in parts.iter().enumerate() {
                if selection.has(place) {
                    copy(part, out);
                }
            }
            out.push(Token::CLOSE);
        };
        Ok::<_, Halt>(gains(&|out| write_list(tags, out))? || gains(&|out| write_list(&[], out))?)
    };
    let count = parts.len().min(MAX_PARTS);
    for place in 0..count {
        if gains_with(Selection::Only(place))? || gains_with(Selection::AllBut(place))? {
            return Ok(true);
        }
    }
    if gains_with(Selection::ValuesOfDict)? {
        return Ok(true);
    }
    for part in &parts[..count] {
        if gains(&|out| copy(part, out))? {
            return Ok(true);
        }
    }
    let (variant, one) = (Token::bare(Tag::Variant, 0), Token::bare(Tag::Uint, 1));
    for inner in 0..MAX_INNER_ALTERNATIVES {
        let choice = Token::bare(Tag::Choice, inner);
        if gains(&|out| out.extend_from_slice(&[variant, choice, Token::CLOSE]))?
            || gains(&|out| out.extend_from_slice(&[variant, choice, one, Token::CLOSE]))?
        {
            return Ok(true);
        }
    }
    gains(&|out| out.push(one))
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
fn parts(base: &[Token], outline: &Outline, draws: Range<usize>) -> Result<Vec<Range<usize>>> {
    let is_wrapped = !draws.is_empty()
        && outline.node(draws.start) == draws
        && matches!(base[draws.start].tag, Tag::Group | Tag::List | Tag::Dict);
    let mut parts = Vec::new();
    for node in outline.nodes(if is_wrapped { outline.inside(draws.start) } else { draws }) {
        let is_item = base[node.start].tag == Tag::Item;
        for part in outline.nodes(if is_item { outline.inside(node.start) } else { node }) {
            memory::push(&mut parts, part)?;
        }
    }
    Ok(parts)
}
