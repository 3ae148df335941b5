//! What the fuzz targets share: how an input is read, and the watch for slow inputs.

mod choices;
mod growth;
mod input;

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::sync::Mutex;

use hosttext::{Codec, Converted, Error, Report};

pub use choices::Choices;
pub use input::{Body, Input};

/// Runs a target's checks on one input.
pub fn run(data: &[u8], check: fn(Input)) {
    let input = Input::new(data);
    check(input);
    growth::watch(data, input, check);
}

/// An equal codec that has been used before, if there is one. Preparing a new one takes far longer
/// than converting a short input. Only for built-in pages, whose names tell them apart.
pub fn warm(codec: Codec) -> Codec {
    static KNOWN: Mutex<BTreeMap<String, Codec>> = Mutex::new(BTreeMap::new());
    let mut known = KNOWN.lock().expect("one thread");
    if known.len() > 4000 {
        known.clear();
    }
    let line_end = codec.code_page().character(0x15);
    known.entry(format!("{codec:?} {line_end:?}")).or_insert(codec).clone()
}

/// The result of a conversion, in a form that can be compared.
pub type Outcome = Result<(Vec<u8>, Report), Error>;

pub fn outcome<T: AsRef<[u8]>>(result: Result<Converted<T>, Error>) -> Outcome {
    result.map(|converted| (converted.as_ref().to_vec(), converted.report().clone()))
}

/// What `append` adds to an empty buffer.
pub fn appended<B: Default>(append: impl FnOnce(&mut B) -> Result<(), Error>) -> Result<B, Error> {
    let mut buffer = B::default();
    append(&mut buffer).map(|()| buffer)
}

/// A message must be safe to show on a terminal.
#[track_caller]
pub fn check_message(error: &(impl ToString + Debug)) {
    let message = error.to_string();
    assert!(!message.is_empty() && !message.contains(char::is_control), "{error:?}");
}

/// The most lines that a file can be said to have, whichever line ends count.
pub fn line_count(file: &str) -> usize {
    file.split(['\n', '\r', '\u{85}']).count()
}
