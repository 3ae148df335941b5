//! What counts as the same letter. `cargo xtask letters` counts by this file too.

/// Whether a character is a vowel mark or a joining stroke, which stands inside a word without changing it.
pub(crate) fn is_transparent(character: char) -> bool {
    matches!(character, '\u{300}'..='\u{36F}' | '\u{5B0}'..='\u{5BD}' | '\u{5C1}' | '\u{5C2}')
        || matches!(character, '\u{640}' | '\u{64B}'..='\u{652}' | '\u{200C}')
}

/// Whether a letter is a whole syllable or word, and so is counted alone rather than in pairs.
pub(crate) fn stands_alone(letter: char) -> bool {
    matches!(letter, '\u{3000}'..='\u{D7FF}' | '\u{F900}'..='\u{FAFF}' | '\u{20000}'..)
}

/// The letter that a character counts as, without the differences that host data often loses.
pub(crate) fn letter(character: char) -> Option<char> {
    const SMALL_KANA: [char; 9] = ['ｱ', 'ｲ', 'ｳ', 'ｴ', 'ｵ', 'ﾔ', 'ﾕ', 'ﾖ', 'ﾂ'];
    Some(match character {
        'a'..='z' | 'A'..='Z' => character.to_ascii_lowercase(),
        ..'À' | '\u{2B0}'..='\u{2FF}' | '\u{2100}'..='\u{2FFF}' | 'Ａ'..='ｚ' => return None,
        'ς' => 'σ',
        'إ' => 'ا',
        'ș' | 'Ș' => 'ş',
        'ț' | 'Ț' => 'ţ',
        'ｧ'..='ｯ' => SMALL_KANA[character as usize - 'ｧ' as usize],
        // Common letters without case, which the general rule is slow for, and Thai's tone marks.
        '\u{5D0}'..='\u{5EA}' | '\u{621}'..='\u{64A}' | '\u{E01}'..='\u{E3A}' => character,
        '\u{E40}'..='\u{E4E}' | '一'..='鿿' | '가'..='힣' | 'ｦ'..='ﾟ' => character,
        _ if character.is_alphabetic() => character.to_lowercase().next()?,
        _ => return None,
    })
}
