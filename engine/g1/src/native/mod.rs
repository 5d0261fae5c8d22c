//! The compiled back end, which turns a program into the processor's own code with Cranelift.
//!
//! g1 has no registers, only cells, and any instruction may write any cell through a pointer or jump anywhere through
//! one. The idea is to compile what is usual well, and to hand all that is rare back to the interpreter.
//!
//! | module | step |
//! | --- | --- |
//! | `chunks` | cuts the program into stretches. Each is interpreted until it is hot, and then becomes one function |
//! | `plan` | finds a chunk's jump targets, its inner loops and the likely targets of its computed jumps |
//! | `flow`, `operations`, `drawing` | translate jumps, arithmetic and drawing |
//! | `cells` | keeps cells in registers from one jump target to the next, and a few round each inner loop |
//! | `compiled` | owns the code, and makes the only unsafe calls |
//!
//! These invariants make it safe and exact:
//!
//! - **Compiled code never faults.** It returns just before an instruction that would, or that it has no translation
//!   for, and the interpreter executes that one. Every address is checked: when compiling if it is a literal, and
//!   else before its use.
//! - **Memory is up to date wherever control can leave**, and before any access through a pointer. A store through a
//!   pointer drops all that is held in registers. So a state can be saved at any return, for either engine.
//! - **Work is counted as the interpreter counts it.** The fuel is checked wherever a jump can go back, and after
//!   each shape, so no loop can hold the machine.
//! - **A function begins only at its entries.** From anywhere else the interpreter goes on until it reaches one.
//!
//! When a chunk is compiled therefore changes nothing but the speed, and a long program is compiled on another thread.

mod cells;
mod chunks;
mod compiled;
mod drawing;
mod flow;
mod operations;
mod plan;
#[cfg(test)]
mod tests;

use std::sync::{Arc, LazyLock};
use std::thread::{self, JoinHandle};

use self::chunks::Chunks;
use self::compiled::Compiled;
use crate::machine::interpreter::{Cause, Core};
use crate::program::Image;

/// The most work that is interpreted before looking again at what is hot and what is ready.
const SLICE: i64 = 10_000;

/// When and how code is compiled. No choice here changes what a program does.
#[derive(Clone, Copy)]
pub(crate) struct Tuning {
    /// The most instructions in a chunk.
    pub chunk_length: usize,
    /// A chunk is hot once its instructions have run this often on average.
    pub hot_after: u64,
    /// A longer program is compiled on another thread, so that no frame waits for it.
    pub longest_in_foreground: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { chunk_length: 2048, hot_after: 200, longest_in_foreground: 128 }
    }
}

enum Tier {
    Interpreted {
        work: u64,
    },
    /// It is being compiled, or could not be.
    Submitted,
    Compiled(Box<Compiled>),
}

pub(crate) struct Native {
    image: Arc<Image>,
    chunks: Arc<Chunks>,
    tiers: Vec<Tier>,
    tuning: Tuning,
    /// The chunk that another thread is compiling.
    job: Option<(usize, JoinHandle<Option<Compiled>>)>,
}

impl Native {
    /// Whether code can be made for this processor.
    pub fn is_supported() -> bool {
        static IS_SUPPORTED: LazyLock<bool> = LazyLock::new(|| compiled::new_jit().is_ok());
        *IS_SUPPORTED
    }

    pub fn new(image: Arc<Image>, tuning: Tuning) -> Self {
        let chunks = Arc::new(Chunks::new(&image, tuning.chunk_length));
        let tiers = (0..chunks.count()).map(|_| Tier::Interpreted { work: 0 }).collect();
        Self { image, chunks, tiers, tuning, job: None }
    }

    /// Runs until the tick is over or the fuel is spent, overdrawing it by at most a chunk and one shape.
    pub fn run(&mut self, core: &mut Core) -> Result<(), Cause> {
        while core.fuel > 0
            && let Some(chunk) = self.chunks.holding(core.next)
        {
            let Tier::Compiled(compiled) = &self.tiers[chunk] else {
                self.interpret(chunk, core)?;
                continue;
            };
            compiled.run(core);
            if core.fuel > 0 && compiled.holds(core.next) {
                core.execute(&self.image.code[core.next as usize])?;
            }
        }
        Ok(())
    }

    fn interpret(&mut self, chunk: usize, core: &mut Core) -> Result<(), Cause> {
        let range = self.chunks.range(chunk);
        let code = &self.image.code[range.clone()];
        let before = core.fuel;
        core.interpret(code, range.start as u32, (before - SLICE).max(0))?;
        self.collect_job();
        if let Tier::Interpreted { work } = &mut self.tiers[chunk] {
            *work += before.abs_diff(core.fuel);
            if *work >= self.tuning.hot_after * range.len() as u64 && self.job.is_none() {
                self.submit(chunk);
            }
        }
        Ok(())
    }

    #[cold]
    fn submit(&mut self, chunk: usize) {
        self.tiers[chunk] = Tier::Submitted;
        let (image, chunks) = (self.image.clone(), self.chunks.clone());
        let compile = move || Compiled::new(&image, &chunks, chunk).ok();
        if self.image.code.len() <= self.tuning.longest_in_foreground {
            self.install(chunk, compile());
        } else {
            self.job = thread::Builder::new().name("g1 compiler".into()).spawn(compile).ok().map(|job| (chunk, job));
        }
    }

    fn collect_job(&mut self) {
        if let Some((chunk, job)) = self.job.take_if(|(_, job)| job.is_finished()) {
            self.install(chunk, job.join().ok().flatten());
        }
    }

    fn install(&mut self, chunk: usize, compiled: Option<Compiled>) {
        if let Some(compiled) = compiled {
            self.tiers[chunk] = Tier::Compiled(Box::new(compiled));
        }
    }
}
