//! Finding out when a part of the window has to be drawn again.
//!
//! X11 without a compositor forgets whatever another window has covered. Bevy cannot tell that from its own requests
//! for a frame, so a second connection listens for it. Other systems keep the picture.

use bevy::prelude::*;
use bevy::window::RawHandleWrapper;
use winit::raw_window_handle::RawWindowHandle;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ChangeWindowAttributesAux, ConnectionExt, EventMask};
use x11rb::rust_connection::RustConnection;

use super::screen::LastScene;

/// A connection whose only events are the window's exposures.
#[derive(Resource)]
struct Exposures(RustConnection);

/// Has the scene drawn again when X11 has lost some of it.
pub(super) struct ExposurePlugin;

impl Plugin for ExposurePlugin {
    fn build(&self, app: &mut App) {
        app.add_systems(First, (listen, forget_scene.run_if(resource_exists::<Exposures>)).chain());
    }
}

fn listen(window: Single<&RawHandleWrapper, Added<RawHandleWrapper>>, mut commands: Commands) {
    let RawWindowHandle::Xlib(handle) = window.get_window_handle() else { return };
    match connect(handle.window as u32) {
        Ok(connection) => commands.insert_resource(Exposures(connection)),
        Err(problem) => error!("a still picture will not be drawn again when it is uncovered: {problem}"),
    }
}

fn connect(window: u32) -> Result<RustConnection, Box<dyn std::error::Error>> {
    let (connection, _) = RustConnection::connect(None)?;
    let wanted = ChangeWindowAttributesAux::new().event_mask(EventMask::EXPOSURE);
    connection.change_window_attributes(window, &wanted)?.check()?;
    Ok(connection)
}

fn forget_scene(exposures: Res<Exposures>, mut last: ResMut<LastScene>) {
    while let Ok(Some(_)) = exposures.0.poll_for_event() {
        last.forget();
    }
}
