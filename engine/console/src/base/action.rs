//! The one type behind keys, pad buttons and menu rows.

use std::sync::Arc;

use bevy::prelude::*;

/// Something that the user can ask for, in a form that a layer can hold without knowing what it is.
///
/// Any message converts into one. Each plugin defines the messages that are its concern, and reads
/// them in [`Act::Actions`](super::Act::Actions).
#[derive(Clone)]
pub struct Action {
    effect: Arc<dyn Fn(&mut World) + Send + Sync>,
    /// Whether the menus stay open when a row does this.
    pub keeps_menus: bool,
}

impl Action {
    /// An action that changes the world itself, where a message would be in the way.
    pub fn new(effect: impl Fn(&mut World) + Send + Sync + 'static) -> Self {
        Self { effect: Arc::new(effect), keeps_menus: false }
    }
}

impl<M: Message + Clone> From<M> for Action {
    fn from(message: M) -> Self {
        Self::new(move |world| _ = world.write_message(message.clone()))
    }
}

/// The actions that have been asked for and not yet delivered.
#[derive(Resource, Default)]
pub struct Actions(Vec<Action>);

impl Actions {
    pub fn send(&mut self, action: impl Into<Action>) {
        self.0.push(action.into());
    }
}

pub(super) fn deliver(world: &mut World) {
    let waiting = std::mem::take(&mut world.resource_mut::<Actions>().0);
    for action in waiting {
        (action.effect)(world);
    }
}
