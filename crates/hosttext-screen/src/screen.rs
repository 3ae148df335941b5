//! A map as one device shows it.

use hosttext::{CodePage, Report};

use crate::{Device, Direction};

/// Rows of placed fields, from [`Session::lay_out`](crate::Session::lay_out).
#[derive(Clone, Debug)]
pub struct Screen {
    pub(crate) rows: Vec<Vec<PlacedField>>,
    pub(crate) width: usize,
    pub(crate) direction: Direction,
    pub(crate) device: Device,
    pub(crate) page: CodePage,
    pub(crate) report: Report,
}

impl Screen {
    /// How many cells a row has.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The screen direction.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// The fields of each row, in the order of the map.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[PlacedField]> {
        self.rows.iter().map(Vec::as_slice)
    }

    /// The letters and marks that were approximated because the terminal's code page lacks them.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Every cell from left to right, with a line feed after each row.
    pub fn to_text(&self) -> String {
        let mut text = String::new();
        for row in &self.rows {
            let (fields, last_blanks) = self.left_to_right(row);
            for (blanks, _, field) in fields {
                text.extend(std::iter::repeat_n(' ', blanks).chain(field.cells.chars()));
            }
            text.extend(std::iter::repeat_n(' ', last_blanks).chain(['\n']));
        }
        text
    }

    /// Each field of a row with the blanks before it and its index, and the blanks after the last.
    pub(crate) fn left_to_right<'a>(
        &self,
        row: &'a [PlacedField],
    ) -> (Vec<(usize, usize, &'a PlacedField)>, usize) {
        let mut fields: Vec<_> =
            row.iter().enumerate().map(|(index, field)| (0, index, field)).collect();
        fields.sort_by_key(|(_, _, field)| (field.column, field.length));
        let mut used = 0;
        for (blanks, _, field) in &mut fields {
            *blanks = field.column - 1 - used;
            used += *blanks + field.length;
        }
        (fields, self.width - used)
    }
}

/// A field in its place on a [`Screen`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlacedField {
    pub(crate) column: usize,
    pub(crate) length: usize,
    pub(crate) direction: Direction,
    pub(crate) text_direction: Direction,
    pub(crate) text: String,
    pub(crate) cells: String,
}

impl PlacedField {
    /// The column of its leftmost cell, counted from 1 at the left edge.
    pub fn column(&self) -> usize {
        self.column
    }

    /// How many cells it has.
    pub fn length(&self) -> usize {
        self.length
    }

    /// The field direction. Its text stands at the side where that starts.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// Its text, without trailing blanks. For a device that reorders, this is logical and unshaped.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// All its cells from left to right.
    pub fn cells(&self) -> &str {
        &self.cells
    }
}
