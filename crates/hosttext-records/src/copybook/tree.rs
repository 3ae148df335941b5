//! From a list of entries to nested items with their storage.

use std::collections::HashSet;
use std::iter::Peekable;
use std::vec::IntoIter;

use super::entry::{Entry, SignClause, Usage};
use super::picture::Picture;
use crate::layout::LayoutError;
use crate::layout::item::{Body, Elementary, Item};
use crate::layout::storage::{self, Number, Sign, Storage, TextClass, Zoned};

const MAX_BINARY_DIGITS: usize = 18;
const UTF8_CCSID: u16 = 1208;

/// The clauses of a group that hold for everything in it.
#[derive(Clone, Copy, Default)]
struct Inherited {
    usage: Option<Usage>,
    sign: Option<SignClause>,
    synchronized: bool,
}

pub(super) fn items(entries: Vec<Entry>) -> Result<Vec<Item>, LayoutError> {
    children(&mut entries.into_iter().peekable(), 0, Inherited::default())
}

fn children(
    entries: &mut Peekable<IntoIter<Entry>>,
    parent_level: u8,
    inherited: Inherited,
) -> Result<Vec<Item>, LayoutError> {
    let mut items: Vec<Item> = Vec::new();
    // The names of the last area and of its redefinitions.
    let mut redefinable = HashSet::new();
    while let Some(entry) = entries.next_if(|entry| entry.level > parent_level) {
        let clauses = Inherited {
            usage: entry.usage.or(inherited.usage),
            sign: entry.sign.or(inherited.sign),
            synchronized: entry.synchronized || inherited.synchronized,
        };
        let fault = |why: &str| {
            LayoutError::at(
                entry.line,
                format!("{} {why}", entry.name.as_deref().unwrap_or("FILLER")),
            )
        };
        let members = children(entries, entry.level, clauses)?;
        let body = match (members.is_empty(), entry.picture) {
            (true, _) => Body::Elementary(elementary(&entry, clauses).map_err(|why| fault(&why))?),
            (false, None) => Body::Group(members),
            (false, Some(_)) => {
                return Err(fault("has a picture, so it cannot have items under it"));
            }
        };
        let redefines = match &entry.redefines {
            // The records of one file share their bytes without saying so.
            _ if entry.level == 1 => !items.is_empty(),
            Some(target) if redefinable.contains(&target.to_ascii_uppercase()) => true,
            Some(target) => {
                return Err(fault(&format!(
                    "redefines {target}, which is not the item before it at its level"
                )));
            }
            None => false,
        };
        if !redefines {
            redefinable = HashSet::new();
        }
        redefinable.insert(entry.name.as_deref().unwrap_or("FILLER").to_ascii_uppercase());
        items.push(Item {
            occurs: entry.occurs,
            redefines,
            ..Item::new(entry.name, entry.line, body)
        });
    }
    Ok(items)
}

/// An error completes a sentence that starts with the item's name.
fn elementary(entry: &Entry, clauses: Inherited) -> Result<Elementary, String> {
    use Usage::{Display, DoubleByte, Float, National, Pointer, Utf8};
    let text = |class, length| Elementary::new(Storage::text(class), length);
    let aligned = |storage, length: usize, boundary| Elementary {
        boundary: if clauses.synchronized { boundary } else { 1 },
        ..Elementary::new(storage, length)
    };
    Ok(match (entry.picture, clauses.usage) {
        (None, Some(Float { length })) => aligned(Storage::CobolFloat, length, length),
        (None, Some(Pointer { length })) => aligned(Storage::Bytes { varying: false }, length, 4),
        (None, _) => return Err("has neither a picture nor items under it".to_owned()),
        (Some(Picture::Alphanumeric(n)), None | Some(Display)) if entry.justified => {
            text(TextClass::Justified, n)
        }
        (Some(Picture::Alphanumeric(n)), None | Some(Display)) => text(TextClass::Any, n),
        (Some(Picture::DoubleByte(n)), None | Some(DoubleByte))
        | (Some(Picture::National(n)), Some(DoubleByte)) => text(TextClass::Graphic, 2 * n),
        (Some(Picture::National(n)), None | Some(National))
        | (Some(Picture::NumericEdited { positions: n, .. }), Some(National)) => {
            text(TextClass::National, 2 * n)
        }
        (Some(Picture::Utf8(n)), None | Some(Utf8)) => Elementary {
            ccsid: Some(UTF8_CCSID),
            ..text(TextClass::Any, entry.byte_length.unwrap_or(4 * n).max(1))
        },
        (Some(Picture::NumericEdited { positions, suffix }), None | Some(Display)) => {
            text(TextClass::Edited { suffix }, positions)
        }
        (Some(Picture::Numeric { digits, scale, signed }), _) => {
            let sign = if signed { Sign::PlusC } else { Sign::Unsigned };
            let number = checked(Number {
                usage: number_usage(entry, clauses, signed)?,
                digits,
                scale,
                sign,
            })?;
            let boundary =
                if number.usage == storage::Usage::Binary { number.byte_len().min(4) } else { 1 };
            aligned(Storage::Number(number), number.byte_len(), boundary)
        }
        (Some(_), Some(_)) => return Err(MISMATCH.to_owned()),
    })
}

const MISMATCH: &str = "has a picture that does not go with its usage";

fn number_usage(
    entry: &Entry,
    clauses: Inherited,
    signed: bool,
) -> Result<storage::Usage, &'static str> {
    if entry.sign.is_some() && !signed {
        return Err("has a SIGN clause but no S in its picture");
    }
    let sign = clauses.sign.filter(|_| signed);
    match clauses.usage {
        Some(Usage::Binary) => Ok(storage::Usage::Binary),
        Some(Usage::Packed) => Ok(storage::Usage::Packed),
        None | Some(Usage::Display | Usage::National) => Ok(storage::Usage::Zoned(Zoned {
            sign_leading: sign.is_some_and(|sign| sign.leading),
            sign_separate: sign.is_some_and(|sign| sign.separate),
            blank_when_zero: entry.blank_when_zero,
            national: clauses.usage == Some(Usage::National),
        })),
        Some(_) => Err(MISMATCH),
    }
}

fn checked(number: Number) -> Result<Number, String> {
    let limit =
        if number.usage == storage::Usage::Binary { MAX_BINARY_DIGITS } else { Number::MAX_DIGITS };
    let assumed = number.scale.unsigned_abs() as usize;
    let digits =
        if number.scale < 0 { number.digits + assumed } else { number.digits.max(assumed) };
    if digits > limit {
        Err(format!("has {digits} digits; its usage holds at most {limit}"))
    } else {
        Ok(number)
    }
}
