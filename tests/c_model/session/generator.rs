//! `vppart_gen`. The model counts capacity and shards itself, and takes its tests one at a time
//! from a twin that has neither, uses the portable kernels, and is never saved.

use std::ptr::null_mut;

use arbitrary::Arbitrary;
use vppart::{ErrorKind, Generator, Value, ffi::*};

use super::{
    arguments::{Int, Pointers, Real, Verdict, require},
    axis::{ModelAxis, bits},
    config::{ConfigPair, ModelConfig, PATIENCE},
};
use crate::c::{self, Handle, ok};

/// Fills a buffer, to show what a call leaves alone.
const UNWRITTEN: u64 = 0xA5A5_A5A5_A5A5_A5A5;
/// Bounds a session's time, since a shard draws the whole run and `fscs` is quadratic.
const MAX_TESTS: usize = 1000;

#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Call {
    Start,
    Next {
        exact: bool,
        len: u8,
    },
    Fill {
        exact: bool,
        len: u8,
    },
    /// A draw during which the filter gives up, unless it is done first.
    Interrupt {
        patience: u8,
    },
    /// Observes the last test drawn, perhaps with one value changed.
    Observe {
        exact: bool,
        change: Option<(u8, (Real, Int))>,
        len: u8,
    },
    /// Saves, and loads with the config as it is by now.
    Reload {
        damage: u8,
    },
}

struct ModelGenerator {
    config: ModelConfig,
    twin: Generator,
    drawn: usize,
    observed: usize,
    last: Vec<Value>,
}

impl ModelGenerator {
    fn new(config: &ModelConfig) -> Verdict<Self> {
        let twin = Generator::new(&config.twin()?).unwrap();
        let last = config.axes.iter().map(ModelAxis::least).collect();
        Ok(Self { config: config.clone(), twin, drawn: 0, observed: 0, last })
    }

    fn need_room(&self, tests: usize, config: &ModelConfig) -> Verdict {
        let full = config.fixed_capacity && self.drawn + self.observed + tests > config.capacity;
        if full { Err(VPPART_FULL) } else { Ok(()) }
    }

    fn need_exactness(&self, exact: bool) -> Verdict {
        require(exact || self.config.axes.iter().all(ModelAxis::fits_a_double))
    }

    /// Draws the run's next test, and returns whether it is this shard's.
    fn advance(&mut self) -> Verdict<bool> {
        self.need_room(1, &self.config)?;
        let test = self.twin.next_values().map_err(|error| match error.kind() {
            ErrorKind::Exhausted => VPPART_EXHAUSTED,
            ErrorKind::TooManyRejections if self.config.filtered => VPPART_TOO_MANY_REJECTIONS,
            _ => panic!("{error}"),
        })?;
        self.config.check(test);
        self.last = test.to_vec();
        self.drawn += 1;
        Ok((self.drawn - 1) % self.config.shard.1 == self.config.shard.0)
    }

    /// Writes up to `most` tests, and returns how many.
    fn fill(&mut self, exact: bool, out: &mut [u64], most: usize) -> Verdict<usize> {
        self.need_exactness(exact)?;
        require(out.len() >= self.last.len())?;
        let mut written = 0;
        for row in out.chunks_exact_mut(self.last.len()).take(most) {
            match std::iter::repeat_with(|| self.advance()).find(|ours| *ours != Ok(false)) {
                Some(Err(status)) if written == 0 => return Err(status),
                Some(Err(_)) => break,
                _ => written += 1,
            }
            for (word, &value) in row.iter_mut().zip(&self.last) {
                *word = bits(as_passed(value, exact));
            }
        }
        Ok(written)
    }

    fn observe(&mut self, exact: bool, test: &[Value]) -> Verdict {
        self.need_exactness(exact)?;
        require(test.len() == self.last.len())?;
        require(self.config.axes.iter().zip(test).all(|(axis, &value)| axis.holds(value)))?;
        // Every shard observes at the end of the round.
        while self.drawn % self.config.shard.1 > self.config.shard.0 {
            match self.advance() {
                Err(VPPART_EXHAUSTED) => break,
                verdict => _ = verdict?,
            }
        }
        self.need_room(1, &self.config)?;
        self.twin.observe_values(test).unwrap();
        self.observed += 1;
        Ok(())
    }

    fn reload(&mut self, config: &ModelConfig, damaged: bool) -> Verdict {
        let same_domain =
            config.axes == self.config.axes && config.filtered == self.config.filtered;
        if damaged || !same_domain || ![(0, 1), self.config.shard].contains(&config.shard) {
            return Err(VPPART_BAD_DATA);
        }
        self.need_room(0, config)?;
        (self.config.capacity, self.config.fixed_capacity) =
            (config.capacity, config.fixed_capacity);
        Ok(())
    }
}

fn as_passed(value: Value, exact: bool) -> Value {
    if exact { value } else { Value::Real(value.to_f64()) }
}

pub struct GeneratorPair {
    handle: Handle<vppart_gen>,
    model: Option<ModelGenerator>,
}

impl GeneratorPair {
    pub fn new() -> Self {
        Self { handle: c::no_generator(), model: None }
    }

