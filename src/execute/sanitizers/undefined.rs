//! UndefinedBehaviorSanitizer, which prints a report and goes on.
//!
//! Its hook takes no argument and may run on any thread, so the reports wait in a static, which
//! stays empty in a program without the sanitizer.

use std::{
    cell::Cell,
    ffi::{CStr, c_char, c_int, c_void},
    fmt,
    hint::black_box,
    ptr, slice,
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
};

use super::default_hook;
use crate::{
    Result,
    case::{DetailedOutcome, Verdict, escaped},
    memory,
    weak::weak,
};

const MAX_FRAMES: usize = 24;
const MAX_WAITING: usize = 64;

struct UbsanReport {
    /// The thread that it came from, if that was running a property. Any other is taken for a helper.
    thread: Option<libc::pthread_t>,
    /// The sanitizer's own record of the place.
    file: usize,
    line: u32,
    column: u32,
    message: String,
    frames: [usize; MAX_FRAMES],
}

static WAITING: Mutex<Vec<UbsanReport>> = Mutex::new(Vec::new());
static ANY_WAITING: AtomicBool = AtomicBool::new(false);

thread_local! {
    static IN_PROPERTY: Cell<bool> = const { Cell::new(false) };
}

/// A place that was reported before a run must be heard too, or it could not be enabled again.
#[used]
#[unsafe(link_section = ".init_array.00101")]
static ON_LOAD: extern "C" fn() = {
    extern "C" fn hook() {
        note();
    }
    extern "C" fn listen() {
        default_hook::redirect(hook);
    }
    listen
};

#[used]
#[unsafe(link_section = ".fini_array")]
static ON_UNLOAD: extern "C" fn() = default_hook::restore;

type Text = *const c_char;

/// Takes note of the report that the sanitizer is making.
pub(crate) fn note() {
    let Some(current) = weak!(
        "__ubsan_get_current_report_data"
            as unsafe extern "C" fn(&mut Text, &mut Text, &mut Text, &mut u32, &mut u32, &mut Text)
    ) else {
        return;
    };
    let [mut kind, mut message, mut file, mut address] = [ptr::null(); 4];
    let (mut line, mut column, mut frames) = (0, 0, [0; MAX_FRAMES]);
    // SAFETY: within its hook the sanitizer has a report, whose texts end in NULs.
    let message = unsafe {
        current(&mut kind, &mut message, &mut file, &mut line, &mut column, &mut address);
        #[cfg(target_env = "gnu")]
        libc::backtrace(frames.as_mut_ptr().cast(), MAX_FRAMES as c_int);
        memory::string(escaped(CStr::from_ptr(message).to_bytes()))
    };
    let (thread, file) = (IN_PROPERTY.get().then(this_thread), file.expose_provenance());
    let report =
        UbsanReport { thread, file, line, column, message: message.unwrap_or_default(), frames };
    let mut waiting = WAITING.lock().unwrap_or_else(PoisonError::into_inner);
    if waiting.len() < MAX_WAITING && memory::push(&mut waiting, report).is_ok() {
        ANY_WAITING.store(true, Ordering::Release);
    }
}

/// Drops the reports from before a run, which are no fault of its property.
pub(crate) fn forget() {
    // A linker takes from an archive only what something refers to.
    black_box((&ON_LOAD, &ON_UNLOAD));
    default_hook::warn_if_unheard();
    if !IN_PROPERTY.get() {
        take();
    }
}

/// Runs a test, which fails if the sanitizer reports anything meanwhile.
pub(crate) fn watch(test: impl FnOnce() -> Result<DetailedOutcome>) -> Result<DetailedOutcome> {
    let outer = IN_PROPERTY.replace(true);
    let outcome = test();
    IN_PROPERTY.set(outer);
    let Some(report) = take() else { return outcome };
    // SAFETY: the name of the file is a constant of the code that has just run.
    let file =
        escaped(unsafe { CStr::from_ptr(ptr::with_exposed_provenance(report.file)) }.to_bytes());
    let UbsanReport { line, column, message, .. } = &report;
    let then = outcome.ok().filter(|outcome| outcome.verdict == Verdict::Failed);
    let (trace, then) =
        (trace(&report.frames), then.map(|failure| failure.cause).unwrap_or_default());
    Ok(DetailedOutcome::failed(
        format_args!("undefined behaviour at {file}:{line}"),
        format_args!("{file}:{line}:{column}: runtime error: {message}\n{trace}{then}"),
    ))
}

