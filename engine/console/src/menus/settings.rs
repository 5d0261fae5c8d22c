//! The settings.

use std::ops::RangeInclusive;

use bevy::prelude::*;
use cartwheel_player::{Scale, Settings};
use egui_phosphor::regular as icon;

use super::{Menu, Page, Pages, Row};
use crate::base::{Action, Offers, Place, Profile, Subject};

const PERCENT_STEP: i32 = 10;

#[derive(Clone)]
pub struct SettingsMenu;

impl Menu for SettingsMenu {}

#[derive(Clone)]
enum Choice {
    Change(fn(&mut Settings, isize)),
    /// For the settings that the command line can override.
    Toggle(fn(&mut Profile)),
    Offered(Action),
}

fn stepped(value: u32, step: isize, range: RangeInclusive<u32>) -> u32 {
    value.saturating_add_signed(step as i32 * PERCENT_STEP).clamp(*range.start(), *range.end())
}

pub(super) fn settings(mut pages: Pages, offers: Res<Offers>, mut profile: ResMut<Profile>) {
    let mut rows = own_rows(&profile);
    for offer in offers.at(Place::Settings, &Subject::general(&profile)) {
        rows.push(Row::from(offer).map(Choice::Offered));
    }

    match pages.list(Page { width: 500.0, ..Page::titled("Settings") }, &rows) {
        Some((Choice::Change(change), step)) => profile.change_settings(|settings| change(settings, step)),
        Some((Choice::Toggle(toggle), _)) => toggle(&mut profile),
        Some((Choice::Offered(action), _)) => pages.finish(action),
        None => {}
    }
}

fn own_rows(profile: &Profile) -> Vec<Row<Choice>> {
    use Choice::{Change, Toggle};

    let now = profile.settings();
    let volume = Change(|to, step| to.volume = stepped(to.volume, step, Settings::VOLUMES));
    let size = Change(|to, step| to.interface_size = stepped(to.interface_size, step, Settings::INTERFACE_SIZES));
    let (scale, other_scale) = match now.scale {
        Scale::Whole => ("Whole pixels", Change(|to, _| to.scale = Scale::Fit)),
        Scale::Fit => ("Fit the window", Change(|to, _| to.scale = Scale::Whole)),
    };
    let resume = Change(|to, _| to.resume ^= true);
    let pause = Change(|to, _| to.pause_unfocused ^= true);

    vec![
        Row::new(volume, icon::SPEAKER_HIGH, "Volume").adjustable(format!("{}%", now.volume)),
        Row::new(other_scale, icon::FRAME_CORNERS, "Scale").adjustable(scale),
        Row::new(Toggle(Profile::toggle_fullscreen), icon::ARROWS_OUT, "Full screen").switch(profile.is_fullscreen()),
        Row::new(Change(|to, _| to.crt ^= true), icon::TELEVISION, "CRT effect").switch(now.crt),
        Row::new(size, icon::TEXT_AA, "Interface size").adjustable(format!("{}%", now.interface_size)),
        Row::new(Toggle(Profile::toggle_frame_time), icon::GAUGE, "Frame time").switch(profile.shows_frame_time()),
        Row::new(resume, icon::BOOKMARK_SIMPLE, "Resume where I left off").switch(now.resume),
        Row::new(pause, icon::PAUSE, "Pause in the background").switch(now.pause_unfocused),
    ]
}
