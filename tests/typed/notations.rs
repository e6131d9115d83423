//! Times, big integers and selections.

use std::{collections::HashSet, fmt::Debug, fs, time::Duration};

use vppart::input::*;

use crate::{assert_says, auto, failure, report, sample, seeded};

/// Under both strategies and several seeds. The stored failure is `written` so, and runs first.
#[track_caller]
pub fn assert_shrinks<T: Debug + PartialEq>(
    input: Input<T>,
    fails: impl Fn(T) -> bool,
    least: T,
    written: &str,
) {
    for mut config in (1..=5).flat_map(|seed| [seeded(seed), auto(seed)]) {
        let folder = tempfile::tempdir().unwrap();
        config.set_max_tests(20_000).unwrap().set_failure_folder(folder.path()).unwrap();
        let run = || report(&config, &input, |value| !fails(value));
        assert_eq!(failure(&run(), &input), least);
        let only = |path| fs::read_dir(path).unwrap().next().unwrap().unwrap().path();
        assert_says(fs::read_to_string(only(only(folder.path().into()))).unwrap(), written);
        assert_eq!(run().tests(), 1);
    }
}

#[test]
fn dates_and_times_shrink_to_the_least() {
    assert_shrinks(
        date("x", ..),
        |(_, month, day)| (month, day) == (2, 29),
        (1968, 2, 29),
        "x = 1968-02-29",
    );
    assert_shrinks(
        date("x", (2000, 1, 1)..),
        |(_, _, day)| day == 31,
        (2000, 1, 31),
        "x = 2000-01-31",
    );
    let (noon, long) = (Duration::from_hours(12), Duration::from_mins(90));
    assert_shrinks(time_of_day("x", ..), |time| time >= noon, noon, "x = 12:00:00");
    assert_shrinks(duration("x", ..), |time| time >= long, long, "x = 1h30m");
}

#[test]
fn wide_integers_shrink_to_the_least() {
    let bound = 10i128.pow(30) + 7;
    assert_shrinks(any::<i128>("x"), |x| x <= -bound, -bound, &format!("x = -{bound}"));
    assert_shrinks(any::<u128>("x"), |x| x > u64::MAX.into(), 1 << 64, "x = 18446744073709551616");
}

#[test]
fn selections_shrink_toward_the_given_order() {
    let values = || [10, 20, 30, 40, 50];
    assert_shrinks(permutation("x", values()), |x| x[4] != 50, vec![10, 20, 30, 50, 40], "x = [");
    assert_shrinks(subset("x", values(), 2..), |x| x.contains(&40), vec![10, 40], "x = [");
    assert_eq!(
        sample(permutation("x", values()), 3000).into_iter().collect::<HashSet<_>>().len(),
        120
    );
}

#[test]
fn the_small_combinators_shrink() {
    let digit = || integer("d", 0..10u8);
    let rare = weighted("x", [(9, just("common", 0)), (1, digit())]);
    assert_shrinks(rare, |x| x > 2, 3, "x = ");
    assert_shrinks(
        digit().flat_map(move |n| vec_of("x", digit(), usize::from(n)..=n.into())),
        |x| x.len() > 1,
        vec![0, 0],
        "[0, 0]",
    );
    assert_shrinks(hash_set_of("x", digit(), 2..3), |_| true, [0, 1].into(), "x = ");
    assert_shrinks(any::<f64>("x").non_finite(), |x| x == f64::INFINITY, f64::INFINITY, "x = inf");
}
