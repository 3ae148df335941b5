//! Printer files: record formats whose fields and constants have places on a page.
//!
//! ```
//! use hosttext_dds::printer::{Attributes, Location};
//! use hosttext_dds::{NoReferences, PrinterFile};
//!
//! let source = "
//!      A          R DETAIL                    SPACEA(1)
//!      A            AMOUNT         9S 2     10EDTCDE(J)
//!      A                                    +2'EUR'
//! ";
//! let file = PrinterFile::parse(source, &Attributes::default(), &mut NoReferences)?;
//! let [amount, unit] = &file.formats()[0].items[..] else { panic!() };
//! assert_eq!(amount.width, 13);
//! assert!(matches!(unit.location, Location::Grid { column: 25, .. }));
//! # Ok::<(), hosttext_dds::Diagnostics>(())
//! ```

mod attributes;
mod check;
mod command;
mod compile;
mod effect;
mod item;
mod keywords;
mod params;
mod place;

pub use attributes::{Attributes, DeviceType, Margins, ShiftSpacing, Unit};
pub use command::AttributeError;
pub use effect::{
    Color, Effect, Font, FontSource, Frame, Line, Operand, ParagraphDirection, PointSize, Resource,
    Setting, Uniscript,
};
pub use item::{Content, Item, Location};

use crate::{Diagnostics, Field, Resolver};

/// A printer file, checked and with its references resolved.
///
/// It holds only the settings that take effect: one that the host ignores has become a warning.
#[derive(Clone, Debug)]
pub struct PrinterFile {
    attributes: Attributes,
    settings: Vec<Setting>,
    formats: Vec<Format>,
    warnings: Diagnostics,
}

/// A record format.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Format {
    /// Its name, in upper case.
    pub name: String,
    /// The record-level settings.
    pub settings: Vec<Setting>,
    /// What it prints, in printing order.
    pub items: Vec<Item>,
    /// The fields with usage `P`, which give values to keywords.
    pub program_fields: Vec<Field>,
}

impl PrinterFile {
    /// Reads and checks a source, asking `resolver` for the files that it refers to.
    ///
    /// # Errors
    /// All of the source's faults, if any is an error.
    pub fn parse(
        source: &str,
        attributes: &Attributes,
        resolver: &mut dyn Resolver,
    ) -> Result<Self, Diagnostics> {
        let file = compile::compile(source, attributes.clone(), resolver);
        if file.warnings.has_errors() { Err(file.warnings) } else { Ok(file) }
    }

    /// The attributes in effect, with the device type filled in.
    pub fn attributes(&self) -> &Attributes {
        &self.attributes
    }

    /// The file-level settings.
    pub fn settings(&self) -> &[Setting] {
        &self.settings
    }

    /// The record formats, in source order.
    pub fn formats(&self) -> &[Format] {
        &self.formats
    }

    /// Faults that do not stop the file from being used.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }
}
