//! The whole `convert` process: CPU time, start-up, memory and growth.

use std::fs::{self, File};
use std::io::{BufReader, BufWriter, Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use hosttext::Codec;
use hosttext_peers::icu::{Inverse, Pipeline};
use wait4::Wait4;

use crate::harness::{Harness, median, megabytes_a_second};
use crate::{corpus, fields};

/// The argument that makes this program ICU's pipeline, since `uconv` does not reorder.
pub const ICU_RECORDS: &str = "--icu-records";
const SIZE: usize = 64 << 20;

pub fn icu_records() -> Result<()> {
    let mut icu = Pipeline::open(420, Inverse::LikeDirect)?;
    let mut input = BufReader::with_capacity(1 << 17, std::io::stdin());
    let (mut output, mut record) =
        (BufWriter::with_capacity(1 << 17, std::io::stdout()), [0; fields::LENGTH]);
    while input.read_exact(&mut record).is_ok() {
        output.write_all(icu.decode(&record).context("ICU failed")?)?;
        output.write_all(b"\n")?;
    }
    Ok(output.flush()?)
}

fn command(program: &Path, arguments: &str) -> Command {
    let mut command = Command::new(program);
    command.args(arguments.split(' '));
    command
}

/// The median user and system time of five runs.
pub fn cpu_time(command: &mut Command, input: &Path) -> Result<f64> {
    let run = |_| {
        let usage = command.stdin(File::open(input)?).stdout(Stdio::null()).spawn()?.wait4()?;
        ensure!(usage.status.success(), "{command:?} failed");
        Ok((usage.rusage.utime + usage.rusage.stime).as_secs_f64())
    };
    Ok(median((0..5).map(run).collect::<Result<_>>()?))
}

fn compare(
    harness: &mut Harness,
    name: &str,
    input: &[u8],
    ours: &str,
    (who, mut peer): (&'static str, Command),
    target: f64,
) -> Result<()> {
    if !harness.wants(name) {
        return Ok(());
    }
    let (file, mut ours) = (tempfile::NamedTempFile::new()?, command(&harness.program, ours));
    fs::write(&file, input.repeat(SIZE / input.len()))?;
    let output =
        |command: &mut Command| anyhow::Ok(command.stdin(File::open(&file)?).output()?.stdout);
    ensure!(
        output(&mut ours)? == output(&mut peer).context("install Debian's icu-devtools")?,
        "{who} differs on {name}"
    );
    let peers = [(who, cpu_time(&mut peer, file.path())?)];
    harness.compare(
        name,
        megabytes_a_second(SIZE),
        cpu_time(&mut ours, file.path())?,
        &peers,
        target,
    );
    Ok(())
}

pub fn run(harness: &mut Harness) -> Result<()> {
    for (ccsid, language, target) in [(273, "de", 5.0), (939, "ja", 3.0)] {
        let (text, host) =
            corpus::stream(harness, language, &Codec::new(ccsid)?, 1 << 20, |_, _| true)?;
        let uconv = |from: &str, to: &str| {
            ("uconv", command(Path::new("uconv"), &format!("-b 65536 -f {from} -t {to}")))
        };
        let page = format!("ibm-{ccsid}");
        compare(
            harness,
            &format!("{ccsid} process decode"),
            &host,
            &format!("convert -f {page}"),
            uconv(&page, "utf-8"),
            target,
        )?;
        compare(
            harness,
            &format!("{ccsid} process encode"),
            text.as_bytes(),
            &format!("convert -t {page}"),
            uconv("utf-8", &page),
            target,
        )?;
    }
    let records = fields::sample(harness, 420, |_| true, 25_000)?.1.concat();
    let icu = ("ICU", command(&std::env::current_exe()?, ICU_RECORDS));
    compare(
        harness,
        "420 process records decode",
        &records,
        "convert -f 420 --record-length 40 --direction rtl",
        icu,
        10.0,
    )?;
    if harness.wants("process limits") {
        start_up(harness)?;
        memory(harness, &records)?;
        growth(harness, &records)?;
    }
    Ok(())
}

fn start_up(harness: &mut Harness) -> Result<()> {
    let run = |_| {
        let start = Instant::now();
        let mut child = command(&harness.program, "convert -f 420")
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .spawn()?;
        child.stdin.take().context("no pipe")?.write_all(&[0xBB, 0xB9, 0x78])?;
        ensure!(child.wait()?.success(), "convert failed");
        Ok(start.elapsed().as_secs_f64())
    };
    let seconds = median((0..200).map(run).collect::<Result<_>>()?);
    harness.note(format!(
        "One Arabic word, from start to exit: {:.1} ms (target: under 5)",
        seconds * 1e3
    ));
    Ok(())
}

fn memory(harness: &mut Harness, records: &[u8]) -> Result<()> {
    for arguments in ["convert -f 273", "convert -f 420 --record-length 40"] {
        let peak = peak_memory(&mut command(&harness.program, arguments), records)?;
        harness.note(format!("Peak memory of `{arguments}` on 1 GB: {peak} (target: under 32 MB)"));
    }
    Ok(())
}

/// The most memory that a command holds while it reads 1 GB of these records.
pub fn peak_memory(command: &mut Command, records: &[u8]) -> Result<String> {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::null()).spawn()?;
    let mut stdin = child.stdin.take().context("no pipe")?;
    (0..1_000_000_000 / records.len()).try_for_each(|_| stdin.write_all(records))?;
    // `rusage` would count what this process held when it forked.
    let status = fs::read_to_string(format!("/proc/{}/status", child.id()))?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).context("no VmHWM")?;
    drop(stdin);
    ensure!(child.wait()?.success(), "{command:?} failed");
    Ok(peak.trim().to_owned())
}

fn growth(harness: &mut Harness, records: &[u8]) -> Result<()> {
    let file = tempfile::NamedTempFile::new()?;
    for (what, arguments) in [
        ("records", "convert -f 420 --record-length 40 --threads 1"),
        ("one line", "convert -f 420"),
    ] {
        let time = |copies| {
            fs::write(&file, records.repeat(copies))?;
            cpu_time(&mut command(&harness.program, arguments), file.path())
        };
        let ratio = time(10)? / time(1)?;
        harness.note(format!(
            "10 MB against 1 MB, as {what}: {ratio:.1} times the CPU time (target: at most 12)"
        ));
    }
    Ok(())
}
