//! Finding the farthest candidate without finishing the searches of those that cannot win.

use super::first_greatest;

/// Below every score: the bound of a candidate that needs no more work.
const SETTLED: f32 = -1.0;

/// The first candidate with the greatest score, given an upper bound on each one's.
///
/// `finish(candidate, bound, floor)` gives a candidate's score. It may stop at any value of at most
/// `floor`, since the candidate has then lost.
#[inline(always)]
pub(super) fn winner(bounds: &mut [f32], mut finish: impl FnMut(usize, f32, f32) -> f32) -> usize {
    let (mut winner, mut greatest) = (0, SETTLED);
    loop {
        let rival = first_greatest(bounds);
        // An earlier candidate needs only to tie.
        let floor = if rival < winner { greatest.next_down() } else { greatest };
        let bound = std::mem::replace(&mut bounds[rival], SETTLED);
        if bound <= floor {
            return winner;
        }
        let score = if bound > 0.0 { finish(rival, bound, floor) } else { bound };
        if score > floor {
            (winner, greatest) = (rival, score);
        }
    }
}

/// `f32::min` without its care for NaN, which no score can be.
#[inline(always)]
pub(super) fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}
