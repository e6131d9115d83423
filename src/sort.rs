//! A sort for lists that are short or seldom sorted. The standard one is quicker, but each use of it
//! compiles to some thirty functions, which a dependent's debug build pays for.

use std::cmp::Ordering;

/// Heapsort: it allocates nothing, and equal items end in any order.
pub(crate) fn by<T>(items: &mut [T], order: &dyn Fn(&T, &T) -> Ordering) {
    for root in (0..items.len() / 2).rev() {
        sift_down(items, root, order);
    }
    for end in (1..items.len()).rev() {
        items.swap(0, end);
        sift_down(&mut items[..end], 0, order);
    }
}

pub(crate) fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    by(items, &|a, b| key(a).cmp(&key(b)));
}

fn sift_down<T>(heap: &mut [T], mut node: usize, order: &dyn Fn(&T, &T) -> Ordering) {
    while 2 * node + 1 < heap.len() {
        let (left, right) = (2 * node + 1, 2 * node + 2);
        let is_right = right < heap.len() && order(&heap[left], &heap[right]).is_lt();
        let greater = if is_right { right } else { left };
        if order(&heap[node], &heap[greater]).is_ge() {
            return;
        }
        heap.swap(node, greater);
        node = greater;
    }
}

#[cfg(test)]
mod tests {
    use crate::random::absorb;

    #[test]
    fn it_sorts_as_the_standard_library_does() {
        for len in 0..200 {
            let mut ours: Vec<u64> = (0..len).map(|place| absorb(len, place) % 50).collect();
            let mut standard = ours.clone();
            super::by_key(&mut ours, |&n| n);
            standard.sort();
            assert_eq!(ours, standard);
        }
    }
}
