//! How other axes follow the one that is varied.

use crate::{
    Axis, Value,
    domain::{Ranking, Relation},
};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Coupling {
    Alone,
    /// Every later axis with the same value keeps it: `a == b && b == c`.
    Equals,
    /// One axis keeps a relation.
    Pair(usize, Relation),
}

impl Coupling {
    /// The axes that move with `leader` from `input`.
    pub fn followers(self, input: &[Value], leader: usize) -> impl Iterator<Item = usize> + Clone {
        let axes = match self {
            Self::Alone => 0..0,
            Self::Equals => leader + 1..input.len(),
            Self::Pair(axis, _) => axis..axis + 1,
        };
        axes.filter(move |&axis| {
            self != Self::Equals || input[axis].to_f64() == input[leader].to_f64()
        })
    }

    pub fn relation(self) -> Relation {
        if let Self::Pair(_, relation) = self { relation } else { Relation::Difference }
    }

    /// Whether there are followers, and their ranges let them keep the relation exactly when
    /// `leader` moves from `input` to `to`.
    pub(super) fn is_kept(self, axes: &[Axis], input: &[Value], leader: usize, to: Value) -> bool {
        let mut has_followers = false;
        for follower in self.followers(input, leader) {
            let new = self.follow(axes, input, leader, to, follower);
            if !self.relation().is_kept([input[leader], input[follower], to, new]) {
                return false;
            }
            has_followers = true;
        }
        has_followers
    }

    /// The value of `follower` that is as near to keeping the relation as its range allows.
    pub(super) fn follow(
        self,
        axes: &[Axis],
        input: &[Value],
        leader: usize,
        to: Value,
        follower: usize,
    ) -> Value {
        let wanted = self.relation().follow(input[follower], input[leader], to);
        wanted.nearest_in(Ranking::of(axes[follower].range()))
    }
}
