//! A fuzzer's file stands for the input that it stood for in release 1.1, with every draw of that.

use std::{
    ffi::{CStr, c_void},
    ptr::{null, null_mut},
    slice,
};

use vppart::ffi::*;

use crate::{
    c::ok,
    check::{Check, sample},
};

const VALUES: &str = "\
axes -4242 0.25 2
numbers -77 9223372036854775813 0.7
choice 3
text größeé
text zxy
bytes [128, 254, 0]
list 1 2
list 3 4
dict 5 6
spans 2 true true
the last byte and none [42, 0]";

unsafe extern "C" fn property(test: *mut vppart_case, tests: *mut c_void) -> vppart_outcome {
    let (mut lines, mut len) = (Vec::new(), 0);
    unsafe {
        let axes = slice::from_raw_parts(vppart_case_values(test), 3);
        lines.push(format!("axes {} {} {}", axes[0].i64, axes[1].real, axes[2].u64));
        vppart_draw_group(test);
        let (n, id) = (vppart_draw_int(test, -500, 500), vppart_draw_uint(test, 0, u64::MAX));
        lines.push(format!("numbers {n} {id} {}", vppart_draw_real(test, 0.0, 1.0)));
        lines.push(format!("choice {}", vppart_draw_choice(test, null(), 5)));
        for (alphabet, alphabet_len) in [(null(), 0), (c"xyz".as_ptr(), 3)] {
            let text = vppart_draw_text(test, alphabet, alphabet_len, 0, 9, null_mut());
            lines.push(format!("text {}", CStr::from_ptr(text).to_str().unwrap()));
        }
        let bytes = vppart_draw_bytes(test, 0, 9, &mut len);
        lines.push(format!("bytes {:?}", slice::from_raw_parts(bytes, len)));
        for (name, begin) in [
            ("list", vppart_draw_list as unsafe extern "C" fn(_, _, _)),
            ("dict", vppart_draw_dict),
        ] {
            begin(test, 0, 9);
            while vppart_draw_more(test) {
                lines.push(format!(
                    "{name} {} {}",
                    vppart_draw_int(test, 0, 99),
                    vppart_draw_int(test, 0, 99)
                ));
            }
        }
        let (variant, is_some) = (vppart_draw_variant(test, null(), 3), vppart_draw_optional(test));
        lines.push(format!("spans {variant} {is_some} {}", vppart_draw_recursion(test)));
        vppart_draw_filter(test);
        let last = [(); 2].map(|()| vppart_draw_uint(test, 0, 99));
        lines.push(format!("the last byte and none {last:?}"));
        (0..5).for_each(|_| vppart_draw_end(test));
        (*tests.cast::<Vec<String>>()).push(lines.join("\n"));
    }
    VPPART_FAILED
}

#[test]
fn the_file_gives_its_values() {
    let check = Check::new(Some(property));
    let (config, interest) = (check.config.raw, vppart_value { real: 0.25 });
    unsafe {
        ok(vppart_config_add_int(config, null(), -10_000, 10_000));
        ok(vppart_config_add_real(config, null(), 0.0, 1.0));
        ok(vppart_config_add_interests(config, 1, &interest, 1));
        ok(vppart_config_add_category(config, null(), null(), 3));
        ok(vppart_config_add_input(config, null()));
    }
    let (_, tests) = check.with(vppart_config_set_fuzzer_input, &sample("fuzzer-v1.bin")).run();
    assert_eq!(tests[0], VALUES);
}
