//! The property of the samples of release 1.2. It makes every draw that is new in that release.

use std::{
    ffi::{CStr, CString, c_char, c_void},
    fmt::Debug,
    iter::Sum,
    ptr::{null, null_mut},
    slice,
};

use vppart::ffi::*;

use crate::{
    c::{self, ok},
    check::Check,
};

/// A test at this level fails as soon as it has ended its inputs.
pub const PLAIN_LEVEL: i64 = 0;
pub const FAILING_LEVEL: i64 = 7;

pub const VALUES: &str = "\
level 7
bytes 3102 from Some(73) to Some(121), sum 11098
integers 2001 from Some(7) to Some(-495), sum 9720
reals 1101 from Some(0.5) to Some(0.0031863164603284644), sum 411.9929854738965
times [19782, -41399750, 86399500000000, -5400]
big \"-36893488147419103233\"
subset [0, 2], order [2, 0, 1], colour 1 of shade 5
code abé-12
skip, change 5, change 60, change -2
late 3, bits 12345678901234567890";

pub const FUZZERS_VALUES: &str = "\
level 7
bytes 2 from Some(73) to Some(68), sum 141
integers 2 from Some(-7) to Some(300), sum 293
reals 1 from Some(0.5) to Some(0.5), sum 0.5
times [19782, -41399750, 86399500000000, -5400]
big \"-36893488147419103233\"
subset [0, 2], order [2, 0, 1], colour 1 of shade 5
code abé-12
skip, change 5, change 60, change -2
late 3, bits 12345678901234567890";

const SECOND: i64 = 1_000_000_000;
const DAY: i64 = 86_400 * SECOND;
const COLOURS: *const *const c_char =
    [c"red".as_ptr(), c"green".as_ptr(), c"deep blue".as_ptr()].as_ptr();
const COMMANDS: *const *const c_char = [c"put".as_ptr(), c"take".as_ptr()].as_ptr();

type Draw = unsafe fn(*mut vppart_case) -> String;
const INPUTS: [(&CStr, Draw); 5] =
    [(c"runs", runs), (c"times", times), (c"big", big), (c"picks", picks), (c"code", code)];

pub fn check() -> Check {
    let check = Check::new(Some(property));
    let config = check.config.raw;
    unsafe {
        ok(vppart_config_add_int(config, c"level".as_ptr(), 0, 99));
        for name in INPUTS.map(|(name, _)| name).into_iter().chain([c"calls"]) {
            ok(vppart_config_add_input(config, name.as_ptr()));
        }
        ok(vppart_config_set_strategy(config, VPPART_STRATEGY_AUTO));
        ok(vppart_config_allow_redraws(config));
    }
    check
}

fn summary<T: Copy + Debug, S: From<T> + Sum + Debug>(values: &[T]) -> String {
    let (len, sum) = (values.len(), values.iter().map(|&value| S::from(value)).sum::<S>());
    format!("{len} from {:?} to {:?}, sum {sum:?}", values.first(), values.last())
}

unsafe fn runs(test: *mut vppart_case) -> String {
    let (axes, mut len) = (c::new_config(), 0);
    unsafe {
        ok(vppart_config_add_int(axes.raw, null(), -500, 500));
        ok(vppart_config_add_real(axes.raw, null(), 0.0, 1.0));
        let bytes = vppart_draw_bytes(test, 0, 5000, &mut len);
        let bytes = summary::<u8, u64>(slice::from_raw_parts(bytes, len));
        let integers = vppart_draw_values(test, axes.raw, 0, 0, 5000, &mut len);
        let integers = summary::<i64, i64>(slice::from_raw_parts(integers.cast(), len));
        let reals = vppart_draw_values(test, axes.raw, 1, 0, 5000, &mut len);
        let reals = summary::<f64, f64>(slice::from_raw_parts(reals.cast(), len));
        format!("bytes {bytes}\nintegers {integers}\nreals {reals}")
    }
}

unsafe fn times(test: *mut vppart_case) -> String {
    let kinds = [
        (VPPART_TIME_MOMENT, DAY, -30_000, 30_000),
        (VPPART_TIME_MOMENT, 1_000_000, -1 << 40, 1 << 40),
        (VPPART_TIME_OF_DAY, 1, 0, DAY - 1),
        (VPPART_TIME_DURATION, SECOND, -9999, 9999),
    ];
    let draw = |(kind, unit, lo, hi)| unsafe { vppart_draw_time(test, kind, unit, lo, hi) };
    format!("times {:?}", kinds.map(draw))
}

