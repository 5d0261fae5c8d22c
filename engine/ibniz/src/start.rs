//! The start in TYX mode.
//!
//! Release 1.18 first looks at a program's stack balance after one slice of its interpreter. Until
//! then every whereami pushes three words, also for code that wants one. What those passes leave on
//! the stack stays, and short programs such as `*d` live on it.

use serde::{Deserialize, Serialize};

use crate::cpu::{Context, Cpu};
use crate::probe;
use crate::program::Program;

/// The instructions of the video context that always run in TYX mode.
const TYX_INSTRUCTIONS: u64 = 10_223;

/// How far the start has got. The default is a start that lies long back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Start {
    /// The instructions that are still to run, or `None` once the mode is chosen.
    left: Option<u64>,
    /// The frame in which it began.
    frame: Option<u64>,
}

impl Start {
    pub fn in_frame(frame: u64) -> Self {
        Self { left: Some(TYX_INSTRUCTIONS), frame: Some(frame) }
    }

    pub fn is_under_way(&self) -> bool {
        self.left.is_some()
    }

    /// The most instructions that a context may run before [`Self::advance`], if the start limits them.
    ///
    /// At 0 the next pass has only to get its loop variables.
    pub fn limit(&self, context: Context) -> Option<u64> {
        self.left.filter(|_| context == Context::Video)
    }

    /// Takes note of `work` instructions of the present context, and chooses the mode after the last.
    pub fn advance(&mut self, cpu: &mut Cpu, program: &Program, work: u64) {
        let Some(left) = self.limit(cpu.registers.context) else { return };
        self.left = Some(left - work);

        // In 1.18 the instruction that ends a pass also pushes the loop variables of the next.
        let has_loop_variables = cpu.registers.next.is_some();
        if left == work && has_loop_variables {
            self.left = None;
            cpu.registers.video_mode = probe::video_mode(cpu, program).unwrap_or_default();
        }
    }

    /// The start from its beginning, if the picture that shows during `frame` has been through it.
    pub fn behind_picture(&self, frame: u64) -> Option<Self> {
        self.frame.filter(|&first| frame.wrapping_sub(first) <= 1).map(Self::in_frame)
    }

    /// Whether a restored start is one that could have been saved.
    pub fn is_valid(&self) -> bool {
        self.left.is_none_or(|left| left <= TYX_INSTRUCTIONS)
    }
}
