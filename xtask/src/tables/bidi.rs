//! Common classes, mirror images and bracket pairs, for `hosttext-bidi`.

use std::collections::BTreeMap;

use anyhow::Result;

use super::{File, array, char_literal};
use crate::ucd::{character, records};

pub fn generate() -> Result<File> {
    let pairs = |name: &str| -> Result<Vec<String>> {
        let pair = |r: Vec<&str>| {
            Ok(format!("({}, {})", char_literal(character(r[0])?), char_literal(character(r[1])?)))
        };
        records(&crate::read(format!("tables/unicode/{name}.txt"))?).map(pair).collect()
    };
    let file = crate::read("tables/unicode/bidi-classes.txt")?;
    let classes =
        records(&file).map(|r| Ok((character(r[0])?, r[1]))).collect::<Result<BTreeMap<_, _>>>()?;
    let common = ('\0'..'\u{700}').chain('\u{FE00}'..='\u{FEFF}');
    let common =
        common.map(|c| classes.get(&c).map_or("None".into(), |class| format!("Some({class})")));
    let code = String::from("use unicode_bidi::BidiClass::{self, *};\n\n")
        + &array("COMMON_CLASSES", "Option<BidiClass>", 16, common)
        + &array("MIRRORS", "(char, char)", 4, pairs("mirroring")?)
        + &array("BRACKETS", "(char, char)", 4, pairs("brackets")?);
    Ok(("hosttext-bidi/src/generated.rs", code.trim_end().to_owned() + "\n"))
}
