//! Why there is no window.

use std::panic::{self, AssertUnwindSafe};

const NO_DRIVER: &str = "cannot open a window: no usable graphics driver was found\n\
    Cartwheel needs Vulkan, OpenGL 3.3, OpenGL ES 3, Metal or Direct3D 12.\n\
    On Debian or Ubuntu, install mesa-vulkan-drivers, which also works without a graphics card.\n\
    `cartwheel render` needs no driver.";

/// Why the window did not open, or closed by itself. The text says what to do.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WindowError {
    /// There is no desktop to open it on.
    #[error(
        "cannot open a window: no display was found\n\
        Run Cartwheel in a desktop session (DISPLAY or WAYLAND_DISPLAY must name a working display),\n\
        or use `cartwheel render`, which needs none."
    )]
    NoDisplay,
    /// Nothing can draw.
    #[error("{NO_DRIVER}")]
    NoDriver,
    /// A library of the system's could not be loaded.
    #[error("cannot open a window: a system library is missing; tools/run names the packages\n{0}")]
    MissingLibrary(String),
    /// The renderer did not start, for another reason.
    #[error("{NO_DRIVER}\nThe cause: {0}")]
    Renderer(String),
    /// It was open, and then failed.
    #[error("the window closed because the display or the graphics driver failed")]
    Lost,
}

/// Bevy panics when it finds no display; this turns that into an error.
pub(super) fn catch(set_up: impl FnOnce()) -> Result<(), WindowError> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let outcome = panic::catch_unwind(AssertUnwindSafe(set_up));
    panic::set_hook(hook);

    let Err(payload) = outcome else { return Ok(()) };
    let cause = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    Err(match cause.unwrap_or_default() {
        cause if cause.contains("could not be loaded") || cause.contains("LibraryOpenError") => {
            WindowError::MissingLibrary(cause.to_owned())
        }
        _ => WindowError::NoDisplay,
    })
}
