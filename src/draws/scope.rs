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
    /// as the one below. The quantile decides how large the first such collection is.
    Large { level: u8, quantile: u16 },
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
            Self::Large { level, .. } => TOP_ALLOWANCE >> TOP_LEVEL.saturating_sub(level),
            Self::Greatest => TOP_ALLOWANCE,
        }
    }

    /// For another process.
    #[cfg(unix)]
    pub fn to_numbers(self) -> [u16; 3] {
        match self {
            Self::Frozen => [0; 3],
            Self::Ordinary => [1, 0, 0],
            Self::Small(width) => [2, width.into(), 0],
            Self::Large { level, quantile } => [3, level.into(), quantile],
            Self::Greatest => [4, 0, 0],
        }
    }

    #[cfg(unix)]
    pub fn from_numbers(numbers: [u16; 3]) -> Self {
        match numbers {
            [0, ..] => Self::Frozen,
            [1, ..] => Self::Ordinary,
            [2, width, _] => Self::Small(width as u8),
            [3, level, quantile] => Self::Large { level: level as u8, quantile },
            _ => Self::Greatest,
        }
    }
}
