use std::collections::HashSet;

use vppart::{Strategy, input::*, target};

use crate::{assert_says, report, seeded};

fn four_axes() -> impl Inputs<Values = (f64, f64, f64, f64)> + Sync {
    let axis = |name| real(name, 0.0..1.0);
    (axis("a"), axis("b"), axis("c"), axis("d"))
}

fn distance((a, b, c, d): (f64, f64, f64, f64)) -> f64 {
    [a - 0.31, b - 0.77, c - 0.58, d - 0.23].iter().map(|gap| gap * gap).sum::<f64>().sqrt()
}

#[test]
fn a_score_leads_to_a_region_that_a_search_without_it_misses() {
    for (seed, workers) in (1..=10).zip([1, 4].into_iter().cycle()) {
        let found = |is_scored: bool| {
            let property = |point| {
                if is_scored {
                    target(-distance(point));
                }
                distance(point) > 0.01
            };
            !seeded(seed)
                .set_workers(workers)
                .unwrap()
                .check_parallel("", four_axes(), property)
                .unwrap()
                .passed()
        };
        assert!(found(true) && !found(false), "seed {seed}");
    }
}

#[test]
fn a_misleading_score_costs_less_than_three_times_the_tests() {
    for seed in 1..=10 {
        let tests = |is_scored: bool| {
            let mut config = seeded(seed);
            config
                .set_strategy(Strategy::Hunt)
                .set_max_shrink_calls(0)
                .set_max_tests(100_000)
                .unwrap();
            let report = report(&config, &four_axes(), |point| {
                if is_scored {
                    target(distance(point));
                }
                distance(point) > 0.15
            });
            assert!(!report.passed());
            report.tests()
        };
        assert!(tests(true) < 3 * tests(false), "seed {seed}");
    }
}

#[test]
fn a_score_is_climbed_on_drawn_inputs() {
    let matched = |s: &str| s.bytes().zip(b"cabbagebadge").filter(|(a, b)| a == *b).count();
    let report =
        report(seeded(1).set_max_tests(20_000).unwrap(), &text_of("s", "abcdefg", ..), |s| {
            target(matched(&s) as f64);
            matched(&s) < 12
        });
    assert_says(&report, "  s = \"cabbagebadge\"\n");
}

#[test]
fn a_pass_gives_the_highest_score_and_still_exhausts_its_domain() {
    let mut seen = HashSet::new();
    let report =
        report(&seeded(1), &(integer("a", 0..30), integer("b", 0..20)), |(a, b): (i32, i32)| {
            target(f64::NAN);
            target(f64::from(b - (a - 17).pow(2)));
            seen.insert((a, b))
        });
    assert_eq!((report.highest_score(), report.tests()), (Some(19.0), 600));
    assert_says(&report, "The highest score was 19.0, at\n  a = 17\n  b = 19\n");
}

#[test]
fn a_score_that_rises_with_the_size_grows_an_input_only_so_far() {
    let report = report(&seeded(1), &any::<Vec<u8>>("xs"), |xs| target(xs.len() as f64));
    assert!((1000.0..1400.0).contains(&report.highest_score().unwrap()), "{report}");
}
