//! The semicolon-separated format of the Unicode Character Database, which `tables/unicode` keeps.

use std::ops::RangeInclusive;

use anyhow::{Context, Result};

use crate::table::source::scalar;

/// The fields of each line that is not a comment.
pub fn records(file: &str) -> impl Iterator<Item = Vec<&str>> {
    let lines = file
        .lines()
        .filter_map(|line| line.split('#').next())
        .filter(|line| !line.trim().is_empty());
    lines.map(|line| line.split(';').map(str::trim).collect())
}

pub fn character(digits: &str) -> Result<char> {
    scalar(digits).with_context(|| format!("{digits:?} is no character"))
}

/// Reads `0620` or `0620..0625`.
pub fn characters(field: &str) -> Result<RangeInclusive<char>> {
    let (first, last) = field.split_once("..").unwrap_or((field, field));
    Ok(character(first)?..=character(last)?)
}
