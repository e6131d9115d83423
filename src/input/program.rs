//! Stateful tests: a list of calls, to run against a system and its model.

use std::{fmt, sync::Arc};

use super::{DrawFn, Input, Inputs, collections::elements, ended};
use crate::{
    Result,
    draws::{CallCounter, Drawer, Labels, Tag},
};

type Precondition<S> = Arc<dyn Fn(&S) -> bool + Send + Sync>;

struct Call<S> {
    /// The place of its command.
    command: usize,
    precondition: Option<Precondition<S>>,
    action: Box<dyn Action<S>>,
}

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
    fn text(&self) -> String;
}

struct BoundCommand<I: Inputs, F> {
    name: Arc<str>,
    arguments: I::Values,
    run: Arc<F>,
}

impl<S, I: Inputs, F: Fn(&mut S, I::Values)> Action<S> for BoundCommand<I, F> {
    fn run(self: Box<Self>, state: &mut S) {
        (self.run)(state, self.arguments);
    }

    fn text(&self) -> String {
        let mut text = format!("{}(", self.name);
        I::write_arguments(&self.arguments, &mut text);
        text + ")"
    }
}

/// A call that `run` makes with values of `arguments`: one input, a tuple of them, or `()`. It fails
/// by panicking.
pub fn command<S, I, F>(name: &str, arguments: I, run: F) -> Command<S>
where
    I: Inputs + Send + Sync + 'static,
    F: Fn(&mut S, I::Values) + Send + Sync + 'static,
{
    let (validity, shared_name, run) =
        (arguments.validity(), Arc::<str>::from(name), Arc::new(run));
    let draw = move |drawer: &mut Drawer| {
        let bound = BoundCommand::<I, F> {
            name: shared_name.clone(),
            arguments: arguments.draw(drawer)?,
            run: run.clone(),
        };
        Some(Box::new(bound) as Box<dyn Action<S>>)
    };
    Command { name: name.into(), validity, precondition: None, draw: Box::new(draw) }
}

impl<S> Command<S> {
    /// The same command, skipped wherever `precondition` is false.
    pub fn when(self, precondition: impl Fn(&S) -> bool + Send + Sync + 'static) -> Self {
        Self { precondition: Some(Arc::new(precondition)), ..self }
    }
}

/// A list of calls. It is shown one call a line.
pub struct Program<S> {
    calls: Vec<Call<S>>,
    counter: Arc<CallCounter>,
}

/// Any list of calls of `commands`.
pub fn program<S: 'static>(
    name: &str,
    commands: impl IntoIterator<Item = Command<S>>,
) -> Input<Program<S>> {
    let commands: Vec<_> = commands.into_iter().collect();
    let validity = commands.iter().try_for_each(|command| command.validity.clone());
    let names: Arc<[String]> = commands.iter().map(|command| command.name.clone()).collect();
    let add = move |drawer: &mut Drawer, calls: &mut Vec<_>| {
        let chosen = drawer
            .begin_variant(Labels { count: commands.len(), of: &|index| &commands[index].name });
        let command = commands.get(chosen)?;
        let (precondition, action) = (command.precondition.clone(), (command.draw)(drawer)?);
        calls.push(Call { command: chosen, precondition, action });
        ended(drawer, true)
    };
    let calls = elements(name, Tag::List, .., add);
    let draw = move |drawer: &mut Drawer| {
        let (calls, counter) = (calls.draw(drawer)?, Arc::new(CallCounter::new(names.clone())));
        drawer.call_counters.push(counter.clone());
        Some(Program { calls, counter })
    };
    Input::drawn(name, draw).provided(validity)
}

impl<S> Program<S> {
    /// Makes each call whose precondition holds. `invariant` runs at the start and after each, and
    /// fails by panicking.
    pub fn run(self, state: &mut S, mut invariant: impl FnMut(&S)) {
        invariant(state);
        for Call { command, precondition, action } in self.calls {
            let is_made = precondition.is_none_or(|holds| holds(state));
            self.counter.add(command, is_made);
            if is_made {
                action.run(state);
                invariant(state);
            }
        }
    }
}

impl<S> fmt::Debug for Program<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = self.calls.iter().map(|call| call.action.text()).collect();
        f.write_str(&if lines.is_empty() { "no calls".into() } else { lines.join("\n") })
    }
}

impl<S> fmt::Debug for Command<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Command").field("name", &self.name).finish_non_exhaustive()
    }
}
