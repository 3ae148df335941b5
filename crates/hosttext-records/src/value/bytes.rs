//! Bytes that are not text, as hexadecimal digits, and the count in front of a varying field.

use crate::error::{Error, ErrorKind};

pub(crate) const COUNT_LEN: usize = 2;

pub(crate) fn decode(
    field: &[u8],
    count_unit: Option<usize>,
    out: &mut String,
) -> Result<(), Error> {
    const DIGITS: &[u8; 16] = b"0123456789ABCDEF";
    let bytes = count_unit.map_or(Ok(field), |unit| in_use(field, unit))?;
    out.extend(
        bytes
            .iter()
            .flat_map(|byte| [byte >> 4, byte & 0xF])
            .map(|half| char::from(DIGITS[usize::from(half)])),
    );
    Ok(())
}

pub(crate) fn parse_hex(text: &str) -> Option<Vec<u8>> {
    let half = |digit: u8| char::from(digit).to_digit(16).map(|half| half as u8);
    let pairs = text.as_bytes().chunks(2);
    pairs.map(|pair| Some(half(pair[0])? << 4 | half(*pair.get(1)?)?)).collect()
}

/// The bytes in use in a varying field whose count is in units of `unit` bytes.
pub(crate) fn in_use(field: &[u8], unit: usize) -> Result<&[u8], Error> {
    let (count, room) = field.split_first_chunk().unwrap_or((&[0; COUNT_LEN], &[]));
    let count = usize::from(u16::from_be_bytes(*count));
    room.get(..count * unit).ok_or_else(|| {
        Error::new(
            ErrorKind::BadCount,
            format!("the length is {count}, but the field holds at most {}", room.len() / unit),
        )
    })
}

/// Fills `out` with the bytes that `text` spells, and low-values after them.
pub(crate) fn encode(text: &str, count_unit: Option<usize>, out: &mut [u8]) -> Result<(), Error> {
    let bytes = parse_hex(text.trim())
        .ok_or_else(|| Error::new(ErrorKind::BadBytes, "not pairs of hexadecimal digits"))?;
    let (count, room) = out.split_at_mut(count_unit.map_or(0, |_| COUNT_LEN));
    if bytes.len() > room.len() || count_unit.is_some_and(|unit| !bytes.len().is_multiple_of(unit))
    {
        return Err(Error::new(
            ErrorKind::DoesNotFit,
            format!("{} bytes do not fit a field of {}", bytes.len(), room.len()),
        ));
    }
    if let Some(unit) = count_unit {
        count.copy_from_slice(&((bytes.len() / unit) as u16).to_be_bytes());
    }
    room.fill(0);
    room[..bytes.len()].copy_from_slice(&bytes);
    Ok(())
}
