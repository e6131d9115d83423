//! Splitting tests among new nodes: the paper's promotion, and its balanced construction.

use std::ops::Range;

use super::{
    arena::Arena,
    layout::{Child, Layout, Link, Shape, key, score_of, tag},
};
use crate::{
    Result, memory,
    metric::{Distance, LANES, Lanes},
    random::{Stream, absorb},
};

/// A point being placed. The order is total, so that no result depends on how `sort` works.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    key: u64,
    /// Its place among the builder's rows, and in a wide tree among the arena's.
    row: u32,
    stored: u32,
}

impl Item {
    #[inline(always)]
    fn point(self, rows: &[u32], width: usize) -> &[u32] {
        &rows[self.row as usize * width..][..width]
    }
}

/// Collects points, then builds a subtree of them.
pub(super) struct Builder {
    layout: Layout,
    rows: Vec<u32>,
    items: Vec<Item>,
    /// Runs of items that still need a subtree, and where to attach it.
    pending: Vec<(Link, Range<usize>)>,
}

impl Builder {
    pub fn new(layout: Layout) -> Self {
        Self { layout, rows: Vec::new(), items: Vec::new(), pending: Vec::new() }
    }

    pub fn reserve(&mut self, points: usize) -> Result<()> {
        memory::reserve(&mut self.rows, points.saturating_mul(self.layout.width()))?;
        memory::reserve(&mut self.items, points)?;
        // No child takes more than two thirds of its parent's tests, so the build stays shallow.
        let depth = 2 * points.max(1).ilog2() as usize + 2;
        memory::reserve(&mut self.pending, depth * self.layout.shape.fanout)
    }

    /// Adds a padded point.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn add(&mut self, arena: &mut Arena, point: &[u32]) {
        let stored = arena.new_row(self.layout, point);
        self.items.push(Item { key: 0, row: self.items.len() as u32, stored });
        self.rows.extend_from_slice(&point[..self.layout.width()]);
    }

    /// Moves a leaf's tests here, and releases it.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn take_leaf(&mut self, arena: &mut Arena, distance: impl Distance, leaf: Child) {
        let layout = self.layout.for_kernel(distance);
        let (first, width) = (self.items.len(), layout.width());
        let source = arena.storage(distance, false).leaf(leaf);
        self.items.extend((0..source.len).map(|slot| Item {
            key: 0,
            row: (first + slot) as u32,
            stored: if layout.wide { source.row_number(slot) } else { 0 },
        }));
        self.rows.resize((first + source.len) * width, 0);
        for (slot, row) in self.rows[first * width..].chunks_exact_mut(width).enumerate() {
            source.read(slot, row);
        }
        arena.release(leaf);
    }

    /// Drops repeated points, and returns how many are left.
    pub fn deduplicate(&mut self) -> usize {
        let width = self.layout.width();
        let point = |item: &Item| item.point(&self.rows, width);
        self.items.sort_unstable_by_key(|item| (point(item), item.row));
        self.items.dedup_by_key(|item| point(item));
        self.items.len()
    }

    /// Builds a balanced subtree of the collected points, of which there is at least one, at
    /// `link`. The top node's vantage point is the one added as number `vantage`, or a random one.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn build(
        &mut self,
        arena: &mut Arena,
        distance: impl Distance,
        stream: &mut Stream,
        link: Link,
        mut vantage: Option<usize>,
    ) {
        let layout = self.layout.for_kernel(distance);
        self.pending.push((link, 0..self.items.len()));
        while let Some((link, run)) = self.pending.pop() {
            if run.len() <= layout.shape.leaf_capacity {
                let entries = self.items[run].iter().map(|item| match layout.wide {
                    true => std::slice::from_ref(&item.stored),
                    false => item.point(&self.rows, layout.width()),
                });
                let leaf = arena.new_leaf(layout, entries);
                arena.attach(link, leaf);
            } else {
                let vantage = vantage.take().unwrap_or_else(|| self.random_row(&run, stream));
                let node = self.split(arena, distance, run, vantage);
                arena.attach(link, node);
            }
        }
        self.rows.clear();
        self.items.clear();
    }

    /// Picks by hash, not by place, because a selection leaves a run in no specified order.
    fn random_row(&self, run: &Range<usize>, stream: &mut Stream) -> usize {
        let salt = stream.bits();
        let rows = self.items[run.clone()].iter().map(|item| item.row as usize);
        rows.min_by_key(|&row| absorb(salt, row as u64)).expect("a run is not empty")
    }

    /// Makes the node that divides `run` by distance from `vantage`, and queues its children.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn split<D: Distance>(
        &mut self,
        arena: &mut Arena,
        distance: D,
        run: Range<usize>,
        vantage: usize,
    ) -> Child {
        let layout = self.layout.for_kernel(distance);
        let fanout = layout.shape.fanout;
        let share = run.len() / fanout;
        let part = |child: usize| {
            let start = run.start + child * share;
            start..if child + 1 < fanout { start + share } else { run.end }
        };

        let (width, rows) = (layout.width(), &self.rows[..]);
        let vantage_point = &rows[vantage * width..][..width];
        let items = &mut self.items[run.clone()];
        for item in &mut *items {
            item.key = key(distance.between(item.point(rows, width), vantage_point), 0);
        }
        if !sort_in_lanes(distance.lanes(), items) {
            sort_with_tags(items, rows, self.layout);
        }

        let node = arena.new_node(layout, vantage_point);
        let words = arena.node_mut(node);
        let gap_after = |child: usize| {
            let cut = run.start + (child + 1) * share;
            (self.items[cut - 1].key, self.items[cut].key)
        };
        write_boundaries::<D>(layout, words, gap_after);

        for child in (0..fanout).rev() {
            self.pending.push((arena.node(node).link(child), part(child)));
        }
        node
    }
}

