//! Bytes to short strings, for paths that decode, unshape and reverse in one pass.

use alloc::string::String;

use crate::sink::Sink;

/// Gives each byte up to four bytes of text, and 16 flags that mean what the caller likes.
#[derive(Clone, Debug)]
pub struct TextTable {
    /// From the low end: four bytes of UTF-8, the flags, a spare byte, and the length of the text.
    entries: [u64; 256],
}

impl Default for TextTable {
    fn default() -> Self {
        TextTable { entries: [0; 256] }
    }
}

impl TextTable {
    /// Sets a byte's text and flags. Returns `false`, changing nothing, if the text is too long.
    #[must_use]
    pub fn set(&mut self, byte: u8, text: &str, flags: u16) -> bool {
        let mut entry = [0; 8];
        let Some(room) = entry[..4].get_mut(..text.len()) else { return false };
        room.copy_from_slice(text.as_bytes());
        entry[4..6].copy_from_slice(&flags.to_le_bytes());
        entry[7] = text.len() as u8;
        self.entries[usize::from(byte)] = u64::from_le_bytes(entry);
        true
    }

    /// The flags of a byte.
    #[inline]
    pub fn flags(&self, byte: u8) -> u16 {
        (self.entries[usize::from(byte)] >> 32) as u16
    }

    /// Appends the text of each byte, and returns the union of their flags.
    #[inline]
    pub fn append(&self, bytes: &[u8], out: &mut String) -> u16 {
        self.append_all(bytes.iter(), out)
    }

    /// As [`append`](Self::append), from the last byte to the first.
    #[inline]
    pub fn append_reversed(&self, bytes: &[u8], out: &mut String) -> u16 {
        self.append_all(bytes.iter().rev(), out)
    }

    #[inline(always)]
    fn append_all<'a>(
        &self,
        bytes: impl ExactSizeIterator<Item = &'a u8>,
        out: &mut String,
    ) -> u16 {
        // SAFETY: both callers pass slice iterators, whose length is true, and `set` stores whole
        // strings of at most four bytes.
        unsafe {
            Sink::append(out.as_mut_vec(), bytes.len().saturating_mul(4), |sink| {
                let mut union = 0;
                for &byte in bytes {
                    let entry = self.entries[usize::from(byte)];
                    sink.put((entry as u32).to_le_bytes(), (entry >> 56) as usize);
                    union |= entry;
                }
                (union >> 32) as u16
            })
        }
    }
}
