//! One draw, or one end of a span.

use crate::{
    Value,
    domain::{IntegerKind, Integers, Range, Reals, Spacing, TimeScale},
};

/// The numbers are stored in replay lines, so they are frozen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tag {
    Close = 0,
    /// In a script: a draw that is left to the mode.
    Blank = 1,
    Int = 2,
    Uint = 3,
    Double = 4,
    Float = 5,
    Choice = 6,
    Flags = 7,
    Character = 8,
    Byte = 9,
    /// A tuple, a struct, or whatever else belongs together.
    Group = 10,
    /// An element of a collection, or one input of the test.
    Item = 11,
    List = 12,
    Dict = 13,
    Text = 14,
    Bytes = 15,
    /// A choice, and then the draws of that alternative.
    Variant = 16,
    /// In a script from a file: the characters of a label.
    Word = 17,
    /// Many elements of a list of numbers, or of bytes: see [`Run`](super::Run).
    Run = 18,
}

impl Tag {
    pub const ALL: [Self; 19] = {
        use Tag::*;
        [
            Close, Blank, Int, Uint, Double, Float, Choice, Flags, Character, Byte, Group, Item,
            List, Dict, Text, Bytes, Variant, Word, Run,
        ]
    };

    pub fn opens(self) -> bool {
        (Self::Group as u8..=Self::Word as u8).contains(&(self as u8))
    }

    /// By how much it changes the number of open spans.
    pub fn depth_change(self) -> i32 {
        i32::from(self.opens()) - i32::from(self == Self::Close)
    }

    pub fn has_value(self) -> bool {
        (Self::Int as u8..=Self::Byte as u8).contains(&(self as u8))
    }

    pub fn is_real(self) -> bool {
        matches!(self, Self::Double | Self::Float)
    }

    /// The tokens that such a value takes as an element of a collection.
    pub fn tokens_as_element(self) -> usize {
        if self == Self::Byte { 1 } else { Token::PER_ITEM }
    }

    pub fn is_integer(self) -> bool {
        matches!(self, Self::Int | Self::Uint)
    }

    pub fn is_number(self) -> bool {
        self.is_integer() || self.is_real()
    }

    pub fn is_symbol(self) -> bool {
        matches!(self, Self::Character | Self::Byte)
    }

    pub fn is_collection(self) -> bool {
        matches!(self, Self::List | Self::Dict | Self::Text | Self::Bytes)
    }
}

/// What a recorded token stands for, where that decides how it is written and shrunk.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Notation {
    /// An `Int`.
    Time(TimeScale),
    /// A `Group` of limbs, the highest first, and then a choice of the sign.
    BigInteger,
}

/// | Tag | `bits` | `lo` | `hi` |
/// |---|---|---|---|
/// | a number, a choice, a byte | its value | the least value | the greatest |
/// | `Character` | its rank in the alphabet | its code point + 1, or 0 | the last rank |
/// | a collection | 0 | the least size | the greatest |
/// | `Variant` | 0 | a hash of its alternatives | 1 if a file may leave out a label |
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Token {
    pub tag: Tag,
    /// That of a real's range.
    pub spacing: Spacing,
    /// Where the record has the label of a choice. Other tokens may keep a [`Notation`] here.
    pub label_len: u16,
    pub label_start: u32,
    pub bits: u64,
    pub lo: u64,
    pub hi: u64,
}

impl Token {
    pub const CLOSE: Self = Self::bare(Tag::Close, 0);
    /// An element of one value takes so many tokens: an item, the value and an end.
    pub const PER_ITEM: usize = 3;

    pub const fn new(tag: Tag, bits: u64, lo: u64, hi: u64) -> Self {
        Self { tag, spacing: Spacing::Linear, label_len: 0, label_start: 0, bits, lo, hi }
    }

    /// For a script, which needs no bounds.
    pub const fn bare(tag: Tag, bits: u64) -> Self {
        Self::new(tag, bits, 0, 0)
    }

    #[inline]
    pub fn number(range: &Range, value: Value) -> Self {
        match range {
            Range::Reals(reals) => {
                let tag = if reals.single { Tag::Float } else { Tag::Double };
                let token =
                    Self::new(tag, value.to_bits(), reals.min.to_bits(), reals.max.to_bits());
                Self { spacing: reals.spacing, ..token }
            }
            Range::Integers(integers) => {
                let tag = match integers.kind {
                    IntegerKind::Signed => Tag::Int,
                    IntegerKind::Unsigned => Tag::Uint,
                    IntegerKind::Category => Tag::Choice,
                    IntegerKind::Flags => Tag::Flags,
                };
                Self::new(tag, value.to_bits(), integers.min as u64, integers.max as u64)
            }
        }
    }

    #[inline]
    pub fn value(&self) -> Value {
        match self.tag {
            Tag::Double | Tag::Float => Value::Real(f64::from_bits(self.bits)),
            Tag::Int => Value::Int(self.bits as i64),
            _ => Value::Uint(self.bits),
        }
    }

    pub fn in_notation(self, notation: Notation) -> Self {
        let label_start = if let Notation::Time(scale) = notation { scale.to_number() } else { 0 };
        Self { label_len: 1, label_start, ..self }
    }

    pub fn notation(&self) -> Option<Notation> {
        match (self.tag, self.label_len) {
            (Tag::Int, 1) => TimeScale::of_number(self.label_start).map(Notation::Time),
            (Tag::Group, 1) => Some(Notation::BigInteger),
            _ => None,
        }
    }

    pub fn with_bits(self, bits: u64) -> Self {
        let lo = if self.tag == Tag::Character { 0 } else { self.lo };
        Self { bits, lo, label_len: 0, label_start: 0, ..self }
    }

    #[inline]
    pub fn character(&self) -> Option<char> {
        char::from_u32(self.lo.checked_sub(1)?.try_into().ok()?)
    }

    /// The range of a recorded value that is not a real.
    pub fn integers(&self) -> Integers {
        let (min, max, kind) = match self.tag {
            Tag::Int => ((self.lo as i64).into(), (self.hi as i64).into(), IntegerKind::Signed),
            Tag::Uint => (self.lo.into(), self.hi.into(), IntegerKind::Unsigned),
            Tag::Flags => (0, self.hi.into(), IntegerKind::Flags),
            _ => (0, self.hi.into(), IntegerKind::Category),
        };
        Integers { min, max, kind }
    }

    /// The range of a recorded value.
    pub fn range(&self) -> Range {
        if !self.tag.is_real() {
            return Range::Integers(self.integers());
        }
        let reals =
            Reals::new(f64::from_bits(self.lo), f64::from_bits(self.hi), self.spacing).closed();
        Range::Reals(reals.single_precision().filter(|_| self.tag == Tag::Float).unwrap_or(reals))
    }
}
