//! What the Unicode Character Database says of each character.

use crate::generated::{FORMS, FORMS_A, FORMS_B, JOINING, LAM_ALEF, LETTERS, TRANSPARENT};

pub(crate) const LAM: char = '\u{644}';
pub(crate) const ALEF: char = '\u{627}';
pub(crate) const ALEF_MAKSURA: char = '\u{649}';
pub(crate) const SHADDA: char = '\u{651}';

/// The shape that a letter takes from its neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Joined to neither.
    Isolated,
    /// Joined to the letter before it.
    Final,
    /// Joined to the letter after it.
    Initial,
    /// Joined to both.
    Medial,
}

impl Form {
    /// The form of a letter that is joined on these sides.
    #[inline]
    pub fn joined(before: bool, after: bool) -> Form {
        [Form::Isolated, Form::Final, Form::Initial, Form::Medial]
            [usize::from(before) + 2 * usize::from(after)]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Joining {
    Never,
    Backward,
    Dual,
    Transparent,
}

#[inline]
fn table_index(character: char) -> usize {
    (character as usize).wrapping_sub(0x600)
}

#[inline]
pub(crate) fn joining(character: char) -> Joining {
    match character {
        ..'\u{AD}' => Joining::Never,
        // The UCD lets it join forwards, for Uighur. No host page has those shapes, and IBM's
        // engine and ICU never use them.
        ALEF_MAKSURA => Joining::Backward,
        '\u{200D}' => Joining::Dual,
        _ => JOINING.get(table_index(character)).copied().unwrap_or_else(|| {
            let at = TRANSPARENT.partition_point(|&(_, last)| last < character);
            let inside = TRANSPARENT.get(at).is_some_and(|&(first, _)| first <= character);
            if inside { Joining::Transparent } else { Joining::Never }
        }),
    }
}

/// Whether this is one of the eight marks from fathatan to sukun, shadda among them.
#[inline]
pub fn is_vowel_mark(character: char) -> bool {
    ('\u{64B}'..='\u{652}').contains(&character)
}

/// The presentation form of a letter or vowel mark, if Unicode has that one.
#[inline]
pub fn presentation_form(letter: char, form: Form) -> Option<char> {
    FORMS
        .get(table_index(letter))
        .map(|forms| forms[form as usize])
        .filter(|&shaped| shaped != '\0')
}

/// The ligature of lam with this alef.
pub(crate) fn lam_alef(alef: char, joined_before: bool) -> Option<char> {
    LAM_ALEF
        .iter()
        .find(|&&(other, _)| other == alef)
        .map(|(_, forms)| forms[usize::from(joined_before)])
}

#[inline]
pub(crate) fn is_lam_alef(character: char) -> bool {
    ('\u{FEF5}'..='\u{FEFC}').contains(&character)
}

/// The letters that a presentation form or ligature stands for, and which form of them it is.
///
/// ```
/// use hosttext_arabic::{Form, base_letters};
/// assert_eq!(base_letters('\u{FEFC}'), Some(("لا", Form::Final)));
/// assert_eq!(base_letters('ل'), None);
/// ```
#[inline]
pub fn base_letters(shaped: char) -> Option<(&'static str, Form)> {
    let &(start, length, form) = match shaped as usize {
        ..0xFB50 => return None,
        code @ ..0xFE70 => FORMS_A.get(code - 0xFB50)?,
        code => FORMS_B.get(code - 0xFE70)?,
    };
    let letters = LETTERS.get(start.into()..)?.get(..length.into())?;
    (length != 0).then_some((letters, form))
}

/// The first letter of a cell, shaped or not.
#[inline]
pub(crate) fn first_letter(cell: char) -> char {
    base_letters(cell).and_then(|(letters, _)| letters.chars().next()).unwrap_or(cell)
}
