//! The user's constraint on inputs.

use std::{fmt, sync::Arc};

use crate::{Result, Value};

type Predicate = dyn Fn(&[Value]) -> bool + Send + Sync;

#[derive(Clone)]
pub(crate) enum Filter {
    Closure(Arc<Predicate>),
    /// A C callback, which `call` recovers from `context`. Unlike a closure it needs no
    /// allocation that could abort, and it can give up with an error.
    Foreign {
        call: fn([usize; 2], &[Value]) -> Result<bool>,
        context: [usize; 2],
    },
}

impl Filter {
    pub fn accepts(&self, test: &[Value]) -> Result<bool> {
        match self {
            Self::Closure(accepts) => Ok(accepts(test)),
            Self::Foreign { call, context } => call(*context, test),
        }
    }
}

impl fmt::Debug for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Filter")
    }
}
