//! The byte-order mark at the start of a Unicode stream.

use alloc::vec::Vec;

use crate::CodePage;
use crate::codepage::Kind;

const MARKS: [(&[u8], u16); 3] =
    [(b"\xEF\xBB\xBF", 1208), (b"\xFE\xFF", 1200), (b"\xFF\xFE", 1202)];

/// The mark of an encoding, or nothing if it has none.
pub(crate) fn mark_of(kind: Kind) -> &'static [u8] {
    let at = [Kind::Utf8, Kind::Utf16Be, Kind::Utf16Le].iter().position(|&form| form == kind);
    at.map_or(&[], |at| MARKS[at].0)
}

/// Holds a stream's first bytes until it is clear whether they are a mark.
#[derive(Clone, Debug, Default)]
pub(crate) struct StreamStart {
    held: Vec<u8>,
}

pub(crate) struct Opening {
    /// The encoding that the mark names.
    pub(crate) page: Option<CodePage>,
    pub(crate) mark_length: u64,
    /// Bytes that were held, and turned out to be text.
    pub(crate) text: Vec<u8>,
}

impl StreamStart {
    pub(crate) fn held(&self) -> usize {
        self.held.len()
    }

    /// Takes what it needs from the front of `chunk`. `None` if it needs more.
    pub(crate) fn read(&mut self, chunk: &mut &[u8], last: bool) -> Option<Opening> {
        loop {
            if let Some(&(mark, ccsid)) = MARKS.iter().find(|(mark, _)| self.held == *mark) {
                self.held.clear();
                return Some(Opening {
                    page: CodePage::new(ccsid).ok(),
                    mark_length: mark.len() as u64,
                    text: Vec::new(),
                });
            }
            let continues = |next: &u8| {
                MARKS
                    .iter()
                    .any(|(mark, _)| mark.starts_with(&self.held) && mark[self.held.len()] == *next)
            };
            match chunk.first() {
                Some(next) if continues(next) => self.held.extend(chunk.split_off_first()),
                None if !last => return None,
                _ => {
                    return Some(Opening {
                        page: None,
                        mark_length: 0,
                        text: core::mem::take(&mut self.held),
                    });
                }
            }
        }
    }
}
