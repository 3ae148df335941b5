//! Writing results: a file appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;

use crate::failure::{Outcome, while_doing};

/// Where results go. Dropping it without [`commit`](Self::commit) leaves an existing file as it was.
pub struct Output {
    name: String,
    writer: BufWriter<Target>,
}

enum Target {
    Pipe(io::Stdout),
    /// Data may hold escape sequences, which a terminal must show rather than obey.
    Terminal(io::Stdout),
    /// Something that cannot be replaced, such as `/dev/null` or a named pipe.
    Device(File),
    File(AtomicWriteFile),
}

impl Output {
    /// No path, or `-`, is standard output.
    pub fn open(path: Option<&Path>) -> Outcome<Output> {
        let (name, target) = match path.filter(|&path| path != Path::new("-")) {
            None if io::stdout().is_terminal() => {
                ("standard output".into(), Target::Terminal(io::stdout()))
            }
            None => ("standard output".into(), Target::Pipe(io::stdout())),
            Some(path) => {
                let name = path.display().to_string();
                let target = open_target(path)
                    .map_err(|error| while_doing(format_args!("cannot write {name}"), error))?;
                (name, target)
            }
        };
        Ok(Output { name, writer: BufWriter::with_capacity(32 << 10, target) })
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self.writer.get_ref(), Target::Terminal(_))
    }

    /// Ends the output. Only now does a file take its name.
    pub fn commit(mut self) -> Outcome {
        self.flush()?;
        if let (Target::File(file), _) = self.writer.into_parts() {
            file.commit()
                .map_err(|error| while_doing(format_args!("cannot write {}", self.name), error))?;
        }
        Ok(())
    }

    fn named(&self, error: io::Error) -> io::Error {
        while_doing(format_args!("cannot write {}", self.name), error)
    }
}

fn open_target(path: &Path) -> io::Result<Target> {
    // Opening a file for writing changes nothing, and respects one that is read-only.
    let existing = match File::options().append(true).open(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        other => Some(other?),
    };
    match existing {
        Some(file)
            if !file.metadata()?.is_file()
                || path.starts_with("/dev/fd")
                || path == Path::new("/dev/stdout") =>
        {
            Ok(Target::Device(file))
        }
        _ => AtomicWriteFile::open(behind_links(path)).map(Target::File),
    }
}

/// The file that a path leads to, so that a symbolic link stays one.
fn behind_links(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(40).last().unwrap_or_default()
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes).map_err(|error| self.named(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|error| self.named(error))
    }
}

impl Write for Target {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Target::Pipe(stdout) => stdout.write(bytes),
            Target::Terminal(stdout) => {
                stdout.write_all(&with_visible_controls(bytes)).map(|()| bytes.len())
            }
            Target::Device(file) => file.write(bytes),
            Target::File(file) => file.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Target::Pipe(stdout) | Target::Terminal(stdout) => stdout.flush(),
            Target::Device(_) | Target::File(_) => Ok(()),
        }
    }
}

/// UTF-8 with each control character but line ends and tabs written as `<1B>`.
fn with_visible_controls(mut bytes: &[u8]) -> Vec<u8> {
    let mut visible = Vec::with_capacity(bytes.len());
    loop {
        bytes = match bytes {
            [] => return visible,
            [b'\r', end @ b'\n', rest @ ..] | [end @ (b'\n' | b'\t'), rest @ ..] => {
                visible.push(*end);
                rest
            }
            [control @ (0..=0x1F | 0x7F), rest @ ..] | [0xC2, control @ 0x80..=0x9F, rest @ ..] => {
                visible.extend(format!("<{control:02X}>").bytes());
                rest
            }
            [byte, rest @ ..] => {
                visible.push(*byte);
                rest
            }
        };
    }
}

#[test]
fn a_terminal_gets_no_control_sequences() {
    let shown = with_visible_controls("a\u{1B}[2J\u{9B}\rب\t\r\n".as_bytes());
    assert_eq!(String::from_utf8(shown).unwrap(), "a<1B>[2J<9B><0D>ب\t\n");
}
