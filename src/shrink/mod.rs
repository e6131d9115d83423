//! Shrinks an input by editing its tokens. An axis is a token like any other, before the draws.
//!
//! A *pass* is tried at every token in turn. Each such *step* is a plain function over
//! [`Answers`], and a *round* is all passes in their order.
//!
//! | File | Has |
//! |---|---|
//! | `order` | which of two inputs is the simpler |
//! | `step` | how a pass tries an edit |
//! | `number/` | the one way to lower a number, whatever moves with it |
//! | `lower`, `screening` | the passes that lower values alone, or with their equals |
//! | `notations` | the one for dates, times, permutations and integers past 64 bits |
//! | `related` | those that move numbers together |
//! | `rows`, `remove`, `sizes` | those that delete elements, with the sizes that count them |
//! | `runs` | the one for long collections of bytes or numbers |
//! | `alternatives` | those that replace a nested value |
//! | `rearrange` | those that move parts |

mod alternatives;
mod lower;
mod notations;
mod number;
mod order;
mod rearrange;
mod related;
mod remove;
mod rows;
mod runs;
mod screening;
mod sizes;
mod step;

pub(crate) use order::is_simpler;
pub(crate) use step::Answer;
use step::{Base, Candidate, Step};

use crate::{
    Result,
    case::{Answers, Halt, Hindsight, RecordedInput, Test, unless_waiting},
    draws::Tag,
    memory,
};

#[derive(Clone, Copy)]
struct Pass {
    run: fn(&mut Step<'_>) -> Result<(), Halt>,
    /// Whether it may get further at a token where it has just gained.
    goes_on: fn(Tag) -> bool,
}

const fn once(run: fn(&mut Step<'_>) -> Result<(), Halt>) -> Pass {
    Pass { run, goes_on: |_| false }
}

const fn repeated(run: fn(&mut Step<'_>) -> Result<(), Halt>) -> Pass {
    Pass { run, goes_on: |_| true }
}

/// The cheap ones, and those that leave less for the others, come first.
const PASSES: [Pass; 22] = [
    once(lower::all_at_once),
    repeated(runs::long_collection),
    Pass { run: remove::parts, goes_on: |tag| !tag.is_collection() },
    once(sizes::long_parallel),
    once(lower::renumber),
    once(lower::real_to_origin),
    repeated(remove::into_the_next),
    once(lower::equals),
    once(related::neighbours),
    once(lower::alone),
    repeated(notations::by_notation),
    repeated(alternatives::descendant),
    repeated(rearrange::merge),
    once(sizes::parallel),
    repeated(sizes::computed),
    repeated(alternatives::another),
    repeated(rearrange::sort),
    once(related::in_pairs),
    repeated(remove::with_indexes),
    repeated(remove::two_elements),
    once(remove::and_raise),
    once(lower::thoroughly),
];
const REMOVING_PASS: usize = 2;
/// From this pass on, a round starts again as soon as the input has got shorter.
const FIRST_COSTLY_PASS: usize = 10;
const THOROUGH_PASS: usize = PASSES.len() - 1;
/// With more tokens than this, lowered values often let more be removed.
const MANY_TOKENS: usize = 64;

#[derive(Default)]
pub(crate) struct Shrinker {
    /// The input that the current step began with. It is empty after a step that has changed it.
    base: Base,
    pass: usize,
    at: usize,
    answers: Answers<Answer>,
    has_round_gained: bool,
    len_after_removing: usize,
    /// The length at which a round last started again for its lowered values.
    len_when_lowered: usize,
    /// The token at which the thorough pass last gained, unless another pass has gained since.
    settled_from: Option<usize>,
    candidate: Candidate,
}

impl Shrinker {
    /// Without the test that has to be run.
    pub fn try_clone(&self) -> Result<Self> {
        let (base, answers) = (self.base.try_clone()?, self.answers.try_clone()?);
        Ok(Self { base, answers, candidate: Candidate::default(), ..*self })
    }

    /// Makes `test` the one that has to be run.
    pub fn write_test(&self, test: &mut Test) -> Result<()> {
        let Candidate { tokens, values, max_tokens } = &self.candidate;
        (test.number, test.may_skip, test.max_tokens) = (0, true, *max_tokens);
        memory::assign(&mut test.values, values)?;
        memory::assign(&mut test.script, &tokens[values.len()..])
    }

    pub fn answer(&mut self, answer: Answer) -> Result<()> {
        self.answers.push(answer)
    }

    /// Goes on until a test has to be run, and returns whether one has.
    pub fn advance(&mut self, hindsight: Hindsight<'_>, best: &RecordedInput) -> Result<bool> {
        loop {
            if self.base.tokens.is_empty() {
                self.base = Base::of(hindsight.plan.axes(), best)?;
            }
            if self.is_pass_over() && !self.next_pass() {
                return Ok(false);
            }
            if self.is_pass_over() {
                continue;
            }
            let (pass, tag) = (PASSES[self.pass], self.base.tokens[self.at].tag);
            let step = &mut Step::new(
                &self.base,
                self.at,
                hindsight,
                &mut self.answers,
                &mut self.candidate,
            );
            if unless_waiting((pass.run)(step))?.is_none() {
                return Ok(true);
            }
            let has_gained = step.has_gained();
            self.answers.clear();
            if has_gained {
                (self.base.tokens, self.has_round_gained) = (Vec::new(), true);
                self.settled_from = (self.pass == THOROUGH_PASS).then_some(self.at);
            }
            self.at += usize::from(!(has_gained && (pass.goes_on)(tag)));
        }
    }

    fn is_pass_over(&self) -> bool {
        let is_settled = self.pass == THOROUGH_PASS
            && !self.has_round_gained
            && self.settled_from.is_some_and(|from| self.at >= from);
        is_settled || self.at >= self.base.tokens.len()
    }

    /// False once a whole round has changed nothing.
    fn next_pass(&mut self) -> bool {
        let len = self.base.tokens.len();
        if self.pass == REMOVING_PASS {
            self.len_after_removing = len;
        }
        let next = self.pass + 1;
        let starts_again = self.has_round_gained
            && (next >= THOROUGH_PASS
                || next >= FIRST_COSTLY_PASS && len < self.len_after_removing
                // Only once for each length, so that values which creep down get to move in pairs.
                || next == FIRST_COSTLY_PASS
                    && len > MANY_TOKENS
                    && std::mem::replace(&mut self.len_when_lowered, len) != len);
        if starts_again {
            (self.pass, self.at, self.has_round_gained) = (0, 0, false);
        } else if next < PASSES.len() {
            (self.pass, self.at) = (next, 0);
        }
        starts_again || next < PASSES.len()
    }
}
