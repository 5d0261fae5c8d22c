//! The pages for setting a gamepad up, and for offering that.

use bevy::prelude::*;
use cartwheel_cartridge::PadButton;
use cartwheel_player::pads::{Mapping, Role, SetUp};
use egui_phosphor::regular as icon;

use super::{Menu, Menus, Page, Pages, Row, add_page};
use crate::base::{Act, Offer, Place, add_offer};
use crate::input::{Invitation, Pads};
use crate::ui::{Notice, Toasts};

const LABEL: &str = "Set up this gamepad";

/// Asks for each direction and button in turn.
#[derive(Clone)]
pub struct PadSetUp;

impl Menu for PadSetUp {}

/// Offers the set-up for a pad that has no known mapping.
#[derive(Clone)]
pub struct UnknownPad;

impl Menu for UnknownPad {}

pub(super) fn add(app: &mut App) {
    add_offer(app, Place::Settings, |_| Some(Offer::new(icon::GAME_CONTROLLER, LABEL, PadSetUp.opening())));
    add_page::<PadSetUp, _>(app, set_up);
    add_page::<UnknownPad, _>(app, unknown_pad);
    app.add_systems(Startup, report_file_problems).add_systems(Update, follow_pads.after(Act::Results));
}

fn report_file_problems(pads: Res<Pads>, mut menus: ResMut<Menus>) {
    let problems = pads.known.problems();
    if !problems.is_empty() {
        eprintln!("{problems}");
        menus.open(Notice::new("Gamepad mappings not read", problems));
    }
}

/// Opens the offer when it is due, and ends whatever has lost its page.
fn follow_pads(mut pads: ResMut<Pads>, mut menus: ResMut<Menus>) {
    if pads.invitation == Some(Invitation::Due) {
        pads.invitation = Some(Invitation::Shown);
        menus.open(UnknownPad);
    }

    pads.invitation.take_if(|_| menus.top::<UnknownPad>().is_none());
    pads.set_up.take_if(|_| menus.top::<PadSetUp>().is_none());
}

#[derive(Clone, Copy)]
enum Reply {
    SetUp,
    NotNow,
    Never,
}

fn unknown_pad(mut pages: Pages, mut pads: ResMut<Pads>, mut toasts: ResMut<Toasts>) {
    let Some(model) = pads.model().filter(|_| pads.invitation.is_some()) else { return pages.menus.close() };
    let advice = if pads.can_accept() { "Some of them may be wrong" } else { "Press any of them to set it up" };
    let text = format!("Cartwheel does not know the buttons of \"{}\".\n{advice}.", model.name);
    let rows = [
        Row::new(Reply::SetUp, icon::GAME_CONTROLLER, LABEL),
        Row::new(Reply::NotNow, icon::CLOCK, "Not now"),
        Row::new(Reply::Never, icon::X, "Do not ask about it again"),
    ];

    let picked = pages.list(Page::wide("A new gamepad", &text), &rows).map(|(reply, _)| reply);
    let pressed = (pads.invitation == Some(Invitation::Accepted)).then_some(Reply::SetUp);
    let Some(reply) = picked.or(pressed) else { return };

    pages.menus.close();
    match reply {
        Reply::SetUp => pages.open(PadSetUp),
        Reply::NotNow => {}
        Reply::Never => store(&mut pads, None, "It can still be set up in the settings", &mut toasts),
    }
}

#[derive(Clone, Copy)]
enum Choice {
    Skip,
    GoBack,
    Finish,
    Cancel,
    Forget,
}

fn set_up(mut pages: Pages, mut pads: ResMut<Pads>, mut toasts: ResMut<Toasts>) {
    if pads.set_up.is_none() {
        pads.begin_set_up();
    }

    let (Some(model), Some(set_up)) = (pads.model(), &pads.set_up) else {
        let page = Page::wide(LABEL, "No gamepad is plugged in. The set-up begins as soon as there is one.");
        if pages.list(page, &[Row::new((), icon::X, "Cancel").key("Esc")]).is_some() {
            pages.menus.close();
        }
        return;
    };

    let choice = match set_up.question() {
        Some(role) => {
            let (number, count) = (set_up.answers().len() + 1, SetUp::questions().count());
            let text = format!(
                "{}: {number} of {count}\nPress it and let go. If the pad has none, press an earlier one again.",
                model.name
            );
            let rows = rows(pads.known.is_settled(model.id));
            pages.list(Page::wide(&format!("Press {}", name_of(role)), &text), &rows).map(|(choice, _)| choice)
        }
        None => Some(Choice::Finish),
    };

    if let Some(choice) = choice {
        carry_out(choice, &mut pads, &mut pages.menus, &mut toasts);
    }
}

fn rows(can_forget: bool) -> Vec<Row<Choice>> {
    let mut rows = vec![
        Row::new(Choice::Skip, icon::SKIP_FORWARD, "Skip this one"),
        Row::new(Choice::GoBack, icon::SKIP_BACK, "Go back one"),
        Row::new(Choice::Finish, icon::CHECK, "Finish here"),
        Row::new(Choice::Cancel, icon::X, "Cancel").key("Esc"),
    ];
    rows.extend(can_forget.then(|| Row::new(Choice::Forget, icon::ARROW_COUNTER_CLOCKWISE, "Restore the defaults")));
    rows
}

fn carry_out(choice: Choice, pads: &mut Pads, menus: &mut Menus, toasts: &mut Toasts) {
    let Some(set_up) = &mut pads.set_up else { return };
    let mapping = set_up.answers().iter().any(Option::is_some).then(|| set_up.mapping());

    match (choice, mapping) {
        (Choice::Skip, _) => return set_up.skip(),
        (Choice::GoBack, _) => return set_up.go_back(),
        (Choice::Finish, Some(mapping)) => store(pads, Some(&mapping), "The gamepad is set up", toasts),
        (Choice::Finish, None) => toasts.tell("Nothing was pressed, so the gamepad stays as it was"),
        (Choice::Forget, _) => store(pads, None, "The gamepad is back to its defaults", toasts),
        (Choice::Cancel, _) => {}
    }
    menus.close();
}

fn store(pads: &mut Pads, mapping: Option<&Mapping>, success: &str, toasts: &mut Toasts) {
    toasts.report(pads.store(mapping).map(|()| success.to_owned()));
}

/// Face buttons go by position, since makers letter them differently.
fn name_of(role: Role) -> &'static str {
    let Role::Button(button) = role else { return "Home, the menu button" };
    match button {
        PadButton::Up => "up",
        PadButton::Down => "down",
        PadButton::Left => "left",
        PadButton::Right => "right",
        PadButton::South => "the bottom face button",
        PadButton::East => "the right face button",
        PadButton::West => "the left face button",
        PadButton::North => "the top face button",
        PadButton::LeftShoulder => "the left shoulder button",
        PadButton::RightShoulder => "the right shoulder button",
        PadButton::LeftTrigger => "the left trigger",
        PadButton::RightTrigger => "the right trigger",
        PadButton::Select => "Select",
        PadButton::Start => "Start",
    }
}
