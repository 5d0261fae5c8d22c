//! Names for the source, out of those that authors give in other programs.

use std::collections::{BTreeMap, BTreeSet};

const MAX_CHARACTERS: usize = 48;

/// The names that are taken after one dot.
pub struct Names {
    taken: BTreeSet<String>,
    /// For each name that was asked for again, the last number that was put after it.
    repeats: BTreeMap<String, usize>,
}

impl Names {
    pub fn beside(reserved: &[&str]) -> Self {
        Self { taken: reserved.iter().map(|&name| name.to_owned()).collect(), repeats: BTreeMap::new() }
    }

    /// `Tile Layer 1` gives `Tile_Layer_1`, and a second `walls` gives `walls_2`.
    ///
    /// A name with nothing that the source can write gives `fallback`.
    pub fn claim(&mut self, wanted: &str, fallback: &str) -> String {
        let plain = identifier(wanted).unwrap_or_else(|| fallback.to_owned());
        let mut name = plain.clone();
        while !self.taken.insert(name.clone()) {
            let number = self.repeats.entry(plain.clone()).or_insert(1);
            *number += 1;
            name = format!("{plain}_{number}");
        }
        name
    }
}

fn identifier(name: &str) -> Option<String> {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| !word.is_empty());
    let mut name = words.collect::<Vec<_>>().join("_");
    name.truncate(MAX_CHARACTERS);

    let first = name.chars().next()?;
    Some(if first.is_ascii_digit() { format!("_{name}") } else { name })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_becomes_one_that_is_free() {
        let mut names = Names::beside(&["width"]);
        let wanted = ["Tile Layer 1", "walls", "walls_2", "walls", "width", "2nd", "敵", "", "run-left!"];
        let expected =
            ["Tile_Layer_1", "walls", "walls_2", "walls_3", "width_2", "_2nd", "layer", "layer_2", "run_left"];
        assert_eq!(wanted.map(|name| names.claim(name, "layer")), expected);
    }
}
