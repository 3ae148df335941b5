//! Converting independent blocks on several cores, with the output and the first error of one.

use std::io::Write;

use hosttext::Report;
use rayon::prelude::*;

use crate::blocks::{Block, Blocks, Cut};
use crate::failure::{Failure, Outcome};
use crate::output::Output;

/// Starting threads pays only after this much input.
const SERIAL_START: u64 = 1 << 20;
/// How many blocks wait for each thread, so that none is idle while another finishes.
const BLOCKS_A_THREAD: usize = 2;

/// Converts blocks. Each thread has a clone.
pub(super) trait Worker: Clone + Send {
    /// What is known of a block only once those before it are done, such as a line number.
    type Finding: Send;

    /// Appends a block's result, or as much of it as comes before an error. The last block is empty.
    fn convert(&mut self, block: &Block, out: &mut Vec<u8>) -> Self::Finding;

    fn take_report(&mut self) -> Report;
}

pub(super) struct Schedule {
    pub(super) cut: Cut,
    pub(super) block_size: usize,
    pub(super) threads: usize,
}

impl Schedule {
    /// Converts the whole input. `review` gets each block's finding in order, and may end the run.
    pub(super) fn run<W: Worker>(
        &self,
        worker: W,
        blocks: &mut Blocks,
        output: &mut Output,
        mut review: impl FnMut(&Block, W::Finding) -> Outcome,
    ) -> Outcome<Report> {
        let new_slot = || (worker.clone(), Block::default(), Vec::new());
        let (mut slots, mut pool) = (vec![new_slot()], None);
        loop {
            if self.threads > 1 && pool.is_none() && blocks.offset > SERIAL_START {
                pool = Some(
                    rayon::ThreadPoolBuilder::new()
                        .num_threads(self.threads)
                        .build()
                        .map_err(Failure::data)?,
                );
                slots.resize_with(self.threads * BLOCKS_A_THREAD, new_slot);
            }
            // A fault in reading comes after any in the blocks that were read before it.
            let (mut filled, mut more) = (0, Ok(true));
            while filled < slots.len() && matches!(more, Ok(true)) {
                more = blocks.next(self.cut, self.block_size, &mut slots[filled].1);
                filled += usize::from(more.is_ok());
            }
            let batch = &mut slots[..filled];
            let convert = |(worker, block, out): &mut (W, Block, Vec<u8>)| {
                out.clear();
                worker.convert(block, out)
            };
            let findings: Vec<_> = match &pool {
                Some(pool) => pool.install(|| batch.par_iter_mut().map(convert).collect()),
                None => batch.iter_mut().map(convert).collect(),
            };
            for ((_, block, out), finding) in batch.iter().zip(findings) {
                output.write_all(out)?;
                output.flush()?;
                review(block, finding)?;
            }
            if !more? {
                let mut report = Report::default();
                slots.iter_mut().for_each(|slot| report.merge(&slot.0.take_report()));
                return Ok(report);
            }
        }
    }
}
