//! Leaving a game or a screen.

use bevy::prelude::*;

use super::Screen;

/// Where leaving leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Library,
    Desktop,
}

/// Leave, unless a screen objects in [`Act::Object`](super::Act::Object).
#[derive(Message, Clone, Copy)]
pub struct AskToLeave(pub Exit);

/// Leave without asking. Whoever has something to write reads this in [`Act::Leave`](super::Act::Leave).
#[derive(Message, Clone, Copy)]
pub struct Leave(pub Exit);

pub(super) fn grant(mut requests: ResMut<Messages<AskToLeave>>, mut leaving: MessageWriter<Leave>) {
    if let Some(AskToLeave(exit)) = requests.drain().last() {
        leaving.write(Leave(exit));
    }
}

pub(super) fn leave(
    mut leaving: MessageReader<Leave>,
    mut screen: ResMut<NextState<Screen>>,
    mut exit: MessageWriter<AppExit>,
) {
    for Leave(to) in leaving.read() {
        match to {
            Exit::Library => screen.set(Screen::HOME),
            Exit::Desktop => _ = exit.write(AppExit::Success),
        }
    }
}
