//! Explanations of fields whose bytes come from IBM's tables.

use hosttext::arabic::{Form, TAIL, base_letters};
use hosttext::inspect::{Inspection, Note};
use hosttext::{Codec, Fault, LamAlef, StringType, Tail};
use quickcheck::{Arbitrary, Gen};

fn inspect(ccsid: u16, bytes: &[u8]) -> Inspection {
    Inspection::new(&Codec::new(ccsid).unwrap(), bytes).unwrap()
}

/// Each note on a cell, with the cell's offset.
fn notes(field: &Inspection) -> Vec<(usize, Note)> {
    let cells = field.cells().iter();
    cells.flat_map(|cell| cell.notes().iter().map(|note| (cell.offset(), note.clone()))).collect()
}

#[test]
fn cells_have_their_shapes_levels_and_places() {
    // On the screen: 12, a blank, and a name of four letters.
    let field = inspect(420, &[0xF1, 0xF2, 0x40, 0x73, 0xBC, 0x70, 0xBC]);
    let cells = field.cells().iter();
    let found: Vec<_> =
        cells.map(|cell| (cell.form(), cell.level().unwrap(), cell.places()[0])).collect();
    let [initial, medial, last] = [Form::Initial, Form::Medial, Form::Final].map(Some);
    let expected = [
        (None, 2, 5),
        (None, 2, 6),
        (None, 1, 4),
        (last, 1, 3),
        (medial, 1, 2),
        (medial, 1, 1),
        (initial, 1, 0),
    ];
    assert_eq!(found, expected);
    assert_eq!((field.text(), field.is_rtl()), ("محمد 12", true));
    assert!(notes(&field).is_empty() && field.notes().is_empty());
}

#[test]
fn a_tail_is_a_blank_dropped_or_stray() {
    assert_eq!(notes(&inspect(420, &[0x73, 0x45, 0x77])), [(1, Note::TailAsBlank)]);
    assert_eq!(notes(&inspect(420, &[0x73, 0x45, 0x73])), [(1, Note::StrayTail)]);
    let natural = inspect(420, &[0x73, 0x40, 0x45, 0x77]);
    assert_eq!(notes(&natural), [(2, Note::TailDropped)]);
    assert_eq!(
        natural.cells().iter().map(|cell| cell.places().len()).collect::<Vec<_>>(),
        [1, 1, 0, 1]
    );
}

#[test]
fn ligatures_fillers_and_brackets_are_explained() {
    let near = Codec::new(420).unwrap().lam_alef(LamAlef::Near);
    let field = Inspection::new(&near, &[0x4D, 0x40, 0xB8, 0x5D]).unwrap();
    let expected = [
        (0, Note::Mirrored(')')),
        (1, Note::BlankUsedUp),
        (2, Note::Ligature),
        (3, Note::Mirrored('(')),
    ];
    assert_eq!(notes(&field), expected);
    // The shadda belongs between the lam and the alef.
    assert_eq!(inspect(420, &[0x42, 0xB8]).cells()[1].places(), [0, 2]);
    let two_cells = [(1, Note::TwoCellYehHamza), (2, Note::TwoCellYehHamza)];
    assert_eq!(notes(&inspect(420, &[0x73, 0x46, 0xDA])), two_cells);
}

#[test]
fn text_in_the_other_order_is_pointed_out() {
    // SAS published these bytes: shaped, but in reading order.
    let shaped = inspect(420, &[0x59, 0xCD, 0x57, 0xBC, 0x57, 0x77, 0x45]);
    assert!(shaped.notes().contains(&Note::OtherOrder(StringType::VisualRtl)));
    assert!(notes(&shaped).contains(&(0, Note::WrongShape(Form::Final))));

    let plain = inspect(420, &[0xAB, 0x56, 0x8F, 0xBB, 0x62]);
    assert_eq!(plain.notes()[..2], [Note::OtherOrder(StringType::LogicalLtr), Note::NotShaped]);

    let hebrew = inspect(424, &[0x69, 0x54, 0x46, 0x55]);
    assert_eq!(notes(&hebrew), [(3, Note::FinalLetterFirst)]);
    assert_eq!(hebrew.notes(), [Note::OtherOrder(StringType::LogicalLtr)]);
    assert_eq!(inspect(62211, &[0x69, 0x54, 0x46, 0x55]).notes(), []);
}

