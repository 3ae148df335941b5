//! The first line of an input: a code page takes a word, and each other choice one byte.

use std::sync::LazyLock;

use hosttext::codepage::Kind;
use hosttext::{
    Align, CodePage, Codec, Digits, Direction, Field, LamAlef, Normalization, OnError, StringType,
    Tail, YehHamza,
};

static PAGES: LazyLock<Vec<CodePage>> = LazyLock::new(|| CodePage::all().collect());

/// The digit `0` picks the first choice, which is the default. So does the end of the line.
#[derive(Clone, Copy)]
pub struct Choices<'a>(&'a [u8]);

impl<'a> Choices<'a> {
    pub(crate) fn new(line: &'a [u8]) -> Self {
        Choices(line)
    }

    /// A number below `limit`, which is at most 256.
    pub fn below(&mut self, limit: usize) -> usize {
        self.0.split_off_first().map_or(0, |byte| usize::from(byte.wrapping_sub(b'0')) % limit)
    }

    pub fn flag(&mut self) -> bool {
        self.below(2) == 1
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// The choices up to the next blank, which can then change without shifting those after them.
    pub fn word(&mut self) -> Choices<'a> {
        let mut parts = self.0.splitn(2, |&byte| byte == b' ');
        let word = parts.next().unwrap_or_default();
        self.0 = parts.next().unwrap_or_default();
        Choices(word)
    }

    /// The choices as they are written.
    pub fn text(self) -> String {
        String::from_utf8_lossy(self.0).into()
    }

    /// The page whose CCSID the next word is. Any other word stands for some page too.
    pub fn page(&mut self) -> CodePage {
        let Choices(word) = self.word();
        let named =
            str::from_utf8(word).ok().and_then(|word| CodePage::new(word.parse().ok()?).ok());
        named.unwrap_or_else(|| PAGES[crate::growth::hash(word) % PAGES.len()].clone())
    }

    /// A page, and a word of options for it.
    pub fn codec(&mut self) -> Codec {
        let page = self.page();
        crate::warm(self.word().options(page))
    }

    fn options(&mut self, page: CodePage) -> Codec {
        use {Direction::*, Normalization::*};
        // Swapping rebuilds the table, which for a large one would take most of the fuzzer's time.
        let is_small = page.kind() == Kind::SingleByte;
        let codec = Codec::from(page)
            .on_error(self.pick(&[OnError::Fail, OnError::Replace, OnError::Skip]))
            .direction(self.pick(&[Auto, Rtl, Ltr, FirstStrong, FirstStrongElseRtl]))
            .tail(self.tail())
            .lam_alef(self.pick(&[LamAlef::Resize, LamAlef::Near, LamAlef::Begin, LamAlef::End]))
            .yeh_hamza(self.pick(&[YehHamza::Auto, YehHamza::OneCell, YehHamza::TwoCell]))
            .trim(self.flag())
            .strict(self.flag())
            .lossless(self.flag())
            .raw(self.flag())
            .swap_lf_nl(self.below(8) == 1 && is_small)
            .digits(self.pick(&[
                Digits::Keep,
                Digits::European,
                Digits::ArabicIndic,
                Digits::Contextual,
            ]));
        let string_type = StringType::from_number(self.below(16) as u8);
        let form = self.pick(&[None, Some(Nfc), Some(Nfd), Some(Nfkc), Some(Nfkd)]);
        form.into_iter()
            .fold(string_type.into_iter().fold(codec, Codec::string_type), Codec::normalize)
    }

    pub fn tail(&mut self) -> Tail {
        self.pick(&[Tail::Auto, Tail::Space, Tail::Append, Tail::None])
    }

    /// A word that describes a field, which may be an impossible one.
    pub fn field(&mut self) -> Field {
        let mut word = self.word();
        let of_length = word.pick(&[
            Field::bytes,
            Field::alphanumeric,
            Field::open,
            Field::either,
            Field::only,
            Field::graphic,
        ]);
        let field = of_length(word.below(100)).truncate(word.flag()).align(word.pick(&[
            Align::Auto,
            Align::Left,
            Align::Right,
        ]));
        if word.flag() { field.varying() } else { field }
    }

    /// Cuts `bytes` into chunks. The choices give the lengths, over and over; some may be empty.
    pub fn chunks(mut self, mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
        let lengths: Vec<usize> = (0..self.0.len()).map(|_| self.below(256)).chain([1]).collect();
        lengths
            .into_iter()
            .cycle()
            .map_while(move |length| bytes.split_off(..length.min(bytes.len().max(1))))
    }
}
