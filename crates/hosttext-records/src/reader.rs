//! Records to rows.

use std::io::Read;
use std::ops::Range;

use hosttext::{Codec, Decoder, Encoder};

use crate::format::selection::Selection;
use crate::format::walk::{Visitor, Walk};
use crate::format::{Kind, Plan, Slot};
use crate::framing::{self, Frames};
use crate::layout::flatten::Choice;
use crate::row::Cell;
use crate::value::{bytes, decimal, float, number};
use crate::{BlankNumbers, Error, ErrorKind, Event, Framing, ReadRows, RecordFormat, Row, Summary};

/// Reads records as rows, in constant memory. [`RecordFormat::reader`] makes one.
pub struct RecordReader<R> {
    format: RecordFormat,
    frames: Frames<R>,
    next_record: u64,
    /// The next record cannot be found.
    lost: bool,
    walk: Walk,
    state: State,
}

/// What outlasts a record.
struct State {
    row: Row,
    decoders: Vec<Decoder>,
    /// For trying out whether a lossless field needs its padding.
    encoders: Vec<Encoder>,
    summary: Summary,
    /// For each field, the records in which it was left out though it held data.
    filler_with_data: Vec<u64>,
}

impl<R: Read> RecordReader<R> {
    pub(crate) fn new(format: RecordFormat, input: R) -> Self {
        let plan = &format.0;
        let state = State {
            row: Row::default(),
            decoders: plan.codecs.iter().map(Codec::decoder).collect(),
            encoders: plan.codecs.iter().filter(|_| plan.lossless).map(Codec::encoder).collect(),
            summary: Summary::default(),
            filler_with_data: vec![0; plan.slots.len()],
        };
        let frames = Frames::new(input, plan.options.framing, plan.record_length);
        Self { format, frames, next_record: 1, lost: false, walk: Walk::default(), state }
    }

    /// Says that the input is part of a larger file, so that errors give their places in the whole.
    ///
    /// `record` is the number of the part's first record, from 1, and `offset` that of its first byte, from 0.
    #[must_use]
    pub fn starting_at(mut self, record: u64, offset: u64) -> Self {
        (self.next_record, self.frames.offset) = (record, offset);
        self
    }

    /// The format being read.
    pub fn format(&self) -> &RecordFormat {
        &self.format
    }
}

impl<R: Read> ReadRows for RecordReader<R> {
    fn next_row(&mut self) -> Result<Option<&Row>, Error> {
        if self.lost {
            return Ok(None);
        }
        let (plan, number) = (&*self.format.0, self.next_record);
        let frame = self
            .frames
            .next()
            .inspect_err(|_| self.lost = true)
            .map_err(|error| error.in_record(number))?;
        let Some(frame) = frame else { return Ok(None) };
        self.next_record += 1;
        let record = Record {
            plan,
            bytes: frame.bytes,
            state: &mut self.state,
            unread: false,
            unmatched: false,
            short: false,
        };
        record.decode(&mut self.walk).map_err(|error| {
            let offset = frame.file_offset(error.offset().unwrap_or(0) as usize);
            error
                .in_record(number)
                .at_offset(offset)
                .rejecting(framing::framed(plan.options.framing, frame.bytes))
        })?;
        Ok(Some(&self.state.row))
    }

    fn summary(&self) -> Summary {
        let mut summary = self.state.summary.clone();
        self.state.decoders.iter().for_each(|decoder| summary.text.merge(decoder.report()));
        let filler = self
            .format
            .layout()
            .fields()
            .iter()
            .zip(&self.state.filler_with_data)
            .filter(|&(_, &records)| records > 0);
        summary.filler.extend(
            filler.map(|(field, &records)| ((field.offset(), field.name().to_owned()), records)),
        );
        summary
    }
}

/// One record being decoded. The offsets of its errors count from its start.
struct Record<'a> {
    plan: &'a Plan,
    bytes: &'a [u8],
    state: &'a mut State,
    unread: bool,
    unmatched: bool,
    short: bool,
}

