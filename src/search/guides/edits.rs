//! Edits of a whole test that tend to keep it valid.

use std::ops::Range;

use crate::{
    Axis, Result, Value,
    case::Test,
    draws::{Mode, Outline, Tag, Token, mutate, shifted},
    memory,
    random::{SplitMix, absorb},
    strategy::{Quantile, keeps, ordinary, weigh},
};

/// An input that has run.
#[derive(Default)]
pub(super) struct Parent {
    pub values: Vec<Value>,
    pub draws: Vec<Token>,
    pub outline: Outline,
    /// The same for inputs that differ only in their values.
    pub shape: u64,
}

impl Parent {
    pub fn new(values: Vec<Value>, draws: Vec<Token>) -> Result<Self> {
        let shape = draws.iter().fold(0, |hash, token| absorb(hash, token.tag as u64));
        Ok(Self { values, outline: Outline::of(&draws)?, draws, shape })
    }
}

#[derive(Clone, Copy, Debug)]
enum Edit {
    /// Puts a part of another input, or of the same, in the place of one like it.
    Graft,
    /// Gives a choice another alternative, or a number the neighbour of some number.
    Change,
    /// Deletes, repeats, moves or inserts elements of a collection.
    Splice,
}

/// What follows an edit.
#[derive(Debug)]
enum Repair {
    /// Numbers that were in order are put in order again.
    Reorder,
    /// A graft gets another choice at its top, such as a colour or an operator.
    Adapt,
    /// An axis takes a drawn number.
    Copy,
}

#[derive(Default)]
pub(super) struct Editor {
    outline: Outline,
    scratch: Vec<Token>,
}

impl Editor {
    /// Writes the values and the script of `test`.
    pub fn edit(
        &mut self,
        axes: &[Axis],
        parent: &Parent,
        donor: &Parent,
        random: &mut SplitMix,
        test: &mut Test,
    ) -> Result<()> {
        let script = &mut test.script;
        memory::assign(script, &parent.draws)?;
        let has_collection = script.iter().any(|token| token.tag.is_collection());
        let edits = weigh([
            (Edit::Graft, 6),
            (Edit::Change, 2),
            (Edit::Splice, 3 * u32::from(has_collection)),
        ]);
        for _ in 0..if random.chance(0.25) { 2 } else { 1 } {
            self.outline.clear();
            self.outline.extend(script)?;
            match quantile(random).pick(&edits) {
                Edit::Graft => {
                    let donor = if random.chance(0.25) { parent } else { donor };
                    self.graft(script, donor, random)?
                }
                Edit::Change => change(script, random),
                Edit::Splice => {
                    memory::assign(&mut self.scratch, script)?;
                    script.clear();
                    mutate(&self.scratch, 1, random, &mut self.outline, script)?;
                }
            }
        }
        if keeps(Repair::Reorder) {
            self.reorder(script, parent, random)?;
        }
        memory::assign(&mut test.values, &parent.values)?;
        for (index, axis) in axes.iter().enumerate() {
            test.values[index] =
                value_for(axis, test.values[index], &test.values[..index], script, random);
        }
        Ok(())
    }

    /// A span within an input.
    fn any_part(&self, script: &[Token], random: &mut SplitMix) -> Option<Range<usize>> {
        let is_input =
            |place| self.outline.nodes(0..script.len()).any(|input| input.start == place);
        let place = any_place(script, random, |place, token| {
            token.tag.opens() && (token.tag != Tag::Item || !is_input(place))
        })?;
        Some(self.outline.node(place))
    }

    fn graft(
        &mut self,
        script: &mut Vec<Token>,
        donor: &Parent,
        random: &mut SplitMix,
    ) -> Result<()> {
        let Some(old) = self.any_part(script, random) else { return Ok(()) };
        // An item or a group has no bounds to be known by, but what it opens with has.
        let known_by = &script[old.clone()]
            [..if matches!(script[old.start].tag, Tag::Item | Tag::Group) { 2 } else { 1 }];
        let is_like = |place: usize, _: &Token| {
            let mut pairs = donor.draws[place..].iter().zip(known_by);
            pairs.all(|(theirs, ours)| is_same_site(theirs, ours))
        };
        let Some(new) = any_place(&donor.draws, random, is_like) else { return Ok(()) };
        memory::assign(&mut self.scratch, &donor.draws[donor.outline.node(new)])?;
        if random.below(3) == 0 && keeps(Repair::Adapt) {
            change_at_the_top(&mut self.scratch, random);
        }
        replace(script, old, &self.scratch)
    }

