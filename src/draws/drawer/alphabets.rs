//! The alphabets that texts have been drawn from, each read only once.

use crate::{
    Result,
    draws::{Tag, Token},
    error::bail,
    memory,
};

/// With more, the one that was used the longest ago is read anew.
const MAX_ALPHABETS: usize = 256;

/// The one in use comes first.
#[derive(Default)]
pub(super) struct Alphabets(Vec<Letters>);

struct Letters {
    spelled: String,
    in_order: Vec<char>,
}

impl Alphabets {
    /// Returns how many letters it has.
    pub fn select(&mut self, alphabet: &str) -> Result<usize> {
        let place = match self.0.iter().position(|known| known.spelled == alphabet) {
            Some(place) => place,
            None => {
                self.0.truncate(MAX_ALPHABETS - 1);
                memory::push(&mut self.0, Letters::of(alphabet)?)?;
                self.0.len() - 1
            }
        };
        self.0[..=place].rotate_right(1);
        Ok(self.letters().len())
    }

    #[inline]
    pub fn letters(&self) -> &[char] {
        self.0.first().map_or(&[], |selected| &selected.in_order)
    }

    pub fn rank_of(&self, c: char) -> Option<u32> {
        self.letters().iter().position(|&letter| letter == c).map(|rank| rank as u32)
    }

    #[inline]
    pub fn token(&self, rank: usize) -> Token {
        let last = self.letters().len() - 1;
        let (rank, letter) = (rank.min(last), self.letters()[rank.min(last)]);
        Token::new(Tag::Character, rank as u64, u64::from(letter) + 1, last as u64)
    }
}

impl Letters {
    fn of(alphabet: &str) -> Result<Self> {
        if alphabet.is_empty() {
            bail!(InvalidArgument, "the alphabet is empty; it needs at least one character");
        }
        let mut in_order = Vec::new();
        for c in alphabet.chars() {
            // To find every repeat in a long alphabet would take too long, and one does no harm.
            if !in_order[..in_order.len().min(256)].contains(&c) {
                memory::push(&mut in_order, c)?;
            }
        }
        Ok(Self { spelled: memory::string(alphabet)?, in_order })
    }
}
