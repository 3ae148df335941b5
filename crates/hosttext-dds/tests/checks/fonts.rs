//! The page on FNTCHRSET, and the other font keywords.

use crate::*;

const FONT: &str = "FNTCHRSET(C0H20000 T1V10037)";

#[test]
fn fntchrset_stands_at_every_level_and_takes_indicators() {
    let conditioned = format!("  01|{FONT}");
    expect("", &[&conditioned, &record(FONT), &field("    10A", ""), &conditioned], "");
    expect("", &[RECORD, &format!("{:37}1|'Text' {FONT}", "")], "");
    expect_field("    10G", FONT, "error keyword-field-type");
    expect_field("    10G", "FNTCHRSET(C0UNI T11200) CCSID(1200 *NOCONVERT)", "");
}

#[test]
fn fntchrset_needs_two_names_of_bounded_length() {
    for (parameters, expected) in [
        ("USERLIB/FNTCHR *LIBL/CODEPG1 (*POINTSIZE 99.9)", ""),
        ("C0H20000", "error parameter"),
        ("C0H20000 (*POINTSIZE 10)", "error parameter"),
        ("C0H200000 T1V10037", "error out-of-range"),
        ("C0H20000 T1V100370", "error out-of-range"),
        ("ELEVENCHARS/C0H20000 T1V10037", "error out-of-range"),
        ("A/B/C T1V10037", "error parameter"),
    ] {
        expect_field("    10A", &format!("FNTCHRSET({parameters})"), expected);
    }
}

#[test]
fn point_sizes_have_a_range_and_suit_outline_fonts() {
    for (parameters, expected) in [
        ("CZH200 CP (*POINTSIZE 0.1 999.9)", ""),
        ("CZH200 CP (*POINTSIZE 0 1000)", "error out-of-range, error out-of-range"),
        ("CZH200 CP (*POINTSIZE)", "error parameter"),
        ("CZH200 CP (*POINTSIZE 1 2 3)", "error parameter"),
        ("CZH200 CP", "warning font"),
        ("C0H20000 CP (*POINTSIZE 20)", "warning keyword-ignored"),
    ] {
        expect_field("    10A", &format!("FNTCHRSET({parameters})"), expected);
    }
}

#[test]
fn each_fntchrset_part_needs_its_own_kind_of_program_field() {
    for (parameters, right, wrong) in [
        ("&P/SET CP", "    10A", "     8A"),
        ("LIB/&P CP", "     8A", "    10A"),
        ("SET &P/CP", "    10A", "    11A"),
        ("SET &P", "     8A", "     8S 0"),
        ("SET CP (*POINTSIZE &P 5)", "     4S 1", "     4S 0"),
        ("SET CP (*POINTSIZE 5 &P)", "     4S 1", "     5S 1"),
    ] {
        let keyword = format!("FNTCHRSET({parameters})");
        expect("", &[&record(&keyword), &program_field("P", right)], "");
        expect("", &[&record(&keyword), &program_field("P", wrong)], "error program-field");
        expect("", &[&format!("|{keyword}"), RECORD], "error program-field");
    }
    let printed = field("     8A", "FNTCHRSET(&F1 CP)");
    expect("", &[RECORD, &printed], "error program-field");
}

#[test]
fn font_keywords_exclude_each_other_at_one_level_only() {
    for other in ["FONT(11)", "CDEFNT(X0GT10)", "FONTNAME('A' (*POINTSIZE 9) (*CODEPAGE T1V10037))"]
    {
        expect_field("    10A", &format!("{FONT} {other}"), "error keyword-conflict");
        expect("", &[&record(other), &field("    10A", FONT)], "");
    }
    let named = "FONTNAME('A' (*POINTSIZE 9) (*IGCCODEPAGE T10300))";
    expect_field("    10O", &format!("{named} IGCCDEFNT(X0M16F)"), "error keyword-conflict");
    expect_field("    10G", &format!("{named} CCSID(1200)"), "error keyword-conflict");
    expect_field("    10A", "FONTNAME('A' (*POINTSIZE 9))", "error keyword-required");
}

#[test]
fn fntchrset_gives_way_to_the_device_and_to_the_files_own_font() {
    let lines = [RECORD, &field("    10A", FONT)];
    for (attributes, expected) in
        [("DEVTYPE(*IPDS)", "warning device-type"), (FONT, "warning keyword-ignored")]
    {
        expect(attributes, &lines, expected);
        assert!(parse(attributes, &lines).unwrap().formats()[0].items[0].settings.is_empty());
    }
    expect_field("    10A", &format!("{FONT} HIGHLIGHT"), "warning keyword-ignored");
}
