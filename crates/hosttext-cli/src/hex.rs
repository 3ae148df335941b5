//! Host bytes as hex text, one field a line.

/// Appends the bytes of a line. It may be in any case, with blanks, quotes, `0x`, `\x` or `X'..'`.
pub fn read(line: &[u8], bytes: &mut Vec<u8>) -> Result<(), String> {
    let digit = |byte: u8| char::from(byte).to_digit(16).map(|digit| digit as u8);
    let mut rest = line;
    loop {
        rest = match rest {
            [] => return Ok(()),
            [b'0' | b'\\', b'x' | b'X', rest @ ..] | [b'x' | b'X', b'\'' | b'"', rest @ ..] => rest,
            [b' ' | b'\t' | b'\'' | b'"', rest @ ..] | [0xC2, 0xA0, rest @ ..] => rest,
            [first, after @ ..] => match (digit(*first), after.first().copied().and_then(digit)) {
                (Some(high), Some(low)) => {
                    bytes.push(high << 4 | low);
                    &after[1..]
                }
                _ => return Err(fault(line, line.len() - rest.len())),
            },
        };
    }
}

/// What is wrong with the pair of digits that should start at `at`.
fn fault(line: &[u8], at: usize) -> String {
    let at = at + usize::from(line[at].is_ascii_hexdigit());
    let column = 1 + String::from_utf8_lossy(&line[..at]).chars().count();
    match String::from_utf8_lossy(&line[at..line.len().min(at + 4)]).chars().next() {
        None | Some(' ' | '\t' | '\'' | '"') => {
            format!("column {}: an odd number of hex digits", column - 1)
        }
        Some(other) => format!("column {column}: {other:?} is not a hex digit"),
    }
}

/// Appends `bytes` in upper case, and a line feed.
pub fn write_line(bytes: &[u8], out: &mut Vec<u8>) {
    let digit = |value: u8| b"0123456789ABCDEF"[usize::from(value)];
    out.extend(bytes.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 0xF)]));
    out.push(b'\n');
}
