//! COBOL copybooks, by the rules of IBM's compilers.

mod entry;
mod lexer;
mod lines;
mod picture;
mod tree;

use crate::layout::{Language, Layout, LayoutError};
use lines::SourceFormat;

/// Nothing in a copybook says which format it is in, so the formats it could be in are tried in turn.
pub(crate) fn parse(source: &str) -> Result<Layout, LayoutError> {
    let lines = lines::split(source);
    let mut furthest: Option<LayoutError> = None;
    for format in SourceFormat::candidates(&lines) {
        let entries =
            lexer::tokens(&format.code(&lines)).and_then(|tokens| entry::entries(&tokens));
        match entries {
            Ok(entries) => return Layout::new(tree::items(entries)?, Language::Cobol),
            Err(error) if furthest.as_ref().is_none_or(|best| error.line() > best.line()) => {
                furthest = Some(error)
            }
            Err(_) => {}
        }
    }
    Err(furthest.expect("free format is always a candidate"))
}
