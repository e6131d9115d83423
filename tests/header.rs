//! The committed header is the generated one, and its constants are the library's.

use std::{env, fs};

use vppart::Strategy;

const GENERATED: &str = include_str!(concat!(env!("OUT_DIR"), "/vppart.h"));
const COMMITTED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/include/vppart.h");

#[test]
fn the_committed_header_is_current() {
    if env::var_os("VPPART_WRITE_HEADER").is_some() {
        fs::write(COMMITTED, GENERATED).unwrap();
    }
    assert!(fs::read_to_string(COMMITTED).unwrap() == GENERATED, "run `make header`");
}

#[test]
fn every_strategy_has_its_constant() {
    for (id, strategy) in Strategy::all().enumerate() {
        assert_eq!(strategy as usize, id);
        let name = strategy.name().to_uppercase().replace('-', "_");
        assert!(GENERATED.contains(&format!("#define VPPART_STRATEGY_{name} {id}\n")), "{name}");
    }
}