impl Record<'_> {
    fn decode(mut self, walk: &mut Walk) -> Result<(), Error> {
        self.state.row.reset(self.plan.columns.len(), Cell::Null);
        let length = walk.record(self.plan, &mut self)?;
        let excess = self.bytes.get(length..).unwrap_or_default();
        if !self.plan.charset.is_padding(excess) {
            if self.plan.options.framing != Framing::Fixed {
                let message = format!(
                    "the record has {} bytes, but its fields end after {length}",
                    self.bytes.len()
                );
                return Err(Error::new(ErrorKind::LongRecord, message)
                    .at_offset(length as u64)
                    .with_bytes(excess));
            }
            self.unread = true;
        }
        self.state.summary.add(Event::UnreadData, self.unread);
        self.state.summary.add(Event::Unmatched, self.unmatched);
        self.state.summary.add(Event::ShortRecord, self.short);
        Ok(())
    }

    /// The part of `range` that the record has.
    fn present(&self, range: Range<usize>) -> &[u8] {
        self.bytes.get(range.start..range.end.min(self.bytes.len())).unwrap_or_default()
    }

    fn filler_holds_data(&self, slot: &Slot, start: usize) -> bool {
        let field = self.present(start..start + slot.length);
        let is_zero = |format| {
            let mut value = String::new();
            field.len() == slot.length
                && number::decode(format, self.plan.charset, field, &mut value).is_ok()
                && value.bytes().all(|b| b == b'0' || b == b'.')
        };
        !self.plan.charset.is_padding(field)
            && match &slot.kind {
                Kind::Number(format) => !is_zero(format),
                Kind::Text(text) => !text.is_blank(field),
                _ => true,
            }
    }

    /// Appends the value to the row's text, and says whether there is one.
    #[inline]
    fn value(&mut self, kind: &Kind, field: &[u8]) -> Result<bool, Error> {
        let State { row: Row { text: out, .. }, decoders, encoders, summary, .. } =
            &mut *self.state;
        let result = match kind {
            Kind::Text(text) => {
                if text.is_ebcdic_read_as_utf16(field) {
                    summary.add(Event::EbcdicInUtf16, true);
                }
                let decoder = &mut decoders[text.codec];
                match encoders.get_mut(text.codec) {
                    Some(encoder) => text.decode_lossless(decoder, encoder, field, out),
                    None => text
                        .decode(decoder, field, out)
                        .map(|low_values| summary.add(Event::LowValuePadding, low_values)),
                }
            }
            Kind::Number(format) => number::decode(format, self.plan.charset, field, out),
            Kind::Temporal(format) => format.decode(field, out),
            Kind::Bytes { count_unit } => bytes::decode(field, *count_unit, out),
            Kind::Float(format) => {
                float::decode(*format, field, out);
                Ok(())
            }
        };
        result.map(|()| true).or_else(|error| self.blank_value(kind, error))
    }

    #[cold]
    fn blank_value(&mut self, kind: &Kind, error: Error) -> Result<bool, Error> {
        let policy = self.plan.options.blank_numbers;
        if error.kind() != ErrorKind::Blank || policy == BlankNumbers::Fail {
            return Err(error);
        }
        self.state.summary.add(Event::Blank, true);
        let (Kind::Number(format), BlankNumbers::Zero) = (kind, policy) else { return Ok(false) };
        decimal::push_scaled(&mut self.state.row.text, false, &[], format.scale);
        Ok(true)
    }

    /// A field that the record ends before or within.
    #[cold]
    fn cut_value(&mut self, slot: &Slot, start: usize) -> Result<bool, Error> {
        self.short = true;
        let part = self.bytes.get(start..).unwrap_or_default();
        match &slot.kind {
            _ if self.plan.options.allow_short && part.is_empty() => Ok(false),
            Kind::Text(text) if self.plan.options.allow_short && text.can_be_cut() => {
                self.value(&slot.kind, part)
            }
            _ => {
                let message = format!(
                    "the record has {} bytes, but the field ends after {}",
                    self.bytes.len(),
                    start + slot.length
                );
                Err(Error::new(ErrorKind::ShortRecord, message))
            }
        }
    }
}

impl Visitor for Record<'_> {
    fn record(&self) -> &[u8] {
        self.bytes
    }

    #[inline]
    fn field(&mut self, index: usize, slot: &Slot, start: usize) -> Result<(), Error> {
        let Some(column) = slot.column else {
            self.state.filler_with_data[index] += u64::from(self.filler_holds_data(slot, start));
            return Ok(());
        };
        let (place, text_start) = (start..start + slot.length, self.state.row.text.len());
        let has_value = match self.bytes.get(place.clone()) {
            Some(field) => self.value(&slot.kind, field),
            None => self.cut_value(slot, start),
        };
        if has_value.map_err(|error| self.plan.locate(error, index, place, self.bytes))? {
            self.state.row.cells[column] =
                Cell::Value { start: text_start, end: self.state.row.text.len() };
        }
        Ok(())
    }

    fn left_over(&mut self, bytes: Range<usize>) {
        self.unread |= !self.plan.charset.is_padding(self.present(bytes));
    }

    fn after_choice(
        &mut self,
        _: &Choice,
        selection: &Selection,
        matched: Option<usize>,
        _: &mut Walk,
    ) -> Result<(), Error> {
        self.unmatched |= matched.is_none() && selection.is_exhaustive();
        Ok(())
    }
}
