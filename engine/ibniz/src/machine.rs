//! The [`Machine`] that ties program, state and engine together.

use cartwheel_machine::{
    Engine, Fault, Input, Location, Machine, MemoryLayout, Picture, Progress, Register, Spec, StateError,
};
use cartwheel_source::{Diagnostics, SourceFile};

use crate::cpu::{Context, MEMORY_WORDS, PAGE_WORDS, Ring};
use crate::engine::{Executor, MAX_THREADS, Stretch, available_threads};
use crate::picture::{SIDE, Screen};
use crate::program::Program;
use crate::schedule::Phase;
use crate::state::State;
use crate::{Fixed, SPEC, Status, Trace, probe, sound};

/// A running IBNIZ program. It never faults.
pub struct Ibniz {
    program: Program,
    state: State,
    executor: Executor,
    screen: Screen,
}

impl Ibniz {
    /// Starts a program. Any text is one, unless it passes a limit or names an unknown dialect.
    pub fn new(file: &SourceFile, engine: Engine) -> Result<Self, Diagnostics> {
        let program = Program::parse(file)?;
        let executor = Executor::new(engine, available_threads());
        Ok(Self { state: State::new(&program), program, executor, screen: Screen::default() })
    }

    /// Sets how many threads may share a heavy frame: from 1 to 8, at first one for each core.
    ///
    /// Without the feature `threads` there is always one.
    pub fn set_threads(&mut self, threads: usize) {
        self.executor.set_threads(threads.clamp(1, MAX_THREADS));
    }

    /// The showing page's 65,536 words, `VVUU.YYyy`, row by row.
    pub fn page(&self) -> &[i32] {
        self.state.cpu.showing()
    }

    /// All 1,048,576 words of memory, the stacks among them.
    pub fn memory(&self) -> &[i32] {
        &*self.state.cpu.memory
    }

    /// Goes on with other code, keeping memory and time. On an error the old code stays.
    ///
    /// The hidden page is begun again, video mode and sound are found anew, and a program that had
    /// ended runs again. A new data segment is there for `G`, but fills memory only at a fresh start.
    /// Code that replaces a TYX program starts in that mode, as a fresh machine does.
    pub fn replace_code(&mut self, file: &SourceFile) -> Result<(), Diagnostics> {
        self.program = Program::parse(file)?;
        self.executor.forget_program();
        let State { cpu, schedule, .. } = &mut self.state;
        let registers = &mut cpu.registers;
        registers.next = None;
        registers.data_position %= self.program.data.len().max(1);
        registers.set_stack_pointer(Context::Video, (registers.showing_page ^ 1) * PAGE_WORDS);
        registers.set_stack_pointer(Context::Audio, schedule.first_sample().max(2) - 1);
        schedule.restart_frame(cpu, &self.program);
        Ok(())
    }

    /// A summary for a status line. Balance and sound are known once the code has begun a frame.
    pub fn status(&self) -> Status {
        let State { cpu, schedule, .. } = &self.state;
        Status {
            time: cpu.registers.time,
            video_mode: cpu.registers.video_mode,
            stack_balance: schedule.stack_balance,
            sound_on: self.is_sound_on(),
            dialect: self.program.dialect,
        }
    }

    /// Computes a pixel of the picture again, on a copy of the machine, and records each instruction.
    ///
    /// The pass has the picture's T but today's memory, so a program that feeds on its own results
    /// shows the pixel's next value.
    pub fn trace_pixel(&self, x: u32, y: u32) -> Trace {
        let State { cpu, schedule, .. } = &self.state;
        Trace::of_pixel(cpu.clone(), &self.program, schedule.start.behind_picture(schedule.frame), x, y)
    }

    fn is_sound_on(&self) -> bool {
        self.state.schedule.sound_on.unwrap_or_else(|| probe::is_written_for_sound(&self.state.cpu, &self.program))
    }

