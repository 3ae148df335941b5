//! Streams: adapters, UTF-16, and the place of an error.

use std::io::{self, Read, Write};

use hosttext::{Codec, Digits, Error, OnError, Transcoder};

fn codec(name: &str) -> Codec {
    name.parse().unwrap()
}

#[test]
fn a_reader_gives_the_text_before_an_error_and_then_the_error() {
    let (mut reader, mut text) = (codec("420").reader(&b"\xBB\xB9\x78\x25\x53"[..]), Vec::new());
    let error = reader.read_to_end(&mut text).unwrap_err();
    assert_eq!((error.kind(), &text[..]), (io::ErrorKind::InvalidData, "سلام\n".as_bytes()));
    assert_eq!(error.downcast::<Error>().unwrap().offset(), 4);
}

#[test]
fn a_dropped_writer_closes_its_run() {
    let mut bytes = Vec::new();
    let mut writer = codec("939").writer(&mut bytes);
    "一".bytes().for_each(|byte| writer.write_all(&[byte]).unwrap());
    drop(writer);
    assert_eq!(bytes, b"\x0E\x45\x41\x0F");
}

#[test]
fn utf16_goes_both_ways() {
    let (units, bytes) = ([0x41, 0xD842, 0xDF9F], b"\xC1\x0E\xB3\x8D\x0F");
    assert_eq!(codec("1399").decode_to_utf16(bytes).unwrap(), units);
    assert_eq!(codec("1399").encode_utf16(&units).unwrap(), bytes);
    assert_eq!(codec("1399").encode_utf16(&units[..2]).unwrap_err().offset(), 2);
}

#[test]
fn a_refused_character_is_located_in_the_source() {
    for (from, filler, culprit, within) in [
        ("939", "AB\n", "A一", 2),
        ("shift_jis", "ABC", "漢", 0),
        ("1200", "A", "漢", 0),
        ("420", "AB\n", "د A", 2),
    ] {
        let (from, mut out) = (codec(from), Vec::new());
        let start = from.encode(&filler.repeat(100_000)).unwrap().len();
        let source = from.encode(&(filler.repeat(100_000) + culprit + "\n")).unwrap();
        let mut transcoder = Transcoder::new(&from, &codec("37"));
        let error = source
            .chunks(9999)
            .try_for_each(|chunk| transcoder.convert_chunk(chunk, &mut out))
            .unwrap_err();
        assert_eq!(error.offset(), (start + within) as u64, "{from:?}");
    }
}

#[test]
fn a_logical_arabic_stream_needs_no_line_ends() {
    let (mut encoder, mut bytes) = (codec("425").encoder(), Vec::new());
    encoder.encode_chunk(&"سلام ".repeat(20_000), &mut bytes).unwrap();
    assert!(bytes.starts_with(b"\x8F\xB1\x65\xB2\x40"), "it is written before the line ends");
}

#[test]
fn an_error_after_malformed_utf8_keeps_its_place() {
    for on_error in [OnError::Replace, OnError::Skip] {
        let [from, to] = ["utf-8", "420"].map(|name| codec(name).on_error(on_error).strict(true));
        let source = [b"\xFFa\xE3\x81", "إ".as_bytes()].concat();
        let error =
            Transcoder::new(&from, &to).convert_field(&source, &mut Vec::new()).unwrap_err();
        assert_eq!((error.offset(), error.character()), (4, Some('إ')));
    }
}

#[test]
fn a_paragraph_separator_does_not_close_a_double_byte_run() {
    let (lossless, bytes) = (codec("1399").lossless(true), b"\x0E\xDD\xC2\x4F\x58\x0F");
    assert_eq!(lossless.decode(bytes).unwrap(), "\u{2029}漢");
    assert_eq!(lossless.encode("\u{2029}漢").unwrap(), bytes);
}

#[test]
fn lossless_lines_are_the_same_lines_both_ways() {
    let (lossless, bytes) = (codec("gb18030").lossless(true), b"a\x81\x30\x81\x35b ");
    let text = lossless.clone().trim(true).decode(bytes).unwrap();
    assert!(text.starts_with("a\u{85}b\u{2060}"));
    assert_eq!(lossless.encode(&text).unwrap(), bytes);
}

#[test]
fn lossless_encoding_edits_nothing() {
    let lossless = codec("420").lossless(true).digits(Digits::ArabicIndic);
    assert_eq!(lossless.encode("1").unwrap(), [0xF1]);
}

#[test]
fn a_second_byte_for_the_line_feed_is_not_changed_in_silence() {
    let lossless = codec("57777").lossless(true);
    let again = |bytes: &[u8]| lossless.encode(&lossless.decode(bytes).unwrap());
    assert_eq!(again(b"\xC1\x25\xC2").unwrap(), b"\xC1\x25\xC2");
    assert!(again(b"\xC1\x0A\xC2").is_err());
}
