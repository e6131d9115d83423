//! The child's side: it answers tests until one fails.

use std::{io::Read, mem, os::unix::net::UnixStream, sync::atomic::Ordering::Relaxed};

use super::{
    code_coverage,
    message::{self, Answer, ERROR_KINDS},
    shared::WorkerState,
    streams,
};
use crate::{
    Case, Result,
    case::{KnownInputs, KnownVerdict, Plan, Verdict},
    draws,
    execute::{
        PropertyFn,
        sanitizers::{Leaks, reports},
    },
    memory,
};

/// What a child takes with it.
pub(super) struct ChildSide<'a, 'b, 'c> {
    pub state: &'a WorkerState,
    /// That of the first worker, which keeps what all have in common.
    pub first: &'a WorkerState,
    pub plan: &'b Plan,
    pub known: &'b mut KnownInputs,
    pub call: &'b mut PropertyFn<'c>,
}

impl ChildSide<'_, '_, '_> {
    /// The process ends when this returns.
    pub fn serve(mut self, socket: &UnixStream) {
        if let Err(error) = self.run_tests(socket) {
            let (kind, mut bytes) = (
                ERROR_KINDS.iter().position(|&kind| kind == error.kind()).unwrap_or(0),
                Vec::new(),
            );
            let _ = message::add(&mut bytes, |out| {
                out.numbers([Answer::GaveUp as u64, kind as u64])
                    .and_then(|()| out.bytes(error.message()))
            });
            self.state.write(socket, &bytes);
        }
        self.state.flush(socket);
        code_coverage::write();
    }

    fn run_tests(&mut self, mut socket: &UnixStream) -> Result<()> {
        let (leaks, inputs) =
            (Leaks::new(&self.first.inherited_leaks), self.plan.parameters().declared_inputs());
        let (mut case, mut batch, mut answer) = (Case::new(), Vec::new(), Vec::new());
        // SAFETY: only the lifetimes are dropped, and `case` does not outlive this call.
        let (state, to_parent) = unsafe {
            mem::transmute::<(&WorkerState, &UnixStream), (&'static WorkerState, &'static UnixStream)>(
                (self.state, socket),
            )
        };
        case.drawer.observer = Some(memory::boxed(move |change: &[u8]| {
            let head = (change.len() as u32 + 1).to_ne_bytes();
            [&head[..], &[Answer::Draws as u8], change]
                .into_iter()
                .for_each(|part| state.write(to_parent, part));
        })?);
        // A batch is a message of messages. The parent is gone if there is none.
        let mut len = [0; 4];
        while socket.read_exact(&mut len).is_ok() {
            memory::reserve(&mut batch, u32::from_ne_bytes(len) as usize)?;
            batch.resize(u32::from_ne_bytes(len) as usize, 0);
            let mut tests = if socket.read_exact(&mut batch).is_ok() { &batch[..] } else { break };
            while let Some(mut test) = message::split(&mut tests) {
                message::read_test(&mut test, self.plan.axes(), &mut case.test)?;
                case.begin(inputs)?;
                state.begun.fetch_add(1, Relaxed);
                let mut run = || (self.call)(&mut case, self.known);
                let returned = if let Some(leaks) = &leaks { leaks.watch(run) } else { run() };
                // The child is killed when it is no longer needed, and its buffers with it.
                streams::flush();
                reports::exit_if_any();
                let outcome = case.conclude(returned?)?;
                // With other workers, this one's tests may never have their turn.
                if inputs > 0
                    && self.plan.workers == 1
                    && case.drawer.record.state == draws::State::Valid
                {
                    self.known.add_of_the_search(
                        case.hash(),
                        KnownVerdict::of(&outcome, &case.drawer.record),
                    )?;
                }
                answer.clear();
                message::add(&mut answer, |out| {
                    out.number(Answer::Outcome as u64)?;
                    outcome.write(out).and_then(|()| case.feedback.write(out))
                })?;
                state.write(socket, &answer);
                if outcome.verdict == Verdict::Failed {
                    return Ok(());
                }
            }
            state.flush(socket);
        }
        Ok(())
    }
}
