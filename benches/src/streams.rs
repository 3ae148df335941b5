//! Table conversion: long streams, and short fields one call at a time.

use anyhow::{Result, ensure};
use hosttext::{Codec, Kernel, Transcoder};
use hosttext_peers::iconv::Iconv;
use hosttext_peers::icu::{self, Converter, Pivot};

use crate::corpus;
use crate::harness::{Harness, Timing, megabytes_a_second, nanoseconds_each};

const STREAM_SIZE: usize = 512 << 10;

/// Units of text and their host bytes.
struct Work {
    name: String,
    ccsid: u16,
    texts: Vec<Vec<u8>>,
    hosts: Vec<Vec<u8>>,
}

pub fn run(harness: &mut Harness) -> Result<()> {
    let pages = [(273, "de"), (424, "he"), (939, "ja"), (1399, "ja"), (933, "ko"), (935, "zh")];
    for (ccsid, language) in pages {
        // glibc's tables differ from IBM's in a few symbols.
        let mut iconv = Iconv::open("UTF-8", &format!("IBM{ccsid}"))?;
        let agrees = |line: &str, bytes: &[u8]| {
            iconv.convert(line.as_bytes(), &mut [0; 2048]) == Some(bytes)
        };
        let (text, host) =
            corpus::stream(harness, language, &Codec::new(ccsid)?.raw(true), STREAM_SIZE, agrees)?;
        let (size, is_mixed) = (host.len(), ccsid > 900);
        let targets = |kernel: Kernel| match kernel.name() {
            _ if is_mixed => (kernel == Kernel::best()).then_some([5.0, 4.0]),
            "avx512" => Some([15.0, 10.0]),
            "portable" => Some([2.0, 1.5]),
            _ => Some([5.0, 3.0]),
        };
        let stream = Work {
            name: format!("{ccsid} stream"),
            ccsid,
            texts: vec![text.into()],
            hosts: vec![host],
        };
        stream.measure(harness, megabytes_a_second(size), targets)?;
        if ccsid == 273 {
            let hosts: Vec<Vec<u8>> = stream.hosts[0].chunks_exact(16).map(Vec::from).collect();
            let codec = Codec::new(ccsid)?;
            let texts = hosts
                .iter()
                .map(|host| Ok(codec.decode(host)?.into_inner().into()))
                .collect::<Result<_>>()?;
            let fields = Work { name: "273 16-byte fields".into(), ccsid, texts, hosts };
            fields.measure(harness, nanoseconds_each(size / 16), |kernel| {
                (kernel == Kernel::best()).then_some([4.0, 4.0])
            })?;
        }
        if ccsid == 273 && harness.wants("memcpy") {
            let mut copy = stream.hosts[0].clone();
            let (_, seconds) = harness.time("memcpy", "std", || {
                std::hint::black_box(&mut copy).copy_from_slice(&stream.hosts[0])
            });
            harness
                .note(format!("memcpy of the 273 stream: {}", megabytes_a_second(size)(seconds)));
        }
    }
    Ok(())
}

impl Work {
    fn measure(
        &self,
        harness: &mut Harness,
        speed: impl Fn(f64) -> String,
        targets: impl Fn(Kernel) -> Option<[f64; 2]>,
    ) -> Result<()> {
        for decodes in [true, false] {
            let name = format!("{} {}", self.name, if decodes { "decode" } else { "encode" });
            if !harness.wants(&name) {
                continue;
            }
            let peers = self.time_peers(harness, &name, decodes)?;
            for (kernel, targets) in
                Kernel::available().filter_map(|kernel| Some((kernel, targets(kernel)?)))
            {
                let ours = self.time_ours(harness, &name, decodes, kernel)?;
                harness.compare(
                    &format!("{name}, {}", kernel.name()),
                    &speed,
                    ours.1,
                    &peers,
                    targets[usize::from(!decodes)],
                );
            }
        }
        Ok(())
    }

    /// Checks one route and times it. `convert` says whether its result is the expected one, if it gets one.
    fn time_route(
        &self,
        harness: &mut Harness,
        (name, who, decodes): (&str, &'static str, bool),
        mut convert: impl FnMut(&[u8], Option<&[u8]>) -> bool,
    ) -> Result<Timing> {
        let (inputs, outputs) =
            if decodes { (&self.hosts, &self.texts) } else { (&self.texts, &self.hosts) };
        ensure!(
            inputs.iter().zip(outputs).all(|(input, output)| convert(input, Some(output))),
            "{who} differs on {name}"
        );
        Ok(harness.time(name, who, || inputs.iter().all(|input| convert(input, None))))
    }

    fn time_ours(
        &self,
        harness: &mut Harness,
        name: &str,
        decodes: bool,
        kernel: Kernel,
    ) -> Result<Timing> {
        let (codec, route) =
            (Codec::new(self.ccsid)?.raw(true).kernel(kernel), (name, kernel.name(), decodes));
        if decodes {
            let (mut decoder, mut text) = (codec.decoder(), String::new());
            self.time_route(harness, route, |input, expected| {
                text.clear();
                agrees(
                    decoder.decode_field(input, &mut text).ok().map(|()| text.as_bytes()),
                    expected,
                )
            })
        } else {
            // From bytes, so that checking the UTF-8 is part of the work, as it is for the peers.
            let (mut transcoder, mut bytes) = (Transcoder::new(&Codec::utf8(), &codec), Vec::new());
            self.time_route(harness, route, |input, expected| {
                bytes.clear();
                agrees(
                    transcoder.convert_field(input, &mut bytes).ok().map(|()| &bytes[..]),
                    expected,
                )
            })
        }
    }

    fn time_peers(&self, harness: &mut Harness, name: &str, decodes: bool) -> Result<[Timing; 3]> {
        let page = format!("IBM{}", self.ccsid);
        let (mut host, mut utf8) = (Converter::open(&page)?, Converter::open("UTF-8")?);
        let mut iconv =
            if decodes { Iconv::open(&page, "UTF-8")? } else { Iconv::open("UTF-8", &page)? };
        let (mut out, mut units, mut pivot) =
            (vec![0; 4 * STREAM_SIZE], vec![0; 2 * STREAM_SIZE], Pivot::default());
        Ok([
            self.time_route(harness, (name, "ICU", decodes), |input, expected| {
                let (from, to) =
                    if decodes { (&mut host, &mut utf8) } else { (&mut utf8, &mut host) };
                agrees(from.convert(to, &mut pivot, input, &mut out), expected)
            })?,
            self.time_route(harness, (name, "ICU by UTF-16", decodes), |input, expected| {
                let result = match decodes {
                    true => host
                        .to_utf16(input, &mut units)
                        .and_then(|units| icu::to_utf8(units, &mut out)),
                    false => icu::from_utf8(input, &mut units)
                        .and_then(|units| host.encode_utf16(units, &mut out)),
                };
                agrees(result, expected)
            })?,
            self.time_route(harness, (name, "iconv", decodes), |input, expected| {
                agrees(iconv.convert(input, &mut out), expected)
            })?,
        ])
    }
}

#[inline]
fn agrees(result: Option<&[u8]>, expected: Option<&[u8]>) -> bool {
    std::hint::black_box(result)
        .is_some_and(|result| expected.is_none_or(|expected| expected == result))
}
