//! Reordering, shaping and lossless decoding can be undone.
//!
//! Choices: codec, kind of bytes, direction, tail, lam-alef.
#![no_main]

use hosttext::arabic::Shaper;
use hosttext::bidi::{Reorderer, ends_paragraph, mirror};
use hosttext::{Codec, Direction, LamAlef};
use hosttext_fuzz::{Choices, Input, appended, warm};
use unicode_bidi::BidiClass::*;
use unicode_bidi::{Level, ParagraphBidiInfo, bidi_class};

libfuzzer_sys::fuzz_target!(|data: &[u8]| hosttext_fuzz::run(data, check));

fn check(Input { mut choices, body }: Input) {
    let (codec, text) = (choices.codec(), body.text());
    check_lossless(&codec, &body.host_bytes(&codec, &mut choices.word()));
    let direction = choices.pick(&[Direction::Auto, Direction::Rtl, Direction::Ltr]);
    let mut reorderer = Reorderer::new().direction(direction);
    check_index_maps(&mut reorderer, &text);
    check_levels(&mut reorderer, &text);
    check_screen(&mut reorderer, &text);
    check_shaping(choices, &text);
}

fn check_lossless(codec: &Codec, bytes: &[u8]) {
    let [plain, lossless] = [false, true].map(|lossless| warm(codec.clone().lossless(lossless)));
    let decode = |codec: &Codec| appended(|out| codec.decoder().decode_field(bytes, out));
    let (marked, visible) = match (decode(&lossless), decode(&plain)) {
        (Ok(marked), Ok(visible)) => (marked, visible),
        (marked, visible) => return assert_eq!(marked, visible),
    };
    let restored = appended(|out| lossless.encoder().encode_text(&marked, out));
    assert_eq!(restored.as_deref(), Ok(bytes), "{codec:?} {marked:?}");
    let suffix = marked.strip_prefix(&visible).expect("the same visible text");
    assert!(suffix.chars().all(|c| ('\u{2060}'..='\u{2064}').contains(&c)), "{suffix:?}");
    assert_eq!(plain.round_trips(bytes), Ok(suffix.is_empty()), "{codec:?} {marked:?}");

    // A Unicode stream loses its byte-order mark, and a line end can carry no suffix.
    let page = codec.code_page();
    let is_second_line_feed =
        |&byte: &u8| page.is_ebcdic() && byte == 0x0A && page.character(byte) == Some('\n');
    if let (Ok(lines), false) =
        (lossless.decode(bytes), page.is_unicode() || bytes.iter().any(is_second_line_feed))
    {
        let restored = lossless.encode(&lines).map(|bytes| bytes.into_inner());
        assert_eq!(restored.as_deref(), Ok(bytes), "{codec:?} {:?}", lines.as_str());
    }
}

/// Either way, each character is kept once, as itself or mirrored.
fn check_index_maps(reorderer: &mut Reorderer, text: &str) {
    let source: Vec<char> = text.chars().collect();
    for result in [reorderer.to_visual(text), reorderer.to_logical(text)] {
        assert_eq!(result.text().chars().count(), source.len());
        for (at, character) in result.text().chars().enumerate() {
            let from = result.source_index(at).expect("a source");
            assert_eq!(result.result_index(from), Some(at));
            assert!([source[from], mirror(source[from])].contains(&character), "{text:?}");
        }
    }
}

/// The levels of the first paragraph are those of unicode-bidi.
fn check_levels(reorderer: &mut Reorderer, text: &str) {
    // Our own growth is watched, not the peer's.
    let paragraph: String = text.chars().take_while(|&c| !ends_paragraph(c)).take(500).collect();
    if paragraph.is_empty() {
        return;
    }
    let ours = reorderer.to_visual(&paragraph);
    let base = if ours.is_rtl() { Level::rtl() } else { Level::ltr() };
    let theirs = ParagraphBidiInfo::new(&paragraph, Some(base))
        .reordered_levels_per_char(0..paragraph.len());
    for ((character, &ours), theirs) in paragraph.chars().zip(ours.levels()).zip(theirs) {
        // Rule X9 leaves the levels of these open.
        let is_removed = matches!(bidi_class(character), BN | LRE | RLE | LRO | RLO | PDF);
        assert!(is_removed || ours == theirs.number(), "{character:?} in {paragraph:?}");
    }
}

/// The reading of a screen shows that screen again. Brackets and signs next to numbers are left
/// out, because for some chains of those the reading that is found does not.
fn check_screen(reorderer: &mut Reorderer, text: &str) {
    let has_numbers = text.chars().any(|c| matches!(bidi_class(c), EN | AN));
    let has_latin = text.chars().any(|c| bidi_class(c) == L);
    let is_plain = |&c: &char| match bidi_class(c) {
        L | R | AL | WS | EN => true,
        // Between a Latin word and its numbers, these make chains too.
        AN => !has_latin,
        ON => mirror(c) == c,
        // An Arabic comma between Latin words is read as IBM's engine writes it.
        ES | ET | CS => !has_numbers && c != '،',
        _ => false,
    };
    let typed: String = text.chars().filter(is_plain).collect();
    let screen = reorderer.to_visual(&typed);
    let reading = reorderer.to_logical(screen.text());
    assert_eq!(reorderer.to_visual(reading.text()).text(), screen.text(), "{typed:?}");
}

fn check_shaping(mut choices: Choices, text: &str) {
    let shaper = Shaper::new().tail(choices.tail());
    let shaper = shaper.lam_alef(choices.pick(&[LamAlef::Resize, LamAlef::Near]));
    let has_forms = |text: &str| text.chars().any(|c| ('\u{FE80}'..='\u{FEFC}').contains(&c));
    assert!(!has_forms(&shaper.unshape(text)), "{text:?}");

    // A mark beside lam-alef may move, and a hamza after alef maksura may read as one letter.
    let comes_back = |&c: &char| {
        c.is_ascii() || matches!(c, 'آ'..='ي' | '\u{671}'..='\u{6D3}' | '\u{200C}' | '\u{200D}')
    };
    let typed: String = text.chars().filter(comes_back).collect();
    let shaped = shaper.shape(&typed);
    assert!(!shaped.contains(|c| matches!(c, 'آ'..='غ' | 'ف'..='ي')), "{typed:?}");
    assert_eq!(shaper.unshape(&shaped), typed, "{shaper:?}");
}
