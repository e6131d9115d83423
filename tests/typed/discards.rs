//! `auto` learns from the inputs that a property does not discard.

use std::{collections::HashSet, fs};

use tempfile::TempDir;
use vppart::{Config, Strategy, assume, input::*};

use crate::{auto, report, workers::assert_same_report};

/// The keys of a binary tree from left to right, and its height unless it leans by over one.
type Tree = (Vec<i32>, Option<u32>);

fn tree() -> Input<Tree> {
    recursive("tree", choice("empty", [(Vec::new(), Some(0))]), |tree| {
        tuple_of("node", (tree.clone(), any("key"), tree)).map(
            |(left, key, right): (Tree, i32, Tree)| {
                let heights =
                    left.1.zip(right.1).filter(|(left, right)| left.abs_diff(*right) <= 1);
                (
                    [left.0, vec![key], right.0].concat(),
                    heights.map(|(left, right)| 1 + left.max(right)),
                )
            },
        )
    })
}

fn assume_avl((keys, height): &Tree) {
    assume(height.is_some() && keys.is_sorted_by(|a, b| a < b));
}

/// Each test that passed, in order.
fn passes(config: &Config) -> Vec<(Tree, i32)> {
    let mut passes = Vec::new();
    let _ = report(config, &(tree(), any("key")), |(tree, key)| {
        assume_avl(&tree);
        passes.push((tree, key));
    });
    passes
}

#[test]
fn valid_trees_grow_and_the_axes_hit_their_keys() {
    let is_telling = |((keys, _), key): &&(Tree, i32)| keys.len() >= 6 && keys.contains(key);
    for seed in 1..=3 {
        let count =
            |strategy| passes(auto(seed).set_strategy(strategy)).iter().filter(is_telling).count();
        let counts = [Strategy::Auto, Strategy::Hunt].map(count);
        assert!(counts[0] >= 10 * (counts[1] + 1), "{counts:?}");
    }
}

#[test]
fn where_large_inputs_are_valid_too_the_tests_stay_the_strategys() {
    let inputs = (any::<Vec<u8>>("xs"), integer("n", 0..30));
    let mut seen = Vec::new();
    let _ = report(auto(1).set_max_tests(200).unwrap(), &inputs, |(xs, n)| {
        seen.push((xs, n));
        assume(n % 4 != 3);
    });
    // The first few discards may happen to be large ones.
    let own: HashSet<_> =
        auto(1).tests(&inputs).unwrap().take(seen.len()).map(Result::unwrap).collect();
    let edits = seen.iter().filter(|test| !own.contains(test)).count();
    assert!(edits < seen.len() / 10, "{edits} of {}", seen.len());
}

#[test]
fn edits_keep_to_the_filter_and_shards_have_their_own() {
    let mut config = auto(1);
    config.set_filter(|axes| axes[0].to_f64() % 2.0 == 0.0).set_max_tests(600).unwrap();
    let [first, second] = [0, 1].map(|index| passes(config.set_shard(index, 2).unwrap()));
    assert!(first.iter().chain(&second).all(|(_, key)| key % 2 == 0));
    let large = |tests: Vec<(Tree, i32)>| {
        HashSet::<_>::from_iter(tests.into_iter().filter(|(tree, _)| tree.0.len() > 3))
    };
    let (first, second) = (large(first), large(second));
    let common = first.intersection(&second).count();
    assert!(common < first.len() / 2, "{common} of {}", first.len());
}

#[test]
fn up_to_eight_workers_give_one_report() {
    for seed in 1..=3 {
        assert_same_report(&auto(seed), (tree(), any::<i32>("key")), |(tree, key)| {
            assume_avl(&tree);
            tree.0.len() < 8 || tree.0[5] != key
        });
    }
}

#[test]
fn a_journal_resumes_with_the_same_edits() {
    let (folder, mut config) = (TempDir::new().unwrap(), auto(1));
    let file = folder.path().join("journal");
    let whole = passes(config.set_journal(&file).unwrap().set_max_tests(300).unwrap());
    let bytes = fs::read(&file).unwrap();
    fs::write(&file, &bytes[..bytes.len() / 2]).unwrap();
    let rest = passes(&config);
    assert!(
        rest.len() < whole.len() && whole.ends_with(&rest) && fs::read(&file).unwrap() == bytes
    );
}
