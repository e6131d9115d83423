use std::process::ExitCode;

use vppart::{Config, input::*};

#[derive(Default)]
struct Stacks {
    tested: Vec<u8>,
    model: Vec<u8>,
}

impl Stacks {
    fn push(&mut self, value: u8) {
        // The bug: growing cuts the first value down.
        if let [first] = &mut self.tested[..] {
            *first = 6.min(*first);
        }
        self.tested.push(value);
        self.model.push(value);
    }

    fn pop(&mut self, (): ()) {
        assert_eq!(self.tested.pop(), self.model.pop());
    }
}

fn main() -> vppart::Result<ExitCode> {
    let push = command("push", integer("value", 0..=99), Stacks::push);
    let pop = command("pop", (), Stacks::pop).when(|stacks| !stacks.model.is_empty());
    let calls = program("calls", [push, pop]);
    let report = Config::new()
        .set_repeatable(true)
        .check("stack", calls, |calls| calls.run(&mut Stacks::default(), |_| {}))?;
    print!("{report}");
    Ok(u8::from(!report.passed()).into())
}