/// No kernel needs a copy of its own.
#[cfg_attr(not(unoptimised), inline(always))]
fn sort_in_lanes(lanes: impl Lanes, items: &mut [Item]) -> bool {
    lanes.run(
        #[inline(always)]
        || sort_if_few_and_distinct(items),
    )
}

/// The usual promotion: it needs no tags, and counting the lesser scores needs no branch.
#[inline(always)]
fn sort_if_few_and_distinct(items: &mut [Item]) -> bool {
    const FEW: usize = Shape::DEFAULT.leaf_capacity + 1;
    let Ok(items) = <&mut [Item; FEW]>::try_from(items) else { return false };
    let (unsorted, mut scores, mut ranks) = (*items, [0; 2 * LANES], [0u32; 2 * LANES]);
    for (score, item) in scores.iter_mut().zip(&unsorted) {
        *score = (item.key >> 32) as i32;
    }
    for &other in &scores[..FEW] {
        for (rank, &score) in ranks.iter_mut().zip(&scores) {
            *rank += u32::from(score > other);
        }
    }
    let distinct = ranks[..FEW].iter().sum::<u32>() as usize == FEW * (FEW - 1) / 2;
    if distinct {
        unsorted.iter().zip(ranks).for_each(|(&item, rank)| items[rank as usize] = item);
    }
    distinct
}

/// Leaves the items on both sides of each cut in their sorted places.
#[inline(never)]
fn sort_with_tags(items: &mut [Item], rows: &[u32], layout: Layout) {
    for item in &mut *items {
        item.key |= u64::from(tag(&item.point(rows, layout.width())[..layout.dims]));
    }
    let share = items.len() / layout.shape.fanout;
    if share <= layout.shape.leaf_capacity {
        items.sort_unstable();
    } else {
        select_cuts(items, layout.shape.fanout, share);
    }
}

/// Sorts only as far as the cuts after every `share` items need.
fn select_cuts(items: &mut [Item], fanout: usize, share: usize) {
    for child in 0..fanout - 1 {
        // The cut before this child has already put its first item in place.
        let placed = child.min(1);
        let rest = &mut items[child * share + placed..];
        rest.select_nth_unstable(share - placed).0.select_nth_unstable(share - placed - 1);
    }
}

/// Writes a node's μ and σ, given the keys on either side of the gap after each child.
#[cfg_attr(not(unoptimised), inline(always))]
fn write_boundaries<D: Distance>(
    layout: Layout,
    words: &mut [u32],
    gap_after: impl Fn(usize) -> (u64, u64),
) {
    let gaps = 0..layout.shape.fanout - 1;
    let length = |key| D::length(score_of(key));
    let half_gaps =
        gaps.clone().map(&gap_after).map(|(below, above)| (length(above) - length(below)) / 2.0);
    let margin = half_gaps.fold(0.0, f64::max);

    let mut lower = f64::NEG_INFINITY;
    for child in gaps {
        let (below, above) = gap_after(child);
        let middle = (length(below) + length(above)) / 2.0;
        let tied = score_of(below) == score_of(above);
        let boundary = if tied { below } else { key(score_up_to::<D>(middle), u32::MAX) };
        words[child] = score_of(boundary).to_bits();
        words[layout.tag_at(child)] = boundary as u32;
        words[layout.reach_at(child)] = score_up_to::<D>(middle + margin).to_bits();
        if child > 0 {
            words[layout.reach_at(child) - 1] = score_up_to::<D>(lower).to_bits();
        }
        lower = middle - margin;
    }
}

/// The greatest score of a distance up to `length`, so that comparing scores with it decides
/// exactly as comparing distances would.
fn score_up_to<D: Distance>(length: f64) -> f32 {
    if length < 0.0 {
        return -1.0;
    }
    let score = D::score(length);
    if D::length(score) > length { score.next_down() } else { score }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        domain::Scale,
        index::vp_tree::layout::ROOT,
        metric::{Metric, MetricOptions},
        random::Purpose,
    };

    /// Section 2.3 of the paper: distances √2, √5, √13, √26, √29 and √32 from the vantage point.
    #[test]
    fn builds_the_papers_worked_example() {
        let plane = [Scale::UNIT_INTERVAL; 2];
        let metric = Metric::new(plane.into_iter(), MetricOptions::default()).unwrap();
        let layout = Layout::new(2, Shape { fanout: 3, leaf_capacity: 3 });
        let (mut arena, mut builder) = (Arena::new(layout), Builder::new(layout));
        arena.clear();
        for point in [[5, 1], [1, 1], [0, 0], [4, 4], [2, 1], [5, 2], [3, 2]] {
            builder.add(&mut arena, &point.map(|units| units * 1000));
        }
        let mut stream = Stream::new(0, Purpose::Index);
        builder.build(&mut arena, &metric, &mut stream, ROOT, Some(2));

        let root = arena.node(arena.follow(ROOT));
        let boundaries = [0, 1].map(|child| score_of(root.boundary(child)).sqrt() / 1000.0);
        // The paper rounds its distances to three places before it takes their midpoints.
        assert!((boundaries[0] - 1.825).abs() < 0.001 && (boundaries[1] - 4.353).abs() < 0.001);
        assert_eq!([0, 1, 2].map(|child| arena.leaf(root.child(child)).len), [2, 2, 3]);
    }
}
