//! Rows to records.

use std::io::{BufWriter, Write};

use hosttext::{Codec, Encoder};

use crate::format::selection::Selection;
use crate::format::walk::{Visitor, Walk};
use crate::format::{Kind, Plan, Slot};
use crate::framing::Framer;
use crate::layout::flatten::{Choice, View};
use crate::row::Cell;
use crate::value::decimal::Decimal;
use crate::value::moment::Moment;
use crate::value::{bytes, float, number};
use crate::{BlankNumbers, Error, ErrorKind, Event, RecordFormat, Row, Summary, WriteRows};

/// Writes rows as records, in constant memory. [`RecordFormat::writer`] makes one.
///
/// ```
/// use hosttext_records::{Layout, RecordFormat, WriteRows};
///
/// let layout = Layout::parse("01 SALE. 05 ITEM PIC X(3). 05 PRICE PIC S9V99 COMP-3.")?;
/// let format = RecordFormat::builder(layout, hosttext::Codec::new(37)?).build()?;
///
/// let mut file = Vec::new();
/// let mut writer = format.writer(&mut file);
/// writer.write_row(&[Some("AB"), Some("1.5")].into_iter().collect())?;
/// writer.finish()?;
/// drop(writer);
/// assert_eq!(file, [0xC1, 0xC2, 0x40, 0x15, 0x0C]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct RecordWriter<W: Write> {
    format: RecordFormat,
    output: BufWriter<W>,
    framer: Framer,
    walk: Walk,
    state: State,
}

/// What outlasts a record.
struct State {
    record: Vec<u8>,
    text: Vec<u8>,
    /// For each column, whether its value is in the record.
    written: Vec<bool>,
    encoders: Vec<Encoder>,
    summary: Summary,
}

impl<W: Write> RecordWriter<W> {
    pub(crate) fn new(format: RecordFormat, output: W) -> Self {
        let plan = &format.0;
        let state = State {
            record: vec![0; plan.record_length.max(plan.layout.record_length())],
            text: Vec::new(),
            written: vec![false; plan.columns.len()],
            encoders: plan.codecs.iter().map(Codec::encoder).collect(),
            summary: Summary::default(),
        };
        let framer = Framer::new(plan.options.framing, plan.options.block_size);
        Self {
            format,
            output: BufWriter::with_capacity(crate::output::FLUSH_AT, output),
            framer,
            walk: Walk::default(),
            state,
        }
    }
}

impl<W: Write> WriteRows for RecordWriter<W> {
    fn write_row(&mut self, row: &Row) -> Result<(), Error> {
        let record = Record { plan: &self.format.0, row, state: &mut self.state };
        let length =
            record.encode(&mut self.walk).map_err(|error| row.reject(error.without_bytes()))?;
        let length = self.format.fixed_length().unwrap_or(length);
        Ok(self.framer.write(&self.state.record[..length], &mut self.output)?)
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.framer.flush(&mut self.output)?;
        Ok(self.output.flush()?)
    }

    fn summary(&self) -> Summary {
        let mut summary = self.state.summary.clone();
        self.state.encoders.iter().for_each(|encoder| summary.text.merge(encoder.report()));
        summary
    }
}

/// One record being encoded.
struct Record<'a> {
    plan: &'a Plan,
    row: &'a Row,
    state: &'a mut State,
}

impl<'a> Record<'a> {
    fn encode(mut self, walk: &mut Walk) -> Result<usize, Error> {
        self.state.record.fill(self.plan.charset.blank());
        self.state.written.fill(false);
        let length = walk.record(self.plan, &mut self)?;
        let is_left_over = |&column: &usize| {
            self.state.written.get(column) != Some(&true) && self.value_in(column).is_some()
        };
        let Some(column) = (0..self.row.cells.len()).find(is_left_over) else { return Ok(length) };
        let error = match self.plan.columns.get(column) {
            Some(column) => Error::new(
                ErrorKind::Inconsistent,
                "the row's count or redefinition leaves this field out",
            )
            .in_field(column.name()),
            None => Error::new(
                ErrorKind::UnknownColumn,
                "the row has more values than the format has columns",
            ),
        };
        Err(error.with_value(self.value_in(column).unwrap_or_default()))
    }

