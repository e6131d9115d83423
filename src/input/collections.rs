//! Inputs that are made of others, and strings.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap, HashSet},
    hash::Hash,
    ops::{Bound, RangeBounds},
    sync::{Arc, OnceLock, Weak},
};

use super::{Input, InputKind, Inputs, ended};
use crate::{
    Result,
    draws::{Drawer, Labels, MAX_BULK, Tag, check_weights},
    error::bail,
};

/// The least and the greatest size, and whether there is any.
pub(super) fn limits(name: &str, size: impl RangeBounds<usize>) -> (usize, usize, Result<()>) {
    let min = match size.start_bound() {
        Bound::Included(&min) => min,
        Bound::Excluded(&below) => below.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let max = match size.end_bound() {
        Bound::Included(&max) => Some(max),
        Bound::Excluded(&above) => above.checked_sub(1),
        Bound::Unbounded => Some(usize::MAX),
    };
    let validity = || match max {
        Some(max) if min <= max.min(MAX_BULK) => Ok(()),
        _ => bail!(
            InvalidArgument,
            "the sizes of {name:?} must not be an empty range, nor start above {MAX_BULK}"
        ),
    };
    (min, max.unwrap_or(0), validity())
}

/// Any Unicode text, with a number of characters in `size`, such as `..` or `1..=8`.
pub fn text(name: &str, size: impl RangeBounds<usize>) -> Input<String> {
    text_from(name, None, size)
}

/// Like [`text`], of the characters in `alphabet`. A failure shrinks toward the first.
pub fn text_of(name: &str, alphabet: &str, size: impl RangeBounds<usize>) -> Input<String> {
    text_from(name, Some(alphabet.into()), size)
}

fn text_from(name: &str, alphabet: Option<String>, size: impl RangeBounds<usize>) -> Input<String> {
    let (min, max, validity) = limits(name, size);
    let draw = move |drawer: &mut Drawer| {
        let text =
            str::from_utf8(drawer.text(alphabet.as_deref(), true, min, max)).map(String::from);
        text.ok().filter(|_| drawer.is_valid())
    };
    Input::drawn(name, draw).provided(validity)
}

/// Any bytes, as many as `size` allows.
pub fn bytes(name: &str, size: impl RangeBounds<usize>) -> Input<Vec<u8>> {
    let (min, max, validity) = limits(name, size);
    Input::drawn(name, move |drawer| {
        Some(drawer.bytes(min, max).to_vec()).filter(|_| drawer.is_valid())
    })
    .provided(validity)
}

/// `add` draws an element into the collection, and returns whether it was a new one.
fn elements<C: Default>(
    name: &str,
    tag: Tag,
    size: impl RangeBounds<usize>,
    add: impl Fn(&mut Drawer, &mut C) -> Option<bool> + Send + Sync + 'static,
) -> Input<C> {
    let (min, max, validity) = limits(name, size);
    let draw = move |drawer: &mut Drawer| {
        let mut collection = C::default();
        drawer.begin_collection(tag, min, max);
        while drawer.more() {
            if !add(drawer, &mut collection)? {
                drawer.reject();
            }
        }
        drawer.is_valid().then_some(collection)
    };
    Input::drawn(name, draw).provided(validity)
}

/// Vectors with a length in `size`, such as `..` or `1..=8`.
pub fn vec_of<T: 'static>(
    name: &str,
    element: Input<T>,
    size: impl RangeBounds<usize>,
) -> Input<Vec<T>> {
    if let Ok(InputKind::Axis(axis, decode)) = element.kind {
        let (min, max, validity) = limits(name, size);
        let origin = axis.range().origin();
        let draw = move |drawer: &mut Drawer| {
            let all = decode.all(origin, drawer.list(&axis, min, max));
            drawer.is_valid().then_some(all)
        };
        return Input::drawn(name, draw).provided(validity);
    }
    let validity = element.validity();
    elements(name, Tag::List, size, move |drawer, all: &mut Vec<T>| {
        element.draw(drawer).map(|value| all.push(value)).map(|()| true)
    })
    .provided(validity)
}

