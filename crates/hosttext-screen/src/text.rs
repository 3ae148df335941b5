//! Text as cells. A letter and its combining marks share one, and a wide character has two.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::Direction;

/// `MOVE source (PM=I) TO target`, where the target has `length` characters.
///
/// Trailing blanks go, and the rest is reversed whatever it is. As in any `MOVE`, the result is then
/// cut or padded to the target's length. A combining mark stays with its letter.
///
/// ```
/// assert_eq!(hosttext_screen::move_inverse("program   ", 10), "margorp   ");
/// ```
pub fn move_inverse(source: &str, length: usize) -> String {
    let reversed = reversed(source.trim_end_matches(' '));
    reversed.chars().chain(std::iter::repeat(' ')).take(length).collect()
}

pub(crate) fn reversed(text: &str) -> String {
    text.graphemes(true).rev().collect()
}

/// What a device that does not reorder makes of a field, from left to right. It is its own inverse.
pub(crate) fn in_direction(text: &str, direction: Direction) -> String {
    if direction == Direction::Rtl { reversed(text) } else { text.into() }
}

pub(crate) fn cell_count(text: &str) -> usize {
    // The width of a whole string would count lam and alef as one.
    text.graphemes(true).map(UnicodeWidthStr::width).sum()
}

pub(crate) fn has_cell(character: char) -> bool {
    character.width() != Some(0)
}

/// The text without direction marks and the like, which stand alone and show nothing.
pub(crate) fn visible(text: &str) -> String {
    text.graphemes(true).filter(|cluster| cluster.width() > 0).collect()
}

/// Blanks fill the field on the side away from its start.
pub(crate) fn padded(cells: &str, length: usize, direction: Direction) -> String {
    let blanks = " ".repeat(length.saturating_sub(cell_count(cells)));
    if direction == Direction::Rtl { blanks + cells } else { format!("{cells}{blanks}") }
}
