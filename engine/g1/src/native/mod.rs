//! The compiled back end.
//!
//! The program is cut into chunks, each interpreted until it is hot and then compiled to one function.
//! Compiled code never faults: it returns just before any instruction that would, or that it has no
//! translation for, and the interpreter executes that one. Memory is up to date at every return.

mod cells;
mod chunks;
mod compiled;
mod flow;
mod operations;
mod plan;
#[cfg(test)]
mod tests;

use std::sync::Arc;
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
