//! The settings, and the page of library folders.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use bevy::prelude::*;
use cartwheel_player::{Scale, Settings};
use egui_phosphor::regular as icon;

use super::{Menu, Page, Pages, Row, Wanted};
use crate::profile::Profile;

const PERCENT_STEP: i32 = 10;

#[derive(Clone, Copy)]
enum Choice {
    Change(fn(&mut Settings, isize)),
    /// For the settings that the command line can override.
    Toggle(fn(&mut Profile)),
    Folders,
}

fn stepped(value: u32, step: isize, range: RangeInclusive<u32>) -> u32 {
    value.saturating_add_signed(step as i32 * PERCENT_STEP).clamp(*range.start(), *range.end())
}

pub(super) fn settings(mut pages: Pages, mut profile: ResMut<Profile>) {
    use Choice::{Change, Toggle};
    let now = profile.settings();
    let other_scale = if now.scale == Scale::Whole {
        Change(|to, _| to.scale = Scale::Fit)
    } else {
        Change(|to, _| to.scale = Scale::Whole)
    };
    let mut rows = vec![
        Row::new(
            Change(|to, step| to.volume = stepped(to.volume, step, Settings::VOLUMES)),
            icon::SPEAKER_HIGH,
            "Volume",
        )
        .adjustable(format!("{}%", now.volume)),
        Row::new(other_scale, icon::FRAME_CORNERS, "Scale").adjustable(if now.scale == Scale::Whole {
            "Whole pixels"
        } else {
            "Fit the window"
        }),
        Row::new(Toggle(Profile::toggle_fullscreen), icon::ARROWS_OUT, "Full screen").switch(profile.is_fullscreen()),
        Row::new(Change(|to, _| to.crt ^= true), icon::TELEVISION, "CRT effect").switch(now.crt),
        Row::new(
            Change(|to, step| to.interface_size = stepped(to.interface_size, step, Settings::INTERFACE_SIZES)),
            icon::TEXT_AA,
            "Interface size",
        )
        .adjustable(format!("{}%", now.interface_size)),
        Row::new(Toggle(Profile::toggle_frame_time), icon::GAUGE, "Frame time").switch(profile.shows_frame_time()),
        Row::new(Change(|to, _| to.resume ^= true), icon::BOOKMARK_SIMPLE, "Resume where I left off")
            .switch(now.resume),
        Row::new(Change(|to, _| to.pause_unfocused ^= true), icon::PAUSE, "Pause in the background")
            .switch(now.pause_unfocused),
    ];
    if !profile.is_bundle {
        rows.push(
            Row::new(Choice::Folders, icon::FOLDERS, "Library folders").value(format!("{} added", now.folders.len())),
        );
    }
    match pages.list(Page { width: 500.0, ..Page::titled("Settings") }, &rows) {
        Some((Change(change), step)) => profile.change_settings(|settings| change(settings, step)),
        Some((Toggle(toggle), _)) => toggle(&mut profile),
        Some((Choice::Folders, _)) => pages.open(Menu::Folders),
        None => {}
    }
}

pub(super) fn folders(mut pages: Pages, mut profile: ResMut<Profile>) {
    let mut rows: Vec<Row<Option<PathBuf>>> = vec![Row::new(None, icon::PLUS, "Add a folder or file")];
    let added = profile.settings().folders.iter();
    rows.extend(
        added.map(|path| Row::new(Some(path.clone()), icon::FOLDER, path.display().to_string()).value("Remove")),
    );
    let text = format!(
        "The library always holds {}.\nRemoving a folder here deletes nothing.",
        profile.dirs.cartridges().display()
    );
    match pages.list(Page::wide("Library folders", &text), &rows) {
        Some((Some(path), _)) => profile.change_settings(|settings| settings.folders.retain(|folder| *folder != path)),
        Some((None, _)) => pages.open(Wanted::Cartridges.menu()),
        None => {}
    }
}
