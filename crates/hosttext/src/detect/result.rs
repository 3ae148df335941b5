//! What detection finds.

use alloc::{string::String, vec::Vec};

use super::framing::Structure;
use super::{Framing, Transfer};
use crate::{Codec, StringType};

/// The confidence from which a guess is called sure.
const SURE: f64 = 0.9;

/// The guesses about a file, and how it is divided.
#[derive(Clone, Debug)]
pub struct Detection {
    pub(super) guesses: Vec<Guess>,
    pub(super) structure: Structure,
}

impl Detection {
    /// The guesses, best first. Those that tie follow each other. There is at least one.
    pub fn guesses(&self) -> &[Guess] {
        &self.guesses
    }

    /// The first guess.
    pub fn best(&self) -> &Guess {
        &self.guesses[0]
    }

    /// How the file is divided, if the first guess is right.
    pub fn framing(&self) -> Framing {
        self.structure.framing
    }

    /// The length of the records, if it is fixed.
    pub fn record_length(&self) -> Option<usize> {
        if let Framing::Fixed(length) = self.framing() { Some(length) } else { None }
    }

    /// Whether there seem to be packed or binary numbers, which converting as text would ruin.
    pub fn has_binary(&self) -> bool {
        self.structure.has_binary
    }

    /// Whether lines end in EBCDIC's NL (`15`), so that [`Codec::swap_lf_nl`] gives line feeds.
    pub fn uses_nl(&self) -> bool {
        self.structure.uses_nl
    }
}

/// One way to read a file.
#[derive(Clone, Debug)]
pub struct Guess {
    pub(super) ccsid: u16,
    pub(super) codec: Codec,
    pub(super) string_type: Option<StringType>,
    pub(super) transfer: Option<Transfer>,
    pub(super) rank: usize,
    pub(super) confidence: f64,
    pub(super) preview: String,
    pub(super) has_bad_bytes: bool,
}

impl Guess {
    /// The code page. For Arabic and Hebrew it is the base CCSID, such as 420, in any order.
    pub fn ccsid(&self) -> u16 {
        self.ccsid
    }

    /// The order and shaping of Arabic and Hebrew, which may not be the CCSID's own.
    ///
    /// The logical types 5, 6, 10 and 11 read alike, and are given as 5, or as 10 for Unicode.
    pub fn string_type(&self) -> Option<StringType> {
        self.string_type
    }

    /// A codec with this code page and string type. It does not undo a [`transfer`](Self::transfer).
    pub fn codec(&self) -> &Codec {
        &self.codec
    }

    /// The conversion that the file has been through since it was in this code page.
    pub fn transfer(&self) -> Option<Transfer> {
        self.transfer
    }

    /// Its place, from 1. Code pages that read the sample identically tie, and share a place.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// From 0 to 1: the share of belief that the text reads this way. A tie has one share for all.
    pub fn confidence(&self) -> f64 {
        self.confidence
    }

    /// Whether the confidence is at least 0.9.
    pub fn is_sure(&self) -> bool {
        self.confidence >= SURE
    }

    /// A line's worth of the text, with padding shortened and `·` for bytes that are not text.
    pub fn preview(&self) -> &str {
        &self.preview
    }

    /// Whether the bytes that were looked at include some that have no character.
    pub fn has_bad_bytes(&self) -> bool {
        self.has_bad_bytes
    }
}
