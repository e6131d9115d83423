//! Any draw, within any other. Each checks that its value keeps to its limits.

use std::{collections::HashSet, ffi::c_char, ptr, slice};

use arbitrary::Arbitrary;
use vppart::ffi::*;

use super::{Test, Total, mistakes::MISTAKES, notations::Notation};
use crate::c::{self, ok};

/// Labels may be shared, missing, or look like places.
pub const LABELS: [*const c_char; 4] = [c"a".as_ptr(), c"a".as_ptr(), ptr::null(), c"7".as_ptr()];

#[derive(Arbitrary, Debug)]
pub enum Draw {
    Int(i64, u64, u8),
    Real(f32, f32),
    /// Of an axis with so many categories.
    Axis(u8),
    Choice(u8),
    Text(bool, u8, u8),
    Bytes(u8, u8),
    /// Of numbers in bulk, which now and then are many.
    Values(u8, u8, u8),
    /// Of so many values, and whether they are shuffled.
    Selection(u8, bool, u8, u8),
    Bits,
    Notation(Notation),
    List(bool, u8, u8, Box<Draw>),
    Distinct(u8, Box<Draw>),
    Group(Box<[Draw; 2]>),
    Variant(Box<[Draw; 2]>),
    Weighted([u8; 2], Box<[Draw; 2]>),
    /// One that never runs.
    Program(u8, Box<Draw>),
    Optional(Box<Draw>),
    Recursion(Box<Draw>),
    Filter(Box<Draw>),
    /// Mostly nothing, and otherwise a call that is out of place or has a wrong argument.
    Stray(u8),
}

pub fn sizes(min: u8, more: u8) -> (usize, usize) {
    (
        usize::from(min % 3),
        if more.is_multiple_of(2) { usize::MAX } else { usize::from(min % 3 + more % 5) },
    )
}