#[test]
fn lost_and_misplaced_characters_are_pointed_out() {
    let german = notes(&inspect(37, &[0xD4, 0xD0, 0x93, 0x93, 0x3F, 0x12, 0x0E]));
    assert!(matches!(&german[0], (1, Note::NationalLetter(letters)) if letters[0] == (273, 'ü')));
    assert_eq!(
        german[1..],
        [(4, Note::Substitute), (5, Note::Control), (6, Note::ShiftInSingleByteData)]
    );
    assert_eq!(notes(&inspect(37, &Codec::new(37).unwrap().encode("{a} b@c.d").unwrap())), []);
    assert_eq!(
        notes(&inspect(420, &[0xC1, 0x53])),
        [(1, Note::Fault(Fault::Unassigned(vec![0x53])))]
    );
}

#[test]
#[cfg(feature = "cjk")]
fn shifts_and_their_faults_are_cells() {
    let field = inspect(939, &[0x0F, 0x0E, 0x45, 0x41, 0x69, 0x41, 0x45, 0x0F, 0xC1, 0x0E]);
    assert_eq!(field.text(), "一\u{E000}\u{FFFD}A");
    let expected = [
        (0, Note::Fault(Fault::RedundantShift(0x0F))),
        (1, Note::ShiftOut),
        (4, Note::PrivateUse),
        (6, Note::Fault(Fault::Malformed(vec![0x45]))),
        (7, Note::ShiftIn),
        (9, Note::ShiftOut),
    ];
    assert_eq!(notes(&field), expected);
    assert_eq!(field.notes(), [Note::Fault(Fault::MissingShiftIn)]);
}

/// The cells hold every byte, and each character of the text comes from the one cell that has it.
#[track_caller]
fn accounts_for_everything(codec: &Codec, bytes: &[u8]) {
    let field = Inspection::new(codec, bytes).unwrap();
    let context = format!("{codec:?} {bytes:02X?}");
    let cells = || field.cells().iter();
    assert_eq!(
        cells().flat_map(|cell| cell.bytes()).copied().collect::<Vec<_>>(),
        bytes,
        "{context}"
    );
    let text: Vec<char> = field.text().chars().collect();
    let mut places: Vec<usize> = cells().flat_map(|cell| cell.places()).copied().collect();
    places.sort_unstable();
    assert!(places.into_iter().eq(0..text.len()), "{context}");
    for cell in cells().filter(|cell| !cell.places().is_empty()) {
        let got: String = cell.places().iter().map(|&place| text[place]).collect();
        let first = cell.characters().chars().next().unwrap();
        let is_as_noted = |note: &Note| match note {
            Note::Mirrored(image) => got == image.to_string(),
            Note::TwoCellYehHamza => got == " " || got == "\u{626}",
            _ => first == TAIL && got == " ",
        };
        let is_same =
            got == cell.characters() || base_letters(first).is_some_and(|base| base.0 == got);
        assert!(
            is_same || cell.notes().iter().any(is_as_noted),
            "{context}: {cell:?} gives {got:?}"
        );
    }
}

#[test]
fn every_byte_and_every_character_is_accounted_for() {
    let arabic =
        |number| Codec::new(420).unwrap().string_type(StringType::from_number(number).unwrap());
    let mut codecs: Vec<Codec> = (4..=12).map(arabic).collect();
    codecs.extend([Tail::Space, Tail::Append, Tail::None].map(|tail| arabic(4).tail(tail)));
    codecs.extend(
        [LamAlef::Near, LamAlef::Begin, LamAlef::End].map(|place| arabic(4).lam_alef(place)),
    );
    let others = [37, 424, 425, 939, 1390, 300, 1208, 1200, 943];
    codecs.extend(others.into_iter().flat_map(Codec::new).chain([arabic(4).raw(true)]));
    let tricky =
        [0x40, 0x40, 0x45, 0x77, 0x42, 0xB8, 0x46, 0xDA, 0x4D, 0x5D, 0xC1, 0xF1, 0x0E, 0x0F, 0x25];
    let mut random = Gen::from_size_and_seed(14, 420);
    for codec in &codecs {
        for _ in 0..150 {
            let pick =
                |n: usize| if n % 3 == 2 { (n / 3) as u8 } else { tricky[n / 3 % tricky.len()] };
            let bytes: Vec<u8> =
                Vec::<usize>::arbitrary(&mut random).into_iter().map(pick).collect();
            accounts_for_everything(codec, &bytes);
        }
    }
}
