//! A `.ucm` file or a list of extra mappings is refused at one of its lines, or does what they say.
//!
//! Choices: the page under the extra mappings if the `.ucm` file is refused, chunk lengths.
//! Sections: `.ucm` file, extra mappings, text.
#![no_main]

use hosttext::codepage::{Kind, TableError};
use hosttext::{CodePage, Codec, Error, OnError};
use hosttext_fuzz::{Body, Choices, Input, appended, check_message, line_count, outcome};
use hosttext_peers::from_hex;

libfuzzer_sys::fuzz_target!(|data: &[u8]| hosttext_fuzz::run(data, check));

fn check(Input { mut choices, body }: Input) {
    let [ucm, extra, sample] = body.sections();
    let (ucm, extra) = (ucm.text(), extra.text());
    let built_in = choices.page();
    let page = match accepted(CodePage::from_ucm(&ucm), &ucm) {
        Some(page) => {
            check_ucm(&page, &ucm);
            check_paths(&page, sample, choices);
            page
        }
        // Rebuilding a large table is slow, so only one of them takes part.
        None if built_in.kind() == Kind::SingleByte || built_in.ccsid() == Some(939) => built_in,
        None => return,
    };
    if let Some(page) = accepted(page.with_extra_mappings(&extra), &extra) {
        check_extra(&page, &extra);
        check_paths(&page, sample, choices);
    }
}

fn accepted(result: Result<CodePage, TableError>, file: &str) -> Option<CodePage> {
    let check = |error: &TableError| {
        check_message(error);
        assert!((1..=line_count(file)).contains(&error.line()), "{error}");
    };
    result.inspect_err(check).ok()
}

/// A page's table alone, with codes written without their shifts.
struct Raw(Codec);

impl Raw {
    fn new(page: &CodePage) -> Raw {
        Raw(Codec::from(page.clone()).raw(true))
    }

    fn shifted(&self, code: &[u8]) -> Vec<u8> {
        let shifts = self.0.code_page().kind() == Kind::Mixed && code.len() == 2;
        if shifts { [&[0x0E], code, &[0x0F]].concat() } else { code.into() }
    }

    fn decode(&self, bytes: &[u8]) -> Result<String, Error> {
        appended(|out| self.0.decoder().decode_field(bytes, out))
    }

    fn encode(&self, text: &str) -> Result<Vec<u8>, Error> {
        appended(|out| self.0.encoder().encode_text(text, out))
    }
}

fn check_ucm(page: &CodePage, file: &str) {
    let raw = Raw::new(page);
    let lines = file.split(['\n', '\r']).skip_while(|&line| line != "CHARMAP").skip(1);
    // A looser spelling of CHARMAP may have begun and ended the table earlier.
    let ends_once = file.to_ascii_uppercase().matches("CHARMAP").count() == 2;
    for line in lines.take_while(|line| ends_once && !line.to_ascii_uppercase().contains("END")) {
        let Some((text, code, precision)) = ucm_mapping(line) else { continue };
        let code = raw.shifted(&code);
        if matches!(precision, "|0" | "|3") {
            assert_eq!(raw.decode(&code).as_ref(), Ok(&text), "{page:?} {line}");
        }
        if matches!(precision, "|0" | "|1") {
            assert_eq!(raw.encode(&text), Ok(code), "{page:?} {line}");
        }
    }
}

/// Reads only the usual spelling, `<U0041> \xC1 |0`.
fn ucm_mapping(line: &str) -> Option<(String, Vec<u8>, &str)> {
    let [text, code, precision] = line.split(' ').collect::<Vec<_>>()[..] else { return None };
    let numbers = text.strip_prefix("<U")?.strip_suffix('>')?.split("><U");
    let text = numbers.map(|number| char::from_u32(u32::from_str_radix(number, 16).ok()?));
    Some((text.collect::<Option<_>>()?, hex(&code.replace("\\x", ""))?, precision))
}

fn hex(digits: &str) -> Option<Vec<u8>> {
    let is_hex = !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    is_hex.then(|| from_hex(digits).ok())?
}

fn check_extra(page: &CodePage, file: &str) {
    let raw = Raw::new(page);
    for (code, text) in file.split(['\n', '\r']).filter_map(|line| line.split_once('\t')) {
        let is_literal = !text.is_empty() && !text.contains([' ', '\t', '"', '+', '\u{1A}']);
        let (Some(code), true) = (hex(code), is_literal) else { continue };
        assert_eq!(raw.decode(&raw.shifted(&code)).as_deref(), Ok(text), "{page:?} {code:02X?}");
        // Of two codes for one text, either may be written.
        let back = raw.encode(text).and_then(|bytes| raw.decode(&bytes));
        assert_eq!(back.as_deref(), Ok(text), "{page:?} {code:02X?}");
    }
}

/// The fast paths and the streams hold for a table that was loaded, as for those built in.
fn check_paths(page: &CodePage, sample: Body, cuts: Choices) {
    let codec = Codec::from(page.clone()).on_error(OnError::Replace);
    let (general, text) = (codec.clone().general_path_only(), sample.text());
    let encoded = outcome(general.encode(&text));
    assert_eq!(outcome(codec.encode(&text)), encoded, "{page:?} {text:?}");

    let (encoded, _) = encoded.expect("replacing refuses nothing");
    // A substitute must not upset the codes after it.
    match page.kind() {
        Kind::Mixed => assert!(general.clone().strict(true).decode(&encoded).is_ok(), "{text:?}"),
        Kind::DoubleByte => assert!(encoded.len().is_multiple_of(2), "{text:?}"),
        _ => {}
    }

    let bytes = [&encoded, sample.0].concat();
    let mut decoder = codec.decoder();
    let streamed = appended(|out| {
        cuts.chunks(&bytes).try_for_each(|chunk| decoder.decode_chunk(chunk, out))?;
        decoder.finish(out)
    });
    assert_eq!(streamed, general.decode(&bytes).map(|text| text.into_inner()), "{page:?}");
}
