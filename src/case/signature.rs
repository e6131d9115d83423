//! What tells one property from another.

use crate::{
    Config, Result,
    config::{Parameters, copy_name},
    memory,
};

/// Replay lines, past failures and journals belong to the property whose signature they match.
pub(crate) struct Signature {
    pub name: String,
    former_names: Vec<String>,
    pub parameters: Parameters,
}

impl Signature {
    pub fn new(name: &str, config: &Config) -> Result<Self> {
        Ok(Self {
            name: copy_name(name)?,
            former_names: memory::collect(config.former_names.iter().map(memory::string))?,
            parameters: config.parameters.try_clone()?,
        })
    }

    /// The name, and then the former ones.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        [&self.name].into_iter().chain(&self.former_names).map(String::as_str)
    }
}
