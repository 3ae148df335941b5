//! Reading a typed field.

use alloc::{boxed::Box, string::String};

use super::{Field, SHIFT_IN, SHIFT_OUT, Type};
use crate::codepage::Kind;
use crate::{Decoder, Error, ErrorKind};

impl Decoder {
    /// Appends the text of a field of this type and length. The padding of a fixed-length field
    /// stays unless the codec trims.
    pub fn decode_as(&mut self, bytes: &[u8], field: Field, out: &mut String) -> Result<(), Error> {
        let page = self.codec.code_page();
        field.check(page)?;
        if bytes.len() != field.byte_len() {
            return Err(Error::new(
                ErrorKind::WrongLength { found: bytes.len(), expected: field.byte_len() },
                0,
            ));
        }
        let (mut start, mut data) = (0, bytes);
        if let (true, Some((count, rest))) = (field.varying, bytes.split_first_chunk()) {
            let needed = usize::from(u16::from_be_bytes(*count));
            let too_long = || Error::new(ErrorKind::TooLong { needed, available: field.length }, 0);
            (start, data) = (2, rest.get(..needed * field.unit()).ok_or_else(too_long)?);
        }
        let result = match (field.kind, page.kind(), data) {
            (Type::Graphic, Kind::Mixed, _) => self.decode_graphic(data, out),
            (Type::Only, Kind::DoubleByte, [SHIFT_OUT, inner @ .., SHIFT_IN]) => {
                start += 1;
                self.decode_field(inner, out)
            }
            _ => self.decode_field(data, out),
        };
        result.map_err(|error| error.after(start))
    }

    fn decode_graphic(&mut self, data: &[u8], out: &mut String) -> Result<(), Error> {
        let page = self.codec.code_page();
        let new = || {
            Box::new(
                self.codec
                    .with_code_page(page.double_byte_part().unwrap_or(page.clone()))
                    .decoder(),
            )
        };
        let graphic = self.graphic.get_or_insert_with(new);
        let (result, report) = (graphic.decode_field(data, out), graphic.take_report());
        self.report_mut().merge(&report);
        result
    }
}
