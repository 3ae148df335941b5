//! Host bytes as hex text, one field a line.

/// Appends the bytes of a line.
pub fn read(line: &[u8], bytes: &mut Vec<u8>) -> Result<(), String> {
    hosttext::read_hex(line, bytes).map_err(|error| error.to_string())
}

/// Appends `bytes` in upper case, and a line feed.
pub fn write_line(bytes: &[u8], out: &mut Vec<u8>) {
    let digit = |value: u8| b"0123456789ABCDEF"[usize::from(value)];
    out.extend(bytes.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 0xF)]));
    out.push(b'\n');
}
