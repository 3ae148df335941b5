//! Which of the items that share their bytes holds for a record.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use super::builder::{Condition, RecordFormatBuilder};
use super::{Kind, Plan};
use crate::error::{Error, ErrorKind};
use crate::layout::flatten::{Choice, Node, Structure};
use crate::layout::names::split_qualified;
use crate::value::decimal::Decimal;
use crate::value::{bytes, number, trim_padding};
use crate::{Field, LayoutError};

/// How one choice is made.
#[derive(Debug, Default)]
pub(crate) struct Selection {
    pub rules: Vec<Rule>,
    /// The view for a record that no rule matches, if one was named.
    pub otherwise: Option<usize>,
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub field: usize,
    /// The field's bytes when it has the value.
    pub bytes: Vec<u8>,
    /// The value of a number, which other bytes may spell with another sign.
    number: Option<String>,
    /// The value was given as bytes, so padding counts.
    exact: bool,
    pub view: usize,
}

impl Selection {
    pub fn fallback(&self) -> usize {
        self.otherwise.unwrap_or(0)
    }

    /// Whether a record that no rule matches is one that nobody provided for.
    pub fn is_exhaustive(&self) -> bool {
        self.otherwise.is_none() && self.rules.iter().any(|rule| rule.view == 0)
    }
}

impl Rule {
    pub fn matches(&self, plan: &Plan, field: &[u8], scratch: &mut String) -> bool {
        fn unpadded(bytes: &[u8], blank: u8) -> &[u8] {
            let bytes = trim_padding(bytes, blank);
            &bytes[bytes.iter().take_while(|&&byte| byte == blank).count()..]
        }
        scratch.clear();
        match (&plan.slots[self.field].kind, &self.number) {
            _ if field == self.bytes => true,
            (Kind::Number(format), Some(value)) => {
                number::decode(format, plan.charset, field, scratch).is_ok() && scratch == value
            }
            (Kind::Text(_), _) if !self.exact => {
                unpadded(field, plan.charset.blank()) == unpadded(&self.bytes, plan.charset.blank())
            }
            _ => false,
        }
    }
}

pub(super) fn resolve(
    builder: &RecordFormatBuilder,
    plan: &Plan,
) -> Result<Vec<Selection>, LayoutError> {
    let structure = &plan.layout.structure;
    let mut selections: Vec<Selection> =
        structure.choices.iter().map(|_| Selection::default()).collect();
    for name in &builder.default_views {
        for (choice, view) in views_named(structure, name)? {
            if selections[choice].otherwise.replace(view).is_some_and(|earlier| earlier != view) {
                return Err(LayoutError::new(format!(
                    "{name} shares its bytes with another item that is to be used"
                )));
            }
        }
    }
    let counted: BTreeSet<usize> = structure
        .fields
        .iter()
        .filter(|field| field.depends_on().is_some())
        .map(Field::offset)
        .collect();
    for condition in &builder.conditions {
        for (choice, view) in views_named(structure, &condition.view)? {
            let field = selector(structure, &condition.field, &structure.choices[choice])?;
            let between = structure.choices[choice].area.start..plan.slots[field].offset;
            if counted.range(between.start..between.end.max(between.start)).next().is_some() {
                let message = format!(
                    "{} has no known place when {} is chosen: a table of varying length lies between them",
                    condition.field, condition.view
                );
                return Err(LayoutError::new(message));
            }
            selections[choice].rules.push(rule(plan, condition, field, view)?);
        }
    }
    Ok(selections)
}

/// Each occurrence of the one view called `name`, as indices of a choice and of its view.
///
/// A view that has no name goes by that of any field in it.
fn views_named(structure: &Structure, name: &str) -> Result<Vec<(usize, usize)>, LayoutError> {
    let wanted = split_qualified(name);
    let views = || {
        structure.choices.iter().enumerate().flat_map(|(choice, Choice { views, .. })| {
            views.iter().enumerate().map(move |(view, item)| ((choice, view), &item.path))
        })
    };
    let mut paths: Vec<_> =
        views().map(|(_, path)| path).filter(|path| path.answers_to(&wanted)).collect();
    if paths.is_empty() {
        let fields =
            structure.declarations_named(&wanted).map(|found| &structure.fields[found.fields[0]]);
        paths.extend(fields.filter_map(|field| field.view.as_ref()));
    }
    match paths.first() {
        None => Err(LayoutError::new(format!(
            "the layout has no item {name} that redefines another or is redefined"
        ))),
        Some(first) if paths.iter().any(|path| !Arc::ptr_eq(path, first)) => Err(ambiguous(name)),
        Some(first) => {
            Ok(views().filter(|(_, path)| Arc::ptr_eq(path, first)).map(|(at, _)| at).collect())
        }
    }
}

