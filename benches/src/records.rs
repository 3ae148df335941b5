//! `records decode` on AWS CardDemo's files, beside PyPI's `ebcdic-parser`.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use crate::harness::{Harness, megabytes_a_second};
use crate::process::{cpu_time, peak_memory};

const FILES: [(&str, &str); 5] = [
    ("ACCTDATA", "CVACT01Y"),
    ("CUSTDATA", "CVCUS01Y"),
    ("DALYTRAN", "CVTRA06Y"),
    ("TRANCATG", "CVTRA04Y"),
    ("TRANTYPE", "CVTRA03Y"),
];
const SIZE: usize = 128 << 20;
const PEER_SIZE: usize = 2 << 20;

pub fn run(harness: &mut Harness) -> Result<()> {
    let shared = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data");
    let folder = [&harness.data, &shared]
        .map(|data| data.join("records/carddemo"))
        .into_iter()
        .find(|folder| folder.is_dir());
    let open = |harness: &Harness, (data, layout): (&str, &str)| {
        let folder = folder
            .as_ref()
            .context("give --data DIR, with AWS CardDemo's files in records/carddemo")?;
        let records = fs::read(folder.join(format!("AWS.M2.CARDDEMO.{data}.PS")))?;
        anyhow::Ok(Work {
            program: harness.program.clone(),
            layout: folder.join(format!("{layout}.cpy")),
            records,
        })
    };
    for file in FILES {
        let name = format!("copybook {} to CSV", file.0);
        if harness.wants(&name) {
            let (ours, theirs) = open(harness, file)?.seconds_a_byte()?;
            harness.compare(&name, megabytes_a_second(1), ours, &[("ebcdic-parser", theirs)], 20.0);
        }
    }
    if harness.wants("copybook memory") {
        let work = open(harness, FILES[2])?;
        for format in ["csv", "parquet"] {
            let peak =
                peak_memory(work.command("decode").args(["--format", format]), &work.records)?;
            harness
                .note(format!("Peak memory of `records decode --format {format}` on 1 GB: {peak}"));
        }
    }
    Ok(())
}

struct Work {
    program: PathBuf,
    layout: PathBuf,
    records: Vec<u8>,
}

impl Work {
    fn command(&self, action: &str) -> Command {
        let mut command = Command::new(&self.program);
        command
            .args(["records", action, "--ccsid", "37", "--layout"])
            .arg(&self.layout)
            .stderr(Stdio::null());
        command
    }

    /// Writes about `size` bytes of records, and returns how many.
    fn write(&self, path: &Path, size: usize) -> Result<f64> {
        let (mut file, copies) = (File::create(path)?, size.div_ceil(self.records.len()));
        (0..copies).try_for_each(|_| file.write_all(&self.records))?;
        Ok((copies * self.records.len()) as f64)
    }

    /// CPU time for us and for the peer. The peer's start-up is not counted, but ours is.
    fn seconds_a_byte(&self) -> Result<(f64, f64)> {
        let folder = tempfile::tempdir()?;
        let input = folder.path().join("input.dat");
        let mut peer = self.peer(folder.path(), &input)?;
        let few = self.write(&input, 1)?;
        let start_up = cpu_time(&mut peer, &input).context("is PyPI's ebcdic-parser installed?")?;
        self.ensure_same_values(&input, &folder.path().join("input_type_main.txt"))?;
        let many = self.write(&input, PEER_SIZE)?;
        let theirs = (cpu_time(&mut peer, &input)? - start_up) / (many - few);
        let bytes = self.write(&input, SIZE)?;
        Ok((cpu_time(self.command("decode").arg(&input), &input)? / bytes, theirs))
    }

    fn peer(&self, folder: &Path, input: &Path) -> Result<Command> {
        let layout: Value =
            serde_json::from_slice(&self.command("layout").arg("--json").output()?.stdout)?;
        let fields = layout["fields"].as_array().context("no fields")?.iter().map(|field| match field["scale"].as_u64() {
            _ if field["filler"] == true => json!({"name": field["name"], "type": "skip", "size": field["length"]}),
            None => json!({"name": field["name"], "type": "string", "size": field["length"]}),
            Some(0) => json!({"name": field["name"], "type": "decimal", "size": field["length"]}),
            Some(scale) => json!({"name": field["name"], "type": "decimal", "size": field["length"], "scale": scale}),
        });
        let path = folder.join("layout.json");
        fs::write(
            &path,
            json!({"layouts": [{"layouttype": "main", "layout": fields.collect::<Vec<_>>()}]})
                .to_string(),
        )?;
        let mut command = Command::new("python3");
        command
            .args(["-m", "ebcdic_parser", "--verbose", "no", "--inputfile"])
            .arg(input)
            .arg("--layoutfile")
            .arg(path);
        command.arg("--outputfolder").arg(folder).arg("--logfolder").arg(folder);
        Ok(command)
    }

    /// The peer reads the sign C as minus and writes numbers as floats, so only magnitudes can be compared.
    fn ensure_same_values(&self, input: &Path, peers_output: &Path) -> Result<()> {
        let magnitude =
            |value: &str| value.parse::<f64>().ok().filter(|_| value.contains('.')).map(f64::abs);
        let same = |(ours, theirs): (&str, &str)| {
            ours == theirs || magnitude(ours).is_some_and(|ours| Some(ours) == magnitude(theirs))
        };
        let (ours, theirs) =
            (self.command("decode").arg(input).output()?.stdout, fs::read_to_string(peers_output)?);
        let rows = csv::Reader::from_reader(&ours[..]).records().collect::<Result<Vec<_>, _>>()?;
        ensure!(
            rows.len() == theirs.lines().count(),
            "ebcdic-parser finds another number of records"
        );
        for (row, line) in rows.iter().zip(theirs.lines()) {
            ensure!(
                row.iter().zip(line.split('\t').chain(std::iter::repeat(""))).all(same),
                "ebcdic-parser reads {row:?} as {line:?}"
            );
        }
        Ok(())
    }
}
