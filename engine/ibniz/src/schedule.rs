//! The order of work within a frame: which context runs, and when the frame is complete.

use serde::{Deserialize, Serialize};

use crate::cpu::{Context, Cpu, Registers, Stop};
use crate::program::Program;
use crate::start::Start;
use crate::{VideoMode, interpreter, probe};

/// The most instructions in a frame. A program that has not flipped its pages by then gets a frame anyway.
pub const MAX_FRAME_WORK: u64 = 1 << 28;
/// The instructions in each further frame of such a program, until it does flip.
const UNFLIPPED_FRAME_WORK: u64 = 1 << 22;
/// Sound goes off after this many passes in one frame that leave its stack no higher.
const MAX_IDLE_SOUND_PASSES: u32 = 1 << 14;

pub const FRAME_SAMPLES: u32 = 1024;

/// What the current pass is for. Contexts change places only between passes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Phase {
    /// The video pass that was under way when the frame began, or the program's first.
    #[default]
    Opening,
    /// Audio passes, until the frame has its samples.
    Sound,
    /// One video pass, whose stack balance tells whether the video mode still fits.
    Measuring,
    /// Video passes, until the pages flip.
    Drawing,
    /// The program has run `T`.
    Ended,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Schedule {
    pub frame: u64,
    pub mid_frame: bool,
    pub phase: Phase,
    /// `None` until the first video pass has defined what the sound code may need.
    pub sound_on: Option<bool>,
    pub stack_balance: i32,
    /// The instructions of this frame so far.
    pub work: u64,
    /// Whether the frame before ended without a flip.
    overran: bool,
    /// The stack pointer as the current pass began, while it is sound or measuring.
    pass_start: u32,
    idle_sound_passes: u32,
    /// Saved apart, since states of version 1 lack it.
    #[serde(skip)]
    pub start: Start,
}

impl Schedule {
    /// The instructions that this frame may still take.
    pub fn work_left(&self) -> u64 {
        (if self.overran { UNFLIPPED_FRAME_WORK } else { MAX_FRAME_WORK }).saturating_sub(self.work)
    }

    /// The number of this frame's first sample.
    pub fn first_sample(&self) -> u32 {
        (self.frame as u32).wrapping_mul(FRAME_SAMPLES)
    }

    /// Takes note of `work` instructions that ended in `stop`, and says whether they complete the frame.
    pub fn advance(&mut self, cpu: &mut Cpu, program: &Program, work: u64, stop: Stop) -> bool {
        self.work += work;
        self.advance_start(cpu, program, work);

        match stop {
            Stop::PassEnded => self.choose_next_pass(cpu, program),
            Stop::PageFlipped => {
                self.overran = false;
                return true;
            }
            Stop::Terminated => {
                self.phase = Phase::Ended;
                return true;
            }
            Stop::OutOfFuel => {}
        }

        let overruns = self.work_left() == 0;
        self.overran |= overruns;
        overruns
    }

    pub fn end_frame(&mut self, cpu: &mut Cpu) {
        self.frame = self.frame.wrapping_add(1);
        (self.mid_frame, self.work, self.idle_sound_passes) = (false, 0, 0);
        if matches!(self.phase, Phase::Measuring | Phase::Drawing) {
            self.phase = Phase::Opening;
        }
        if self.phase != Phase::Ended {
            cpu.registers.time = self.frame as u32;
        }
    }

    /// Starts the frame again for code that is new. The machine is between two passes.
    ///
    /// In TYX mode, as at power-on, the code goes through the [`Start`].
    pub fn restart_frame(&mut self, cpu: &mut Cpu, program: &Program) {
        *self = Self { frame: self.frame, mid_frame: self.mid_frame, stack_balance: 1, ..Self::default() };
        cpu.registers.context = Context::Video;
        cpu.registers.time = self.frame as u32;

        match cpu.registers.video_mode {
            VideoMode::Tyx => self.start = Start::in_frame(self.frame),
            VideoMode::T => {
                cpu.registers.video_mode = probe::video_mode(cpu, program).unwrap_or_default();
                interpreter::begin_pass_after_flip(cpu, program);
            }
        }
    }

    /// Whether a restored schedule fits the restored registers.
    pub fn is_valid(&self, context: Context) -> bool {
        let in_order = self.phase == Phase::Ended || (self.phase == Phase::Sound) == (context == Context::Audio);
        in_order && self.work_left() > 0 && self.idle_sound_passes <= MAX_IDLE_SOUND_PASSES && self.start.is_valid()
    }

    fn advance_start(&mut self, cpu: &mut Cpu, program: &Program, work: u64) {
        let mode = cpu.registers.video_mode;
        self.start.advance(cpu, program, work);
        if cpu.registers.video_mode != mode {
            // T mode has just been chosen for this balance.
            self.stack_balance = 1;
        }
    }

    fn choose_next_pass(&mut self, cpu: &mut Cpu, program: &Program) {
        let balance = cpu.registers.stack_pointer(cpu.registers.context).wrapping_sub(self.pass_start) as i32;
        match self.phase {
            Phase::Opening => {
                self.sound_on.get_or_insert_with(|| probe::makes_sound(cpu, program));
                self.skip_stale_sound(cpu);
                self.begin_sound_or_picture(cpu);
            }
            Phase::Sound => {
                self.idle_sound_passes += u32::from(balance <= 0);
                if self.idle_sound_passes >= MAX_IDLE_SOUND_PASSES {
                    self.sound_on = Some(false);
                }
                self.begin_sound_or_picture(cpu);
            }
            Phase::Measuring => {
                self.stack_balance = balance;
                self.phase = Phase::Drawing;
                if !self.start.is_under_way() && suggests_other_mode(cpu.registers.video_mode, balance) {
                    cpu.registers.video_mode = probe::video_mode(cpu, program).unwrap_or(cpu.registers.video_mode);
                }
            }
            Phase::Drawing | Phase::Ended => {}
        }
    }

    fn begin_sound_or_picture(&mut self, cpu: &mut Cpu) {
        (self.phase, cpu.registers.context) = if self.sound_on == Some(true) && self.samples_missing(&cpu.registers) > 0
        {
            (Phase::Sound, Context::Audio)
        } else {
            (Phase::Measuring, Context::Video)
        };
        self.pass_start = cpu.registers.stack_pointer(cpu.registers.context);
    }

    /// How far the audio stack is from this frame's last sample.
    pub fn samples_missing(&self, registers: &Registers) -> i32 {
        let last = self.first_sample().wrapping_add(FRAME_SAMPLES - 1);
        last.wrapping_sub(registers.stack_pointer(Context::Audio)) as i32
    }

    /// Sound that is more than its ring away from the picture, as after an edit, joins it again.
    fn skip_stale_sound(&self, cpu: &mut Cpu) {
        if self.sound_on == Some(true)
            && self.samples_missing(&cpu.registers).unsigned_abs() > Context::Audio.stack().words
        {
            cpu.registers.set_stack_pointer(Context::Audio, self.first_sample().wrapping_sub(1));
        }
    }
}

/// Code for one mode is two words off at each whereami when it runs in the other.
fn suggests_other_mode(mode: VideoMode, balance: i32) -> bool {
    const MOST_WHEREAMIS: i32 = 16;
    let excess = match mode {
        VideoMode::Tyx => balance.wrapping_sub(1),
        VideoMode::T => 1i32.wrapping_sub(balance),
    };
    excess % 2 == 0 && (1..=MOST_WHEREAMIS).contains(&(excess / 2))
}
