//! Shapes as the Unicode code charts name them, and the conventions for extra cells.

use hosttext_arabic::{Digits, LamAlef, Shaper, Tail, VowelMarks, YehHamza};
use quickcheck::{Gen, QuickCheck};

/// The characters of some hex numbers.
fn cells(numbers: &str) -> String {
    numbers
        .split(' ')
        .map(|number| char::from_u32(u32::from_str_radix(number, 16).unwrap()).unwrap())
        .collect()
}

#[track_caller]
fn both_ways(shaper: Shaper, text: &str, numbers: &str) {
    assert_eq!(shaper.shape(text), cells(numbers));
    assert_eq!(shaper.unshape(&cells(numbers)), text);
}

#[test]
fn letters_join_by_their_joining_types() {
    both_ways(Shaper::new(), "ممم م", "FEE3 FEE4 FEE2 20 FEE1");
    both_ways(Shaper::new(), "دار", "FEA9 FE8D FEAD");
    both_ways(Shaper::new(), "بءب", "FE8F FE80 FE8F");
    // Persian, Urdu, and a letter of the Arabic Supplement, which has no forms but makes others join.
    both_ways(Shaper::new(), "پچگی", "FB58 FB7D FB95 FBFD");
    both_ways(Shaper::new(), "ٹھے", "FB68 FBAD FBAF");
    both_ways(Shaper::new(), "ب\u{750}ب", "FE91 750 FE90");
}

#[test]
fn joiners_tatweel_and_marks_are_honoured() {
    both_ways(Shaper::new(), "ه\u{200D}", "FEEB 200D");
    both_ways(Shaper::new(), "ب\u{200C}ب", "FE8F 200C FE8F");
    both_ways(Shaper::new(), "ـبـ", "640 FE92 640");
    both_ways(Shaper::new(), "ل\u{200D}ا", "FEDF 200D FE8E");
    both_ways(Shaper::new(), "\u{64E}بَب", "64E FE91 64E FE90");
}

#[test]
fn vowel_marks_are_kept_dropped_or_spaced_out() {
    both_ways(Shaper::new().vowel_marks(VowelMarks::SpaceOut), "بَبُ", "FE91 FE77 FE90 FE78");
    assert_eq!(Shaper::new().vowel_marks(VowelMarks::Drop).shape("بَّب"), cells("FE91 651 FE90"));
}

#[test]
fn a_mark_at_lam_alef_returns_to_the_letter_that_can_carry_it() {
    both_ways(Shaper::new(), "ل\u{651}ا", "FEFB 651");
    both_ways(Shaper::new(), "ل\u{64E}ا", "FEFB 64E");
    both_ways(Shaper::new(), "لا\u{64B}", "FEFB 64B");
    both_ways(Shaper::new(), "لأ\u{64E}", "FEF7 64E");
    both_ways(Shaper::new().ligatures(false), "لا", "FEDF FE8E");
}

#[test]
fn both_blocks_of_forms_are_unshaped() {
    assert_eq!(Shaper::new().unshape(&cells("FDF2 20 FC42 20 FB8E")), "الله لم ک");
}

#[test]
fn the_cell_that_lam_alef_saves_goes_where_it_is_asked() {
    for (place, shaped) in [
        (LamAlef::Resize, "FEFB FEE1"),
        (LamAlef::Near, "FEFB 20 FEE1"),
        (LamAlef::Begin, "20 FEFB FEE1"),
        (LamAlef::End, "FEFB FEE1 20"),
    ] {
        both_ways(Shaper::new().lam_alef(place), "لام", shaped);
        assert_eq!(
            Shaper::new().lam_alef(place).unshape(&cells("FEFB FEE1")),
            "لام",
            "with no blank it grows"
        );
    }
}

#[test]
fn tails_follow_their_convention() {
    let with = |tail| Shaper::new().tail(tail);
    both_ways(with(Tail::Space), "س د س ", "FEB1 FE73 FEA9 20 FEB1 FE73");
    both_ways(with(Tail::Append), "س د س", "FEB1 FE73 20 FEA9 20 FEB1 FE73");
    both_ways(with(Tail::Auto), "س د س . س ", "FEB1 FE73 FEA9 20 FEB1 20 2E 20 FEB1 20");
    both_ways(with(Tail::None), "س د", "FEB1 20 FEA9");
    assert_eq!(with(Tail::Auto).unshape(&cells("28 FEB1 FE73 29 FEB1 FE73 28")), "(س)س (");
    assert_eq!(with(Tail::Append).unshape(&cells("FE73 FEA9 FE73")), " د ", "orphans are blanks");
}

#[test]
fn yeh_hamza_takes_one_cell_or_two() {
    let with = |cells| Shaper::new().yeh_hamza(cells);
    both_ways(with(YehHamza::TwoCell), "بئ د", "FE91 FEF0 FE80 FEA9");
    both_ways(with(YehHamza::OneCell), "بىءد", "FE91 FEF0 FE80 FEA9");
    both_ways(with(YehHamza::Auto), "بئ بىء ", "FE91 FE8A 20 FE91 FEF0 FE80 20");
    assert_eq!(with(YehHamza::Auto).unshape(&cells("FE91 FEF0 FE80 FEA9")), "بئ د");
}

#[test]
fn digits_change_as_asked() {
    for (digits, expected) in
        [(Digits::Keep, "1 ٢ ۳"), (Digits::European, "1 2 3"), (Digits::ArabicIndic, "١ ٢ ۳")]
    {
        let mut text: Vec<char> = "1 ٢ ۳".chars().collect();
        digits.apply(&mut text, false);
        assert_eq!(String::from_iter(text), expected);
    }
}

#[test]
fn unshaping_undoes_shaping() {
    fn law(picks: Vec<u8>, tail: u8, near: bool) -> bool {
        let letters: Vec<char> =
            ('\u{622}'..='\u{63A}').chain("ـلللاىيپگ\u{200C}\u{750}   .()a1".chars()).collect();
        let text: String =
            picks.iter().map(|&pick| letters[usize::from(pick) % letters.len()]).collect();
        let shaper = Shaper::new()
            .tail([Tail::Auto, Tail::Space, Tail::Append, Tail::None][usize::from(tail % 4)]);
        let shaper = shaper.lam_alef(if near { LamAlef::Near } else { LamAlef::Resize });
        shaper.unshape(&shaper.shape(&text)) == text
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(30, 1))
        .tests(5000)
        .quickcheck(law as fn(_, _, _) -> bool);
}
