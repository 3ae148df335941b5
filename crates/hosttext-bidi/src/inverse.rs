//! The embedding levels of a paragraph in visual order.
//!
//! A guess is checked by running it forward. Where that gives another screen, the levels that the
//! forward run found are the next guess. If a few rounds find no text that shows this screen, the
//! first guess stands: a terminal user can type screens that the bidi algorithm never makes.

use alloc::vec::Vec;

use crate::classes::{AGAINST_THE_FLOW, AL, Class, Classes, L};
use crate::forward::Forward;
use crate::islands::{Islands, Reach};
use crate::order::{Style, arrange, characters};

const ROUNDS: usize = 3;

#[derive(Clone, Debug, Default)]
pub(crate) struct Inverse {
    pub(crate) levels: Vec<u8>,
    islands: Islands,
    check: Forward,
    reading: Vec<char>,
    order: Vec<usize>,
    shown: Vec<usize>,
}

impl Inverse {
    /// Sets the levels of `screen`, and `order` to where each character of the reading stands in it.
    pub(crate) fn resolve(
        &mut self,
        screen: &[char],
        classes: &[Class],
        rtl: bool,
        style: Style,
        order: &mut Vec<usize>,
    ) {
        self.levels.clear();
        self.levels.resize(screen.len(), rtl.into());
        if !Classes::in_text(classes).meets(AGAINST_THE_FLOW[usize::from(rtl)]) {
            return arrange(&self.levels, classes, style, order);
        }
        // IBM's engine takes the Arabic comma for a right-to-left character, so there it parts Latin
        // words. One that faces that way is read as the Arabic semicolon, which always does.
        let parts_words = |at: &usize| screen[at - 1..=*at] == [' ', '،'] && classes[at + 1] == L;
        let mut commas = (1..screen.len() - 1).filter(parts_words).peekable();
        if !rtl || commas.peek().is_none() {
            return self.search(screen, classes, rtl, style, order);
        }
        let (mut screen, mut classes) = (screen.to_vec(), classes.to_vec());
        commas.for_each(|at| (screen[at], classes[at]) = ('؛', AL));
        self.search(&screen, &classes, rtl, style, order);
    }

    fn search(
        &mut self,
        screen: &[char],
        classes: &[Class],
        rtl: bool,
        style: Style,
        order: &mut Vec<usize>,
    ) {
        let mut most_unpaired = None;
        for reach in [Reach::Likely, Reach::LettersOnly, Reach::AllNumbers, Reach::UpToBrackets] {
            self.islands.guess(
                screen,
                classes,
                rtl,
                style.marks_after_base,
                reach,
                &mut self.levels,
            );
            for _ in 0..ROUNDS {
                let shows_screen = self.try_reading(screen, classes, rtl, style);
                // Tearing brackets from their words is too high a price for the same screen.
                let unpaired = self.check.unpaired_brackets;
                if unpaired <= *most_unpaired.get_or_insert(unpaired) && shows_screen {
                    return core::mem::swap(order, &mut self.order);
                }
                for (&at, &level) in self.order.iter().zip(&self.check.levels) {
                    self.levels[at] = level;
                }
            }
        }
        self.islands.guess(
            screen,
            classes,
            rtl,
            style.marks_after_base,
            Reach::Likely,
            &mut self.levels,
        );
        arrange(&self.levels, classes, style, order);
    }

    /// Reads the screen with the current levels, and says whether that reading shows the screen.
    fn try_reading(&mut self, screen: &[char], classes: &[Class], rtl: bool, style: Style) -> bool {
        arrange(&self.levels, classes, style, &mut self.order);
        self.reading.clear();
        self.reading.extend(characters(screen, &self.levels, &self.order, style));
        self.check.classify(&self.reading);
        self.check.resolve(&self.reading, rtl);
        if self.order.iter().map(|&at| self.levels[at]).eq(self.check.levels.iter().copied()) {
            return true;
        }
        arrange(&self.check.levels, &self.check.classes, style, &mut self.shown);
        characters(&self.reading, &self.check.levels, &self.shown, style).eq(screen.iter().copied())
    }
}
