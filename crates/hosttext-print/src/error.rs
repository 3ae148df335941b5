//! What stops a row from printing, and what changed on the way to the page.

use std::collections::HashMap;
use std::fmt;

/// Different warnings beyond this many are counted together.
const MAX_WARNINGS: usize = 1000;

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A row, font map or time is malformed.
    Syntax,
    /// The printer file has no such record format.
    UnknownFormat,
    /// The record format has no such field.
    UnknownField,
    /// A value is of the wrong type, too long, out of range, or not in its code page.
    Value,
    /// A code page is unknown, or does not suit its use.
    CodePage,
    /// A font cannot print as given.
    Font,
    /// A page has too much on it.
    Limit,
}

/// Why a row, or a job, cannot be printed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    field: Option<String>,
    message: String,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self { kind, field: None, message: printable(&message.to_string()) }
    }

    pub(crate) fn value(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Value, message)
    }

    /// Names the field, unless one is named already.
    pub(crate) fn in_field(mut self, name: &str) -> Self {
        self.field.get_or_insert_with(|| printable(name));
        self
    }

    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The field at fault, if there is one.
    pub fn field(&self) -> Option<&str> {
        self.field.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(field) = &self.field {
            write!(f, "field {field}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Something that was cut, replaced or guessed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    message: String,
    count: u64,
}

impl Warning {
    /// How often it happened.
    pub fn count(&self) -> u64 {
        self.count
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        if self.count > 1 { write!(f, " ({} times)", self.count) } else { Ok(()) }
    }
}

/// Each different warning once, in the order of first occurrence.
#[derive(Debug, Default)]
pub(crate) struct Warnings {
    list: Vec<Warning>,
    index: HashMap<String, usize>,
}

impl Warnings {
    /// Counts an occurrence.
    pub fn add(&mut self, message: String) {
        self.entry(message).count += 1;
    }

    /// Records a state of affairs, which has no count.
    pub fn note(&mut self, message: String) {
        self.entry(message).count = 1;
    }

    fn entry(&mut self, mut message: String) -> &mut Warning {
        if self.list.len() >= MAX_WARNINGS && !self.index.contains_key(&message) {
            message = "there are further warnings".to_owned();
        }
        let index = *self.index.entry(message).or_insert_with_key(|message| {
            self.list.push(Warning { message: printable(message), count: 0 });
            self.list.len() - 1
        });
        &mut self.list[index]
    }

    pub fn as_slice(&self) -> &[Warning] {
        &self.list
    }
}

/// Escapes control characters, and shortens what a user's value has made very long.
fn printable(text: &str) -> String {
    const MAX_CHARS: usize = 600;
    let mut printable = String::with_capacity(text.len().min(MAX_CHARS));
    for c in text.chars().take(MAX_CHARS) {
        if c.is_control() { printable.extend(c.escape_default()) } else { printable.push(c) }
    }
    printable.extend(text.chars().nth(MAX_CHARS).map(|_| '…'));
    printable
}