    fn value_in(&self, column: usize) -> Option<&'a str> {
        self.row.get(column).filter(|value| !value.trim_matches(' ').is_empty())
    }

    fn has_values(&self, view: &View) -> bool {
        self.plan.slots[view.fields.clone()]
            .iter()
            .filter_map(|slot| slot.column)
            .any(|column| self.value_in(column).is_some())
    }

    fn value(&mut self, slot: &Slot, text: &str, start: usize) -> Result<(), Error> {
        let State { record, text: scratch, encoders, .. } = &mut *self.state;
        let out = &mut record[start..start + slot.length];
        match &slot.kind {
            Kind::Text(field) => {
                scratch.clear();
                field.encode(&mut encoders[field.codec], text, scratch)?;
                out.copy_from_slice(scratch);
                Ok(())
            }
            Kind::Bytes { count_unit } => bytes::encode(text, *count_unit, out),
            _ if text.trim().is_empty() => self.blank_value(slot, start),
            Kind::Number(format) => {
                let value = Decimal::parse(text.trim())
                    .ok_or_else(|| Error::new(ErrorKind::BadNumber, "not a number"))?;
                number::encode(format, self.plan.charset, &value, out)
            }
            Kind::Float(format) => float::encode(*format, text.trim(), out),
            Kind::Temporal(format) if format.has_date() => {
                format.encode(&Moment::parse_date(text, None)?, out)
            }
            Kind::Temporal(format) => format.encode(&Moment::parse_time(text)?, out),
        }
    }

    fn blank_value(&mut self, slot: &Slot, start: usize) -> Result<(), Error> {
        let (out, charset) =
            (&mut self.state.record[start..start + slot.length], self.plan.charset);
        match (self.plan.options.blank_numbers, &slot.kind) {
            (BlankNumbers::Fail, _) => {
                return Err(Error::new(ErrorKind::Blank, "the field needs a value"));
            }
            (BlankNumbers::Zero, Kind::Number(format)) => {
                number::encode(format, charset, &Decimal::default(), out)?
            }
            (_, Kind::Number(format)) => number::encode_unset(format, charset, out),
            (_, Kind::Float(_)) => out.fill(0),
            _ => out.fill(charset.blank()),
        }
        self.state.summary.add(Event::Blank, true);
        Ok(())
    }

    /// FILLER gets what INITIALIZE would give it, unless a condition's value stands there.
    fn filler(&mut self, slot: &Slot, start: usize) -> Result<(), Error> {
        let untouched = self.state.record[start..start + slot.length]
            .iter()
            .all(|&byte| byte == self.plan.charset.blank());
        match slot.kind {
            Kind::Number(_) | Kind::Float(_) if untouched => self.value(slot, "0", start),
            Kind::Text(_) if untouched => self.value(slot, "", start),
            _ => Ok(()),
        }
    }
}

impl Visitor for Record<'_> {
    fn record(&self) -> &[u8] {
        &self.state.record
    }

    fn field(&mut self, index: usize, slot: &Slot, start: usize) -> Result<(), Error> {
        let Some(column) = slot.column else { return self.filler(slot, start) };
        self.state.written[column] = true;
        let result = match (self.row.cells.get(column), self.row.get(column)) {
            (None | Some(Cell::Missing), _) => {
                Err(Error::new(ErrorKind::MissingColumn, "the row has no such column or key"))
            }
            (_, None | Some("")) => self.value(slot, "", start),
            (_, Some(text)) => {
                self.value(slot, text, start).map_err(|error| error.with_value(text))
            }
        };
        result.map_err(|error| error.in_field(self.plan.name(index)))
    }

    /// Writes those fields that decide the choice but do not come before it.
    fn before_choice(
        &mut self,
        choice: &Choice,
        selection: &Selection,
        walk: &Walk,
    ) -> Result<(), Error> {
        let plan = self.plan;
        let ahead = || {
            selection.rules.iter().filter(|rule| plan.slots[rule.field].offset >= choice.area.start)
        };
        let mut stated = false;
        for rule in ahead() {
            let slot = &plan.slots[rule.field];
            if let Some(text) = slot.column.and_then(|column| self.value_in(column)) {
                self.value(slot, text, walk.place(slot).start)
                    .map_err(|error| error.with_value(text).in_field(plan.name(rule.field)))?;
                stated = true;
            }
        }
        // A field within one view is null in the rows of the others, which then go by their own values.
        let within = |field: usize| choice.area.contains(&plan.slots[field].offset);
        if !stated
            && let Some(rule) =
                ahead().find(|rule| within(rule.field) && self.has_values(&choice.views[rule.view]))
        {
            self.state.record[walk.place(&plan.slots[rule.field])].copy_from_slice(&rule.bytes);
        }
        Ok(())
    }

    fn after_choice(
        &mut self,
        choice: &Choice,
        selection: &Selection,
        matched: Option<usize>,
        walk: &mut Walk,
    ) -> Result<(), Error> {
        let view_of =
            |matched: Option<usize>| &choice.views[matched.unwrap_or(selection.fallback())];
        let (written, read_back) = (
            view_of(matched),
            view_of(walk.matching_view(self.plan, selection, &self.state.record)),
        );
        if std::ptr::eq(written, read_back) {
            return Ok(());
        }
        let (written, read_back) = (written.path.own_name(), read_back.path.own_name());
        Err(Error::new(
            ErrorKind::Inconsistent,
            format!("the row has the fields of {written}, but its values choose {read_back}"),
        ))
    }
}
