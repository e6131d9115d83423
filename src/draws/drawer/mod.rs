//! The state of one test's drawing.
//!
//! A draw cannot fail. When the input turns out to be invalid, the test is *abandoned*: it records
//! no more, and its draws give their simplest values, so that the property soon gets through them.
//! If it does not, they turn random: see `budget`.

mod alphabets;
mod big_integers;
mod budget;
mod choices;
mod collections;
mod late;
mod lists;
#[cfg(feature = "regex")]
mod matching;
mod programs;
mod runs;
mod samples;
mod selections;
mod spans;
mod strings;
mod times;
mod values;

use std::ops::Range;

pub(crate) use choices::{Labels, is_plain_integer};
pub(crate) use samples::script_of_sample;
pub(crate) use spans::check_weights;

use super::{
    MAX_DEPTH, MAX_TOKENS, Outline, ProfilePoint, Record, Scope, State, Tag, Token,
    fuzzer::FuzzerBytes, mutation::mutate, record::Written, sampler::Sampler,
};
use crate::{Error, Result, Value, error::error, memory, random::SplitMix, wire::Writer};

/// How a script is read, and where the values come from that it lacks.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Mode {
    /// What does not fit is brought into range, and what is missing is the simplest.
    #[default]
    Simplest,
    /// The same, but what does not fit abandons the test.
    Exact,
    /// Both are random. The point and the key make the profile.
    Random { point: ProfilePoint, key: u64, seed: u64 },
    /// The script is a fuzzer's bytes.
    Fuzzer,
    /// The script is a user's file. The first string that can hold it takes it, and all else is the
    /// simplest.
    Sample,
    /// The host supplies the values of the example with this number.
    Example(u32),
}

/// A span that is open, or a filter at work.
#[derive(Clone)]
struct Frame {
    /// `Blank` for a filter, which leaves no token.
    tag: Tag,
    /// Where its tokens start.
    start: usize,
    /// What is left of its script, if it has one.
    script: Option<Range<usize>>,
    /// About how many elements a collection within it may have.
    room: f64,
    /// How many collections and branches of a recursion it is within.
    nesting: u16,
    recursion: u16,
    /// Of a collection: its elements so far, its limits, and the size that it aims at.
    count: usize,
    min: usize,
    max: usize,
    goal: usize,
    /// Whether its elements go uncharged, and the budget's charge and the test's cost as it began.
    is_large: bool,
    charged: usize,
    cost: usize,
    /// The values rejected in a row.
    rejections: u32,
    /// The values directly within it that had no script.
    draws: u32,
}

/// A span that a later one may be a copy of.
#[derive(Clone)]
struct Closed {
    depth: usize,
    tokens: Range<usize>,
}

/// Is given each change of the record, as `Record::read` takes it.
pub(crate) type Observer = Box<dyn FnMut(&[u8]) + Send>;

#[derive(Default)]
pub(crate) struct Drawer {
    pub record: Record,
    /// Why the run cannot go on.
    pub error: Option<Error>,
    pub observer: Option<Observer>,
    written: Written,
    change: Vec<u8>,
    mode: Mode,
    inputs: usize,
    script: Vec<Token>,
    outline: Outline,
    /// The inputs of the script that are still to come, or the bytes of a fuzzer.
    unread: Range<usize>,
    frames: Vec<Frame>,
    closed: Vec<Closed>,
    /// The token from which the budget is charged, and how many budgets the test has had.
    charged_from: usize,
    budgets: usize,
    /// The bytes that the record's runs stand for.
    bulk: usize,
    /// The draws that may have run away, and the address of the stack at the first.
    runaway_draws: u32,
    stack: usize,
    /// Draws of random bits that no script had.
    filler_draws: u32,
    /// Whether this input has a deep recursion that is being led to its end. Its shallow parts are
    /// too, or each of them would start another.
    is_unwinding: bool,
    sampler: Sampler,
    scratch: Outline,
    strings: strings::Strings,
    /// The values of the lists that were drawn in bulk. Their room is used again.
    lists: Vec<Vec<u64>>,
    lists_in_use: usize,
    /// Whether the test has a program, a note or a late draw, and so goes on recording once its inputs
    /// have ended. The next two are empty if not.
    has_run_on: bool,
    programs: programs::Programs,
    named: Vec<late::NamedDraw>,
}

