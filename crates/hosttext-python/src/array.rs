//! Converting Arrow columns, without the GIL.

use std::sync::Arc;

use arrow_array::builder::{LargeBinaryBuilder, LargeStringBuilder};
use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef};
use arrow_cast::cast;
use arrow_schema::{ArrowError, DataType, Field};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3_arrow::PyChunkedArray;

use crate::conversion::Conversion;
use crate::failure::{DecodeFailure, Losses, losses};
use crate::value::{ValueDecoder, ValueEncoder};

type Converted = PyResult<(PyChunkedArray, Losses)>;

pub fn decode(py: Python<'_>, conversion: &Conversion, column: &PyChunkedArray) -> Converted {
    let kind = column.data_type();
    if !(holds(kind, is_binary) || conversion.shape.hex && holds(kind, is_string)) {
        return Err(PyTypeError::new_err(format!(
            "decode_array takes binary values, or strings with hex=True, not {kind}"
        )));
    }
    let chunks = py.detach(|| widened(column, &DataType::LargeBinary))?;
    let (mut decoder, mut text, mut row) = (ValueDecoder::new(conversion), String::new(), 0);
    let mut decode_chunk = |chunk: &ArrayRef| {
        let chunk = chunk.as_binary::<i64>();
        let size = 2 * span(chunk.value_offsets());
        let mut builder = LargeStringBuilder::with_capacity(chunk.len(), size);
        for value in chunk {
            text.clear();
            value.map(|bytes| decoder.cell(bytes, &mut text)).transpose()?;
            builder.append_option(value.map(|_| &text));
            row += 1;
        }
        Ok(Arc::new(builder.finish()) as ArrayRef)
    };
    let result: Result<_, DecodeFailure> =
        py.detach(|| chunks.iter().map(&mut decode_chunk).collect());
    let chunks = result
        .map_err(|failure| with_row(py, failure.in_row(row).raise(py, &conversion.name), row))?;
    let result = py.detach(|| like(column, chunks, [DataType::Utf8, DataType::LargeUtf8]))?;
    Ok((result, losses(&decoder.into_report())))
}

pub fn encode(py: Python<'_>, conversion: &Conversion, column: &PyChunkedArray) -> Converted {
    let kind = column.data_type();
    if !holds(kind, is_string) {
        return Err(PyTypeError::new_err(format!("encode_array takes strings, not {kind}")));
    }
    let chunks = py.detach(|| widened(column, &DataType::LargeUtf8))?;
    let (mut encoder, mut bytes, mut row) = (ValueEncoder::new(conversion), Vec::new(), 0);
    let mut encode_chunk = |chunk: &ArrayRef| {
        let chunk = chunk.as_string::<i64>();
        let size = span(chunk.value_offsets());
        let mut builder = LargeBinaryBuilder::with_capacity(chunk.len(), size);
        for value in chunk {
            bytes.clear();
            if let Some(text) = value {
                encoder.cell(text, &mut bytes).map_err(|failure| {
                    failure.at(format_args!("row {row}")).in_text(&conversion.name, text)
                })?;
            }
            builder.append_option(value.map(|_| &bytes));
            row += 1;
        }
        Ok(Arc::new(builder.finish()) as ArrayRef)
    };
    let result: PyResult<_> = py.detach(|| chunks.iter().map(&mut encode_chunk).collect());
    let chunks = result.map_err(|error| with_row(py, error, row))?;
    let types = match conversion.shape.hex {
        true => [DataType::Utf8, DataType::LargeUtf8],
        false => [DataType::Binary, DataType::LargeBinary],
    };
    Ok((py.detach(|| like(column, chunks, types))?, losses(&encoder.into_report())))
}

fn is_binary(kind: &DataType) -> bool {
    use DataType::{Binary, BinaryView, FixedSizeBinary, LargeBinary};
    matches!(kind, Binary | LargeBinary | BinaryView | FixedSizeBinary(_))
}

fn is_string(kind: &DataType) -> bool {
    matches!(kind, DataType::Utf8 | DataType::LargeUtf8 | DataType::Utf8View)
}

fn holds(kind: &DataType, wanted: fn(&DataType) -> bool) -> bool {
    match kind {
        DataType::Dictionary(_, values) => holds(values, wanted),
        _ => kind.is_null() || wanted(kind),
    }
}

/// How many bytes the values of a chunk have. It may be a small slice of a large buffer.
fn span(offsets: &[i64]) -> usize {
    offsets.last().zip(offsets.first()).map_or(0, |(last, first)| (last - first) as usize)
}

/// The chunks in the one layout that can hold any other. Plain values are shared, not copied.
fn widened(column: &PyChunkedArray, kind: &DataType) -> PyResult<Vec<ArrayRef>> {
    cast_all(column.chunks(), kind).map_err(|error| PyValueError::new_err(error.to_string()))
}

fn cast_all(chunks: &[ArrayRef], kind: &DataType) -> Result<Vec<ArrayRef>, ArrowError> {
    chunks.iter().map(|chunk| cast(chunk, kind)).collect()
}

/// The result, with 64-bit offsets only if the input had them or a chunk needs them.
fn like(
    input: &PyChunkedArray,
    chunks: Vec<ArrayRef>,
    [small, large]: [DataType; 2],
) -> PyResult<PyChunkedArray> {
    let is_large = matches!(input.data_type(), DataType::LargeBinary | DataType::LargeUtf8);
    let (chunks, kind) = match (!is_large).then(|| cast_all(&chunks, &small)) {
        Some(Ok(chunks)) => (chunks, small),
        _ => (cast_all(&chunks, &large).map_err(pyo3_arrow::error::PyArrowError::from)?, large),
    };
    PyChunkedArray::try_new(chunks, Arc::new(Field::new(input.field().name(), kind, true)))
}

fn with_row(py: Python<'_>, error: PyErr, row: usize) -> PyErr {
    error.value(py).setattr("row", row).err().unwrap_or(error)
}
