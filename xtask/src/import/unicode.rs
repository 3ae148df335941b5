//! Taking from the Unicode Character Database the few properties that hosttext uses.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result};

use crate::ucd::{characters, records};

/// The blocks in which shaping looks for joining letters. Marks and joiners count wherever they are.
const JOINING_BLOCKS: [std::ops::RangeInclusive<char>; 3] =
    ['\u{600}'..='\u{6FF}', '\u{750}'..='\u{77F}', '\u{200D}'..='\u{200D}'];

pub fn import(ucd: &Path) -> Result<()> {
    let read = |name: &str| {
        crate::read(ucd.join(name)).context("install Debian's unicode-data, or give --ucd DIR")
    };
    let mirroring = read("BidiMirroring.txt")?;
    let version =
        mirroring.lines().next().and_then(|line| line.split_once('-')?.1.strip_suffix(".txt"));
    let version = version.context("BidiMirroring.txt does not begin with its version")?;
    let write = |name: &str, origin: &str, columns: &str, rows: Vec<String>| {
        let head =
            format!("# From {origin} of Unicode {version} (Unicode licence).\n# {columns}\n");
        crate::write(format!("tables/unicode/{name}.txt"), &(head + &rows.join("\n") + "\n"))
    };

    write(
        "mirroring",
        "BidiMirroring.txt",
        "character; mirror image",
        records(&mirroring).map(|r| r.join("; ")).collect(),
    )?;
    let brackets = records(&read("BidiBrackets.txt")?)
        .filter(|r| r[2] == "o")
        .map(|r| r[..2].join("; "))
        .collect();
    write("brackets", "BidiBrackets.txt", "opening; closing", brackets)?;

    let mut joining = BTreeSet::new();
    for record in records(&read("extracted/DerivedJoiningType.txt")?) {
        let range = characters(record[0])?;
        if record[1] == "T"
            || JOINING_BLOCKS
                .iter()
                .any(|block| block.contains(range.start()) || block.contains(range.end()))
        {
            joining.insert((*range.start(), record.join("; ")));
        }
    }
    write(
        "joining",
        "DerivedJoiningType.txt",
        "characters; joining type",
        joining.into_iter().map(|(_, row)| row).collect(),
    )?;

    let data = read("UnicodeData.txt")?;
    let common = |record: &Vec<&str>| {
        record[0].len() == 4 && (record[0] < "0700" || record[0].starts_with("FE"))
    };
    let classes = records(&data).filter(common).map(|r| format!("{}; {}", r[0], r[4])).collect();
    write(
        "bidi-classes",
        "UnicodeData.txt",
        "character, below 0700 or from FE00 to FEFF; class",
        classes,
    )?;
    let decompositions = |tags: &[&str]| {
        let row = |record: Vec<&str>| {
            let (tag, parts) = record[5].strip_prefix('<')?.split_once("> ")?;
            tags.contains(&tag).then(|| format!("{}; {tag}; {parts}", record[0]))
        };
        records(&data).filter_map(row).collect()
    };
    let forms = decompositions(&["isolated", "final", "initial", "medial"]);
    write("presentation-forms", "UnicodeData.txt", "character; form; letters", forms)?;
    write(
        "widths",
        "UnicodeData.txt",
        "character; its width; the same in the other width",
        decompositions(&["wide", "narrow"]),
    )
}
