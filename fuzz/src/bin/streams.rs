//! A stream gives the result of the whole buffer, wherever it is cut.
//!
//! Choices: source codec, target codec, kind of bytes, chunk lengths.
#![no_main]

use std::io::{Read, Write};

use hosttext::{Codec, Transcoder};
use hosttext_fuzz::{Choices, Input, Outcome, check_message, outcome};

libfuzzer_sys::fuzz_target!(|data: &[u8]| hosttext_fuzz::run(data, check));

fn check(Input { mut choices, body }: Input) {
    let (from, to) = (choices.codec(), choices.codec());
    let bytes = body.host_bytes(&from, &mut choices.word());
    let text = body.text();
    assert_eq!(decode(&from, &bytes, choices), outcome(from.decode(&bytes)));
    assert_eq!(encode(&to, &text, choices), outcome(to.encode(&text)));

    // One transcoder does both, since it must be as new after a stream that ended or failed.
    let mut transcoder = Transcoder::new(&from, &to);
    let whole = transcode(&mut transcoder, [&bytes[..]]);
    assert_eq!(transcode(&mut transcoder, choices.chunks(&bytes)), whole);
    if let Err(error) = &whole {
        check_message(error);
        // A missing shift-in is at the very end.
        assert!(error.offset() <= bytes.len() as u64, "{error}");
    }
    transcoder.take_report();
    check_adapters(transcoder, &bytes, choices, whole);
}

fn decode(codec: &Codec, bytes: &[u8], cuts: Choices) -> Outcome {
    let (mut decoder, mut text) = (codec.decoder(), String::new());
    cuts.chunks(bytes).try_for_each(|chunk| decoder.decode_chunk(chunk, &mut text))?;
    decoder.finish(&mut text)?;
    Ok((text.into_bytes(), decoder.take_report()))
}

fn encode(codec: &Codec, text: &str, cuts: Choices) -> Outcome {
    let (mut encoder, mut bytes) = (codec.encoder(), Vec::new());
    let (mut start, mut cut) = (0, 0);
    for chunk in cuts.chunks(text.as_bytes()) {
        cut += chunk.len();
        let end = text.floor_char_boundary(cut);
        encoder.encode_chunk(&text[start..end], &mut bytes)?;
        start = end;
    }
    encoder.finish(&mut bytes)?;
    Ok((bytes, encoder.take_report()))
}

fn transcode<'a>(
    transcoder: &mut Transcoder,
    chunks: impl IntoIterator<Item = &'a [u8]>,
) -> Outcome {
    let mut out = Vec::new();
    transcoder.take_report();
    chunks.into_iter().try_for_each(|chunk| transcoder.convert_chunk(chunk, &mut out))?;
    transcoder.finish(&mut out)?;
    Ok((out, transcoder.take_report()))
}

fn check_adapters(transcoder: Transcoder, bytes: &[u8], cuts: Choices, expected: Outcome) {
    let expected = expected.map_err(|error| error.to_string());
    let (mut reader, mut out) = (hosttext::Reader::new(bytes, transcoder.clone()), Vec::new());
    let read = reader.read_to_end(&mut out).map(|_| (out, reader.report()));
    assert_eq!(read.map_err(|error| error.to_string()), expected);

    let mut writer = hosttext::Writer::new(Vec::new(), transcoder);
    let written = cuts.chunks(bytes).try_for_each(|chunk| writer.write_all(chunk));
    assert_eq!(written.and_then(|()| writer.finish()).map_err(|error| error.to_string()), expected);
}
