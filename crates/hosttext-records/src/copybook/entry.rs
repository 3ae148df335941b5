//! Data description entries: a level, a name and clauses.

use super::lexer::Token;
use super::picture::Picture;
use crate::error::excerpt;
use crate::layout::LayoutError;
use crate::layout::item::Occurs;

const DEEPEST_LEVEL: u8 = 49;
const LONGEST_NAME: usize = 255;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Usage {
    Display,
    DoubleByte,
    National,
    Utf8,
    Binary,
    Packed,
    Float { length: usize },
    Pointer { length: usize },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct SignClause {
    pub leading: bool,
    pub separate: bool,
}

#[derive(Debug, Default)]
pub(super) struct Entry {
    pub line: usize,
    pub level: u8,
    /// `None` for FILLER.
    pub name: Option<String>,
    pub picture: Option<Picture>,
    pub byte_length: Option<usize>,
    pub usage: Option<Usage>,
    pub sign: Option<SignClause>,
    pub occurs: Option<Occurs>,
    pub redefines: Option<String>,
    pub synchronized: bool,
    pub justified: bool,
    pub blank_when_zero: bool,
}

/// The entries that take up bytes, in source order.
pub(super) fn entries(tokens: &[Token]) -> Result<Vec<Entry>, LayoutError> {
    let mut entries = Vec::new();
    for sentence in tokens.split(|token| token.is(".")) {
        let Some((first, rest)) = skip_sql(sentence).split_first() else { continue };
        let mut parser = Parser { rest, line: first.line };
        match level(first, rest)? {
            Some(level @ (1..=DEEPEST_LEVEL | 77)) => entries.push(parser.entry(level)?),
            Some(_) => parser.without_storage()?,
            None => {}
        }
    }
    // Level 77 stands outside any record, so it counts only when it is all there is.
    if entries.iter().any(|entry| entry.level != 77) {
        entries.retain(|entry| entry.level != 77);
    }
    Ok(entries)
}

/// DCLGEN puts the table's declaration before the record.
fn skip_sql(mut sentence: &[Token]) -> &[Token] {
    while sentence.first().is_some_and(|token| token.is("EXEC"))
        && !sentence.get(2).is_some_and(|token| token.is("INCLUDE"))
        && let Some(end) = sentence.iter().position(|token| token.is("END-EXEC"))
    {
        sentence = &sentence[end + 1..];
    }
    sentence
}

/// The level that starts a sentence, or `None` for a heading.
fn level(first: &Token, rest: &[Token]) -> Result<Option<u8>, LayoutError> {
    let is_heading = first.is_any(&["FD", "SD"])
        || matches!(rest, [word] if word.is_any(&["DIVISION", "SECTION"]));
    let message = match first.text.parse::<u8>() {
        _ if is_heading => return Ok(None),
        Ok(level @ (1..=DEEPEST_LEVEL | 66 | 77 | 78 | 88)) if first.text.len() <= 2 => {
            return Ok(Some(level));
        }
        Ok(level @ 50..) => format!(
            "level {level} is too deep: the levels of a record run from 01 to {DEEPEST_LEVEL}"
        ),
        _ if first.is_any(&["COPY", "EXEC"]) => {
            "other copybooks are not brought in; put their text in place of this statement"
                .to_owned()
        }
        _ if first.is("PROGRAM-ID") => {
            "this is a whole program; put the record's entries in a file of their own".to_owned()
        }
        _ => format!("expected a level number such as 01 or 05, found {}", excerpt(&first.text)),
    };
    Err(LayoutError::at(first.line, message))
}

fn usage(word: &str) -> Option<Usage> {
    Some(match word.replace("COMPUTATIONAL", "COMP").as_str() {
        "DISPLAY" => Usage::Display,
        "DISPLAY-1" => Usage::DoubleByte,
        "NATIONAL" => Usage::National,
        "UTF-8" => Usage::Utf8,
        "BINARY" | "COMP" | "COMP-4" | "COMP-5" => Usage::Binary,
        "PACKED-DECIMAL" | "COMP-3" => Usage::Packed,
        "COMP-1" => Usage::Float { length: 4 },
        "COMP-2" => Usage::Float { length: 8 },
        "INDEX" | "POINTER" | "POINTER-32" | "FUNCTION-POINTER" => Usage::Pointer { length: 4 },
        "PROCEDURE-POINTER" => Usage::Pointer { length: 8 },
        _ => return None,
    })
}

fn starts_clause(token: &Token) -> bool {
    const CLAUSES: &[&str] = &[
        "PIC",
        "PICTURE",
        "USAGE",
        "GROUP-USAGE",
        "SIGN",
        "LEADING",
        "TRAILING",
        "OCCURS",
        "REDEFINES",
        "SYNC",
        "SYNCHRONIZED",
        "JUST",
        "JUSTIFIED",
        "BLANK",
        "VALUE",
        "VALUES",
        "EXTERNAL",
        "GLOBAL",
        "VOLATILE",
        "IS",
        "ASCENDING",
        "DESCENDING",
        "INDEXED",
        "DEPENDING",
    ];
    token.is_any(CLAUSES) || usage(&token.text.to_ascii_uppercase()).is_some()
}

fn is_number(token: &Token) -> bool {
    token.text.bytes().all(|b| b.is_ascii_digit())
}

struct Parser<'a> {
    rest: &'a [Token],
    /// The line of the last token taken.
    line: usize,
}

