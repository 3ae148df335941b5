//! Everything about a format that can be worked out before the first record.

use std::ops::Range;

use hosttext::{CodePage, Codec, StringType};

use super::builder::{Options, RecordFormatBuilder};
use super::selection::{self, Selection};
use crate::error::Error;
use crate::layout::names::split_qualified;
use crate::layout::storage::{Number, Sign, Storage, Text, TextClass, Usage};
use crate::layout::{Field, Language};
use crate::value::Charset;
use crate::value::bytes::COUNT_LEN;
use crate::value::temporal::Format;
use crate::value::text::{self, TextField};
use crate::{Column, ColumnType, FloatFormat, Framing, Layout, LayoutError};

const NO_CONVERSION: u16 = 65535;

#[derive(Debug)]
pub(crate) struct Plan {
    pub layout: Layout,
    /// One for each of the layout's fields.
    pub slots: Vec<Slot>,
    /// One for each of the layout's choices.
    pub selections: Vec<Selection>,
    pub columns: Vec<Column>,
    pub codecs: Vec<Codec>,
    pub charset: Charset,
    pub record_length: usize,
    pub unused_views: Vec<String>,
    pub lossless: bool,
    pub options: Options,
}

/// A field, ready to be read or written.
#[derive(Debug)]
pub(crate) struct Slot {
    pub offset: usize,
    pub length: usize,
    pub kind: Kind,
    pub column: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Text(TextField),
    /// With the bytes that each unit of its count stands for, if it varies.
    Bytes {
        count_unit: Option<usize>,
    },
    Number(Number),
    Float(FloatFormat),
    Temporal(Format),
}

impl Plan {
    pub fn new(builder: &RecordFormatBuilder) -> Result<Self, LayoutError> {
        let layout = builder.layout.clone();
        let is_ebcdic = layout.language == Language::Dds || builder.codec.code_page().is_ebcdic();
        let mut codecs = Codecs { builder, keys: Vec::new(), codecs: Vec::new() };
        let mut plan = Self {
            slots: codecs.slots()?,
            selections: Vec::new(),
            columns: Vec::new(),
            codecs: codecs.codecs,
            charset: if is_ebcdic { Charset::Ebcdic } else { Charset::Ascii },
            record_length: builder.record_length.unwrap_or(layout.record_length()),
            unused_views: Vec::new(),
            lossless: builder.fit.lossless,
            options: builder.options,
            layout,
        };
        plan.selections = selection::resolve(builder, &plan)?;
        let in_use;
        (in_use, plan.unused_views) = selection::fields_in_use(&plan);
        plan.add_columns(&in_use, builder.keep_filler)?;
        if builder.record_length.is_some() {
            plan.check_record_length()?;
        }
        Ok(plan)
    }

    fn add_columns(&mut self, in_use: &[bool], keep_filler: bool) -> Result<(), LayoutError> {
        for ((slot, field), &in_use) in self.slots.iter_mut().zip(self.layout.fields()).zip(in_use)
        {
            if in_use && (keep_filler || !field.is_filler()) {
                slot.column = Some(self.columns.len());
                self.columns.push(Column {
                    name: field.name().to_owned(),
                    column_type: slot.kind.column_type(),
                });
            }
        }
        if self.columns.is_empty() {
            Err(LayoutError::new("the layout has nothing but FILLER"))
        } else {
            Ok(())
        }
    }

    fn check_record_length(&self) -> Result<(), LayoutError> {
        let length = self.record_length;
        let beyond = self
            .slots
            .iter()
            .position(|slot| slot.column.is_some() && slot.offset + slot.length > length);
        let message = match beyond {
            _ if self.options.framing != Framing::Fixed => {
                "only fixed framing has a record length".to_owned()
            }
            _ if length > Layout::MAX_RECORD_LENGTH => {
                format!("a record length of {length} is over the limit of 16 MiB")
            }
            Some(index) => {
                format!("{} does not fit in a record of length {length}", self.name(index))
            }
            None => return Ok(()),
        };
        Err(LayoutError::new(message))
    }

    pub fn name(&self, field: usize) -> &str {
        self.layout.fields()[field].name()
    }

    /// Adds to `error` the field that it is in, which lies at `place` in `record`.
    #[cold]
    pub fn locate(&self, error: Error, field: usize, place: Range<usize>, record: &[u8]) -> Error {
        let present = place.start.min(record.len())..place.end.min(record.len());
        let (offset, bytes) = match error.text_error().filter(|fault| !fault.bytes().is_empty()) {
            Some(fault) => {
                let count = if self.layout.fields()[field].is_varying() { COUNT_LEN } else { 0 };
                ((present.start + count) as u64 + fault.offset(), fault.bytes().to_vec())
            }
            None => (present.start as u64, record[present].to_vec()),
        };
        error.in_field(self.name(field)).at_offset(offset).with_bytes(&bytes)
    }
}

impl Kind {
    fn column_type(&self) -> ColumnType {
        match self {
            Self::Text(_) => ColumnType::Text,
            Self::Bytes { .. } => ColumnType::Bytes,
            Self::Number(number) => decimal_type(number),
            Self::Float(_) => ColumnType::Float,
            Self::Temporal(format) if !format.has_time() => ColumnType::Date,
            Self::Temporal(format) if !format.has_date() => ColumnType::Time,
            Self::Temporal(_) => ColumnType::Timestamp,
        }
    }
}

fn decimal_type(number: &Number) -> ColumnType {
    let digits = match (number.usage, number.byte_len()) {
        (Usage::Binary, 2) => 5,
        (Usage::Binary, 4) => 10,
        (Usage::Binary, _) => 19 + i32::from(number.sign == Sign::Unsigned),
        _ => number.digits as i32,
    };
    let precision = (digits - number.scale.min(0)).max(number.scale);
    ColumnType::Decimal { precision: precision as u8, scale: number.scale.max(0) as u8 }
}

