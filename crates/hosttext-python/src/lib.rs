//! `hosttext._native`: the engine as Python sees it. The package in `python/` is its only caller.
#![cfg(feature = "extension")]

mod array;
mod conversion;
mod failure;
mod keywords;
mod records;
mod stream;
mod text_options;
mod value;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::conversion::Conversion;
    #[pymodule_export]
    use crate::records::{Batches, Format, Layout};
    #[pymodule_export]
    use crate::stream::{StreamDecoder, StreamEncoder};
    #[pymodule_export]
    use crate::text_options::{Page, is_code_page};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
