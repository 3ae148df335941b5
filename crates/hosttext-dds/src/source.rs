//! Reads a source file's bytes as people save them.

use std::fmt;

use encoding_rs::{Encoding, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use hosttext::Codec;

/// Lines of 80 or 100 columns, without and with the sequence number and date.
const USUAL_RECORD_LENGTHS: [usize; 4] = [80, 92, 100, 112];
const RECORD_LENGTHS: std::ops::RangeInclusive<usize> = 60..=252;

const EBCDIC_BLANK: u8 = 0x40;
const EBCDIC_LINE_ENDS: [u8; 2] = [0x15, 0x25];

/// The text of a DDS source or a copybook.
///
/// ```
/// use hosttext_dds::SourceText;
///
/// assert_eq!(SourceText::decode(b"\xFF\xFEA\0", None)?.text(), "A");
/// assert_eq!(SourceText::decode(b"\x40\x40\xC1\x25", Some(37))?.text(), "  A\n");
/// # Ok::<(), hosttext_dds::SourceError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceText {
    text: String,
    member_ccsid: Option<u16>,
    guessed: Option<&'static str>,
}

/// Why a file's bytes are not a source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SourceError {
    /// The file is EBCDIC, and no EBCDIC CCSID was given.
    NeedsCcsid,
    /// The file is not text, or not in its encoding. The string says why.
    Unreadable(String),
}

impl fmt::Display for SourceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NeedsCcsid => "the source is in EBCDIC, so its CCSID is needed",
            Self::Unreadable(why) => why,
        })
    }
}

impl std::error::Error for SourceError {}

impl SourceText {
    /// The most bytes that a source may have. The largest real ones have a tenth of this.
    pub const MAX_BYTES: usize = 16 << 20;

    /// Decodes UTF-8 or UTF-16, with or without a byte-order mark, Shift-JIS or Windows-1252.
    ///
    /// `ccsid` names any other encoding. An EBCDIC one is for a raw member, in fixed records or
    /// with line ends, and is not applied to a file that has plainly been converted.
    ///
    /// # Errors
    /// If the bytes are EBCDIC and `ccsid` is not, are not text, or are more than
    /// [`Self::MAX_BYTES`].
    pub fn decode(bytes: &[u8], ccsid: Option<u16>) -> Result<Self, SourceError> {
        if bytes.len() > Self::MAX_BYTES {
            return Err(unreadable(format!("a source has at most {} MiB", Self::MAX_BYTES >> 20)));
        }
        let plain = |text| Self { text, member_ccsid: None, guessed: None };
        if let Some((encoding, mark)) =
            Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0)))
        {
            return strictly(encoding, &bytes[mark..]).map(plain);
        }
        // An untagged member is read as CCSID 37, which has everything that the syntax needs.
        let codec = ccsid.map(|ccsid| Codec::new(if ccsid == 65535 { 37 } else { ccsid }));
        let codec = codec.transpose().map_err(unreadable)?.map(|codec| codec.raw(true));
        let count = |wanted: u8| bytes.iter().filter(|&&byte| byte == wanted).count();
        if count(EBCDIC_BLANK) > count(b' ') && count(EBCDIC_BLANK) > bytes.len() / 8 {
            let codec = codec
                .filter(|codec| codec.code_page().is_ebcdic())
                .ok_or(SourceError::NeedsCcsid)?;
            return Ok(Self { text: member(bytes, &codec)?, member_ccsid: ccsid, guessed: None });
        }
        if bytes.iter().rev().skip_while(|&&byte| byte == 0).any(|&byte| byte == 0) {
            return Err(unreadable("this is not a text file: it holds zero bytes"));
        }
        if let Some(codec) = codec.filter(|codec| !codec.code_page().is_ebcdic()) {
            return Ok(plain(codec.decode(bytes).map_err(unreadable)?.into_inner()));
        }
        if is_mostly_utf8(bytes) {
            return strictly(UTF_8, bytes).map(plain);
        }
        Ok(match strictly(SHIFT_JIS, bytes).ok().filter(|text| looks_japanese(text)) {
            Some(text) => Self { guessed: Some("Shift-JIS"), ..plain(text) },
            None => Self { guessed: Some("Windows-1252"), ..plain(strictly(WINDOWS_1252, bytes)?) },
        })
    }

    /// The text. Each record of a raw member is a line.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text, by value.
    pub fn into_text(self) -> String {
        self.text
    }

    /// The CCSID, if the file was a raw EBCDIC member. Its Arabic and Hebrew are then still in the
    /// order and shapes that the host stores.
    pub fn member_ccsid(&self) -> Option<u16> {
        self.member_ccsid
    }

    /// The encoding's name, if nothing in the file marked it and it had to be guessed.
    pub fn guessed_encoding(&self) -> Option<&'static str> {
        self.guessed
    }
}

