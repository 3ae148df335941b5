//! Finds referenced files on disk.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::{FileKind, Resolver, SourceText};

/// What a database file's source may end in, the surest first.
const EXTENSIONS: [&str; 10] =
    ["PF", "PF38", "PF-DTA", "LF", "LF38", "DDS", "MBR", "SRC", "TXT", ""];

/// A [`Resolver`] that searches directories in order.
///
/// The file `ORDERS` is found, in any case, as `ORDERS.pf` (or `.lf`, `.dds`, `.mbr`, `.src`,
/// `.txt`, or nothing), as `ORDERS-Some_text.pf`, or as `PREFIX__ORDERS.pf`. For `LIB/ORDERS` a
/// subdirectory `LIB` is searched first.
#[derive(Clone, Debug, Default)]
pub struct Directories {
    directories: Vec<PathBuf>,
    ccsid: Option<u16>,
}

impl Directories {
    /// A resolver for these directories. `ccsid` is as for [`SourceText::decode`].
    pub fn new(
        directories: impl IntoIterator<Item = impl Into<PathBuf>>,
        ccsid: Option<u16>,
    ) -> Self {
        Self { directories: directories.into_iter().map(Into::into).collect(), ccsid }
    }

    fn read(&self, path: &Path) -> io::Result<String> {
        let mut bytes = Vec::new();
        File::open(path)?.take(SourceText::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        SourceText::decode(&bytes, self.ccsid).map(SourceText::into_text).map_err(io::Error::other)
    }
}

impl Resolver for Directories {
    fn source(&mut self, library: Option<&str>, file: &str) -> io::Result<Option<String>> {
        for directory in &self.directories {
            let own = entries(directory)?;
            let named =
                own.iter().find(|(name, path)| Some(name.as_str()) == library && path.is_dir());
            let in_library = named.map(|(_, path)| entries(path)).transpose()?.unwrap_or_default();
            for path in candidates(&in_library, file).chain(candidates(&own, file)) {
                let source = self
                    .read(path)
                    .map_err(|error| io::Error::other(format!("{}: {error}", path.display())))?;
                // A report often has the name of the file that it lists.
                if !matches!(FileKind::of(&source), Some(FileKind::Printer | FileKind::Display)) {
                    return Ok(Some(source));
                }
            }
        }
        Ok(None)
    }
}

/// Each entry's name in upper case, and its path.
fn entries(directory: &Path) -> io::Result<Vec<(String, PathBuf)>> {
    let directory = if directory.as_os_str().is_empty() { Path::new(".") } else { directory };
    let entry = |entry: fs::DirEntry| {
        (entry.file_name().to_string_lossy().to_ascii_uppercase(), entry.path())
    };
    fs::read_dir(directory)?.map(|found| found.map(entry)).collect()
}

fn candidates<'a>(
    entries: &'a [(String, PathBuf)],
    file: &str,
) -> impl Iterator<Item = &'a PathBuf> {
    let rank = |name: &str| {
        let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
        let own = stem.split('-').next()?.rsplit("__").next()?;
        let extension = EXTENSIONS.iter().position(|&known| known == extension)?;
        (stem == file || own == file).then_some((stem.len(), extension))
    };
    let mut found: Vec<_> =
        entries.iter().filter_map(|(name, path)| Some((rank(name)?, path))).collect();
    found.sort();
    found.into_iter().map(|(_, path)| path).filter(|path| path.is_file())
}
