//! Picking and ordering objects under the caller's distance.

mod support;

use std::cell::Cell;

use proptest::{collection::vec, prelude::*};
use support::{cases, draw_reals, unit_cube};
use vppart::{ErrorKind, Picker};

fn edit_distance(a: &[u8], b: &[u8]) -> f64 {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    for (i, x) in a.iter().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], i + 1);
        for (j, y) in b.iter().enumerate() {
            let cost = (diagonal + usize::from(x != y)).min(row[j].min(row[j + 1]) + 1);
            diagonal = std::mem::replace(&mut row[j + 1], cost);
        }
    }
    row[b.len()] as f64
}

fn nearest(distance: impl Fn(u64, u64) -> f64, id: u64, executed: &[u64]) -> f64 {
    executed.iter().map(|&other| distance(id, other)).fold(f64::INFINITY, f64::min)
}

fn on_a_line(a: u64, b: u64) -> f64 {
    a.abs_diff(b) as f64
}

proptest! {
    #![proptest_config(cases(16))]

    #[test]
    fn picks_what_brute_force_picks(
        words in vec(vec(0..3u8, 0..9), 1..600),
        k in 1..8usize,
        unit in prop::sample::select(vec![1.0 / 1024.0, 1.0, 1024.0]),
    ) {
        let distance = |a, b| unit * edit_distance(&words[a as usize], &words[b as usize]);
        let (mut picker, mut executed) = (Picker::new(distance, 0).unwrap(), Vec::new());
        for candidates in Vec::from_iter(0..words.len() as u64).chunks(k) {
            let scores = Vec::from_iter(candidates.iter().map(|&id| nearest(distance, id, &executed)));
            let greatest = scores.iter().copied().fold(0.0, f64::max);
            let winner = picker.pick(candidates).unwrap();
            prop_assert_eq!(Some(winner), scores.iter().position(|&score| score == greatest));
            executed.push(candidates[winner]);
        }
    }

    #[test]
    fn orders_farthest_first(words in vec(vec(0..3u8, 0..9), 2..70)) {
        let distance = |a, b| edit_distance(&words[a as usize], &words[b as usize]);
        let mut picker = Picker::new(distance, 8).unwrap();
        let mut order = Vec::from_iter(0..words.len() as u64);
        picker.observe(0).unwrap();
        picker.order(&mut order[1..]).unwrap();
        for done in 1..order.len() {
            let score = |&id: &u64| nearest(distance, id, &order[..done]);
            prop_assert_eq!(score(&order[done]), order[done..].iter().map(score).fold(0.0, f64::max));
        }
        order.sort();
        prop_assert_eq!(order, Vec::from_iter(0..words.len() as u64));
    }
}

#[test]
fn ordering_a_large_suite_measures_few_of_the_pairs() {
    let points = draw_reals(&unit_cube(vppart::Strategy::Random, 1, 2), 20_000);
    let calls = Cell::new(0);
    let distance = |a: u64, b: u64| {
        calls.set(calls.get() + 1);
        let (a, b) = (&points[a as usize], &points[b as usize]);
        (a[0] - b[0]).hypot(a[1] - b[1])
    };
    Picker::new(distance, 0).unwrap().order(&mut Vec::from_iter(0..20_000)).unwrap();
    assert!(calls.get() < points.len().pow(2) / 2 / 10, "{} calls", calls.get());
}

#[test]
fn sorted_and_equidistant_objects_cost_a_logarithm_each() {
    for distance in [on_a_line, |_, _| 1.0, |_, _| 0.0, |_, _| f64::INFINITY] {
        let calls = Cell::new(0);
        let counted = |a, b| {
            calls.set(calls.get() + 1);
            distance(a, b)
        };
        let mut picker = Picker::new(counted, 0).unwrap();
        (0..1 << 16).for_each(|id| picker.observe(id).unwrap());
        assert!(calls.get() < 10 * (16 << 16), "{} calls", calls.get());
    }
}

#[test]
fn a_bad_distance_at_any_call_is_an_error_that_changes_nothing() {
    let suite = Vec::from_iter((0..40).map(|n| n * n * n));
    let run = |bad_call: u32, bad: f64| {
        let calls = Cell::new(0);
        let distance =
            |a, b| if calls.replace(calls.get() + 1) == bad_call { bad } else { on_a_line(a, b) };
        let (mut picker, mut order) = (Picker::new(distance, 0).unwrap(), suite.clone());
        picker.observe(1 << 20).unwrap();
        let failure = picker.order(&mut order).err();
        if failure.is_some() {
            assert_eq!(order, suite);
            picker.order(&mut order).unwrap();
        }
        (order, failure, calls.get())
    };
    let (expected, _, calls) = run(u32::MAX, 0.0);
    for (bad_call, bad) in (0..calls).zip([f64::NAN, -1.0].into_iter().cycle()) {
        let (order, failure, _) = run(bad_call, bad);
        let failure = failure.unwrap();
        assert_eq!(failure.kind(), ErrorKind::Callback);
        assert!(failure.to_string().contains(&format!(" is {bad};")), "{failure}");
        assert_eq!(order, expected);
    }
}

#[test]
fn refuses_no_candidates_and_an_absurd_capacity() {
    assert_eq!(
        Picker::new(on_a_line, 0).unwrap().pick(&[]).unwrap_err().kind(),
        ErrorKind::InvalidArgument
    );
    assert_eq!(Picker::new(on_a_line, usize::MAX).unwrap_err().kind(), ErrorKind::InvalidArgument);
}
