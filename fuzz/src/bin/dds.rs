//! DDS source is refused at places inside it or prints, and an edited number keeps its value.
//!
//! Choices: page, and whether to edit a number: then its digits, decimals and decimal format.
//! Sections: source, attributes, rows, referenced source. Or: edit code or word, number.
#![no_main]

use hosttext_dds::edit::{Decimal, DecimalFormat, EditCode, EditWord, Punctuation};
use hosttext_dds::printer::Attributes;
use hosttext_dds::{Diagnostics, PhysicalFile, PrinterFile, SourceText};
use hosttext_fuzz::{Body, Choices, Input, check_message, line_count};
use hosttext_print::output::{HtmlWriter, JsonWriter, PageWriter, TextWriter};
use hosttext_print::{Job, Page, Printer};

libfuzzer_sys::fuzz_target!(|data: &[u8]| hosttext_fuzz::run(data, check));

fn check(Input { mut choices, body }: Input) {
    let ccsid = choices.page().ccsid();
    if choices.flag() {
        return check_editing(choices, body);
    }
    let [source, attributes, rows, referenced] = body.sections();
    let source = match SourceText::decode(source.0, ccsid.filter(|_| choices.flag())) {
        Ok(source) => source.into_text(),
        Err(error) => return check_message(&error),
    };
    let referenced = referenced.text();
    check_physical(&source, &referenced);
    let attributes = attributes.text().parse().inspect_err(check_message).unwrap_or_default();
    if let Some(file) = check_printer(&source, &attributes, &referenced) {
        let job = Job::new().now("2026-01-31T09:05:00".parse().expect("a moment"));
        let job = ccsid.filter(|_| !choices.flag()).into_iter().fold(job, Job::ccsid);
        check_outputs(&print(&file, job, &rows.text()));
    }
}

fn check_diagnostics(faults: &Diagnostics, source: &str) {
    let lines = line_count(source);
    for fault in faults.iter() {
        check_message(fault);
        assert!(source.get(fault.span.range()).is_some(), "{fault:?}");
        assert!((1..=lines).contains(&fault.span.line()) && fault.span.column() > 0, "{fault:?}");
    }
}

fn check_physical(source: &str, referenced: &str) {
    match PhysicalFile::parse(source, &mut |_: &str| Some(referenced.to_owned())) {
        Ok(file) => {
            check_diagnostics(file.warnings(), source);
            assert!(!file.warnings().has_errors());
            let layout = hosttext_records::Layout::from_physical_file(&file).expect("a layout");
            assert_eq!(layout.record_length(), file.record_length());
            assert!((1..=32766).contains(&file.record_length()));
        }
        Err(faults) => {
            check_diagnostics(&faults, source);
            assert!(faults.has_errors());
        }
    }
}

fn check_printer(source: &str, attributes: &Attributes, referenced: &str) -> Option<PrinterFile> {
    let parse = |source: &str| {
        let result = PrinterFile::parse(source, attributes, &mut |_: &str| Some(referenced.into()));
        let faults = result.as_ref().map_or_else(Clone::clone, |file| file.warnings().clone());
        assert_eq!(faults.has_errors(), result.is_err());
        check_diagnostics(&faults, source);
        (result.ok(), faults.iter().map(ToString::to_string).collect::<Vec<_>>())
    };
    let (file, faults) = parse(source);
    if !source.contains('\r') {
        assert_eq!(parse(&source.replace('\n', "\r\n")).1, faults, "line ends matter");
    }
    file
}

/// The first pages of the preview and of the rows.
fn print(file: &PrinterFile, job: Job, rows: &str) -> Vec<Page> {
    let Ok(mut printer) = Printer::new(file, job).inspect_err(check_message) else {
        return Vec::new();
    };
    let rows = rows.lines().map(|row| printer.write(&row.parse()?));
    rows.filter_map(Result::err).for_each(|error| check_message(&error));
    let _ = printer.preview().inspect_err(check_message);
    printer.end_page();
    printer.warnings().iter().for_each(check_message);
    std::iter::from_fn(|| printer.next_page()).take(8).collect()
}

fn check_outputs(pages: &[Page]) {
    let (mut text, mut json, mut html) = (Vec::new(), Vec::new(), Vec::new());
    for writer in [
        &mut TextWriter::new(&mut text) as &mut dyn PageWriter,
        &mut JsonWriter::new(&mut json),
        &mut HtmlWriter::new(&mut html, "Report"),
    ] {
        pages.iter().try_for_each(|page| writer.write_page(page)).expect("memory takes any page");
        writer.finish().expect("memory takes any page");
    }
    let [text, html] = [text, html].map(|bytes| String::from_utf8(bytes).expect("UTF-8"));
    assert!(!text.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\x0C')), "{text:?}");
    assert!(!html.contains("<script"), "{html}");

    let json: serde_json::Value = serde_json::from_slice(&json).expect("JSON");
    for (page, written) in pages.iter().zip(0..).map(|(page, at)| (page, &json["pages"][at])) {
        for (run, written) in page.runs.iter().zip(0..).map(|(run, at)| (run, &written["runs"][at]))
        {
            assert!(run.left <= run.right && (run.right + run.baseline).is_finite(), "{run:?}");
            assert_eq!(
                (written["text"].as_str(), written["visual"].as_str()),
                (Some(&*run.text), Some(&*run.visual))
            );
        }
    }
}

fn check_editing(mut choices: Choices, body: Body) {
    let [editing, text] = body.sections().map(Body::text);
    let length = 1 + choices.below(63);
    let decimals = choices.below(length + 1);
    let Ok(number) = Decimal::parse(&text, length, decimals).inspect_err(check_message) else {
        return;
    };
    let value = number.to_f64();
    assert_eq!(text.trim().parse(), Ok(value), "{number:?}");
    let magnitude = text.trim().trim_start_matches('-');
    let digits = Decimal::parse(magnitude, length, decimals).expect("a number").unedited();
    let keeps_digits = |edited: &str| {
        let shown: String = edited.chars().filter(char::is_ascii_digit).collect();
        shown.trim_start_matches('0') == digits.trim_start_matches('0')
    };

    if let Ok(word) = EditWord::new(&editing, length) {
        let edited = word.apply(&number);
        assert_eq!(edited.chars().count(), editing.chars().count(), "{edited:?}");
        // A digit in a word is a constant, except for the one zero that stops suppression.
        let has_digits = editing.replacen("0 ", "", 1).contains(|c: char| c.is_ascii_digit());
        let stops_twice = editing.contains('*') && editing.contains('0');
        assert!(has_digits || stops_twice || keeps_digits(&edited), "{editing:?} {edited:?}");
    }
    if let Ok(code) = EditCode::new(&editing, length) {
        let mut punctuation = Punctuation::default();
        punctuation.decimal_format =
            choices.pick(&[DecimalFormat::Blank, DecimalFormat::I, DecimalFormat::J]);
        let [edited, zero] =
            [number, Decimal::zero(length, decimals)].map(|n| code.apply(&n, punctuation));
        assert_eq!(edited.chars().count(), zero.chars().count(), "{edited:?} {zero:?}");
        assert!(code.code() == 'X' || keeps_digits(&edited), "{editing:?} {edited:?}");
        if matches!(code.code(), 'A'..='D' | 'J'..='Q') && !editing.contains('-') {
            assert_eq!(edited.contains(['-', 'R']), value < 0.0, "{editing:?} {edited:?}");
        }
    }
}
