//! Opening what the user names.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use hosttext::Codec;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::failure::{Failure, Outcome, while_doing};

/// The most bytes in a file that is read whole, such as a table or a layout.
const LARGEST_WHOLE_FILE: u64 = 64 << 20;

/// A file or standard input. Its read errors name it.
pub struct Input {
    pub name: String,
    /// Known for an ordinary file.
    pub size: Option<u64>,
    reader: Box<dyn Read + Send>,
}

impl Input {
    /// No path, or `-`, is standard input.
    pub fn open(path: Option<&Path>) -> Outcome<Input> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else {
            return Ok(Input {
                name: "standard input".into(),
                size: None,
                reader: Box::new(io::stdin()),
            });
        };
        let name = path.display().to_string();
        let file = File::open(path)
            .map_err(|error| while_doing(format_args!("cannot open {name}"), error))?;
        let size = file
            .metadata()
            .ok()
            .filter(|metadata| metadata.is_file())
            .map(|metadata| metadata.len());
        Ok(Input { name, size, reader: Box::new(file) })
    }

    /// Shows a progress bar for a large file, if standard error is a terminal that the data is not going to.
    pub fn with_progress(self, data_goes_to_terminal: bool) -> Input {
        let shown = !data_goes_to_terminal && io::stderr().is_terminal();
        let Some(size) = self.size.filter(|&size| shown && size > 32 << 20) else { return self };
        let style = ProgressStyle::with_template("{wide_bar} {bytes}/{total_bytes} {eta}");
        let bar = ProgressBar::new(size).with_finish(ProgressFinish::AndClear);
        let bar = style.into_iter().fold(bar, ProgressBar::with_style);
        Input { reader: Box::new(bar.wrap_read(self.reader)), ..self }
    }

    /// The same input as UTF-8, given that it is UTF-8 or has a byte-order mark.
    pub fn into_text(self) -> Input {
        Input { reader: Box::new(Codec::utf8().reader(self.reader)), size: None, ..self }
    }

    /// All the bytes of a file that describes data, rather than being it.
    pub fn read_whole(&mut self) -> Outcome<Vec<u8>> {
        let mut bytes = Vec::new();
        if self.take(LARGEST_WHOLE_FILE + 1).read_to_end(&mut bytes)? as u64 > LARGEST_WHOLE_FILE {
            return Err(Failure::data(format!(
                "{} is larger than {} MiB",
                self.name,
                LARGEST_WHOLE_FILE >> 20
            )));
        }
        Ok(bytes)
    }

    /// As [`read_whole`](Self::read_whole), for text in UTF-8, or in UTF-16 with a byte-order mark.
    pub fn read_whole_text(&mut self) -> Outcome<String> {
        let bytes = self.read_whole()?;
        if let Some(name) = unmarked_utf16(&bytes) {
            return Err(Failure::data(format!(
                "{} looks like {name} without a byte-order mark; save it as UTF-8",
                self.name
            )));
        }
        Codec::utf8().decode(&bytes).map(hosttext::Converted::into_inner).map_err(|error| {
            let line = 1 + bytecount::count(&bytes[..error.offset() as usize], b'\n');
            Failure::data(format!("{}: line {line}, {error}; save the file as UTF-8", self.name))
        })
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.reader.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                // Only `into_text` finds fault with the data.
                Err(error) if error.kind() == io::ErrorKind::InvalidData => {
                    return Err(while_doing(
                        format_args!("{} must be saved as UTF-8", self.name),
                        error,
                    ));
                }
                result => {
                    return result.map_err(|error| {
                        while_doing(format_args!("cannot read {}", self.name), error)
                    });
                }
            }
        }
    }
}

/// The name of the encoding, if some bytes look like UTF-16 without a byte-order mark. Latin,
/// Hebrew and Arabic then have a control character in every other byte.
pub fn unmarked_utf16(bytes: &[u8]) -> Option<&'static str> {
    let pairs = bytes[..bytes.len().min(4096)].as_chunks::<2>().0;
    let has_high_byte_at = |at: usize| {
        let is_high = |pair: &&[u8; 2]| pair[at] < 0x07 && pair[1 - at] >= 0x07;
        pairs.len() >= 3 && 4 * pairs.iter().filter(is_high).count() > 3 * pairs.len()
    };
    let is_marked = matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    ["UTF-16BE", "UTF-16LE"]
        .into_iter()
        .enumerate()
        .find(|&(at, _)| !is_marked && has_high_byte_at(at))
        .map(|(_, name)| name)
}

/// ASCII's blank and line feed are rare controls in EBCDIC, and EBCDIC's blank is `@`.
pub fn is_plain_text(bytes: &[u8]) -> bool {
    let count = |wanted: fn(&u8) -> bool| bytes.iter().filter(|byte| wanted(byte)).count();
    let spacing = count(|byte| b" \n".contains(byte));
    let is_utf8 = str::from_utf8(bytes).err().is_none_or(|error| error.error_len().is_none());
    let has_controls =
        count(|byte| *byte < b' ' && !byte.is_ascii_whitespace()) > bytes.len() / 100;
    let has_words =
        spacing > count(|byte| *byte == b'@') && (is_utf8 || spacing > bytes.len() / 20);
    bytes.len() >= 4 && has_words && !has_controls
}
