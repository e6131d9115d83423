//! The characters or bytes of one random string.

use std::hint::select_unpredictable;

use super::{
    characters::{Class, ClassWeights, FRAGMENTS},
    profile::{Details, MAX_PALETTE, Numbers, Profile},
    sampler::Sampler,
};
use crate::random::{SplitMix, absorb};

/// What signs, padding and terminators have.
const EDGE_BYTES: [u8; 8] = [0, 0, 0, 0xFF, 0xFF, 1, 0x7F, 0x80];

/// What a string is made of.
#[derive(Clone, Copy)]
pub(super) enum Alphabet {
    /// A symbol is a code point.
    Unicode,
    /// A symbol is a rank among so many.
    Own(usize),
    Bytes,
}

/// What a string needs of its test's profile.
#[derive(Clone, Copy)]
struct Makeup {
    classes: ClassWeights,
    numbers: Numbers,
    palette: usize,
    key: u64,
}

pub(super) struct Symbols {
    alphabet: Alphabet,
    makeup: Makeup,
    random: SplitMix,
    /// The chances of a fragment, of an odd end and of a repeat, in 2^16 parts.
    chances: [u16; 3],
    /// As far as it has been needed.
    palette: [Option<u32>; MAX_PALETTE],
    previous: Option<u32>,
    fragment: std::str::Chars<'static>,
}

impl Symbols {
    pub fn new(alphabet: Alphabet, sampler: &mut Sampler) -> Self {
        let Details { classes, palette, fragments, odd_ends, .. } = *sampler.details();
        let (Profile { numbers, reuse, key, .. }, random) = (sampler.profile, sampler.fork());
        let chances = match alphabet {
            Alphabet::Own(_) => [0.0, 0.0, reuse / 2.0],
            Alphabet::Bytes if !are_text(key) => [0.0, odd_ends, reuse / 2.0],
            _ => [fragments, odd_ends, reuse / 2.0],
        };
        let chances = chances.map(|chance| (chance * 65536.0) as u16);
        Self {
            alphabet,
            makeup: Makeup { classes, numbers, palette, key },
            random,
            chances,
            palette: [None; MAX_PALETTE],
            previous: None,
            fragment: "".chars(),
        }
    }

    /// `is_end` if it is the first or the last.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn next(&mut self, is_end: bool) -> u32 {
        if let Some(c) = self.fragment.next() {
            return c.into();
        }
        let bits = self.random.bits();
        let chances = self.chances;
        let happens = |place: usize| ((bits >> (16 * place)) as u16) < chances[place];
        let (slot, key) = (((bits >> 48) as usize * self.makeup.palette) >> 16, self.makeup.key);
        let symbol = match self.previous {
            _ if happens(0) => return self.begin_fragment(),
            _ if is_end && happens(1) => match self.alphabet {
                Alphabet::Bytes if !are_text(key) => self.random.pick(&EDGE_BYTES).into(),
                _ => self.random.pick(&Class::AT_ENDS).character(key, self.random.bits()).into(),
            },
            previous => {
                let new = match self.makeup.palette {
                    0 => any(self.alphabet, &self.makeup, self.random.bits()),
                    _ => *self.palette[slot].get_or_insert_with(|| {
                        any(self.alphabet, &self.makeup, absorb(key, slot as u64))
                    }),
                };
                select_unpredictable(happens(2), previous.unwrap_or(new), new)
            }
        };
        self.previous = Some(symbol);
        symbol
    }

    /// Two in three are among the same few, so that they meet and nest.
    fn begin_fragment(&mut self) -> u32 {
        let slot = self.random.below(6) as u64;
        let mut random =
            SplitMix(if slot < 4 { absorb(!self.makeup.key, slot) } else { self.random.bits() });
        self.fragment = random.pick(FRAGMENTS).chars();
        self.fragment.next().map_or(0, u32::from)
    }
}

/// One test in four has bytes that are mostly ASCII.
fn are_text(key: u64) -> bool {
    key.is_multiple_of(4)
}

#[inline(always)]
fn any(alphabet: Alphabet, makeup: &Makeup, bits: u64) -> u32 {
    let below = |bound: usize| ((u128::from(bits) * bound as u128) >> 64) as u32;
    match (alphabet, makeup.numbers) {
        (Alphabet::Own(count), _) => below(count),
        (Alphabet::Bytes, numbers) if !are_text(makeup.key) => match numbers {
            Numbers::Window(width) if makeup.key % 4 == 1 => below(width as usize),
            _ if !matches!(numbers, Numbers::Even | Numbers::Near(_)) && bits as u8 <= 100 => {
                EDGE_BYTES[below(8) as usize].into()
            }
            _ => below(256),
        },
        _ => makeup.classes.class(bits as u16).character(makeup.key, bits).into(),
    }
}
