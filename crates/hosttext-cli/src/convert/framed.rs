//! Converting a unit at a time: lines of text or hex, and fixed records.

use hosttext::codepage::Kind;
use hosttext::{Change, Codec, ErrorKind, OnError, Report, Transcoder};

use super::Job;
use super::advice::{explain, short_record};
use super::parallel::{Schedule, Worker};
use crate::blocks::{Block, Blocks, Cut, LineEnds};
use crate::failure::{Failure, Outcome, say};
use crate::hex;
use crate::output::Output;

/// The most output that a block of short lines may give when each becomes a long record.
const MOST_OUTPUT: usize = 1 << 20;

#[derive(Clone, Copy)]
enum Source {
    Lines(LineEnds),
    /// Each line is a field, or some records of this length.
    Hex(Option<usize>),
    Records(usize),
}

#[derive(Clone)]
enum Target {
    Hex,
    Records,
    Lines(LineWriter),
}

/// Ends lines, and keeps a unit from becoming two.
#[derive(Clone)]
struct LineWriter {
    ends: LineEnds,
    line_feed: Vec<u8>,
    substitute: Vec<u8>,
    /// What to do about a line break inside a unit; `None` lets it through.
    on_break: Option<OnError>,
}

enum Problem {
    Conversion(ErrorKind),
    Hex(String),
    LineBreak,
    ShortRecord,
}

/// What a block held. Offsets are from the start of the block, or for hex from the start of the field.
#[derive(Default)]
struct Finding {
    /// How many units were converted.
    units: u64,
    /// The first unit whose line break was let through.
    broken_unit: Option<u64>,
    problem: Option<(u64, Problem)>,
}

#[derive(Clone)]
struct UnitWorker {
    transcoder: Transcoder,
    source: Source,
    target: Target,
    /// The line ends of the source, to find the byte that broke a line.
    source_ends: LineEnds,
    bytes: Vec<u8>,
    report: Report,
}

impl UnitWorker {
    /// Converts a unit, and says whether it holds a line break that was let through.
    #[inline]
    fn convert_unit(&mut self, unit: &[u8], out: &mut Vec<u8>) -> Result<bool, (u64, Problem)> {
        let start = out.len();
        let converted = self.transcoder.convert_field(unit, out);
        converted.map_err(|error| (error.offset(), Problem::Conversion(error.kind().clone())))?;
        let mut is_broken = false;
        match &self.target {
            Target::Records => {}
            Target::Hex => {
                let bytes = out.split_off(start);
                hex::write_line(&bytes, out);
            }
            Target::Lines(writer) => {
                if writer.ends.first(&out[start..]).is_some() {
                    let offset = self.source_ends.first(unit).map_or(0, |end| end.start as u64);
                    is_broken = writer
                        .mend(out, start, &mut self.report)
                        .ok_or((offset, Problem::LineBreak))?;
                }
                out.extend(&writer.line_feed);
            }
        }
        Ok(is_broken)
    }

    fn convert_hex(
        &mut self,
        line: &[u8],
        length: Option<usize>,
        out: &mut Vec<u8>,
    ) -> Result<bool, (u64, Problem)> {
        let mut bytes = std::mem::take(&mut self.bytes);
        bytes.clear();
        hex::read(line, &mut bytes).map_err(|fault| (0, Problem::Hex(fault)))?;
        let result = match length {
            None => self.convert_unit(&bytes, out),
            Some(length) => (0..).step_by(length).zip(bytes.chunks(length)).try_fold(
                false,
                |broken, (start, record)| {
                    Ok(broken
                        | self
                            .convert_unit(record, out)
                            .map_err(|(offset, problem)| (start + offset, problem))?)
                },
            ),
        };
        self.bytes = bytes;
        result
    }
}

impl LineWriter {
    /// Deals with the line breaks in `out[start..]`. Says whether they stay, or `None` if they are an error.
    #[cold]
    fn mend(&self, out: &mut Vec<u8>, start: usize, report: &mut Report) -> Option<bool> {
        let Some(on_break) = self.on_break else { return Some(true) };
        let unit = out.split_off(start);
        let (stand_in, change) = match on_break {
            OnError::Replace => (&self.substitute[..], Change::Replaced),
            OnError::Skip => (&[][..], Change::Skipped),
            _ => return None,
        };
        let mut rest = &unit[..];
        while let Some(end) = self.ends.first(rest) {
            out.extend(&rest[..end.start]);
            out.extend(stand_in);
            report.record(change);
            rest = &rest[end.start + self.line_feed.len()..];
        }
        out.extend(rest);
        Some(false)
    }
}

impl Worker for UnitWorker {
    type Finding = Finding;

