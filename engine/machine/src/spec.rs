//! What is the same for every program of a machine.

/// Frames a second, on every machine.
pub const FRAME_RATE: u32 = 60;

/// The fixed facts of a machine.
#[derive(Debug, PartialEq, Eq)]
pub struct Spec {
    /// The name in manifests and on the command line, such as `bytepusher`.
    pub name: &'static str,
    /// The name shown to people, such as `BytePusher`.
    pub title: &'static str,
    /// Samples a second, a multiple of [`FRAME_RATE`]; `None` for a machine without sound.
    pub sample_rate: Option<u32>,
    /// The buttons' names. Button `n` is bit `n` of [`Input::buttons`](crate::Input::buttons).
    pub buttons: &'static [&'static str],
    /// Whether programs can read the pointer.
    pub has_pointer: bool,
    /// Whether programs can read typed characters.
    pub has_typing: bool,
}

impl Spec {
    /// The bit of the button called `name`, in any letter case.
    pub fn button_mask(&self, name: &str) -> Option<u32> {
        self.buttons.iter().position(|button| button.eq_ignore_ascii_case(name)).map(|index| 1 << index)
    }

    /// The names of the buttons whose bits are set.
    pub fn button_names(&self, mask: u32) -> impl Iterator<Item = &'static str> {
        self.buttons.iter().enumerate().filter(move |(index, _)| mask >> index & 1 == 1).map(|(_, name)| *name)
    }
}
