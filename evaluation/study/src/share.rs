//! One machine's part of a study, written `2/4`.

use std::str::FromStr;

use anyhow::{Error, Result, bail};

use crate::{cell::Cell, seed};

#[derive(Clone, Copy)]
pub struct Share {
    /// From one.
    number: u64,
    count: u64,
}

impl Share {
    /// Decided by the cell's name, so that machines whose plans differ still agree.
    pub fn holds(self, cell: &Cell) -> bool {
        seed::hash(cell) % self.count == self.number - 1
    }
}

impl FromStr for Share {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.split_once('/').map(|(number, count)| (number.parse(), count.parse())) {
            Some((Ok(number), Ok(count))) if (1..=count).contains(&number) => {
                Ok(Self { number, count })
            }
            _ => bail!("a share is written like 2/4: the second of four, counting from one"),
        }
    }
}