impl Drawer {
    /// Begins a test with so many inputs, besides any late one. `values` are those of its axes.
    #[inline]
    pub fn start(
        &mut self,
        inputs: usize,
        has_late_input: bool,
        mode: Mode,
        scope: Scope,
        script: &[Token],
        values: &[Value],
    ) {
        self.record.clear();
        self.frames.clear();
        (self.error, self.inputs, self.record.has_late_input) = (None, inputs, has_late_input);
        self.filler_draws = 0;
        if std::mem::take(&mut self.has_run_on) {
            self.programs.clear();
            self.named.clear();
            self.written = Written::default();
        }
        if let Mode::Example(number) = mode {
            (self.inputs, self.record.has_late_input, self.record.example) =
                (0, true, Some(number));
        }
        if inputs > 0 || self.record.has_late_input {
            self.sampler.scope = scope;
            self.start_drawing(mode, script, values);
        }
    }

    fn start_drawing(&mut self, mode: Mode, script: &[Token], values: &[Value]) {
        (self.mode, self.written) = (mode, Written::default());
        self.closed.clear();
        self.outline.clear();
        self.strings.release();
        (self.budgets, self.bulk, self.runaway_draws, self.lists_in_use) = (0, 0, 0, 0);
        match &mode {
            Mode::Random { point, key, seed } => self.sampler.start(point, *key, *seed, values),
            _ => self.sampler.random = SplitMix(0),
        }
        let loaded = match mode {
            Mode::Sample => samples::unpack_sample(script, &mut self.script),
            _ => memory::assign(&mut self.script, script),
        };
        let loaded = loaded.and_then(|()| self.outline.extend(&self.script));
        self.unread = 0..self.script.len();
        self.note(loaded);
        if self.inputs > 0 {
            self.begin_input();
        }
    }

    /// Whether the draws are still those of a valid input.
    #[inline]
    pub fn is_valid(&self) -> bool {
        self.record.state == State::Valid && self.error.is_none()
    }

    #[inline]
    pub fn has_run_on(&self) -> bool {
        self.has_run_on
    }

    pub fn is_complete(&self) -> bool {
        self.record.ended_inputs() == self.inputs
    }

    /// Ends an input, which the property shows as `text` unless that is empty.
    pub fn end_input(&mut self, text: &str) {
        if !self.is_ready() {
            return;
        }
        if self.has_run_on {
            self.draw_all_calls();
        }
        if self.is_complete() {
            return self.refuse_surplus_input();
        } else if self.frames.len() > 1 {
            return self.refuse_open_span();
        }
        // Between inputs the whole test is charged, which the frozen strategies' copies depend on.
        self.charged_from = 0;
        self.close();
        let added = self.record.add_text(text);
        self.note(added);
        if self.is_complete() {
            self.record.take_hash();
            self.require_sample_taken();
        } else {
            self.begin_input();
        }
        self.publish();
    }

    /// Ends the test, and the run with it.
    #[cold]
    pub fn fail(&mut self, error: Error) {
        self.error.get_or_insert(error);
    }

    #[cold]
    pub fn abandon(&mut self, state: State) {
        if self.is_valid() {
            self.record.state = state;
            self.publish();
        }
    }

    /// Tells the observer, if there is one, what has changed.
    #[inline(always)]
    fn publish(&mut self) {
        if self.observer.is_some() {
            self.tell_observer();
        }
    }

    #[cold]
    fn tell_observer(&mut self) {
        if let Some(observer) = &mut self.observer {
            self.change.clear();
            match self.record.write(&mut self.written, &mut Writer(&mut self.change)) {
                Ok(()) => observer(&self.change),
                Err(error) => self.fail(error),
            }
        }
    }

