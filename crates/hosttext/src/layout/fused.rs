//! One-pass conversion of the commonest fields: right-to-left words with blanks and punctuation.
//!
//! Such a field is simply reversed, so tables can do the rest. Each function leaves the output as it
//! was for any other field. The tables are derived from the general stages, and tests hold the two equal.

use alloc::{string::String, vec::Vec};

use hosttext_simd::TextTable;

use super::Plan;
use super::repertoire::CellTable;
use crate::arabic::{Form, TAIL, base_letters, has_tail, is_vowel_mark, presentation_form};
use crate::bidi::{Strength, mirror, strength};
use crate::{Direction, LamAlef, StringType, Tail, YehHamza};

const RTL: u16 = 1;
/// A Latin letter or a digit.
const LTR: u16 = 1 << 1;
const GENERAL: u16 = 1 << 2;
const TAIL_CELL: u16 = 1 << 3;
const MAKSURA: u16 = 1 << 4;
const HAMZA: u16 = 1 << 5;
const LIGATURE: u16 = 1 << 6;
const MARK: u16 = 1 << 7;
const LETTER: u16 = 1 << 8;
const JOINS_BEFORE: u16 = 1 << 9;
const JOINS_AFTER: u16 = 1 << 10;
const LAM: u16 = 1 << 11;
const ALEF: u16 = 1 << 12;
const TAKES_TAIL: u16 = 1 << 13;
const BLANK: u16 = 1 << 14;

fn direction_flags(character: char) -> u16 {
    match strength(character) {
        Strength::Rtl if character.is_alphabetic() => RTL | LETTER,
        Strength::Rtl => RTL,
        Strength::Ltr | Strength::Digit => LTR,
        Strength::Neutral => 0,
        _ => GENERAL,
    }
}

/// How the fields of a plan are stored, if they can be fused at all.
#[derive(Clone, Copy)]
struct Storage {
    left_first: bool,
    mirrors: bool,
    direction: Direction,
}

impl Storage {
    fn of(plan: &Plan) -> Option<Storage> {
        let options = &plan.options;
        let fusable = matches!(
            plan.string_type?,
            StringType::Visual | StringType::VisualRtl | StringType::VisualRtlSwapped
        ) && !(options.general_only || options.keeps_screen || options.edits_text())
            && options.lam_alef == LamAlef::Resize
            && options.yeh_hamza != YehHamza::TwoCell
            && plan.cells().is_some();
        fusable.then(|| Storage {
            left_first: !plan.starts_at_the_right(true),
            mirrors: plan.string_type != Some(StringType::VisualRtlSwapped),
            direction: plan.direction(),
        })
    }

    fn shown(self, character: char) -> char {
        if self.mirrors { mirror(character) } else { character }
    }

    #[inline]
    fn is_plain_rtl(self, flags: u16) -> bool {
        let rtl = match self.direction {
            Direction::Ltr => false,
            Direction::Rtl => true,
            _ => flags & RTL != 0,
        };
        rtl && flags & (LTR | GENERAL) == 0
    }

    /// Whether a field is stored as the table alone would store it.
    #[inline]
    fn is_plain_ltr(self, flags: u16) -> bool {
        self.left_first
            && flags & (RTL | GENERAL) == 0
            && matches!(self.direction, Direction::Auto | Direction::Ltr | Direction::FirstStrong)
    }
}

pub(crate) struct FusedDecoder {
    storage: Storage,
    right_to_left: TextTable,
    left_to_right: TextTable,
}

