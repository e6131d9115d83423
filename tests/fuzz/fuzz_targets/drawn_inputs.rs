//! An edited failure file, replay line or journal of drawn inputs is refused as bad data, or gives
//! only valid inputs.

#![no_main]

use std::{collections::BTreeMap, env, fs, path::Path};

use arbitrary::Arbitrary;
use vppart::{Config, ErrorKind, Report, Result, input::*};
use vppart_fuzz::{Splice, edited};

#[derive(Arbitrary, Debug)]
enum Stored {
    FailureFile,
    ReplayLine,
    /// Its checksums are mended, or little would get past them.
    Journal,
}

type Row = (&'static str, Option<i8>, f32);

fn check(config: &Config) -> Result<Report> {
    let row = tuple_of(
        "row",
        (
            choice("mode", ["read", "7"]),
            optional("id", integer("id", -9..9)),
            real("weight", 0.0..1.0),
        ),
    );
    let tree = recursive("tree", bytes("data", ..3).map(|data| data.len()), |tree| {
        one_of("node", [tree.map(|n| n + 1)])
    });
    let inputs =
        (vec_of("rows", row, 1..4), map_of("files", text_of("name", "é\"", 1..), tree, 1..));
    config.check("property", &inputs, |(rows, files): (Vec<Row>, BTreeMap<String, usize>)| {
        let is_valid = |&(_, id, weight): &Row| {
            id.is_none_or(|id| (-9..9).contains(&id)) && (0.0..1.0).contains(&weight)
        };
        let has_valid_names =
            files.keys().all(|name| !name.is_empty() && name.chars().all(|c| "é\"".contains(c)));
        if !((1..4).contains(&rows.len()) && rows.iter().all(is_valid) && has_valid_names) {
            std::process::abort();
        }
        rows[0].1.is_none()
    })
}

fn only_entry(folder: &Path) -> std::path::PathBuf {
    fs::read_dir(folder).unwrap().next().unwrap().unwrap().path()
}

/// Edits the last entry of a journal.
fn edited_journal(bytes: &[u8], splices: &[Splice]) -> Vec<u8> {
    let end_of = |start: usize| {
        start + 12 + u32::from_le_bytes(bytes[start..][..4].try_into().unwrap()) as usize
    };
    let last = std::iter::successors(Some(8), |&start| {
        Some(end_of(start)).filter(|&end| end < bytes.len())
    })
    .last()
    .unwrap();
    let body = edited(&bytes[last + 12..], splices);
    let len = (body.len() as u32).to_le_bytes();
    [
        &bytes[..last],
        &len,
        &crc32fast::hash(&len).to_le_bytes(),
        &crc32fast::hash(&body).to_le_bytes(),
        &body,
    ]
    .concat()
}

libfuzzer_sys::fuzz_target!(|edit: (Stored, Vec<Splice>)| {
    let ((stored, splices), folder, mut config) =
        (edit, tempfile::tempdir().unwrap(), Config::new());
    let journal = folder.path().join("journal");
    config.set_seed(1).set_max_shrink_calls(0);
    match stored {
        Stored::FailureFile => _ = config.set_failure_folder(&folder).unwrap(),
        Stored::Journal => _ = config.set_journal(&journal).unwrap(),
        Stored::ReplayLine => {}
    }
    let first = check(&config).unwrap();
    match stored {
        Stored::FailureFile => {
            let file = only_entry(&only_entry(folder.path()));
            fs::write(&file, edited(&fs::read(&file).unwrap(), &splices)).unwrap();
        }
        Stored::Journal => {
            fs::write(&journal, edited_journal(&fs::read(&journal).unwrap(), &splices)).unwrap()
        }
        Stored::ReplayLine => {
            let line = edited(first.replay().unwrap().as_bytes(), &splices);
            // SAFETY: no other thread reads the environment.
            unsafe {
                env::set_var("VPPART_REPLAY", String::from_utf8_lossy(&line).replace('\0', ""))
            };
        }
    }
    match check(&config) {
        Ok(report) => _ = serde_json::from_str::<serde_json::Value>(report.json()).unwrap(),
        Err(error) => assert!(
            matches!(error.kind(), ErrorKind::BadData | ErrorKind::InvalidArgument),
            "{error}"
        ),
    }
    // SAFETY: as above.
    unsafe { env::remove_var("VPPART_REPLAY") };
});
