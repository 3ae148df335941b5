//! Single-byte pages.

use core::arch::x86_64::*;

use super::*;
use crate::ByteTable;
use crate::tables::ESCAPE;

#[target_feature(enable = "avx512bw,avx512vbmi,avx512vbmi2,bmi2,popcnt")]
pub(crate) unsafe fn decode(table: &ByteTable, input: &[u8], sink: &mut Sink) -> usize {
    let lookup = Lookup::new(&table.short_codes);
    let leads = [splat(table.leads[0]), splat(table.leads[1])];
    let mut local = Sink { end: sink.end };
    // Decodes the `valid` bytes, which come first, and says how many it used.
    let mut block = |bytes: __m512i, valid: u64| {
        let codes = _mm512_maskz_mov_epi8(valid, lookup.get(bytes));
        // SAFETY: the caller has room for three bytes a byte, and the slack covers the padding.
        let used = unsafe {
            if _mm512_cmpeq_epi8_mask(codes, splat(ESCAPE)) == 0 {
                put_short_codes(codes, leads, &mut local);
                valid.count_ones() as usize
            } else {
                let used;
                (used, local) = put_any_characters(table, bytes, valid, Sink { end: local.end });
                used
            }
        };
        local.retract(64 - used);
        used
    };
    let mut used = 0;
    while let Some(bytes) = input[used..].first_chunk() {
        let step = block(load(bytes), u64::MAX);
        if step < 64 {
            *sink = local;
            return used + step;
        }
        used += 64;
    }
    let (bytes, valid) = load_part(&input[used..]);
    used += block(bytes, valid);
    *sink = local;
    used
}

#[inline]
#[target_feature(enable = "avx512bw,avx512vbmi2,popcnt")]
unsafe fn put_short_codes(codes: __m512i, leads: [__m512i; 2], sink: &mut Sink) {
    // Unpacking works within each 16 bytes; this order makes its results come out in sequence.
    let codes = _mm512_permutexvar_epi64(_mm512_setr_epi64(0, 4, 1, 5, 2, 6, 3, 7), codes);
    let long = _mm512_movepi8_mask(codes);
    let lead =
        _mm512_mask_blend_epi8(_mm512_test_epi8_mask(codes, splat(0x40)), leads[0], leads[1]);
    let first = _mm512_mask_blend_epi8(long, codes, lead);
    let second = _mm512_and_si512(codes, splat(0xBF));
    // SAFETY: the caller has room for 128 bytes.
    unsafe {
        put_characters(_mm512_unpacklo_epi8(first, second), FIRST_OF_TWO, sink);
        put_characters(_mm512_unpackhi_epi8(first, second), FIRST_OF_TWO, sink);
    }
}

/// Writes 64 characters: those up to the first stop, whose count it returns, and then NULs.
#[inline(never)]
#[target_feature(enable = "avx512bw,avx512vbmi,avx512vbmi2,bmi2,popcnt")]
unsafe fn put_any_characters(
    table: &ByteTable,
    bytes: __m512i,
    valid: u64,
    mut sink: Sink,
) -> (usize, Sink) {
    let plane = |at: usize| Lookup::new(&table.utf8_planes[at]).get(bytes);
    let first = plane(0);
    let used = (_mm512_cmpeq_epi8_mask(first, splat(ESCAPE)) | !valid).trailing_zeros();
    // Two rounds of unpacking transpose the 32-bit lanes, so transpose them beforehand.
    let order = _mm512_setr_epi32(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
    let arrange = |plane: __m512i| {
        _mm512_permutexvar_epi32(order, _mm512_maskz_mov_epi8(_bzhi_u64(u64::MAX, used), plane))
    };
    let (first, second, third) = (arrange(first), arrange(plane(1)), arrange(plane(2)));
    let zero = _mm512_setzero_si512();
    for (front, back) in [
        (_mm512_unpacklo_epi8(first, second), _mm512_unpacklo_epi8(third, zero)),
        (_mm512_unpackhi_epi8(first, second), _mm512_unpackhi_epi8(third, zero)),
    ] {
        // SAFETY: the caller has room for three bytes a byte, and the slack covers the padding.
        unsafe {
            put_characters(_mm512_unpacklo_epi16(front, back), FIRST_OF_FOUR, &mut sink);
            put_characters(_mm512_unpackhi_epi16(front, back), FIRST_OF_FOUR, &mut sink);
        }
    }
    (used as usize, sink)
}

/// Encodes blocks of characters that have short codes.
#[target_feature(enable = "avx512bw,avx512vbmi,avx512vbmi2,bmi2,popcnt")]
pub(crate) unsafe fn encode(table: &ByteTable, utf8: &[u8], sink: &mut Sink) -> usize {
    let lookup = Lookup::new(&table.bytes_by_short_code);
    let [first_lead, second_lead] = [splat(table.leads[0]), splat(table.leads[1])];
    let mut local = Sink { end: sink.end };
    // Whether the previous block ended in a lead byte, and in the second of the two.
    let (mut open_lead, mut open_second_lead) = (0, 0);
    let mut block = |bytes: __m512i, valid: u64| {
        let second_leads = _mm512_cmpeq_epi8_mask(bytes, second_lead);
        let leads = _mm512_cmpeq_epi8_mask(bytes, first_lead) | second_leads;
        let after_second_lead = second_leads << 1 | open_second_lead;
        let result = lookup.get(_mm512_mask_add_epi8(bytes, after_second_lead, bytes, splat(0x40)));
        let trails = _mm512_cmplt_epi8_mask(bytes, splat(0xC0));
        let other_leads = _mm512_movepi8_mask(bytes) ^ (leads | trails);
        let keep = valid & !leads;
        let escapes = _mm512_cmpeq_epi8_mask(result, splat(ESCAPE)) & keep;
        if (trails ^ (leads << 1 | open_lead)) | other_leads | escapes != 0 {
            return false;
        }
        // SAFETY: the caller has room for a byte a byte, and the slack covers the rest.
        unsafe { put_compressed(result, keep, &mut local) };
        (open_lead, open_second_lead) = (leads >> 63, second_leads >> 63);
        true
    };
    let (blocks, rest) = utf8.as_chunks::<64>();
    let mut used = 64 * blocks.iter().take_while(|bytes| block(load(bytes), u64::MAX)).count();
    if used + rest.len() == utf8.len() {
        let (bytes, valid) = load_part(rest);
        used += if block(bytes, valid) { rest.len() } else { 0 };
    }
    *sink = local;
    used - open_lead as usize
}
