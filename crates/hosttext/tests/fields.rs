//! IBM i's field types, by the rules of its manuals.

mod common;

use common::hex;
use hosttext::{Align, Change, Codec, ErrorKind, Fault, Field, Normalization, Tail};

fn fill(ccsid: u16, text: &str, field: Field) -> Result<Vec<u8>, ErrorKind> {
    let bytes = Codec::new(ccsid).unwrap().encode_field(text, field);
    bytes.map(hosttext::Converted::into_inner).map_err(|error| error.kind().clone())
}

fn field(spec: &str) -> Field {
    spec.parse().unwrap()
}

#[test]
fn each_type_pads_in_its_own_way_and_reads_back() {
    for (ccsid, spec, text, bytes) in [
        (939, "A3", "ｱA", "59 C1 40"),
        (939, "O7", "A漢", "C1 0E4F580F 4040"),
        (939, "E6", "AB", "C1C2 40404040"),
        (939, "E6", "漢", "0E 4F58 4040 0F"),
        (939, "J4", "", "0E 4040 0F"),
        (300, "J6", "漢", "0E 4F58 4040 0F"),
        (939, "G2", "漢", "4F58 4040"),
        (1399, "G1", "€", "42E1"),
        (1200, "G3", "𠮟", "D842DF9F 0020"),
        (1208, "A4", "é", "C3A9 2020"),
        (939, "VO6", "A漢", "0005 C1 0E4F580F 40"),
        (939, "VG2", "漢", "0001 4F58 4040"),
        (939, "VJ6", "漢", "0004 0E4F580F 4040"),
    ] {
        assert_eq!(fill(ccsid, text, field(spec)), Ok(hex(bytes)), "{spec}");
        let mut back = String::new();
        Codec::new(ccsid)
            .unwrap()
            .trim(true)
            .decoder()
            .decode_as(&hex(bytes), field(spec), &mut back)
            .unwrap();
        assert_eq!(back, text, "{spec}");
    }
}

#[test]
fn a_cut_closes_its_run() {
    for (spec, bytes) in [
        ("O7", "C1 0E4F5848F20F"),
        ("O6", "C1 0E4F580F 40"),
        ("O5", "C1 0E4F580F"),
        ("O4", "C1 404040"),
    ] {
        assert_eq!(fill(939, "A漢字B", field(spec).truncate(true)), Ok(hex(bytes)));
    }
    assert_eq!(fill(1399, "˩˥˩˥", field("G1").truncate(true)), Ok(hex("ECCC")));
    assert_eq!(
        fill(939, "Aｶﾞ", field("A2").truncate(true)),
        Ok(hex("C140")),
        "a kana keeps its voicing mark"
    );
    assert_eq!(
        fill(37, "AB한", field("A2").truncate(true)),
        Ok(hex("C1C2")),
        "what is cut off needs no code"
    );
}

#[test]
fn arabic_is_cut_at_its_logical_end_and_then_shaped() {
    assert_eq!(fill(420, "محمد", field("A3").truncate(true)), Ok(hex("BB 70 BC")));
    assert_eq!(fill(420, "سلام", field("A2").truncate(true)), Ok(hex("B9 78")));
    assert_eq!(fill(420, "دبّد", field("A2").truncate(true)), Ok(hex("40 73")));
}

#[test]
fn only_what_is_written_is_reported() {
    let cut = Codec::new(420).unwrap().encode_field("إدإد", field("A2").truncate(true)).unwrap();
    assert!(cut.report().iter().eq([(Change::Approximated('إ'), 1), (Change::Truncated, 1)]));
}

#[test]
fn too_long_gives_both_lengths_in_the_fields_unit() {
    assert!(matches!(
        fill(939, "漢字漢", field("J6")),
        Err(ErrorKind::TooLong { needed: 8, available: 6, .. })
    ));
    assert!(matches!(
        fill(1200, "A𠮟", field("G2")),
        Err(ErrorKind::TooLong { needed: 3, available: 2, .. })
    ));
    assert_eq!(fill(37, "AB    ", field("A3")), Ok(hex("C1C240")), "spare blanks are no loss");
    assert_eq!(Codec::new(939).unwrap().encoded_len("A漢字B"), Ok(8));
}

#[test]
fn a_type_excludes_some_characters() {
    assert_eq!(fill(939, "漢A", field("E8")), Err(ErrorKind::WrongWidth('A')));
    assert_eq!(fill(939, "A漢", field("A8")), Err(ErrorKind::WrongWidth('漢')));
    assert_eq!(fill(13488, "𠮟", field("G2")), Err(ErrorKind::Fault(Fault::Unmappable('𠮟'))));
}

#[test]
fn alignment_is_that_of_the_screen() {
    assert_eq!(fill(420, "دار", field("A4").align(Align::Left)), Ok(hex("755673 40")));
    assert_eq!(fill(420, "AB", field("A3")), Ok(hex("C1C2 40")));
    assert_eq!(fill(62233, "دار", field("A4")), Ok(hex("735675 40")));
    assert_eq!(fill(1200, "A", field("G2").align(Align::Right)), Ok(hex("0020 0041")));
    assert_eq!(
        Codec::new(420).unwrap().tail(Tail::Space).encode_field("س", field("A3")).unwrap(),
        hex("40 45 77")
    );
}

#[test]
fn lengths_have_ibms_limits() {
    for spec in ["A1", "A32766", "O4", "E4", "J32766", "G1", "16383g", "VA32740", "VG16370"] {
        assert!(spec.parse::<Field>().is_ok(), "{spec}");
    }
    for spec in
        ["A0", "A32767", "O3", "E5", "J2", "G0", "G16384", "VA32741", "VG16371", "A", "X5", "A-1"]
    {
        assert!(spec.parse::<Field>().is_err(), "{spec}");
    }
    let utf16 = Field::graphic(10);
    assert_eq!(
        [
            utf16.print_len(),
            utf16.alternate_length(5).print_len(),
            utf16.alternate_length(5).byte_len()
        ],
        [20, 10, 20]
    );
}

#[test]
fn a_bad_count_or_length_is_an_error() {
    let read = |bytes, spec| {
        Codec::new(37)
            .unwrap()
            .decoder()
            .decode_as(&hex(bytes), field(spec), &mut String::new())
            .unwrap_err()
    };
    assert!(matches!(
        read("0003C1C1", "VA2").kind(),
        ErrorKind::TooLong { needed: 3, available: 2, .. }
    ));
    assert!(matches!(
        read("C1", "A2").kind(),
        ErrorKind::WrongLength { found: 1, expected: 2, .. }
    ));
}

#[test]
fn each_field_starts_in_single_byte_mode() {
    let (mut decoder, mut text) = (Codec::new(939).unwrap().decoder(), String::new());
    ["0E4F58", "C1"].iter().for_each(|bytes| decoder.decode_field(&hex(bytes), &mut text).unwrap());
    assert_eq!(text, "漢A");
}

#[test]
fn the_unicode_side_can_be_normalised() {
    let codec = Codec::new(930).unwrap().normalize(Normalization::Nfkc);
    assert_eq!(codec.decode(&hex("86BE")).unwrap(), "ガ");
    assert_eq!(codec.encode_field("Ａ", field("A1")).unwrap(), hex("C1"));
}
