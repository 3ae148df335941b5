//! Converting an input that has no records or hex: its line ends are converted with the rest.

use hosttext::codepage::Kind;
use hosttext::{Error, Report, Transcoder};

use super::Job;
use super::advice::{NewlineWatch, explain};
use super::parallel::{Schedule, Worker};
use crate::blocks::{Block, Blocks, Cut, LineEnds};
use crate::failure::Outcome;
use crate::output::Output;

#[derive(Clone)]
struct StreamWorker {
    transcoder: Transcoder,
    /// Whether each block is a stream of its own.
    independent: bool,
}

impl Worker for StreamWorker {
    type Finding = Result<(), Error>;

    fn convert(&mut self, block: &Block, out: &mut Vec<u8>) -> Result<(), Error> {
        self.transcoder.convert_chunk(block.bytes(), out)?;
        if self.independent || block.bytes().is_empty() {
            self.transcoder.finish(out)
        } else {
            Ok(())
        }
    }

    fn take_report(&mut self) -> Report {
        self.transcoder.take_report()
    }
}

pub(super) fn convert(job: &Job<'_>, blocks: &mut Blocks, output: &mut Output) -> Outcome<Report> {
    let (name, page) = (blocks.input.name.clone(), job.from.codec.code_page());
    let ends = LineEnds::of(
        &super::marked_page(page, blocks.peek()?).map_or(page.clone(), |(page, _)| page),
    );
    // Only reordering is slow enough to share out. A table alone is as fast as the input arrives.
    let independent = (job.from.codec.reorders() || job.to.codec.reorders())
        && matches!((page.kind(), ends), (Kind::SingleByte | Kind::Utf8, LineEnds::Bytes { .. }))
        && job.threads > 1;
    let schedule = Schedule {
        cut: if independent {
            Cut::BeforeLineEnd(ends)
        } else {
            Cut::Every(if matches!(ends, LineEnds::Utf16(_)) { 2 } else { 1 })
        },
        block_size: Blocks::SIZE,
        threads: if independent { job.threads } else { 1 },
    };
    let worker =
        StreamWorker { transcoder: Transcoder::new(&job.from.codec, &job.to.codec), independent };
    let (mut lines, mut newlines) = (0, NewlineWatch::default());
    let report = schedule.run(worker, blocks, output, |block, result| {
        let Err(error) = result else {
            lines += ends.count(block.bytes());
            newlines.see(block.bytes());
            return Ok(());
        };
        let offset = error.offset() + if independent { block.offset } else { 0 };
        // A fault before this block is in the line that was unfinished at its start.
        let before =
            &block.bytes()[..block.bytes().len().min(offset.saturating_sub(block.offset) as usize)];
        let line = 1 + lines + ends.count(before);
        Err(explain(job, format_args!("{name}: line {line}, offset {offset}"), error.kind()))
    })?;
    newlines.advise(job, &name);
    Ok(report)
}
