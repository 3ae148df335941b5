//! What the letters of a text cost in a language.

use alloc::vec::Vec;

use unicode_normalization::UnicodeNormalization;

use super::candidates::LATIN;
use super::generated::EN;
use super::{Bits, fold};

/// A letter that the language's table lacks.
const FOREIGN_LETTER: Bits = 15.0;
/// Names have pairs that are all but unknown in other text.
const RAREST_PAIR: Bits = 12.0;
/// What an accent that the language lacks adds to the letter under it.
const FOREIGN_ACCENT: Bits = 11.0;
const FOREIGN_IDEOGRAPH: Bits = 15.5;
/// Saying which language a foreign word is in, if it is not English.
const OTHER_LANGUAGE: Bits = 5.0;
/// Changing between the language and foreign words, between words and inside one.
const CHANGE: (Bits, Bits) = (4.0, 12.0);

/// A table of `tables/letters/`. Its costs are in half bits.
pub(crate) struct Language {
    /// In order. The first stands for the edge of a word.
    pub(crate) letters: &'static [char],
    /// A row for each letter, with the cost of each letter after it.
    pub(crate) pairs: &'static [u8],
    /// Syllables and ideographs, in order.
    pub(crate) alone: &'static [(u16, u8)],
}

impl Language {
    /// The row that stands for a letter, and what it costs that this is not the letter's own.
    fn find(&self, letter: char) -> (usize, Bits) {
        let own = self.letters.binary_search(&letter).map(|at| (at, 0.0));
        let plain =
            |_| self.letters.binary_search(&unaccented(letter)).map(|at| (at, FOREIGN_ACCENT));
        own.or_else(plain).unwrap_or((0, FOREIGN_LETTER))
    }

    /// The cost of each letter, and of each end of a word.
    fn costs(&self, letters: &[Option<char>]) -> impl Iterator<Item = Bits> {
        let half = |cost: u8| Bits::from(cost) / 2.0;
        let mut previous = 0;
        letters.iter().map(move |&letter| {
            let (index, extra) = match letter {
                None => (0, 0.0),
                Some(letter) if fold::stands_alone(letter) => {
                    let found = self.alone.binary_search_by_key(&(letter as u32), |e| e.0.into());
                    (0, found.map_or(FOREIGN_IDEOGRAPH, |at| half(self.alone[at].1)))
                }
                Some(letter) => self.find(letter),
            };
            let pair = core::mem::replace(&mut previous, index) * self.letters.len() + index;
            extra + if pair == 0 { 0.0 } else { half(self.pairs[pair]).min(RAREST_PAIR) }
        })
    }
}

fn unaccented(letter: char) -> char {
    match letter {
        'æ' => 'a',
        'ø' => 'o',
        'ð' | 'đ' => 'd',
        'ß' => 's',
        'ł' => 'l',
        'à'..='ž' => letter.nfd().next().unwrap_or(letter),
        _ => letter,
    }
}

/// Lowers a word's costs to those in the Latin language that suits it best. Otherwise a list of
/// names from many lands would vote for whichever language has the most varied spelling.
fn try_as_name(word: &[Option<char>], costs: &mut [Bits]) {
    let mut least: Bits = costs.iter().sum();
    if word.iter().flatten().any(|&letter| letter > 'ž') {
        return;
    }
    for language in LATIN {
        let cost = OTHER_LANGUAGE + language.costs(word).sum::<Bits>();
        if cost < least {
            least = cost;
            costs.iter_mut().zip(language.costs(word)).for_each(|(old, new)| *old = new);
            costs[0] += OTHER_LANGUAGE;
        }
    }
}

/// The words of a text.
pub(super) struct Words {
    /// Folded letters, with one `None` after each word.
    letters: Vec<Option<char>>,
    as_foreign: Vec<Bits>,
}

impl Words {
    pub(super) fn new(text: &str) -> Words {
        let characters = text.chars().filter(|&character| !fold::is_transparent(character));
        let mut letters: Vec<_> = characters.map(fold::letter).chain([None]).collect();
        letters.dedup_by(|next, last| next.is_none() && last.is_none());
        let mut as_foreign: Vec<_> = EN.costs(&letters).collect();
        let mut start = 0;
        for word in letters.split_inclusive(Option::is_none) {
            try_as_name(word, &mut as_foreign[start..start + word.len()]);
            start += word.len();
        }
        Words { as_foreign, letters }
    }

    pub(super) fn are_ascii(&self) -> bool {
        self.letters.iter().flatten().all(char::is_ascii)
    }

    /// The cheapest way to read them as stretches of this language and of foreign words, which
    /// data in any language has among its codes and names.
    pub(super) fn cost(&self, language: &Language) -> Bits {
        let is_edge = |letter: Option<char>| letter.is_none_or(fold::stands_alone);
        let (mut own, mut foreign, mut previous): (Bits, Bits, _) = (0.0, 0.0, None);
        let costs = language.costs(&self.letters).zip(&self.as_foreign);
        for (&letter, (own_cost, foreign_cost)) in self.letters.iter().zip(costs) {
            let change = match (is_edge(previous), is_edge(letter)) {
                (true, _) => CHANGE.0,
                // Ending a word is part of that word.
                (false, true) if letter.is_none() => Bits::INFINITY,
                (false, true) => CHANGE.0,
                (false, false) => CHANGE.1,
            };
            (own, foreign) =
                (own.min(foreign + change) + own_cost, foreign.min(own + change) + foreign_cost);
            previous = letter;
        }
        own.min(foreign)
    }
}
