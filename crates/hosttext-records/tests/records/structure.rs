use hosttext_records::{ErrorKind, Event, Framing};

use crate::{assert_both_ways, builder, decode, encode, format, hex, names, summary};

const KINDS: &str = "01 R. 05 KIND PIC 9. 05 NOTE PIC X(2).
    05 SALE REDEFINES NOTE. 10 QTY PIC S999 COMP-3.
    05 FLAG REDEFINES NOTE PIC X. 05 LAST PIC X.";

#[test]
fn conditions_choose_among_redefinitions() {
    let format = builder(KINDS, 37)
        .when("kind", "02", "sale")
        .when("KIND", "X'F3'", "FLAG OF R")
        .build()
        .unwrap();
    assert_eq!(names(&format), ["KIND", "NOTE", "QTY", "FLAG", "LAST"]);
    assert_both_ways(
        &format,
        "F1C1C2E9 F2012DE9 F3E840E9",
        &["1|AB|~|~|Z", "2|~|-12|~|Z", "3|~|~|Y|Z"],
    );
    assert_eq!(decode(&format, "C2012DE9").unwrap(), ["2|~|-12|~|Z"]);
    assert_eq!(summary(&format, "F3E8E8E9").count(Event::UnreadData), 1);
    assert_eq!(encode(&format, &["2|AB|1|~|Z"]).unwrap_err().kind(), ErrorKind::Inconsistent);
}

#[test]
fn without_conditions_one_view_is_read() {
    assert_eq!(names(&format(KINDS)), ["KIND", "NOTE", "LAST"]);
    assert_eq!(format(KINDS).unused_views(), ["SALE", "FLAG"]);
    assert_both_ways(
        &builder(KINDS, 37).otherwise("SALE").build().unwrap(),
        "F1012CE9",
        &["1|12|Z"],
    );
    let listed = builder(KINDS, 37).when("KIND", "1", "NOTE").build().unwrap();
    assert_eq!(summary(&listed, "F1C1C2E9 F9C1C2E9").count(Event::Unmatched), 1);
}

#[test]
fn a_view_without_a_name_goes_by_its_fields() {
    let source = "01 R. 05 DAY PIC X(2). 05 FILLER REDEFINES DAY. 10 A PIC X(2). 05 REDEFINES DAY. 10 B PIC 9. 10 C PIC 9.";
    assert_both_ways(&builder(source, 37).otherwise("C").build().unwrap(), "F1F2", &["1|2"]);
    assert!(
        builder(source, 37)
            .otherwise("FILLER")
            .build()
            .unwrap_err()
            .to_string()
            .starts_with("several items")
    );
}

#[test]
fn a_condition_that_cannot_hold_is_refused() {
    for (field, value, view, expected) in [
        ("KINDS", "1", "SALE", "no field KINDS"),
        ("KIND", "1", "LAST", "no item LAST"),
        ("KIND", "10", "SALE", "can never be 10"),
        ("LAST", "AB", "SALE", "can never be AB"),
    ] {
        let message = builder(KINDS, 37).when(field, value, view).build().unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn each_occurrence_makes_its_own_choice() {
    let source = "01 R. 05 T OCCURS 2. 10 A PIC X. 10 B REDEFINES A PIC S9 COMP-3. 10 K PIC X.";
    let format = builder(source, 37).when("K", "N", "B").build().unwrap();
    assert_both_ways(&format, "C1 E3 5C D5", &["A|~|T|~|5|N"]);
}

#[test]
fn records_of_several_types_have_their_own_lengths() {
    let source = "01 HEAD. 05 KIND PIC X. 05 DAY PIC 99.
        01 ITEM. 05 KIND PIC X. 05 NAME PIC X(4).
        01 TAIL. 05 FILLER PIC X. 05 TOTAL PIC 9.";
    let format = builder(source, 37)
        .framing(Framing::Rdw)
        .when("KIND", "I", "ITEM")
        .when("KIND", "T", "TAIL")
        .build()
        .unwrap();
    assert_eq!(names(&format), ["HEAD.KIND", "DAY", "ITEM.KIND", "NAME", "TOTAL"]);
    let bytes = "00070000 C8F0F7 00090000 C9C1C24040 00060000 E3F1";
    assert_both_ways(&format, bytes, &["H|7|~|~|~", "~|~|I|AB|~", "~|~|~|~|1"]);
    assert_eq!(encode(&format, &["~|~|X|AB|~"]).unwrap_err().kind(), ErrorKind::Inconsistent);
}

const COUNTED: &str = "01 R. 05 N PIC 9. 05 A PIC X OCCURS 0 TO 3 DEPENDING ON N. 05 Z PIC X.";

#[test]
fn what_follows_a_counted_table_moves_up() {
    let rows = ["1|A|~|~|Z", "3|A|B|C|Z", "0|~|~|~|Z"];
    assert_both_ways(&format(COUNTED), "F1C1E94040 F3C1C2C3E9 F0E9404040", &rows);
    let variable = builder(COUNTED, 37).framing(Framing::Rdw).build().unwrap();
    assert_both_ways(&variable, "00070000 F1C1E9 00090000 F3C1C2C3E9 00060000 F0E9", &rows);
    assert_eq!(summary(&format(COUNTED), "F1C1E9C1C1").count(Event::UnreadData), 1);
}

#[test]
fn counted_tables_nest_and_follow_each_other() {
    let source = "01 R. 05 N PIC 9.
        05 T OCCURS 2 DEPENDING ON N. 10 M PIC 9. 10 A PIC X OCCURS 2 DEPENDING ON M OF T.
        05 K PIC 9. 05 B PIC X OCCURS 2 DEPENDING ON K.";
    let format = builder(source, 37).framing(Framing::Rdw).build().unwrap();
    let rows = ["2|1|A|~|2|B|C|1|D|~", "1|0|~|~|~|~|~|2|E|F"];
    assert_both_ways(&format, "000C0000 F2 F1C1 F2C2C3 F1C4 00090000 F1 F0 F2C5C6", &rows);
}

#[test]
fn a_count_must_fit_its_table_and_its_row() {
    let error = decode(&format(COUNTED), "F4C1C2C3E9").unwrap_err();
    assert_eq!((error.kind(), error.field()), (ErrorKind::BadCount, Some("N")));
    let error = encode(&format(COUNTED), &["1|A|B|~|Z"]).unwrap_err();
    assert_eq!((error.kind(), error.field()), (ErrorKind::Inconsistent, Some("A(2)")));
}

#[test]
fn filler_is_left_out_and_its_data_reported() {
    let source = "01 R. 05 A PIC X. 05 FILLER PIC X(2). 05 FILLER PIC S9 COMP-3.";
    let found = summary(&format(source), "C140000C C1C2400C C140C30C");
    assert_eq!(
        found.to_string(),
        "FILLER at offset 1 held data in 2 records, which was left out\n"
    );
    assert_eq!(encode(&format(source), &["A"]).unwrap(), hex("C140400C"));
    assert_both_ways(
        &builder(source, 37).keep_filler(true).build().unwrap(),
        "C1C2401C",
        &["A|B|1"],
    );
}

#[test]
fn a_stated_record_length_covers_the_fields_in_use() {
    let with =
        |length| builder("01 R. 05 A PIC X(2). 05 FILLER PIC X.", 37).record_length(length).build();
    assert_both_ways(&with(4).unwrap(), "C1C24040 C3404040", &["AB", "C"]);
    assert_both_ways(&with(2).unwrap(), "C1C2 C340", &["AB", "C"]);
    assert_eq!(with(1).unwrap_err().to_string(), "A does not fit in a record of length 1");
}
