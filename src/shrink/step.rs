//! One pass at one token, and how it tries an edit.

use std::ops::Range;

use super::{number, order};
use crate::{
    Axis, Result, Value,
    case::{Answers, Halt, Hindsight, RecordedInput, Verdict},
    draws::{Outline, Tag, Token, hash_of_tokens},
    memory,
};

/// What came of an edit.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Answer {
    /// It is the simplest failure so far.
    Simpler,
    NoSimpler(Verdict),
}

/// The input that a step edits.
#[derive(Default)]
pub(super) struct Base {
    pub tokens: Vec<Token>,
    outline: Outline,
    /// For each token, the span that it is in.
    parents: Vec<Option<u32>>,
}

impl Base {
    pub fn of(axes: &[Axis], input: &RecordedInput) -> Result<Self> {
        let mut tokens = Vec::new();
        memory::reserve(&mut tokens, axes.len() + input.draws.tokens.len())?;
        for (axis, &value) in axes.iter().zip(&input.values) {
            tokens.push(Token::number(axis.range(), value));
        }
        tokens.extend_from_slice(&input.draws.tokens);
        Self::new(tokens)
    }

    fn new(tokens: Vec<Token>) -> Result<Self> {
        let (outline, mut parents) = (Outline::of(&tokens)?, memory::filled(None, tokens.len())?);
        for (span, token) in tokens.iter().enumerate() {
            if token.tag.opens() {
                for child in outline.nodes(outline.inside(span)) {
                    parents[child.start] = Some(span as u32);
                }
            }
        }
        Ok(Self { tokens, outline, parents })
    }

    pub fn try_clone(&self) -> Result<Self> {
        Self::new(memory::copy(&self.tokens)?)
    }
}

/// The edited input that has to be run.
#[derive(Default)]
pub(super) struct Candidate {
    pub tokens: Vec<Token>,
    /// Those of its first tokens, which are the axes.
    pub values: Vec<Value>,
    pub max_tokens: Option<u32>,
}

/// What an edit is for.
#[derive(Clone, Copy)]
pub(super) enum Aim {
    /// To be simpler. It is passed over if its tokens are not.
    Simpler,
    /// To learn the verdict on an input that has up to so many tokens more.
    Verdict { extra: usize },
    /// To see what the draws make of a script. The property runs if that is at least so much shorter.
    Redraw { shorter_by: usize },
}

/// Writes an edited input, given the base.
type Build<'a> = dyn Fn(&[Token], &mut Vec<Token>) + 'a;

/// A script that is to be redrawn may have so many tokens more than the base.
const REDRAW_ROOM: usize = 8;

pub(super) struct Step<'a> {
    pub base: &'a [Token],
    pub outline: &'a Outline,
    pub at: usize,
    parents: &'a [Option<u32>],
    hindsight: Hindsight<'a>,
    answers: &'a mut Answers<Answer>,
    candidate: &'a mut Candidate,
    has_gained: bool,
}

impl<'a> Step<'a> {
    pub fn new(
        Base { tokens, outline, parents }: &'a Base,
        at: usize,
        hindsight: Hindsight<'a>,
        answers: &'a mut Answers<Answer>,
        candidate: &'a mut Candidate,
    ) -> Self {
        answers.rewind();
        Self {
            base: tokens,
            outline,
            at,
            parents,
            hindsight,
            answers,
            candidate,
            has_gained: false,
        }
    }

    pub fn token(&self) -> Token {
        self.base[self.at]
    }

    /// Whether an edit has been simpler. The base is then out of date.
    pub fn has_gained(&self) -> bool {
        self.has_gained
    }

    /// The innermost span around a token.
    pub fn parent(&self, place: usize) -> Option<usize> {
        Some(self.parents[place]? as usize)
    }

    /// The tokens that follow the step's own within its span.
    pub fn rest_of_span(&self) -> Range<usize> {
        let next = self.at + 1;
        next..self.parent(self.at).map_or(next, |span| self.outline.inside(span).end)
    }

    /// The innermost span around a token whose tag is wanted.
    pub fn ancestor(&self, mut place: usize, is_wanted: fn(Tag) -> bool) -> Option<usize> {
        loop {
            place = self.parent(place)?;
            if is_wanted(self.base[place].tag) {
                return Some(place);
            }
        }
    }

