//! Special tests: which pattern each follows.
//!
//! Each pattern has a Sobol sequence of its own, whose coordinates choose the axes' values. So it
//! covers each axis's families, and then each pair of axes' families, as evenly as Sobol points
//! cover a square, and needs no tables to do so. A test follows from a [`Cursor`] alone.

use super::{
    ablation::{Part, keeps, weigh},
    composition::{Composition, Intent, is_short},
    constants::Constants,
    points::{self, Points},
    values::is_vast,
};
use crate::{
    Result, Value,
    domain::{Domain, Range},
    memory,
    random::{Purpose, absorb},
    strategy::{
        Context,
        coverage::{Factor, MAX_SMALL_RANGE},
        sobol::Sobol,
    },
};

/// The first tests put every axis nearest to one of these.
const OPENING: [f64; 3] = [0.0, f64::MAX, f64::MIN];
/// With so many axes of one range, windows take three in five special tests, and no more.
const MAX_ALIKE: usize = 7;
/// Most faults that are found at all are found early. So `auto` has `hunt`'s first special tests, and
/// its share of them among so many tests.
const FIRST_SPECIAL_TESTS: u64 = 16;
const SETTLED: u64 = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Pattern {
    /// One axis is at one of its constants, and the others are ordinary.
    Constant,
    /// One axis is of any family, and the others are ordinary.
    Single,
    /// Every axis is at a landmark.
    Corner,
    /// One axis stands in a relation to another.
    Pair,
    /// Some axes are copies of others.
    Copies,
    /// Every axis is within a small window.
    Zoom,
    /// The last two are `auto`'s. One axis is a little off a landmark, and the others are ordinary.
    Beside,
    /// Most short ranges are near an end or at a half.
    Notable,
}

const PATTERNS: usize = Pattern::Notable as usize + 1;

/// How many special tests have been composed: in all, and of each pattern.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    all: u64,
    of_pattern: [u64; PATTERNS],
}

pub(super) struct Special {
    sobol: Sobol,
    /// Those of each pattern, and those that choose the patterns.
    of_pattern: Vec<Points>,
    of_all: Points,
    /// The axes of numbers, and those of them that are more than a small range.
    numeric: Vec<usize>,
    wide: Vec<usize>,
    /// The most numeric axes that have one range.
    alike: usize,
    /// How many axes of numbers have a short range, and how many a vast one.
    short: usize,
    vast: usize,
    is_frozen: bool,
    constants: Constants,
    /// For each axis of the last test.
    intents: Vec<Intent>,
}

impl Special {
    pub fn new(context: &Context<'_>, factors: &[Factor], is_frozen: bool) -> Result<Self> {
        let (axes, key) = (context.domain.axes(), Purpose::Special.key(context.seed));
        let (mut numeric, mut wide) = (Vec::new(), Vec::new());
        let (mut alike, mut short, mut vast) = (0, 0, 0);
        for (index, axis) in axes.iter().enumerate() {
            let range = axis.range();
            if !range.is_numeric() {
                continue;
            }
            memory::push(&mut numeric, index)?;
            if !matches!(range, Range::Integers(integers) if integers.count() <= MAX_SMALL_RANGE) {
                memory::push(&mut wide, index)?;
            }
            if alike < MAX_ALIKE {
                let copies = numeric.iter().filter(|&&other| axes[other].range() == range);
                alike = alike.max(copies.count());
            }
            short += usize::from(is_short(range));
            vast += usize::from(is_vast(range));
        }
        Ok(Self {
            alike,
            short,
            vast,
            is_frozen,
            sobol: points::sequence(axes.len())?,
            of_pattern: memory::collect(
                (0..PATTERNS).map(|pattern| Points::new(axes.len(), absorb(key, pattern as u64))),
            )?,
            of_all: Points::new(0, !key)?,
            numeric,
            constants: Constants::new(axes, &wide, factors, !key)?,
            wide,
            intents: memory::filled(Intent::None, axes.len())?,
        })
    }

    /// Whether the test after so many is a special one.
    ///
    /// Every other one is. But after a while `auto` has more where even tests add little: on one axis,
    /// or in a vast range.
    pub fn has_turn(&self, drawn: u64) -> bool {
        let is_settled = !self.is_frozen && drawn >= SETTLED && keeps(Part::Share);
        if is_settled && (self.vast > 0 || self.numeric.len() == 1) {
            drawn % 4 != 1
        } else {
            drawn.is_multiple_of(2)
        }
    }

    /// Whether there are several short ranges that differ, as those of a date do.
    fn has_fields(&self) -> bool {
        self.short >= 2 && self.alike < 3
    }

    pub fn has_wide_axes(&self) -> bool {
        !self.wide.is_empty()
    }

    pub fn intent(&self, axis: usize) -> Intent {
        self.intents[axis]
    }

    pub fn compose(
        &mut self,
        cursor: &mut Cursor,
        domain: &Domain,
        factors: &[Factor],
        test: &mut [Value],
    ) {
        let opening = usize::try_from(cursor.all).ok().and_then(|number| OPENING.get(number));
        let pattern = self.pattern(cursor);
        let index = cursor.of_pattern[pattern as usize];
        cursor.of_pattern[pattern as usize] += u64::from(opening.is_none());
        cursor.all += 1;

        let point = self.of_pattern[pattern as usize].at(&self.sobol, index);
        let mut test =
            Composition::new(domain.axes(), &self.numeric, point, test, &mut self.intents);
        let sets_every_number =
            opening.is_none() && matches!(pattern, Pattern::Corner | Pattern::Zoom);
        test.make_ordinary(|range| !(sets_every_number && range.is_numeric()));
        if let Some(&x) = opening {
            return test.corner_nearest(x);
        }
        match pattern {
            Pattern::Constant => test.constant(&self.constants, index, factors),
            Pattern::Single => {
                test.single(if self.wide.is_empty() { &self.numeric } else { &self.wide })
            }
            Pattern::Corner => test.corner(),
            Pattern::Pair => test.pair(),
            Pattern::Copies => test.copies(),
            Pattern::Zoom => test.zoom(),
            Pattern::Beside => test.beside(&self.wide),
            Pattern::Notable => test.notable(),
        }
    }

    fn pattern(&mut self, cursor: &Cursor) -> Pattern {
        let [once, crossed] = self.constants.tests();
        let constant = match cursor.of_pattern[Pattern::Constant as usize] {
            _ if once == 0 => 0,
            done if done < once => 30,
            done if done < crossed => 18,
            _ => 3,
        };
        // What involves several numbers matters less where all but one are mere options.
        let several = match (self.numeric.len(), self.wide.len()) {
            (..=1, _) => 0,
            (_, 1) => 1,
            _ => 3,
        };
        let has_new_patterns = !self.is_frozen && cursor.all >= FIRST_SPECIAL_TESTS;
        // Like quantities, such as coordinates, can coincide in as many ways as they form pairs.
        let zoom = 6 + (self.alike * self.alike.saturating_sub(1)) as u32;
        self.of_all.at(&self.sobol, cursor.all).of_test(0).pick(&weigh([
            (Pattern::Single, 15),
            (Pattern::Constant, constant),
            (Pattern::Corner, several * 6),
            (Pattern::Pair, several * 5),
            (Pattern::Copies, several * if self.numeric.len() > 2 { 2 } else { 0 }),
            (Pattern::Zoom, several * zoom),
            (Pattern::Beside, 8 * u32::from(has_new_patterns && self.numeric.len() > self.short)),
            (Pattern::Notable, 20 * u32::from(has_new_patterns && self.has_fields())),
        ]))
    }
}
