//! The one type behind keys, pad buttons and menus.

use std::path::PathBuf;

use bevy::prelude::*;
use cartwheel_cartridge::MachineKind;
use cartwheel_pack::Origin;
use cartwheel_player::Slot;

use crate::LiveOptions;

/// Something that the user asked for. Each plugin carries out those that are its concern.
#[derive(Message, Clone)]
pub enum Action {
    /// Start a cartridge where it was left.
    Play(Origin),
    /// Start a cartridge from its beginning.
    PlayAfresh(Origin),
    AddToLibrary(PathBuf),

    Reset,
    /// Stop the machine, or let it run, with no menu in the way.
    Hold(bool),
    StepFrame,
    StepInstruction,
    /// Go back two seconds and hold there.
    StepBack,
    SaveState(Slot),
    LoadState(Slot),
    ToggleText,
    ToggleKeypad,
    Screenshot,
    SaveGif,
    SaveInputs,
    SaveSnapshot,

    Edit(Origin),
    EditLive(LiveOptions),
    NewProject(MachineKind),
    SaveSource,
    ChooseAsset,
    AddAsset(PathBuf),
    /// Copy a bare file into a new project, and edit that.
    MakeProject(Origin),
    TakeLabel,
    Pack,
    /// Save all text and, if that works, do something.
    SaveThen(Box<Action>),
    /// Throw unsaved text away and do something.
    DiscardThen(Box<Action>),

    /// Leave the game or workshop, asking first if text would be lost.
    Leave(Exit),
    /// Leave without asking.
    LeaveNow(Exit),
}

/// Where leaving leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Library,
    Desktop,
}
