//! `ucsdet`, ICU's charset detector, which is in a library of its own.

use std::ffi::{CStr, c_char};

use anyhow::{Context, Result};
use libloading::{Library, Symbol};

use super::{Handle, Status, length, version};

/// A reusable detector, with every charset that it knows turned on.
pub struct Detector {
    handle: Handle,
    library: Library,
    version: u32,
}

/// ICU leaves these off by default.
const EBCDIC: [&CStr; 4] = [c"IBM420_ltr", c"IBM420_rtl", c"IBM424_ltr", c"IBM424_rtl"];

impl Detector {
    /// Opens one.
    pub fn open() -> Result<Detector> {
        let version = version()?;
        // SAFETY: loading ICU runs no code of note.
        let library = unsafe { Library::new(format!("libicui18n.so.{version}")) }
            .context("ICU is missing: install Debian's libicu-dev")?;
        let mut detector = Detector { handle: std::ptr::null_mut(), library, version };
        // SAFETY: each signature is that of ICU's header, and the names end in NUL.
        unsafe {
            type Enable = unsafe extern "C" fn(Handle, *const c_char, i8, Status);
            detector.handle =
                detector.get::<unsafe extern "C" fn(Status) -> Handle>("open")?(&mut 0);
            for name in EBCDIC {
                detector.get::<Enable>("setDetectableCharset")?(
                    detector.handle,
                    name.as_ptr(),
                    1,
                    &mut 0,
                );
            }
        }
        Ok(detector)
    }

    /// # Safety
    /// `T` must be the type of the function.
    unsafe fn get<T>(&self, name: &str) -> Result<Symbol<'_, T>> {
        // SAFETY: the caller vouches for the type.
        Ok(unsafe { self.library.get(format!("ucsdet_{name}_{}", self.version).as_bytes()) }?)
    }

    /// The name of the best match, such as `IBM420_ltr`, if there is one.
    pub fn detect(&mut self, bytes: &[u8]) -> Result<Option<String>> {
        type SetText = unsafe extern "C" fn(Handle, *const u8, i32, Status);
        type Detect = unsafe extern "C" fn(Handle, Status) -> Handle;
        type GetName = unsafe extern "C" fn(Handle, Status) -> *const c_char;
        // SAFETY: each signature is that of ICU's header, the handle is open, `bytes` outlives its
        // use, and a match has a name that ends in NUL.
        unsafe {
            self.get::<SetText>("setText")?(self.handle, bytes.as_ptr(), length(bytes), &mut 0);
            let found = self.get::<Detect>("detect")?(self.handle, &mut 0);
            if found.is_null() {
                return Ok(None);
            }
            let name = CStr::from_ptr(self.get::<GetName>("getName")?(found, &mut 0));
            Ok(Some(name.to_string_lossy().into()))
        }
    }
}

impl Drop for Detector {
    fn drop(&mut self) {
        // SAFETY: the signature is that of ICU's header, and it accepts an open or null handle.
        unsafe {
            if let Ok(close) = self.get::<unsafe extern "C" fn(Handle)>("close") {
                close(self.handle);
            }
        }
    }
}
