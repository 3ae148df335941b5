//! Arabic and Hebrew fields, reordered and shaped.

use std::hint::black_box;

use anyhow::Result;
use hosttext::{Codec, Direction, Field};
use hosttext_peers::icu::{Inverse, Pipeline};

use crate::corpus;
use crate::harness::{Harness, nanoseconds_each};

pub const LENGTH: usize = 40;
const FIELD: Field = Field::bytes(LENGTH);
const COUNT: usize = 10_000;

/// ICU's right-aligned field for a text.
fn icu_field(icu: &mut Pipeline, text: &str) -> Option<[u8; LENGTH]> {
    let (bytes, mut field) = (icu.encode(text.as_bytes())?, [0x40; LENGTH]);
    field[LENGTH.checked_sub(bytes.len())?..].copy_from_slice(bytes);
    Some(field)
}

/// Texts and their fields. It leaves out those on which the engines disagree, and fails if they are many.
pub fn sample(
    harness: &Harness,
    ccsid: u16,
    keep: fn(&str) -> bool,
    count: usize,
) -> Result<(Vec<String>, Vec<[u8; LENGTH]>)> {
    let (codec, mut icu) = (
        Codec::new(ccsid)?.direction(Direction::Rtl).strict(true),
        Pipeline::open(ccsid, Inverse::LikeDirect)?,
    );
    let (mut fitting, mut differing) = (0, 0);
    let agrees = |text: &str| {
        let Some(ours) = codec.encode_field(text, FIELD).ok().filter(|_| keep(text)) else {
            return false;
        };
        // ICU writes no tails.
        let ours: Vec<u8> = ours
            .iter()
            .map(|&byte| if ccsid == 420 && byte == 0x45 { 0x40 } else { byte })
            .collect();
        let same = icu_field(&mut icu, text).is_some_and(|theirs| ours == theirs)
            && codec.decode(&ours).is_ok_and(|text| icu.decode(&ours) == Some(text.as_bytes()));
        (fitting, differing) = (fitting + 1, differing + usize::from(!same));
        same
    };
    let texts: Vec<String> =
        corpus::shuffled(harness, if ccsid == 420 { "ar" } else { "he" }, agrees)?
            .take(count)
            .collect();
    anyhow::ensure!(
        2 * differing <= fitting,
        "ICU disagrees on {differing} of {fitting} fields in {ccsid}"
    );
    let fields = texts.iter().filter_map(|text| icu_field(&mut icu, text)).collect();
    Ok((texts, fields))
}

pub fn run(harness: &mut Harness) -> Result<()> {
    let is_mixed: fn(&str) -> bool = |text| text.contains(|c: char| c.is_ascii_alphanumeric());
    for (kind, keep, targets) in [
        ("fields", (|_| true) as fn(&str) -> bool, [15.0, 8.0]),
        ("mixed fields", is_mixed, [3.0, 2.0]),
    ] {
        for ccsid in [420, 424] {
            let (texts, fields) = sample(harness, ccsid, keep, COUNT)?;
            let (codec, mut icu) = (
                Codec::new(ccsid)?.direction(Direction::Rtl),
                Pipeline::open(ccsid, Inverse::LikeDirect)?,
            );

            let name = format!("{ccsid} 40-byte {kind} decode");
            if harness.wants(&name) {
                let (mut decoder, mut text) = (codec.decoder(), String::new());
                let theirs = harness.time(&name, "ICU", || {
                    fields.iter().all(|field| black_box(icu.decode(field)).is_some())
                });
                let ours = harness.time(&name, "hosttext", || {
                    fields.iter().all(|field| {
                        text.clear();
                        decoder.decode_field(field, black_box(&mut text)).is_ok()
                    })
                });
                harness.compare(&name, nanoseconds_each(COUNT), ours.1, &[theirs], targets[0]);
            }

            let name = format!("{ccsid} 40-byte {kind} encode");
            if harness.wants(&name) {
                let (mut encoder, mut bytes) = (codec.encoder(), Vec::new());
                let theirs = harness.time(&name, "ICU", || {
                    texts.iter().all(|text| black_box(icu_field(&mut icu, text)).is_some())
                });
                let ours = harness.time(&name, "hosttext", || {
                    texts.iter().all(|text| {
                        bytes.clear();
                        encoder.encode_field(text, FIELD, black_box(&mut bytes)).is_ok()
                    })
                });
                harness.compare(&name, nanoseconds_each(COUNT), ours.1, &[theirs], targets[1]);
            }
        }
    }
    Ok(())
}
