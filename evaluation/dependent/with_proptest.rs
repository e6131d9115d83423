use std::hint::black_box;

use proptest::prelude::*;

proptest! {
    #![proptest_config(ProptestConfig::with_cases(std::env::var("TESTS").unwrap().parse().unwrap()))]

    #[test]
    fn numbers(n in 0..1_000_000, x in 0.0..1.0) {
        black_box((n, x));
    }

    // vppart's lists have a mean length of 42 too.
    #[test]
    fn lists(xs in prop::collection::vec(any::<i32>(), 0..=84)) {
        black_box(xs);
    }
}
