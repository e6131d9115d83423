//! The passes that move parts.

use std::ops::Range;

use super::{Step, order::in_dictionary};
use crate::{case::Halt, draws::Tag, sort};

/// Moves all elements of a collection to the start of the next of its kind. If that leaves an
/// element of an outer collection empty, it goes.
pub(super) fn merge(step: &mut Step<'_>) -> Result<(), Halt> {
    let Step { base, outline, at, .. } = *step;
    if !base[at].tag.is_collection() || outline.inside(at).is_empty() {
        return Ok(());
    }
    let (node, elements) = (outline.node(at), outline.inside(at));
    let Some(next) = (node.end..base.len()).find(|&place| base[place].tag == base[at].tag) else {
        return Ok(());
    };
    if step.element_around(at).is_some_and(|element| outline.inside(element) == node)
        && step.attempt_replacing(at - 1..next + 1, &[node.end + 1..next + 1, elements.clone()])?
    {
        return Ok(());
    }
    step.attempt_replacing(elements.start..next + 1, &[elements.end..next + 1, elements]).map(drop)
}

/// Puts the simplest part of a span first: all at once, or else two neighbours at a time.
pub(super) fn sort(step: &mut Step<'_>) -> Result<(), Halt> {
    let Step { base, outline, at, .. } = *step;
    if !base[at].tag.opens() {
        return Ok(());
    }
    let parts = outline.children(at)?;
    let order =
        |a: &Range<usize>, b: &Range<usize>| in_dictionary(&base[a.clone()], &base[b.clone()]);
    if base[at].tag.is_collection() && parts.len() > 2 {
        let mut sorted = outline.children(at)?;
        sort::by(&mut sorted, &order);
        if step.attempt_replacing(outline.inside(at), &sorted)? {
            return Ok(());
        }
    }
    for pair in parts.windows(2).skip(usize::from(base[at].tag == Tag::Variant)) {
        let (first, second) = (pair[0].clone(), pair[1].clone());
        let are_alike = base[first.start].tag == base[second.start].tag
            && base[first.start].hi == base[second.start].hi;
        if are_alike
            && order(&second, &first).is_lt()
            && step.attempt_replacing(first.start..second.end, &[second, first])?
        {
            break;
        }
    }
    Ok(())
}