fn ambiguous(name: &str) -> LayoutError {
    LayoutError::new(format!(
        "several items are called {name}; put a group in front, as in GROUP.{name}"
    ))
}

fn selector(structure: &Structure, name: &str, choice: &Choice) -> Result<usize, LayoutError> {
    let wanted = split_qualified(name);
    let named = structure.declarations_named(&wanted);
    let fields: Vec<usize> = named
        .filter_map(|declaration| structure.occurrence(declaration, &choice.subscripts))
        .collect();
    let place = |&index: &usize| {
        let field = &structure.fields[index];
        (field.offset(), field.length(), field.storage)
    };
    match fields[..] {
        [] => structure
            .field_named(name)
            .ok_or_else(|| LayoutError::new(format!("the layout has no field {name}"))),
        // The records of a file often each declare the same type code.
        [first, ..] if fields.iter().all(|other| place(other) == place(&first)) => Ok(first),
        _ => Err(ambiguous(name)),
    }
}

fn rule(
    plan: &Plan,
    condition: &Condition,
    field: usize,
    view: usize,
) -> Result<Rule, LayoutError> {
    let mut rule =
        Rule { field, bytes: vec![0; plan.slots[field].length], number: None, exact: false, view };
    rule.set_value(plan, &condition.value).map_err(|error| {
        LayoutError::new(format!("{} can never be {}: {error}", condition.field, condition.value))
    })?;
    Ok(rule)
}

impl Rule {
    fn set_value(&mut self, plan: &Plan, value: &str) -> Result<(), Error> {
        let hex = value
            .strip_prefix(['X', 'x'])
            .and_then(|rest| rest.strip_prefix('\'')?.strip_suffix('\''));
        match (hex, &plan.slots[self.field].kind) {
            (Some(_), _) | (None, Kind::Bytes { .. }) => {
                self.exact = true;
                let wrong = || {
                    Error::new(
                        ErrorKind::BadBytes,
                        format!("it takes {} hexadecimal digits", 2 * self.bytes.len()),
                    )
                };
                self.bytes = bytes::parse_hex(hex.unwrap_or(value))
                    .filter(|bytes| bytes.len() == self.bytes.len())
                    .ok_or_else(wrong)?;
            }
            (None, Kind::Text(text)) => {
                self.bytes.clear();
                text.encode(&mut plan.codecs[text.codec].encoder(), value, &mut self.bytes)?;
            }
            (None, Kind::Number(format)) => {
                let value = Decimal::parse(value.trim())
                    .ok_or_else(|| Error::new(ErrorKind::BadNumber, "it is a number"))?;
                number::encode(format, plan.charset, &value, &mut self.bytes)?;
                number::decode(
                    format,
                    plan.charset,
                    &self.bytes,
                    self.number.insert(String::new()),
                )?;
            }
            (None, _) => {
                return Err(Error::new(
                    ErrorKind::BadBytes,
                    "a field of its type is compared with X'..' only",
                ));
            }
        }
        Ok(())
    }
}

/// For each field, whether any record can have it; and the names of the views that none can have.
pub(super) fn fields_in_use(plan: &Plan) -> (Vec<bool>, Vec<String>) {
    let structure = &plan.layout.structure;
    let (mut in_use, mut unused, mut seen) =
        (vec![false; structure.fields.len()], Vec::new(), HashSet::new());
    let mut pending: Vec<&Node> = structure.nodes.iter().rev().collect();
    while let Some(node) = pending.pop() {
        match node {
            Node::Fields(run) => in_use[run.clone()].fill(true),
            Node::Table(table) => pending.extend(table.occurrences.iter().flatten().rev()),
            Node::Choice(choice) => {
                let selection = &plan.selections[*choice];
                for (index, view) in structure.choices[*choice].views.iter().enumerate() {
                    if index == selection.fallback()
                        || selection.rules.iter().any(|rule| rule.view == index)
                    {
                        pending.extend(view.nodes.iter().rev());
                    } else if seen.insert(view.path.own_name()) {
                        unused.push(view.path.own_name().to_owned());
                    }
                }
            }
        }
    }
    (in_use, unused)
}
