//! An input is a line of choices and then a body, so that seeds are text and findings can be read.

use hosttext::{Codec, OnError};

use crate::Choices;

/// What bytes that are not UTF-8 stand for in text, so that any mutation gives a character that matters.
const RARITIES: &str = "سصشضلاأإآىءئبعهةمي\u{651}\u{64E}\u{64B}ـ؟،٣٫٬۴پگ\
    \u{FEFB}\u{FEB1}\u{FE73}\u{FE7C}\u{FE91}\u{FEF0}\u{FE80}\u{FDF2}אבם\u{5B8}₪«»×\
    \u{200B}\u{200C}\u{200D}\u{200E}\u{200F}\u{61C}\u{202A}\u{202B}\u{202C}\u{202E}\u{2066}\u{2067}\u{2069}\
    \u{2060}\u{2061}\u{2029}\u{85}\u{A0}\u{AD}\u{FEFF}\u{FFFD}\
    漢かｶﾞ\u{309A}\u{3099}˩˥æé\u{300}\u{301}𠮟€\u{3000}～Ａ\u{E000}한\u{1112}\u{1161}";

#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub choices: Choices<'a>,
    pub body: Body<'a>,
}

impl Input<'_> {
    pub(crate) fn new(data: &[u8]) -> Input<'_> {
        let mut parts = data.splitn(2, |&byte| byte == b'\n');
        let choices = Choices::new(parts.next().unwrap_or_default());
        Input { choices, body: Body(parts.next().unwrap_or_default()) }
    }
}

/// All of an input after its first line, or one section of that.
#[derive(Clone, Copy)]
pub struct Body<'a>(pub &'a [u8]);

impl<'a> Body<'a> {
    /// The parts between form feeds. The last takes the rest, and missing ones are empty.
    pub fn sections<const N: usize>(self) -> [Body<'a>; N] {
        let mut sections = self.0.splitn(N, |&byte| byte == b'\x0C');
        std::array::from_fn(|_| Body(sections.next().unwrap_or_default()))
    }

    /// The body as text.
    pub fn text(self) -> String {
        let rarity = |&byte: &u8| RARITIES.chars().cycle().nth(usize::from(byte & 0x7F));
        let chunks = self.0.utf8_chunks();
        chunks
            .flat_map(|chunk| {
                chunk.valid().chars().chain(chunk.invalid().iter().filter_map(rarity))
            })
            .collect()
    }

    /// Bytes for a codec to decode: the body's text encoded, with or without damage, or the body itself.
    pub fn host_bytes(self, codec: &Codec, choices: &mut Choices) -> Vec<u8> {
        let writing = match choices.below(4) {
            0 => codec.clone(),
            1 | 2 => codec.clone().raw(true),
            _ => return self.0.into(),
        };
        let lenient = writing.strict(false).lossless(false).on_error(OnError::Skip);
        let mut encoder = crate::warm(lenient).encoder();
        let mut bytes = Vec::new();
        let mut encode = |text: &str, damage: &[u8]| {
            encoder.encode_text(text, &mut bytes).expect("skipping refuses nothing");
            bytes.extend(damage);
        };
        if choices.flag() {
            self.0.utf8_chunks().for_each(|chunk| encode(chunk.valid(), chunk.invalid()));
        } else {
            encode(&self.text(), &[]);
        }
        bytes
    }
}
