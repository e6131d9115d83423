//! Which edits make a test of a parent.

use std::ops::Range;

use super::{
    dictionary::{Constant, Dictionary},
    numbers::{Numbers, Slot},
    pool::Entry,
    rarity::Rarity,
    strings::Bytes,
};
use crate::{
    Axis, Result,
    case::Test,
    coverage::Comparison,
    domain::{self, IntegerKind, Integers},
    draws::{Token, shifted},
    memory,
    random::SplitMix,
    search::guides::edits::{self, quantile},
    strategy::{Part, keeps},
};

/// So many comparisons are tried, for one with an operand that is in the input.
const MAX_ATTEMPTS: usize = 8;
const MAX_STRING_ATTEMPTS: usize = 24;
const ANY_INTEGER: domain::Range = domain::Range::Integers(Integers {
    min: i64::MIN as i128,
    max: i64::MAX as i128,
    kind: IntegerKind::Signed,
});

#[derive(Clone, Copy)]
pub(super) struct Materials<'a> {
    pub axes: &'a [Axis],
    pub parent: &'a Entry,
    /// Another input, to take parts from.
    pub donor: &'a Entry,
    /// That of the feature which the parent was picked for.
    pub site: Option<u32>,
    pub dictionary: &'a Dictionary,
}

#[derive(Clone, Copy)]
enum Target {
    Number,
    String,
    Structure,
    /// Several numbers and strings at once, with given constants.
    Constants,
}

#[derive(Clone, Copy)]
enum NumberEdit {
    Step,
    Redraw,
    Copy,
    Constant,
    Operand,
}

#[derive(Clone, Copy)]
enum StringEdit {
    Operand,
    Fragment,
    Byte,
    Number,
    Delete,
    Repeat,
    Splice,
}

#[derive(Default)]
pub(super) struct Editor {
    structures: edits::Editor,
    bytes: Bytes,
    donated: Bytes,
}

impl Editor {
    /// Writes the values and the script of `test`. If one number is all that changed, it gives that.
    pub fn edit(
        &mut self,
        materials: Materials<'_>,
        rarity: &mut Rarity,
        random: &mut SplitMix,
        test: &mut Test,
    ) -> Result<Option<Slot>> {
        let Materials { axes, parent, donor, dictionary, .. } = materials;
        let has_constants = !dictionary.given.is_empty();
        let targets = [
            (Target::Number, 2 * parent.numbers.len().min(2) as u32),
            (Target::String, 6 * u32::from(!parent.strings.is_empty())),
            (Target::Structure, 6 * u32::from(parent.has_structure)),
            (
                Target::Constants,
                u32::from(has_constants) * if parent.behaviour.is_empty() { 64 } else { 2 },
            ),
        ];
        memory::assign(&mut test.values, &parent.input.values)?;
        match quantile(random).among(&targets, |_| true) {
            None => memory::assign(&mut test.script, &parent.input.draws)?,
            Some(Target::Number) => {
                memory::assign(&mut test.script, &parent.input.draws)?;
                let mut numbers =
                    Numbers { axes, values: &mut test.values, draws: &mut test.script };
                let changed = edit_number(materials, &mut numbers, rarity, random);
                if parent.numbers.len() == 1 || !random.chance(0.25) {
                    return Ok(changed);
                }
                edit_number(materials, &mut numbers, rarity, random);
            }
            Some(Target::String) => {
                let span = parent.strings[random.below(parent.strings.len())].clone();
                self.bytes.read(&parent.input.draws[span.clone()])?;
                if parent.is_untrimmed(self.bytes.0.len()) {
                    self.bytes.trim(parent.picks, random);
                } else {
                    self.edit_string(materials, rarity, random)?;
                    while random.chance(0.2) {
                        self.edit_string(materials, rarity, random)?;
                    }
                }
                memory::assign(&mut test.script, &parent.input.draws)?;
                self.put_back(span, &parent.input.draws, test)?;
            }
            Some(Target::Structure) => {
                self.structures.edit(axes, &parent.input, &donor.input, random, test)?
            }
            Some(Target::Constants) => self.put_constants(materials, random, test)?,
        }
        Ok(None)
    }

    fn edit_string(
        &mut self,
        materials: Materials<'_>,
        rarity: &mut Rarity,
        random: &mut SplitMix,
    ) -> Result<()> {
        use StringEdit::*;
        let (Materials { donor, dictionary, .. }, bytes) = (materials, &mut self.bytes);
        let edits = [
            (Operand, 6),
            (Fragment, 4),
            (Byte, 2),
            (Number, 1),
            (Delete, 2),
            (Repeat, 2),
            (Splice, 3),
        ];
        match quantile(random).pick_last(&edits) {
            Operand if put_operand_in_string(materials, bytes, rarity, random)? => Ok(()),
            Operand | Fragment if let Some(fragment) = dictionary.fragment(random) => {
                bytes.put(fragment, random)
            }
            Number => {
                let constant =
                    dictionary.number(&ANY_INTEGER, random).filter(|_| random.chance(0.5));
                bytes.put_number(constant, random)
            }
            Delete => {
                bytes.delete(random);
                Ok(())
            }
            Repeat => bytes.repeat(random),
            Splice if !donor.strings.is_empty() => {
                let span = donor.strings[random.below(donor.strings.len())].clone();
                self.donated.read(&donor.input.draws[span])?;
                bytes.splice(&self.donated, random)
            }
            _ => bytes.change_byte(random),
        }
    }

