//! A result together with what it cost.

use core::{fmt, ops::Deref};

use crate::Report;

/// Converted text or bytes, with the [`Report`] of what was changed on the way.
///
/// It dereferences, compares and prints as its value.
#[derive(Clone, Debug)]
pub struct Converted<T> {
    pub(crate) value: T,
    pub(crate) report: Report,
}

impl<T> Converted<T> {
    /// What was approximated, replaced, skipped or cut.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The text or the bytes.
    pub fn into_inner(self) -> T {
        self.value
    }
}

impl<T> Deref for Converted<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: PartialEq<U>, U> PartialEq<U> for Converted<T> {
    fn eq(&self, other: &U) -> bool {
        self.value == *other
    }
}

impl<T: AsRef<U>, U: ?Sized> AsRef<U> for Converted<T> {
    fn as_ref(&self) -> &U {
        self.value.as_ref()
    }
}

impl<T: fmt::Display> fmt::Display for Converted<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}