impl<'a> Parser<'a> {
    fn next_if(&mut self, wanted: impl FnOnce(&Token) -> bool) -> Option<&'a Token> {
        let (token, rest) = self.rest.split_first().filter(|(token, _)| wanted(token))?;
        (self.rest, self.line) = (rest, token.line);
        Some(token)
    }

    fn accept(&mut self, words: &[&str]) -> bool {
        self.next_if(|token| token.is_any(words)).is_some()
    }

    fn expect(
        &mut self,
        what: &str,
        wanted: impl FnOnce(&Token) -> bool,
    ) -> Result<&'a Token, LayoutError> {
        self.next_if(wanted).ok_or_else(|| match self.rest.first() {
            Some(found) => LayoutError::at(
                found.line,
                format!("expected {what}, found {}", excerpt(&found.text)),
            ),
            None => self.fault(format!("expected {what} before the end of the entry")),
        })
    }

    fn fault(&self, message: impl Into<String>) -> LayoutError {
        LayoutError::at(self.line, message)
    }

    fn name(&mut self) -> Result<String, LayoutError> {
        let is_name = |token: &Token| {
            let odd = |c: char| c.is_control() || "'\"().,=".contains(c);
            !starts_clause(token) && !is_number(token) && !token.text.contains(odd)
        };
        let name = &self.expect("a name", is_name)?.text;
        if name.len() > LONGEST_NAME {
            let name = excerpt(name);
            return Err(self.fault(format!("{name} is longer than {LONGEST_NAME} bytes")));
        }
        Ok(name.clone())
    }

    fn number(&mut self) -> Result<usize, LayoutError> {
        // A number too large to parse is refused later, with the size of the record.
        Ok(self.expect("a number", is_number)?.text.parse().unwrap_or(usize::MAX))
    }

    /// Levels 66, 78 and 88 add no bytes, but a lost period would let them swallow an item that does.
    fn without_storage(&mut self) -> Result<(), LayoutError> {
        let name = self.name()?;
        self.expect("VALUE or RENAMES", |token| token.is_any(&["VALUE", "VALUES", "RENAMES"]))?;
        match self.rest.iter().find(|token| starts_clause(token) && !token.is("IS")) {
            Some(token) => Err(LayoutError::at(
                token.line,
                format!("a period is missing after the entry for {name}"),
            )),
            None => Ok(()),
        }
    }

    fn entry(&mut self, level: u8) -> Result<Entry, LayoutError> {
        let mut entry = Entry { line: self.line, level, ..Entry::default() };
        if !self.accept(&["FILLER"]) && self.rest.first().is_some_and(|token| !starts_clause(token))
        {
            entry.name = Some(self.name()?);
        }
        while let Some(token) = self.next_if(|_| true) {
            self.clause(token, &mut entry)?;
        }
        Ok(entry)
    }

    fn clause(&mut self, token: &Token, entry: &mut Entry) -> Result<(), LayoutError> {
        let word = token.text.to_ascii_uppercase();
        let repeated = match word.as_str() {
            "PIC" | "PICTURE" => entry.picture.replace(self.picture()?).is_some(),
            "BYTE-LENGTH" => {
                self.accept(&["IS"]);
                entry.byte_length.replace(self.number()?).is_some()
            }
            "REDEFINES" => entry.redefines.replace(self.name()?).is_some(),
            "OCCURS" => entry.occurs.replace(self.occurs()?).is_some(),
            "LEADING" | "TRAILING" => {
                let separate = self.accept(&["SEPARATE"]);
                self.accept(&["CHARACTER"]);
                entry.sign.replace(SignClause { leading: word == "LEADING", separate }).is_some()
            }
            "SYNC" | "SYNCHRONIZED" => {
                self.accept(&["LEFT", "RIGHT"]);
                std::mem::replace(&mut entry.synchronized, true)
            }
            "JUST" | "JUSTIFIED" => {
                self.accept(&["RIGHT"]);
                std::mem::replace(&mut entry.justified, true)
            }
            "BLANK" => {
                self.accept(&["WHEN"]);
                self.expect("ZERO", |token| token.is_any(&["ZERO", "ZEROS", "ZEROES"]))?;
                std::mem::replace(&mut entry.blank_when_zero, true)
            }
            // It says which century a year is in, and leaves the bytes alone.
            "DATE" if self.accept(&["FORMAT"]) => {
                self.accept(&["IS"]);
                let is_pattern = |token: &Token| token.text.chars().all(|c| "YXyx".contains(c));
                self.expect("a date pattern such as YYXXXX", is_pattern).map(|_| false)?
            }
            "VALUE" | "VALUES" => return self.value(),
            "USAGE" | "GROUP-USAGE" | "SIGN" | "IS" | "NATIVE" | "EXTERNAL" | "GLOBAL"
            | "VOLATILE" => false,
            _ => entry
                .usage
                .replace(usage(&word).ok_or_else(|| self.unknown_clause(token))?)
                .is_some(),
        };
        if repeated {
            Err(self
                .fault(format!("{word} repeats or contradicts an earlier clause of this entry")))
        } else {
            Ok(())
        }
    }

    fn unknown_clause(&self, token: &Token) -> LayoutError {
        let word = excerpt(&token.text);
        self.fault(if is_number(token) {
            format!("a period is missing before {word}")
        } else {
            format!("{word} is not a clause or a usage that hosttext reads")
        })
    }

    fn picture(&mut self) -> Result<Picture, LayoutError> {
        self.accept(&["IS"]);
        let mut text = self.expect("a picture", |_| true)?.text.clone();
        // Some compilers let blanks into a repetition: `X (10)`, `X( 10 )`.
        while let Some(more) =
            self.next_if(|token| token.text.starts_with(['(', ')']) || text.ends_with('('))
        {
            text.push_str(&more.text);
        }
        Picture::parse(&text).map_err(|why| self.fault(format!("picture {} {why}", excerpt(&text))))
    }

    fn value(&mut self) -> Result<(), LayoutError> {
        self.accept(&["IS", "ARE"]);
        self.accept(&["ALL"]);
        loop {
            let literal = self.expect("a value", |token| !starts_clause(token))?;
            if !literal.text.ends_with("\"-")
                && !literal.text.ends_with("'-")
                && !self.accept(&["&"])
            {
                return Ok(());
            }
        }
    }

    fn occurs(&mut self) -> Result<Occurs, LayoutError> {
        let first = self.number()?;
        let has_range = self.accept(&["TO"]);
        let max = if has_range { self.number()? } else { first };
        self.accept(&["TIMES"]);
        let mut depending_on = None;
        while let Some(phrase) =
            self.next_if(|token| token.is_any(&["DEPENDING", "ASCENDING", "DESCENDING", "INDEXED"]))
        {
            if phrase.is("DEPENDING") {
                self.accept(&["ON"]);
                depending_on = Some(self.qualified_name()?);
            } else {
                self.accept(&["KEY", "BY"]);
                self.accept(&["IS"]);
                while self.next_if(|token| !starts_clause(token) && !is_number(token)).is_some() {}
            }
        }
        if max == 0 || max < first {
            return Err(
                self.fault("the most occurrences must be at least 1, and no fewer than the least")
            );
        }
        if has_range && depending_on.is_none() {
            return Err(self.fault("OCCURS with a range needs DEPENDING ON"));
        }
        Ok(Occurs { max, depending_on })
    }

    fn qualified_name(&mut self) -> Result<Vec<String>, LayoutError> {
        let mut names = vec![self.name()?];
        while self.accept(&["OF", "IN"]) {
            names.push(self.name()?);
        }
        names.reverse();
        Ok(names)
    }
}
