//! The state behind Python's incremental codecs, in the form that `getstate` and `setstate` need.

use hosttext::{Decoder, Encoder, OnError, Report};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use crate::conversion::{Conversion, detached_if_long};
use crate::failure::{Failure, Losses, losses};

/// How many characters before a piece of text can help it to a code, as a letter does its marks.
const CONTEXT: usize = 8;

#[pyclass(module = "hosttext._native")]
pub struct StreamDecoder {
    conversion: Py<Conversion>,
    /// `None` until it has been brought to the state that the other fields describe.
    decoder: Option<Decoder>,
    preamble: Vec<u8>,
    held: Vec<u8>,
    /// How many bytes the decoder has read before the held ones.
    passed: usize,
    /// The same from the start of the stream, which is not known after `setstate`.
    position: Option<usize>,
}

#[pymethods]
impl StreamDecoder {
    #[new]
    #[pyo3(signature = (conversion, state = None))]
    fn new(conversion: Py<Conversion>, state: Option<(Vec<u8>, Vec<u8>)>) -> Self {
        let position = state.is_none().then_some(0);
        let (preamble, held) = state.unwrap_or_default();
        StreamDecoder { conversion, decoder: None, preamble, held, passed: 0, position }
    }

    fn state(&self) -> (&[u8], &[u8]) {
        (&self.preamble, &self.held)
    }

    /// A call that fails changes nothing.
    fn decode(&mut self, py: Python<'_>, data: &[u8], last: bool) -> PyResult<(String, Losses)> {
        let (mut text, before) = (String::new(), self.held.len());
        self.held.extend(data);
        match detached_if_long(py, data.len(), || self.feed(before, last, &mut text)) {
            Ok(report) => Ok((text, losses(&report))),
            Err(error) => {
                let error =
                    self.failure(error).in_bytes(py, &self.conversion.get().name, &self.held);
                self.held.truncate(before);
                Err(error)
            }
        }
    }
}

impl StreamDecoder {
    /// Decodes `held`, of which a running decoder has `seen` some.
    fn feed(
        &mut self,
        seen: usize,
        last: bool,
        out: &mut String,
    ) -> Result<Report, hosttext::Error> {
        let (mut decoder, seen) = match self.decoder.take() {
            Some(decoder) => (decoder, seen),
            None => {
                let mut decoder = self.conversion.get().codec.decoder();
                self.passed = self.preamble.len();
                decoder.decode_chunk(&self.preamble, out)?;
                (decoder, 0)
            }
        };
        decoder.decode_chunk(&self.held[seen..], out)?;
        if last {
            decoder.finish(out)?;
        }
        let used = self.held.len().saturating_sub(decoder.held());
        self.held.drain(..used);
        self.passed = if last { 0 } else { self.passed + used };
        self.position = if last { Some(0) } else { self.position.map(|at| at + used) };
        decoder.preamble().clone_into(&mut self.preamble);
        Ok(self.decoder.insert(decoder).take_report())
    }

    /// Python counts from the start of the held bytes, which says little about a place in a file.
    fn failure(&self, error: hosttext::Error) -> Failure {
        let failure = Failure::from(error);
        let offset = failure.offset.saturating_sub(self.passed);
        match self.position {
            Some(start @ 1..) => {
                Failure { offset, ..failure }.at(format_args!("stream offset {}", start + offset))
            }
            _ => Failure { offset, ..failure },
        }
    }
}

#[pyclass(module = "hosttext._native")]
pub struct StreamEncoder {
    conversion: Py<Conversion>,
    /// `None` until it has been brought to the state that the other fields describe.
    encoder: Option<Encoder>,
    /// For trying text out before the stream is given it.
    trial: Option<Encoder>,
    shifted: bool,
    held: String,
}

#[pymethods]
impl StreamEncoder {
    #[new]
    #[pyo3(signature = (conversion, state = None))]
    fn new(conversion: Py<Conversion>, state: Option<(bool, String)>) -> Self {
        let (shifted, held) = state.unwrap_or_default();
        StreamEncoder { conversion, encoder: None, trial: None, shifted, held }
    }

    fn state(&self) -> (bool, &str) {
        (self.shifted, &self.held)
    }

    /// Whether the bytes so far are not yet a whole text.
    fn is_unfinished(&self) -> bool {
        self.shifted || !self.held.is_empty()
    }

    /// A fault in `text` changes nothing. One in the held text drops that, or no call could succeed again.
    fn encode<'py>(
        &mut self,
        text: &Bound<'py, PyString>,
        last: bool,
    ) -> PyResult<(Bound<'py, PyBytes>, Losses)> {
        let (py, mut report, mut bytes) = (text.py(), Report::default(), Vec::new());
        let (before, text) =
            (self.held.len(), self.conversion.get().without_surrogates(text, &mut report)?);
        self.held.push_str(&text);
        match detached_if_long(py, text.len(), || self.feed(before, last, &mut bytes)) {
            Ok(more) => report.merge(&more),
            Err(failure) => {
                let kept = if failure.offset < before { 0 } else { before };
                let error = failure.in_text(&self.conversion.get().name, &self.held);
                self.held.truncate(kept);
                return Err(error);
            }
        }
        Ok((PyBytes::new(py, &bytes), losses(&report)))
    }

    /// Raises now what `encode` would raise only when it stops holding `text` back.
    fn check(&mut self, text: &Bound<'_, PyString>) -> PyResult<()> {
        let Conversion { codec, options, name, .. } = self.conversion.get();
        // With these options a part of a line may fail where the whole would not.
        let is_local =
            options.on_error == OnError::Fail && !options.lossless && !options.normalizes;
        let (true, Ok(text)) = (is_local, text.to_str()) else { return Ok(()) };
        let start = self.held.char_indices().rev().take(CONTEXT).last().map_or(0, |(at, _)| at);
        let (context, trial) =
            (&self.held[start..], self.trial.get_or_insert_with(|| codec.encoder()));
        let mut bytes = Vec::new();
        let result = [context, text]
            .into_iter()
            .try_for_each(|piece| trial.encode_chunk(piece, &mut bytes))
            .and_then(|()| trial.finish(&mut bytes));
        let Err(failure) = result.map_err(Failure::from) else { return Ok(()) };
        match failure.offset.checked_sub(context.len()) {
            Some(offset) => Err(Failure { offset, ..failure }.in_text(name, text)),
            None => Ok(()),
        }
    }
}

impl StreamEncoder {
    /// Encodes `held`, of which a running encoder has `seen` some.
    fn feed(&mut self, seen: usize, last: bool, out: &mut Vec<u8>) -> Result<Report, Failure> {
        let (mut encoder, seen) = match self.encoder.take() {
            Some(encoder) => (encoder, seen),
            None => {
                let mut encoder = self.conversion.get().codec.encoder();
                if self.shifted {
                    encoder.resume_shifted();
                }
                (encoder, 0)
            }
        };
        let start = encoder.position() as usize;
        encoder
            .encode_chunk(&self.held[seen..], out)
            .and_then(|()| if last { encoder.finish(out) } else { Ok(()) })
            .map_err(Failure::from)
            .map_err(|failure| Failure {
                offset: failure.offset.saturating_sub(start),
                ..failure
            })?;
        self.held.drain(..if last { self.held.len() } else { encoder.position() as usize - start });
        self.shifted = encoder.is_shifted();
        Ok(self.encoder.insert(encoder).take_report())
    }
}
