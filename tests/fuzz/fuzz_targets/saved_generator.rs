//! A saved generator that was edited, and its checksum mended, is refused, or loads as a generator
//! that works and can be saved in turn.

#![no_main]

use std::sync::LazyLock;

use arbitrary::Arbitrary;
use vppart::{Config, ErrorKind, Generator, Value};
use vppart_fuzz::{REJECTED, Splice, check_valid, config, edited};

const WORD: usize = 8;

#[derive(Arbitrary, Debug)]
struct Edits {
    /// A filter's digest would refuse nearly every edit of the settings.
    filtered: bool,
    words: Vec<(u8, u64)>,
    splices: Vec<Splice>,
}

/// Without and with the filter: the config, and a generator's bytes less their checksum.
static ORIGINALS: LazyLock<[(Config, Vec<u8>); 2]> = LazyLock::new(|| {
    let mut unfiltered = Config::new();
    config().axes().iter().for_each(|axis| _ = unfiltered.add_axis(axis.clone()).unwrap());
    [unfiltered, config()].map(|mut config| {
        // The fixed capacity bounds the time that loading takes.
        config.set_seed(1).set_capacity(100).unwrap().set_fixed_capacity(true);
        let mut generator = Generator::new(&config).unwrap();
        for _ in 0..8 {
            let test = generator.next_values().unwrap().to_vec();
            generator.observe_values(&test).unwrap();
        }
        let mut bytes = generator.save().unwrap();
        bytes.truncate(bytes.len() - WORD);
        (config, bytes)
    })
});

/// The next few tests as text, since NaN is not equal to itself.
fn continuation(generator: &mut Generator) -> String {
    let tests = Vec::from_iter((0..3).map(|_| generator.next_values().map(<[Value]>::to_vec)));
    tests.iter().flatten().filter(|test| test[0] != REJECTED).for_each(|test| check_valid(test));
    format!("{tests:?}")
}

libfuzzer_sys::fuzz_target!(|edits: Edits| {
    let (config, original) = &ORIGINALS[usize::from(edits.filtered)];
    let mut bytes = original.clone();
    let (words, _) = bytes.as_chunks_mut::<WORD>();
    for (at, word) in edits.words {
        words[usize::from(at) % words.len()] = word.to_le_bytes();
    }
    let mut bytes = edited(&bytes, &edits.splices);
    bytes.extend(u64::from(crc32fast::hash(&bytes)).to_le_bytes());
    match Generator::load(config, &bytes) {
        Ok(mut loaded) => {
            let mut again = Generator::load(config, &loaded.save().unwrap()).unwrap();
            assert_eq!(continuation(&mut again), continuation(&mut loaded));
        }
        Err(error) => {
            assert!(matches!(error.kind(), ErrorKind::BadData | ErrorKind::Full), "{error}")
        }
    }
});