    /// Ends the test if `result` is an error.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn note(&mut self, result: Result<()>) {
        if let Err(error) = result {
            self.fail(error);
        }
    }

    /// Whether a draw is to be made and recorded.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn is_ready(&mut self) -> bool {
        if self.frames.is_empty() && self.is_valid() {
            self.refuse_surplus_input();
        }
        self.is_valid()
    }

    #[cold]
    fn refuse_surplus_input(&mut self) {
        self.fail(match self.inputs {
            0 => error!(InvalidArgument, "the property drew a value, but its config declares no input to hold it; call vppart_config_add_input"),
            inputs => error!(
                InvalidArgument,
                "the property drew more than the {inputs} inputs that vppart_config_add_input has declared; declare one more, or to draw while the property runs call vppart_case_begin_input first"
            ),
        });
    }

    #[cold]
    fn refuse_open_span(&mut self) {
        let (depth, has_item) = (self.frames.len(), self.frame().tag == Tag::Item);
        let (opener, cure) = match self.frames[depth.saturating_sub(1 + usize::from(has_item))].tag
        {
            Tag::List => ("vppart_draw_list", "vppart_draw_more until it returns false"),
            Tag::Dict => ("vppart_draw_dict", "vppart_draw_more until it returns false"),
            Tag::Group => ("vppart_draw_group", "vppart_draw_end"),
            Tag::Blank => ("vppart_draw_filter", "vppart_draw_end"),
            _ => ("vppart_draw_variant or one of its kin", "vppart_draw_end"),
        };
        self.fail(error!(
            InvalidArgument,
            "an input was ended while a span of it was open: that of {opener}; call {cure}"
        ));
    }

    /// Takes back the tokens from `start` on.
    fn take_back_from(&mut self, start: usize) {
        self.record.truncate(start);
        self.written.tokens = self.written.tokens.min(start);
        self.closed.truncate(self.closed.partition_point(|span| span.tokens.end <= start));
        self.programs.truncate(start);
    }

    fn begin_input(&mut self) {
        self.is_unwinding = false;
        let has_script = self.is_valid()
            && !matches!(self.mode, Mode::Fuzzer | Mode::Sample)
            && !self.unread.is_empty();
        let script = has_script.then(|| {
            let item = self.unread.start;
            self.unread.start = self.outline.node(item).end;
            self.outline.inside(item)
        });
        self.refund(0);
        self.open(Token::bare(Tag::Item, 0), script);
    }

    /// The token is kept from the cold path, or it would be built in memory and then copied.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn push(&mut self, token: Token) {
        if self.record.tokens.len() < self.record.tokens.capacity().min(MAX_TOKENS) || self.grow() {
            self.record.tokens.push(token);
        }
    }

    /// Whether there is now room for a token.
    #[cold]
    fn grow(&mut self) -> bool {
        if self.record.tokens.len() >= MAX_TOKENS {
            self.abandon(State::TooLarge);
            return false;
        }
        self.record.tokens.try_reserve(1).map_err(|error| self.fail(error.into())).is_ok()
    }

    /// Returns false if the test has been given up.
    #[inline]
    fn make_room(&mut self, tokens: usize) -> bool {
        if self.record.tokens.len() + tokens > MAX_TOKENS {
            self.abandon(State::TooLarge);
        } else if let Err(error) = self.record.tokens.try_reserve(tokens) {
            self.fail(error.into());
        }
        self.is_valid()
    }

    /// There is a frame while the test is ready.
    #[inline]
    fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("an input is open")
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn open(&mut self, token: Token, script: Option<Range<usize>>) {
        let (room, nesting, recursion) = match self.frames.last() {
            Some(outer) => (outer.room, outer.nesting, outer.recursion),
            None => (self.sampler.profile.size, 0, 0),
        };
        let (tag, start) = (token.tag, self.record.tokens.len());
        let frame = Frame {
            tag,
            start,
            script,
            room,
            nesting,
            recursion,
            count: 0,
            min: 0,
            max: 0,
            goal: 0,
            is_large: false,
            charged: 0,
            cost: 0,
            rejections: 0,
            draws: 0,
        };
        let pushed = memory::push(&mut self.frames, frame);
        self.note(pushed);
        if self.frames.len() > MAX_DEPTH {
            self.abandon(State::TooDeep);
        } else if tag != Tag::Blank {
            self.push(token);
        }
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn close(&mut self) {
        let Some(Frame { start, script, .. }) = self.frames.pop() else { return };
        if let (Mode::Exact, Some(rest)) = (&self.mode, script) {
            self.require_no_surplus(rest);
        }
        self.push(Token::CLOSE);
        let tokens = start..self.record.tokens.len();
        // The items of single values are not worth copying: the values come again by themselves.
        if self.may_copy()
            && tokens.len() > 3 - usize::from(self.record.tokens[start].tag != Tag::Item)
        {
            let pushed =
                memory::push(&mut self.closed, Closed { depth: self.frames.len(), tokens });
            self.note(pushed);
        }
    }

    #[inline]
    fn is_random(&self) -> bool {
        matches!(self.mode, Mode::Random { .. })
    }

    #[inline]
    fn may_copy(&self) -> bool {
        self.is_random()
            && self.sampler.profile.copying > 0.0
            && self.is_valid()
            && !self.is_spent()
    }

    fn fuzzer_bytes(&mut self) -> FuzzerBytes<'_> {
        FuzzerBytes(&self.script, &mut self.unread.start)
    }

    /// Where the next node of the script starts, unless there is none or it is blank.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn next_scripted(&mut self) -> Option<usize> {
        let script =
            self.frames.last_mut()?.script.as_mut().filter(|script| script.start < script.end)?;
        let node = self.outline.node(script.start);
        script.start = node.end;
        Some(node.start).filter(|&start| self.script[start].tag != Tag::Blank)
    }

    /// The script has something that the draw does not allow.
    fn misfit(&mut self) {
        if self.mode == Mode::Exact {
            self.abandon(State::Misfit);
        }
    }

    /// What a file has beyond the draws of a span must not be dropped unseen. `()` stands for none.
    #[cold]
    fn require_no_surplus(&mut self, rest: Range<usize>) {
        if self.script[rest].iter().any(|token| !matches!(token.tag, Tag::Group | Tag::Close)) {
            self.misfit();
        }
    }

    /// The script for a new span: what the next node has, if it is one of `tags`, or else now and
    /// then a copy of an earlier span.
    fn script_of_span(&mut self, tags: &[Tag]) -> Option<Range<usize>> {
        match self.next_scripted() {
            Some(node) if tags.contains(&self.script[node].tag) => Some(self.outline.inside(node)),
            Some(_) => {
                self.misfit();
                None
            }
            None => self.copy_of_earlier(tags[0]),
        }
    }

    /// Inputs that have much in common are rare by chance, and common in use: two versions of a
    /// list, a key that is already there, a call that is made again.
    #[inline]
    fn copy_of_earlier(&mut self, tag: Tag) -> Option<Range<usize>> {
        if self.closed.is_empty()
            || !self.may_copy()
            || !self.sampler.random.chance(self.sampler.profile.copying)
        {
            return None;
        }
        let Self { closed, record, sampler, frames, .. } = self;
        let is_like = |span: &&Closed| {
            record.tokens[span.tokens.start].tag == tag
                && (span.depth == frames.len() || matches!(tag, Tag::Text | Tag::Bytes))
        };
        let latest = 1 + sampler.random.below(closed.len());
        let (older, newer) = closed.split_at(latest);
        let original = older.iter().rev().chain(newer.iter().rev()).take(256).find(is_like)?;
        // Copies of large parts would be charged to no budget.
        if sampler.scope != Scope::Frozen && original.tokens.len() > sampler.profile.budget {
            return None;
        }
        let (start, edits) = (self.script.len(), sampler.random.below(4));
        let original = &record.tokens[original.tokens.clone()];
        let copied =
            mutate(original, edits, &mut sampler.random, &mut self.scratch, &mut self.script);
        let copied = copied.and_then(|()| self.outline.extend(&self.script));
        self.note(copied);
        self.is_valid().then(|| self.outline.inside(start))
    }
}
