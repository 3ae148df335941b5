//! The RTL attribute of Windows dialogs and their controls.

use std::collections::BTreeMap;

use crate::Direction;

/// What happens to a dialog's controls when the dialog changes direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExistingControls {
    /// They keep their own directions.
    Keep,
    /// They take the dialog's new one.
    Change,
}

/// The directions of a dialog and of its controls, which go by name.
///
/// ```
/// use hosttext_screen::{Direction, Session};
///
/// let mut dialog = Session::new().default_direction(Direction::Rtl).dialog();
/// dialog.add_control("#NAME");
/// assert_eq!(dialog.control_direction("#NAME"), Some(Direction::Rtl));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dialog {
    direction: Direction,
    controls: BTreeMap<String, Direction>,
}

impl Dialog {
    pub(crate) fn new(direction: Direction) -> Dialog {
        Dialog { direction, controls: BTreeMap::new() }
    }

    /// The dialog's screen direction.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// Changes the dialog's direction.
    pub fn set_direction(&mut self, direction: Direction, controls: ExistingControls) {
        self.direction = direction;
        if controls == ExistingControls::Change {
            self.controls.values_mut().for_each(|control| *control = direction);
        }
    }

    /// Adds a control, which starts with the direction that the dialog has now.
    pub fn add_control(&mut self, name: impl Into<String>) {
        self.set_control_direction(name, self.direction);
    }

    /// Gives a control a direction of its own, adding the control if it is new.
    pub fn set_control_direction(&mut self, name: impl Into<String>, direction: Direction) {
        self.controls.insert(name.into(), direction);
    }

    /// The direction of a control, if there is one of this name.
    pub fn control_direction(&self, name: &str) -> Option<Direction> {
        self.controls.get(name).copied()
    }
}
