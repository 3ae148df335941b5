//! A layout is refused or has its fields inside its record, and rows survive every file format.
//!
//! Choices: codec, options of the format, and the three words of a `--when`.
//! Sections: copybook or DDS, the bytes of records, CSV or JSON Lines.
#![no_main]

use hosttext_fuzz::{Choices, Input, check_message, line_count};
use hosttext_records::{
    BlankNumbers, CsvReader, CsvWriter, Error, FieldType, FloatFormat, Framing, InputOptions,
    JsonLinesReader, JsonLinesWriter, Layout, ReadRows, RecordFormat, Row, WriteRows,
};

libfuzzer_sys::fuzz_target!(|data: &[u8]| hosttext_fuzz::run(data, check));

/// Records of longer layouts would take the fuzzer's time, and reach no more code.
const LONGEST_RECORD: usize = 2000;

type Values = Vec<Option<String>>;

fn check(Input { mut choices, body }: Input) {
    let [source, data, table] = body.sections();
    let Some(layout) = check_layout(&source.text()) else { return };
    if layout.record_length() > LONGEST_RECORD {
        return;
    }
    let Some(format) = format(layout, &mut choices) else { return };
    let mut rows = read(format.reader(data.0));
    rows.extend(read(format.reader(&likely_record(&format, data.0)[..])));
    check_text_formats(&format, &rows);

    let options = InputOptions::new().skip_unknown(true);
    let csv = CsvReader::new(&format, table.0, &options).inspect_err(check_message);
    let json = JsonLinesReader::new(&format, table.0, &options).inspect_err(check_message);
    rows.extend(csv.map(read).into_iter().chain(json.map(read)).flatten());
    rows.iter().for_each(|row| check_record(&format, row));
}

fn check_layout(source: &str) -> Option<Layout> {
    let result = Layout::parse(source);
    if !source.contains('\r') {
        let places = |layout: &Layout| {
            let fields = layout.fields().iter();
            fields.map(|f| (f.name().to_owned(), f.offset(), f.length())).collect::<Vec<_>>()
        };
        let with_crlf = Layout::parse(&source.replace('\n', "\r\n"));
        assert_eq!(with_crlf.as_ref().map(places).ok(), result.as_ref().map(places).ok());
    }
    if let Err(error) = &result {
        // Each fault of a DDS source has a line of the message.
        error.to_string().split_terminator('\n').for_each(|line| check_message(&line));
        assert!(
            error.line().is_none_or(|line| (1..=line_count(source)).contains(&line)),
            "{error}"
        );
    }
    let layout = result.ok()?;
    for field in layout.fields() {
        assert!(field.offset() + field.length() <= layout.record_length(), "{field:?}");
    }
    Some(layout)
}

fn format(layout: Layout, choices: &mut Choices) -> Option<RecordFormat> {
    let (codec, mut options) = (choices.codec(), choices.word());
    let mut builder = RecordFormat::builder(layout, codec)
        .framing(options.pick(&[Framing::Fixed, Framing::Rdw, Framing::Bdw]))
        .lossless(options.flag())
        .blank_numbers(options.pick(&[BlankNumbers::Fail, BlankNumbers::Null, BlankNumbers::Zero]))
        .float_format(options.pick(&[FloatFormat::Hex, FloatFormat::Ieee]))
        .keep_filler(options.flag())
        .allow_short(options.flag())
        .truncate(options.flag());
    if let size @ 1.. = options.below(256) {
        builder = builder.block_size(size);
    }
    let [field, value, view] = [(); 3].map(|()| choices.word().text());
    if !field.is_empty() {
        builder = builder.when(&field, &value, &view);
    }
    let format = builder.build().inspect_err(check_message).ok()?;
    let names: std::collections::HashSet<_> = format.columns().iter().map(|c| c.name()).collect();
    assert_eq!(names.len(), format.columns().len(), "two columns have one name");
    Some(format)
}

/// A framed record of these bytes, changed so that its decimal numbers have digits and a sign.
fn likely_record(format: &RecordFormat, data: &[u8]) -> Vec<u8> {
    let mut record = data.to_vec();
    record.resize(format.layout().record_length(), 0x40);
    for field in format.layout().fields().iter().filter(|field| field.view().is_none()) {
        let bytes = &mut record[field.offset()..][..field.length()];
        match (field.field_type(), bytes) {
            (FieldType::Zoned, bytes) => bytes.iter_mut().for_each(|byte| *byte |= 0xF0),
            (FieldType::Packed, [.., last]) => *last |= 0x0C,
            _ => {}
        }
    }
    let framed =
        |bytes: Vec<u8>| [&(bytes.len() as u16 + 4).to_be_bytes(), &[0, 0], &bytes[..]].concat();
    match format.framing() {
        Framing::Rdw => framed(record),
        Framing::Bdw => framed(framed(record)),
        _ => record,
    }
}

/// The good rows, up to the first fault that is not one row's alone.
fn read(mut reader: impl ReadRows) -> Vec<Values> {
    let mut rows = Vec::new();
    loop {
        match reader.next_row().inspect_err(check_message) {
            Ok(Some(row)) => rows.push(row.values().map(|value| value.map(Into::into)).collect()),
            Err(error) if error.rejected().is_some() => {}
            Ok(None) | Err(_) => return rows,
        }
    }
}

/// Writes a file of one row, and says whether its text was kept exactly.
fn write(mut writer: impl WriteRows, values: &Values) -> Result<bool, Error> {
    writer.write_row(&values.iter().map(Option::as_deref).collect::<Row>())?;
    writer.finish().map(|()| writer.summary().text().is_exact())
}

fn record(format: &RecordFormat, row: &Values) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    write(format.writer(&mut bytes), row).inspect_err(check_message).ok()?.then_some(bytes)
}

/// A decoded row gives the same record after CSV or JSON Lines.
fn check_text_formats(format: &RecordFormat, rows: &[Values]) {
    let options = InputOptions::new();
    for row in rows {
        let Some(expected) = record(format, row) else { continue };
        let (mut csv, mut json) = (Vec::new(), Vec::new());
        write(CsvWriter::new(format, &mut csv), row).expect("CSV takes any row");
        write(JsonLinesWriter::new(format, &mut json), row).expect("JSON takes any row");
        serde_json::from_slice::<Box<serde_json::value::RawValue>>(&json).expect("JSON");
        for (file, back) in [
            (&csv, CsvReader::new(format, &csv[..], &options).map(read)),
            (&json, JsonLinesReader::new(format, &json[..], &options).map(read)),
        ] {
            let file = String::from_utf8_lossy(file);
            let back = back.unwrap_or_else(|error| panic!("{file:?}: {error}"));
            let records: Vec<_> = back.iter().map(|row| record(format, row)).collect();
            assert_eq!(records, [Some(expected.clone())], "{file:?}");
        }
    }
}

/// A record that was written is read as one row, and no number or date changes on the next round.
fn check_record(format: &RecordFormat, row: &Values) {
    let Some(bytes) = record(format, row) else { return };
    let once = read(format.reader(&bytes[..]));
    assert_eq!(once.len(), 1, "{row:?} {bytes:02X?} {:?}", format.reader(&bytes[..]).next_row());
    let Some(again) = record(format, &once[0]) else { return };
    let twice = read(format.reader(&again[..]));
    for (at, column) in format.columns().iter().enumerate() {
        if column.column_type() != hosttext_records::ColumnType::Text {
            assert_eq!(twice[0][at], once[0][at], "{row:?}");
        }
    }
}
