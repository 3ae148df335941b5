//! The derived IGCANKCNV table, against one that was derived independently.

use std::collections::BTreeMap;

use anyhow::{Result, bail, ensure};
use hosttext::width::Igcankcnv;
use hosttext_peers::from_hex;

use crate::Setting;

pub fn equal_reference(setting: &Setting) -> Result<()> {
    let mut expected = BTreeMap::new();
    for line in setting.read_text("../reference/igcankcnv.tsv")?.lines().skip(1) {
        let [ccsid, byte, _, code, _] = line.split('\t').collect::<Vec<_>>()[..] else {
            bail!("odd line {line}")
        };
        expected
            .insert((ccsid.parse::<u16>()?, from_hex(byte)?[0]), from_hex(&format!("0E{code}0F"))?);
    }
    for ccsid in [290, 1027, 5123, 8482] {
        let conversion = Igcankcnv::new(ccsid)?.replacement(None)?;
        for byte in 0..=0xFF {
            let mut wide = Vec::new();
            let ours = conversion.widen(&[byte], &mut wide).ok().map(|_| &wide);
            ensure!(
                ours == expected.get(&(ccsid, byte)),
                "{byte:02X} of {ccsid} gives {ours:02X?}"
            );
        }
    }
    println!("all {} rows are equal, and there are no others", expected.len());
    Ok(())
}