    /// The innermost element of a list or a dict that a token is in.
    pub fn element_around(&self, place: usize) -> Option<usize> {
        let item = self.ancestor(place, |tag| tag == Tag::Item)?;
        // An item that is in no span is an input.
        self.parent(item).and(Some(item))
    }

    /// Whether a token is the choice that a variant opens with.
    pub fn is_alternative(&self, place: usize) -> bool {
        place > 0 && self.base[place - 1].tag == Tag::Variant
    }

    /// Tries the input that `build` writes from the base. It may write nothing, to pass it over.
    pub fn ask(&mut self, aim: Aim, build: &Build<'_>) -> Result<Answer, Halt> {
        let Self { base, hindsight, .. } = *self;
        let Candidate { tokens, values, max_tokens } = self.candidate;
        let axes = hindsight.plan.axes().len();
        let answer = self.answers.next(|| {
            let extra;
            (extra, *max_tokens) = match aim {
                Aim::Simpler => (0, None),
                Aim::Verdict { extra } => (extra, None),
                Aim::Redraw { shorter_by } => {
                    (REDRAW_ROOM, Some((base.len() - axes - shorter_by) as u32))
                }
            };
            memory::reserve(tokens, base.len() + extra)?;
            tokens.clear();
            build(base, tokens);
            if tokens.is_empty()
                || matches!(aim, Aim::Simpler) && order::compare(tokens, base).is_ge()
            {
                return Ok(Answer::NoSimpler(Verdict::Passed));
            }
            memory::reserve(values, axes)?;
            values.clear();
            values.extend(tokens[..axes].iter().map(Token::value));
            let draws = if tokens.len() > axes { hash_of_tokens(&tokens[axes..]) } else { 0 };
            hindsight.verdict(values, draws)?.map(Answer::NoSimpler).ok_or(Halt::Waiting)
        })?;
        self.has_gained |= answer == Answer::Simpler;
        Ok(answer)
    }

    /// Whether the input that `build` writes is a simpler failure.
    pub fn attempt(&mut self, build: &Build<'_>) -> Result<bool, Halt> {
        Ok(self.ask(Aim::Simpler, build)? == Answer::Simpler)
    }

    /// Tries the base with some values changed.
    pub fn attempt_edit(&mut self, edit: &dyn Fn(&mut [Token])) -> Result<bool, Halt> {
        self.attempt(&|base, out| {
            out.extend_from_slice(base);
            edit(out);
        })
    }

    /// Tries the base with some of its own `parts` in place of `old`.
    pub fn attempt_replacing(
        &mut self,
        old: Range<usize>,
        parts: &[Range<usize>],
    ) -> Result<bool, Halt> {
        self.attempt(&|base, out| {
            out.extend_from_slice(&base[..old.start]);
            for part in parts {
                out.extend_from_slice(&base[part.clone()]);
            }
            out.extend_from_slice(&base[old.end..]);
        })
    }

    /// The verdict on the base with some values changed, simpler or not. `edit` returns false if it
    /// cannot be made.
    pub fn verdict_on(&mut self, edit: &dyn Fn(&mut [Token]) -> bool) -> Result<Verdict, Halt> {
        let answer = self.ask(Aim::Verdict { extra: 0 }, &|base, out| {
            out.extend_from_slice(base);
            if !edit(out) {
                out.clear();
            }
        });
        answer.map(Answer::verdict)
    }

    pub fn verdict_with(&mut self, place: usize, value: Value) -> Result<Verdict, Halt> {
        self.verdict_on(&|tokens| {
            tokens[place] = tokens[place].with_bits(value.to_bits());
            true
        })
    }

    /// Whether the test goes on failing as the value at `place` moves away from its origin.
    pub fn is_open_ended(&mut self, place: usize) -> Result<bool, Halt> {
        number::is_open_ended(self.base[place], &mut |value| self.verdict_with(place, value))
    }
}

impl Answer {
    pub(super) fn verdict(self) -> Verdict {
        match self {
            Self::Simpler => Verdict::Failed,
            Self::NoSimpler(verdict) => verdict,
        }
    }
}

/// The first places that are wanted, up to `most` of them.
pub(super) fn first_places(
    places: Range<usize>,
    most: usize,
    is_wanted: &dyn Fn(usize) -> bool,
) -> Result<Vec<usize>> {
    let mut found = Vec::new();
    for place in places {
        if found.len() == most {
            break;
        } else if is_wanted(place) {
            memory::push(&mut found, place)?;
        }
    }
    Ok(found)
}
