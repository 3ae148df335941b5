use hosttext::{Align, Codec, OnError, StringType};
use hosttext_records::{ErrorKind, Event, Layout, RecordFormat};

use crate::{assert_both_ways, builder, decode, encode, format, hex, physical_file, summary};

const TWO: &str = "01 R. 05 A PIC X(5). 05 B PIC X(5).";

#[test]
fn each_visual_field_is_reordered_by_itself() {
    let format = builder(TWO, 420).build().unwrap();
    assert_both_ways(&format, "4040BBB978 C1C2404040", &["سلام|AB"]);
    assert_eq!(decode(&format, "BBB9784040 4040C1C240").unwrap(), ["سلام|AB"]);
    assert_eq!(decode(&format, "0000BBB978 BBB9780000").unwrap(), ["سلام|سلام"]);
    let left = builder(TWO, 420).align(Align::Left).build().unwrap();
    assert_eq!(encode(&left, &["سلام|"]).unwrap(), hex("BBB9784040 4040404040"));
}

#[test]
fn a_field_can_have_its_own_ccsid_and_string_type() {
    let format = builder(TWO, 424).field_string_type("B", StringType::LogicalLtr).build().unwrap();
    assert_both_ways(&format, "4040404241 4142404040", &["אב|אב"]);
    let format = builder(TWO, 37).field_ccsid("R", 420).field_ccsid("b", 65535).build().unwrap();
    assert_both_ways(&format, "4040BBB978 0001FEFF40", &["سلام|0001FEFF40"]);
    let fault =
        |name, ccsid| builder(TWO, 37).field_ccsid(name, ccsid).build().unwrap_err().to_string();
    assert_eq!(fault("C", 420), "the layout has no field or group C");
    assert!(fault("A", 9).starts_with("field A: "));
}

#[test]
fn double_byte_fields_are_padded_by_their_type() {
    let source = physical_file(&[
        "O              8O",
        "J              8J",
        "E              6E",
        "G              2G",
    ]);
    let format = builder(&source, 939).build().unwrap();
    let bytes = "C10E4F580FC24040 0E4F5840404040 0F 0E4F5840400F 4F584040  4040404040404040 0E4040404040400F C14040404040 40404040";
    assert_both_ways(&format, bytes, &["A漢B|漢|漢|漢", "||A|"]);
    assert_eq!(encode(&format, &["A漢字BC|||"]).unwrap_err().kind(), ErrorKind::Text);
    let cutting = builder(&source, 939).truncate(true).build().unwrap();
    assert_eq!(encode(&cutting, &["AB漢字B|||"]).unwrap()[..8], hex("C1C20E4F5848F20F"));
    assert!(
        builder(&source, 37)
            .build()
            .unwrap_err()
            .to_string()
            .starts_with("field J: it needs a mixed code page")
    );
}

#[test]
fn cobol_has_mixed_graphic_and_national_text() {
    let source = "01 R. 05 X PIC X(5). 05 G PIC G(2). 05 N PIC N(2). 05 FILLER PIC N.";
    let format = builder(source, 939).build().unwrap();
    assert_both_ways(&format, "0E4F580F40 48F24040 4E000020 0020", &["漢|字|一"]);
    assert_eq!(decode(&format, "0E4F580F00 48F20000 4E000000 0020").unwrap(), ["漢|字|一"]);
    assert_eq!(summary(&format, "4040404040 40404040 00200020 0020").to_string(), "");
    let dbcs = builder(source, 939).national_ccsid(939).build().unwrap();
    assert_both_ways(&dbcs, "4040404040 40404040 4F584040 4040", &["||漢"]);
}

#[test]
fn only_padding_is_dropped() {
    let format = format("01 R. 05 A PIC X(12). 05 B PIC X(3) JUST RIGHT.");
    assert_both_ways(&format, "40C100C2 4040404040404040 4040C1", &[" A\0B|A"]);
    assert_eq!(
        summary(&format, "C1404040 4000000000000000 C1C1C1").count(Event::LowValuePadding),
        1
    );
}

#[test]
fn lossless_keeps_padding_only_where_it_must() {
    let format = builder(TWO, 420).lossless(true).build().unwrap();
    assert_both_ways(&format, "4040BBB978 C1C2404040", &["سلام|AB"]);
    let odd = "BBB9784040 40C1000000";
    let rows = decode(&format, odd).unwrap();
    assert_eq!(encode(&format, &[&rows[0]]).unwrap(), hex(odd));
}

#[test]
fn edited_numbers_are_text_that_lines_up() {
    let format = builder("01 A PIC ZZ9.9CR.", 420).build().unwrap();
    assert_both_ways(&format, "40F1F24BF54040 F1F2F34BF5C3D9", &[" 12.5", "123.5CR"]);
    assert_eq!(encode(&format, &["2.5", "2.5CR"]).unwrap(), hex("4040F24BF54040 4040F24BF5C3D9"));
}

#[test]
fn text_errors_have_their_place_and_obey_the_options() {
    let error = decode(&builder(TWO, 939).build().unwrap(), "4040404040 C141404040").unwrap_err();
    assert_eq!(
        (error.kind(), error.field(), error.offset()),
        (ErrorKind::Text, Some("B"), Some(6))
    );
    assert_eq!(error.bytes(), [0x41]);
    let format = RecordFormat::builder(
        Layout::parse(TWO).unwrap(),
        Codec::new(37).unwrap().on_error(OnError::Replace),
    )
    .field_ccsid("B", 939)
    .build()
    .unwrap();
    assert_eq!(decode(&format, "4040404040 C141404040").unwrap(), ["|A\u{FFFD}"]);
    assert!(!summary(&format, "4040404040 C141404040").text().is_exact());
}

#[test]
fn the_formats_string_type_leaves_unicode_fields_alone() {
    let format = builder("01 R. 05 A PIC X(2). 05 N PIC N(2).", 62211)
        .string_type(StringType::Visual)
        .build()
        .unwrap();
    assert_both_ways(&format, "4241 05D005D1", &["אב|אב"]);
}

#[test]
fn cobols_graphic_text_may_be_longer_than_ibm_is() {
    let format = builder("01 R. 05 G PIC G(20000). 05 N PIC N(20000).", 939).build().unwrap();
    assert_both_ways(
        &format,
        &format!("4F58{}4E00{}", "4040".repeat(19999), "0020".repeat(19999)),
        &["漢|一"],
    );
}

#[test]
fn lossless_restores_fields_that_break_their_type() {
    let source = physical_file(&["A              6A", "J              6J"]);
    let (format, odd) =
        (builder(&source, 939).lossless(true).build().unwrap(), "0E4F580F0E0F 404040404040");
    assert_eq!(encode(&format, &[&decode(&format, odd).unwrap()[0]]).unwrap(), hex(odd));
}