impl FusedDecoder {
    pub(super) fn new(plan: &Plan) -> Option<FusedDecoder> {
        let storage = Storage::of(plan)?;
        let mut fused = FusedDecoder {
            storage,
            right_to_left: TextTable::default(),
            left_to_right: TextTable::default(),
        };
        for (byte, &cell) in (0..=0xFF).zip(&plan.cells()?.0) {
            let mut buffer = [0; 4];
            let shaped = base_letters(cell).filter(|_| plan.is_arabic).map(|(letters, _)| letters);
            let text = if cell == TAIL {
                " "
            } else {
                shaped.unwrap_or(storage.shown(cell).encode_utf8(&mut buffer))
            };
            let flags = match text.chars().next() {
                _ if cell == CellTable::UNUSUAL => GENERAL,
                _ if cell == TAIL
                    && plan.is_arabic
                    && matches!(plan.options.tail, Tail::Auto | Tail::Space) =>
                {
                    TAIL_CELL
                }
                _ if cell == TAIL => GENERAL,
                Some('\u{649}') => RTL | LETTER | MAKSURA,
                Some('\u{621}') => RTL | LETTER | HAMZA,
                Some(first) if is_vowel_mark(first) && shaped.is_some() => RTL | MARK,
                _ if text.chars().nth(1).is_some() => RTL | LETTER | LIGATURE,
                _ => direction_flags(cell),
            };
            let fits = fused.right_to_left.set(byte, text, flags)
                && fused.left_to_right.set(byte, cell.encode_utf8(&mut [0; 4]), 0);
            if !fits {
                return None;
            }
        }
        Some(fused)
    }

    /// Appends the text of a plain field, and says whether it was one.
    #[inline]
    pub(crate) fn decode(&self, bytes: &[u8], out: &mut String) -> bool {
        let start = out.len();
        let flags = match self.storage.left_first {
            true => self.right_to_left.append_reversed(bytes, out),
            false => self.right_to_left.append(bytes, out),
        };
        let has = |wanted: u16| flags & wanted == wanted;
        let may_interact = has(TAIL_CELL) | has(MAKSURA | HAMZA) | has(LIGATURE | MARK);
        if self.storage.is_plain_rtl(flags) && (!may_interact || self.cells_are_independent(bytes))
        {
            return true;
        }
        out.truncate(start);
        let is_plain = self.storage.is_plain_ltr(flags) && !has(TAIL_CELL);
        if is_plain {
            self.left_to_right.append(bytes, out);
        }
        is_plain
    }

