//! Characters: their classes, and the order in which they count as simple.

use std::{hint::select_unpredictable, ops::RangeInclusive};

use Class::*;

use super::{Tag, Token};
use crate::{random::log_between, strategy::Quantile};

/// The simplest characters. The rest of Unicode follows in its own order.
const ASCII: &[u8; 128] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 \
    !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~\n\t\r\0\x01\x02\x03\x04\x05\x06\x07\x08\x0b\x0c\x0e\x0f\x10\
    \x11\x12\x13\x14\x15\x16\x17\x18\x19\x1a\x1b\x1c\x1d\x1e\x1f\x7f";
const ASCII_RANKS: [u8; 128] = {
    let (mut ranks, mut rank) = ([0; 128], 0);
    while rank < 128 {
        ranks[ASCII[rank] as usize] = rank as u8;
        rank += 1;
    }
    ranks
};
const SURROGATES: RangeInclusive<u64> = 0xD800..=0xDFFF;
pub(crate) const LAST_RANK: u64 = char::MAX as u64 - 0x800;

/// The letters and the digits come first.
pub(crate) const ALPHANUMERIC_RANKS: u64 = 62;

/// The first of each class: `A`, `0`, the space, `!`, the line feed, NUL, beyond ASCII, `é`, and
/// where the encodings of a character grow.
pub(crate) const LANDMARK_RANKS: [u64; 11] =
    [26, 52, 62, 63, 95, 98, 0x80, 0xE9, 0x100, 0x800, 0xF800];

const fn ranks(start: usize, end: usize) -> &'static [u8] {
    ASCII.split_at(end).0.split_at(start).1
}

/// The token of `c`, among all characters.
#[inline]
pub(crate) fn character_token(c: char) -> Token {
    let code = u64::from(c);
    let beyond_ascii = if code < *SURROGATES.start() { code } else { code - 0x800 };
    let rank =
        select_unpredictable(code < 128, ASCII_RANKS[code as usize % 128].into(), beyond_ascii);
    Token::new(Tag::Character, rank, u64::from(c) + 1, LAST_RANK)
}

/// The last character stands for any greater rank.
pub(super) fn character_of_rank(rank: u64) -> char {
    let code = match rank.min(LAST_RANK) {
        rank @ ..128 => ASCII[rank as usize].into(),
        rank if rank < *SURROGATES.start() => rank,
        rank => rank + 0x800,
    };
    char::from_u32(code as u32).unwrap_or(char::MAX)
}

/// What formats and languages give a meaning to: literals, escapes, comments and delimiters.
pub(super) const FRAGMENTS: &[&str] = &[
    "null",
    "true",
    "false",
    "None",
    "NaN",
    "inf",
    "0",
    "-0",
    "-1",
    "007",
    "1e5",
    "1.5",
    "0x1F",
    "1_0",
    "2147483648",
    "18446744073709551616",
    "2000-01-01",
    "12:30",
    "\r\n",
    "\n\n",
    "  ",
    "\\\n",
    "\\\\",
    "\\\"",
    "\\n",
    "\\u0041",
    "\\x41",
    "\\1",
    "%20",
    "%s",
    "{0}",
    "{}",
    "${a}",
    "&amp;",
    "&#65;",
    "<a>",
    "</a>",
    "<!--",
    "]]>",
    "//",
    "/*",
    "*/",
    "--",
    "---",
    "..",
    "../",
    "://",
    "::",
    ": ",
    ", ",
    "- ",
    "# ",
    "a=b",
    "[]",
    "()",
    "\"\"",
    "''",
    "\"\"\"",
    "\'\'\'",
    "e\u{301}",
];

/// Characters that change their length with their case, look like others, take no room, break
/// lines, pass for digits, or lie where an encoding changes.
const AWKWARD: &[char] = &[
    '\u{80}',
    '\u{85}',
    '\u{a0}',
    '\u{ad}',
    '²',
    'ß',
    'é',
    'ÿ',
    'İ',
    'ı',
    'ǅ',
    '\u{301}',
    'Σ',
    'ς',
    '٣',
    '\u{7ff}',
    '\u{800}',
    '\u{200b}',
    '\u{200d}',
    '’',
    '\u{2028}',
    '\u{2029}',
    '\u{202e}',
    '€',
    '\u{212a}',
    '\u{3000}',
    '\u{d7ff}',
    '\u{e000}',
    'ﬁ',
    '\u{feff}',
    '１',
    '\u{fffd}',
    '\u{ffff}',
    '\u{10000}',
    '😀',
    '\u{10ffff}',
];
/// Letters that take two, three and four bytes in UTF-8.
const SCRIPTS: [RangeInclusive<char>; 7] =
    ['à'..='ö', 'α'..='ω', 'а'..='я', 'א'..='ת', 'ぁ'..='ん', '一'..='龥', '😀'..='🙏'];

