//! Choosing the bytes that are weighed, and hiding the numbers among them.

use alloc::{string::String, vec, vec::Vec};

use super::{Bits, Transfer};

/// What hidden bytes become. It is NUL in every code page.
pub(super) const MASK: char = '\0';
const SHIFT_OUT: u8 = 0x0E;
const SHIFT_IN: u8 = 0x0F;
const BLANK: u8 = 0x40;

const PIECE: usize = 2 << 10;
/// So many bytes are taken from the start, and up to as many again from later pieces with rare bytes.
const ENOUGH: usize = 8 << 10;

/// Pieces of the input, each with its long runs of one byte cut short.
pub(super) struct Sample {
    pub(super) pieces: Vec<Vec<u8>>,
    /// The cost of what is hidden in them.
    pub(super) hidden: Bits,
    /// What the whole would cost as data with no language in it.
    pub(super) noise: Bits,
}

impl Sample {
    /// The input as it is, and as EBCDIC with its packed and binary numbers hidden.
    pub(super) fn plain_and_ebcdic(bytes: &[u8], period: Option<usize>) -> (Sample, Sample) {
        let numbers = numbers(bytes, period);
        let (mut plain, mut ebcdic, mut hidden) = (Vec::new(), Vec::new(), 0);
        for places in chosen_places(bytes, &numbers) {
            plain.push(places.iter().map(|&at| bytes[at]).collect());
            hidden += places.iter().filter(|&&at| numbers[at] && bytes[at] != 0).count();
            let piece = places.iter().map(|&at| if numbers[at] { 0 } else { bytes[at] });
            ebcdic.push(with_first_shift(piece.collect()));
        }
        // With the cost of its mask, a hidden byte comes to about eight bits.
        (Sample::new(plain, 0.0), Sample::new(ebcdic, 6.5 * hidden as Bits))
    }

    /// The sample as it was on the host.
    pub(super) fn before(&self, transfer: Transfer) -> Sample {
        let pieces = self.pieces.iter().map(|piece| with_first_shift(transfer.undo(piece)));
        Sample::new(pieces.collect(), 0.0)
    }

    /// The characters, if the pieces are UTF-8 apart from where they were cut.
    pub(super) fn as_utf8(&self) -> Option<String> {
        let valid = |piece: &Vec<u8>| {
            let cut = piece.iter().take(3).take_while(|&&byte| byte >> 6 == 0b10).count();
            let is_whole =
                str::from_utf8(&piece[cut..]).err().is_none_or(|e| e.error_len().is_none());
            let first = piece[cut..].utf8_chunks().next().filter(|_| is_whole)?;
            Some(first.valid().trim_start_matches('\u{FEFF}').into())
        };
        self.pieces.iter().map(valid).collect::<Option<Vec<String>>>().map(|texts| texts.concat())
    }

    fn new(pieces: Vec<Vec<u8>>, hidden: Bits) -> Sample {
        Sample { noise: hidden + cost_as_noise(&pieces), pieces, hidden }
    }
}

/// A little more than the bytes would cost if only their frequencies and runs were known.
fn cost_as_noise(pieces: &[Vec<u8>]) -> Bits {
    let (mut counts, mut rest) = ([0.0; 256], 0.0);
    for stretch in pieces.iter().flat_map(|piece| piece.chunk_by(|a, b| (*a == 0) == (*b == 0))) {
        match stretch {
            [0] => rest += 3.0,
            [0, _, more @ ..] => rest += 5.5 + 0.3 * more.len() as Bits,
            // Scraps between numbers are letters in some code page or other, and prove nothing.
            _ if stretch.len() < 4 && pieces[0].len() > 8 => rest += 5.0 * stretch.len() as Bits,
            _ => {
                for run in stretch.chunk_by(|a, b| a == b) {
                    counts[usize::from(run[0])] += 1.0;
                    rest += 2.0 * (run.len() - 1) as Bits;
                }
            }
        }
    }
    let seen = counts.iter().filter(|&&count| count > 0.0);
    let total: Bits = seen.clone().sum();
    let by_frequency: Bits =
        seen.map(|count| count * (libm::log2(total / count) + 1.4) + 5.0).sum();
    rest + by_frequency.min(8.0 * total)
}

/// The offsets of the bytes in each piece.
fn chosen_places(bytes: &[u8], numbers: &[bool]) -> Vec<Vec<usize>> {
    let (mut pieces, mut taken, mut seen) = (Vec::<Vec<usize>>::new(), 0, [0u32; 256]);
    let mut previous_end = 0;
    for start in (0..bytes.len()).step_by(PIECE) {
        let range = start..bytes.len().min(start + PIECE);
        let is_rare = |at: usize| !numbers[at] && seen[usize::from(bytes[at])] < 2;
        if taken >= 2 * ENOUGH || (taken >= ENOUGH && !range.clone().any(is_rare)) {
            continue;
        }
        if pieces.is_empty() || previous_end != start {
            pieces.push(Vec::new());
        }
        previous_end = range.end;
        let (mut places, mut at) = (Vec::new(), start);
        for run in bytes[range].chunk_by(|a, b| a == b) {
            // Double-byte characters must stay in step.
            places.extend(at..at + run.len().min(4 + run.len() % 2));
            at += run.len();
        }
        taken += places.len();
        places.iter().filter(|&&at| !numbers[at]).for_each(|&at| seen[usize::from(bytes[at])] += 1);
        pieces.last_mut().into_iter().for_each(|piece| piece.extend(&places));
    }
    pieces
}