    /// Whether each tail is a blank between words, and no other cell changes its neighbour.
    fn cells_are_independent(&self, bytes: &[u8]) -> bool {
        let mut before = 0;
        let mut is_independent = |flags: u16| {
            let has = |this: u16, next: u16| (before & this != 0) & (flags & next != 0);
            let depends = has(MAKSURA, HAMZA)
                | has(LIGATURE, MARK)
                | (before & TAIL_CELL != 0) & (flags & LETTER == 0);
            before = flags;
            !depends
        };
        let flags = bytes.iter().map(|&byte| self.right_to_left.flags(byte));
        let inside = if self.storage.left_first {
            flags.rev().all(&mut is_independent)
        } else {
            { flags }.all(&mut is_independent)
        };
        inside && is_independent(0)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Letter {
    /// The byte of each form. An alef's last two are its ligatures with lam.
    bytes: [u8; 4],
    flags: u16,
    /// The byte in a left-to-right field.
    plain: u8,
}

pub(crate) struct FusedEncoder {
    storage: Storage,
    /// For each character of one or two UTF-8 bytes.
    letters: Vec<Letter>,
    tail: u8,
}

impl FusedEncoder {
    pub(super) fn new(plan: &Plan) -> Option<FusedEncoder> {
        let storage =
            Storage::of(plan).filter(|_| matches!(plan.options.tail, Tail::Auto | Tail::None))?;
        let general = Letter { flags: GENERAL, ..Letter::default() };
        let letters = ('\0'..'\u{800}')
            .map(|character| letter(plan, storage, character).unwrap_or(general))
            .collect();
        Some(FusedEncoder { storage, letters, tail: plan.repertoire().byte(TAIL).unwrap_or(0) })
    }

    /// Appends the bytes of a plain field. If it was one, says whether it is right-to-left.
    #[inline]
    pub(crate) fn encode(
        &self,
        mut utf8: &[u8],
        row: &mut Vec<Letter>,
        out: &mut Vec<u8>,
    ) -> Option<bool> {
        let mut flags = 0;
        row.clear();
        row.reserve(utf8.len() + 2);
        loop {
            let code;
            (code, utf8) = match *utf8 {
                [first @ 0xC2..0xE0, second @ 0x80..0xC0, ref rest @ ..] => {
                    (usize::from(first & 0x1F) << 6 | usize::from(second & 0x3F), rest)
                }
                [first @ 0..0x80, ref rest @ ..] => (first.into(), rest),
                [] => break,
                _ => return None,
            };
            let letter = self.letters[code];
            flags |= letter.flags;
            row.push(letter);
        }
        if self.storage.is_plain_ltr(flags) {
            out.extend(row.iter().map(|letter| letter.plain));
            return Some(false);
        }
        if !self.storage.is_plain_rtl(flags) || flags & (MAKSURA | HAMZA) == MAKSURA | HAMZA {
            return None;
        }
        let start = out.len();
        if flags & JOINS_BEFORE == 0 {
            out.extend(row.iter().map(|letter| letter.bytes[0]));
        } else if self.shape(row, out).is_none() {
            out.truncate(start);
            return None;
        }
        if self.storage.left_first {
            out[start..].reverse();
        }
        Some(true)
    }

    #[inline]
    fn shape(&self, row: &mut Vec<Letter>, out: &mut Vec<u8>) -> Option<()> {
        let (start, count) = (out.len(), row.len());
        row.push(Letter { flags: BLANK, ..Letter::default() });
        out.resize(start + count, 0);
        let cells = &mut out[start..];
        let (mut kept, mut joined, mut before, mut joined_earlier) = (0, false, 0, false);
        for pair in row.windows(2) {
            let (letter, next) = (pair[0], pair[1].flags);
            let joins = (letter.flags & JOINS_AFTER != 0) & (next & JOINS_BEFORE != 0);
            let is_ligature = (before & LAM != 0) & (letter.flags & ALEF != 0);
            let form = if is_ligature {
                2 + usize::from(joined_earlier)
            } else {
                usize::from(joined) + 2 * usize::from(joins)
            };
            let is_tail =
                (before & TAKES_TAIL != 0) & (letter.flags & BLANK != 0) & (next & BLANK == 0);
            if is_tail & (next & LETTER == 0) {
                return None;
            }
            kept -= usize::from(is_ligature);
            cells[kept] = if is_tail { self.tail } else { letter.bytes[form] };
            (kept, joined_earlier, joined, before) = (kept + 1, joined, joins, letter.flags);
        }
        out.truncate(start + kept);
        Some(())
    }
}

/// Learns how a character behaves by asking the general stages. `None` if only they can handle it.
fn letter(plan: &Plan, storage: Storage, character: char) -> Option<Letter> {
    const BEH: char = '\u{628}';
    let repertoire = plan.repertoire();
    let mut flags = Some(direction_flags(character))
        .filter(|&flags| flags != GENERAL && repertoire.holds(plan, character))?;
    let byte = |form| {
        repertoire.byte(
            presentation_form(character, form)
                .filter(|_| plan.is_arabic)
                .unwrap_or(storage.shown(character)),
        )
    };
    let mut bytes =
        [byte(Form::Isolated)?, byte(Form::Final)?, byte(Form::Initial)?, byte(Form::Medial)?];
    if plan.is_arabic && flags & RTL != 0 {
        let shape = |text: &[char]| {
            let mut cells = Vec::new();
            plan.shaper.ligatures(repertoire.has_ligatures()).join_letters(text, &mut cells);
            cells
        };
        let form = |cell: char| base_letters(cell).map(|(_, form)| form);
        let between = shape(&[BEH, character, BEH]);
        if let ([isolated], [_, joined]) =
            (&shape(&['\u{644}', character])[..], &shape(&[BEH, '\u{644}', character])[..])
        {
            (bytes[2], bytes[3], flags) =
                (repertoire.byte(*isolated)?, repertoire.byte(*joined)?, flags | ALEF);
        }
        let takes_tail =
            has_tail(character) && plan.writes_tails() && plan.options.tail == Tail::Auto;
        let facts = [
            (form(between[0]) == Some(Form::Initial), JOINS_BEFORE),
            (form(between[2]) == Some(Form::Final), JOINS_AFTER),
            (takes_tail, TAKES_TAIL),
            (character == '\u{644}', LAM),
            (character == '\u{649}', MAKSURA),
            (character == '\u{621}', HAMZA),
        ];
        flags |= facts.iter().filter(|fact| fact.0).fold(0, |flags, fact| flags | fact.1);
    }
    flags |= if character == ' ' { BLANK } else { 0 };
    Some(Letter { bytes, flags, plain: repertoire.byte(character)? })
}
