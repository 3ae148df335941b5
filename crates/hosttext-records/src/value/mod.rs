//! Single values, between their host bytes and the text that stands for them in a row.

pub(crate) mod bytes;
pub(crate) mod decimal;
pub(crate) mod float;
pub(crate) mod moment;
pub(crate) mod number;
pub(crate) mod temporal;
pub(crate) mod text;

const HOST_BLANK: u8 = 0x40;

/// How a file spells the digits, signs and blanks of its numbers and dates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Charset {
    Ebcdic,
    Ascii,
}

impl Charset {
    pub fn blank(self) -> u8 {
        match self {
            Self::Ebcdic => HOST_BLANK,
            Self::Ascii => b' ',
        }
    }

    /// Whether a field was never given a value: it is all blanks or all low-values.
    pub fn is_unset(self, bytes: &[u8]) -> bool {
        bytes.iter().all(|&byte| byte == self.blank()) || bytes.iter().all(|&byte| byte == 0)
    }

    /// Whether there is nothing but blanks and low-values.
    pub fn is_padding(self, bytes: &[u8]) -> bool {
        // Without an early exit the loop is vectorised, and most FILLER is long and empty.
        bytes.iter().fold(0, |data, &byte| data | (byte & !self.blank())) == 0
    }
}

/// `bytes` without the blanks and low-values at the end. A blank is a single bit in either charset.
pub(crate) fn trim_padding(mut bytes: &[u8], blank: u8) -> &[u8] {
    let data_bits = u64::from_ne_bytes([!blank; 8]);
    while let Some((rest, last)) = bytes.split_last_chunk() {
        let data = u64::from_le_bytes(*last) & data_bits;
        if data != 0 {
            return &bytes[..bytes.len() - data.leading_zeros() as usize / 8];
        }
        bytes = rest;
    }
    &bytes[..bytes.iter().rposition(|&byte| byte & !blank != 0).map_or(0, |last| last + 1)]
}
