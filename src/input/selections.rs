//! Permutations and subsets of given values.

use std::{fmt::Debug, ops::RangeBounds};

use super::{Input, collections::limits, values::label_of};
use crate::{
    draws::{Drawer, Labels},
    error::error,
};

/// All of `values`, in any order. A failure shrinks toward the order that they have.
pub fn permutation<T: Clone + Debug + Send + Sync + 'static>(
    name: &str,
    values: impl IntoIterator<Item = T>,
) -> Input<Vec<T>> {
    let values: Vec<T> = values.into_iter().collect();
    selection(name, values.len().., values, true)
}

/// As many of `values` as `size` allows, in their order.
pub fn subset<T: Clone + Debug + Send + Sync + 'static>(
    name: &str,
    values: impl IntoIterator<Item = T>,
    size: impl RangeBounds<usize>,
) -> Input<Vec<T>> {
    selection(name, size, values.into_iter().collect(), false)
}

fn selection<T: Clone + Debug + Send + Sync + 'static>(
    name: &str,
    size: impl RangeBounds<usize>,
    values: Vec<T>,
    is_shuffled: bool,
) -> Input<Vec<T>> {
    let ((min, max, validity), count) = (limits(name, size), values.len());
    let too_few =
        || error!(InvalidArgument, "{name:?} is to have at least {min} of only {count} values");
    let labels = validity.and_then(|()| {
        (min <= count)
            .then(|| values.iter().map(|value| label_of(value)).collect::<Vec<_>>())
            .ok_or_else(too_few)
    });
    Input::checked(name, labels, move |labels, drawer: &mut Drawer| {
        let places =
            drawer.selection(Labels { count, of: &|index| &labels[index] }, min, max, is_shuffled);
        places.iter().map(|&place| values[place as usize].clone()).collect()
    })
}
