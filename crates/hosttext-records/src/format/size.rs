//! Whether a file fits its format, found out before any of it is converted.

use std::io::Read;

use super::RecordFormat;
use crate::error::{Error, ErrorKind};
use crate::framing::{Frames, Framing};
use crate::summary::counted;

impl RecordFormat {
    /// Fails unless a file of fixed records can have `size` bytes. With other framing any size passes.
    pub fn check_size(&self, size: u64) -> Result<(), Error> {
        let Some(length) = self
            .fixed_length()
            .map(|length| length as u64)
            .filter(|&length| !size.is_multiple_of(length))
        else {
            return Ok(());
        };
        let (records, over) = (counted(size / length, "record"), counted(size % length, "byte"));
        let mut message = format!(
            "the file has {size} bytes, which is {records} of {length} bytes and {over} over"
        );
        let near = (1..=8).flat_map(|step| [length + step, length.saturating_sub(step)]);
        if let Some(fitting) =
            near.filter(|&near| near > 8 && near < size).find(|&near| size.is_multiple_of(near))
        {
            message += &format!("; records of {fitting} bytes would fit");
        }
        Err(Error::new(ErrorKind::FileSize, message))
    }

    /// Reads a file to its end without converting it, and returns the number of its records.
    ///
    /// Fails if a descriptor word is not valid or the last record is cut off.
    pub fn count_records(&self, input: impl Read) -> Result<u64, Error> {
        let mut frames = Frames::new(input, self.framing(), self.0.record_length);
        let mut records = 0;
        while frames.next().map_err(|error| error.in_record(records + 1))?.is_some() {
            records += 1;
        }
        Ok(records)
    }
}

impl Framing {
    /// The descriptor words that a file with this start appears to have, if any.
    ///
    /// ```
    /// use hosttext_records::Framing;
    ///
    /// assert_eq!(Framing::guess(&[0, 5, 0, 0, 0xC1, 0, 5, 0, 0, 0xC2]), Framing::Rdw);
    /// assert_eq!(Framing::guess(&[0xC1; 10]), Framing::Fixed);
    /// ```
    pub fn guess(start: &[u8]) -> Self {
        let fits = |framing| {
            let (mut frames, mut records) = (Frames::new(start, framing, 0), 0);
            loop {
                match frames.next() {
                    Ok(Some(_)) => records += 1,
                    Ok(None) => return records > 0,
                    Err(error) => return records > 1 && error.kind() == ErrorKind::FileSize,
                }
            }
        };
        [Self::Bdw, Self::Rdw].into_iter().find(|&framing| fits(framing)).unwrap_or(Self::Fixed)
    }
}
