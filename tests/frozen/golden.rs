//! Fingerprints of sequences, and the files that hold them.

use std::fs;

use crate::sample;

/// FNV-1a.
pub fn hash(bytes: impl IntoIterator<Item = u8>) -> u64 {
    bytes.into_iter().fold(0xCBF2_9CE4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3)
    })
}

/// The sample must have just these lines, in any order.
pub fn assert_matches(name: &str, mut lines: Vec<String>) {
    let golden = fs::read_to_string(sample(name)).unwrap();
    let golden: Vec<&str> = golden.lines().collect();
    let broken: Vec<_> = golden.iter().filter(|old| !lines.iter().any(|new| new == *old)).collect();
    assert!(broken.is_empty(), "these sequences have changed: {broken:#?}");
    lines.retain(|line| !golden.contains(&line.as_str()));
    assert!(lines.is_empty(), "add these to {name}:\n{}\n", lines.join("\n"));
}
