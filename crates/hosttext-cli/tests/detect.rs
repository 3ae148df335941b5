//! `hosttext detect` and `hosttext inspect`.

mod common;

use common::{hosttext, hosttext_in};
use serde_json::{Value, json};

const NAMES: &str = include_str!("../../../samples/text/ar.txt");

fn first_guess(arguments: &str, input: &[u8]) -> Value {
    let guesses: Value = serde_json::from_str(hosttext(arguments, input).text()).unwrap();
    guesses[0].clone()
}

fn converted(arguments: &str, input: impl AsRef<[u8]>) -> Vec<u8> {
    hosttext(&format!("convert {arguments}"), input).says(0, &[]).stdout.clone()
}

#[test]
fn json_has_the_guesses_best_first() {
    let best = first_guess("detect --json samples/records/arabic-customers.dat", b"");
    let keys =
        ["ccsid", "string_type", "record_length", "unsure", "tie", "framing", "binary", "transfer"];
    assert_eq!(
        json!(keys.map(|key| &best[key])),
        json!([420, 4, 156, false, true, "fixed", true, null])
    );
    assert!(best["confidence"].as_f64().unwrap() > 0.9);
    assert!(best["preview"].as_str().unwrap().contains("عبد السلام"));

    let best = first_guess("detect --json samples/records/japanese-orders.dat", b"");
    assert_eq!(
        json!([best["ccsid"], best["record_length"], best["framing"]]),
        json!([930, null, "rdw"])
    );
}

#[test]
#[cfg(unix)]
fn the_last_line_is_a_command_that_gives_the_text() {
    let visual = converted("-t 420", NAMES);
    let files = [
        converted("-t 420 --record-length 48", NAMES),
        converted("-t 420 --to-type 5 --swap-lf-nl", NAMES),
        converted("-t 420 --hex", NAMES),
        converted("-f 420 --raw", &visual),
        converted("-f 37 -t 819", &visual),
    ];
    let (folder, name) = (tempfile::tempdir().unwrap(), "-it's$odd");
    for file in files {
        std::fs::write(folder.path().join(name), file).unwrap();
        let found = hosttext_in(folder.path(), &format!("detect -- {name}"), "");
        let command = found.text().lines().last().unwrap();
        let script = format!("hosttext() {{ \"$PROGRAM\" \"$@\"; }}; {command}");
        let mut shell = std::process::Command::new("sh");
        shell
            .args(["-c", &script])
            .env("PROGRAM", env!("CARGO_BIN_EXE_hosttext"))
            .current_dir(&folder);
        assert_eq!(shell.output().unwrap().stdout, converted("-f 420", &visual), "{command}");
    }
}

#[test]
fn the_plain_form_speaks_of_ties_doubt_and_converted_files() {
    let says = |input: &[u8], phrase: &str| {
        let found = hosttext("detect", input);
        assert!(found.text().contains(phrase), "no {phrase:?} in {}", found.text());
    };
    says(&converted("-t 37", "THE BALANCE OF THE ACCOUNT"), "a tie with 1140, 500");
    says(&[0xC1], "unsure");
    says(b"The balance of the account is 120\n", "This is ASCII, not EBCDIC");
    says(b"1234\n5678\n9012\n", "hosttext convert -f 1208\n");
    hosttext("detect", "").says(1, &["standard input is empty"]);
    hosttext("detect --hex", "C1C2\nC1G2\n").says(1, &["line 2, column 3"]);
}

#[test]
fn inspect_gives_a_row_for_each_cell() {
    let expected = "\
line 1: 3 bytes of ibm-420, string type 4, read right to left
Offset  Bytes  Shape     Level  Place  Character                                        Note
0       BB     isolated  1      4      U+0645 ARABIC LETTER MEEM
1       B9     final     1      2,3    U+FEFC ARABIC LIGATURE LAM WITH ALEF FINAL FORM  one cell for several letters
2       78     initial   1      1      U+FEB3 ARABIC LETTER SEEN INITIAL FORM
Result: \"سلام\"
";
    assert_eq!(hosttext("inspect -f 420 --hex", "X'bbb978'\r\n\r\n").text(), expected);
    assert_eq!(hosttext("inspect -f 420", [0xBB, 0xB9, 0x78]).text(), expected);
}

#[test]
fn inspect_explains_bad_bytes_and_keeps_controls_off_the_terminal() {
    let found = hosttext("inspect -f 939 --hex", "270E4541FEFE");
    for phrase in
        ["SHIFT OUT", "4E00 一", "! no character has the code 0xFEFE", "! no SI", "\"<1B>一"]
    {
        assert!(found.text().contains(phrase), "no {phrase:?} in {}", found.text());
    }
}

#[test]
fn inspect_can_pick_one_field_of_one_record() {
    let records = converted("-t 37", "abcdefghi");
    let pick = "inspect -f 37 --record-length 3 --record";
    let found = hosttext(&format!("{pick} 2 --offset 1 --length 1"), &records);
    assert!(
        found.text().starts_with("record 2: 1 byte ") && found.text().ends_with("Result: \"e\"\n")
    );
    hosttext(&format!("{pick} 4"), &records).says(1, &["ends before record 4"]);
    hosttext(&format!("{pick} 1 --length 4"), &records).says(1, &["record 1", "3 bytes"]);
    hosttext("inspect -f 37", vec![0x40; 70_000]).says(1, &["at most 65536", "--record-length"]);
    hosttext("inspect -f 37 --hex", "C1C").says(1, &["line 1", "odd number"]);
    hosttext("inspect -f 37", "").says(1, &["no bytes"]);
}
