//! The kinds of probe.

use std::ops::Range;

use super::{landmarks::Landmark, rounding};
use crate::{
    Axis, Value,
    domain::portable_math::{log2_ratio, times_exp2},
    random::SplitMix,
};

/// How near a value comes to its landmark: this share hits it exactly, and most of the rest lie at
/// the room on that side, halved so many times.
#[derive(Clone)]
struct Nearness {
    exact: f64,
    halvings: Range<f64>,
}

/// Even spreading soon covers whatever is shallower than this.
const FOCUS: Nearness = Nearness { exact: 0.3, halvings: 5.0..19.0 };
/// A region on several axes is wider along each.
const SECONDARY: Nearness = Nearness { exact: 0.5, halvings: 1.0..14.0 };
/// The share that goes deeper still, as far as the subnormal numbers.
const DEEPEST_SHARE: f64 = 0.08;
const ZOOM_HALVINGS: Range<f64> = 1.0..14.0;
/// With more room than this, halving it would seldom reach the numbers of everyday size.
const VAST: f64 = (1 << 20) as f64;
/// What a vast room counts as, when a value is to be of everyday size.
const EVERYDAY: f64 = (1 << 13) as f64;

/// Turns a uniform test into a probe.
pub(super) struct ProbeBuilder<'a> {
    pub axes: &'a [Axis],
    /// The axes that have landmarks.
    pub numeric: &'a [usize],
    pub test: &'a mut [Value],
    pub random: SplitMix,
}

fn halved(room: f64, halvings: f64) -> f64 {
    room * times_exp2(1.0, -halvings)
}

fn within(range: Range<f64>, along: f64) -> f64 {
    range.start + along * (range.end - range.start)
}

impl ProbeBuilder<'_> {
    /// Every axis at its value nearest to `x`.
    pub fn corner(&mut self, x: f64) {
        for &axis in self.numeric {
            self.test[axis] = Landmark::at(self.axes[axis].range(), Value::Real(x), true).value;
        }
    }

    /// The `focus` axis at or near its landmark `number`, and some others at or near theirs.
    pub fn edge(&mut self, focus: usize, number: u64, along: f64) {
        self.secondary_axes();
        let landmark =
            Landmark::numbered(self.axes[focus].range(), number, self.random.chance(0.5));
        self.test[focus] = self.approach(landmark, FOCUS, along);
    }

    /// A uniform test of the domain shrunk toward zero, where coincidences are common.
    pub fn zoom(&mut self, along: f64) {
        let everyday = self.random.chance(0.5);
        for &axis in self.numeric {
            let origin = Landmark::origin(self.axes[axis].range(), self.random.chance(0.5));
            let room = if everyday && origin.room() > VAST { EVERYDAY } else { origin.room() };
            let reach = halved(room, within(ZOOM_HALVINGS, along));
            self.test[axis] = origin.offset(self.random.between(0.0, reach));
        }
    }

    /// The `focus` axis and another equal, or nearly. There are at least two axes.
    pub fn tie(&mut self, focus: usize, along: f64) {
        if self.random.chance(0.5) {
            self.secondary_axes();
        }
        let other = self.random.pick(&self.numeric[1..]);
        let other = if other == focus { self.numeric[0] } else { other };
        let [min, max] = self.axes[focus].range().ends().map(Value::to_f64);
        let fits = (min..=max).contains(&self.test[other].to_f64());
        let (from, to) = if fits { (other, focus) } else { (focus, other) };
        let equal = Landmark::at(self.axes[to].range(), self.test[from], self.random.chance(0.5));
        self.test[to] = self.approach(equal, Nearness { exact: 0.6, ..FOCUS }, along);
    }

    /// The `focus` axis and some others at round numbers, of any magnitude.
    pub fn round(&mut self, focus: usize) {
        let share = self.random.between(0.0, 1.0);
        for &axis in self.numeric {
            if axis == focus || self.random.chance(share) {
                let range = self.axes[axis].range();
                if self.random.chance(0.5) {
                    let origin = Landmark::origin(range, self.random.chance(0.5));
                    self.test[axis] = origin.offset(self.any_magnitude(origin.room()));
                }
                self.test[axis] = rounding::threshold(range, self.test[axis], &mut self.random);
            }
        }
    }

    /// Rounds some reals to whole numbers, which costs next to nothing in evenness.
    pub fn round_some_reals(&mut self) {
        for &axis in self.numeric {
            if self.random.chance(0.3) {
                let range = self.axes[axis].range();
                self.test[axis] = rounding::whole(range, self.test[axis], &mut self.random);
            }
        }
    }

    /// Sets value of interest `number`, counting through all the axes.
    pub fn interest(&mut self, mut number: usize) {
        for (axis, value) in self.axes.iter().zip(&mut *self.test) {
            if let Some(&interest) = axis.interests().get(number) {
                *value = interest;
                return;
            }
            number -= axis.interests().len();
        }
    }

    /// Gives at least one of these axes a value of interest.
    pub fn mix_interests(&mut self, interesting: &[usize]) {
        let (focus, share) = (self.random.pick(interesting), self.random.between(0.0, 1.0));
        for &axis in interesting {
            if axis == focus || self.random.chance(share) {
                self.test[axis] = self.random.pick(self.axes[axis].interests());
            }
        }
    }

    /// Moves a share of the axes, and now and then all of them, to or near a landmark each.
    fn secondary_axes(&mut self) {
        let share = self.random.between(0.2, 1.2);
        for &axis in self.numeric {
            if self.random.chance(share) {
                let (number, coin) = (self.random.bits(), self.random.chance(0.5));
                let landmark = Landmark::numbered(self.axes[axis].range(), number, coin);
                let along = self.random.between(0.0, 1.0);
                self.test[axis] = self.approach(landmark, SECONDARY, along);
            }
        }
    }

    /// A value at or near `landmark`. Evenly spread values of `along` give evenly spread depths.
    fn approach(&mut self, landmark: Landmark<'_>, nearness: Nearness, along: f64) -> Value {
        let (room, Nearness { exact, halvings }) = (landmark.room(), nearness);
        if along < exact {
            return landmark.value;
        }
        if along < exact + DEEPEST_SHARE {
            let doublings = self.random.between(0.0, 6.0) * self.random.between(0.0, 1.0);
            return landmark.offset(halved(room, times_exp2(halvings.end, doublings)));
        }
        let halvings =
            within(halvings, (along - exact - DEEPEST_SHARE) / (1.0 - exact - DEEPEST_SHARE));
        landmark.offset(match if room > VAST { self.random.bits() % 3 } else { 0 } {
            0 => halved(room, halvings),
            1 => halved(EVERYDAY, halvings),
            _ => self.any_magnitude(room),
        })
    }

    /// A log-uniform distance within `room`, down to 1 or to a sixteenth of the room.
    fn any_magnitude(&mut self, room: f64) -> f64 {
        halved(room, self.random.between(0.0, log2_ratio(room.max(16.0), 1.0)))
    }
}
