//! Rows to tables.

#[cfg(feature = "arrow")]
pub(crate) mod arrow;
pub(crate) mod csv;
pub(crate) mod json;
#[cfg(feature = "parquet")]
pub(crate) mod parquet;

use std::io::{self, Write};

/// Output is passed on once there is this much.
pub(crate) const FLUSH_AT: usize = 64 << 10;

/// Lines on their way out.
struct Lines<W> {
    output: W,
    pending: Vec<u8>,
}

impl<W: Write> Lines<W> {
    fn new(output: W) -> Self {
        Self { output, pending: Vec::new() }
    }

    fn end_line(&mut self) -> io::Result<()> {
        self.pending.push(b'\n');
        if self.pending.len() >= FLUSH_AT { self.pass_on() } else { Ok(()) }
    }

    fn finish(&mut self) -> io::Result<()> {
        self.pass_on()?;
        self.output.flush()
    }

    fn pass_on(&mut self) -> io::Result<()> {
        self.output.write_all(&self.pending)?;
        self.pending.clear();
        Ok(())
    }
}
