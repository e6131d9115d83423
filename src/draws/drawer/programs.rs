//! Stateful tests. A *program* is a list of calls, each a variant of its command and its arguments.
//!
//! It is drawn before the property runs, which then goes through it call by call. A call may draw
//! more as it runs. Under `auto`, one whose precondition is false gives way to another command.

use std::{mem, ops::Range, sync::Arc};

use super::{Drawer, Labels, Mode};
use crate::{
    Result,
    draws::{
        NoteKind, Tag, Token,
        patches::{PATCH, patch_for},
    },
    error::error,
    memory,
};

/// So many commands are tried in one place.
const MAX_ATTEMPTS: usize = 32;
/// The weights are asked so often for a command that has not been refused. Then any will do.
const WEIGHTED_TRIES: usize = 8;

#[derive(Default)]
pub(super) struct Programs {
    list: Vec<Program>,
    running: Option<RunningCall>,
    /// The commands that have been refused in the place of the running call.
    refused: Vec<usize>,
    /// Tells this test from all others.
    mark: Option<Arc<()>>,
}

struct Program {
    /// The token that opens it.
    start: usize,
    /// Its input, if it is the whole of one.
    input: Option<usize>,
    /// One that lies within a patch can have none of its own.
    is_patchable: bool,
    commands: Vec<String>,
    /// For each command, once the program has begun to run: the calls made and skipped.
    counts: Vec<[u64; 2]>,
    calls: Vec<Call>,
    /// The call that is to run next, and the first that has never run.
    next: usize,
    first_unrun: usize,
}

struct Call {
    command: usize,
    /// What lies within its variant.
    tokens: Range<usize>,
    /// What its script has beyond those.
    script: Option<Range<usize>>,
}

struct RunningCall {
    program: usize,
    call: usize,
    may_be_replaced: bool,
    /// Whether it stands in for one that was refused, and has yet to be given to the property.
    is_waiting: bool,
    is_skipped: bool,
    /// The patch, once it is open: its first token, and the spans around it.
    patch: Option<(usize, usize)>,
}

impl Program {
    fn begin_counting(&mut self) -> Result<()> {
        memory::reserve(&mut self.counts, self.commands.len())?;
        self.counts.resize(self.commands.len(), [0; 2]);
        Ok(())
    }
}

impl Programs {
    pub fn clear(&mut self) {
        self.list.clear();
        (self.running, self.mark) = (None, None);
    }

    /// Forgets those that a filter has taken back.
    pub fn truncate(&mut self, tokens: usize) {
        self.list.truncate(self.list.partition_point(|program| program.start < tokens));
        self.running.take_if(|running| running.program >= self.list.len());
    }
}

impl Drawer {
    /// Opens the list of calls, and returns the program's number.
    pub fn begin_program(&mut self, commands: Labels<'_>, min: usize, max: usize) -> usize {
        let (start, number) = (self.record.tokens.len(), self.programs.list.len());
        let is_input =
            !self.is_complete() && matches!(&self.frames[..], [input] if input.start + 1 == start);
        let input = is_input.then(|| self.record.ended_inputs());
        let is_patchable = self.frames.iter().all(|frame| frame.tag != PATCH);
        self.has_run_on = true;
        self.begin_collection(Tag::List, min, max);
        let names = (0..commands.count).map(|index| memory::string((commands.of)(index)));
        let added = memory::collect(names).and_then(|commands| {
            let (counts, calls) = Default::default();
            let program = Program {
                start,
                input,
                is_patchable,
                commands,
                counts,
                calls,
                next: 0,
                first_unrun: 0,
            };
            memory::push(&mut self.programs.list, program)
        });
        self.note(added);
        number
    }

    /// The program whose list or whose call is the innermost span.
    fn open_program(&self) -> Option<usize> {
        let is_call = self.frames.last()?.tag == Tag::Variant;
        let list = self.frames.iter().rev().nth(if is_call { 2 } else { 0 })?;
        self.programs
            .list
            .iter()
            .rposition(|program| program.start == list.start && list.tag == Tag::List)
    }

    /// Ends the call before, and begins the next, whose arguments are to be drawn. It gives its
    /// command, or else ends the program.
    pub fn draw_call(&mut self) -> Option<usize> {
        if !self.is_ready() {
            return None;
        }
        let Some(number) = self.open_program() else {
            self.fail(error!(
                InvalidArgument,
                "a call was asked for, but the innermost span is no program"
            ));
            return None;
        };
        if self.frame().tag == Tag::Variant {
            let (script, end) = (self.frame().script.take(), self.record.tokens.len());
            let call = self.programs.list[number].calls.last_mut()?;
            (call.script, call.tokens.end) = (script, end);
            self.close();
        }
        self.more().then_some(())?;
        let start = self.record.tokens.len() + 1;
        let command = self.with_commands(number, Self::begin_variant);
        let call = Call { command, tokens: start..start, script: None };
        let pushed = memory::push(&mut self.programs.list[number].calls, call);
        self.note(pushed);
        self.is_valid().then_some(command)
    }

