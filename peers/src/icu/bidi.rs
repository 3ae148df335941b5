//! `UBiDi`.

use std::ptr::null_mut;

use anyhow::Result;

use super::{Functions, Handle, fill, icu, length};

/// ICU's ways from visual to logical order.
#[derive(Clone, Copy, Debug)]
pub enum Inverse {
    /// `UBIDI_REORDER_INVERSE_NUMBERS_AS_L`.
    NumbersAsLatin = 4,
    /// `UBIDI_REORDER_INVERSE_LIKE_DIRECT`.
    LikeDirect = 5,
}

/// A reusable reordering object.
pub struct Bidi {
    handle: Handle,
    icu: &'static Functions,
}

impl Bidi {
    /// From logical to visual order, or the other way in the given mode.
    pub fn open(inverse: Option<Inverse>) -> Result<Bidi> {
        let icu = icu()?;
        // SAFETY: `ubidi_open` has no conditions, and the setter accepts what it returns.
        unsafe {
            let handle = (icu.ubidi_open)();
            (icu.ubidi_setReorderingMode)(handle, inverse.map_or(0, |mode| mode as i32));
            Ok(Bidi { handle, icu })
        }
    }

    /// Reorders and mirrors one paragraph.
    pub fn reorder<'a>(
        &mut self,
        units: &[u16],
        rtl: bool,
        out: &'a mut [u16],
    ) -> Option<&'a [u16]> {
        const DO_MIRRORING: u16 = 2;
        // SAFETY: each pointer comes with the length of its slice, and `units` outlives its use.
        fill(out, |out, room, status| unsafe {
            (self.icu.ubidi_setPara)(
                self.handle,
                units.as_ptr(),
                length(units),
                rtl.into(),
                null_mut(),
                status,
            );
            (self.icu.ubidi_writeReordered)(self.handle, out, room, DO_MIRRORING, status)
        })
    }
}

impl Drop for Bidi {
    fn drop(&mut self) {
        // SAFETY: the handle is open, and is not used again.
        unsafe { (self.icu.ubidi_close)(self.handle) };
    }
}
