//! Fields whose right conversion is known from IBM's tables, ICU, JTOpen or a vendor's published bytes.

mod common;

use common::hosttext;

/// Checks one field. `host` is a CCSID followed by any options.
#[track_caller]
fn converts(side: &str, host: &str, input: &str, output: &str) {
    let run = hosttext(&format!("convert --hex {side} {host}"), format!("{input}\n"));
    assert_eq!(run.text(), format!("{output}\n"), "{side} {host}");
}

#[test]
fn fields_that_convert_both_ways() {
    for (host, hex, text) in [
        ("420", "BBB978", "سلام"),
        ("420", "73BC70BC", "محمد"),
        ("420", "73BC70BC4577DEBC72", "خميس محمد"),
        ("420 --tail append", "73BC70BC404577DEBC72", "خميس محمد"),
        ("420 --tail append", "4577DEBC72", "خميس"),
        ("420 --tail none", "73BC70BC4077DEBC72", "خميس محمد"),
        ("420 --lam-alef near", "BB40B978", "سلام"),
        ("420", "F740BBAE7540F1F5409A75578A", "شارع 15 رقم 7"),
        ("420", "B157DE7540F16BF2F3F44BF5F0409FBA59BCBA56", "المبلغ 1,234.50 ريال"),
        ("420", "F2F0F2F461F0F361F1F54071DE755764BA56", "التاريخ 2024/03/15"),
        ("420", "4D627368409A75AC5D40AFBE59", "بنك (فرع جدة)"),
        ("420", "62BA56CF7040D9C5C640F1F2F3", "REF 123 حوالة"),
        ("420", "E2C1F0F340F8F0F0F040F0F0F0F04058577870", "حساب SA03 8000 0000"),
        ("420", "4DC9E2D660F8F8F5F960F65D40DD59759C", "عربي (ISO-8859-6)"),
        ("420", "EAEBED40BBAE75", "رقم ١٢٣"),
        ("420", "42B856", "الّا"),
        ("420", "40404073BC7049", "أحمد   "),
        ("425", "8FB165B2", "سلام"),
        ("424", "F1F540546668454042464868", "רחוב הרצל 15"),
        ("62211", "69544655", "שלום"),
        (
            "424",
            "C5E5C1D340D5C1D4C5407E407D554654697D404E40E2E4C6C6C9E7",
            "EVAL NAME = 'שלום' + SUFFIX",
        ),
        ("930", "0E45574575454F0F", "東京都"),
        ("300", "4F5848F2", "漢字"),
        ("1399", "0EECB50F", "か\u{309A}"),
        ("939", "E0A1", "\\~"),
        ("500", "4A5A", "[]"),
        ("1153", "B893A4DD9F", "Žluť€"),
    ] {
        converts("-f", host, hex, text);
        converts("-t", host, text, hex);
    }
}

#[test]
fn other_ways_to_store_a_text_are_read() {
    for (host, hex, text) in [
        ("420", "73BC70BC404577DEBC72", "خميس محمد"),
        ("420", "794577BC8A", "شمس،"),
        ("420 --from-type 8", "59CD57BC577745", "بهاماس"),
        ("420", "56736846DA75578F", "طارئ جدا"),
        ("420", "57BC4046DB8A", "شىء ما"),
        ("420 --raw", "BBB978", "مﻼﺳ"),
        ("930", "0E46AF467A467C", "不丸由"),
        ("939", "C10FC2", "AB"),
        ("939 --errors replace", "0E4541450FC1C2", "一\u{FFFD}AB"),
        ("16684 --errors replace", "4557FEFE4575", "東\u{FFFD}京"),
        ("5026", "838892D6C2D1", "ｳｸﾁOBJ"),
    ] {
        converts("-f", host, hex, text);
    }
}

#[test]
fn texts_are_composed_padded_and_cut() {
    for (host, hex, text) in [
        ("420 --field A6", "404073BC7049", "أحمد"),
        ("420", "73BC7049", "ا\u{654}حمد"),
        ("939 --field O6 --truncate", "C10E4F580F40", "A漢字B"),
        ("939 --field J8", "0E4F58404040400F", "漢"),
        ("1200 --field G2", "00410020", "A"),
        ("1200 --field G2 --truncate", "00410020", "A𠮟"),
        ("420 --digits european", "F16BF2F3F44BF5F0", "١٬٢٣٤٫٥٠"),
    ] {
        converts("-t", host, text, hex);
    }
}

#[test]
fn approximations_succeed_and_are_counted() {
    for (host, text, hex, summary) in [
        ("420", "إبراهيم", "BBDECB56755956", "U+0625 'إ': 1"),
        ("420", "مُحَمَّد", "7343BC70BC", "U+064E: 2, approximated U+064F: 1"),
        ("939", "～", "0E43A10F", "U+FF5E"),
    ] {
        let arguments = format!("convert --hex -t {host}");
        assert_eq!(hosttext(&arguments, text).says(0, &[summary]).text().trim_end(), hex);
        hosttext(&format!("{arguments} --strict"), text)
            .says(1, &["approximated", "without --strict"]);
    }
}

#[test]
fn refusals_name_their_cause() {
    hosttext("convert -t 420 --hex", "پارك\n").says(1, &["line 1, offset 0", "U+067E", "--errors"]);
    hosttext("convert -f 939 --hex --strict", "C10FC2\n").says(1, &["offset 1", "SI"]);
    hosttext("convert -t 939 --hex --field O7", "A漢字B\n")
        .says(1, &["length of 8", "has 7", "--truncate"]);
}

#[test]
fn text_from_a_table_only_tool_is_mended() {
    assert_eq!(hosttext("convert --from-type 4", "م\u{FEFC}\u{FEB3}\n").text(), "سلام\n");
    let raw = hosttext("convert -f 420 --hex --raw", "73BC70BC4577DEBC72\n42B856\n");
    assert_eq!(hosttext("convert --from-type 4", raw.text()).text(), "خميس محمد\nالّا\n");
}

#[test]
fn igcankcnv_widens_and_narrows() {
    for (ccsid, narrow, wide) in [
        (930, "C1C2C3C4C5\n", "0E42C142C242C342C442C50F\n"),
        (939, "5BF1F24BF3F4\n", "0E42E042F142F2424B42F342F40F\n"),
        (930, "86BE828DBE\n", "0E438643BE4382438D43BE0F\n"),
    ] {
        assert_eq!(hosttext(&format!("width wide --ccsid {ccsid} --hex"), narrow).text(), wide);
        assert_eq!(hosttext(&format!("width narrow --ccsid {ccsid} --hex"), wide).text(), narrow);
    }
    assert_eq!(hosttext("width wide --join-voiced", "ｶﾞｲｼﾞ\n").text(), "ガイジ\n");
    assert_eq!(hosttext("width narrow", "ガイジ\r\n").text(), "ｶﾞｲｼﾞ\r\n");
    hosttext("width wide --ccsid 37 --hex", "C1\n").says(2, &["Japanese"]);
    hosttext("width wide --ccsid 939 --hex", "C1\nC10E45410F\n")
        .says(1, &["line 2", "offset 1", "DBCS"]);
    hosttext("width wide --ccsid 939 --hex", "00\n").says(0, &["unprintable bytes replaced: 1"]);
    hosttext("width wide --ccsid 939 --hex --rplunprt none", "00\n").says(1, &["0x00"]);
}
