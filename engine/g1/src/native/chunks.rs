//! Cuts a program into the stretches that are compiled one at a time.

use std::ops::Range;

use crate::program::Image;

pub(super) struct Chunks {
    /// The first instruction of each chunk, and the end of the last.
    bounds: Vec<usize>,
    /// For each instruction, its chunk.
    owners: Vec<u32>,
    /// For each instruction, whether it is an entry point or the target of another chunk's jump.
    is_entered: Vec<bool>,
}

impl Chunks {
    /// Each cut falls where it splits the fewest loops, since leaving a chunk costs more than a jump.
    pub fn new(image: &Image, longest: usize) -> Self {
        let length = image.code.len();
        let jumps = || image.code.iter().enumerate().filter_map(|(from, it)| Some((from, it.target()?)));
        let mut loops_split = vec![0i32; length + 1];
        for (from, to) in jumps().filter(|&(from, to)| to <= from && from - to < longest) {
            loops_split[to + 1] += 1;
            loops_split[from + 1] -= 1;
        }
        (1..=length).for_each(|index| loops_split[index] += loops_split[index - 1]);

        let (mut bounds, mut owners) = (vec![0], Vec::with_capacity(length));
        while owners.len() < length {
            let furthest = owners.len() + longest;
            let cuts = (furthest - longest / 2..=furthest).rev().filter(|_| furthest < length);
            let end = cuts.min_by_key(|&cut| loops_split[cut]).unwrap_or(length);
            owners.resize(end, bounds.len() as u32 - 1);
            bounds.push(end);
        }

        let mut is_entered = vec![false; length];
        let far_targets = jumps().filter(|&(from, to)| owners.get(to) != owners.get(from)).map(|(_, to)| to);
        let entry_points = [image.start, image.tick].into_iter().flatten().map(|index| index as usize);
        far_targets.chain(entry_points).filter(|&index| index < length).for_each(|index| is_entered[index] = true);
        Self { bounds, owners, is_entered }
    }

    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn range(&self, chunk: usize) -> Range<usize> {
        self.bounds[chunk]..self.bounds[chunk + 1]
    }

    pub fn holding(&self, instruction: u32) -> Option<usize> {
        self.owners.get(instruction as usize).map(|&chunk| chunk as usize)
    }

    pub fn is_entered(&self, instruction: usize) -> bool {
        self.is_entered[instruction]
    }
}