fn unreadable(why: impl fmt::Display) -> SourceError {
    SourceError::Unreadable(why.to_string())
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, SourceError> {
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    if is_damaged {
        let line = text.chars().take_while(|&c| c != '\u{FFFD}').filter(|&c| c == '\n').count() + 1;
        return Err(unreadable(format!("line {line} is not valid {}", encoding.name())));
    }
    Ok(text.into_owned())
}

/// One stray byte must not turn all of a UTF-8 file's letters into those of another encoding.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (valid, invalid) = bytes.utf8_chunks().fold((0, 0), |(valid, invalid), chunk| {
        let letters = chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        (valid + letters, invalid + chunk.invalid().len())
    });
    valid >= 4 * invalid
}

/// Sources are mostly blanks, and those show the byte order.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let is_common =
        |unit: [u8; 2]| bytes.chunks(2).filter(|&pair| pair == unit).count() > bytes.len() / 16;
    [([b' ', 0], UTF_16LE), ([0, b' '], UTF_16BE)]
        .into_iter()
        .find(|order| is_common(order.0))
        .map(|order| order.1)
}

/// Accented Latin letters can be valid Shift-JIS too, but then each stands alone inside a word.
fn looks_japanese(text: &str) -> bool {
    let chars: Vec<char> = text.chars().collect();
    let (mut apart, mut in_words) = (0, 0);
    for window in chars.windows(3).filter(|window| !window[1].is_ascii()) {
        let (before, after) = (window[0], window[2]);
        if before.is_ascii_alphabetic() || after.is_ascii_alphabetic() {
            in_words += 1;
        } else if !before.is_ascii() || !after.is_ascii() || window[1] < '\u{FF61}' {
            apart += 1;
        }
    }
    apart > 2 * in_words
}

fn member(bytes: &[u8], codec: &Codec) -> Result<String, SourceError> {
    let lines: Vec<_> = if bytes.iter().any(|byte| EBCDIC_LINE_ENDS.contains(byte)) {
        let lines = bytes.split_inclusive(|byte| EBCDIC_LINE_ENDS.contains(byte));
        lines
            .map(|line| line.split(|byte| [0x0D, 0x15, 0x25].contains(byte)).next().unwrap_or(line))
            .collect()
    } else if let Some(separator) =
        [&b"\r\n"[..], b"\n"].into_iter().find(|end| bytes.ends_with(end))
    {
        bytes
            .split_inclusive(|&byte| byte == b'\n')
            .map(|line| line.strip_suffix(separator).unwrap_or(line))
            .collect()
    } else {
        bytes.chunks(record_length(bytes)?).collect()
    };
    let mut text = String::with_capacity(bytes.len());
    for (index, line) in lines.into_iter().enumerate() {
        let decode = |bytes| {
            codec.decode(bytes).map_err(|error| unreadable(format!("line {}: {error}", index + 1)))
        };
        // Double-byte text makes a line shorter, and a remark past column 80 must not slide in.
        let is_numbered = line
            .get(..12)
            .is_some_and(|prefix| prefix.iter().all(|byte| (0xF0..=0xF9).contains(byte)));
        let columns = if is_numbered { 92 } else { 80 };
        let in_shift =
            |bytes: &[u8]| bytes.iter().rfind(|byte| [0x0E, 0x0F].contains(byte)) == Some(&0x0E);
        let (statement, remark) = line
            .split_at_checked(columns)
            .filter(|parts| !in_shift(parts.0))
            .unwrap_or((line, &[]));
        text.push_str(
            format!("{:columns$}{}", *decode(statement)?, *decode(remark)?).trim_end_matches(' '),
        );
        text.push('\n');
    }
    Ok(text)
}

/// The length at which the records' columns line up best.
fn record_length(bytes: &[u8]) -> Result<usize, SourceError> {
    let sample = &bytes[..bytes.len().min(1 << 16)];
    let agreement = |length: usize| {
        let pairs = sample.iter().zip(&sample[length.min(sample.len())..]);
        let inked =
            pairs.filter(|&(&above, &below)| above != EBCDIC_BLANK || below != EBCDIC_BLANK);
        let (both, any) = inked.fold((0, 1), |(both, any), (&above, &below)| {
            (both + usize::from(above != EBCDIC_BLANK && below != EBCDIC_BLANK), any + 1)
        });
        both * 1000 / any
    };
    // Of lengths that line up equally well the first is taken.
    let best = |lengths: &mut dyn Iterator<Item = usize>| {
        lengths
            .filter(|&length| bytes.len().is_multiple_of(length))
            .min_by_key(|&length| 1000 - agreement(length))
    };
    let usual = best(&mut USUAL_RECORD_LENGTHS.into_iter());
    let any = best(&mut { RECORD_LENGTHS });
    // A multiple of the true length lines up too, and by chance may line up better.
    let fits = |&usual: &usize| {
        any.is_none_or(|any| any % usual == 0 || 2 * agreement(usual) >= agreement(any))
    };
    usual.filter(fits).or(any).ok_or_else(|| {
        unreadable(format!(
            "the member has no line ends, and its {} bytes are not whole records",
            bytes.len()
        ))
    })
}
