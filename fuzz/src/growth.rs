//! Finds time that grows faster than the input, which inputs of a fuzzer's size would never show.
//!
//! Now and then a piece of the input is repeated, first to a small size and then to a large one.
//! The input's hash decides when and where, so a finding can be replayed.

use std::hash::{DefaultHasher, Hasher};
use std::ops::Range;
use std::sync::LazyLock;
use std::time::Duration;

use cpu_time::ThreadTime;

use crate::{Body, Input};

const SMALL: usize = 12 << 10;
const FACTOR: usize = 8;
/// Linear work gives a ratio of 8, and quadratic work 64.
const WORST_RATIO: u32 = 28;
/// Shorter times are mostly noise.
const NOTICEABLE: Duration = Duration::from_millis(300);

/// One input in this many is stretched. 0 turns that off.
static EVERY: LazyLock<usize> = LazyLock::new(|| {
    std::env::var("STRETCH_EVERY").map_or(2048, |every| every.parse().expect("a number"))
});

pub(crate) fn hash(bytes: &[u8]) -> usize {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish() as usize
}

pub(crate) fn watch(data: &[u8], input: Input, check: fn(Input)) {
    let (body, hash) = (input.body.0, hash(data));
    if body.is_empty() || !hash.is_multiple_of(*EVERY) {
        return;
    }
    let piece = piece(body, hash >> 16);
    let time = |size: usize| {
        let repeats = body[piece.clone()].repeat(size.div_ceil(piece.len()));
        let stretched = [&body[..piece.start], &repeats, &body[piece.end..]].concat();
        let start = ThreadTime::now();
        check(Input { body: Body(&stretched), ..input });
        start.elapsed()
    };
    let (small, large) = (time(SMALL), time(SMALL * FACTOR));
    assert!(
        large < NOTICEABLE || large < small * WORST_RATIO,
        "repeating \"{}\" {FACTOR} times as often takes {large:?} in place of {small:?}",
        body[piece.clone()].escape_ascii()
    );
}

/// A few characters of the body, or a few of its lines.
fn piece(body: &[u8], hash: usize) -> Range<usize> {
    let (by_lines, count, place) = (hash.is_multiple_of(3), 1 + (hash >> 4) % 4, hash >> 8);
    let is_start = |&at: &usize| match at.checked_sub(1) {
        None => true,
        Some(before) if by_lines => body[before] == b'\n',
        Some(_) => body[at] & 0xC0 != 0x80,
    };
    let starts: Vec<usize> = (0..body.len()).filter(is_start).collect();
    let first = place % starts.len();
    starts[first]..starts.get(first + count).copied().unwrap_or(body.len())
}
