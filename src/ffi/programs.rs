//! Stateful tests.

use std::ffi::c_char;

use super::{
    case::{give_text, with_case_dyn},
    draws::choose,
    pointers::{array, output},
    vppart_case,
};

/// Begins a program: `min` to `max` calls of the `count` commands that `commands` names. It returns
/// the program's number, for vppart_case_next_call. Then either end the input, and let each call draw
/// its arguments as it runs, or draw them now, in a loop over vppart_draw_call.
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
            with_case_dyn(test, (), &|_| array("commands", commands, count).map(drop));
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
        with_case_dyn(test, false, &|case| {
            let out = output("command", command)?;
            Ok(case.drawer.draw_call().map(|next| out.write(next)).is_some())
        })
    }
}

/// Begins to run the next call of a program and gives its command, or returns false after the last.
/// What the property draws and notes from now on belongs to that call, until the next begins. The
/// report shows the calls that ran, and a command that no test has run gets a notice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_next_call(
    test: *mut vppart_case,
    program: usize,
    command: *mut usize,
) -> bool {
    // SAFETY: the header's contract.
    unsafe {
        with_case_dyn(test, false, &|case| {
            let out = output("command", command)?;
            Ok(case.next_call(program).map(|next| out.write(next)).is_some())
        })
    }
}

/// Goes back to before the first call of a program, to run it again. Call it too for a program that
/// may not run at all, so that its commands get the notice that they never ran.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_rewind_program(test: *mut vppart_case, program: usize) {
    // SAFETY: the header's contract.
    unsafe {
        with_case_dyn(test, (), &|case| {
            case.drawer.rewind_program(program);
            Ok(())
        })
    }
}

/// Counts the running call as not made. If no test makes any call, the run ends in
/// VPPART_TOO_MANY_REJECTIONS. If the call has left the state `untouched`, `auto` may put another
/// command in its place. This then returns true: vppart_case_next_call gives that command, whose
/// arguments are to be drawn anew. A report leaves out an `untouched` call, and marks any other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_skip_call(test: *mut vppart_case, untouched: bool) -> bool {
    // SAFETY: the header's contract.
    unsafe { with_case_dyn(test, false, &|case| Ok(case.skip_call(untouched))) }
}

/// Says what the running call has returned, in any encoding, for the report to show.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn vppart_case_returned(test: *mut vppart_case, text: *const c_char) {
    // SAFETY: the header's contract.
    unsafe {
        give_text(test, "text", text, &|case, text| {
            case.note_result(text);
            Ok(())
        })
    }
}