    fn run_frame(&mut self, input: &Input, mut budget: u64) -> Progress {
        self.screen.invalidate();
        let State { cpu, schedule, .. } = &mut self.state;
        if schedule.phase != Phase::Ended {
            if !std::mem::replace(&mut schedule.mid_frame, true) {
                cpu.registers.input.latch(input);
            }
            loop {
                let Stretch { work, cost, stop } = self.executor.run(cpu, &self.program, schedule, budget);
                if schedule.advance(cpu, &self.program, work, stop) {
                    break;
                }
                budget = budget.saturating_sub(cost);
                if budget == 0 {
                    return Progress::Interrupted;
                }
            }
        }
        self.take_samples();
        self.executor.end_frame();
        self.state.schedule.end_frame(&mut self.state.cpu);
        Progress::FrameDone
    }

    fn take_samples(&mut self) {
        let is_audible = self.is_sound_on() && !self.has_ended();
        let State { cpu, schedule, samples } = &mut self.state;
        if is_audible {
            sound::take_samples(cpu, &self.program, schedule, &mut self.executor, samples)
        } else {
            samples.fill(0)
        }
    }
}

impl Machine for Ibniz {
    fn spec(&self) -> &'static Spec {
        &SPEC
    }

    fn run(&mut self, input: &Input, budget: u64) -> Result<Progress, Fault> {
        Ok(self.run_frame(input, budget.max(1)))
    }

    fn step(&mut self, input: &Input) -> Result<Progress, Fault> {
        Ok(self.run_frame(input, 1))
    }

    fn frame(&self) -> u64 {
        self.state.schedule.frame
    }

    fn is_mid_frame(&self) -> bool {
        self.state.schedule.mid_frame
    }

    fn has_ended(&self) -> bool {
        self.state.schedule.phase == Phase::Ended
    }

    fn picture(&self) -> Picture<'_> {
        Picture { width: SIDE, height: SIDE, rgba: self.screen.rgba(self.page()) }
    }

    fn sound(&self) -> &[i16] {
        &self.state.samples
    }

    fn save_state(&self, out: &mut Vec<u8>) {
        self.state.save(out);
    }

    fn load_state(&mut self, state: &[u8]) -> Result<(), StateError> {
        self.state = State::load(state, &self.program)?;
        self.screen.invalidate();
        Ok(())
    }

    fn location(&self) -> Option<Location> {
        let registers = &self.state.cpu.registers;
        let next = registers.next.unwrap_or(self.program.entry(registers.context));
        let file = &self.program.file;
        Some(Location { file: file.name().into(), line: file.line_of(self.program.spans[next as usize].start) as u32 })
    }

    fn registers(&self) -> Vec<Register> {
        let (memory, registers) = (&self.state.cpu.memory, &self.state.cpu.registers);
        let (context, pointers) = (registers.context, registers.pointers[registers.context as usize]);
        let top = |ring: Ring, pointer: u32| {
            let word = |down| Fixed(memory[ring.address(pointer.wrapping_sub(down))]).to_string();
            [3, 2, 1, 0].map(word).join(" ")
        };
        vec![
            Register::new("context", if context == Context::Video { "video" } else { "audio" }),
            Register::new("instruction", format!("{:X}", registers.next.unwrap_or(self.program.entry(context)))),
            Register::new("T", format!("{:04X}", registers.time)),
            Register::new("video mode", registers.video_mode),
            Register::new("showing page", registers.showing_page),
            Register::new("stack pointer", format!("{:05X}", context.stack().address(pointers.stack))),
            Register::new("stack", top(context.stack(), pointers.stack)),
            Register::new("return pointer", format!("{:05X}", context.returns().address(pointers.returns))),
            Register::new("return stack", top(context.returns(), pointers.returns)),
            Register::new("data bit", format!("{:X}", registers.data_position)),
            Register::new("work in frame", self.state.schedule.work),
        ]
    }

    fn memory_layout(&self) -> MemoryLayout {
        MemoryLayout { cells: MEMORY_WORDS, cell_bits: 32, hexadecimal: true }
    }

    fn peek(&self, address: usize) -> Option<i32> {
        self.state.cpu.memory.get(address).copied()
    }
}
