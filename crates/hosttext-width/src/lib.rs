//! Half and full width for Japanese text: IBM i's IGCANKCNV on host bytes, and the like for Unicode.
//!
//! ```
//! use hosttext_width::{Igcankcnv, Voicing, to_narrow, to_wide};
//!
//! let mut wide = Vec::new();
//! Igcankcnv::new(939)?.widen(&[0xC1, 0x5B], &mut wide)?; // A$
//! assert_eq!(wide, [0x0E, 0x42, 0xC1, 0x42, 0xE0, 0x0F]);
//!
//! assert_eq!(to_wide("ｶﾞｲｼﾞ", Voicing::Apart), "カ゛イシ゛");
//! assert_eq!(to_wide("ｶﾞｲｼﾞ", Voicing::Joined), "ガイジ");
//! assert_eq!(to_narrow("ガイジ"), "ｶﾞｲｼﾞ");
//! # Ok::<(), hosttext_width::Error>(())
//! ```
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

#[rustfmt::skip]
mod generated;
mod igcankcnv;
mod text;

pub use igcankcnv::{Error, Igcankcnv};
pub use text::{Voicing, to_narrow, to_wide};
