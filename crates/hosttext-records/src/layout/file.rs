//! Layouts from files, as people save them.

use std::path::{Path, PathBuf};

use hosttext::CodePage;
use hosttext_dds::{Directories, Resolver, SourceError, SourceText};

use super::{Layout, LayoutError};

/// The file of a copybook or of DDS, in whatever encoding it was saved or transferred.
///
/// ```
/// use hosttext_records::LayoutFile;
///
/// let file = LayoutFile::decode(b"\xEF\xBB\xBF01 SALE. 05 PRICE PIC 9(4).", None, None)?;
/// let layout = file.parse(&mut file.folders("sale.cpy".as_ref(), &[]))?;
/// assert_eq!(layout.record_length(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct LayoutFile {
    source: SourceText,
    ccsid: Option<u16>,
}

impl LayoutFile {
    /// `own` is the file's encoding, if it is known. Otherwise a file in EBCDIC is taken to be in
    /// the code page of its `records`, and any other encoding is found out.
    pub fn decode(
        bytes: &[u8],
        own: Option<&CodePage>,
        records: Option<&CodePage>,
    ) -> Result<Self, SourceError> {
        let ccsid = own.or(records.filter(|page| page.is_ebcdic())).and_then(CodePage::ccsid);
        Ok(Self { source: SourceText::decode(bytes, ccsid)?, ccsid })
    }

    /// Where the files that DDS refers to are searched: beside this file's `path`, then in `include`.
    pub fn folders(&self, path: &Path, include: &[PathBuf]) -> Directories {
        let own = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let others = include.iter().map(PathBuf::as_path);
        Directories::new([own.unwrap_or(Path::new("."))].into_iter().chain(others), self.ccsid)
    }

    /// Reads the layout, asking `resolver` for the files that DDS refers to.
    pub fn parse(&self, resolver: &mut dyn Resolver) -> Result<Layout, LayoutError> {
        Layout::parse_with(self.source.text(), resolver)
    }

    /// The file's encoding, if it had to be guessed and the names in its `layout` depend on it.
    pub fn guessed_encoding(&self, layout: &Layout) -> Option<&'static str> {
        let matters = layout.fields().iter().any(|field| !field.name().is_ascii());
        self.source.guessed_encoding().filter(|_| matters)
    }
}
