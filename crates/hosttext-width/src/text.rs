//! Half and full width for Unicode text.

use alloc::string::String;

use unicode_normalization::char::{compose, decompose_canonical};

use crate::generated::{TO_NARROW, TO_WIDE};

/// The half-width voicing marks, each with its combining form.
const VOICING_MARKS: [(char, char); 2] = [('\u{FF9E}', '\u{3099}'), ('\u{FF9F}', '\u{309A}')];

/// What widening does with a half-width kana and its voicing mark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Voicing {
    /// They stay two characters, as with IGCANKCNV, so the columns of a report keep their places.
    #[default]
    Apart,
    /// They become one character, as people write them.
    Joined,
}

fn lookup(pairs: &[(char, char)], character: char) -> Option<char> {
    pairs.binary_search_by_key(&character, |pair| pair.0).ok().map(|at| pairs[at].1)
}

/// The text with each character that has a full-width form in that form.
pub fn to_wide(text: &str, voicing: Voicing) -> String {
    let mut wide = String::with_capacity(text.len());
    for character in text.chars() {
        let mark = lookup(&VOICING_MARKS, character).filter(|_| voicing == Voicing::Joined);
        let joined = mark.and_then(|mark| compose(wide.chars().next_back()?, mark));
        if joined.is_some() {
            wide.pop();
        }
        wide.push(joined.or_else(|| lookup(&TO_WIDE, character)).unwrap_or(character));
    }
    wide
}

/// The text with each character that has a half-width form in that form. A voiced katakana
/// becomes two characters; hiragana and kanji stay as they are.
pub fn to_narrow(text: &str) -> String {
    let mut narrow = String::with_capacity(text.len());
    let mut push = |character: char| {
        // A combining mark stays with a base that stayed wide.
        let stays = VOICING_MARKS.iter().any(|marks| marks.1 == character)
            && !narrow.ends_with(|base| ('ｦ'..='ﾝ').contains(&base));
        narrow.push(lookup(&TO_NARROW, character).filter(|_| !stays).unwrap_or(character));
    };
    for character in text.chars() {
        let mut base = None;
        if ('ァ'..='ヺ').contains(&character) {
            decompose_canonical(character, |part| base = base.or(Some(part)));
        }
        match base.and_then(|base| lookup(&TO_NARROW, base)) {
            Some(_) => decompose_canonical(character, &mut push),
            None => push(character),
        }
    }
    narrow
}
