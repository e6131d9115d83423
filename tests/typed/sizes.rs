//! The inputs that `auto` makes cover what was declared.

use std::collections::BTreeSet;

use vppart::input::*;

use crate::auto;

/// What `size` makes of the inputs of a default run.
fn sizes<I: Inputs, T>(seed: u64, inputs: I, size: impl Fn(I::Values) -> T) -> Vec<T> {
    auto(seed).tests(inputs).unwrap().take(1000).map(|input| size(input.unwrap())).collect()
}

#[test]
fn sizes_reach_every_octave_and_the_ends_of_what_is_stated() {
    for (seed, most) in (1..).zip([255, 4096, 10_001, 70_000]) {
        let runs = [
            sizes(seed, bytes("data", ..=most), |data| data.len()),
            sizes(seed, text("s", ..=most), |s| s.chars().count()),
            sizes(seed, vec_of("xs", any::<i32>("x"), ..=most), |xs| xs.len()),
        ];
        for seen in runs.map(BTreeSet::from_iter) {
            let octaves: BTreeSet<_> = seen.iter().map(|size| size.checked_ilog2()).collect();
            assert_eq!(octaves.len() as u32, most.ilog2() + 2, "{most}: {octaves:?}");
            assert_eq!(seen.last(), Some(&most));
        }
    }
}

#[test]
fn sizes_are_often_beside_a_power_of_two() {
    let seen = sizes(1, bytes("data", ..=70_000), |data| data.len());
    for step in [-1, 0, 1] {
        let is_beside =
            |size: &&usize| **size > 500 && size.wrapping_add_signed(step).is_power_of_two();
        assert!(seen.iter().filter(is_beside).count() >= 3, "{step}");
    }
}

#[test]
fn a_greatest_size_is_reached_at_any_depth() {
    let rows = vec_of("rows", optional("row", vec_of("names", text("name", ..=255), ..)), ..);
    let longest = sizes(1, rows, |rows| {
        rows.iter().flatten().flatten().map(|name| name.chars().count()).max()
    });
    assert!(longest.iter().filter(|&&size| size == Some(255)).count() >= 10);
}

#[test]
fn a_part_is_not_left_empty_for_following_large_ones() {
    fn assert_titled<T: std::fmt::Debug + 'static>(before: Input<T>) {
        let titles = sizes(1, tuple_of("record", (before, text("title", ..))), |(_, title)| {
            title.chars().count()
        });
        assert!(titles.iter().filter(|&&len| len > 2).count() > 600);
    }

    assert_titled(bytes("page", 4096..=4096));
    assert_titled(vec_of("cells", boolean("cell"), 600..=600));
    assert_titled(composite("fields", |draw| {
        (0..30).map(|_| draw.take(&text("field", ..))).collect::<Option<Vec<_>>>()
    }));
}

#[test]
fn large_inputs_are_rare() {
    // The budget of one greatest test, and of each level of large ones, gives under 8 million.
    let total =
        |most| sizes(1, vec_of("xs", any::<u8>("x"), ..most), |xs| xs.len()).iter().sum::<usize>();
    assert!(total(100_000_000) < 8_000_000);
    assert!(total(usize::MAX) < 100_000);
}

#[test]
fn constant_data_comes() {
    let is_constant =
        |xs: Vec<f64>| xs.len() > 5 && xs.iter().all(|&x| x == xs[0] && x.fract() != 0.0);
    assert!(sizes(1, vec_of("xs", real("x", -1e6..1e6), ..), is_constant).contains(&true));
}

#[test]
fn a_recursion_or_a_loop_by_hand_comes_to_an_end() {
    fn nodes(draw: &mut Draw<'_>, children: &Input<u8>, depth: usize) -> Option<usize> {
        assert!(depth < 1000, "the recursion has run away");
        (0..draw.take(children)?)
            .try_fold(1, |sum, _| Some(sum + nodes(draw, children, depth + 1)?))
    }

    for children in [
        choice("", [0, 0, 1, 2]),
        choice("", [2, 1, 0, 0]),
        integer("", 0..4).map(|n: u8| 2_u8.saturating_sub(n)),
    ] {
        let tree = composite("tree", move |draw| nodes(draw, &children, 0));
        assert_eq!(auto(1).set_max_tests(300).unwrap().check("", tree, drop).unwrap().tests(), 300);
    }
    // Fair choices would not end these. The stack must hold, and the advice be right.
    fn unbounded(draw: &mut Draw<'_>, children: &Input<u8>) -> Option<usize> {
        (0..draw.take(children)?).try_fold(1, |sum, _| Some(sum + unbounded(draw, children)?))
    }
    let check = |children: [u8; 3]| {
        let children = choice("", children);
        auto(1).set_max_tests(100).unwrap().check(
            "",
            composite("tree", move |draw| unbounded(draw, &children)),
            drop,
        )
    };
    assert!(check([0, 2, 2]).unwrap().passed());
    assert!(check([3, 0, 3]).map_or_else(
        |error| error.to_string().contains("first alternative"),
        |report| report.passed()
    ));
    let pair = composite("pair", |draw| {
        let mut account = || draw.take(&integer("account", 0..1_000_000));
        let source = account()?;
        std::iter::repeat_with(account).find(|&target| target != Some(source))?
    });
    assert_eq!(auto(1).check("", pair, drop).unwrap().tests(), 1000);
}

/// This freezes nothing: see `REVISION` in src/search/scopes.rs.
#[test]
fn a_change_of_the_draws_comes_with_a_new_revision() {
    let inputs = (any::<(Vec<i32>, Option<String>, Vec<f32>, u64)>("parts"), bytes("data", ..5000));
    let texts = sizes(1, inputs, |input| format!("{input:?}"));
    let hash = texts
        .concat()
        .bytes()
        .fold(0_u64, |hash, byte| hash.wrapping_mul(1_000_003) ^ u64::from(byte));
    assert_eq!(hash, 2_680_631_638_761_681_089, "raise REVISION, and then put the new hash here");
}
