use hosttext_records::{ErrorKind, Layout, RecordFormat};

use crate::{assert_both_ways, builder, decode, encode, format, hex, physical_file};

fn field(definition: &str) -> RecordFormat {
    format(&physical_file(&[definition]))
}

/// Dates and times as hexadecimal CCSID 37.
fn host(text: &str) -> String {
    hosttext::Codec::new(37)
        .unwrap()
        .encode(text)
        .unwrap()
        .iter()
        .map(|byte| format!("{byte:02X}"))
        .collect()
}

#[test]
fn numbers_have_f_for_plus() {
    let format = format(&physical_file(&[
        "S              3S 1",
        "P              4  2",
        "B              4B 0",
        "F              9F 2",
    ]));
    assert_both_ways(
        &format,
        "F1F2F3 01234F 0102 3FC00000  F1F2D3 01234D FFFF BFC00000",
        &["12.3|12.34|258|1.5", "-12.3|-12.34|-1|-1.5"],
    );
    assert_both_ways(
        &field("P             63P 0"),
        &format!("{}9F", "99".repeat(31)),
        &[&"9".repeat(63)],
    );
}

#[test]
fn dates_and_times_become_iso() {
    for (definition, stored, value) in [
        ("L", "2024-02-29", "2024-02-29"),
        ("L", "0001-01-01", "0001-01-01"),
        ("L         DATFMT(*USA)", "12/31/1999", "1999-12-31"),
        ("L         DATFMT(*EUR)", "01.02.2024", "2024-02-01"),
        ("L         DATFMT(*MDY)", "01/02/40", "1940-01-02"),
        ("L         DATFMT(*DMY) DATSEP('-')", "01-02-39", "2039-02-01"),
        ("L         DATFMT(*YMD)", "01/02/03", "2001-02-03"),
        ("L         DATFMT(*JUL)", "24/366", "2024-12-31"),
        ("T", "24.00.00", "24:00:00"),
        ("T         TIMFMT(*HMS)", "13:05:09", "13:05:09"),
        ("T         TIMFMT(*USA)", "01:05 PM", "13:05:00"),
        ("T         TIMFMT(*USA)", "12:05 AM", "00:05:00"),
        ("T         TIMFMT(*USA)", "12:00 PM", "12:00:00"),
        ("Z", "2024-02-29-23.59.58.000123", "2024-02-29T23:59:58.000123"),
    ] {
        assert_both_ways(&field(&format!("WHEN            {definition}")), &host(stored), &[value]);
    }
}

#[test]
fn dates_that_do_not_exist_or_fit_are_refused() {
    let date = field("D               L");
    assert_eq!(decode(&date, &host("2023-02-29")).unwrap_err().kind(), ErrorKind::BadDate);
    assert_eq!(decode(&date, &host("          ")).unwrap_err().kind(), ErrorKind::Blank);
    for (definition, value) in [
        ("L         DATFMT(*MDY)", "2040-01-01"),
        ("L", "2024-01-01 10:00"),
        ("T         TIMFMT(*USA)", "10:00:01"),
    ] {
        let error = encode(&field(&format!("WHEN            {definition}")), &[value]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::DoesNotFit, "{value}");
    }
}

#[test]
fn varying_fields_keep_their_blanks() {
    let source = physical_file(&[
        "A              3A         VARLEN",
        "U              2G         CCSID(1200) VARLEN",
        "H              2H         VARLEN",
    ]);
    let format = format(&source);
    assert_both_ways(&format, "0002C14040 00010633 0020 0001FF00", &["A |س|FF"]);
    assert_eq!(decode(&format, "0001C1FFFF 0000FFFFFFFF 0000FFFF").unwrap(), ["A||"]);
    assert_eq!(
        decode(&format, "0004C1C1C1 000000200020 00000000").unwrap_err().kind(),
        ErrorKind::BadCount
    );
}

#[test]
fn a_fields_ccsid_comes_from_the_source_unless_overridden() {
    let source = physical_file(&[
        "A              3A         CCSID(420)",
        "U              3A         CCSID(1208)",
        "X              1A         CCSID(65535)",
    ]);
    assert_both_ways(&format(&source), "BBB978 C3A920 C1", &["سلام|é|C1"]);
    let overridden = builder(&source, 37).field_ccsid("X", 37).build().unwrap();
    assert_eq!(encode(&overridden, &["||A"]).unwrap(), hex("404040 202020 C1"));
}

#[test]
fn references_are_resolved_and_faults_are_dds_faults() {
    let source = physical_file(&["TOWN      R               REFFLD(CITY NAMES)"]);
    let mut resolver =
        |file: &str| (file == "NAMES").then(|| physical_file(&["CITY          30A"]));
    assert_eq!(Layout::parse_with(&source, &mut resolver).unwrap().record_length(), 30);
    let error = Layout::parse(&source).unwrap_err();
    assert!(error.line() == Some(2) && error.to_string().contains("NAMES"), "{error}");
}
