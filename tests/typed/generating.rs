use std::collections::HashSet;

use vppart::{Config, input::*};

use crate::{assert_says, report, sample, seeded};

#[test]
fn values_keep_to_their_limits_and_reach_them() {
    let inputs = (
        vec_of("xs", integer("x", -3..=40_i8), 2..=7),
        text_of("s", "ab€", 1..5),
        bytes("b", ..=3),
        set_of("set", integer("n", 0..6_u8), 5..),
        vec_of("reals", real("x", 0.0..1.0_f32).including([f32::NAN]), 1..=1),
    );
    let tests = sample(inputs, 2000);
    let sizes = |size: fn(&_) -> usize| tests.iter().map(size).collect::<HashSet<_>>();
    assert_eq!(sizes(|test| test.0.len()), (2..=7).collect());
    assert_eq!(sizes(|test| test.1.chars().count()), (1..5).collect());
    assert_eq!(sizes(|test| test.2.len()), (0..=3).collect());
    assert_eq!(sizes(|test| test.3.len()), (5..=6).collect());
    assert_eq!(
        tests.iter().flat_map(|test| test.0.clone()).collect::<HashSet<_>>(),
        (-3..=40).collect()
    );
    assert_eq!(
        tests.iter().flat_map(|test| test.1.chars()).collect::<HashSet<_>>(),
        "ab€".chars().collect()
    );
    assert!(tests.iter().all(|test| test.4[0].is_nan() || (0.0..1.0).contains(&test.4[0])));
    assert!(tests.iter().any(|test| test.4[0].is_nan()));
}

#[test]
fn ranges_of_one_or_two_values_can_be_drawn() {
    let narrow = |ends: [i64; 2]| vec_of("xs", integer("x", ends[0]..=ends[1]), 50..=50);
    let inputs = (
        narrow([0, 0]),
        narrow([-1, 0]),
        narrow([i64::MAX; 2]),
        vec_of("reals", real("x", 0.5..=0.5), 50..),
    );
    assert!(
        sample(inputs, 300).iter().all(|(zeros, .., halves)| zeros[49] == 0 && halves[49] == 0.5)
    );
}

#[test]
fn inputs_serve_alike_by_value_and_by_reference() {
    let (xs, n) = (any::<Vec<Box<u8>>>("xs"), any::<i8>("n"));
    assert_eq!(sample((&xs, &n), 100), sample((xs.clone(), n.clone()), 100));
    let report = seeded(1).check("", (xs.clone(), &n), |(xs, n)| xs.is_empty() || n < 3).unwrap();
    assert_eq!(report.failures()[0].values((xs, n)), Some((vec![Box::new(0)], 3)));
}

#[test]
fn the_first_test_is_the_simplest_and_none_repeats() {
    let tests = sample(any::<(Vec<u8>, String)>("pair"), 5000);
    assert_eq!(tests[0], Default::default());
    assert_eq!(tests.iter().collect::<HashSet<_>>().len(), 5000);
}

#[test]
fn a_small_domain_ends_the_run_as_a_pass_that_says_so() {
    let inputs = (
        optional("o", boolean("b")),
        integer("n", 0..10).map(|n: i32| n).filter(|n| n % 2 == 0),
        boolean("flag"),
    );
    let mut seen = Vec::new();
    let report = report(&seeded(1), &inputs, |test| seen.push(test));
    assert_says(&report, "passed 30 tests, after which no new input turned up");
    assert_eq!(seen.iter().collect::<HashSet<_>>().len(), seen.len());
}

#[test]
fn profiles_give_inputs_that_chance_would_not() {
    type Test = (Vec<i64>, Vec<i64>, String);
    let tests = sample((any::<Vec<i64>>("a"), any::<Vec<i64>>("b"), text("s", ..)), 1000);
    let has = |what: &str, is_so: fn(&Test) -> bool| assert!(tests.iter().any(is_so), "{what}");
    has("a long sorted list", |(a, ..)| a.len() > 8 && a.is_sorted() && a[0] < a[7]);
    has("few distinct values", |(a, ..)| {
        a.len() > 30 && a.iter().collect::<HashSet<_>>().len() < 5
    });
    has("like lists", |(a, b, _)| {
        a.len() > 8
            && a != b
            && a[..5].iter().all(|x| x.unsigned_abs() > 1000)
            && b.starts_with(&a[..5])
    });
    has("an extreme", |(a, ..)| a.contains(&i64::MIN));
    has("a long list", |(a, ..)| a.len() > 128);
    has("a long printable text", |(.., s)| {
        s.len() > 60 && s.bytes().all(|c| (32..127).contains(&c))
    });
    has("a line break first", |(.., s)| s.starts_with('\n') && s.len() > 1);
    has("four bytes", |(.., s)| s.chars().any(|c| c.len_utf8() == 4));
}

#[test]
fn shards_share_the_tests_of_one_run() {
    let inputs = (vec_of("xs", any::<i64>("x"), 4..), boolean("flag"));
    let of = |config: &mut Config| {
        let mut seen = Vec::new();
        assert!(
            report(config.set_max_tests(300).unwrap(), &inputs, |test| seen.push(test)).passed()
        );
        seen
    };
    let (whole, shards) =
        (of(&mut seeded(3)), [0, 1, 2].map(|index| of(seeded(3).set_shard(index, 3).unwrap())));
    let together: HashSet<_> = shards.iter().flatten().collect();
    // A shard that meets a repeat goes on for one more.
    assert!(whole[..250].iter().all(|test| together.contains(test)));
    assert!(shards.iter().all(|shard| shard.len() == 100) && together.len() > 280);
}
