//! `cargo xtask fuzz`: builds the targets in `fuzz/`, and runs them one after another.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use crate::root;

/// The one target that is after faults in unsafe code. A sanitizer would only slow the others down.
const SANITIZED: &str = "kernels";

const LIBFUZZER_OPTIONS: [&str; 5] = [
    "-max_len=2048",
    "-timeout=60",
    "-entropic_scale_per_exec_time=1",
    "-verbosity=0",
    "-print_final_stats=1",
];

pub fn run(arguments: &[&str]) -> Result<()> {
    let known = targets()?;
    let (mut seconds, mut quick, mut chosen) = (60, false, Vec::new());
    let mut arguments = arguments.iter();
    while let Some(&argument) = arguments.next() {
        match argument {
            "--quick" => quick = true,
            // To libFuzzer, 0 means for ever.
            "--seconds" => {
                seconds = (arguments.next().and_then(|number| number.parse::<u32>().ok()))
                    .filter(|&seconds| seconds > 0)
                    .context("--seconds takes a whole number from 1")?;
            }
            name if known.iter().any(|target| target == name) => chosen.push(name.to_owned()),
            other => bail!("{other:?} is no option, and not one of: {}", known.join(", ")),
        }
    }
    let is_installed = cargo_fuzz().arg("--version").output().is_ok_and(|out| out.status.success());
    ensure!(
        is_installed,
        "first run `rustup toolchain install nightly` and `cargo install cargo-fuzz`"
    );
    if quick {
        // Building all at once uses every core.
        crate::run(cargo_fuzz().arg("build").args(build_options("", quick)))?;
    }
    let mut failed = Vec::new();
    for target in if chosen.is_empty() { known } else { chosen } {
        println!("== {target}, for {seconds} s");
        if !fuzz(&target, seconds, quick)? {
            failed.push(target);
        }
    }
    ensure!(failed.is_empty(), "these targets failed: {}", failed.join(", "));
    Ok(())
}

/// Says whether the target ran to the end with no finding.
fn fuzz(target: &str, seconds: u32, quick: bool) -> Result<bool> {
    let mut command = cargo_fuzz();
    let [mut corpus, seeds] = ["corpus", "seeds"].map(|name| folder().join(name).join(target));
    if quick {
        // Without optimisation, a gathered corpus takes minutes to load and a stretched input seconds.
        corpus = folder().join("target/quick-corpus");
        if corpus.exists() {
            fs::remove_dir_all(&corpus)?;
        }
        command.env("STRETCH_EVERY", "0");
    }
    // New inputs go to the first folder, so the seeds stay as they are.
    fs::create_dir_all(&corpus)?;
    command.args(["run", target]).args(build_options(target, quick)).args([corpus, seeds]);
    command.arg("--").args(LIBFUZZER_OPTIONS).arg(format!("-max_total_time={seconds}"));
    if quick {
        // So that CI tries the same inputs each time.
        command.args(["-seed=1", "-entropic_scale_per_exec_time=0"]);
    }
    let dictionary = format!("dictionaries/{target}.txt");
    if folder().join(&dictionary).exists() {
        command.arg(format!("-dict={dictionary}"));
    }
    Ok(command.status()?.success())
}

fn build_options(target: &str, quick: bool) -> impl Iterator<Item = &'static str> {
    let options = match target {
        _ if quick => "--dev --sanitizer=none --no-trace-compares",
        SANITIZED => "-O -a --sanitizer=address --no-default-features --target-dir=target/asan",
        _ => "-O -a --sanitizer=none --no-trace-compares",
    };
    options.split(' ').chain(["--codegen-units=16"])
}

fn targets() -> Result<Vec<String>> {
    let mut names = Vec::new();
    for file in folder().join("src/bin").read_dir()? {
        names.extend(file?.path().file_stem().map(|name| name.to_string_lossy().into_owned()));
    }
    names.sort();
    Ok(names)
}

fn folder() -> PathBuf {
    root().join("fuzz")
}

fn cargo_fuzz() -> Command {
    // `$CARGO` belongs to the stable toolchain that runs this task.
    let mut command = Command::new("rustup");
    command.args(["run", "nightly", "cargo", "fuzz"]).env_remove("CARGO").current_dir(folder());
    command
}
