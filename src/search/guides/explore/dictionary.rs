//! The constants of the code: those that it was seen to compare with, and those that were given.

use crate::{
    Result, Value,
    case::{ByHash, Hashes},
    coverage::{Behaviour, Comparison, Operands},
    domain::Range,
    memory,
    random::{SplitMix, absorb, mix},
    strategy::{Part, keeps},
};

/// Of the words and of the numbers that are learnt, each.
const MAX_LEARNT: usize = 4096;
/// A constant that a range admits is looked for among so many.
const MAX_LOOKS: usize = 64;
/// How much likelier a word or a punctuation mark is than a letter.
const WORD_WEIGHT: usize = 6;

pub(super) struct Constant {
    pub bytes: Vec<u8>,
    pub number: Option<Value>,
}

#[derive(Default)]
pub(super) struct Dictionary {
    pub given: Vec<Constant>,
    words: Vec<Vec<u8>>,
    /// Where the word from each place in the program is.
    word_at: ByHash<usize>,
    numbers: Vec<Value>,
    /// The numbers that may stand for characters.
    characters: Vec<u8>,
    known_numbers: Hashes,
}

impl Dictionary {
    pub fn new(constants: &[Vec<u8>]) -> Result<Self> {
        let given = constants.iter().filter(|_| keeps(Part::Constants));
        let given = given
            .map(|bytes| Ok(Constant { bytes: memory::copy(bytes)?, number: number_in(bytes) }));
        Ok(Self { given: memory::collect(given)?, ..Self::default() })
    }

    /// Unless a test `is_news`, only its strings and its cases of a `switch` can be new.
    pub fn learn(&mut self, behaviour: &Behaviour, is_news: bool) -> Result<()> {
        if !keeps(Part::Constants) {
            return Ok(());
        }
        for comparison in &behaviour.comparisons {
            if is_news && comparison.is_constant
                || matches!(comparison.operands, Operands::Switch(_))
            {
                self.add_number(comparison)?;
            }
        }
        for call in &behaviour.string_calls {
            let ([_, word], Some(site)) = (behaviour.operands_of(call), call.constant) else {
                continue;
            };
            // A comparison with a shorter text shows only the opening of a constant.
            match self.word_at.get(&mix(site.into())) {
                Some(&place) if word.len() > self.words[place].len() => {
                    memory::assign(&mut self.words[place], word)?
                }
                None if !word.is_empty() && self.words.len() < MAX_LEARNT => {
                    self.word_at.try_reserve(1)?;
                    memory::push(&mut self.words, memory::copy(word)?)?;
                    self.word_at.insert(mix(site.into()), self.words.len() - 1);
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn add_number(&mut self, &Comparison { operands, right, .. }: &Comparison) -> Result<()> {
        let number = operands.signed(right);
        if self.numbers.len() < MAX_LEARNT
            && self.known_numbers.add(absorb(0, number as u64), MAX_LEARNT)?
        {
            memory::push(&mut self.numbers, Value::Int(number))?;
            let character = u8::try_from(number)
                .ok()
                .filter(|c| c.is_ascii_graphic() || c.is_ascii_whitespace());
            // Letters and digits mostly stand for their kind, and each mark for itself.
            let is_mark = character.is_some_and(|c| c.is_ascii_punctuation());
            let weight = if is_mark { WORD_WEIGHT } else { 1 };
            for _ in 0..weight {
                memory::extend(&mut self.characters, character.as_slice())?;
            }
        }
        Ok(())
    }

    /// A word, or a character.
    pub fn fragment(&self, random: &mut SplitMix) -> Option<&[u8]> {
        if !self.given.is_empty() && random.chance(0.5) {
            return Some(&self.given[self.any_given(random)].bytes);
        }
        match random.below((WORD_WEIGHT * self.words.len() + self.characters.len()).max(1)) {
            place if place < WORD_WEIGHT * self.words.len() => {
                Some(&self.words[place / WORD_WEIGHT])
            }
            place => self
                .characters
                .get(place - WORD_WEIGHT * self.words.len())
                .map(std::slice::from_ref),
        }
    }

    pub fn number(&self, range: &Range, random: &mut SplitMix) -> Option<Value> {
        let start = random.below(self.numbers.len().max(1));
        let count = self.numbers.len();
        (start..start + count.min(MAX_LOOKS))
            .find_map(|place| range.admit(self.numbers[place % count]))
    }

    /// The place of a given constant. The earlier ones are the likelier, on a log scale.
    pub fn any_given(&self, random: &mut SplitMix) -> usize {
        const EVEN: f64 = 16.0;
        (random.log_uniform(EVEN, EVEN + self.given.len() as f64) - EVEN) as usize
    }

    /// What `wanted` makes of a given constant near `anchor`: one that the code may test together
    /// with that one.
    pub fn near<'a, T>(
        &'a self,
        anchor: usize,
        random: &mut SplitMix,
        wanted: impl Fn(&'a Constant) -> Option<T>,
    ) -> Option<T> {
        let side = random.below(2);
        let (mut left, mut found) = (1 + random.bits().trailing_zeros(), None);
        for step in side..MAX_LOOKS {
            // A place before the first wraps around to one past the last.
            let place = match step % 2 == side {
                true => anchor + step / 2,
                false => anchor.wrapping_sub(step.div_ceil(2)),
            };
            if let Some(item) = self.given.get(place).and_then(&wanted) {
                (left, found) = (left - 1, Some(item));
            }
            if left == 0 {
                break;
            }
        }
        found
    }
}

fn number_in(bytes: &[u8]) -> Option<Value> {
    let text = str::from_utf8(bytes).ok()?;
    let real = || text.parse().ok().filter(|x: &f64| x.is_finite()).map(Value::Real);
    text.parse().map(Value::Int).or_else(|_| text.parse().map(Value::Uint)).ok().or_else(real)
}
