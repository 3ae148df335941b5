use hosttext_records::{BlankNumbers, ErrorKind, Event, FloatFormat, RecordFormat};

use crate::{assert_both_ways, builder, decode, encode, format, hex, summary};

fn field(clauses: &str) -> RecordFormat {
    format(&format!("01 N {clauses}."))
}

#[test]
fn fixed_point_numbers_go_both_ways() {
    for (clauses, bytes, value) in [
        ("PIC 9(4)", "F0 F1 F2 F3", "123"),
        ("PIC S9(4)", "F1 F2 F3 C4", "1234"),
        ("PIC S99V99", "F0 F0 F0 D5", "-0.05"),
        ("PIC S99V99", "F0 F0 F0 C0", "0.00"),
        ("PIC S999 LEADING", "D1 F2 F3", "-123"),
        ("PIC S999 LEADING SEPARATE", "4E F1 F2 F3", "123"),
        ("PIC S999 TRAILING SEPARATE", "F1 F2 F3 60", "-123"),
        ("PIC S99 LEADING SEPARATE NATIONAL", "002D 0031 0032", "-12"),
        ("PIC 9V9 BLANK WHEN ZERO", "40 40", "0.0"),
        ("PIC 99PPP", "F1 F2", "12000"),
        ("PIC 99PPP", "F0 F0", "0"),
        ("PIC SVPP99 COMP-3", "01 2D", "-0.0012"),
        ("PIC 9(4) COMP-3", "01 23 4F", "1234"),
        ("PIC S9(3)V99 COMP-3", "12 34 5C", "123.45"),
        (
            "PIC S9(29)V99 COMP-3",
            "9999999999 9999999999 9999999999 8D",
            "-99999999999999999999999999999.98",
        ),
        ("PIC S9(4) COMP", "FB 2E", "-1234"),
        ("PIC S9(4) COMP-5", "80 00", "-32768"),
        ("PIC 9(4) COMP-5", "FF FF", "65535"),
        ("PIC S9(7)V99 COMP", "00 01 E2 40", "1234.56"),
        ("PIC S9(18) COMP-5", "8000 0000 0000 0000", "-9223372036854775808"),
        ("PIC 9(18) COMP-5", "FFFF FFFF FFFF FFFF", "18446744073709551615"),
    ] {
        assert_both_ways(&field(clauses), bytes, &[value]);
    }
}

#[test]
fn every_valid_sign_is_read() {
    let values = decode(&field("PIC S9 COMP-3"), "1A 1B 1C 1D 1E 1F 0D").unwrap();
    assert_eq!(values, ["1", "-1", "1", "-1", "1", "1", "0"]);
    assert_eq!(decode(&field("PIC 9"), "C1 F1").unwrap(), ["1", "1"]);
}

#[test]
fn an_ascii_file_has_ascii_digits() {
    let format = builder("01 R. 05 A PIC S99. 05 B PIC 9. 05 C PIC X(2).", 1208).build().unwrap();
    assert_both_ways(&format, "31 4B 37 41 20", &["-12|7|A"]);
    assert_eq!(decode(&format, "31 72 37 41 20").unwrap(), ["-12|7|A"]);
}

#[test]
fn a_bad_value_is_reported_with_its_place_and_bytes() {
    let error = decode(&format("01 R. 05 A PIC X. 05 AMOUNT PIC S999 COMP-3."), "C1 123C C2 1A3C")
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "record 2, field AMOUNT, offset 4, bytes 1A 3C: not a packed number: a half-byte that holds a digit is not 0 to 9"
    );
    assert_eq!(error.rejected(), Some(&hex("C2 1A3C")[..]));
    for (clauses, bytes) in [
        ("PIC S999 COMP-3", "12 34"),
        ("PIC S99 COMP-3", "12 3C"),
        ("PIC 999 COMP-3", "12 3D"),
        ("PIC 999", "F1 40 F3"),
        ("PIC S999", "C1 F2 F3"),
        ("PIC S99", "F1 CA"),
        ("PIC S99", "F1 42"),
        ("PIC S9 LEADING SEPARATE", "F1 F1"),
    ] {
        assert_eq!(
            decode(&field(clauses), bytes).unwrap_err().kind(),
            ErrorKind::BadNumber,
            "{clauses} {bytes}"
        );
    }
}

#[test]
fn blank_numbers_are_errors_null_or_zero() {
    let with = |policy| {
        builder("01 R. 05 A PIC 9V9. 05 B PIC S999 COMP-3.", 37)
            .blank_numbers(policy)
            .build()
            .unwrap()
    };
    assert_eq!(
        decode(&with(BlankNumbers::Fail), "4040 0000").unwrap_err().kind(),
        ErrorKind::Blank
    );
    assert_eq!(encode(&with(BlankNumbers::Fail), &["1|~"]).unwrap_err().kind(), ErrorKind::Blank);
    assert_both_ways(&with(BlankNumbers::Null), "4040 4040", &["~|~"]);
    assert_eq!(summary(&with(BlankNumbers::Null), "0000 0000").count(Event::Blank), 2);
    assert_eq!(decode(&with(BlankNumbers::Zero), "4040 0000").unwrap(), ["0.0|0"]);
    assert_eq!(encode(&with(BlankNumbers::Zero), &["|~"]).unwrap(), hex("F0F0 000C"));
}

#[test]
fn nothing_is_rounded_or_cut_to_fit() {
    for (clauses, value) in [
        ("PIC 99V9", "100"),
        ("PIC 99V9", "1.25"),
        ("PIC 99V9", "-1"),
        ("PIC 99 COMP-3", "100"),
        ("PIC 99PP", "150"),
        ("PIC S9(4) COMP", "32768"),
        ("PIC 9(18) COMP", "18446744073709551616"),
        ("PIC 9", "1e2000000000"),
        ("COMP-1", "1e76"),
        ("COMP-2", "1e-80"),
        ("COMP-2", "NaN"),
    ] {
        assert_eq!(
            encode(&field(clauses), &[value]).unwrap_err().kind(),
            ErrorKind::DoesNotFit,
            "{clauses} {value}"
        );
    }
    assert_eq!(
        encode(&field("PIC 99V9"), &["+001.500", "1.2e1", "-0"]).unwrap(),
        hex("F0F1F5 F1F2F0 F0F0F0")
    );
}

#[test]
fn hexadecimal_floats_keep_all_their_bits() {
    let short = ["1.0", "-118.625", "0.1", "0.0", "7.237005e75", "5.3976053e-79"];
    assert_both_ways(
        &field("COMP-1"),
        "41100000 C276A000 4019999A 00000000 7FFFFFFF 00100000",
        &short,
    );
    // The second is 15 + 2^-52, which no f64 can hold.
    assert_both_ways(
        &field("COMP-2"),
        "401999999999999A 41F0000000000001",
        &["0.1", "15.0000000000000002"],
    );
    assert_eq!(decode(&field("COMP-1"), "42010000").unwrap(), ["1.0"]);
}

#[test]
fn cobol_floats_can_be_ieee() {
    let format = builder("01 R. 05 A COMP-1. 05 B COMP-2.", 37)
        .float_format(FloatFormat::Ieee)
        .build()
        .unwrap();
    assert_both_ways(
        &format,
        "3DCCCCCD C004000000000000 7F800000 7FF8000000000000",
        &["0.1|-2.5", "inf|NaN"],
    );
    assert_eq!(encode(&format, &["1e39|0"]).unwrap_err().kind(), ErrorKind::DoesNotFit);
}
