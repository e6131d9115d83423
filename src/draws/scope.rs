//! How large an input a test aims at. `auto` deals its tests out among the scopes.

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Scope {
    /// As in release 1.1. Its strategies keep their tests, so nothing newer applies to them.
    Frozen,
    #[default]
    Ordinary,
    /// Few parts, whose numbers share a window of this width with the axes. So a key is often one
    /// that a tree holds, and a precondition is often met.
    Small(u8),
    /// Collections may reach over the whole of their stated sizes. Each level may cost twice as much
    /// as the one below.
    Large(u8),
    /// Every collection has its greatest stated size, as far as the top level allows.
    Greatest,
}

const TOP_LEVEL: u8 = 7;
/// It has room for 16 MiB of bytes, or a million numbers or characters.
const TOP_ALLOWANCE: usize = 5 << 18;

impl Scope {
    /// About how many tokens the sizes of a test may cost, beyond what least sizes force.
    #[inline]
    pub(super) fn allowance(self) -> usize {
        match self {
            Self::Frozen => usize::MAX,
            Self::Ordinary | Self::Small(_) => TOP_ALLOWANCE >> TOP_LEVEL,
            Self::Large(level) => TOP_ALLOWANCE >> TOP_LEVEL.saturating_sub(level),
            Self::Greatest => TOP_ALLOWANCE,
        }
    }

    /// For another process.
    #[cfg(unix)]
    pub fn to_number(self) -> u64 {
        u16::from_le_bytes(match self {
            Self::Frozen => [0, 0],
            Self::Ordinary => [1, 0],
            Self::Small(width) => [2, width],
            Self::Large(level) => [3, level],
            Self::Greatest => [4, 0],
        })
        .into()
    }

    #[cfg(unix)]
    pub fn from_number(number: u16) -> Self {
        match number.to_le_bytes() {
            [0, _] => Self::Frozen,
            [1, _] => Self::Ordinary,
            [2, width] => Self::Small(width),
            [3, level] => Self::Large(level),
            _ => Self::Greatest,
        }
    }
}
