//! Edit codes and edit words, against the tables of IBM's DDS manual.

use hosttext_dds::edit::{Decimal, DecimalFormat, EditCode, EditWord, Punctuation};
use quickcheck::{Gen, QuickCheck};

fn code(parameters: &str, value: &str, length: usize, decimals: usize) -> String {
    let number = Decimal::parse(value, length, decimals).unwrap();
    EditCode::new(parameters, length).unwrap().apply(&number, Punctuation::default())
}

fn word(word: &str, value: &str, length: usize) -> String {
    EditWord::new(word, length).unwrap().apply(&Decimal::parse(value, length, 0).unwrap())
}

#[test]
fn every_code_edits_the_manuals_six_values() {
    let values = [("12345.67", 2), ("1234567", 0), ("-0.125", 3), ("-125", 0), ("0", 2), ("0", 0)];
    let table = "\
        1|12,345.67|1,234,567|.125|125|.00|0
        2|12,345.67|1,234,567|.125|125||
        3|12345.67|1234567|.125|125|.00|0
        4|12345.67|1234567|.125|125||
        A|12,345.67|1,234,567|.125CR|125CR|.00|0
        B|12,345.67|1,234,567|.125CR|125CR||
        C|12345.67|1234567|.125CR|125CR|.00|0
        D|12345.67|1234567|.125CR|125CR||
        J|12,345.67|1,234,567|.125-|125-|.00|0
        K|12,345.67|1,234,567|.125-|125-||
        L|12345.67|1234567|.125-|125-|.00|0
        M|12345.67|1234567|.125-|125-||
        N|12,345.67|1,234,567|-.125|-125|.00|0
        O|12,345.67|1,234,567|-.125|-125||
        P|12345.67|1234567|-.125|-125|.00|0
        Q|12345.67|1234567|-.125|-125||
        W|1234/567|1234/567|0/125|0/125|0/000|0/000
        X|1234567|1234567|000012N|000012N|0000000|0000000
        Y|123/45/67|123/45/67|0/01/25|0/01/25|0/00/00|0/00/00
        Z|1234567|1234567|125|125||";
    for row in table.lines() {
        let (name, expected) = row.trim().split_once('|').unwrap();
        let edited =
            values.map(|(value, decimals)| code(name, value, 7, decimals).trim().to_owned());
        assert_eq!(edited.join("|"), expected, "code {name}");
    }
}

#[test]
fn codes_pad_fill_and_float() {
    assert_eq!(code("1", "1.5", 5, 2), "  1.50");
    assert_eq!(code("J", "1", 9, 2), "        1.00 ");
    assert_eq!(code("A", "1", 3, 0), "  1  ");
    assert_eq!(code("1 *", "12.5", 7, 2), "****12.50");
    assert_eq!(code("2 *", "0", 7, 2), "*********");
    assert_eq!(code("1 $", "12.5", 7, 2), "    $12.50");
    assert_eq!(code("2 ¥", "0", 4, 0), "      ");
    assert_eq!(code("N $", "-9999", 4, 0), "-$9,999");
    assert_eq!(code("Y", "10203", 6, 0), " 1/02/03");
    assert_eq!(code("Y", "12312026", 8, 0), "12/31/2026");
    assert_eq!(code("W", "20261231", 8, 0), "2026/12/31");
    assert_eq!(code("W", "1365", 5, 0), " 1/365");
}

#[test]
fn codes_follow_the_decimal_format() {
    let edit = |format, value| {
        let mut punctuation = Punctuation::default();
        punctuation.decimal_format = format;
        EditCode::new("1", 6).unwrap().apply(&Decimal::parse(value, 6, 2).unwrap(), punctuation)
    };
    assert_eq!(edit(DecimalFormat::I, "1234.5"), "1.234,50");
    assert_eq!(edit(DecimalFormat::I, ".5"), "     ,50");
    assert_eq!(edit(DecimalFormat::J, ".5"), "    0,50");
}

#[test]
fn unsuitable_codes_and_words_are_refused() {
    for (parameters, digits) in [("E", 5), ("", 5), ("Y", 2), ("W", 9), ("Z *", 5), ("JK", 5)] {
        assert!(EditCode::new(parameters, digits).is_err(), "{parameters}");
    }
    assert!(EditWord::new("  0", 4).is_err());
    assert!(EditWord::new("  0  ", 4).is_err());
}

#[test]
fn words_suppress_zeros_up_to_the_stop() {
    assert_eq!(word("0  -   -   ", "333333333", 9), "333-333-333");
    assert_eq!(word("0 :  :  ", "90500", 6), " 9:05:00");
    assert_eq!(word("0  /  /  ", "10203", 6), " 01/02/03");
    assert_eq!(word("  ,   .  ", "5", 7), "        5");
    assert_eq!(word("  ,   .  ", "0", 7), "         ");
    assert_eq!(word("  , 0 .  ", "5", 7), "     0.05");
    assert_eq!(word("  ,  *.  ", "1250", 7), "****12.50");
    assert_eq!(word("0(   )&   -    ", "125551234", 10), " (012) 555-1234");
    assert_eq!(word("    年  月  日", "20260105", 8), "2026年01月05日");
}

#[test]
fn words_place_currency_status_and_expansion() {
    assert_eq!(word("    $0.  ", "5", 7), "     $.05");
    assert_eq!(word("    $0.  ", "1234567", 7), "$12345.67");
    assert_eq!(word("   , $0.  ", "123456", 7), " $1,234.56");
    assert_eq!(word("$   0.  ", "150", 6), "$   1.50");
    assert_eq!(word("  0&CR&NET", "-12", 3), " 12 CR NET");
    assert_eq!(word("  0&CR&NET", "12", 3), " 12    NET");
    assert_eq!(word("   -*", "12", 3), " 12 *");
    assert_eq!(word("  ,  %", "-1960", 4), "19,60%");
}

#[test]
fn numbers_are_exact_or_refused() {
    let digits = |text| Decimal::parse(text, 5, 2).map(|number| number.unedited()).ok();
    assert_eq!(digits("1.2500").as_deref(), Some("00125"));
    assert_eq!(digits("1.25e2").as_deref(), Some("12500"));
    assert_eq!(digits("-0").as_deref(), Some("00000"));
    assert_eq!(digits("-.1").as_deref(), Some("0001}"));
    for bad in ["1.255", "1000", "1,000", "", ".", "1e2000000000", "1e-9", "--1", "１"] {
        assert_eq!(digits(bad), None, "{bad}");
    }
    assert_eq!(Decimal::from_zoned(&[0xF1, 0xF2, 0xD5], 1).unwrap().to_f64(), -12.5);
    assert!(Decimal::from_zoned(&[0x40, 0xF1], 0).is_err());
}

#[test]
fn a_code_keeps_its_width_and_every_significant_digit() {
    fn law(value: i32, decimals: u8, pick: u8, option: u8) -> bool {
        let decimals = usize::from(decimals % 11);
        let letter = "1234ABCDJKLMNOPQ".chars().nth(usize::from(pick % 16)).unwrap();
        let parameters = format!("{letter} {}", ["", "*", "$"][usize::from(option % 3)]);
        let edited = code(&parameters, &format!("{value}e-{decimals}"), 10, decimals);
        let digits: String = edited.chars().filter(char::is_ascii_digit).collect();
        edited.len() == code(&parameters, "0", 10, decimals).len()
            && digits.parse().unwrap_or(0) == value.unsigned_abs()
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(100, 6))
        .tests(2000)
        .quickcheck(law as fn(_, _, _, _) -> _);
}
