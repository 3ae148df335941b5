//! A site's own names for fonts and code pages.

use std::collections::HashMap;
use std::fmt;
use std::str::FromStr;

use hosttext_dds::printer::PointSize;
use serde::Deserialize;

use super::builtin::{self, Known, NOMINAL_SIZE};
use super::{Class, Typeface};
use crate::error::Warnings;
use crate::{Error, ErrorKind};

/// Ties the host's font and code page names to installed fonts and CCSIDs.
///
/// The default knows IBM's names. A site's own are parsed from JSON, and come first:
///
/// ```
/// let map: hosttext_print::FontMap = r#"{
///     "libraries": ["USERLIB"],
///     "fonts": {
///         "USERLIB/FNTCHR": {"family": "Liberation Serif", "bold": true},
///         "C0LOGO": {"family": "Liberation Sans", "size": 14},
///         "C0OCRB": {"family": "OCR B", "cpi": 10}
///     },
///     "code_pages": {"CODEPG1": 273}
/// }"#.parse()?;
/// # Ok::<(), hosttext_print::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct FontMap(Tables);

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Tables {
    libraries: Vec<String>,
    fonts: HashMap<String, Entry>,
    code_pages: HashMap<String, u16>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    family: String,
    #[serde(default)]
    bold: bool,
    #[serde(default)]
    italic: bool,
    size: Option<f64>,
    cpi: Option<f64>,
    /// For a coded font.
    code_page: Option<u16>,
}

impl FromStr for FontMap {
    type Err = Error;

    fn from_str(json: &str) -> Result<Self, Error> {
        let tables: Tables =
            serde_json::from_str(json).map_err(|e| Error::new(ErrorKind::Syntax, e))?;
        for (name, entry) in &tables.fonts {
            if !entry.size.iter().chain(&entry.cpi).all(|number| PointSize::RANGE.contains(number))
            {
                return Err(Error::value(format!("the size and cpi of {name} are 0.1 to 999.9")));
            }
        }
        Ok(FontMap(Tables {
            libraries: tables.libraries.iter().map(|library| library.to_uppercase()).collect(),
            fonts: with_upper_keys(tables.fonts),
            code_pages: with_upper_keys(tables.code_pages),
        }))
    }
}

fn with_upper_keys<T>(map: HashMap<String, T>) -> HashMap<String, T> {
    map.into_iter().map(|(key, value)| (key.to_uppercase().replace("*LIBL/", ""), value)).collect()
}

/// A resource's name, once program-to-system fields are filled in.
pub(crate) struct Name {
    pub library: Option<String>,
    pub name: String,
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.library.iter().try_for_each(|library| write!(f, "{library}/"))?;
        f.write_str(&self.name)
    }
}

/// Which keyword names a font.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Identifier,
    CharacterSet,
    Coded,
    DoubleByteCoded,
    TrueType,
}

impl FontMap {
    /// A qualified name is sought in its library, and `*LIBL` in each of the library list. Entries
    /// without a library come last, like the system's font libraries.
    fn find<'a, T>(&self, table: &'a HashMap<String, T>, name: &Name) -> Option<&'a T> {
        let libraries =
            if name.library.is_some() { name.library.as_slice() } else { &self.0.libraries };
        let name = name.name.to_uppercase();
        libraries
            .iter()
            .find_map(|library| table.get(&format!("{library}/{name}")))
            .or(table.get(&name))
    }

    pub(crate) fn code_page(&self, name: &Name) -> Option<u16> {
        self.find(&self.0.code_pages, name).copied().or_else(|| builtin::code_page(&name.name))
    }

    pub(crate) fn coded_font_page(&self, name: &Name) -> Option<u16> {
        self.find(&self.0.fonts, name)?.code_page
    }

    /// The typeface for a font at `size`, a height and a width. `default` is what would print
    /// without the keyword.
    pub(crate) fn typeface(
        &self,
        (role, name): (Role, &Name),
        size: Option<(f64, f64)>,
        default: &Typeface,
        warnings: &mut Warnings,
    ) -> Result<Typeface, Error> {
        let own = self.find(&self.0.fonts, name).map(|entry| entry.known(role, default));
        let known = own.or_else(|| match role {
            Role::Identifier => builtin::numbered_font(name.name.parse().ok()?),
            Role::CharacterSet | Role::Coded => builtin::afp_font(&name.name),
            Role::DoubleByteCoded => builtin::double_byte_font(&name.name, default),
            Role::TrueType => Some(builtin::named_font(&name.name)),
        });
        let Known { mut face, is_outline } = known.unwrap_or_else(|| {
            warnings.note(format!(
                "the font {name} is not in the font map; a fixed-pitch font stands in"
            ));
            stand_in(role, &name.name, size.is_some(), default)
        });
        match size {
            Some((height, width)) if is_outline => {
                face.scale(width / NOMINAL_SIZE, height / NOMINAL_SIZE)
            }
            None if is_outline && role == Role::CharacterSet => {
                let message = format!(
                    "the outline font {name} needs *POINTSIZE; the host would hold the spooled file"
                );
                return Err(Error::new(ErrorKind::Font, message));
            }
            _ => {}
        }
        Ok(Typeface { name: name.to_string(), ..face })
    }
}

/// An unknown font is taken as an outline if its name says so or, failing that, if it has a size.
fn stand_in(role: Role, name: &str, has_size: bool, default: &Typeface) -> Known {
    let is_raster = name.starts_with("C0") || name.starts_with("X0");
    match (name.starts_with("CZ") || (has_size && !is_raster), role) {
        (false, _) => Known { face: default.clone(), is_outline: false },
        (true, Role::DoubleByteCoded) => builtin::double_byte_outline(default),
        (true, _) => builtin::outline(Class::Monospace),
    }
}

impl Entry {
    fn known(&self, role: Role, default: &Typeface) -> Known {
        let pitch = self.cpi.map(|cpi| 72.0 / cpi);
        let mut face = match (role, pitch) {
            (Role::DoubleByteCoded, Some(pitch)) => builtin::double_byte_default(pitch, None),
            (Role::DoubleByteCoded, None) => builtin::double_byte_outline(default).face,
            (_, Some(pitch)) => builtin::single_byte_default(pitch),
            (_, None) => builtin::outline(Class::Sans).face,
        };
        if let Some(size) = self.size {
            face.scale(size / face.width, size / face.height);
        }
        Known {
            face: Typeface {
                families: vec![self.family.clone()],
                bold: self.bold,
                italic: self.italic,
                pitch: pitch.or(face.pitch),
                ..face
            },
            is_outline: self.size.is_none() && pitch.is_none(),
        }
    }
}
