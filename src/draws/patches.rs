//! What a call of a program draws while it runs belongs within that call, so that the shrinker deletes
//! both together. But the record has moved on by then. So such draws are added at its end, as a
//! *patch* that names its place, and are put there once the test is over.

use std::ops::Range;

use super::{Outline, Tag, Token};
use crate::{Result, memory, sort, wire::damaged};

/// No draw gives this tag.
pub(super) const PATCH: Tag = Tag::Word;

/// Opens a patch that takes the place of these tokens.
pub(super) fn patch_for(tokens: Range<usize>) -> Token {
    Token::new(PATCH, 0, tokens.start as u64, tokens.end as u64)
}

/// The tokens with each patch in its place. Every span must be closed.
pub(super) fn apply(tokens: &[Token]) -> Result<Vec<Token>> {
    let outline = Outline::of(tokens)?;
    let mut patches = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        if token.tag == PATCH {
            memory::push(&mut patches, at)?;
        }
    }
    sort::by_key(&mut patches, |&at| (tokens[at].lo, at));
    let (mut patched, mut next, mut patches) = (Vec::new(), 0, &patches[..]);
    memory::reserve(&mut patched, tokens.len())?;
    while let Some(token) = tokens.get(next) {
        next = if let &[at, ref later @ ..] = patches
            && tokens[at].lo == next as u64
        {
            patches = later;
            memory::extend(&mut patched, &tokens[outline.inside(at)])?;
            Some(tokens[at].hi as usize).filter(|&end| end >= next).ok_or_else(damaged)?
        } else if token.tag == PATCH {
            outline.node(next).end
        } else {
            memory::push(&mut patched, *token).map(|()| next + 1)?
        };
    }
    Ok(patched)
}
