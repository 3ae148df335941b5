//! Command lines with their right results.

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::Setting;

pub fn pass(setting: &Setting) -> Result<()> {
    let file = setting.read_text("../cases/convert.jsonl")?;
    for line in file.lines() {
        let case: Value = serde_json::from_str(line)?;
        let text = |key: &str| case[key].as_str();
        let arguments: Vec<&str> = text("args").context("a case has no args")?.split(' ').collect();
        let output = setting.hosttext(&arguments, text("stdin").unwrap_or_default().as_bytes())?;
        let passes = output.status.code().map(i64::from) == case["exit"].as_i64().or(Some(0))
            && text("stdout").is_none_or(|wanted| wanted.as_bytes() == output.stdout)
            && String::from_utf8_lossy(&output.stderr).contains(text("stderr").unwrap_or_default());
        ensure!(passes, "{line} gives {output:?}");
    }
    println!("all {} cases pass", file.lines().count());
    Ok(())
}
