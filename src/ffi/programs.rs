//! Stateful tests.

use std::ffi::c_char;

use super::{
    case::{with_case, with_text},
    draws::{choose, draw},
    pointers::{array, bytes, output},
    vppart_case,
};

/// Begins a program: `min` to `max` calls of `count` commands, which have these names. It returns the
/// program's number, for vppart_case_next_call. End the input next, and let each call draw its
/// arguments as it runs. Or else draw them now, for as long as vppart_draw_call says.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_program(
    test: *mut vppart_case,
    commands: *const *const c_char,
    count: usize,
    min: usize,
    max: usize,
) -> usize {
    // SAFETY: the header's contract.
    unsafe {
        if count > 0 {
            with_case(test, (), |_| array("commands", commands, count).map(drop));
        }
        choose(test, commands, count, |drawer, commands| drawer.begin_program(commands, min, max))
    }
}

/// Begins the next call of the program being drawn and gives its command, or else ends the program and
/// returns false.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_draw_call(test: *mut vppart_case, command: *mut usize) -> bool {
    // SAFETY: the header's contract.
    unsafe {
        with_case(test, false, |case| {
            let out = output("command", command)?;
            Ok(case.drawer.draw_call().map(|next| out.write(next)).is_some())
        })
    }
}

/// Begins to run the next call of a program and gives its command, or returns false after the last.
/// What the property draws until the next such call goes with this one, and so do its notes. The
/// report shows the calls that ran, and a command that no test has run gets a notice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_next_call(
    test: *mut vppart_case,
    program: usize,
    command: *mut usize,
) -> bool {
    // SAFETY: the header's contract.
    unsafe {
        with_case(test, false, |case| {
            let out = output("command", command)?;
            Ok(case.next_call(program).map(|next| out.write(next)).is_some())
        })
    }
}

/// Goes back to before the first call of a program, to run it again. The commands of a program that
/// is rewound get their notices even if it never runs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_rewind_program(test: *mut vppart_case, program: usize) {
    // SAFETY: the header's contract.
    unsafe { draw(test, |drawer| drawer.rewind_program(program)) }
}

/// Counts the running call as not made. If all calls are skipped, the run is
/// VPPART_TOO_MANY_REJECTIONS. Where the call has left the state `untouched`, `auto` may put another
/// command in its place. It then returns true, and the next call is that one: draw any arguments anew.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_skip_call(test: *mut vppart_case, untouched: bool) -> bool {
    // SAFETY: the header's contract.
    unsafe { with_case(test, false, |case| Ok(case.skip_call(untouched))) }
}

/// Says what the running call has returned, in any encoding, for the report to show.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_returned(test: *mut vppart_case, text: *const c_char) {
    // SAFETY: the header's contract.
    unsafe {
        with_case(test, (), |case| with_text(bytes("text", text)?, |text| case.note_result(text)))
    }
}
