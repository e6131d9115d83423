//! The inputs that are kept as parents. Each stays for as long as something holds it.

use std::ops::{Index, IndexMut, Range};

use super::{numbers::Slot, strings};
use crate::{
    Result,
    case::{Origin, Plan, Verdict},
    coverage::Behaviour,
    draws::Tag,
    memory,
    random::SplitMix,
    search::guides::{PastTest, edits::Parent},
};

/// Past this, the entries that have been edited most make room.
const MAX_BYTES: usize = 64 << 20;
/// Tests with no behaviour are kept too, to put constants into, and so are the user's samples.
const MAX_PLAIN: usize = 64;
const DISCARD_COST: u32 = 1 << 30;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Place(u32);

#[derive(Default)]
pub(super) struct Entry {
    /// Tells it from the entries that have had its place.
    pub serial: u64,
    pub input: Parent,
    /// Those of its choices.
    pub labels: String,
    pub behaviour: Behaviour,
    /// What can be edited: its numbers and choices, its strings, and whether it has other spans.
    pub numbers: Vec<Slot>,
    pub strings: Vec<Range<usize>>,
    pub has_structure: bool,
    /// The features that it has held.
    pub features: Vec<u32>,
    pub picks: u32,
    cost: u32,
    holds: u32,
    bytes: usize,
}

/// Small inputs are the better parents, since more of an edit goes to the part that matters. Any
/// valid one is better than a discard.
pub(super) fn cost_of(past: &PastTest) -> u32 {
    past.draws.len() as u32
        + if past.verdict == Some(Verdict::Discarded) { DISCARD_COST } else { 0 }
}

impl Entry {
    /// By what factor it is to be picked less often than the best of parents.
    pub fn handicap(&self) -> u64 {
        (4 + self.input.draws.len() as u64) * if self.cost >= DISCARD_COST { 8 } else { 1 }
    }

    /// Its first edits only take parts away. Where one keeps a feature, that has a smaller holder.
    pub fn is_untrimmed(&self, len: usize) -> bool {
        self.picks <= 3 * len.max(1).ilog2()
    }

    /// How many numbers and strings there are in the input that has `slot`.
    pub fn parts_beside(&self, slot: Slot) -> usize {
        let mut inputs = self.input.outline.nodes(0..self.input.draws.len());
        let input = inputs.find(|input| matches!(slot, Slot::Token(place) if place < input.end));
        let parts_before = |place: usize| {
            self.numbers.partition_point(|&other| other < Slot::Token(place))
                + self.strings.partition_point(|span| span.start < place)
        };
        input.map_or(1, |input| parts_before(input.end) - parts_before(input.start))
    }

    fn new(plan: &Plan, past: &PastTest, serial: u64) -> Result<Self> {
        let input = Parent::new(memory::copy(&past.values)?, memory::copy(&past.draws)?)?;
        let (labels, cost) = (memory::string(&past.labels)?, cost_of(past));
        let mut entry = Self { serial, input, labels, cost, ..Self::default() };
        entry.behaviour.assign(&past.behaviour)?;
        for (index, axis) in plan.axes().iter().enumerate() {
            let [least, greatest] = axis.range().ends();
            if least != greatest {
                memory::push(&mut entry.numbers, Slot::Axis(index))?;
            }
        }
        let mut place = 0;
        while let Some(token) = past.draws.get(place) {
            let node = entry.input.outline.node(place);
            if token.tag.is_collection() && strings::is_string(&past.draws[node.clone()]) {
                place = node.end;
                memory::push(&mut entry.strings, node)?;
                continue;
            }
            if token.tag.has_value() && token.lo != token.hi {
                memory::push(&mut entry.numbers, Slot::Token(place))?;
            }
            entry.has_structure |= token.tag.is_collection() || token.tag == Tag::Variant;
            place += 1;
        }
        // The outline and the lists of its parts take up to as much again as its tokens.
        let input = 2 * size_of_val(&*past.draws) + 2 * size_of_val(&*past.values);
        entry.bytes = size_of::<Self>() + input + 2 * past.behaviour.bytes() + past.labels.len();
        Ok(entry)
    }
}

#[derive(Default)]
pub(super) struct Pool {
    /// One that nothing holds is empty, and its place is vacant.
    entries: Vec<Entry>,
    vacant: Vec<Place>,
    plain: Vec<Place>,
    added: u64,
    bytes: usize,
}

impl Pool {
    /// The caller is to hold it. `evicted` is told of each entry that has to make room.
    pub fn add(
        &mut self,
        plan: &Plan,
        past: &PastTest,
        random: &mut SplitMix,
        evicted: &mut dyn FnMut(Place, &Entry),
    ) -> Result<Place> {
        self.added += 1;
        let entry = Entry::new(plan, past, self.added)?;
        while self.bytes > 0 && self.bytes + entry.bytes > MAX_BYTES {
            let entrants = (0..8).filter_map(|_| self.any(random));
            let waste =
                |&place: &Place| (u64::from(self[place].picks) + 1) * self[place].bytes as u64;
            let Some(place) = entrants.max_by_key(waste) else { break };
            evicted(place, &self[place]);
            self.plain.retain(|&other| other != place);
            self.vacate(place);
        }
        if self.vacant.is_empty() {
            memory::reserve(&mut self.vacant, (self.entries.len() + 1).next_power_of_two())?;
            memory::push(&mut self.entries, Entry::default())?;
            self.vacant.push(Place(self.entries.len() as u32 - 1));
        }
        let place = self.vacant.swap_remove(0);
        self.bytes += entry.bytes;
        self[place] = entry;
        Ok(place)
    }

    pub fn hold(&mut self, place: Place) {
        self[place].holds += 1;
    }

    pub fn let_go(&mut self, place: Place) {
        self[place].holds -= 1;
        if self[place].holds == 0 {
            self.vacate(place);
        }
    }

    fn vacate(&mut self, place: Place) {
        self.bytes -= std::mem::take(&mut self[place]).bytes;
        self.vacant.push(place);
    }

    /// Whether to keep a test that has no behaviour, so that a fair sample of them is kept.
    pub fn takes_plain(&self, past: &PastTest, seen: u64, random: &mut SplitMix) -> bool {
        past.origin == Origin::Corpus
            || past.origin == Origin::Strategy
                && (self.plain.is_empty() || past.verdict == Some(Verdict::Passed))
                && random.bits() % seen < MAX_PLAIN as u64
    }

    pub fn keep_plain(&mut self, place: Place, random: &mut SplitMix) -> Result<()> {
        self.hold(place);
        if self.plain.len() == MAX_PLAIN {
            let old = self.plain.swap_remove(random.below(MAX_PLAIN));
            self.let_go(old);
        }
        memory::push(&mut self.plain, place)
    }

    pub fn places(&self) -> impl Iterator<Item = Place> {
        (0..self.entries.len() as u32).map(Place).filter(|&place| self[place].holds > 0)
    }

    pub fn any(&self, random: &mut SplitMix) -> Option<Place> {
        let (count, start) = (self.entries.len(), random.below(self.entries.len().max(1)));
        let is_held = |&index: &usize| self.entries[index].holds > 0;
        let index = (start..count).find(is_held).or_else(|| (0..start).find(is_held))?;
        Some(Place(index as u32))
    }
}

impl Index<Place> for Pool {
    type Output = Entry;

    fn index(&self, place: Place) -> &Entry {
        &self.entries[place.0 as usize]
    }
}

impl IndexMut<Place> for Pool {
    fn index_mut(&mut self, place: Place) -> &mut Entry {
        &mut self.entries[place.0 as usize]
    }
}
