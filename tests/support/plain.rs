//! The paper's three algorithms, transcribed as plainly as possible: the oracle of the tuned `vpp`.
//!
//! It shares no code with the library. Only its random streams and the rounding of `distance`
//! have to follow the library's conventions.

use rand_xoshiro::{
    Xoshiro256PlusPlus,
    rand_core::{Rng, SeedableRng},
};

/// Coordinates in 2^31 parts of the unit interval.
pub type Point = Vec<u32>;

#[derive(Clone, Copy, Debug)]
pub struct Parameters {
    pub dims: usize,
    pub candidates: usize,
    pub fanout: usize,
    pub leaf_capacity: usize,
}

enum Node {
    Leaf(Vec<Point>),
    Common { vantage: Point, boundaries: Vec<f64>, margin: f64, children: Vec<Node> },
}

pub struct PlainVpp {
    parameters: Parameters,
    root: Node,
    candidates: Candidates,
    vantage_stream: Xoshiro256PlusPlus,
}

impl PlainVpp {
    pub fn new(parameters: Parameters, seed: u64) -> Self {
        let (root, candidates) = (Node::Leaf(Vec::new()), Candidates::new(parameters, seed));
        Self { parameters, root, candidates, vantage_stream: stream(seed, 2) }
    }

    /// Algorithm 1.
    pub fn next_test(&mut self) -> Point {
        let test = self.candidates.farthest(|candidate| self.root.min_distance(candidate));
        self.root.insert(test.clone(), self.parameters, &mut self.vantage_stream);
        test
    }
}

impl Node {
    /// Algorithm 2.
    fn insert(&mut self, test: Point, parameters: Parameters, stream: &mut Xoshiro256PlusPlus) {
        match self {
            Node::Leaf(tests) if tests.len() < parameters.leaf_capacity => tests.push(test),
            Node::Leaf(tests) => {
                let pick = (u128::from(stream.next_u64()) * tests.len() as u128) >> 64;
                let vantage = tests[pick as usize].clone();
                tests.push(test);
                *self = Node::promoted(std::mem::take(tests), vantage, parameters.fanout);
            }
            Node::Common { vantage, boundaries, children, .. } => {
                let d = distance(&test, vantage);
                let child = boundaries.iter().filter(|&&boundary| d > boundary).count();
                children[child].insert(test, parameters, stream);
            }
        }
    }

    fn promoted(mut tests: Vec<Point>, vantage: Point, fanout: usize) -> Node {
        tests.sort_by(|a, b| distance(a, &vantage).total_cmp(&distance(b, &vantage)));
        let sorted: Vec<f64> = tests.iter().map(|test| distance(test, &vantage)).collect();
        let share = tests.len() / fanout;
        let gaps = (1..fanout).map(|i| (sorted[i * share - 1], sorted[i * share]));
        let boundaries = gaps.clone().map(|(below, above)| (below + above) / 2.0).collect();
        let margin = gaps.map(|(below, above)| (above - below) / 2.0).fold(0.0, f64::max);
        let mut children: Vec<_> =
            (1..fanout).map(|_| Node::Leaf(tests.drain(..share).collect())).collect();
        children.push(Node::Leaf(tests));
        Node::Common { vantage, boundaries, margin, children }
    }

    /// Algorithm 3.
    fn min_distance(&self, candidate: &[u32]) -> f64 {
        match self {
            Node::Leaf(tests) => nearest(tests, candidate),
            Node::Common { vantage, boundaries, margin, children } => {
                let d = distance(candidate, vantage);
                let last = children.len() - 1;
                let mut least = f64::INFINITY;
                for i in 0..last {
                    if (i == 0 || boundaries[i - 1] - margin < d) && d <= boundaries[i] + margin {
                        least = least.min(children[i].min_distance(candidate));
                    }
                }
                if d > boundaries[last - 1] {
                    least = least.min(children[last].min_distance(candidate));
                }
                least
            }
        }
    }
}

/// The k random candidates of each round.
pub struct Candidates {
    parameters: Parameters,
    stream: Xoshiro256PlusPlus,
}

impl Candidates {
    pub fn new(parameters: Parameters, seed: u64) -> Self {
        Self { parameters, stream: stream(seed, 1) }
    }

    /// Draws a round, and returns the first candidate with the greatest `min_distance`.
    pub fn farthest(&mut self, min_distance: impl Fn(&[u32]) -> f64) -> Point {
        let mut best = (Point::new(), -1.0);
        for _ in 0..self.parameters.candidates {
            let mut candidate = Point::with_capacity(self.parameters.dims + 1);
            while candidate.len() < self.parameters.dims {
                let bits = self.stream.next_u64();
                candidate.extend([bits as u32 >> 1, (bits >> 33) as u32]);
            }
            candidate.truncate(self.parameters.dims);
            let d = min_distance(&candidate);
            if d > best.1 {
                best = (candidate, d);
            }
        }
        best.0
    }
}

pub fn nearest(tests: &[Point], candidate: &[u32]) -> f64 {
    tests.iter().map(|test| distance(test, candidate)).fold(f64::INFINITY, f64::min)
}

pub fn distance(a: &[u32], b: &[u32]) -> f64 {
    let mut s = [0f32; 8];
    for (axis, (&a, &b)) in a.iter().zip(b).enumerate() {
        s[axis % 8] += (a.abs_diff(b) as f32).powi(2);
    }
    f64::from(((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]))).sqrt()
}

pub fn stream(seed: u64, purpose: u64) -> Xoshiro256PlusPlus {
    fn mix(mut bits: u64) -> u64 {
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        bits ^ (bits >> 31)
    }
    let absorb = |hash: u64, word: u64| mix(hash.wrapping_add(0x9E37_79B9_7F4A_7C15) ^ word);
    let state = [0, 1, 2, 3].map(|word| absorb(absorb(mix(seed), purpose), word).to_le_bytes());
    Xoshiro256PlusPlus::from_seed(state.as_flattened().try_into().unwrap())
}
