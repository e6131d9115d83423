//! A property that makes any series of draws, sensible or not. The `draws` fuzz target runs it too.
//!
//! Every value must keep to its limits, a mistake must be refused as one, and a failure that is
//! reported must come again with the same values, from all that holds it.

#![allow(clippy::undocumented_unsafe_blocks, reason = "every call keeps the header's contract")]

pub mod mistakes;
mod notations;
mod programs;
mod property;
mod values;

use std::{
    env,
    ffi::{CStr, CString, c_char, c_void},
    path::Path,
    ptr,
};

use arbitrary::Arbitrary;
use property::{Failure, Log, NOTICE, Property, Subject, Test, Total};
use serde_json::Value as Json;
use vppart::ffi::*;

use crate::c::{self, Handle, ok};

const CONSTANTS: [&[u8]; 5] = [b"", b"-901", b"ab@x.org", b"\xFF\0z", b"1e400"];

#[derive(Arbitrary, Debug)]
pub struct Check {
    start: Start,
    storage: Option<Storage>,
    has_constants: bool,
    supplied_examples: u8,
    property: Property,
    fuzzer_bytes: Vec<u8>,
}

#[derive(Arbitrary, Clone, Copy, Debug)]
enum Start {
    Hunt(u64),
    Auto(u64),
    Repeatable,
}

#[derive(Arbitrary, Clone, Copy, Debug)]
enum Storage {
    Corpus,
    Journal { allows_redraws: bool },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    Passed,
    Failed,
    Refused,
}

struct Finished {
    report: Handle<vppart_report>,
    json: Json,
    log: Log,
}

/// Panics where the library does not do as it must.
///
/// # Safety
/// It sets `VPPART_REPLAY` for a while, so no other thread may read the environment.
pub unsafe fn run(check: &Check) -> Ending {
    let folder = tempfile::tempdir().unwrap();
    let config = check.stored_config(folder.path());
    check.fuzz(&config);
    let Some(first) = check.finish(&config) else { return Ending::Refused };
    let examples = Vec::from_iter(0..usize::from(check.supplied_examples % 3));
    // A run that meets a late draw starts anew.
    assert!([examples.repeat(2), examples].contains(&first.log.examples.borrow()));
    assert_eq!(first.json["strategy"], if check.is_auto() { "auto" } else { "hunt" });
    if let Some(storage) = check.storage {
        check.runs_again(&config, storage, &first);
    }
    if unsafe { vppart_report_passed(first.report.raw) } {
        assert!(first.log.failures.borrow().is_empty());
        assert_eq!(first.notices(c"test") == [NOTICE], first.log.has_noticed.get());
        return Ending::Passed;
    }
    let failure = check.failure_of_case(&first);
    assert!(first.log.failures.borrow().contains(&failure));
    assert_shows_marks(&first.json["failure"]["notes"], &failure.marks);

    let (config, line) = (check.config(), first.json["failure"]["replay"].as_str().unwrap());
    ok(unsafe { vppart_config_set_max_shrink_calls(config.raw, 0) });
    unsafe { env::set_var("VPPART_REPLAY", line) };
    let replayed = check.finish(&config);
    unsafe { env::remove_var("VPPART_REPLAY") };
    ok(unsafe { vppart_config_add_example(config.raw, example_of(&first.json).as_ptr()) });
    for again in [replayed, check.finish(&config)] {
        let again = again.unwrap_or_else(|| panic!("{}", c::last_error()));
        assert_eq!(again.json["tests"], 1);
        assert_eq!(again.log.failures.borrow().first(), Some(&failure), "{}", first.json);
    }
    Ending::Failed
}

impl Check {
    fn is_auto(&self) -> bool {
        !matches!(self.start, Start::Hunt(_))
    }