    /// For a program whose calls have no arguments but those that they draw as they run.
    pub(super) fn draw_all_calls(&mut self) {
        if self.frame().tag == Tag::List && self.open_program().is_some() {
            while self.draw_call().is_some() {}
        }
    }

    fn with_commands<T>(
        &mut self,
        number: usize,
        body: impl FnOnce(&mut Self, Labels<'_>) -> T,
    ) -> T {
        let commands = mem::take(&mut self.programs.list[number].commands);
        let result = body(self, Labels { count: commands.len(), of: &|index| &commands[index] });
        self.programs.list[number].commands = commands;
        result
    }

    /// What a program of Rust's knows its own test by.
    pub fn mark(&mut self) -> Arc<()> {
        self.programs.mark.get_or_insert_default().clone()
    }

    /// Makes the first call the next, for a run that was broken off or has never begun.
    pub fn rewind_program(&mut self, number: usize) {
        self.end_call();
        let Some(program) = self.programs.list.get_mut(number) else { return };
        program.next = 0;
        let counted = program.begin_counting();
        self.note(counted);
    }

    /// Ends the running call, and gives the command of the next. After the last it starts anew. The
    /// calls are noted if they `are_shown`.
    pub fn next_call(&mut self, number: usize, are_shown: bool) -> Option<usize> {
        let waiting = self.programs.running.as_mut().filter(|running| running.program == number);
        if !waiting.is_some_and(|running| mem::take(&mut running.is_waiting)) {
            self.end_call();
            self.begin_call(number, are_shown)?;
        }
        let (program, call) = (&self.programs.list[number], self.programs.running.as_ref()?.call);
        let command = program.calls[call].command;
        if are_shown {
            self.with_commands(number, |drawer, names| {
                drawer.add_note(NoteKind::Call, (names.of)(command), "")
            });
        }
        Some(command)
    }

    fn begin_call(&mut self, number: usize, is_shown: bool) -> Option<()> {
        self.is_valid().then_some(())?;
        let is_free = self.is_random() && !self.is_frozen();
        let Some(program) = self.programs.list.get_mut(number) else {
            self.fail(error!(InvalidArgument, "the test has drawn no program number {number}"));
            return None;
        };
        let (call, input, is_over) =
            (program.next, program.input, program.next == program.calls.len());
        // In a second run, what the first one did must stay in the record.
        let may_be_replaced = is_free && program.is_patchable && call >= program.first_unrun;
        program.next = if is_over { 0 } else { call + 1 };
        program.first_unrun = program.first_unrun.max(call + 1);
        let counted = program.begin_counting();
        self.note(counted);
        if is_shown && call == 0 {
            let name = input.map_or(Ok(String::new()), memory::string);
            self.add_note(NoteKind::Program, &name.unwrap_or_default(), "");
        }
        if is_shown && is_over {
            self.add_note(NoteKind::End, "", "");
        }
        (!is_over && self.is_valid()).then_some(())?;
        self.programs.refused.clear();
        let (is_waiting, is_skipped, patch) = Default::default();
        self.programs.running = Some(RunningCall {
            program: number,
            call,
            may_be_replaced,
            is_waiting,
            is_skipped,
            patch,
        });
        Some(())
    }

    /// Opens the patch of the running call, and returns whether there is one.
    pub(super) fn begin_patch(&mut self) -> bool {
        let Programs { list, running: Some(running), .. } = &mut self.programs else {
            return false;
        };
        let program = &mut list[running.program];
        if program.is_patchable && running.patch.is_none() {
            let Call { tokens, script, .. } = &mut program.calls[running.call];
            let (place, script) = (tokens.end..tokens.end, script.take());
            self.open_patch(place, script);
            return true;
        }
        program.is_patchable
    }

    fn open_patch(&mut self, place: Range<usize>, script: Option<Range<usize>>) {
        if let Some(running) = &mut self.programs.running {
            running.patch = Some((self.record.tokens.len(), self.frames.len()));
        }
        self.record.patches += 1;
        self.refund(0);
        self.open(patch_for(place), script);
        // Its draws are within a list, and are to be as small as the arguments of other calls.
        let frame = self.frame();
        (frame.room, frame.nesting) = (4.0, 1);
    }

    fn drop_patch(&mut self, (start, depth): (usize, usize)) {
        self.frames.truncate(depth);
        self.take_back_from(start);
        self.record.patches -= 1;
    }

    /// Counts the running call as skipped. If it has left the state untouched, it `may_give_way` to
    /// another, which is then the next; this returns whether it has.
    pub fn skip_call(&mut self, may_give_way: bool, is_shown: bool) -> bool {
        let Programs { list, running: Some(running), refused, .. } = &mut self.programs else {
            return false;
        };
        let (number, call, patch) = (running.program, running.call, running.patch);
        if mem::replace(&mut running.is_skipped, true) {
            return false;
        }
        let (program, may_be_replaced) =
            (&mut list[number], may_give_way && running.may_be_replaced);
        let (command, place) = (program.calls[call].command, program.calls[call].tokens.clone());
        program.counts[command][1] += 1;
        let pushed = memory::push(refused, command);
        let has_other = refused.len() < program.commands.len().min(MAX_ATTEMPTS);
        self.note(pushed);
        if is_shown {
            let kind = if may_give_way { NoteKind::Skipped } else { NoteKind::BrokenOff };
            self.add_note(kind, "", "");
        }
        if !(may_be_replaced && has_other && self.is_valid()) {
            return false;
        }
        if let Some(patch) = patch {
            self.drop_patch(patch);
        }
        self.open_patch(place, None);
        let command = self.with_commands(number, Self::another_command);
        self.programs.list[number].calls[call].command = command;
        if let Some(running) = &mut self.programs.running {
            (running.is_waiting, running.is_skipped) = (true, false);
        }
        true
    }

    /// By the weights of the profile if it can be, so that a test which only pushes goes on so.
    fn another_command(&mut self, commands: Labels<'_>) -> usize {
        let Self { sampler, programs: Programs { refused, .. }, .. } = self;
        let start = sampler.random.below(commands.count);
        let candidate = |turn: usize| match turn.checked_sub(WEIGHTED_TRIES) {
            None => sampler.choice(commands.site(), commands.count),
            Some(step) => (start + step) % commands.count,
        };
        let mut all = (0..WEIGHTED_TRIES + commands.count).map(candidate);
        let command = all.find(|command| !refused.contains(command)).unwrap_or(start);
        self.push_choice(commands, command);
        command
    }

    fn end_call(&mut self) {
        let Some(RunningCall { program, call, is_skipped, patch, .. }) =
            self.programs.running.take()
        else {
            return;
        };
        let Program { counts, calls, .. } = &mut self.programs.list[program];
        counts[calls[call].command][0] += u64::from(!is_skipped);
        let Some((start, depth)) = patch.filter(|_| self.is_valid()) else { return };
        // An exception may have left spans open.
        while self.frames.len() > depth + 1 {
            self.close_any();
        }
        self.named.clear();
        self.programs.list[program].calls[call].script = self.frame().script.take();
        if self.record.tokens.len() == start + 1 {
            self.drop_patch((start, depth));
        } else {
            self.close_any();
        }
        self.publish();
    }

    /// Unlike `close`, it takes a filter too, and leaves nothing to be copied.
    fn close_any(&mut self) {
        if self.frames.pop().is_some_and(|frame| frame.tag != Tag::Blank) {
            self.push(Token::CLOSE);
        }
    }

    /// For a test that is over. It gives `count` the name, the place and the counts of each command.
    pub fn end_programs(
        &mut self,
        has_failed: bool,
        mut count: impl FnMut(&str, u64, [u64; 2]) -> Result<()>,
    ) -> Result<()> {
        self.end_call();
        let list = mem::take(&mut self.programs.list);
        for Program { commands, counts, calls, .. } in &list {
            for call in calls {
                if let (Some(rest), Mode::Exact, false) = (&call.script, self.mode, has_failed) {
                    self.require_no_surplus(rest.clone());
                }
            }
            for (place, &counts) in counts.iter().enumerate() {
                count(&commands[place], place as u64, counts)?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::draws::Scope;

    #[test]
    fn a_filter_may_take_back_a_program_that_is_running() {
        let (mut drawer, mode) =
            (Drawer::default(), Mode::Random { point: [0; _], key: 1, seed: 1 });
        drawer.start(1, false, mode, Scope::Ordinary, &[], &[]);
        drawer.begin_filter();
        let program = drawer.begin_program(Labels { count: 1, of: &|_| "push" }, 1, 1);
        drawer.draw_all_calls();
        assert_eq!(drawer.next_call(program, false), Some(0));
        assert!(drawer.reject());
        drawer.end_programs(false, |_, _, _| panic!("the program was taken back")).unwrap();
    }
}