unsafe fn big(test: *mut vppart_case) -> String {
    format!("big {:?}", unsafe { CStr::from_ptr(vppart_draw_big_integer(test, null(), null())) })
}

unsafe fn picks(test: *mut vppart_case) -> String {
    let selection = |min, shuffled| unsafe {
        let mut len = 0;
        let places = vppart_draw_selection(test, COLOURS, 3, min, 3, shuffled, &mut len);
        slice::from_raw_parts(places.cast::<u64>(), len)
    };
    let (subset, order) = (selection(0, false), selection(3, true));
    unsafe {
        let colour = vppart_draw_weighted(test, COLOURS, [5.0, 1.0, 1.0].as_ptr(), 3);
        let shade = vppart_draw_int(test, 0, 9);
        vppart_draw_end(test);
        format!("subset {subset:?}, order {order:?}, colour {colour} of shade {shade}")
    }
}

unsafe fn code(test: *mut vppart_case) -> String {
    let (expression, mut pattern) = (c"[a-zé]+-[0-9]{2}", null_mut());
    unsafe {
        ok(vppart_pattern_new(expression.as_ptr(), expression.count_bytes(), &mut pattern));
        let code = CStr::from_ptr(vppart_draw_matching(test, pattern, null_mut()));
        vppart_pattern_free(pattern);
        format!("code {}", code.to_str().unwrap())
    }
}

unsafe fn late(test: *mut vppart_case, name: &CStr) -> i64 {
    unsafe {
        vppart_case_begin_input(test, name.as_ptr());
        let n = vppart_draw_int(test, 0, 99);
        vppart_case_end_input(test, null());
        n
    }
}

/// A `put` has its argument with the program, and a `take` draws one as it runs.
unsafe fn run_calls(test: *mut vppart_case, program: usize, arguments: &[i64]) -> Vec<String> {
    let (mut command, mut stock, mut lines) = (0, 0, Vec::new());
    for argument in arguments {
        unsafe {
            vppart_case_next_call(test, program, &mut command);
            if command == 1 && stock == 0 {
                vppart_case_skip_call(test, false);
                lines.push("skip".to_owned());
                continue;
            }
            let change = if command == 0 { *argument } else { -late(test, c"amount") };
            stock += change;
            vppart_case_returned(test, CString::new(stock.to_string()).unwrap().as_ptr());
            lines.push(format!("change {change}"));
        }
    }
    unsafe { vppart_case_next_call(test, program, &mut command) };
    lines
}

unsafe extern "C" fn property(test: *mut vppart_case, tests: *mut c_void) -> vppart_outcome {
    unsafe {
        let (level, mut command, mut arguments) = ((*vppart_case_values(test)).i64, 0, Vec::new());
        let mut lines = vec![format!("level {level}")];
        for (_, draw) in INPUTS {
            lines.push(draw(test));
            vppart_case_end_input(test, null());
        }
        let program = vppart_draw_program(test, COMMANDS, 2, 0, 9);
        while vppart_draw_call(test, &mut command) {
            arguments.push(if command == 0 { vppart_draw_int(test, 0, 99) } else { 0 });
        }
        if !vppart_case_end_input(test, null()) {
            return VPPART_DISCARDED;
        }
        if level != PLAIN_LEVEL {
            lines.push(run_calls(test, program, &arguments).join(", "));
            lines.push(format!("late {}, bits {}", late(test, c"last"), vppart_draw_bits(test)));
            if !vppart_case_is_valid(test) {
                return VPPART_DISCARDED;
            }
            vppart_case_note(test, c"a \"note\"".as_ptr());
            vppart_case_notice(test, c"A notice.".as_ptr());
            vppart_case_label(test, c"a label".as_ptr());
            vppart_case_feature(test, c"a feature".as_ptr(), level as f64);
            vppart_case_target(test, level as f64 / 4.0);
        }
        (*tests.cast::<Vec<String>>()).push(lines.join("\n"));
        if [PLAIN_LEVEL, FAILING_LEVEL].contains(&level) {
            return vppart_case_fail(test, c"a kind".as_ptr(), c"a cause".as_ptr());
        }
    }
    VPPART_PASSED
}