    fn subject(&self) -> Subject<'_> {
        Subject { property: &self.property, is_auto: self.is_auto(), log: Log::default() }
    }

    fn config(&self) -> Handle<vppart_config> {
        let handle = c::new_config();
        let config = handle.raw;
        unsafe {
            ok(vppart_config_add_input(config, c"first".as_ptr()));
            ok(vppart_config_add_uint(config, ptr::null(), 0, 9));
            ok(vppart_config_add_input(config, ptr::null()));
            if self.property.program.is_some() {
                ok(vppart_config_add_input(config, c"calls".as_ptr()));
            }
            if let Start::Hunt(seed) | Start::Auto(seed) = self.start {
                let strategy =
                    if self.is_auto() { VPPART_STRATEGY_AUTO } else { VPPART_STRATEGY_HUNT };
                ok(vppart_config_set_seed(config, seed));
                ok(vppart_config_set_strategy(config, strategy));
            }
            ok(vppart_config_set_repeatable(config, true));
            for constant in CONSTANTS.iter().filter(|_| self.has_constants) {
                ok(vppart_config_add_constant(config, constant.as_ptr().cast(), constant.len()));
            }
            ok(vppart_config_set_announce(config, false));
            ok(vppart_config_set_max_tests(config, 20));
            ok(vppart_config_set_max_discard_ratio(config, 5));
            ok(vppart_config_set_max_shrink_calls(config, 150));
        }
        handle
    }

    /// With all that runs before the search.
    fn stored_config(&self, folder: &Path) -> Handle<vppart_config> {
        let (config, path) = (self.config(), folder.join("kept"));
        let path = CString::new(path.to_str().unwrap()).unwrap();
        unsafe {
            for _ in 0..self.supplied_examples % 3 {
                ok(vppart_config_add_supplied_example(config.raw));
            }
            match self.storage {
                Some(Storage::Corpus) => ok(vppart_config_set_corpus(config.raw, path.as_ptr())),
                Some(Storage::Journal { allows_redraws }) => {
                    ok(vppart_config_set_journal(config.raw, path.as_ptr()));
                    allows_redraws.then(|| ok(vppart_config_allow_redraws(config.raw)));
                }
                None => {}
            }
        }
        config
    }

    fn fuzz(&self, config: &Handle<vppart_config>) {
        let (subject, bytes, mut outcome) = (self.subject(), &self.fuzzer_bytes, -1);
        let (call, data) = (Some(property::call as _), userdata(&subject));
        let status = unsafe {
            vppart_fuzz(config.raw, call, data, bytes.as_ptr(), bytes.len(), &mut outcome)
        };
        assert_is_allowed(status, &subject.log);
        assert_eq!(outcome == -1, status != VPPART_OK);
        assert_eq!(outcome == VPPART_FAILED, !subject.log.failures.borrow().is_empty());
    }

    /// `None` if the run ended with an error that the model allows.
    fn finish(&self, config: &Handle<vppart_config>) -> Option<Finished> {
        let (subject, mut report) = (self.subject(), c::no_report());
        let (call, data) = (Some(property::call as _), userdata(&subject));
        let status =
            unsafe { vppart_check_cases(config.raw, c"".as_ptr(), call, data, &mut report.raw) };
        assert_is_allowed(status, &subject.log);
        assert_eq!(report.raw.is_null(), status != VPPART_OK);
        (status == VPPART_OK).then(|| {
            assert!(!unsafe { vppart_report_flaky(report.raw) });
            let json = text(unsafe { vppart_report_json(report.raw) }).to_bytes();
            Finished { report, json: serde_json::from_slice(json).unwrap(), log: subject.log }
        })
    }

    /// What a run has stored must open, whole.
    fn runs_again(&self, config: &Handle<vppart_config>, storage: Storage, first: &Finished) {
        let again = self.finish(config);
        match storage {
            Storage::Corpus => again.iter().for_each(|again| {
                assert_eq!(again.json["seed"], first.json["seed"]);
                assert_eq!(again.notices(c"corpus"), [c""; 0]);
            }),
            Storage::Journal { .. } => {
                let again = again.unwrap_or_else(|| panic!("{}", c::last_error()));
                assert_eq!(again.json, first.json);
                // The first test with a notice is left out, and a run that starts anew has two.
                assert!(again.log.runs.get() <= 2 * usize::from(first.log.has_noticed.get()));
            }
        }
    }

    fn failure_of_case(&self, finished: &Finished) -> Failure {
        let (subject, mut case) = (self.subject(), ptr::null_mut());
        unsafe {
            ok(vppart_report_case(finished.report.raw, 0, &mut case));
            assert_eq!(property::call(case, userdata(&subject)), VPPART_FAILED);
            vppart_case_free(case);
        }
        subject.log.failures.take().remove(0)
    }
}

impl Finished {
    fn notices(&self, of_kind: &CStr) -> Vec<&CStr> {
        let notice = |index| {
            let [mut kind, mut notice] = [ptr::null(); 2];
            let status =
                unsafe { vppart_report_notice(self.report.raw, index, &mut kind, &mut notice) };
            assert_eq!(status, if notice.is_null() { VPPART_EXHAUSTED } else { VPPART_OK });
            (status == VPPART_OK).then(|| (text(kind), text(notice)))
        };
        (0..).map_while(notice).filter(|each| each.0 == of_kind).map(|each| each.1).collect()
    }
}

fn userdata(subject: &Subject) -> *mut c_void {
    ptr::from_ref(subject).cast_mut().cast()
}

fn text<'a>(pointer: *const c_char) -> &'a CStr {
    unsafe { CStr::from_ptr(pointer) }
}

fn assert_is_allowed(status: vppart_status, log: &Log) {
    let message = c::last_error();
    let is_allowed = match (status, log.mistake.get()) {
        (_, Some(words)) => status == VPPART_INVALID_ARGUMENT && message.contains(words),
        (VPPART_INVALID_ARGUMENT, _) => {
            log.may_be_refused.get() || message.contains("past its limit")
        }
        _ => [VPPART_OK, VPPART_TOO_MANY_REJECTIONS].contains(&status),
    };
    assert!(is_allowed, "status {status}, after the mistake {:?}: {message}", log.mistake.get());
}

/// The notes have each call that ran and no other, unless there were too many.
fn assert_shows_marks(notes: &Json, marks: &[String]) {
    let lines = Vec::from_iter(notes.as_array().unwrap().iter().filter_map(Json::as_str));
    let last_words = lines.iter().filter_map(|line| line.rsplit(' ').next());
    let is_mark = |word: &&str| {
        word.strip_prefix('#').is_some_and(|hash| u64::from_str_radix(hash, 16).is_ok())
    };
    let is_cut = lines.last().is_some_and(|line| line.contains("too many to keep"));
    assert!(is_cut || last_words.filter(is_mark).eq(marks), "{lines:#?} lacks {marks:?}");
}

/// The lines of a failure file, from the report for programs.
fn example_of(report: &Json) -> CString {
    let line = |input: &Json| {
        let value = input["draws"].as_str().map_or(input["value"].to_string(), str::to_owned);
        format!("{} = {value}\n", input["name"].as_str().unwrap())
    };
    let inputs = report["failure"]["input"].as_array().unwrap();
    CString::new(String::from_iter(inputs.iter().map(line))).unwrap()
}
