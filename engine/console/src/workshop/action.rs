//! What the user can ask of the workshop.

use std::path::PathBuf;

use bevy::prelude::*;
use cartwheel_cartridge::MachineKind;
use cartwheel_pack::Origin;

use crate::base::{Action, LiveOptions};

/// An action of the workshop's.
#[derive(Message, Clone)]
pub enum WorkshopAction {
    Edit(Origin),
    EditLive(LiveOptions),
    NewProject(MachineKind),
    /// Start a g1 game that is written in mlg1.
    NewMlg1Project,
    /// Copy a bare file into a new project, and edit that.
    MakeProject(Origin),
    Save,
    ChooseAsset,
    /// Give a file to the editor that takes its kind, or else add it as an asset.
    OfferFile(PathBuf),
    AddAsset(PathBuf),
    TakeLabel,
    Pack,
    /// Save all text and, if that works, do something.
    SaveThen(Action),
    /// Throw unsaved text away and do something.
    DiscardThen(Action),
}
