//! The rules that a printer file's source must keep.

mod device;
mod item;
mod program;
mod record;
mod scope;

use std::collections::HashSet;

pub use device::{Device, uses_afpds_attributes};
pub use item::item;
pub use program::program_fields;
pub use record::record;
pub use scope::Scope;

use super::keywords::MOVES;
use super::{Attributes, DeviceType, Effect, Format, Item};
use crate::syntax::Tree;
use crate::{Code, Diagnostics};

const MAX_FORMATS: usize = 1024;

/// The rules for the file as a whole.
pub fn file(
    tree: &Tree,
    scope: &Scope,
    formats: &[Format],
    attributes: &Attributes,
    faults: &mut Diagnostics,
) {
    if let Some(record) = tree.records.get(MAX_FORMATS) {
        let message = format!("a printer file has at most {MAX_FORMATS} record formats");
        faults.error(Code::Structure, record.head.span, message);
    }
    let mut names = HashSet::new();
    for head in
        tree.records.iter().map(|record| &record.head).filter(|head| !names.insert(&head.name))
    {
        faults.error(
            Code::Name,
            head.span,
            format!("there is already a record format {}", head.name),
        );
    }
    for used in &scope.uses {
        let message =
            format!("a file-level keyword cannot use the program-to-system field {}", used.name);
        faults.error(Code::ProgramField, used.span, message);
    }
    for skip in scope.named(&MOVES) {
        if attributes.device_type == Some(DeviceType::Afpds) {
            let message =
                format!("{} is not allowed at file level with DEVTYPE(*AFPDS)", skip.name);
            faults.error(Code::DeviceType, skip.span, message);
        } else if skip.condition.is_always() {
            let message = format!("{} needs an option indicator at file level", skip.name);
            faults.error(Code::IndicatorsRequired, skip.span, message);
        }
    }
    let items: Vec<_> = formats.iter().flat_map(|format| &format.items).collect();
    let unconverted = tree.keywords().any(|keyword| keyword.word(1) == Some("*NOCONVERT"));
    unicode_scope(scope, &items, unconverted, faults);
}

/// The rules for CCSID and FONTNAME above field level. `unconverted` says whether a
/// `CCSID(... *NOCONVERT)` stands anywhere in reach.
fn unicode_scope(scope: &Scope, items: &[&Item], unconverted: bool, faults: &mut Diagnostics) {
    let is_unicode = |item: &&Item| item.has(|effect| matches!(effect, Effect::Unicode { .. }));
    if let Some(keyword) = scope.keyword("CCSID").filter(|_| !items.iter().any(is_unicode)) {
        let message = format!("CCSID is ignored: the {} has no field of type G", scope.level);
        faults.warn(Code::KeywordIgnored, keyword.span, message);
    }
    if let Some(span) = scope.unicode_font().filter(|_| !unconverted) {
        faults.error(Code::KeywordRequired, span, item::FONTNAME_NEEDS);
    }
}
