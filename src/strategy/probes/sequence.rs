//! The order of the probes. A probe follows from its number alone, so a failed draw leaves no trace.

use super::builder::ProbeBuilder;
use crate::{
    Axis, Result, Value,
    domain::Domain,
    memory,
    metric::padded,
    random::{GOLDEN, Purpose, SplitMix, absorb, unit},
    strategy::Context,
};

#[derive(Clone, Copy)]
pub(super) enum Probe {
    /// The first try of a value of interest. They are numbered across all axes.
    Interest(u64),
    Numbered(u64),
}

#[derive(Clone, Copy, PartialEq)]
enum ProbeKind {
    Edge,
    Zoom,
    Tie,
    Round,
}

/// The first probes put every axis nearest to one of these.
const CORNERS: [f64; 3] = [0.0, f64::MAX, f64::MIN];

/// The kinds of the later probes, in turn.
const CYCLE: &[ProbeKind] = {
    use ProbeKind::*;
    &[Edge, Zoom, Edge, Tie, Edge, Edge, Round, Edge, Tie, Edge]
};
const CYCLE_OF_ONE_AXIS: &[ProbeKind] = {
    use ProbeKind::*;
    &[Edge, Zoom, Edge, Edge, Round, Edge, Edge]
};

pub(super) struct ProbeSequence {
    /// The axes that have landmarks, or none if boundaries are not to be probed.
    numeric: Vec<usize>,
    /// The axes that have values of interest, and how many those are in all.
    interesting: Vec<usize>,
    interests: u64,
    key: u64,
    fractions: Vec<u32>,
}

impl ProbeSequence {
    /// `None` if there is nothing to probe.
    pub fn new(context: &Context<'_>) -> Result<Option<Self>> {
        let axes = context.domain.axes();
        let those = |wanted: &dyn Fn(&Axis) -> bool| {
            memory::collect((0..axes.len()).filter(|&axis| wanted(&axes[axis])).map(Ok))
        };
        let numeric =
            those(&|axis| context.settings.probes == Some(true) && axis.range().is_numeric())?;
        let interesting = those(&|axis| !axis.interests().is_empty())?;
        if numeric.is_empty() && interesting.is_empty() {
            return Ok(None);
        }
        Ok(Some(Self {
            numeric,
            interesting,
            interests: axes.iter().map(|axis| axis.interests().len() as u64).sum(),
            key: Purpose::Probes.key(context.seed),
            fractions: memory::filled(0, padded(context.domain.dims()))?,
        }))
    }

    pub fn interests(&self) -> u64 {
        self.interests
    }

    pub fn compose(&mut self, probe: Probe, attempt: u64, domain: &Domain, test: &mut [Value]) {
        let stream = match probe {
            Probe::Interest(number) => 2 * number + 1,
            Probe::Numbered(number) => 2 * number,
        };
        let mut random = SplitMix(absorb(absorb(self.key, stream), attempt));
        self.fractions.fill_with(|| random.bits() as u32);
        domain.decode(&self.fractions, random.bits(), test);
        let mut builder =
            ProbeBuilder { axes: domain.axes(), numeric: &self.numeric, test, random };
        match probe {
            Probe::Interest(number) => builder.interest(number as usize),
            Probe::Numbered(_) if self.numeric.is_empty() => {
                builder.mix_interests(&self.interesting)
            }
            Probe::Numbered(number) => {
                // A further attempt leaves the cycle, which might only repeat the first.
                let number = if attempt == 0 { number } else { builder.random.bits() >> 32 };
                if let Some(&x) = CORNERS.get(number as usize) {
                    return builder.corner(x);
                }
                self.follow_cycle(number - CORNERS.len() as u64, &mut builder);
                if !self.interesting.is_empty() && builder.random.chance(0.5) {
                    builder.mix_interests(&self.interesting);
                }
            }
        }
    }

    /// Probes are few, so they are spread too: kinds, axes and landmarks each take turns, and
    /// depths follow the golden ratio, which fills an interval evenly at every length.
    fn follow_cycle(&self, number: u64, builder: &mut ProbeBuilder<'_>) {
        let axes = self.numeric.len() as u64;
        let cycle = if axes == 1 { CYCLE_OF_ONE_AXIS } else { CYCLE };
        let (round, place) = (number / cycle.len() as u64, (number % cycle.len() as u64) as usize);
        let kind = cycle[place];
        let turns_in =
            |cycle: &[ProbeKind]| cycle.iter().filter(|&&other| other == kind).count() as u64;
        let turn = round * turns_in(cycle) + turns_in(&cycle[..place]);

        let kind_key = absorb(self.key, !(kind as u64));
        let focus = self.numeric[((turn + (kind_key >> 32)) % axes) as usize];
        let (visit, focus_key) = (turn / axes, absorb(kind_key, focus as u64));
        let along = |turn: u64, key: u64| unit(key.wrapping_add(turn.wrapping_mul(GOLDEN)));

        builder.round_some_reals();
        match kind {
            ProbeKind::Edge => builder.edge(focus, visit, along(visit, focus_key)),
            ProbeKind::Zoom => builder.zoom(along(turn, kind_key)),
            ProbeKind::Tie => builder.tie(focus, along(turn, kind_key)),
            ProbeKind::Round => builder.round(focus),
        }
    }
}
