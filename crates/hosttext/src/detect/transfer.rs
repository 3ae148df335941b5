//! Host text that a file transfer has converted with the wrong table.

use alloc::vec::Vec;

use super::Bits;
use crate::CodePage;

/// The host pages that transfer programs assume, commonest first.
const ASSUMED: [u16; 3] = [37, 1047, 500];

/// A conversion from EBCDIC that took the file for Latin text. Converting back restores its bytes,
/// apart from line ends that the transfer added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transfer {
    from: u16,
    to: u16,
}

impl Transfer {
    pub(super) fn all(is_utf8: bool) -> impl Iterator<Item = Transfer> {
        ASSUMED.into_iter().map(move |from| Transfer { from, to: if is_utf8 { 1208 } else { 819 } })
    }

    /// The CCSID that the transfer took the file for.
    pub fn assumed_ccsid(self) -> u16 {
        self.from
    }

    /// The CCSID that it wrote: 819 or 1208.
    pub fn written_ccsid(self) -> u16 {
        self.to
    }

    fn is_utf8(self) -> bool {
        self.to == 1208
    }

    pub(super) fn prior(self) -> Bits {
        if self.from == ASSUMED[0] { 20.0 } else { 22.0 }
    }

    /// The host's byte for each Latin-1 character.
    fn host_bytes(self) -> [u8; 256] {
        let mut table = [0; 256];
        let page = CodePage::new(self.from).ok();
        for byte in 0..=0xFF {
            if let Some(character) = page.as_ref().and_then(|page| page.character(byte)) {
                table[character as usize & 0xFF] = byte;
            }
        }
        table
    }

    /// The bytes as they were on the host. In UTF-8, what is not Latin-1 cannot have come from there.
    pub(super) fn undo(self, bytes: &[u8]) -> Vec<u8> {
        let table = self.host_bytes();
        if !self.is_utf8() {
            return bytes.iter().map(|&byte| table[usize::from(byte)]).collect();
        }
        let text = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
        text.filter_map(|character| table.get(character as usize).copied()).collect()
    }
}
