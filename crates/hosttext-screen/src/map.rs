//! What a program puts on the screen, before any direction is applied.

/// Rows of fields, in the order in which the program names them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Map {
    pub(crate) width: usize,
    pub(crate) rows: Vec<Vec<Element>>,
}

impl Map {
    /// The most cells in a row.
    pub const WIDEST: usize = 1000;
    /// The most rows in a map.
    pub const MOST_ROWS: usize = 100_000;

    /// An empty map for a window of this many columns.
    pub fn new(width: usize) -> Map {
        Map { width, rows: Vec::new() }
    }

    /// Adds a row. Its fields follow each other from the origin, with one blank between them.
    #[must_use]
    pub fn row(mut self, elements: impl IntoIterator<Item = Element>) -> Map {
        self.rows.push(elements.into_iter().collect());
        self
    }

    /// Adds a line of PF-key names.
    #[must_use]
    pub fn pf_key_line(self, text: impl Into<String>) -> Map {
        self.row([Element::new(Content::PfKeys, text)])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Alphanumeric,
    Numeric,
    SystemVariable,
    PfKeys,
}

/// A label or a field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Element {
    pub(crate) content: Content,
    pub(crate) text: String,
    pub(crate) length: Option<usize>,
    pub(crate) column: Option<usize>,
    pub(crate) inverse: bool,
    pub(crate) hard_copy: bool,
}

impl Element {
    fn new(content: Content, text: impl Into<String>) -> Element {
        let text = text.into();
        Element { content, text, length: None, column: None, inverse: false, hard_copy: true }
    }

    /// A label or an alphanumeric field, with its text as the program holds it.
    pub fn text(text: impl Into<String>) -> Element {
        Element::new(Content::Alphanumeric, text)
    }

    /// A number, date or other non-alphanumeric field, as edited. It reads normally on either screen.
    pub fn numeric(text: impl Into<String>) -> Element {
        Element::new(Content::Numeric, text)
    }

    /// The value of a system variable such as `*PROGRAM`. It reads normally on either screen.
    pub fn system_variable(text: impl Into<String>) -> Element {
        Element::new(Content::SystemVariable, text)
    }

    /// Sets how many cells the field has. Without it, it has as many as its text needs.
    #[must_use]
    pub fn length(self, length: usize) -> Element {
        Element { length: Some(length), ..self }
    }

    /// Starts the field in this column, counted from 1 at the origin.
    #[must_use]
    pub fn column(self, column: usize) -> Element {
        Element { column: Some(column), ..self }
    }

    /// `PM=I`: the field runs against the screen direction.
    #[must_use]
    pub fn inverse(self, inverse: bool) -> Element {
        Element { inverse, ..self }
    }

    /// Whether printers show the field. `PM=N` turns this off.
    #[must_use]
    pub fn hard_copy(self, hard_copy: bool) -> Element {
        Element { hard_copy, ..self }
    }
}
