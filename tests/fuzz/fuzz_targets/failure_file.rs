//! An edited file of a past failure is refused by name, or gives no invalid test. It is kept as it
//! is either way.

#![no_main]

use std::{
    fs,
    path::{Path, PathBuf},
    sync::LazyLock,
};

use vppart::{Config, ErrorKind};
use vppart_fuzz::{Splice, check_valid, config, edited, fail, start};

/// Where the library keeps one failure within its folder, and what it writes there.
static ORIGINAL: LazyLock<(PathBuf, Vec<u8>)> = LazyLock::new(|| {
    let folder = tempfile::tempdir().unwrap();
    _ = fail(start(&keeping_failures_in(folder.path()), None).unwrap());
    let only_entry = |path: &Path| fs::read_dir(path).unwrap().next().unwrap().unwrap().path();
    let file = only_entry(&only_entry(folder.path()));
    (file.strip_prefix(&folder).unwrap().to_owned(), fs::read(&file).unwrap())
});

fn keeping_failures_in(folder: &Path) -> Config {
    config().set_failure_folder(folder).unwrap().clone()
}

libfuzzer_sys::fuzz_target!(|splices: Vec<Splice>| {
    let ((place, original), folder) = (&*ORIGINAL, tempfile::tempdir().unwrap());
    let (file, text) = (folder.path().join(place), edited(original, &splices));
    fs::create_dir(file.parent().unwrap()).unwrap();
    fs::write(&file, &text).unwrap();
    match start(&keeping_failures_in(folder.path()), None) {
        Ok(mut runner) => check_valid(runner.ask().unwrap().unwrap()),
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::BadData);
            assert!(error.to_string().contains(place.to_str().unwrap()), "{error}");
        }
    }
    assert_eq!(fs::read(&file).unwrap(), text);
});