/// The length of the double-byte run at the start of some bytes, with its shifts. The bytes may end first.
fn shifted_run(bytes: &[u8]) -> Option<usize> {
    let codes = bytes.strip_prefix(&[SHIFT_OUT])?;
    match codes.iter().position(|&byte| byte < BLANK) {
        Some(length) => (codes[length] == SHIFT_IN && length % 2 == 0).then_some(length + 2),
        None => Some(bytes.len()),
    }
}

/// Where the SI is, if the bytes were cut from the middle of a double-byte run.
fn end_of_cut_run(bytes: &[u8]) -> Option<usize> {
    let end = bytes.iter().position(|&byte| byte < BLANK).filter(|&at| bytes[at] == SHIFT_IN)?;
    // A packed number may end in the same byte, so look for a whole run too.
    let next_run = end + memchr::memchr(SHIFT_OUT, &bytes[end..])?;
    shifted_run(&bytes[next_run..]).map(|_| end)
}

/// Restores the SO of a piece that starts in the middle of a double-byte run.
pub(super) fn with_first_shift(mut piece: Vec<u8>) -> Vec<u8> {
    if let Some(end) = end_of_cut_run(&piece) {
        piece.splice(..end % 2, [SHIFT_OUT]);
    }
    piece
}

/// Whether EBCDIC text has no use for a byte: it is a control, but no tab or line end.
pub(super) fn is_binary(byte: u8) -> bool {
    (byte < BLANK && ![0x05, 0x0D, 0x15, 0x25].contains(&byte)) || byte == 0xFF
}

/// For each byte of EBCDIC data, whether it may belong to a number rather than to text. Hiding a
/// letter too many loses little, but a sign byte that is read as a letter misleads in every record.
pub(super) fn numbers(bytes: &[u8], period: Option<usize>) -> Vec<bool> {
    let mut numbers = vec![false; bytes.len()];
    let mut at = end_of_cut_run(bytes).map_or(0, |end| end + 1);
    while at < bytes.len() {
        if let Some(length) = shifted_run(&bytes[at..]) {
            at += length;
            continue;
        }
        if is_binary(bytes[at]) {
            let (before, after) = reach(&bytes[..at], bytes[at], &bytes[at + 1..]);
            numbers[at - before..=at + after].fill(true);
        }
        // The sign of a zoned number is a national letter in many pages.
        numbers[at] |= matches!(bytes[..=at], [.., 0xF0..=0xF9, 0xF0..=0xF9, 0xC0 | 0xD0]);
        at += 1;
    }
    if let Some(period) = period {
        hide_columns(bytes, period, &mut numbers);
    }
    numbers
}

/// How far a number with this control byte in it may reach to each side.
fn reach(before: &[u8], control: u8, after: &[u8]) -> (usize, usize) {
    const LONGEST_PACKED: usize = 9;
    let is_digits = |byte: &&u8| **byte >> 4 < 10 && **byte & 0xF < 10;
    let is_last = |byte: u8| byte >> 4 < 10 && matches!(byte & 0xF, 0xC | 0xD | 0xF);
    let packed_before =
        before.iter().rev().take(LONGEST_PACKED).take_while(|b| is_digits(b) && **b != BLANK);
    let digits_after = after.iter().take(LONGEST_PACKED).take_while(is_digits).count();
    let is_packed = after.get(digits_after).is_some_and(|&byte| is_last(byte));
    let packed_after = if is_packed { digits_after + 1 } else { 0 };
    let integer_after = after.iter().take(3).take_while(|&&byte| byte != SHIFT_OUT).count();
    let reach_after = match control {
        0 => packed_after.max(integer_after),
        _ if is_last(control) => 0,
        _ if is_packed => packed_after,
        _ => integer_after.min(1),
    };
    (packed_before.count(), reach_after)
}

/// Hides the whole of each column that often holds a number, unless that would cut a double-byte run.
fn hide_columns(bytes: &[u8], period: usize, numbers: &mut [bool]) {
    let shifts = |at: usize| [SHIFT_OUT, SHIFT_IN].contains(&bytes[at]);
    if (0..bytes.len()).any(|at| shifts(at) && !numbers[at]) {
        return;
    }
    for column in 0..period {
        let places = (column..bytes.len()).step_by(period);
        // Low values also pad text.
        let hits = places.clone().filter(|&at| numbers[at] && bytes[at] != 0).count();
        if 3 * hits > places.len() {
            places.for_each(|at| numbers[at] = true);
        }
    }
}