    /// Keys of search trees, heaps and sorted lists are mostly valid if they rise in the order of
    /// their draws. So if the parent's numbers of some range do, those of the edit are made to.
    fn reorder(
        &mut self,
        script: &mut [Token],
        parent: &Parent,
        random: &mut SplitMix,
    ) -> Result<()> {
        let Some(site) =
            any_place(script, random, |_, token| token.tag.is_integer()).map(|place| script[place])
        else {
            return Ok(());
        };
        self.outline.clear();
        self.outline.extend(script)?;
        let is_sorted = |tokens: &[Token]| {
            let mut last = None;
            tokens.iter().all(|token| {
                let number = token.value().to_integer();
                !is_same_site(token, &site) || std::mem::replace(&mut last, number) < number
            })
        };
        let inputs =
            self.outline.nodes(0..script.len()).zip(parent.outline.nodes(0..parent.draws.len()));
        for (input, before) in inputs {
            if is_sorted(&script[input.clone()])
                || !is_sorted(&parent.draws[before])
                || random.chance(0.125)
            {
                continue;
            }
            let (range, mut last) = (site.integers(), None);
            let gap = 1 + random.below(3);
            for token in script[input].iter_mut().filter(|token| is_same_site(token, &site)) {
                let next = last.map_or(0.clamp(range.min, range.max), |last: i128| last + 1)
                    + random.below(gap) as i128;
                token.bits = *last.insert(next.min(range.max)) as u64;
            }
        }
        Ok(())
    }
}

/// Changes one of the outermost choices of a part, other than that of its variant.
fn change_at_the_top(part: &mut [Token], random: &mut SplitMix) {
    let is_plain = |place: usize| {
        part[place].tag == Tag::Choice && part[place].hi > 0 && part[place - 1].tag != Tag::Variant
    };
    let (mut depth, mut least) = (0, i32::MAX);
    for (place, token) in part.iter().enumerate() {
        depth += token.tag.depth_change();
        if is_plain(place) {
            least = least.min(depth);
        }
    }
    // A part closes all that it opens, so each pass over it starts at depth 0.
    let is_outermost = |place: usize, token: &Token| {
        depth += token.tag.depth_change();
        depth == least && is_plain(place)
    };
    if let Some(place) = any_place(part, random, is_outermost) {
        part[place] = another_choice(part[place], random);
    }
}

fn another_choice(token: Token, random: &mut SplitMix) -> Token {
    token.with_bits((token.bits + 1 + random.below(token.hi as usize) as u64) % (token.hi + 1))
}

fn change(script: &mut [Token], random: &mut SplitMix) {
    let can_change = |_, token: &Token| token.tag.has_value() && token.lo != token.hi;
    let Some(place) = any_place(script, random, can_change) else { return };
    let token = script[place];
    let other = any_place(script, random, |_, other| is_same_site(other, &token))
        .map_or(token, |place| script[place]);
    let near = shifted(other.value(), random.pick(&[-2, -1, -1, 0, 1, 1, 2]));
    script[place] = match near.filter(|_| token.tag.is_number() && random.chance(0.75)) {
        Some(near) => token.with_bits(token.range().nearest(near).to_bits()),
        None if token.tag == Tag::Choice => another_choice(token, random),
        None => Token::bare(Tag::Blank, 0),
    };
}

/// Mostly a drawn number or an `earlier` axis, or the neighbour of one.
fn value_for(
    axis: &Axis,
    old: Value,
    earlier: &[Value],
    script: &[Token],
    random: &mut SplitMix,
) -> Value {
    let range = axis.range();
    let like = match random.below(8) {
        _ if !range.is_numeric() => None,
        0 if !earlier.is_empty() => Some(random.pick(earlier)),
        1 => return old,
        2 => None,
        _ if !keeps(Repair::Copy) => return old,
        _ => any_place(script, random, |_, token| token.tag.is_number())
            .map(|place| script[place].value()),
    };
    let near = like.and_then(|like| range.admit(shifted(like, random.pick(&[0, 0, 0, 0, 1, -1]))?));
    near.unwrap_or_else(|| ordinary(range, &mut quantile(random)))
}

/// One of the places whose tokens are wanted, each as likely as any other. `is_wanted` is asked
/// of every token in order, and then again as far as that place.
fn any_place(
    tokens: &[Token],
    random: &mut SplitMix,
    mut is_wanted: impl FnMut(usize, &Token) -> bool,
) -> Option<usize> {
    let mut count = 0;
    for (place, token) in tokens.iter().enumerate() {
        count += usize::from(is_wanted(place, token));
    }
    let mut skipped = random.below(count.max(1));
    for (place, token) in tokens.iter().enumerate() {
        if is_wanted(place, token) {
            if skipped == 0 {
                return Some(place);
            }
            skipped -= 1;
        }
    }
    None
}

/// Puts `new` in the place of `old`.
pub(super) fn replace<T: Copy>(items: &mut Vec<T>, old: Range<usize>, new: &[T]) -> Result<()> {
    let len = items.len();
    memory::extend(items, new)?;
    items.copy_within(old.end..len, old.start + new.len());
    items[old.start..][..new.len()].copy_from_slice(new);
    items.truncate(len - old.len() + new.len());
    Ok(())
}

/// Whether two tokens may come from the same draw in the user's code.
fn is_same_site(one: &Token, other: &Token) -> bool {
    one.tag == other.tag && one.hi == other.hi && (one.lo == other.lo || one.tag == Tag::Character)
}

/// For what a script leaves open.
pub(super) fn any_mode(random: &mut SplitMix) -> Mode {
    let point = std::array::from_fn(|_| random.bits() as u32);
    // An odd key keeps new numbers from being negative, as an index must not be.
    Mode::Random { point, key: random.bits() | u64::from(random.chance(0.5)), seed: random.bits() }
}

pub(super) fn quantile(random: &mut SplitMix) -> Quantile {
    Quantile::new(random.bits() as u32, SplitMix(random.bits()))
}