/// Takes the reports of this thread and of helpers, and returns the first.
fn take() -> Option<UbsanReport> {
    if !ANY_WAITING.load(Ordering::Acquire) {
        return None;
    }
    let mut waiting = WAITING.lock().unwrap_or_else(PoisonError::into_inner);
    let is_ours =
        |report: &mut UbsanReport| report.thread.is_none_or(|thread| thread == this_thread());
    let first = waiting.extract_if(.., is_ours).inspect(enable_again).reduce(|first, _| first);
    ANY_WAITING.store(!waiting.is_empty(), Ordering::Release);
    first
}

fn this_thread() -> libc::pthread_t {
    // SAFETY: it has no preconditions.
    unsafe { libc::pthread_self() }
}

/// The sanitizer reports each place once, after which every test of it would pass. It marks the
/// place by overwriting its column, in a record among the program's data, and offers no way back.
fn enable_again(report: &UbsanReport) {
    #[derive(PartialEq)]
    #[repr(C)]
    struct Place {
        file: usize,
        line: u32,
        column: u32,
    }

    unsafe extern "C" fn in_object(
        info: *mut libc::dl_phdr_info,
        _: usize,
        report: *mut c_void,
    ) -> c_int {
        // SAFETY: the loader describes mapped segments, and `report` is the caller's. Only a record
        // that the sanitizer has written is written.
        unsafe {
            let (info, &UbsanReport { file, line, column, .. }) =
                (&*info, &*report.cast::<UbsanReport>());
            let headers = slice::from_raw_parts(info.dlpi_phdr, info.dlpi_phnum.into()).iter();
            let segments = headers.filter(|header| header.p_type == libc::PT_LOAD).map(|header| {
                let start = (info.dlpi_addr + header.p_vaddr) as usize;
                (start..start + header.p_filesz as usize, header.p_flags & libc::PF_W != 0)
            });
            if !segments.clone().any(|(segment, _)| segment.contains(&file)) {
                return 0;
            }
            for (data, _) in segments.filter(|&(_, writable)| writable) {
                let starts = data.start.next_multiple_of(align_of::<Place>())
                    ..=data.end - size_of::<Place>();
                for place in starts
                    .step_by(align_of::<Place>())
                    .map(ptr::with_exposed_provenance_mut::<Place>)
                {
                    if place.read_volatile() == (Place { file, line, column: u32::MAX }) {
                        (&raw mut (*place).column).write_volatile(column);
                    }
                }
            }
            1
        }
    }

    // SAFETY: the callback only reads `report`.
    unsafe { libc::dl_iterate_phdr(Some(in_object), ptr::from_ref(report).cast_mut().cast()) };
}

/// The frames from the sanitizer's handler down to the library, as the sanitizer names them.
fn trace(frames: &[usize]) -> impl fmt::Display {
    fmt::from_fn(|f| {
        let symbolize =
            weak!("__sanitizer_symbolize_pc" as unsafe extern "C" fn(usize, Text, *mut u8, usize));
        let Some(symbolize) = symbolize else { return Ok(()) };
        let names = frames.iter().take_while(|&&frame| frame != 0).map(|&frame| {
            let mut name = [0; 512];
            // SAFETY: it writes a string within the length that it is given.
            unsafe { symbolize(frame, c"%F %L".as_ptr(), name.as_mut_ptr(), name.len()) };
            name
        });
        let has = |name: &[u8], part: &[u8]| name.windows(part.len()).any(|window| window == part);
        let names = names.skip_while(|name| !has(name, b"__ubsan_handle"));
        let names = names.skip(1).take_while(|name| !name.starts_with(b"in vppart"));
        names.enumerate().try_for_each(|(number, name)| {
            let name = CStr::from_bytes_until_nul(&name).unwrap_or_default();
            writeln!(f, "    #{number} {}", escaped(name.to_bytes()))
        })
    })
}
