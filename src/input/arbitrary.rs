//! The input that a type has by itself.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque},
    fmt::Debug,
    hash::Hash,
    ops::{Range, RangeInclusive},
    time::Duration,
};

use super::{tuples::for_each_prefix, *};
use crate::Number;

/// A type that [`any`] can give values of. With the feature `derive`, it can be derived.
///
/// ```
/// use vppart::{forall, input::*};
///
/// #[derive(Debug)]
/// struct Point(i16, i16);
///
/// impl Arbitrary for Point {
///     fn input(name: &str) -> Input<Self> {
///         tuple_of(name, (any("x"), any("y"))).map(|(x, y)| Self(x, y))
///     }
/// }
///
/// forall(any::<Box<Point>>("p"), |p| i32::from(p.0).checked_mul(p.1.into()).is_some());
/// ```
pub trait Arbitrary: Debug + Sized + 'static {
    /// Any value of the type.
    fn input(name: &str) -> Input<Self>;
}

/// Any value of a type, as in `any::<Vec<(String, u8)>>("rows")`. Reals are finite.
pub fn any<T: Arbitrary>(name: &str) -> Input<T> {
    T::input(name)
}

fn number<T: Number>(name: &str) -> Input<T> {
    Input::of_axis(name, T::axis(name), T::from_value)
}

/// Two values, in order.
fn ends<T: Arbitrary + PartialOrd>(name: &str) -> Input<(T, T)> {
    any::<(T, T)>(name).map(|(a, b)| if b < a { (b, a) } else { (a, b) })
}

macro_rules! arbitrary {
    ($([$($parameters:tt)*] $type:ty = |$name:ident| $input:expr;)+) => {$(
        impl<$($parameters)*> Arbitrary for $type {
            // So it is compiled only in a crate that uses it.
            #[inline]
            fn input($name: &str) -> Input<Self> {
                $input
            }
        }
    )+};
}

// One impl for every `Number` would rule out any for `Box<T>` and its like.
macro_rules! numbers {
    ($($type:ty),+) => { arbitrary! { $([] $type = |name| number(name);)+ } };
}

numbers!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize, f32, f64);

arbitrary! {
    [] bool = |name| boolean(name);
    [] char = |name| text(name, 1..=1).map(|text| text.chars().next().unwrap_or('a'));
    [] String = |name| text(name, ..);
    [T: Arbitrary] Box<T> = |name| any(name).map(Box::new);
    [T: Arbitrary] Option<T> = |name| optional(name, any(name));
    [T: Arbitrary, E: Arbitrary] std::result::Result<T, E> = |name| one_of(name, [any("Ok").map(Ok), any("Err").map(Err)]);
    [T: Arbitrary] Vec<T> = |name| vec_of(name, any(name), ..);
    [T: Arbitrary] VecDeque<T> = |name| any::<Vec<T>>(name).map(Into::into);
    [T: Arbitrary, const N: usize] [T; N] = |name| {
        vec_of(name, any::<T>(name), N..=N).map(|all| all.try_into().expect("there are N"))
    };
    [T: Arbitrary + Ord] BTreeSet<T> = |name| set_of(name, any(name), ..);
    [K: Arbitrary + Ord, V: Arbitrary] BTreeMap<K, V> = |name| map_of(name, any(name), any(name), ..);
    [T: Arbitrary + Hash + Eq] HashSet<T> = |name| hash_set_of(name, any(name), ..);
    [K: Arbitrary + Hash + Eq, V: Arbitrary] HashMap<K, V> = |name| hash_map_of(name, any(name), any(name), ..);
    [] i128 = |name| big_integer(name, ..);
    [] u128 = |name| big_integer(name, ..);
    [] Duration = |name| duration(name, ..);
    [T: Arbitrary + PartialOrd] Range<T> = |name| ends(name).map(|(start, end)| start..end);
    [T: Arbitrary + PartialOrd] RangeInclusive<T> = |name| ends(name).map(|(start, end)| start..=end);
}

macro_rules! tuples {
    ($($part:ident $place:tt)*) => {
        arbitrary! { [$($part: Arbitrary),*] ($($part,)*) = |name| tuple_of(name, ($(any::<$part>(name),)*)); }
    };
}

for_each_prefix!(tuples [] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);
