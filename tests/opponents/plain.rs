//! The approximate opponents as plainly as possible.

use std::collections::VecDeque;

use rand_xoshiro::{Xoshiro256PlusPlus, rand_core::Rng};

use crate::support::plain::{Point, distance, nearest};

const EXTENT: u32 = 1 << 31;

pub fn below(stream: &mut Xoshiro256PlusPlus, bound: usize) -> usize {
    ((u128::from(stream.next_u64()) * bound as u128) >> 64) as usize
}

struct Node {
    test: Point,
    axis: usize,
    children: [Option<Box<Node>>; 2],
}

impl Node {
    fn side(&self, point: &[u32]) -> usize {
        usize::from(point[self.axis] >= self.test[self.axis])
    }

    /// If the plane is nearer than `best`, measures the test and gives the far side.
    fn cross(&self, point: &[u32], best: &mut f64) -> Option<&Node> {
        if f64::from(point[self.axis].abs_diff(self.test[self.axis])) >= *best {
            return None;
        }
        *best = best.min(distance(point, &self.test));
        self.children[1 - self.side(point)].as_deref()
    }
}

#[derive(Default)]
pub struct LimBal {
    root: Option<Box<Node>>,
    len: usize,
}

impl LimBal {
    pub fn insert(&mut self, test: Point) {
        let mut cell = vec![[0.0, f64::from(EXTENT)]; test.len()];
        let mut place = &mut self.root;
        while let Some(node) = place {
            let side = node.side(&test);
            cell[node.axis][1 - side] = node.test[node.axis].into();
            place = &mut node.children[side];
        }
        let spread = |axis: usize| {
            let (x, [lo, hi]) = (f64::from(test[axis]), cell[axis]);
            2.0 * (x - lo) * (hi - x) / (hi - lo)
        };
        let axis = (0..test.len()).max_by(|&a, &b| spread(a).total_cmp(&spread(b))).unwrap();
        *place = Some(Box::new(Node { test, axis, children: [None, None] }));
        self.len += 1;
    }

    pub fn min_distance(&self, point: &[u32]) -> f64 {
        let d = point.len() as f64;
        let budget = (0.5 * (d + 1.0 / d).powi(2) * (self.len as f64).log2()).ceil().max(1.0);
        let descent = std::iter::successors(self.root.as_deref(), |node| {
            node.children[node.side(point)].as_deref()
        });
        let (mut path, mut queue) = (Vec::from_iter(descent), VecDeque::<&Node>::new());
        let mut best = f64::INFINITY;
        for _ in 0..budget as usize {
            if let Some(node) = queue.pop_front() {
                queue.extend(node.children[node.side(point)].as_deref());
                queue.extend(node.cross(point, &mut best));
            } else if let Some(node) = path.pop() {
                queue.extend(node.cross(point, &mut best));
            }
        }
        best
    }
}

struct Cell {
    place: Vec<usize>,
    arrivals: usize,
    shown: Vec<Point>,
}

pub struct DfFscs {
    tests: Vec<Point>,
    divisions: usize,
    cells: Vec<Cell>,
    stream: Xoshiro256PlusPlus,
}

impl DfFscs {
    pub fn new(stream: Xoshiro256PlusPlus) -> Self {
        Self { tests: Vec::new(), divisions: 3, cells: Vec::new(), stream }
    }

    fn place(&self, point: &[u32]) -> Vec<usize> {
        point.iter().map(|&x| x as usize * self.divisions / EXTENT as usize).collect()
    }

    pub fn insert(&mut self, test: Point) {
        self.tests.push(test.clone());
        if self.tests.len() <= 3 * self.divisions.pow(test.len() as u32) {
            return self.deal(test);
        }
        self.divisions += (self.divisions / 4).max(1);
        self.cells.clear();
        self.tests.clone().into_iter().for_each(|test| self.deal(test));
    }

    fn deal(&mut self, test: Point) {
        let place = self.place(&test);
        let Some(cell) = self.cells.iter_mut().find(|cell| cell.place == place) else {
            return self.cells.push(Cell { place, arrivals: 1, shown: vec![test] });
        };
        cell.arrivals += 1;
        cell.shown.insert(0, test);
        if cell.arrivals > 8 {
            let lot = below(&mut self.stream, cell.arrivals);
            cell.shown.remove(if lot < 8 { lot + 1 } else { 0 });
        }
    }

    pub fn min_distance(&self, point: &[u32]) -> f64 {
        let home = self.place(point);
        let adjacent =
            |cell: &&Cell| cell.place.iter().zip(&home).all(|(a, &b)| a.abs_diff(b) <= 1);
        let in_sight = self.cells.iter().filter(adjacent);
        in_sight.map(|cell| nearest(&cell.shown, point)).fold(f64::INFINITY, f64::min)
    }
}
