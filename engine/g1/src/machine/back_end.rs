//! The three ways to execute a program. All give the same results.

use std::sync::Arc;

use super::interpreter::{Cause, Core};
#[cfg(feature = "native")]
use crate::native::{Native, Tuning};
use crate::portable::Portable;
use crate::program::Image;

pub(crate) enum BackEnd {
    /// The plain interpreter, which is the yardstick for the others.
    Interpreter,
    Portable(Portable),
    #[cfg(feature = "native")]
    Native(Native),
}

impl BackEnd {
    /// The fastest that this build has for this processor.
    pub fn fastest(image: &Arc<Image>) -> Self {
        #[cfg(feature = "native")]
        if Native::is_supported() {
            return Self::Native(Native::new(image.clone(), Tuning::default()));
        }
        Self::Portable(Portable::new(image))
    }

    /// Runs until the tick is over or the fuel is spent.
    pub fn run(&mut self, image: &Image, core: &mut Core) -> Result<(), Cause> {
        match self {
            Self::Interpreter => core.interpret(&image.code, 0, 0),
            Self::Portable(portable) => portable.run(&image.code, core),
            #[cfg(feature = "native")]
            Self::Native(native) => native.run(core),
        }
    }
}
