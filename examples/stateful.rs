//! Finds the shortest program on which a ring buffer differs from its model.

use std::collections::VecDeque;

use vppart::{Config, input::*, returned};

const CAPACITY: usize = 3;

#[derive(Default)]
struct Ring {
    slots: [u8; CAPACITY],
    read: usize,
    write: usize,
}

impl Ring {
    fn push(&mut self, x: u8) {
        self.slots[self.write] = x;
        self.write = (self.write + 1) % CAPACITY;
    }

    fn pop(&mut self) -> u8 {
        let x = self.slots[self.read];
        self.read = (self.read + 1) % CAPACITY;
        x
    }

    /// The fault: a full ring looks like an empty one.
    fn len(&self) -> usize {
        (self.write + CAPACITY - self.read) % CAPACITY
    }
}

#[derive(Default)]
struct State {
    ring: Ring,
    model: VecDeque<u8>,
}

fn main() -> vppart::Result<()> {
    let push = command("push", any::<u8>("x"), |state: &mut State, x| {
        state.ring.push(x);
        state.model.push_back(x);
    });
    let pop = command("pop", (), |state: &mut State, ()| {
        assert_eq!(Some(returned(state.ring.pop())), state.model.pop_front());
    });
    let push = push.when(|state| state.model.len() < CAPACITY);
    let calls = program("calls", [push, pop.when(|state| !state.model.is_empty())]);

    let report = Config::new().check("is a queue", &calls, |calls| {
        calls.run(&mut State::default(), |state| assert_eq!(state.ring.len(), state.model.len()));
    })?;
    print!("{report}");
    assert_eq!(report.text().matches("\n    push(x = 0)").count(), CAPACITY);
    Ok(())
}
