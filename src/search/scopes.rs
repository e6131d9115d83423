//! How `auto` deals out its tests with drawn inputs: the scope and the profile of each.

use crate::{
    draws::{Mode, PROFILE_DIMS, Scope},
    random::{GOLDEN, Purpose, absorb},
    strategy::{Part, keeps},
};

/// Raise this whenever a change gives `auto` other draws for a seed. The tests in an older journal
/// then have other tickets and are run anew, where otherwise the journal would be refused.
const REVISION: u64 = 1;

/// The fractions of the square roots of the first primes, in 2^64 parts. Their multiples spread
/// evenly over a cube (Richtmyer), at the cost of one addition each.
const STRIDES: [u64; PROFILE_DIMS] = [
    0x6A09_E667_F3BC_C908,
    0xBB67_AE85_84CA_A73B,
    0x3C6E_F372_FE94_F82B,
    0xA54F_F53A_5F1D_36F1,
    0x510E_527F_ADE6_82D1,
    0x9B05_688C_2B3E_6C1F,
    0x1F83_D9AB_FB41_BD6B,
    0x5BE0_CD19_137E_2179,
];

#[derive(Clone, Copy)]
enum Kind {
    Small,
    Ordinary,
    Large,
}

/// A third are small and a quarter large. Without stated sizes, those are mostly ordinary too.
const TURNS: [Kind; 12] = {
    use Kind::*;
    [
        Ordinary, Small, Large, Ordinary, Small, Ordinary, Large, Small, Ordinary, Small, Ordinary,
        Large,
    ]
};

#[derive(Clone, Copy)]
pub(super) struct Scopes {
    key: u64,
    tests: u64,
    /// The tests of each kind so far.
    of_kind: [u64; 3],
    /// Where the profiles of a kind start.
    origin: [u64; PROFILE_DIMS],
}

impl Scopes {
    pub fn new(seed: u64) -> Self {
        let key = absorb(Purpose::Profiles.key(seed), REVISION);
        Self {
            key,
            tests: 0,
            of_kind: [0; 3],
            origin: std::array::from_fn(|dim| absorb(!key, dim as u64)),
        }
    }

    /// The first test is the simplest there is, and the second of the large ones the greatest.
    #[inline]
    pub fn next(&mut self) -> (Scope, Mode) {
        self.tests += 1;
        let Some(number) = self.tests.checked_sub(2) else {
            return (Scope::Ordinary, Mode::Simplest);
        };
        let kind = TURNS[(number % TURNS.len() as u64) as usize];
        self.of_kind[kind as usize] += 1;
        let (count, key) = (self.of_kind[kind as usize], absorb(self.key, number));
        let scope = match kind {
            Kind::Ordinary => Scope::Ordinary,
            Kind::Small if !keeps(Part::Small) => Scope::Ordinary,
            Kind::Large if !keeps(Part::Large) => Scope::Ordinary,
            Kind::Small => {
                // A long run has used up the narrowest windows.
                let least = 2 + count.ilog2().saturating_sub(8);
                Scope::Small(least as u8 + (count.wrapping_mul(3) % 7) as u8)
            }
            Kind::Large if count == 2 => Scope::Greatest,
            // Each level comes half as often as the one below, so all cost about the same.
            Kind::Large => {
                let level = count.trailing_zeros();
                let along = GOLDEN
                    .wrapping_mul(count >> level >> 1)
                    .wrapping_add(absorb(self.key, !u64::from(level)));
                Scope::Large { level: level as u8, quantile: (along >> 48) as u16 }
            }
        };
        // The kinds start far apart, or their first profiles would be the same.
        let step = count.wrapping_add((kind as u64) << 20);
        let point = std::array::from_fn(|dim| {
            (self.origin[dim].wrapping_add(STRIDES[dim].wrapping_mul(step)) >> 32) as u32
        });
        (scope, Mode::Random { point, key, seed: absorb(key, number) })
    }
}
