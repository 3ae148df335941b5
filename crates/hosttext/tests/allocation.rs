//! A warm decoder or encoder allocates nothing for a field.

use hosttext::{Codec, Field};

#[test]
fn warm_fields_allocate_nothing() {
    let arabic = include_str!("data/business-ar.txt");
    let hebrew = include_str!("data/business-he.txt").replace('$', "");
    for (ccsid, texts) in
        [(420, arabic), (424, &hebrew), (273, "Größe\nplain"), (939, "A漢字B\nｶﾅ")]
    {
        let codec = Codec::new(ccsid).unwrap().trim(true);
        let (mut decoder, mut encoder, mut text, mut bytes) =
            (codec.decoder(), codec.encoder(), String::new(), Vec::new());
        let mut convert_all = || {
            for (line, length) in texts.lines().flat_map(|line| [(line, 60), (line, 200)]) {
                text.clear();
                bytes.clear();
                encoder.encode_field(line, Field::bytes(length), &mut bytes).unwrap();
                decoder.decode_field(&bytes, &mut text).unwrap();
            }
        };
        assert!(allocation_counter::measure(|| (0..2).for_each(|_| convert_all())).count_total > 0);
        assert_eq!(allocation_counter::measure(convert_all).count_total, 0, "{ccsid}");
    }
}
