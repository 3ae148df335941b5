//! Text from the translations that Debian installs. The conformance check shares this file.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};

/// The languages that have statistics, by the names of their locales.
pub const LANGUAGES: [&str; 34] = [
    "ar", "bg", "cs", "da", "de", "el", "en", "es", "et", "fa", "fi", "fr", "he", "hr", "hu", "is",
    "it", "ja", "ko", "lt", "lv", "nb", "nl", "pl", "pt", "ro", "ru", "sk", "sv", "th", "tr", "uk",
    "zh_CN", "zh_TW",
];

/// The catalogues of iso-codes, libgtk-3-common and libglib2.0-data.
pub const CATALOGUES: [&str; 7] =
    ["iso_3166-1", "iso_3166-2", "iso_4217", "iso_639-2", "gtk30", "gtk30-properties", "glib20"];

/// Whether a line is in the quarter that is kept for measuring, and never counted. It goes by the
/// letters alone, so that a line stays out however another source punctuates it.
pub fn is_held_out(line: &str) -> bool {
    let letters = line.chars().filter(|c| c.is_alphabetic()).flat_map(char::to_lowercase);
    let fnv = letters.fold(0x811C_9DC5, |hash: u32, c| (hash ^ c as u32).wrapping_mul(0x0100_0193));
    (fnv >> 8).is_multiple_of(4)
}

/// The distinct translated lines of those catalogues that the language has. English is the originals.
pub fn lines(language: &str, catalogues: &[&str]) -> Result<BTreeSet<String>> {
    let mut lines = BTreeSet::new();
    let locale = if language == "en" { "fr" } else { language };
    for name in catalogues {
        let path = format!("/usr/share/locale/{locale}/LC_MESSAGES/{name}.mo");
        let Ok(file) = std::fs::read(&path) else { continue };
        for (original, translation) in
            messages(&file).with_context(|| format!("cannot read {path}"))?
        {
            // An original may start with a context, and the empty one stands for the header.
            let original = original.rsplit('\u{4}').next().unwrap_or_default();
            if !original.is_empty() && original != translation {
                let text = if language == "en" { original } else { translation };
                lines.extend(text.split(['\n', '\0']).filter_map(plain));
            }
        }
    }
    ensure!(!lines.is_empty(), "/usr/share/locale/{locale} has none of {catalogues:?}");
    Ok(lines)
}

/// A line without shortcut marks, unless it has placeholders, markup or options.
fn plain(line: &str) -> Option<String> {
    let is_code = line.contains(['%', '<', '{', '=', '\t']) || line.contains("--");
    let line = line.split("(_").next()?.replace('_', "").trim().to_owned();
    (!is_code && !line.is_empty()).then_some(line)
}

/// The UTF-8 messages of a little-endian `.mo` file.
fn messages(file: &[u8]) -> Option<Vec<(&str, &str)>> {
    let word = |at: usize| Some(u32::from_le_bytes(*file.get(at..)?.first_chunk()?) as usize);
    let string = |table: usize, index: usize| {
        let entry = word(table)? + 8 * index;
        str::from_utf8(file.get(word(entry + 4)?..)?.get(..word(entry)?)?).ok()
    };
    let count = word(8).filter(|_| word(0) == Some(0x9504_12DE))?;
    Some((0..count).filter_map(|index| Some((string(12, index)?, string(16, index)?))).collect())
}
