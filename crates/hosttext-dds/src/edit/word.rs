//! Edit words.

use super::{Decimal, EditError, is_currency};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Slot {
    Digit,
    /// The digit after which leading zeros print.
    Stop,
    /// Prints once the number has begun.
    Text(char),
    /// `&` as a blank, or a fixed currency symbol.
    Always(char),
}

/// The parameter of `EDTWRD`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EditWord {
    body: Vec<Slot>,
    /// What stands in for a suppressed position.
    fill: char,
    floating_currency: Option<char>,
    status: String,
    expansion: String,
}

impl EditWord {
    /// Reads a word for a field of `digits` digits.
    ///
    /// # Errors
    /// If the word has more or fewer digit positions than that. One that starts with its stop
    /// character may have one more.
    pub fn new(word: &str, digits: usize) -> Result<Self, EditError> {
        let word: Vec<char> = word.chars().collect();
        let (stop, body_len) = find_body(&word, digits)?;
        let floating = stop
            .filter(|&stop| word[stop] == '0')
            .and_then(|stop| stop.checked_sub(1))
            .filter(|&before| is_currency(word[before]));
        let slot = |(index, &c): (usize, &char)| match c {
            _ if Some(index) == stop => Slot::Stop,
            // Digits flow through a floating symbol's place, which frees the leftmost one for it.
            _ if Some(index) == floating => Slot::Digit,
            ' ' => Slot::Digit,
            '&' => Slot::Always(' '),
            _ if index == 0 && is_currency(c) => Slot::Always(c),
            _ => Slot::Text(c),
        };
        let mut status = word[body_len..].iter().collect::<String>().replace('&', " ");
        let ends = ["CR", "-"].into_iter().filter_map(|sign| Some(status.find(sign)? + sign.len()));
        let expansion = status.split_off(ends.min().unwrap_or(0));
        Ok(Self {
            body: word[..body_len].iter().enumerate().map(slot).collect(),
            fill: if stop.is_some_and(|stop| word[stop] == '*') { '*' } else { ' ' },
            floating_currency: floating.map(|index| word[index]),
            status,
            expansion,
        })
    }

    /// The edited text, as long as the word. The number's decimal positions play no part.
    pub fn apply(&self, number: &Decimal) -> String {
        let places =
            self.body.iter().filter(|slot| matches!(slot, Slot::Digit | Slot::Stop)).count();
        let padded = format!("{:0>places$}", number.digits());
        let mut digits = padded.chars();
        let mut text = Vec::with_capacity(self.body.len());
        // Where the number begins: at its first significant digit, or after the stop.
        let mut start = None;
        for &slot in &self.body {
            let c = match slot {
                Slot::Always(c) | Slot::Text(c) => c,
                Slot::Digit | Slot::Stop => digits.next().unwrap_or('0'),
            };
            if matches!(slot, Slot::Digit | Slot::Stop) && c != '0' {
                start.get_or_insert(text.len());
            }
            text.push(if start.is_some() || matches!(slot, Slot::Always(_)) {
                c
            } else {
                self.fill
            });
            if slot == Slot::Stop {
                start.get_or_insert(text.len());
            }
        }
        if let (Some(symbol), Some(start @ 1..)) = (self.floating_currency, start) {
            text[start - 1] = symbol;
        }
        let status = self.status.chars().map(|c| if number.is_negative() { c } else { ' ' });
        text.into_iter().chain(status).chain(self.expansion.chars()).collect()
    }
}

/// The place of the stop character, and the length of the body.
fn find_body(word: &[char], digits: usize) -> Result<(Option<usize>, usize), EditError> {
    let blanks = word.iter().filter(|&&c| c == ' ').count();
    let after_blanks = word.iter().rposition(|&c| c == ' ').map_or(0, |last| last + 1);
    // When the blanks alone take every digit, a later `0` or `*` belongs to the expansion.
    let stop = (word.iter().position(|c| matches!(c, '0' | '*')))
        .filter(|&stop| stop < after_blanks || blanks != digits);
    let positions = blanks + usize::from(stop.is_some());
    let starts_with_stop = stop.is_some_and(|stop| !word[..stop].contains(&' '));
    if positions == digits || (starts_with_stop && positions == digits + 1) {
        return Ok((stop, stop.map_or(after_blanks, |stop| after_blanks.max(stop + 1))));
    }
    Err(EditError(format!(
        "the edit word has {positions} digit positions, and the field {digits} digits"
    )))
}
