//! The other ways to do adaptive random testing.

use std::{array::from_fn, ffi::c_void};

use kiddo::{MutableKdTree, SquaredEuclidean};
use rand_xoshiro::{
    Xoshiro256PlusPlus,
    rand_core::{Rng, SeedableRng},
};

use crate::plain::{Parameters, PlainVpp};

/// Writes the next test, in the unit cube.
pub type Draw = Box<dyn FnMut(&mut [f64])>;

pub const NAMES: [&str; 6] =
    ["plain", "textbook", "kiddo", "nanoflann", "kiddo-pruned", "nanoflann-pruned"];
/// The dimensions that all peers are compiled for. The textbook version has more.
pub const DIMENSIONS: [usize; 6] = [1, 2, 3, 5, 10, 32];
const CANDIDATES: usize = 10;

pub fn start(name: &str, dims: usize, tests: usize, seed: u64) -> Option<Draw> {
    match name {
        "plain" => Some(plain(dims, seed)),
        "textbook" => cpp(peer_textbook(dims, tests, seed), dims),
        "nanoflann" => cpp(peer_nanoflann(dims, tests, seed), dims),
        "nanoflann-pruned" => cpp(peer_nanoflann_pruned(dims, tests, seed), dims),
        "kiddo" | "kiddo-pruned" => {
            let starts = [kiddo::<1>, kiddo::<2>, kiddo::<3>, kiddo::<5>, kiddo::<10>, kiddo::<32>];
            Some(starts[DIMENSIONS.iter().position(|&known| known == dims)?](name != "kiddo", seed))
        }
        _ => None,
    }
}

fn plain(dims: usize, seed: u64) -> Draw {
    let parameters = Parameters { dims, candidates: CANDIDATES, fanout: 3, leaf_capacity: 10 };
    let mut vpp = PlainVpp::new(parameters, seed);
    Box::new(move |test| {
        for (x, fixed) in test.iter_mut().zip(vpp.next_test()) {
            *x = f64::from(fixed) / 2f64.powi(31);
        }
    })
}

/// With `pruned`, a candidate whose own leaf shows that it cannot win gets no exact search.
fn kiddo<const DIMS: usize>(pruned: bool, seed: u64) -> Draw {
    let mut tree = MutableKdTree::<f32, DIMS>::default();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    Box::new(move |test| {
        let (mut best, mut to_beat) = ([0.0; DIMS], -1.0);
        for _ in 0..CANDIDATES {
            let candidate = from_fn(|_| (random.next_u64() >> 40) as f32 / (1 << 24) as f32);
            let query = || tree.query(&candidate).nearest_one::<SquaredEuclidean<f32>>();
            if !pruned || query().approx().execute().distance > to_beat {
                let distance = query().execute().distance;
                if distance > to_beat {
                    (best, to_beat) = (candidate, distance);
                }
            }
        }
        tree.add(&best, 0).expect("random points can be split");
        test.copy_from_slice(&best.map(f64::from));
    })
}

unsafe extern "C" {
    safe fn peer_textbook(dims: usize, tests: usize, seed: u64) -> *mut c_void;
    safe fn peer_nanoflann(dims: usize, tests: usize, seed: u64) -> *mut c_void;
    safe fn peer_nanoflann_pruned(dims: usize, tests: usize, seed: u64) -> *mut c_void;
    fn peer_next(peer: *mut c_void, test: *mut f64);
    fn peer_free(peer: *mut c_void);
}

struct CppPeer(*mut c_void);

impl Drop for CppPeer {
    fn drop(&mut self) {
        // SAFETY: the peer is freed once.
        unsafe { peer_free(self.0) }
    }
}

fn cpp(handle: *mut c_void, dims: usize) -> Option<Draw> {
    let peer = (!handle.is_null()).then(|| CppPeer(handle))?;
    Some(Box::new(move |test| {
        let peer = &peer;
        // SAFETY: the peer is live, and writes `dims` values.
        unsafe { peer_next(peer.0, test[..dims].as_mut_ptr()) }
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    const TESTS: usize = 1000;

    fn draw(name: &str, dims: usize) -> Vec<Vec<f64>> {
        let (mut draw, mut tests) =
            (start(name, dims, TESTS, 0).unwrap(), vec![vec![0.0; dims]; TESTS]);
        tests.iter_mut().for_each(|test| draw(test));
        tests
    }

    /// The mean distance to the nearest earlier test, in units of what random testing would give.
    fn spacing(tests: &[Vec<f64>]) -> f64 {
        let nearest = |n: usize| {
            let distance =
                |other: &Vec<f64>| (other[0] - tests[n][0]).hypot(other[1] - tests[n][1]);
            tests[..n].iter().map(distance).fold(f64::INFINITY, f64::min) * 2.0 * (n as f64).sqrt()
        };
        (1..TESTS).map(nearest).sum::<f64>() / (TESTS - 1) as f64
    }

    #[test]
    fn every_peer_spreads_its_tests() {
        // Under random testing each term has a mean of about 1 and a deviation of 0.52.
        let random_at_most = 1.0 + 8.0 * 0.52 / (TESTS as f64).sqrt();
        for name in NAMES {
            assert!(spacing(&draw(name, 2)) > random_at_most, "{name}");
        }
    }

    #[test]
    fn pruning_changes_no_choice() {
        for name in ["kiddo", "nanoflann"] {
            assert_eq!(draw(name, 3), draw(&format!("{name}-pruned"), 3), "{name}");
        }
    }
}
