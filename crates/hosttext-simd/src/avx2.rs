//! Single-byte kernels for AVX2, 32 bytes at a time.
//!
//! # Safety
//! Each kernel needs AVX2 and POPCNT, and the room in its sink that `convert.rs` reserves.

use core::arch::x86_64::*;
use core::array;

use crate::shuffles::{DROP_BYTES, KEEP_SECOND_BYTES};
use crate::sink::Sink;
use crate::tables::ESCAPE;
use crate::{ByteTable, portable};

/// Below this length, preparing a [`Lookup`] costs more than it saves.
const SHORTEST: usize = 64;

#[inline]
#[target_feature(enable = "avx2")]
fn load16(bytes: &[u8; 16]) -> __m128i {
    // SAFETY: the reference covers the 16 bytes.
    unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn load32(bytes: &[u8; 32]) -> __m256i {
    // SAFETY: the reference covers the 32 bytes.
    unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn splat(byte: u8) -> __m256i {
    _mm256_set1_epi8(byte as i8)
}

#[inline]
#[target_feature(enable = "avx2")]
fn halves(vector: __m256i) -> [__m128i; 2] {
    [_mm256_castsi256_si128(vector), _mm256_extracti128_si256::<1>(vector)]
}

/// A 256-byte table as 16 rows, each XORed with the row before it in its half of the table.
///
/// A shuffle gives zero for a negative index. Counting the index down row by row therefore XORs
/// together the rows up to the wanted one, and all but that one cancel.
struct Lookup([__m256i; 16]);

impl Lookup {
    #[inline]
    #[target_feature(enable = "avx2")]
    fn new(table: &[u8; 256]) -> Lookup {
        let row = |at: usize| _mm256_broadcastsi128_si256(load16(&table.as_chunks().0[at]));
        Lookup(array::from_fn(|at| match at % 8 {
            0 => row(at),
            _ => _mm256_xor_si256(row(at), row(at - 1)),
        }))
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn half(&self, first_row: usize, mut index: __m256i) -> __m256i {
        let mut result = _mm256_setzero_si256();
        for row in &self.0[first_row..first_row + 8] {
            result = _mm256_xor_si256(result, _mm256_shuffle_epi8(*row, index));
            index = _mm256_sub_epi8(index, splat(16));
        }
        result
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn get(&self, index: __m256i) -> __m256i {
        let within = _mm256_and_si256(index, splat(0x7F));
        _mm256_blendv_epi8(self.half(0, within), self.half(8, within), index)
    }
}

#[target_feature(enable = "avx2,popcnt")]
pub(crate) unsafe fn decode(table: &ByteTable, input: &[u8], sink: &mut Sink) -> usize {
    let mut used = 0;
    if input.len() >= SHORTEST {
        let lookup = Lookup::new(&table.short_codes);
        let leads = table.leads.map(|lead| splat(lead));
        for block in input.as_chunks::<32>().0 {
            let codes = lookup.get(load32(block));
            if _mm256_movemask_epi8(_mm256_cmpeq_epi8(codes, splat(ESCAPE))) == 0 {
                // SAFETY: the caller has room for three bytes a byte.
                unsafe { put_short_codes(codes, leads, sink) };
            } else {
                // SAFETY: as above.
                let step = unsafe { portable::decode_single(table, block, sink) };
                if step < 32 {
                    return used + step;
                }
            }
            used += 32;
        }
    }
    // SAFETY: as above.
    used + unsafe { portable::decode_single(table, &input[used..], sink) }
}

#[inline]
#[target_feature(enable = "avx2,popcnt")]
unsafe fn put_short_codes(codes: __m256i, leads: [__m256i; 2], sink: &mut Sink) {
    let long = _mm256_movemask_epi8(codes).to_le_bytes();
    let lead = _mm256_blendv_epi8(leads[0], leads[1], _mm256_add_epi8(codes, codes));
    let first = _mm256_blendv_epi8(codes, lead, codes);
    let second = _mm256_and_si256(codes, splat(0xBF));
    let low = halves(_mm256_unpacklo_epi8(first, second));
    let high = halves(_mm256_unpackhi_epi8(first, second));
    let mut local = Sink { end: sink.end };
    for (pairs, mask) in [low[0], high[0], low[1], high[1]].into_iter().zip(long) {
        let text = _mm_shuffle_epi8(pairs, load16(&KEEP_SECOND_BYTES[usize::from(mask)]));
        // SAFETY: the caller has room for the 16 bytes.
        unsafe { local.put(text, 8 + mask.count_ones() as usize) };
    }
    *sink = local;
}

/// Encodes whole blocks of characters that have short codes.
#[target_feature(enable = "avx2,popcnt")]
pub(crate) unsafe fn encode(table: &ByteTable, utf8: &[u8], sink: &mut Sink) -> usize {
    if utf8.len() < SHORTEST {
        // SAFETY: the caller's room is passed on.
        return unsafe { portable::encode_short_codes(table, utf8, sink) };
    }
    let lookup = Lookup::new(&table.bytes_by_short_code);
    let mut local = Sink { end: sink.end };
    let (mut used, mut previous, mut open_lead) = (0, _mm256_setzero_si256(), 0);
    for block in utf8.as_chunks::<32>().0 {
        let bytes = load32(block);
        let second_leads = _mm256_cmpeq_epi8(bytes, splat(table.leads[1]));
        let leads = _mm256_or_si256(_mm256_cmpeq_epi8(bytes, splat(table.leads[0])), second_leads);
        let straddling = _mm256_permute2x128_si256::<0x21>(previous, second_leads);
        let after_second_lead = _mm256_alignr_epi8::<15>(second_leads, straddling);
        let codes = _mm256_or_si256(bytes, _mm256_and_si256(after_second_lead, splat(0x40)));
        let result = lookup.get(codes);

        let leads = _mm256_movemask_epi8(leads) as u32;
        let trails = _mm256_movemask_epi8(_mm256_cmpgt_epi8(splat(0xC0), bytes)) as u32;
        let other_leads = _mm256_movemask_epi8(bytes) as u32 ^ (leads | trails);
        let escapes = _mm256_movemask_epi8(_mm256_cmpeq_epi8(result, splat(ESCAPE))) as u32;
        if (trails ^ (leads << 1 | open_lead)) | other_leads | (escapes & !leads) != 0 {
            break;
        }
        let [low, high] = halves(result);
        let eighths = [low, _mm_srli_si128::<8>(low), high, _mm_srli_si128::<8>(high)];
        for (bytes, mask) in eighths.into_iter().zip(leads.to_le_bytes()) {
            let kept = _mm_shuffle_epi8(bytes, load16(&DROP_BYTES[usize::from(mask)]));
            // SAFETY: the caller has room for a byte a byte.
            unsafe { local.put(_mm_cvtsi128_si64(kept), mask.count_zeros() as usize) };
        }
        (used, previous, open_lead) = (used + 32, second_leads, leads >> 31);
    }
    *sink = local;
    used - open_lead as usize
}
