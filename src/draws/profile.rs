//! The kind of input that one random test has.
//!
//! If every test draws from all that there is, all tests look alike: none has only three keys, or
//! only pushes, or only quotes and backslashes. So each leaves most of it out, which Groce and
//! others call swarm testing. A profile is a point in a cube, so a strategy can spread them.

use super::{Scope, characters::ClassWeights};
use crate::{
    random::{SplitMix, absorb, log_between},
    strategy::{Part, Quantile, keeps},
};

pub(super) const MAX_PALETTE: usize = 12;
pub(crate) const PROFILE_DIMS: usize = 8;
pub(crate) type ProfilePoint = [u32; PROFILE_DIMS];

/// Where the numbers of a test come from.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Numbers {
    #[default]
    Even,
    /// The families of `hunt`.
    Special,
    /// So many values at zero, or at the end of the range that is nearest to it.
    Window(u32),
    /// Each is a step of at most this from the one before, as in sorted data.
    Run(i8),
    /// The first of an element is even, and the others at most this far from it: the ends of a
    /// short range, the corners of a small shape.
    Near(u8),
    Mixed,
    /// Each is the one before it of the same range, as in constant data.
    Equal,
    /// Each stands in a relation to an earlier one, as the axes of `hunt` do.
    Related,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Profile {
    /// About how many elements an input has.
    pub size: f64,
    /// How many tokens it may have before all that can stop does.
    pub budget: usize,
    /// The chances that a number, and that a span, is one from earlier in the test.
    pub reuse: f64,
    pub copying: f64,
    pub numbers: Numbers,
    /// In a large test: the chance that a collection is large.
    pub largeness: f64,
    /// Decides the palette and the weights.
    pub key: u64,
    point: ProfilePoint,
    /// Whether it has much data with nothing odd in it, as in everyday use. A tree grows deep and a
    /// line is folded only on such, and any oddity may be what a precondition turns away.
    is_plain: bool,
}

/// The rest of a profile, which is worked out only for a test that needs it.
#[derive(Clone, Copy, Default)]
pub(super) struct Details {
    pub classes: ClassWeights,
    /// How many characters or bytes the test keeps to, or 0 if it has no such limit.
    pub palette: usize,
    /// The chances of a fragment of syntax, and of an unusual character at an end of a text.
    pub fragments: f64,
    pub odd_ends: f64,
    /// The most halvings by which an alternative is less likely than another.
    pub skew: u64,
    /// Whether the alternatives' weights change along the way, as from filling to emptying.
    pub has_phases: bool,
    /// Whether recursion goes on and on, at the cost of breadth.
    pub is_deep: bool,
}

/// The coordinates of a point.
#[derive(Clone, Copy)]
enum Dim {
    Size,
    Classes,
    Numbers,
    Palette,
    Reuse,
    Copying,
    Skew,
    Rest,
}

const PLAIN_NUMBERS: [(Numbers, u32); 3] =
    [(Numbers::Even, 2), (Numbers::Near(3), 2), (Numbers::Near(8), 1)];

impl Profile {
    #[inline]
    pub fn new(point: &ProfilePoint, key: u64, scope: Scope) -> Self {
        let mut profile = Self { key, point: *point, ..Self::default() };
        let [mut size, mut numbers, mut reuse] =
            [Dim::Size, Dim::Numbers, Dim::Reuse].map(|dim| profile.quantile(dim));
        profile.is_plain = reuse.below(5) == 0;
        if !profile.is_plain {
            profile.reuse = reuse.pick_last(&[(0.0, 3), (0.1, 2), (0.3, 3), (0.6, 2)]);
            profile.copying =
                profile.quantile(Dim::Copying).pick_last(&[(0.0, 4), (0.15, 3), (0.5, 3)]);
        }
        (profile.size, profile.numbers) = match scope {
            Scope::Small(width) => {
                let times = size.pick_last(&[(1.0, 1), (2.0, 1), (4.0, 1)]);
                (times * f64::from(width), Numbers::Window(width.into()))
            }
            _ if profile.is_plain => {
                (log_between(24.0, 160.0, size.rest()), numbers.pick_last(&PLAIN_NUMBERS))
            }
            _ => {
                // `auto` has small tests for the least.
                let least = if scope == Scope::Frozen { 5 } else { 1 };
                let sizes = [
                    ((2.0, 8.0), least),
                    ((8.0, 32.0), 8),
                    ((32.0, 128.0), 4),
                    ((128.0, 300.0), 1),
                ];
                let (least, most) = size.pick(&sizes);
                (log_between(least, most, size.rest()), Numbers::choose(&mut numbers, scope))
            }
        };
        profile.budget = 400 + 10 * profile.size as usize;
        profile.largeness = if scope == Scope::Greatest {
            1.0
        } else {
            [1.0, 1.0, 0.5, 0.125][key as usize >> 8 & 3]
        };
        profile
    }

    pub fn random(random: &mut SplitMix, scope: Scope) -> Self {
        Self::new(&std::array::from_fn(|_| random.bits() as u32), random.bits(), scope)
    }

    pub fn details(&self) -> Details {
        let [mut classes, mut numbers, mut palette, mut skew, mut rest] =
            [Dim::Classes, Dim::Numbers, Dim::Palette, Dim::Skew, Dim::Rest]
                .map(|dim| self.quantile(dim));
        if self.is_plain {
            numbers.pick(&PLAIN_NUMBERS);
            let (classes, has_phases) =
                (ClassWeights::choose_plain(&mut classes), numbers.below(4) == 0);
            return Details { classes, skew: 2, has_phases, ..Details::default() };
        }
        Details {
            classes: ClassWeights::choose(&mut classes),
            palette: match palette.pick(&[(false, 9), (true, 11)]) {
                true => log_between(2.0, MAX_PALETTE as f64, palette.rest()) as usize,
                false => 0,
            },
            skew: skew.pick(&[(0, 4), (2, 3), (8, 3)]),
            has_phases: skew.below(4) == 0,
            fragments: rest.pick(&[(0.0, 6), (0.08, 3), (0.4, 1)]),
            odd_ends: rest.pick(&[(0.0, 3), (0.4, 2)]),
            is_deep: rest.below(8) == 0,
        }
    }

    #[inline]
    fn quantile(&self, dim: Dim) -> Quantile {
        Quantile::new(self.point[dim as usize], SplitMix(absorb(!self.key, dim as u64)))
    }
}

impl Numbers {
    pub fn choose(quantile: &mut Quantile, scope: Scope) -> Self {
        let is_auto = u32::from(scope != Scope::Frozen);
        let kinds = [
            (Self::Even, 2),
            (Self::Near(0), 3),
            (Self::Special, 3),
            // `auto` has small tests for the narrowest.
            (Self::Window(0), 8 - 3 * is_auto),
            (Self::Run(0), 2),
            (Self::Mixed, 2),
            (Self::Equal, is_auto * u32::from(keeps(Part::Equal))),
            (Self::Related, 2 * is_auto * u32::from(keeps(Part::Related))),
        ];
        match quantile.pick(&kinds) {
            Self::Window(_) => Self::Window(log_between(2.0, 64.0, quantile.rest()) as u32),
            Self::Run(_) => Self::Run(quantile.pick(&[(1, 2), (3, 2), (-1, 1), (-3, 1)])),
            Self::Near(_) => Self::Near(quantile.pick(&[(1, 1), (3, 2), (8, 1)])),
            other => other,
        }
    }
}
