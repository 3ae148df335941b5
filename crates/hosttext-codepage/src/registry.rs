//! Finding a code page by CCSID or name.

use alloc::{string::String, string::ToString, vec::Vec};
use core::fmt;

use crate::generated::{ENTRIES, NAMES};
use crate::page::{CodePage, Engine, Kind};
use crate::table::Table;
use crate::table::source::quoted;

pub(crate) struct Entry {
    pub(crate) ccsid: u16,
    pub(crate) name: &'static str,
    pub(crate) description: &'static str,
    pub(crate) string_type: Option<u8>,
    pub(crate) data: Data,
}

pub(crate) enum Data {
    Table(&'static Table),
    Unicode(Kind),
    /// The entry's name is a label of encoding_rs.
    Pc,
    /// Not to be had; the description or a feature's name says why.
    Refused(&'static str),
}

impl Entry {
    fn page(&self) -> Result<CodePage, &'static str> {
        let (kind, engine) = match self.data {
            Data::Table(table) => (table.width.into(), Engine::BuiltIn(table)),
            Data::Unicode(kind) => (kind, Engine::Unicode),
            #[cfg(feature = "pc")]
            Data::Pc => {
                crate::pc::engine(crate::pc::encoding(self.name).ok_or("encoding_rs lacks it")?)
            }
            #[cfg(not(feature = "pc"))]
            Data::Pc => return Err("it needs the `pc` feature"),
            Data::Refused(reason) => return Err(reason),
        };
        let Entry { ccsid, name, description, string_type, .. } = *self;
        Ok(CodePage {
            ccsid: Some(ccsid),
            name: name.into(),
            description,
            string_type,
            kind,
            engine,
        })
    }
}

fn entry(ccsid: u16) -> Option<&'static Entry> {
    ENTRIES.binary_search_by_key(&ccsid, |entry| entry.ccsid).ok().map(|at| &ENTRIES[at])
}

pub(crate) fn all() -> impl Iterator<Item = CodePage> {
    ENTRIES.iter().filter_map(|entry| entry.page().ok())
}

pub(crate) fn utf8() -> CodePage {
    by_ccsid(1208).expect("UTF-8 is in every build")
}

pub(crate) fn by_ccsid(ccsid: u16) -> Result<CodePage, UnknownCodePage> {
    let unknown = |reason| UnknownCodePage { name: ccsid.to_string(), reason };
    entry(ccsid).ok_or_else(|| unknown(None))?.page().map_err(|reason| unknown(Some(reason)))
}

pub(crate) fn by_name(name: &str) -> Result<CodePage, UnknownCodePage> {
    let key = simplified(name);
    if let Some(ccsid) = NAMES.get(&key).copied().or_else(|| number(&key)?.parse().ok()) {
        return by_ccsid(ccsid);
    }
    #[cfg(feature = "pc")]
    if let Some(encoding) = crate::pc::encoding(name) {
        return NAMES
            .get(&simplified(encoding.name()))
            .map_or_else(|| Ok(crate::pc::page(encoding)), |&ccsid| by_ccsid(ccsid));
    }
    Err(UnknownCodePage { name: name.into(), reason: None })
}

/// The CCSID and string type that the name of a `.ucm` table states.
pub(crate) fn identify(table_name: &str) -> Option<(u16, Option<u8>)> {
    let ccsid = match table_name.split(['-', '_']).collect::<Vec<_>>()[..] {
        // Windows numbers these EBCDIC pages from 20000.
        ["windows", "20420", ..] => 420,
        ["windows", "20424", ..] => 424,
        ["ibm", digits, ..] => digits.parse().ok()?,
        _ => return None,
    };
    entry(ccsid).map(|entry| (ccsid, entry.string_type))
}

/// A name as [`NAMES`] has it: lower case, without separators.
fn simplified(name: &str) -> String {
    name.chars().filter(|c| !matches!(c, '-' | '_' | ' ')).map(|c| c.to_ascii_lowercase()).collect()
}

fn number(key: &str) -> Option<&str> {
    let prefixes = ["ibm", "cp", "ccsid", "xibm", "csibm", "ebcdic", ""];
    let is_number =
        |rest: &&str| !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit());
    prefixes.iter().filter_map(|prefix| key.strip_prefix(prefix)).find(is_number)
}

/// No code page goes by this CCSID or name. Its message suggests near ones.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownCodePage {
    name: String,
    reason: Option<&'static str>,
}

impl UnknownCodePage {
    /// Up to four CCSIDs whose number or name is close to the one asked for, closest first.
    pub fn suggestions(&self) -> Vec<u16> {
        let key: String = simplified(&self.name).chars().take(32).collect();
        let mut near: Vec<(usize, u32, u16)> = match number(&key) {
            Some(digits) => {
                let wanted = digits.parse().unwrap_or(u32::MAX);
                let rank = |entry: &Entry| {
                    let edits = edit_distance(digits, &entry.ccsid.to_string());
                    (edits, wanted.abs_diff(entry.ccsid.into()), entry.ccsid)
                };
                ENTRIES.iter().map(rank).collect()
            }
            None => {
                let names =
                    NAMES.entries().map(|(name, &ccsid)| (edit_distance(&key, name), 0, ccsid));
                let described = ENTRIES
                    .iter()
                    .filter(|e| key.len() > 3 && simplified(e.description).contains(&key));
                names.filter(|near| near.0 <= 2).chain(described.map(|e| (0, 0, e.ccsid))).collect()
            }
        };
        near.sort_unstable();
        let mut found = Vec::new();
        for (_, _, ccsid) in near {
            if found.len() < 4 && !found.contains(&ccsid) && by_ccsid(ccsid).is_ok() {
                found.push(ccsid);
            }
        }
        found
    }
}

/// How many insertions, deletions, changes and swaps of neighbours turn one name into the other.
fn edit_distance(a: &str, b: &str) -> usize {
    let (a, b) = (a.as_bytes(), b.as_bytes());
    let mut cost = alloc::vec![alloc::vec![0; b.len() + 1]; a.len() + 1];
    for (i, j) in (0..=a.len()).flat_map(|i| (0..=b.len()).map(move |j| (i, j))) {
        cost[i][j] = if i == 0 || j == 0 {
            i + j
        } else {
            let swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            let before = if swapped { cost[i - 2][j - 2] } else { usize::MAX };
            let changed = cost[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            changed.min(1 + cost[i - 1][j].min(cost[i][j - 1]).min(before))
        };
    }
    cost[a.len()][b.len()]
}

impl fmt::Display for UnknownCodePage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(reason) = self.reason {
            return write!(f, "CCSID {} is not supported: {reason}", self.name);
        }
        write!(f, "unknown CCSID or encoding {}", quoted(&self.name))?;
        for (at, entry) in self.suggestions().into_iter().filter_map(entry).enumerate() {
            let lead = if at == 0 { "; near ones are" } else { "," };
            write!(f, "{lead} {} ({})", entry.ccsid, entry.description)?;
        }
        Ok(())
    }
}

impl core::error::Error for UnknownCodePage {}
