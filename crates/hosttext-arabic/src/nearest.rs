//! The nearest shape that a code page has.

use alloc::vec::Vec;

use crate::Form::{self, Final, Initial, Isolated, Medial};
use crate::joining::{is_lam_alef, lam_alef};
use crate::{base_letters, presentation_form};

/// The Arabic letters and the presentation forms that code pages draw on.
const RANGES: [core::ops::RangeInclusive<char>; 3] =
    ['\u{621}'..='\u{6D3}', '\u{FB50}'..='\u{FBFF}', '\u{FE70}'..='\u{FEFC}'];

/// For each letter and presentation form, the character of a code page that is closest in shape
/// and still reads back as the same letter.
///
/// ```
/// # use hosttext_arabic::NearestForms;
/// // A page with only the plain and the initial meem, as IBM420 has.
/// let forms = NearestForms::new(|c| ['م', '\u{FEE3}'].contains(&c).then_some(c));
/// assert_eq!(forms.get('\u{FEE4}'), Some('\u{FEE3}')); // medial as initial
/// assert_eq!(forms.get('\u{FEE2}'), Some('م')); // final as isolated
/// assert_eq!(forms.get('ب'), None);
/// ```
#[derive(Clone, Debug)]
pub struct NearestForms([Vec<Option<char>>; 3]);

impl NearestForms {
    /// Derives the table. `reads_back` says what a character is after encoding and decoding it,
    /// so a page's own one-way mappings come first wherever they keep the letter.
    pub fn new(reads_back: impl Fn(char) -> Option<char>) -> NearestForms {
        NearestForms(RANGES.map(|range| range.map(|cell| nearest(cell, &reads_back)).collect()))
    }

    /// The character to write for a letter or a presentation form, if the page has the letter at all.
    #[inline]
    pub fn get(&self, cell: char) -> Option<char> {
        let which =
            usize::from(cell >= *RANGES[1].start()) + usize::from(cell >= *RANGES[2].start());
        *self.0[which].get((cell as usize).wrapping_sub(*RANGES[which].start() as usize))?
    }
}

fn nearest(cell: char, reads_back: impl Fn(char) -> Option<char>) -> Option<char> {
    let mut buffer = [0; 4];
    let (letters, form) = base_letters(cell).unwrap_or((cell.encode_utf8(&mut buffer), Isolated));
    let last = letters.chars().next_back()?;
    let single = letters.len() == last.len_utf8();
    let shaped = |form: Form| match form {
        Isolated | Final if is_lam_alef(cell) => lam_alef(last, form == Final),
        _ => presentation_form(last, form).filter(|_| single),
    };
    // Joining forwards shows most, so it is the last thing given up. A plain letter is drawn isolated.
    let plain = single.then_some(last);
    let candidates = match form {
        Isolated => [shaped(Isolated), plain, shaped(Final), shaped(Initial), shaped(Medial)],
        Final => [None, shaped(Isolated), plain, shaped(Medial), shaped(Initial)],
        Initial => [None, shaped(Medial), shaped(Isolated), plain, shaped(Final)],
        Medial => [None, shaped(Initial), shaped(Final), shaped(Isolated), plain],
    };
    let keeps_letter = |&back: &char| {
        Some(back) == plain || base_letters(back).is_some_and(|(same, _)| same == letters)
    };
    let exact = || {
        candidates.into_iter().flatten().find(|&candidate| reads_back(candidate) == Some(candidate))
    };
    reads_back(cell).filter(keeps_letter).or_else(exact)
}
