//! The first guess at a screen's levels: which stretches a person reads against the paragraph's flow.
//!
//! An *island* is such a stretch: Latin words with the numbers and brackets that belong to them in a
//! right-to-left paragraph, and right-to-left words in a left-to-right one.

use alloc::vec::Vec;
use core::ops::Range;

use crate::classes::*;
use crate::implicit;

/// How far an island reaches.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reach {
    Likely,
    /// Over no number to its right but one that touches it, as if the numbers had been typed first.
    LettersOnly,
    /// Over every number to its right.
    AllNumbers,
    /// As `Likely`, but never over a pair of brackets.
    UpToBrackets,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Islands {
    classes: Vec<Class>,
    pairs: Vec<(usize, usize)>,
    /// For each paired bracket its partner, and for anything else itself. Empty without pairs.
    partners: Vec<usize>,
}

impl Islands {
    /// Sets the level of each character of `screen`, whose classes are `original`.
    pub(crate) fn guess(
        &mut self,
        screen: &[char],
        original: &[Class],
        rtl: bool,
        marks_after_base: bool,
        reach: Reach,
        levels: &mut [u8],
    ) {
        let present = Classes::in_text(original);
        self.classes.clear();
        self.classes.extend(original);
        if present.meets(EXPLICIT) || present.has(NSM) || present.has(S) {
            self.simplify_classes(rtl, marks_after_base);
        }
        self.partners.clear();
        if present.has(ON) {
            self.pair_up(screen, original, rtl, reach);
        }
        let (mainland, inhabitants) = match rtl {
            true => (Classes::of(&[R, AL, AN]), Classes::of(&[L])),
            false => (Classes::of(&[L]), Classes::of(&[R, AL, AN])),
        };
        levels.fill(0);
        let mut at = 0;
        while let Some(first) = self.find(at..screen.len(), inhabitants) {
            let start = self.find_last(at..first, mainland).map_or(at, |before| before + 1);
            let end = self.find(first..screen.len(), mainland).unwrap_or(screen.len());
            let mut island = first..self.find_last(first..end, inhabitants).unwrap_or(first) + 1;
            if rtl {
                island = self.with_numbers(screen, island, start..end, reach);
            }
            island = self.with_partners(island, start..end);
            match rtl {
                true => self.classes[island].fill(L),
                false => {
                    read_from_the_right(&mut self.classes[island.clone()], &mut levels[island])
                }
            }
            at = end;
        }
        if rtl {
            read_from_the_right(&mut self.classes, levels);
        }
    }

    fn find(&self, range: Range<usize>, wanted: Classes) -> Option<usize> {
        self.classes[range.clone()]
            .iter()
            .position(|&class| wanted.has(class))
            .map(|at| range.start + at)
    }

    fn find_last(&self, range: Range<usize>, wanted: Classes) -> Option<usize> {
        self.classes[range.clone()]
            .iter()
            .rposition(|&class| wanted.has(class))
            .map(|at| range.start + at)
    }

    /// Gives marks the class of their base, and makes tabs part of the mainland and controls neutral.
    fn simplify_classes(&mut self, rtl: bool, marks_after_base: bool) {
        let mut right = ON;
        for class in self.classes.iter_mut().rev() {
            *class = match *class {
                S if rtl => R,
                S => L,
                NSM if !marks_after_base && matches!(right, R | AL) => right,
                class if EXPLICIT.has(class) => ON,
                class => class,
            };
            right = *class;
        }
        let mut left = ON;
        for class in &mut self.classes {
            left = if *class == NSM { left } else { *class };
            *class = left;
        }
    }

    /// Records partners, and gives to the mainland the brackets that belong there.
    fn pair_up(&mut self, screen: &[char], original: &[Class], rtl: bool, reach: Reach) {
        pair_brackets(screen, original, &mut self.pairs);
        if self.pairs.is_empty() {
            return;
        }
        self.partners.extend(0..screen.len());
        let (own, mainland) =
            if rtl { (R, Classes::of(&[R, AL, AN])) } else { (L, Classes::of(&[L])) };
        let (latin, letters) = (Classes::of(&[L]), Classes::of(&[L, R, AL, AN]));
        for index in 0..self.pairs.len() {
            let (opening, closing) = self.pairs[index];
            let is_latin = |at: Option<usize>| at.is_some_and(|at| self.classes[at] == L);
            // Brackets join a Latin island only if it goes on outside them.
            let stands_alone = || {
                self.find(opening..closing, latin).is_some()
                    && !is_latin(self.find_last(0..opening, letters))
                    && !is_latin(self.find(closing..screen.len(), letters))
            };
            if reach == Reach::UpToBrackets
                || self.find(opening..closing, mainland).is_some()
                || (rtl && stands_alone())
            {
                (self.classes[opening], self.classes[closing]) = (own, own);
            } else {
                (self.partners[opening], self.partners[closing]) = (closing, opening);
            }
        }
    }

    fn with_numbers(
        &self,
        screen: &[char],
        letters: Range<usize>,
        room: Range<usize>,
        reach: Reach,
    ) -> Range<usize> {
        let digits = Classes::of(&[EN]);
        let start = self.find(room.start..letters.start, digits).unwrap_or(letters.start);
        let mut end = letters.end;
        while let Some(digit) = self.find(end..room.end, digits) {
            let (gap, before) = (&screen[end..digit], screen[..start].last());
            let was_typed_first = reach == Reach::LettersOnly
                || reads_from_the_right(gap)
                || before.is_some_and(|quote| "\"'".contains(*quote) && gap.contains(quote))
                || (gap == [' '] && looks_like_a_unit(&screen[start..end]));
            if !gap.is_empty() && was_typed_first && reach != Reach::AllNumbers {
                break;
            }
            end = digit + 1;
        }
        let signs = |classes: &mut dyn Iterator<Item = &Class>| {
            classes.take_while(|&&class| class == ET).count()
        };
        let before = if start < letters.start {
            signs(&mut self.classes[room.start..start].iter().rev())
        } else {
            0
        };
        // A number sign on the right was typed before the word, as in `#FF0000`.
        let after = if end > letters.end && screen.get(end) != Some(&'#') {
            signs(&mut self.classes[end..room.end].iter())
        } else {
            0
        };
        start - before..end + after
    }

    fn with_partners(&self, island: Range<usize>, room: Range<usize>) -> Range<usize> {
        let partners = self.partners.get(island.clone()).unwrap_or_default();
        let partners = partners.iter().filter(|partner| room.contains(partner));
        partners
            .fold(island, |island, &partner| island.start.min(partner)..island.end.max(partner + 1))
    }
}

/// Whether the gap before a number has its punctuation on the side of right-to-left writing, as in
/// the screen `item .1` for `1. item`.
fn reads_from_the_right(gap: &[char]) -> bool {
    matches!(gap, [.., ' ', '.' | ',' | ':' | ';' | '،' | '؛' | '%' | '٪'])
}

/// A lone word of one or two letters that starts small, such as `kg` or `dB`, follows its number.
fn looks_like_a_unit(word: &[char]) -> bool {
    matches!(word, [first] | [first, _] if first.is_lowercase())
        && word.iter().all(|c| c.is_alphabetic())
}

/// Gives levels to a right-to-left stretch by running the forward rules from its right end. They
/// treat a number alike from either side.
fn read_from_the_right(classes: &mut [Class], levels: &mut [u8]) {
    classes.reverse();
    implicit::resolve_weak(classes, Classes::default(), true);
    implicit::resolve_levels(classes, true, levels);
    levels.reverse();
}
