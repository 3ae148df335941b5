//! CRTPRTF's parameters.

use hosttext_dds::printer::{Attributes, DeviceType};

use crate::*;

#[test]
fn a_pasted_command_is_read() {
    let command = "crtprtf file(lib/x) frontmgn(2.54 1.27) pagesize(25.4 12.7 *uom) uom(*cm) + \
                   rplunprt(*yes '?') chrid(697 273) text('A (b')";
    let attributes: Attributes = command.parse().unwrap();
    let points = [
        attributes.page_height,
        attributes.page_width,
        attributes.front_margins.top,
        attributes.front_margins.left,
    ];
    assert_eq!(points.map(f64::round), [720.0, 360.0, 72.0, 36.0]);
    assert_eq!((attributes.replacement, attributes.code_page), (Some(0x6F), Some(273)));
    assert_eq!("".parse(), Ok(Attributes::default()));
    let partial: Attributes = "PAGESIZE(*N 090 *N) LPI(8)".parse().unwrap();
    assert_eq!((partial.lines(), partial.columns(), partial.page_height), (66, 90, 594.0));
}

#[test]
fn wrong_parameters_are_named() {
    for (command, expected) in [
        ("DEVTYP(*SCS)", "did you mean DEVTYPE?"),
        ("DEVTYPE(*PDF)", "*AFPDS"),
        ("LPI(5)", "not 5"),
        ("PAGESIZE(20 80) OVRFLW(21)", "1 to 20"),
        ("UOM(*CM) UOM(*CM)", "twice"),
        ("FRONTMGN(1", "never closed"),
    ] {
        let message = command.parse::<Attributes>().unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn the_device_type_follows_from_the_keywords() {
    let device = |keywords| {
        parse("", &[RECORD, &field("     4A", keywords)]).unwrap().attributes().device_type
    };
    assert_eq!(device("UNDERLINE"), Some(DeviceType::Scs));
    assert_eq!(device("TXTRTT(90)"), Some(DeviceType::Afpds));
    expect("DEVTYPE(*SCS) FRONTMGN(1 1)", &[RECORD], "warning device-type");
}