/// What sets one field's codec apart from another's.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct CodecKey {
    ccsid: Option<u16>,
    string_type: Option<StringType>,
    /// An edited number stands in the same order in any language.
    raw: bool,
    /// For graphic text too long to be an IBM i field, which would choose the half by itself.
    double_half: bool,
}

struct Codecs<'a> {
    builder: &'a RecordFormatBuilder,
    keys: Vec<CodecKey>,
    codecs: Vec<Codec>,
}

impl Codecs<'_> {
    fn slots(&mut self) -> Result<Vec<Slot>, LayoutError> {
        let layout = &self.builder.layout;
        let mut keys = vec![CodecKey::default(); layout.fields().len()];
        for (name, ccsid) in &self.builder.field_ccsids {
            text_fields(layout, name)?
                .into_iter()
                .for_each(|index| keys[index].ccsid = Some(*ccsid));
        }
        for (name, string_type) in &self.builder.field_string_types {
            text_fields(layout, name)?
                .into_iter()
                .for_each(|index| keys[index].string_type = Some(*string_type));
        }
        let slots = layout.fields().iter().zip(keys).map(|(field, key)| {
            let kind = self
                .kind(field, key)
                .map_err(|why| LayoutError::new(format!("field {}: {why}", field.name())))?;
            Ok(Slot { offset: field.offset(), length: field.length(), kind, column: None })
        });
        slots.collect()
    }

    fn kind(&mut self, field: &Field, key: CodecKey) -> Result<Kind, String> {
        Ok(match field.storage {
            Storage::Text(text) => self.text(field, text, key)?,
            Storage::Bytes { varying } if key.ccsid.is_some() => {
                self.text(field, Text { class: TextClass::Any, varying }, key)?
            }
            Storage::Bytes { varying } => Kind::Bytes { count_unit: varying.then_some(1) },
            Storage::Number(number) => Kind::Number(number),
            Storage::CobolFloat => Kind::Float(self.builder.float_format),
            Storage::IeeeFloat => Kind::Float(FloatFormat::Ieee),
            Storage::Temporal(format) => Kind::Temporal(format),
        })
    }

    fn text(&mut self, field: &Field, mut text: Text, key: CodecKey) -> Result<Kind, String> {
        let national = (text.class == TextClass::National).then_some(self.builder.national_ccsid);
        let ccsid = key.ccsid.or(field.ccsid()).or(national);
        if ccsid == Some(NO_CONVERSION) {
            return Ok(Kind::Bytes { count_unit: text.varying.then_some(text.class.unit()) });
        }
        let double_half = text.class.unit() == 2 && field.length() > text::LONGEST_GRAPHIC;
        let index = self.index(CodecKey {
            ccsid,
            double_half,
            raw: matches!(text.class, TextClass::Edited { .. }),
            ..key
        })?;
        let codec = &self.codecs[index];
        text.class = text::class_in(text.class, field.length(), codec)?;
        Ok(Kind::Text(TextField::new(text, field.length(), self.builder.fit, codec, index)))
    }

    fn index(&mut self, key: CodecKey) -> Result<usize, String> {
        if let Some(index) = self.keys.iter().position(|known| *known == key) {
            return Ok(index);
        }
        let codec = self.codec(key)?;
        self.keys.push(key);
        self.codecs.push(codec);
        Ok(self.codecs.len() - 1)
    }

    fn codec(&self, key: CodecKey) -> Result<Codec, String> {
        let RecordFormatBuilder { codec: default, code_pages, string_type, fit, .. } = self.builder;
        let other = key.ccsid.filter(|&ccsid| Some(ccsid) != default.code_page().ccsid());
        let mut codec = match (other, code_pages.iter().find(|page| page.ccsid() == other)) {
            (None, _) => default.clone(),
            (Some(_), Some(page)) => default.with_code_page(page.clone()),
            (Some(ccsid), None) => {
                default.with_code_page(CodePage::new(ccsid).map_err(|error| error.to_string())?)
            }
        };
        let page = codec.code_page();
        let is_bidi = page.string_type().is_some() && !page.is_unicode();
        if let Some(half) = page.double_byte_part().filter(|_| key.double_half) {
            codec = codec.with_code_page(half);
        }
        if let Some(string_type) =
            key.string_type.or(string_type.filter(|_| other.is_none() || is_bidi))
        {
            codec = codec.string_type(string_type);
        }
        let codec = if fit.lossless { codec.lossless(true) } else { codec };
        Ok(if key.raw { codec.raw(true) } else { codec })
    }
}

/// The fields of text or bytes that `name` stands for: one occurrence, all of them, or all in a group.
fn text_fields(layout: &Layout, name: &str) -> Result<Vec<usize>, LayoutError> {
    let structure = &layout.structure;
    let wanted = split_qualified(name);
    let within =
        structure.declarations.iter().filter(|declaration| declaration.path.is_within(&wanted));
    let mut fields: Vec<usize> =
        within.flat_map(|declaration| declaration.fields.iter().copied()).collect();
    if fields.is_empty() {
        fields.extend(structure.field_named(name));
    }
    if fields.is_empty() {
        return Err(LayoutError::new(format!("the layout has no field or group {name}")));
    }
    fields.retain(|&index| {
        matches!(structure.fields[index].storage, Storage::Text(_) | Storage::Bytes { .. })
    });
    if fields.is_empty() {
        Err(LayoutError::new(format!("{name} holds no text")))
    } else {
        Ok(fields)
    }
}