    pub fn call(&mut self, call: &Call, config: &ConfigPair, pointers: &Pointers) -> vppart_status {
        let Some(model) = self.model.as_ref().filter(|model| model.drawn < MAX_TESTS) else {
            return self.start(config, pointers);
        };
        // A buffer is one too short or too long now and then.
        let about_one_test =
            |len: u8| model.last.len() + usize::from(len > 240) - usize::from(len < 16);
        match *call {
            Call::Start => self.start(config, pointers),
            Call::Next { exact, len } => self.draw(exact, about_one_test(len), false, pointers),
            Call::Fill { exact, len } => self.draw(exact, len.into(), true, pointers),
            Call::Interrupt { patience } => self.interrupt(patience % 16),
            Call::Observe { exact, change, len } => {
                let mut test = model.last.clone();
                if let Some((axis, number)) = change {
                    let axis = usize::from(axis) % test.len();
                    test[axis] = model.config.axes[axis].choose(number);
                }
                test.resize(about_one_test(len), Value::Int(0));
                test.iter_mut().for_each(|value| *value = as_passed(*value, exact));
                self.observe(exact, &test, pointers)
            }
            Call::Reload { damage } => self.reload(damage, config, pointers),
        }
    }

    fn model(&mut self) -> &mut ModelGenerator {
        self.model.as_mut().unwrap()
    }

    fn replace_handle(&mut self, status: vppart_status, made: Handle<vppart_gen>) {
        assert_eq!(status == VPPART_OK, !made.raw.is_null());
        if status == VPPART_OK {
            self.handle = made;
        }
    }

    fn start(&mut self, config: &ConfigPair, pointers: &Pointers) -> vppart_status {
        let mut made = c::no_generator();
        let status = unsafe {
            vppart_gen_new(pointers.pass(config.handle.raw), pointers.pass(&mut made.raw))
        };
        self.replace_handle(status, made);
        pointers.expect(status, || {
            self.model = Some(ModelGenerator::new(&config.model)?);
            Ok(())
        })
    }

    fn draw(&mut self, exact: bool, len: usize, many: bool, pointers: &Pointers) -> vppart_status {
        // One word more than `len` catches an overrun.
        let mut actual = (vec![UNWRITTEN; len + 1], usize::MAX);
        let mut expected = actual.clone();
        let (generator, out) =
            (pointers.pass(self.handle.raw), pointers.pass(actual.0.as_mut_ptr()));
        let mut written = || pointers.pass(&mut actual.1);
        let status = unsafe {
            match (many, exact) {
                (false, false) => vppart_gen_next(generator, out.cast(), len),
                (false, true) => vppart_gen_next_values(generator, out.cast(), len),
                (true, false) => vppart_gen_fill(generator, out.cast(), len, written()),
                (true, true) => vppart_gen_fill_values(generator, out.cast(), len, written()),
            }
        };
        pointers.expect(status, || {
            let tests =
                self.model().fill(exact, &mut expected.0[..len], if many { len } else { 1 })?;
            expected.1 = if many { tests } else { usize::MAX };
            Ok(())
        });
        assert_eq!(actual, expected);
        status
    }

    fn interrupt(&mut self, patience: u8) -> vppart_status {
        let mut actual = vec![UNWRITTEN; self.model().last.len()];
        let mut expected = actual.clone();
        // A shard would keep the other shards' tests that it drew before the filter gave up.
        PATIENCE.set((self.model().config.shard.1 == 1).then_some(patience));
        let status = unsafe {
            vppart_gen_next_values(self.handle.raw, actual.as_mut_ptr().cast(), actual.len())
        };
        if PATIENCE.take() != Some(0) || status != VPPART_CALLBACK_ERROR {
            assert_eq!(
                status,
                self.model().fill(true, &mut expected, 1).err().unwrap_or(VPPART_OK)
            );
        }
        assert_eq!(actual, expected);
        status
    }

    fn observe(&mut self, exact: bool, test: &[Value], pointers: &Pointers) -> vppart_status {
        let mut words = Vec::from_iter(test.iter().copied().map(bits));
        let (generator, words) =
            (pointers.pass(self.handle.raw), pointers.pass(words.as_mut_ptr()));
        let status = if exact {
            unsafe { vppart_gen_observe_values(generator, words.cast(), test.len()) }
        } else {
            unsafe { vppart_gen_observe(generator, words.cast(), test.len()) }
        };
        pointers.expect(status, || self.model().observe(exact, test))
    }

    fn reload(&mut self, damage: u8, config: &ConfigPair, pointers: &Pointers) -> vppart_status {
        let mut size = 0;
        ok(unsafe { vppart_gen_save(self.handle.raw, null_mut(), 0, &mut size) });
        let mut bytes = vec![0; size];
        ok(unsafe { vppart_gen_save(self.handle.raw, bytes.as_mut_ptr(), size, &mut size) });
        let damaged = damage >= 224;
        if damaged {
            bytes[size * usize::from(damage - 224) / 32] ^= 1;
        }
        let mut made = c::no_generator();
        let (handle, bytes) = (pointers.pass(config.handle.raw), pointers.pass(bytes.as_mut_ptr()));
        let status = unsafe { vppart_gen_load(handle, bytes, size, pointers.pass(&mut made.raw)) };
        self.replace_handle(status, made);
        pointers.expect(status, || self.model().reload(&config.model, damaged))
    }
}
