//! Tables to rows.

pub(crate) mod csv;
mod encoding;
mod header;
pub(crate) mod json;
pub(crate) mod numbers;
pub(crate) mod options;
mod split;

use std::collections::HashMap;

use crate::error::{Error, ErrorKind};
use crate::{RecordFormat, formula};

/// The most bytes in a row: ample for any record, but a lost quote does not swallow a whole file.
fn longest_row(format: &RecordFormat) -> usize {
    (16 << 20) + 16 * format.layout().record_length() + names_length(format)
}

/// Room for all names, each with quotes and escapes.
fn names_length(format: &RecordFormat) -> usize {
    format.columns().iter().map(|column| 6 * column.name().len() + 16).sum()
}

fn too_long(limit: usize, line: u64) -> Error {
    Error::new(
        ErrorKind::Syntax,
        format!("the row is longer than the limit of {} MiB", limit >> 20),
    )
    .on_line(line)
}

/// Finds columns by the names that a table gives them.
struct Names {
    exact: HashMap<String, usize>,
    /// `None` where two columns have the same loose form.
    loose: HashMap<String, Option<usize>>,
}

impl Names {
    fn new(format: &RecordFormat) -> Self {
        let mut names = Self { exact: HashMap::new(), loose: HashMap::new() };
        for (index, column) in format.columns().iter().enumerate() {
            names.exact.insert(column.name().to_owned(), index);
            names
                .loose
                .entry(loose(column.name()))
                .and_modify(|only| *only = None)
                .or_insert(Some(index));
        }
        names
    }

    fn column(&self, name: &str) -> Option<usize> {
        let name = formula::unguarded(name.trim().trim_start_matches('\u{FEFF}'));
        let exact = |name: &str| self.exact.get(name).copied();
        exact(name)
            .or_else(|| exact(&name.to_uppercase()))
            .or_else(|| *self.loose.get(&loose(name))?)
    }
}

/// Databases change letter case, and turn hyphens into underscores.
fn loose(name: &str) -> String {
    name.to_uppercase().replace(|c: char| c == '_' || c.is_whitespace(), "-")
}
