//! The option that gets past an error.

use hosttext_records::{Error, ErrorKind, Framing, RecordFormat};

use crate::failure::remedy;

/// For an error in a file of records whose start suggests the `guessed` framing.
pub fn for_records(error: &Error, format: &RecordFormat, guessed: Framing) -> &'static str {
    let has_other_views = !format.unused_views().is_empty();
    match (error.kind(), guessed) {
        (ErrorKind::Io, _) => "",
        (_, Framing::Rdw) if format.framing() != guessed => {
            "; the file seems to have record descriptor words: give --framing rdw"
        }
        (_, Framing::Bdw) if format.framing() != guessed => {
            "; the file seems to have block descriptor words: give --framing bdw"
        }
        (ErrorKind::FileSize, _) if format.framing() == Framing::Fixed => {
            "; check the layout, or give --record-length or --framing"
        }
        (ErrorKind::FileSize | ErrorKind::Framing, _) if error.record() == Some(1) => {
            "; a transfer may have dropped the descriptor words. For records of one length, give --framing fixed"
        }
        (ErrorKind::Blank, _) if has_other_views => {
            "; --blank-numbers null reads it as null, and --when chooses a redefinition"
        }
        (ErrorKind::Blank, _) => "; --blank-numbers null reads it as null",
        (ErrorKind::ShortRecord, _) => "; --allow-short reads such a record as far as it goes",
        (ErrorKind::BadNumber | ErrorKind::LongRecord, _) if has_other_views => {
            "; if a redefinition holds here, choose it with --when"
        }
        _ => for_text(error),
    }
}

/// For an error in CSV or JSON Lines.
pub fn for_tables(error: &Error) -> &'static str {
    match error.kind() {
        ErrorKind::Blank => {
            "; --blank-numbers zero writes a zero, and --blank-numbers null writes blanks"
        }
        ErrorKind::Encoding => "; --encoding names its encoding, such as windows-1256 or shift_jis",
        ErrorKind::UnknownColumn => "; --skip-unknown leaves it out",
        ErrorKind::AmbiguousNumber => "; give --decimal point or --decimal comma",
        ErrorKind::AmbiguousDate => "; give --date-order dmy, mdy or ymd",
        _ => for_text(error),
    }
}

fn for_text(error: &Error) -> &'static str {
    error.text_error().map_or("", |error| remedy(error.kind()))
}