macro_rules! sets_and_maps {
    ($set_of:ident, $set:ident, $map_of:ident, $map:ident, $($key:tt)+) => {
        /// Sets with a length in `size`.
        pub fn $set_of<T: $($key)+ + 'static>(
            name: &str,
            element: Input<T>,
            size: impl RangeBounds<usize>,
        ) -> Input<$set<T>> {
            let validity = element.validity();
            let add = move |drawer: &mut Drawer, all: &mut $set<T>| Some(all.insert(element.draw(drawer)?));
            elements(name, Tag::List, size, add).provided(validity)
        }

        /// Maps with a length in `size`.
        pub fn $map_of<K: $($key)+ + 'static, V: 'static>(
            name: &str,
            key: Input<K>,
            value: Input<V>,
            size: impl RangeBounds<usize>,
        ) -> Input<$map<K, V>> {
            let validity = key.validity().and(value.validity());
            let add = move |drawer: &mut Drawer, all: &mut $map<K, V>| {
                let key = key.draw(drawer)?;
                Some(!all.contains_key(&key) && all.insert(key, value.draw(drawer)?).is_none())
            };
            elements(name, Tag::Dict, size, add).provided(validity)
        }
    };
}

sets_and_maps!(set_of, BTreeSet, map_of, BTreeMap, Ord);
sets_and_maps!(hash_set_of, HashSet, hash_map_of, HashMap, Hash + Eq);

/// A tuple of inputs as one, such as the fields of a struct to [`map`](Input::map) it to.
pub fn tuple_of<I: Inputs + Send + Sync + 'static>(name: &str, parts: I) -> Input<I::Values> {
    let validity = parts.validity();
    let draw = move |drawer: &mut Drawer| {
        drawer.begin_group();
        let values = parts.draw(drawer)?;
        ended(drawer, values)
    };
    Input::drawn(name, draw).provided(validity)
}

/// `None`, or a value of `element`.
pub fn optional<T: 'static>(name: &str, element: Input<T>) -> Input<Option<T>> {
    let validity = element.validity();
    let draw = move |drawer: &mut Drawer| {
        let value = if drawer.begin_optional() { Some(element.draw(drawer)?) } else { None };
        ended(drawer, value)
    };
    Input::drawn(name, draw).provided(validity)
}

/// A value of any of the alternatives. A failure shrinks toward the first.
pub fn one_of<T: 'static>(
    name: &str,
    alternatives: impl IntoIterator<Item = Input<T>>,
) -> Input<T> {
    any_of(name, alternatives.into_iter().collect(), None)
}

/// Like [`one_of`], with chances in proportion to the positive weights.
pub fn weighted<T: 'static>(
    name: &str,
    alternatives: impl IntoIterator<Item = (u32, Input<T>)>,
) -> Input<T> {
    let (weights, alternatives) =
        alternatives.into_iter().map(|(weight, input)| (f64::from(weight), input)).unzip();
    any_of(name, alternatives, Some(weights))
}

fn any_of<T: 'static>(
    name: &str,
    alternatives: Vec<Input<T>>,
    weights: Option<Vec<f64>>,
) -> Input<T> {
    let validity = alternatives
        .iter()
        .try_for_each(Input::validity)
        .and(check_weights(weights.as_deref().unwrap_or_default()));
    let draw = move |drawer: &mut Drawer| {
        let labels = Labels { count: alternatives.len(), of: &|index| &alternatives[index].name };
        let chosen = match &weights {
            Some(weights) => drawer.begin_weighted(labels, weights),
            None => drawer.begin_variant(labels),
        };
        let value = alternatives.get(chosen)?.draw(drawer)?;
        ended(drawer, value)
    };
    Input::drawn(name, draw).provided(validity)
}

/// A `leaf`, or a branch: what `extend` makes of this input itself. Branches get rarer with depth.
pub fn recursive<T: 'static>(
    name: &str,
    leaf: Input<T>,
    extend: impl FnOnce(Input<T>) -> Input<T>,
) -> Input<T> {
    type Parts<T> = (Input<T>, OnceLock<Input<T>>);

    fn draw<T>((leaf, branch): &Parts<T>, drawer: &mut Drawer) -> Option<T> {
        let value = if drawer.begin_recursion() { branch.get()? } else { leaf }.draw(drawer)?;
        ended(drawer, value)
    }

    let parts = Arc::new((leaf, OnceLock::new()));
    let within: Weak<Parts<T>> = Arc::downgrade(&parts);
    let branch = extend(Input::drawn(name, move |drawer| draw(&*within.upgrade()?, drawer)));
    let validity = parts.0.validity().and(parts.1.get_or_init(|| branch).validity());
    Input::drawn(name, move |drawer| draw(&parts, drawer)).provided(validity)
}
