//! Source from a program.

use std::collections::BTreeMap;
use std::fmt;

use crate::Program;
use crate::instruction::Instruction;
use crate::program::{Image, SETTINGS};

const WORDS_A_LINE: usize = 12;

/// Source that assembles to the same program.
pub fn disassemble(program: &Program) -> String {
    Listing(&program.image).to_string()
}

struct Listing<'a>(&'a Image);

impl Listing<'_> {
    fn target(&self, instruction: &Instruction) -> Option<usize> {
        instruction.target().filter(|&target| target <= self.0.code.len())
    }

    /// The labels at each instruction that has any.
    fn labels(&self) -> BTreeMap<usize, Vec<String>> {
        let mut labels = BTreeMap::<_, Vec<_>>::new();
        for (name, index) in [("start", self.0.start), ("tick", self.0.tick)] {
            if let Some(index) = index {
                labels.entry(index as usize).or_default().push(name.to_owned());
            }
        }
        // g1a wants a label before the first instruction.
        for index in self.0.code.iter().filter_map(|instruction| self.target(instruction)).chain([0]) {
            labels.entry(index).or_insert_with(|| vec![format!("at_{index}")]);
        }
        labels
    }
}

impl fmt::Display for Listing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (setting, value) in SETTINGS.iter().zip(self.0.meta.values()) {
            writeln!(f, "#{} {value}", setting.name)?;
        }
        for entry in &self.0.data {
            writeln!(f, "\n#words @{} {{", entry.address)?;
            for row in entry.words.chunks(WORDS_A_LINE) {
                f.write_str("   ")?;
                row.iter().try_for_each(|word| write!(f, " {word}"))?;
                writeln!(f)?;
            }
            writeln!(f, "}}")?;
        }
        writeln!(f)?;
        let labels = self.labels();
        for index in 0..=self.0.code.len() {
            labels.get(&index).into_iter().flatten().try_for_each(|label| writeln!(f, "{label}:"))?;
            let Some(instruction) = self.0.code.get(index) else { break };
            match self.target(instruction) {
                Some(target) => writeln!(f, "    jmp {} {}", labels[&target][0], instruction.slots[1])?,
                None => writeln!(f, "    {instruction}")?,
            }
        }
        Ok(())
    }
}
