//! The test that docs/rust.md opens with.

use vppart::{forall, input::*};

#[test]
fn truncating_bounds_the_length() {
    forall((any::<Vec<i32>>("xs"), integer("n", 0..100)), |(mut xs, n)| {
        xs.truncate(n);
        assert!(xs.len() <= n);
    });
}
