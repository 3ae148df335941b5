//! Writing into the spare capacity of a vector.

use alloc::vec::Vec;

/// How far past its result a kernel may write.
const SLACK: usize = 256;

/// The end of the output. Kernels store whole words and then keep only the part that counts.
pub(crate) struct Sink {
    pub(crate) end: *mut u8,
}

impl Sink {
    /// Lets `fill` append to `out`.
    ///
    /// # Safety
    /// `fill` must keep at most `most` bytes, all of them written, and write at most [`SLACK`] further.
    #[inline(always)]
    pub(crate) unsafe fn append<T>(
        out: &mut Vec<u8>,
        most: usize,
        fill: impl FnOnce(&mut Sink) -> T,
    ) -> T {
        out.reserve(most.saturating_add(SLACK));
        let start = out.spare_capacity_mut().as_mut_ptr().cast::<u8>();
        let mut sink = Sink { end: start };
        let result = fill(&mut sink);
        let kept = sink.end.addr() - start.addr();
        debug_assert!(kept <= most);
        // SAFETY: the caller promises that `kept` bytes were written inside the reserved room.
        unsafe { out.set_len(out.len() + kept) };
        result
    }

    /// Writes all of `value` and keeps its first `keep` bytes.
    ///
    /// # Safety
    /// `value` must fit the room that [`Sink::append`] reserved, and be at least `keep` bytes long.
    #[inline(always)]
    pub(crate) unsafe fn put<T: Copy>(&mut self, value: T, keep: usize) {
        // SAFETY: the caller promises the room.
        unsafe {
            self.end.cast::<T>().write_unaligned(value);
            self.end = self.end.add(keep);
        }
    }

    /// Gives back the last `count` bytes, which stood for the padding of a part-filled vector.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub(crate) fn retract(&mut self, count: usize) {
        self.end = self.end.wrapping_sub(count);
    }
}
