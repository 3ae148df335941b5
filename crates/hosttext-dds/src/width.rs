//! How many bytes Unicode text would take on the host when no code page is given.
//!
//! ```
//! // Five kanji take two bytes each, and a shift byte at either end.
//! assert_eq!(hosttext_dds::width::host_len("請求書番号"), 12);
//! ```

use unicode_width::UnicodeWidthChar;

/// Cuts text into its single-byte (`false`) and double-byte (`true`) stretches.
///
/// Symbols that both Western and East Asian code pages have, such as `“` and `×`, count as
/// double-byte only in text that has East Asian characters.
pub fn stretches(text: &str) -> impl Iterator<Item = (bool, &str)> {
    let ascii = text.is_ascii();
    let east_asian = !ascii && text.chars().any(|c| c.width() == Some(2));
    let mut rest = text;
    std::iter::from_fn(move || {
        let double = is_double_byte(rest.chars().next()?, east_asian);
        let differs = |c: char| takes_cell(c) && is_double_byte(c, east_asian) != double;
        let end = if ascii { None } else { rest.find(differs) };
        let (stretch, after) = rest.split_at(end.unwrap_or(rest.len()));
        rest = after;
        Some((double, stretch))
    })
}

/// The number of characters that take room of their own: all but marks and direction controls.
pub fn cells(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.chars().filter(|&c| takes_cell(c)).count() }
}

/// Whether a character takes room of its own.
pub fn takes_cell(c: char) -> bool {
    // Half-width voiced marks have no width in Unicode's tables, and a byte each on the host.
    c.width() != Some(0) || matches!(c, '\u{FF9E}' | '\u{FF9F}' | '\u{AD}')
}

/// The length in bytes, with SO and SI around each double-byte stretch.
pub fn host_len(text: &str) -> usize {
    stretches(text)
        .map(|(double, part)| if double { 2 * cells(part) + 2 } else { cells(part) })
        .sum()
}

fn is_double_byte(c: char, east_asian: bool) -> bool {
    match c {
        '€' | '‾' => false,
        '\u{2190}'..='\u{26FF}' | '※' | '\u{E000}'..='\u{F8FF}' => true,
        _ if east_asian => c.width_cjk() == Some(2),
        _ => c.width() == Some(2),
    }
}
