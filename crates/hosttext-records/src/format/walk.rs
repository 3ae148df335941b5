//! The way through one record: which fields it has, and where. Reading and writing share it.

use std::ops::Range;

use super::selection::Selection;
use super::{Kind, Plan, Slot};
use crate::BlankNumbers;
use crate::error::{Error, ErrorKind};
use crate::layout::flatten::{Choice, Node, Table};
use crate::value::number;

pub(crate) trait Visitor {
    /// The record, as far as it has been written.
    fn record(&self) -> &[u8];

    /// Reads or writes the field with this index, which starts at `start`.
    fn field(&mut self, index: usize, slot: &Slot, start: usize) -> Result<(), Error>;

    /// A view leaves these bytes of its area over.
    fn left_over(&mut self, _bytes: Range<usize>) {}

    /// A choice is about to be made from the bytes of the record.
    fn before_choice(
        &mut self,
        _choice: &Choice,
        _selection: &Selection,
        _walk: &Walk,
    ) -> Result<(), Error> {
        Ok(())
    }

    /// The fields of the view that the `matched` rule or else the fallback chose have been visited.
    fn after_choice(
        &mut self,
        choice: &Choice,
        selection: &Selection,
        matched: Option<usize>,
        walk: &mut Walk,
    ) -> Result<(), Error>;
}

/// The state of a walk, kept between records for the sake of its buffers.
#[derive(Debug, Default)]
pub(crate) struct Walk {
    /// For each table that is not full: where it ends when full, and the bytes missing up to there.
    gaps: Vec<(usize, usize)>,
    /// Where the record ends when every table is full.
    full_length: usize,
    scratch: String,
}

impl Walk {
    /// Visits the fields that the record has, and returns its length.
    pub fn record(&mut self, plan: &Plan, visitor: &mut impl Visitor) -> Result<usize, Error> {
        self.gaps.clear();
        self.full_length = plan.layout.record_length();
        self.nodes(plan, &plan.layout.structure.nodes, visitor)?;
        Ok(self.full_length - self.missing())
    }

    fn missing(&self) -> usize {
        self.gaps.last().map_or(0, |&(_, missing)| missing)
    }

    /// Where a field lies in this record.
    pub fn place(&self, slot: &Slot) -> Range<usize> {
        let gaps_before = &self.gaps[..self.gaps.partition_point(|&(end, _)| end <= slot.offset)];
        let start = slot.offset - gaps_before.last().map_or(0, |&(_, missing)| missing);
        start..start + slot.length
    }

    fn nodes(
        &mut self,
        plan: &Plan,
        nodes: &[Node],
        visitor: &mut impl Visitor,
    ) -> Result<(), Error> {
        for node in nodes {
            match node {
                Node::Fields(run) => {
                    let missing = self.missing();
                    for (index, slot) in run.clone().zip(&plan.slots[run.clone()]) {
                        visitor.field(index, slot, slot.offset - missing)?;
                    }
                }
                Node::Table(table) => self.table(plan, table, visitor)?,
                Node::Choice(index) => self.choice(plan, *index, visitor)?,
            }
        }
        Ok(())
    }

    fn table(
        &mut self,
        plan: &Plan,
        table: &Table,
        visitor: &mut impl Visitor,
    ) -> Result<(), Error> {
        let (place, record) = (self.place(&plan.slots[table.counter]), visitor.record());
        let count = self
            .count(plan, table, record.get(place.clone()))
            .map_err(|error| plan.locate(error, table.counter, place, record))?;
        for occurrence in &table.occurrences[..count] {
            self.nodes(plan, occurrence, visitor)?;
        }
        let most = table.occurrences.len();
        if count < most {
            self.gaps.push((
                table.offset + most * table.stride,
                self.missing() + (most - count) * table.stride,
            ));
        }
        Ok(())
    }

    fn count(
        &mut self,
        plan: &Plan,
        table: &Table,
        counter: Option<&[u8]>,
    ) -> Result<usize, Error> {
        // Without a counter the record is short, which was dealt with at that field.
        let (Some(counter), Kind::Number(format)) = (counter, &plan.slots[table.counter].kind)
        else {
            return Ok(0);
        };
        self.scratch.clear();
        match number::decode(format, plan.charset, counter, &mut self.scratch) {
            Err(error)
                if error.kind() == ErrorKind::Blank
                    && plan.options.blank_numbers != BlankNumbers::Fail =>
            {
                return Ok(0);
            }
            result => result?,
        }
        let (count, most) = (&self.scratch, table.occurrences.len());
        let out_of_range = || {
            Error::new(
                ErrorKind::BadCount,
                format!("the count is {count}, but the table has room for 0 to {most}"),
            )
        };
        count.parse().ok().filter(|&count| count <= most).ok_or_else(out_of_range)
    }

    fn choice(
        &mut self,
        plan: &Plan,
        index: usize,
        visitor: &mut impl Visitor,
    ) -> Result<(), Error> {
        let (choice, selection) = (&plan.layout.structure.choices[index], &plan.selections[index]);
        visitor.before_choice(choice, selection, self)?;
        let matched = self.matching_view(plan, selection, visitor.record());
        let view = &choice.views[matched.unwrap_or(selection.fallback())];
        self.nodes(plan, &view.nodes, visitor)?;
        if choice.of_records {
            self.full_length = view.end;
        } else if view.end < choice.area.end {
            visitor.left_over(view.end - self.missing()..choice.area.end - self.missing());
        }
        visitor.after_choice(choice, selection, matched, self)
    }

    /// The view of the first rule that holds.
    pub fn matching_view(
        &mut self,
        plan: &Plan,
        selection: &Selection,
        record: &[u8],
    ) -> Option<usize> {
        let rule = selection.rules.iter().find(|rule| {
            record
                .get(self.place(&plan.slots[rule.field]))
                .is_some_and(|field| rule.matches(plan, field, &mut self.scratch))
        });
        rule.map(|rule| rule.view)
    }
}
