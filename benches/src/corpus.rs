//! Real text, drawn in random order so that a branch predictor cannot learn it.

use anyhow::{Context, Result, ensure};
use hosttext::Codec;

use crate::harness::Harness;

/// An endless random sequence of the lines of `text/LANGUAGE.txt` that pass a test.
pub fn shuffled(
    harness: &Harness,
    language: &str,
    mut keep: impl FnMut(&str) -> bool,
) -> Result<impl Iterator<Item = String>> {
    let path = harness.data.join(format!("text/{language}.txt"));
    let file = std::fs::read_to_string(&path)
        .with_context(|| format!("cannot read {}", path.display()))?;
    let lines: Vec<String> =
        file.lines().filter(|line| !line.is_empty() && keep(line)).map(String::from).collect();
    ensure!(!lines.is_empty(), "{} has no usable lines", path.display());
    let mut random = fastrand::Rng::with_seed(420);
    Ok(std::iter::repeat_with(move || lines[random.usize(..lines.len())].clone()))
}

/// Lines of text that `codec` holds exactly and that pass a test, and their `size` host bytes.
pub fn stream(
    harness: &Harness,
    language: &str,
    codec: &Codec,
    size: usize,
    mut keep: impl FnMut(&str, &[u8]) -> bool,
) -> Result<(String, Vec<u8>)> {
    let (strict, mut text, mut host) = (codec.clone().strict(true), String::new(), Vec::new());
    let mut encoder = strict.encoder();
    for line in shuffled(harness, language, |line| {
        strict.encode(line).is_ok_and(|bytes| keep(line, &bytes))
    })? {
        if host.len() >= size {
            break;
        }
        let line = line + "\n";
        encoder.encode_text(&line, &mut host)?;
        text += &line;
    }
    Ok((text, host))
}