    fn convert(&mut self, block: &Block, out: &mut Vec<u8>) -> Finding {
        let mut finding = Finding::default();
        let mut note = |start: usize, result: Result<bool, (u64, Problem)>| {
            let is_broken = result.map_err(|(offset, problem)| (start as u64 + offset, problem))?;
            finding.broken_unit = finding.broken_unit.or(is_broken.then_some(finding.units));
            finding.units += 1;
            Ok(())
        };
        let bytes = block.bytes();
        let result = match self.source {
            Source::Lines(ends) => ends
                .lines(bytes)
                .try_for_each(|(start, line)| note(start, self.convert_unit(line, out))),
            Source::Hex(length) => {
                // DOS editors end a file with Ctrl-Z.
                let mut lines = LineEnds::ASCII.lines(bytes.strip_suffix(&[0x1A]).unwrap_or(bytes));
                lines.try_for_each(|(_, line)| note(0, self.convert_hex(line, length, out)))
            }
            Source::Records(length) => {
                (0..).step_by(length).zip(bytes.chunks(length)).try_for_each(|(start, record)| {
                    let is_short = record.len() < length;
                    note(
                        start,
                        if is_short {
                            Err((record.len() as u64, Problem::ShortRecord))
                        } else {
                            self.convert_unit(record, out)
                        },
                    )
                })
            }
        };
        Finding { problem: result.err(), ..finding }
    }

    fn take_report(&mut self) -> Report {
        let mut report = self.transcoder.take_report();
        report.merge(&self.report);
        report
    }
}

fn target(job: &Job<'_>) -> Outcome<Target> {
    if job.to.is_framed() {
        return Ok(if job.to.hex { Target::Hex } else { Target::Records });
    }
    let page = job.to.codec.code_page();
    if page.kind() == Kind::DoubleByte {
        return Err(Failure::usage(format!(
            "{page} has no line feed: give --to-hex, --field or --record-length"
        )));
    }
    let lenient = Codec::from(page.clone()).raw(true).on_error(OnError::Replace);
    let encode =
        |text| lenient.encode(text).map(hosttext::Converted::into_inner).map_err(Failure::data);
    // A hex field is there to be looked at. Records and lines are counted.
    let lets_through = job.from.hex
        && job.from.field.is_none()
        && !job.text.strict
        && job.text.on_error() == OnError::Fail;
    Ok(Target::Lines(LineWriter {
        ends: LineEnds::of(page),
        line_feed: encode("\n")?,
        substitute: encode("\u{FFFD}")?,
        on_break: (!lets_through).then(|| job.text.on_error()),
    }))
}

fn worker(job: &Job<'_>, blocks: &mut Blocks) -> Outcome<UnitWorker> {
    let mut from = job.from.codec.clone();
    let source = match (job.from.hex, job.from.field.map(|field| field.byte_len())) {
        (true, length) => Source::Hex(length),
        (false, Some(length)) => Source::Records(length),
        (false, None) => {
            if let Some((page, mark_length)) = super::marked_page(from.code_page(), blocks.peek()?)
            {
                from = from.with_code_page(page);
                blocks.skip(mark_length);
            }
            Source::Lines(LineEnds::of(from.code_page()))
        }
    };
    let transcoder = job
        .from
        .field
        .into_iter()
        .fold(Transcoder::new(&from, &job.to.codec), Transcoder::source_field);
    Ok(UnitWorker {
        transcoder: job.to.field.into_iter().fold(transcoder, Transcoder::target_field),
        source,
        target: target(job)?,
        source_ends: LineEnds::of(from.code_page()),
        bytes: Vec::new(),
        report: Report::default(),
    })
}

pub(super) fn convert(job: &Job<'_>, blocks: &mut Blocks, output: &mut Output) -> Outcome<Report> {
    let (name, worker) = (blocks.input.name.clone(), worker(job, blocks)?);
    let source = worker.source;
    let (cut, unit_name, shortest_unit) = match source {
        Source::Lines(ends) => (Cut::AfterLine(ends), "line", 1),
        Source::Hex(_) => (Cut::AfterLine(LineEnds::ASCII), "line", 1),
        Source::Records(length) => match blocks.input.size {
            Some(size) if size % length as u64 != 0 => {
                return Err(short_record(&name, size, length));
            }
            _ => (Cut::Every(length), "record", length),
        },
    };
    let most_units = MOST_OUTPUT / job.to.field.map_or(1, |field| field.byte_len());
    let block_size = most_units.saturating_mul(shortest_unit).clamp(64, Blocks::SIZE);
    let (mut units, mut warned) = (0, false);
    Schedule { cut, block_size, threads: job.threads }.run(worker, blocks, output, |block, finding| {
        if let Some(unit) = finding.broken_unit.filter(|_| !std::mem::replace(&mut warned, true)) {
            let effect = "holds a line break, so later lines are out of step; --errors replace prevents that";
            say("warning", format_args!("{name}: the field on line {} {effect}", units + unit + 1));
        }
        units += finding.units;
        let Some((offset, problem)) = finding.problem else { return Ok(()) };
        let offset = offset + if matches!(source, Source::Hex(_)) { 0 } else { block.offset };
        let unit = format!("{name}: {unit_name} {}", units + 1);
        Err(match problem {
            Problem::Conversion(kind) => explain(job, format_args!("{unit}, offset {offset}"), &kind),
            Problem::Hex(fault) => Failure::data(format!("{unit}, {fault}")),
            Problem::ShortRecord => short_record(&name, offset, shortest_unit),
            Problem::LineBreak => Failure::data(format!(
                "{unit}, offset {offset}: a line break inside the {unit_name} would shift all later lines; --errors replace \
                 or --errors skip gets past it. If it is part of a packed number, use `hosttext records`"
            )),
        })
    })
}
