//! IGCANKCNV by the examples and rules of IBM's page, and width for Unicode by its decompositions.

use hosttext_width::{Error, Igcankcnv, Voicing, to_narrow, to_wide};

fn widen(conversion: Igcankcnv, field: &[u8]) -> Result<(Vec<u8>, usize), Error> {
    let mut out = Vec::new();
    conversion.widen(field, &mut out).map(|replaced| (out, replaced))
}

fn narrow(ccsid: u16, field: &[u8]) -> Result<Vec<u8>, Error> {
    let mut out = Vec::new();
    Igcankcnv::new(ccsid)?.narrow(field, &mut out).map(|()| out)
}

#[test]
fn every_printable_byte_widens_to_two_and_comes_back() {
    for (ccsid, count) in [(290, 163), (939, 163), (1390, 164), (5123, 164)] {
        let conversion = Igcankcnv::new(ccsid).unwrap().replacement(None).unwrap();
        let printable: Vec<u8> =
            (0..=0xFF).filter(|&byte| widen(conversion, &[byte]).is_ok()).collect();
        let (wide, _) = widen(conversion, &printable).unwrap();
        assert_eq!((printable.len(), wide.len()), (count, 2 * count + 2));
        assert_eq!(narrow(ccsid, &wide), Ok(printable));
    }
}

#[test]
fn the_same_character_widens_alike_from_either_layout() {
    let dollar = Ok((vec![0x0E, 0x42, 0xE0, 0x0F], 0));
    assert_eq!(widen(Igcankcnv::new(5026).unwrap(), &[0xE0]), dollar);
    assert_eq!(widen(Igcankcnv::new(5035).unwrap(), &[0x5B]), dollar);
}

#[test]
fn unprintable_bytes_are_replaced_first() {
    let conversion = Igcankcnv::new(930).unwrap();
    assert_eq!(widen(conversion, &[0x00, 0xFF]), Ok((vec![0x0E, 0x40, 0x40, 0x40, 0x40, 0x0F], 2)));
    assert_eq!(
        widen(conversion.replacement(Some(0x5C)).unwrap(), &[0x25]),
        Ok((vec![0x0E, 0x42, 0x5C, 0x0F], 1))
    );
    assert_eq!(
        widen(conversion.replacement(None).unwrap(), &[0xC1, 0x25]),
        Err(Error::Unprintable { offset: 1, byte: 0x25 })
    );
    assert_eq!(
        conversion.replacement(Some(0x3F)).unwrap_err(),
        Error::BadReplacement { byte: 0x3F }
    );
}

#[test]
fn double_byte_input_and_other_languages_are_refused() {
    assert_eq!(
        widen(Igcankcnv::new(939).unwrap(), &[0xC1, 0x0E, 0x45, 0x41, 0x0F]),
        Err(Error::AlreadyDoubleByte { offset: 1 })
    );
    assert_eq!(Igcankcnv::new(933).unwrap_err(), Error::NotJapanese { ccsid: 933 });
}

#[test]
fn narrowing_keeps_kanji_where_the_ccsid_can() {
    let field = [0x0E, 0x42, 0xC1, 0x45, 0x41, 0x0F];
    assert_eq!(narrow(939, &field), Ok(vec![0xC1, 0x0E, 0x45, 0x41, 0x0F]));
    assert_eq!(narrow(1027, &field), Err(Error::NoSingleByte { offset: 3, code: [0x45, 0x41] }));
    assert_eq!(narrow(939, &[0x0E, 0x42, 0x0F]), Err(Error::HalfCharacter { offset: 1 }));
}

#[test]
fn text_changes_width() {
    assert_eq!(to_wide("A1 -¥‾ｱ漢\n", Voicing::Apart), "Ａ１　－￥￣ア漢\n");
    assert_eq!(to_narrow("Ａ１　－￥￣ア漢\n"), "A1 -¥‾ｱ漢\n");
    assert_eq!(to_wide("ﾊﾟｳﾞｱﾞ", Voicing::Joined), "パヴア゛");
    assert_eq!(to_narrow("パヴア゛カ\u{3099}"), "ﾊﾟｳﾞｱﾞｶﾞ");
    assert_eq!(to_narrow("がか\u{3099}ヸ"), "がか\u{3099}ヸ");
}
