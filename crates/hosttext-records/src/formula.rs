//! The guard that keeps a spreadsheet from running a text cell as a formula.

use crate::value::decimal::Decimal;

pub(crate) const GUARD: char = '\'';

/// Whether `cell` is a formula, or would become one if guards were taken off it.
#[inline]
pub(crate) fn needs_guard(cell: &str) -> bool {
    !cell.as_bytes().first().is_none_or(u8::is_ascii_alphanumeric)
        && is_formula(cell.trim_start_matches(GUARD))
}

pub(crate) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix(GUARD).filter(|rest| needs_guard(rest)).unwrap_or(cell)
}

fn is_formula(cell: &str) -> bool {
    // Some importers drop leading blanks first, and Japanese ones take the wide signs as well.
    let text = cell.trim_start();
    let is_phone_number =
        |digits: &str| digits.chars().all(|c| c.is_numeric() || " -().,/٫٬".contains(c));
    match text.strip_prefix(['+', '-', '＋', '－', '−']) {
        _ if cell.starts_with(['\t', '\r']) => true,
        Some(unsigned) => !is_phone_number(unsigned) && Decimal::parse(text).is_none(),
        None => text.starts_with(['=', '@', '＝', '＠']),
    }
}
