use std::hint::black_box;

use vppart::{Config, input::*};

fn config() -> Config {
    let mut config = Config::new();
    config.set_max_tests(std::env::var("TESTS").unwrap().parse().unwrap()).unwrap();
    config
}

#[test]
fn numbers() {
    config().forall((integer("n", 0..1_000_000), real("x", 0.0..1.0)), |pair| _ = black_box(pair));
}

#[test]
fn lists() {
    config().forall(any::<Vec<i32>>("xs"), |xs| _ = black_box(xs));
}
