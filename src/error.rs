//! The crate's one error type.

use std::{
    any::Any,
    borrow::Cow,
    collections::TryReserveError,
    fmt::{self, Write},
    ops::RangeInclusive,
};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Every test that the strategy can give has run.
    Exhausted,
    /// The capacity is used up and may not grow.
    Full,
    /// An argument is wrong or past a limit.
    InvalidArgument,
    /// An allocation failed.
    OutOfMemory,
    /// The filter rejected, or the property discarded, too many inputs.
    TooManyRejections,
    /// Stored data is damaged, or belongs to another config.
    BadData,
    /// A callback gave up, or returned a value that it may not.
    Callback,
    /// The operating system refused something.
    System,
}

/// A failure, with a message that names its cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: Cow<'static, str>,
}

impl Error {
    pub(crate) const OUT_OF_MEMORY: Self = Self {
        kind: ErrorKind::OutOfMemory,
        message: Cow::Borrowed("out of memory; a smaller capacity reserves less"),
    };

    /// A message without arguments makes no heap call.
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: fmt::Arguments<'_>) -> Self {
        let message = match message.as_str() {
            Some(text) => Cow::Borrowed(text),
            None => try_format(message)
                .map_or(Cow::Borrowed("no memory left to describe the error"), Cow::Owned),
        };
        Self { kind, message }
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// `clone`, which without memory loses only the message.
    pub(crate) fn try_clone(&self) -> Self {
        match &self.message {
            Cow::Borrowed(_) => self.clone(),
            Cow::Owned(message) => Self::new(self.kind, format_args!("{message}")),
        }
    }

    pub(crate) fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        Self::OUT_OF_MEMORY
    }
}

/// Builds an [`Error`] from a kind and a format string.
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::Error::new($crate::ErrorKind::$kind, format_args!($($message)+))
    };
}

/// Returns an [`Error`] built from a kind and a format string.
macro_rules! bail {
    ($($error:tt)+) => { return Err($crate::error::error!($($error)+)) };
}

pub(crate) use {bail, error};

/// Passes `value` through if it is within `limits`.
pub(crate) fn within<T>(what: &str, value: T, limits: RangeInclusive<T>) -> Result<T>
where
    T: PartialOrd + fmt::Display,
{
    if !limits.contains(&value) {
        let (least, most) = limits.into_inner();
        bail!(InvalidArgument, "{what} is {value}; it must be from {least} to {most}");
    }
    Ok(value)
}

/// `format!`, or `None` without the memory for it.
pub(crate) fn try_format(arguments: fmt::Arguments<'_>) -> Option<String> {
    struct Growing(String);

    impl Write for Growing {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0.try_reserve(text.len()).map_err(|_| fmt::Error)?;
            self.0.write_str(text)
        }
    }

    let mut text = Growing(String::new());
    text.write_fmt(arguments).ok().map(|()| text.0)
}

pub(crate) fn panic_message(panic: &dyn Any) -> &str {
    let fixed = panic.downcast_ref::<&str>().copied();
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    fixed.or(formatted).unwrap_or("a panic without a message")
}
