//! Stateful tests: a list of calls, to run against a system and its model.

use std::{
    fmt::{self, Debug},
    mem,
    panic::{self, AssertUnwindSafe},
    sync::Arc,
};

use super::{
    DrawFn, Input, Inputs,
    call_counts::CallCounts,
    running::{Discard, discard, with_case},
    tuples::opening_of,
};
use crate::{
    Case, Result,
    draws::{Drawer, Labels, NoteKind},
};

type Precondition<S> = Box<dyn Fn(&S) -> bool + Send + Sync>;

/// One kind of call in a [`program`], on a state `S` that holds the system and its model.
pub struct Command<S> {
    name: String,
    validity: Result<()>,
    precondition: Option<Precondition<S>>,
    draw: Box<DrawFn<Box<dyn Action<S>>>>,
}

/// A command with its arguments.
trait Action<S> {
    fn run(self: Box<Self>, state: &mut S);
    fn show_arguments(&self, show: &mut dyn FnMut(&str, &dyn Debug));
}

struct BoundCommand<I: Inputs, F> {
    command: Arc<(I, F)>,
    arguments: I::Values,
}

impl<S, I: Inputs, F: Fn(&mut S, I::Values)> Action<S> for BoundCommand<I, F> {
    fn run(self: Box<Self>, state: &mut S) {
        (self.command.1)(state, self.arguments);
    }

    fn show_arguments(&self, show: &mut dyn FnMut(&str, &dyn Debug)) {
        self.command.0.show(&self.arguments, show);
    }
}

/// A call that `run` makes with values of `arguments`: one input, a tuple of them, or `()`. It fails
/// by panicking. It may [`draw`](crate::draw) more from the state, and an [`assume`](crate::assume)
/// that is false skips the rest of the call.
pub fn command<S, I, F>(name: &str, arguments: I, run: F) -> Command<S>
where
    I: Inputs + Send + Sync + 'static,
    F: Fn(&mut S, I::Values) + Send + Sync + 'static,
{
    let (validity, command) = (arguments.validity(), Arc::new((arguments, run)));
    let draw = move |drawer: &mut Drawer| {
        let bound = BoundCommand { arguments: command.0.draw(drawer)?, command: command.clone() };
        Some(Box::new(bound) as Box<dyn Action<S>>)
    };
    Command { name: name.into(), validity, precondition: None, draw: Box::new(draw) }
}

impl<S> Command<S> {
    /// The same command, which is called only where `precondition` holds.
    pub fn when(self, precondition: impl Fn(&S) -> bool + Send + Sync + 'static) -> Self {
        Self { precondition: Some(Box::new(precondition)), ..self }
    }

    fn is_enabled(&self, state: &S) -> bool {
        self.precondition.as_ref().is_none_or(|holds| holds(state))
    }
}

/// A list of calls. It is shown one call a line, and stays on the thread that drew it.
pub struct Program<S> {
    commands: Arc<[Command<S>]>,
    /// Each with the place of its command.
    calls: Vec<(usize, Box<dyn Action<S>>)>,
    counts: Arc<CallCounts>,
    /// Its number in the test that drew it.
    number: usize,
}

/// Any list of calls of `commands`.
pub fn program<S: 'static>(
    name: &str,
    commands: impl IntoIterator<Item = Command<S>>,
) -> Input<Program<S>> {
    let commands: Arc<[_]> = commands.into_iter().collect();
    let validity = commands.iter().try_for_each(|command| command.validity.clone());
    let names: Arc<[_]> = commands.iter().map(|command| command.name.clone()).collect();
    let draw = move |drawer: &mut Drawer| {
        let labels = Labels { count: names.len(), of: &|index| &names[index] };
        let (number, mut calls) = (drawer.begin_program(labels, 0, usize::MAX), Vec::new());
        while let Some(command) = drawer.draw_call() {
            calls.push((command, (commands[command].draw)(drawer)?));
        }
        let (commands, counts) = (commands.clone(), CallCounts::new(names.clone(), drawer));
        drawer.is_valid().then_some(Program { commands, calls, counts, number })
    };
    Input::drawn(name, draw).provided(validity)
}

impl<S> Program<S> {
    /// Makes each call whose precondition holds. `invariant` runs at the start and after each, and
    /// fails by panicking.
    pub fn run(mut self, state: &mut S, mut invariant: impl FnMut(&S)) {
        let (calls, commands, engine) = (mem::take(&mut self.calls), &self.commands, self.engine());
        invariant(state);
        'calls: for (mut command, mut action) in calls {
            engine.next_call();
            while !commands[command].is_enabled(state) {
                if !engine.skip_call(true) {
                    self.counts.add(command, true);
                    continue 'calls;
                }
                command = engine.next_call().unwrap_or(command);
                let drawn = engine.with_case(|case| (commands[command].draw)(&mut case.drawer));
                action = drawn.flatten().unwrap_or_else(|| discard());
            }
            engine.show_arguments(&*action);
            let ended = panic::catch_unwind(AssertUnwindSafe(|| action.run(state)));
            let is_skipped = ended.as_ref().is_err_and(|panic| panic.is::<Discard>());
            self.counts.add(command, is_skipped);
            match ended {
                Err(_) if is_skipped => _ = engine.skip_call(false),
                Err(panic) => panic::resume_unwind(panic),
                Ok(()) => invariant(state),
            }
        }
        engine.next_call();
    }

    /// Outside its own property, it runs as it was drawn and counts its own calls.
    fn engine(&self) -> Engine {
        let is_own = with_case(|case| self.counts.is_of(case)) == Some(true);
        if is_own {
            self.counts.leave_to_engine();
        }
        Engine(is_own.then_some(self.number))
    }
}

/// Ends a call that a panic broke off, and has the engine count a program that never ran.
impl<S> Drop for Program<S> {
    fn drop(&mut self) {
        self.engine().with_case(|case| case.drawer.rewind_program(self.number));
    }
}

/// The number of a program, if it runs within the test that drew it.
struct Engine(Option<usize>);

impl Engine {
    fn with_case<T>(&self, body: impl FnOnce(&mut Case) -> T) -> Option<T> {
        self.0.and_then(|_| with_case(body))
    }

    fn next_call(&self) -> Option<usize> {
        let number = self.0?;
        let (command, is_valid) =
            with_case(|case| (case.next_call(number), case.drawer.is_valid()))?;
        if is_valid { command } else { discard() }
    }

    fn skip_call(&self, is_untouched: bool) -> bool {
        self.with_case(|case| case.skip_call(is_untouched)) == Some(true)
    }

    fn show_arguments<S>(&self, action: &dyn Action<S>) {
        self.with_case(|case| {
            if case.test.wants_text {
                action.show_arguments(&mut |name, value| {
                    case.drawer.add_note(NoteKind::Value, name, &opening_of(value))
                });
            }
        });
    }
}

impl<S> Debug for Program<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = self.calls.iter().map(|(command, action)| {
            let mut arguments = Vec::new();
            action.show_arguments(&mut |_, value| arguments.push(format!("{value:?}")));
            format!("{}({})", self.commands[*command].name, arguments.join(", "))
        });
        f.write_str(&if self.calls.is_empty() {
            "no calls".into()
        } else {
            lines.collect::<Vec<_>>().join("\n")
        })
    }
}

impl<S> Debug for Command<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Command").field("name", &self.name).finish_non_exhaustive()
    }
}
