//! The fonts on this machine: finding them, and shaping text with them.

mod catalog;
mod shape;

use std::fmt;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub(crate) use catalog::{Catalog, Face};
pub(crate) use shape::{Glyph, Span, advance, shape};

use crate::Warning;
use crate::page::Piece;

/// Installed fonts. Clones share what has been loaded, and nothing is loaded before it is needed.
#[derive(Clone)]
pub struct Fonts(Arc<Mutex<Catalog>>);

impl Fonts {
    /// The system's fonts.
    pub fn system() -> Self {
        Self(Arc::new(Mutex::new(Catalog::new(true))))
    }

    /// No fonts, until [`Self::add_directory`] gives some.
    pub fn empty() -> Self {
        Self(Arc::new(Mutex::new(Catalog::new(false))))
    }

    /// Adds the font files in a directory and below it. They come before the system's.
    pub fn add_directory(&self, directory: impl Into<PathBuf>) {
        self.catalog().add_directory(directory.into());
    }

    /// The fonts and glyphs that were wanted and missing, with what to install.
    pub fn warnings(&self) -> Vec<Warning> {
        self.catalog().warnings()
    }

    /// The natural width of a piece, or `None` if there is no font at all.
    pub(crate) fn measure(&self, piece: &Piece, language: Option<&str>) -> Option<f64> {
        let spans = shape(&mut self.catalog(), piece, language)?;
        Some(spans.iter().map(|span| advance(&span.glyphs)).sum::<f64>() * piece.face.width)
    }

    pub(crate) fn catalog(&self) -> MutexGuard<'_, Catalog> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Fonts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fonts").finish_non_exhaustive()
    }
}