#[derive(Clone, Copy, Default)]
pub(super) enum Class {
    #[default]
    Lower,
    Upper,
    Digit,
    Punctuation,
    Quoting,
    Space,
    WhiteSpace,
    Control,
    Script,
    Awkward,
    Any,
}

impl Class {
    const ALL: [Self; 11] = [
        Lower,
        Upper,
        Digit,
        Punctuation,
        Quoting,
        Space,
        WhiteSpace,
        Control,
        Script,
        Awkward,
        Any,
    ];
    /// The characters of the classes up to `Control`. One that is there twice is twice as likely.
    const OF_ASCII: [&[u8]; 8] = [
        ranks(0, 26),
        ranks(26, 52),
        ranks(52, 62),
        ranks(63, 95),
        b"\\\\\"\"'",
        b" ",
        b"\n\n\n\r\t ",
        b"\0\0\0\0\0\0\0\0\x01\x02\x03\x04\x05\x06\x07\x08\t\n\x0b\x0c\r\x0e\x0f\x10\x11\x12\x13\x14\
        \x15\x16\x17\x18\x19\x1a\x1b\x1c\x1d\x1e\x1f\x7f",
    ];
    /// What trimming, and a look at the first character, treat apart.
    pub const AT_ENDS: [Self; 6] = [
        Self::Space,
        Self::WhiteSpace,
        Self::WhiteSpace,
        Self::Quoting,
        Self::Punctuation,
        Self::Digit,
    ];

    /// `key` chooses the script, and the high half of `bits` the character.
    #[inline]
    pub fn character(self, key: u64, bits: u64) -> char {
        let below = |bound: usize| (((bits >> 32) * bound as u64) >> 32) as usize;
        // A table, since no branch on a random class can be predicted.
        if let Some(ascii) = Self::OF_ASCII.get(self as usize) {
            return ascii[below(ascii.len())].into();
        }
        match self {
            Self::Awkward => AWKWARD[below(AWKWARD.len())],
            Self::Any => character_of_rank(log_between(64.0, LAST_RANK as f64, bits) as u64),
            _ => {
                let script = &SCRIPTS[key as usize % 256 % SCRIPTS.len()];
                let (first, last) = (u32::from(*script.start()), u32::from(*script.end()));
                char::from_u32(first + below((last - first + 1) as usize) as u32)
                    .unwrap_or(*script.start())
            }
        }
    }
}

/// The classes that a test draws from, each in as many of 32 places as it has weight.
#[derive(Clone, Copy, Default)]
pub(super) struct ClassWeights {
    places: [Class; 32],
    len: usize,
}

impl ClassWeights {
    const WORDS: &[(Class, usize)] =
        &[(Lower, 10), (Upper, 2), (Digit, 1), (Space, 3), (Punctuation, 1)];
    const FOREIGN_WORDS: &[(Class, usize)] = &[(Script, 11), (Lower, 1), (Space, 4)];
    const PRINTABLE: &[(Class, usize)] =
        &[(Lower, 3), (Upper, 1), (Digit, 2), (Punctuation, 7), (Quoting, 2), (Space, 1)];
    const SYNTAX: &[(Class, usize)] =
        &[(Lower, 4), (Digit, 1), (Punctuation, 4), (Quoting, 4), (Space, 1), (WhiteSpace, 3)];

    pub fn choose(quantile: &mut Quantile) -> Self {
        let (all, mut few) = (Class::ALL.map(|class| (class, 1)), [(Lower, 1); 4]);
        few.iter_mut().for_each(|(class, _)| *class = quantile.random.pick(&Class::ALL));
        let few = &few[..1 + quantile.random.below(4)];
        Self::of(quantile.pick(&[
            (Self::WORDS, 1),
            (Self::FOREIGN_WORDS, 1),
            (Self::PRINTABLE, 2),
            (Self::SYNTAX, 5),
            (few, 6),
            (&all, 3),
        ]))
    }

    pub fn choose_plain(quantile: &mut Quantile) -> Self {
        Self::of(quantile.pick(&[(Self::WORDS, 1), (Self::FOREIGN_WORDS, 2), (Self::PRINTABLE, 1)]))
    }

    fn of(classes: &[(Class, usize)]) -> Self {
        let mut weights = Self::default();
        for &(class, weight) in classes {
            weights.places[weights.len..][..weight].fill(class);
            weights.len += weight;
        }
        weights
    }

    #[inline]
    pub fn class(&self, bits: u16) -> Class {
        self.places[(usize::from(bits) * self.len) >> 16]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_has_a_rank_of_its_own() {
        assert!(('\0'..=char::MAX).all(|c| character_of_rank(character_token(c).bits) == c));
        assert_eq!(character_token(char::MAX).bits, LAST_RANK);
        let landmarks: String = LANDMARK_RANKS.into_iter().map(character_of_rank).collect();
        assert_eq!(landmarks, "A0 !\n\0\u{80}é\u{100}\u{800}\u{10000}");
    }
}