    /// The code may want several at once, and gives no sign of having got one. So they are taken from
    /// one stretch of the list, and put into one part of the input or into many.
    fn put_constants(
        &mut self,
        materials: Materials<'_>,
        random: &mut SplitMix,
        test: &mut Test,
    ) -> Result<()> {
        let Materials { axes, parent, dictionary, .. } = materials;
        let Entry { input, numbers: slots, strings, .. } = parent;
        let (anchor, share) = (dictionary.any_given(random), random.pick(&[0.5, 0.75, 1.0]));
        // A long list must not crowd out the other inputs, and two fields of one may both be wanted.
        let is_chosen = |slot: Slot, random: &mut SplitMix| {
            random.chance(share) && random.below(parent.parts_beside(slot)) < 2
        };
        memory::assign(&mut test.script, &input.draws)?;
        let mut numbers = Numbers { axes, values: &mut test.values, draws: &mut test.script };
        for &slot in slots {
            let range = numbers.range(slot);
            let in_range = |constant: &Constant| range.admit(constant.number?);
            if range.is_numeric() && is_chosen(slot, random) {
                let constant = dictionary.near(anchor, random, in_range);
                let value =
                    constant.and_then(|value| shifted(value, random.pick(&[0, 0, 0, 0, 1, -1])));
                if let Some(value) = value {
                    numbers.set(slot, value);
                }
            }
        }
        // From the last to the first, so that the places of the rest stay as they are.
        for span in strings.iter().rev() {
            let takes_numbers = random.chance(0.25);
            let word = dictionary.near(anchor, random, |constant| {
                (takes_numbers || constant.number.is_none()).then_some(&constant.bytes)
            });
            let Some(word) = word.filter(|_| is_chosen(Slot::Token(span.start), random)) else {
                continue;
            };
            self.bytes.read(&input.draws[span.clone()])?;
            match random.below(8) {
                0..4 => self.bytes.replace(0..usize::MAX, word)?,
                4 => self.bytes.replace(0..0, word)?,
                _ => self.bytes.put(word, random)?,
            }
            while random.chance(0.25)
                && let Some(more) = dictionary.near(anchor, random, Some)
            {
                self.bytes.put(&more.bytes, random)?;
            }
            self.put_back(span.clone(), &input.draws, test)?;
        }
        Ok(())
    }

    fn put_back(&self, span: Range<usize>, draws: &[Token], test: &mut Test) -> Result<()> {
        let len = test.script.len();
        self.bytes.write(&draws[span.clone()], &mut test.script)?;
        test.script[span.end..].rotate_left(len - span.end);
        test.script.drain(span);
        Ok(())
    }
}

fn edit_number(
    materials: Materials<'_>,
    numbers: &mut Numbers<'_>,
    rarity: &mut Rarity,
    random: &mut SplitMix,
) -> Option<Slot> {
    use NumberEdit::*;
    let (slots, dictionary) = (&materials.parent.numbers, materials.dictionary);
    let (slot, other) = (random.pick(slots), random.pick(slots));
    let edits = [(Step, 8), (Redraw, 6), (Copy, 2), (Constant, 1), (Operand, 5)];
    let is_changed = match quantile(random).pick_last(&edits) {
        Step => false,
        Redraw => numbers.redraw(slot, random),
        Copy => numbers.copy(slot, other, random),
        Constant => numbers.put_constant(slot, dictionary, random),
        Operand => {
            for _ in 0..MAX_ATTEMPTS {
                if let Some(comparison) = open_comparison(materials, rarity, random)
                    && numbers.put_operand(slots, comparison, random)
                {
                    rarity.count_attempt(comparison.site);
                    return None;
                }
            }
            false
        }
    };
    (is_changed || numbers.step(slot, random)).then_some(slot)
}

fn put_operand_in_string(
    materials: Materials<'_>,
    bytes: &mut Bytes,
    rarity: &mut Rarity,
    random: &mut SplitMix,
) -> Result<bool> {
    let behaviour = &materials.parent.behaviour;
    let calls = &behaviour.string_calls;
    let may_guess = random.chance(0.3);
    for _ in 0..if keeps(Part::Comparisons) { MAX_STRING_ATTEMPTS } else { 0 } {
        if !calls.is_empty() && random.chance(0.4) {
            let call = &calls[random.below(calls.len())];
            let mut operands = behaviour.operands_of(call);
            if call.constant.is_none() && !operands[0].is_empty() && random.chance(0.5) {
                operands.reverse();
            }
            if !call.has_matched && bytes.substitute(operands[0], operands[1], random)? {
                return Ok(true);
            }
        } else if let Some(comparison) = open_comparison(materials, rarity, random)
            && bytes.put_operand(comparison, may_guess, random)?
        {
            rarity.count_attempt(comparison.site);
            return Ok(true);
        }
    }
    Ok(false)
}

/// One of the parent's whose operands differed, and most likely one where they have seldom been equal.
fn open_comparison<'a>(
    materials: Materials<'a>,
    rarity: &Rarity,
    random: &mut SplitMix,
) -> Option<&'a Comparison> {
    let all = Some(&materials.parent.behaviour.comparisons)
        .filter(|all| !all.is_empty() && keeps(Part::Comparisons))?;
    let own = materials
        .site
        .filter(|_| random.chance(0.25))
        .and_then(|site| all.iter().find(|other| other.site == site));
    let entrants = (0..1 + random.below(6)).map(|_| &all[random.below(all.len())]);
    let is_open = |comparison: &&Comparison| comparison.left != comparison.right;
    own.filter(is_open).or_else(|| {
        entrants.filter(is_open).min_by_key(|comparison| rarity.staleness(comparison.site))
    })
}