impl Draw {
    pub unsafe fn run(&self, on: &Test) -> Total {
        let (test, labels, mut len, mut sum) = (on.case, LABELS.as_ptr(), 0, Total::default());
        let ended = |sum| {
            unsafe { vppart_draw_end(test) };
            sum
        };
        let chosen = |place: usize, parts: &[Draw; 2]| {
            ended(Total::of(0, place) + unsafe { parts[place].run(on) })
        };
        unsafe {
            match *self {
                Self::Int(lo, width, shift) => {
                    let (lo, width) = (lo >> (shift % 64), width >> (shift / 4));
                    let n = vppart_draw_int(test, lo, lo.saturating_add_unsigned(width));
                    assert!(n >= lo && n.abs_diff(lo) <= width);
                    Total::of(n.abs_diff(lo).min(100), n)
                }
                Self::Real(a, b) => {
                    let (lo, hi) = (f64::from(a.min(b)), f64::from(a.max(b)));
                    on.may_be_refused_if(!(hi - lo).is_finite());
                    let x = vppart_draw_real(test, lo, hi);
                    assert!(!on.is_valid() || lo <= x && (x < hi || x == lo));
                    Total::of(x.abs().min(9.0) as u64, x.to_bits())
                }
                Self::Axis(count) => {
                    let (config, count) = (c::new_config(), 1 + count % 9);
                    let mut value = vppart_value { u64: u64::MAX };
                    ok(vppart_config_add_category(
                        config.raw,
                        ptr::null(),
                        ptr::null(),
                        count.into(),
                    ));
                    vppart_draw_axis(test, config.raw, 0, &mut value);
                    assert!(value.u64 < count.into());
                    Total::of(value.u64, value.u64)
                }
                Self::Choice(count) => {
                    let place = vppart_draw_choice(test, labels, 1 + usize::from(count % 4));
                    assert!(place <= usize::from(count % 4));
                    Total::of(place as u64, place)
                }
                Self::Text(has_alphabet, min, more) => {
                    let (alphabet, (min, max)) = ("é\0éz", sizes(min, more));
                    let given = if has_alphabet { alphabet.as_ptr().cast() } else { ptr::null() };
                    let text = vppart_draw_text(test, given, alphabet.len(), min, max, &mut len);
                    assert_eq!(*text.add(len), 0);
                    let text = str::from_utf8(slice::from_raw_parts(text.cast(), len)).unwrap();
                    assert!((min..=max).contains(&text.chars().count()));
                    assert!(!has_alphabet || text.chars().all(|c| alphabet.contains(c)));
                    Total::of(len as u64, text)
                }
                Self::Bytes(min, more) => {
                    let (min, max) = sizes(min, more);
                    let bytes = vppart_draw_bytes(test, min, max, &mut len);
                    assert!((min..=max).contains(&len));
                    let bytes = slice::from_raw_parts(bytes, len);
                    Total::of(bytes.iter().map(|&byte| u64::from(byte / 16)).sum(), bytes)
                }
                Self::Values(rarity, min, more) => {
                    let (config, (min, max)) = (c::new_config(), sizes(min, more));
                    let (min, max) = if rarity < 24 {
                        (1020 + min, max.saturating_add(1030))
                    } else {
                        (min, max)
                    };
                    ok(vppart_config_add_int(config.raw, ptr::null(), -3, 900));
                    let values = vppart_draw_values(test, config.raw, 0, min, max, &mut len);
                    assert!(if on.is_valid() { (min..=max).contains(&len) } else { len == 0 });
                    let values: &[i64] = slice::from_raw_parts(values.cast(), len);
                    assert!(values.iter().all(|n| (-3..=900).contains(n)));
                    Total::of(values.iter().max().map_or(0, |n| n.unsigned_abs() / 16), values)
                }
                Self::Selection(count, shuffled, min, more) => {
                    let (count, (min, max)) = (usize::from(count % 12), sizes(min, more));
                    let (labels, min) =
                        (if count <= LABELS.len() { labels } else { ptr::null() }, min.min(count));
                    let places =
                        vppart_draw_selection(test, labels, count, min, max, shuffled, &mut len);
                    assert!(if on.is_valid() { (min..=max).contains(&len) } else { len == 0 });
                    let places: &[u64] = slice::from_raw_parts(places.cast(), len);
                    assert!(places.iter().all(|&place| place < count as u64));
                    assert_eq!(HashSet::<&u64>::from_iter(places).len(), len);
                    assert!(shuffled || places.is_sorted());
                    Total::of(places.iter().sum(), places)
                }
                Self::Bits => {
                    let bits = vppart_draw_bits(test);
                    Total::of(bits >> 58, bits)
                }
                Self::Notation(ref notation) => notation.run(on),
                Self::List(is_dict, min, more, ref element) => {
                    let (min, max) = sizes(min % 2, more);
                    (if is_dict { vppart_draw_dict } else { vppart_draw_list })(test, min, max);
                    while vppart_draw_more(test) {
                        sum += Total::of(1, ()) + element.run(on);
                    }
                    sum
                }
                Self::Distinct(min, ref element) => {
                    let mut seen = HashSet::new();
                    vppart_draw_list(test, usize::from(min % 2), usize::MAX);
                    while vppart_draw_more(test) {
                        match element.run(on) {
                            new if seen.insert(new.size) => sum += new,
                            _ => _ = vppart_draw_reject(test),
                        }
                    }
                    sum
                }
                Self::Group(ref parts) => {
                    vppart_draw_group(test);
                    ended(parts[0].run(on) + parts[1].run(on))
                }
                Self::Variant(ref parts) => chosen(vppart_draw_variant(test, labels, 2), parts),
                Self::Weighted(powers, ref parts) => {
                    let weights = powers.map(|power| (f64::from(power % 21) - 10.0).exp2());
                    chosen(vppart_draw_weighted(test, labels, weights.as_ptr(), 2), parts)
                }
                Self::Program(more, ref argument) => {
                    let ((min, max), mut command) = (sizes(0, more), 0);
                    vppart_draw_program(test, labels, 2, min, max);
                    while vppart_draw_call(test, &mut command) {
                        assert!(command < 2);
                        sum += Total::of(1, command) + argument.run(on);
                    }
                    sum
                }
                Self::Optional(ref value) => {
                    ended(if vppart_draw_optional(test) { value.run(on) } else { sum })
                }
                Self::Recursion(ref leaf) => ended(if vppart_draw_recursion(test) {
                    Total::of(1, ()) + self.run(on) + self.run(on)
                } else {
                    leaf.run(on)
                }),
                Self::Filter(ref value) => {
                    vppart_draw_filter(test);
                    loop {
                        sum = value.run(on);
                        if sum.size % 3 != 1 || !vppart_draw_reject(test) {
                            return ended(sum);
                        }
                    }
                }
                Self::Stray(which) => {
                    on.may_be_refused_if(which < 3);
                    match which {
                        0 => vppart_draw_end(test),
                        1 => _ = vppart_draw_more(test),
                        2 => _ = vppart_case_end_input(test, ptr::null()),
                        _ => MISTAKES.get(usize::from(which) - 3).into_iter().for_each(|mistake| {
                            on.make(mistake);
                        }),
                    }
                    sum
                }
            }
        }
    }
}
