//! Places the point pattern's cubes, each uniformly among the places that the earlier ones leave.

use crate::seed::Random;

const CUBES: usize = 25;

/// Cubes are kept apart if two of them miss each other at least this often. In the paper's most
/// crowded cell, d = 10 and θ = 0.01, the chance is 0.22; past a side of one half it is zero.
const LEAST_CHANCE_TO_MISS: f64 = 0.2;

/// Placing starts again when less than this share of the places is left.
const JAMMED: f64 = 1e-6;

pub struct Scatter {
    pub side: f64,
    dimension: usize,
    apart: bool,
}

impl Scatter {
    pub fn new(dimension: usize, rate: f64) -> Self {
        let side_for = |volume: f64| (volume / CUBES as f64).powf(1.0 / dimension as f64);
        let mut side = side_for(rate);
        let miss_on_one_axis = ((1.0 - 2.0 * side).max(0.0) / (1.0 - side)).powi(2);
        let apart = 1.0 - (1.0 - miss_on_one_axis).powi(dimension as i32) >= LEAST_CHANCE_TO_MISS;
        if !apart {
            // Grow the cubes until they make up for what they share.
            for _ in 0..5 {
                side = side_for(rate / union_over_sum(dimension, side));
            }
        }
        Self { side, dimension, apart }
    }

    /// Each cube's lowest corner.
    pub fn corners(&self, random: &mut Random) -> Vec<Vec<f64>> {
        let everywhere = || Places::new(vec![(0.0, 1.0 - self.side); self.dimension]);
        let mut places = everywhere();
        let too_little = places.volume * JAMMED;
        let mut corners = Vec::new();
        while corners.len() < CUBES {
            if places.volume < too_little {
                (places, corners) = (everywhere(), Vec::new());
            }
            let obstacles = if self.apart { &corners[..] } else { &[] };
            corners.extend(places.try_draw(obstacles, self.side, random));
        }
        corners
    }
}

/// The expected volume of the union of independent cubes over the sum of their volumes, estimated
/// from points inside one of them.
fn union_over_sum(dimension: usize, side: f64) -> f64 {
    const SAMPLES: usize = 10_000;
    let mut random = Random::named("union of cubes");
    let room = 1.0 - side;
    let mut chance_of_cover = || {
        let x = random.between(0.0, room) + random.between(0.0, side);
        (x.min(room) - (x - side).max(0.0)) / room
    };
    let shares = (0..SAMPLES).map(|_| {
        let one: f64 = (0..dimension).map(|_| chance_of_cover()).product();
        let any = -(CUBES as f64 * (-one).ln_1p()).exp_m1();
        any / (CUBES as f64 * one)
    });
    shares.sum::<f64>() / SAMPLES as f64
}

/// A box that holds every corner still free, less the parts that failed draws have ruled out.
/// Plain rejection gives the same distribution, but needs a million draws in the crowded cells.
struct Places {
    bounds: Vec<(f64, f64)>,
    /// What is left of the box, once it has been cut.
    parts: Option<Vec<Places>>,
    volume: f64,
}

impl Places {
    fn new(bounds: Vec<(f64, f64)>) -> Self {
        let volume = bounds.iter().map(|(low, high)| high - low).product();
        Self { bounds, parts: None, volume }
    }

    fn try_draw(&mut self, cubes: &[Vec<f64>], side: f64, random: &mut Random) -> Option<Vec<f64>> {
        let mut drawn = None;
        if let Some(parts) = &mut self.parts {
            let mut skip = random.between(0.0, self.volume);
            let part = parts.iter_mut().find(|part| {
                skip -= part.volume;
                skip < 0.0
            });
            drawn = part?.try_draw(cubes, side, random);
        } else {
            let corner: Vec<f64> =
                self.bounds.iter().map(|&(low, high)| random.between(low, high)).collect();
            match cubes.iter().find(|cube| overlap(cube, &corner, side)) {
                Some(cube) => self.parts = Some(self.around(cube, side)),
                None => return Some(corner),
            }
        }
        self.volume = self.parts.iter().flatten().map(|part| part.volume).sum();
        drawn
    }

    /// Cuts the box into boxes, leaving out the corners that would overlap `cube`.
    fn around(&self, cube: &[f64], side: f64) -> Vec<Self> {
        let mut rest = self.bounds.clone();
        let mut parts = Vec::new();
        for (axis, at) in cube.iter().enumerate() {
            let (low, high) = rest[axis];
            for clear in [(low, at - side), (at + side, high)] {
                if clear.0 < clear.1 {
                    rest[axis] = clear;
                    parts.push(Self::new(rest.clone()));
                }
            }
            rest[axis] = (low.max(at - side), high.min(at + side));
        }
        parts
    }
}

fn overlap(a: &[f64], b: &[f64], side: f64) -> bool {
    a.iter().zip(b).all(|(a, b)| (a - b).abs() < side)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::RankTest;

    #[test]
    fn the_papers_most_crowded_cubes_are_apart_and_inside() {
        let scatter = Scatter::new(10, 0.01);
        let corners = scatter.corners(&mut Random::named("crowded"));
        assert_eq!(corners.len(), CUBES);
        for (index, corner) in corners.iter().enumerate() {
            assert!(corner.iter().all(|&low| low >= 0.0 && low + scatter.side <= 1.0));
            assert!(!corners[..index].iter().any(|other| overlap(other, corner, scatter.side)));
        }
    }

    #[test]
    fn the_last_cube_lies_where_plain_rejection_puts_it() {
        let scatter = Scatter::new(10, 0.003);
        let mut random = Random::named("rejection");
        let by_rejection = |random: &mut Random| {
            let mut corners: Vec<Vec<f64>> = Vec::new();
            while corners.len() < CUBES {
                let corner: Vec<_> =
                    (0..10).map(|_| random.between(0.0, 1.0 - scatter.side)).collect();
                if !corners.iter().any(|other| overlap(other, &corner, scatter.side)) {
                    corners.push(corner);
                }
            }
            corners
        };
        let off_centre = |corners: Vec<Vec<f64>>| -> f64 {
            corners[CUBES - 1].iter().map(|low| (low + scatter.side / 2.0 - 0.5).abs()).sum()
        };
        let ours = [(); 400].map(|()| off_centre(scatter.corners(&mut random)));
        let plain = [(); 400].map(|()| off_centre(by_rejection(&mut random)));
        assert!(RankTest::between(&ours, &plain).p_value > 0.001);
    }
}
