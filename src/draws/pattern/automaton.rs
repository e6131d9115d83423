//! The automaton of a pattern, and the search of it for the match that is nearest to some text.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{class::Class, tree::Node};
use crate::{Result, draws::character_token, memory};

/// What an edit of the text costs. To add a character costs most, so that a text from which the
/// shrinker has deleted one loses more, and does not get it back.
const REPLACEMENT: u64 = 2 << 8;
const DELETION: u64 = 3 << 8;
const INSERTION: u64 = 64 << 8;
/// The search gives up after so many pairs of a state and a place in the text.
const MAX_VISITS: usize = 1 << 21;
const ACCEPT: u32 = 0;

#[derive(Clone, Copy)]
enum State {
    Accept,
    Read { class: u32, next: u32 },
    Split([u32; 2]),
}

pub(super) struct Automaton {
    states: Vec<State>,
    start: u32,
}

/// How the search came to a state, with so many characters read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Visit {
    cost: Reverse<u64>,
    read: u32,
    state: u32,
    from: Option<u32>,
    written: Option<char>,
}

impl Automaton {
    pub fn of(root: &Node) -> Result<Self> {
        let mut automaton = Self { states: memory::filled(State::Accept, 1)?, start: ACCEPT };
        automaton.start = automaton.add(root, ACCEPT)?;
        Ok(automaton)
    }

    fn push(&mut self, state: State) -> Result<u32> {
        memory::push(&mut self.states, state).map(|()| self.states.len() as u32 - 1)
    }

    /// Thompson's construction, from the end. It returns the state in which `node` begins.
    fn add(&mut self, node: &Node, next: u32) -> Result<u32> {
        match node {
            Node::One(class) => self.push(State::Read { class: *class as u32, next }),
            Node::All(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.add(part, next))
            }
            Node::Any(parts) => {
                let first = self.add(&parts[0], next)?;
                parts[1..].iter().try_fold(first, |others, part| {
                    let own = self.add(part, next)?;
                    self.push(State::Split([others, own]))
                })
            }
            Node::Repeat { min, max, part } => {
                let mut rest = next;
                for _ in *min..max.unwrap_or(min + 1) {
                    let split = self.push(State::Accept)?;
                    let body = self.add(part, if max.is_some() { rest } else { split })?;
                    (self.states[split as usize], rest) = (State::Split([body, next]), split);
                }
                (0..*min).try_fold(rest, |next, _| self.add(part, next))
            }
        }
    }

    /// Dijkstra's search. Of matches that are as near, it takes that with the simplest characters.
    pub fn nearest_match(
        &self,
        classes: &[Class],
        given: &[char],
        text: &mut Vec<char>,
    ) -> Result<bool> {
        let (mut queue, mut visits) = (BinaryHeap::new(), Vec::<Visit>::new());
        let mut seen = std::collections::HashSet::new();
        queue.try_reserve(1)?;
        queue.push(Visit {
            cost: Reverse(0),
            read: 0,
            state: self.start,
            from: None,
            written: None,
        });
        while let Some(visit @ Visit { cost: Reverse(cost), read, state, .. }) =
            queue.pop().filter(|_| visits.len() < MAX_VISITS)
        {
            seen.try_reserve(1)?;
            if !seen.insert((read, state)) {
                continue;
            }
            let (from, next_given) = (Some(visits.len() as u32), given.get(read as usize));
            memory::push(&mut visits, visit)?;
            queue.try_reserve(3)?;
            let mut go = |more: u64, reads: bool, state: u32, written: Option<char>| {
                queue.push(Visit {
                    cost: Reverse(cost + more),
                    read: read + u32::from(reads),
                    state,
                    from,
                    written,
                });
            };
            match self.states[state as usize] {
                State::Split(both) => both.into_iter().for_each(|next| go(0, false, next, None)),
                State::Accept if next_given.is_some() => go(DELETION, true, state, None),
                State::Accept => {
                    let path = std::iter::successors(Some(visit), |visit| {
                        Some(visits[visit.from? as usize])
                    });
                    path.filter_map(|visit| visit.written)
                        .try_for_each(|c| memory::push(text, c))?;
                    text.reverse();
                    return Ok(true);
                }
                State::Read { class, next } => {
                    let (class, oddness) =
                        (&classes[class as usize], |c| character_token(c).bits.min(255));
                    let simplest = class.stand_in_for('a');
                    go(INSERTION + oddness(simplest), false, next, Some(simplest));
                    let Some(&c) = next_given else { continue };
                    let written = if class.contains(c) { c } else { class.stand_in_for(c) };
                    go(
                        if written == c { 0 } else { REPLACEMENT + oddness(written) },
                        true,
                        next,
                        Some(written),
                    );
                    go(DELETION, true, state, None);
                }
            }
        }
        Ok(false)
    }
}
