//! `#width`, `#height`, `#tickrate` and `#memory`.

use std::ops::RangeInclusive;

use cartwheel_g1::limits::{MEMORY_WORDS, SCREEN_SIDE, TICK_RATE};

use crate::report::Report;
use crate::syntax::tree::Item;

/// The words that may follow `#`.
pub const SETTINGS: [&str; 4] = ["width", "height", "tickrate", "memory"];

/// The shape of the machine.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub width: u32,
    pub height: u32,
    pub tick_rate: u32,
    /// Words of memory beyond those that the compiler places.
    pub spare_memory: u32,
}

impl Settings {
    pub const DEFAULT: Self = Self { width: 100, height: 100, tick_rate: 60, spare_memory: 0 };

    /// The last value given for each holds, in whichever file.
    pub fn read(items: &[Item], report: &mut Report) -> Self {
        let mut settings = Self::DEFAULT;
        for item in items {
            let Item::Setting { name, value, at } = item else { continue };
            let Some((setting, range)) = settings.named(&name.text) else {
                let error = report.error(name.at, format!("there is no setting `#{}`", name.text));
                report.push(error.help("use #width, #height, #tickrate or #memory").suggest(&name.text, SETTINGS));
                continue;
            };

            match u32::try_from(*value).ok().filter(|value| range.contains(value)) {
                Some(value) => *setting = value,
                None => {
                    let (least, most) = range.into_inner();
                    report.fail(*at, format!("{} is {value}, outside the limits of {least} to {most}", name.text));
                }
            }
        }
        settings
    }

    /// In the order of [`SETTINGS`].
    pub fn values(self) -> [u32; 4] {
        [self.width, self.height, self.tick_rate, self.spare_memory]
    }

    fn named(&mut self, name: &str) -> Option<(&mut u32, RangeInclusive<u32>)> {
        match name {
            "width" => Some((&mut self.width, 1..=SCREEN_SIDE)),
            "height" => Some((&mut self.height, 1..=SCREEN_SIDE)),
            "tickrate" => Some((&mut self.tick_rate, 1..=TICK_RATE)),
            "memory" => Some((&mut self.spare_memory, 0..=MEMORY_WORDS)),
            _ => None,
        }
    }
}
