//! Files as editors save them.

mod aseprite;
mod foreign;
mod levels;
mod maps;
mod midi;
mod pictures;
mod sounds;

use crate::*;

const MAGENTA: i32 = 0xff00ff;

/// A g1 project with these assets that prints each of `values`.
fn logging(assets: &str, values: &[&str]) -> Folder {
    let lines: String = values.iter().map(|value| format!("log ({value})\n")).collect();
    let source = format!("#include <map>\n#include <animation>\nstart:\n{lines}");
    Folder::project("g1", "main.g1", source, &format!("[assets]\n{assets}"))
}

/// A g1 project that prints the words of its one asset.
fn words_of(file: &str, contents: impl AsRef<[u8]>, options: &str) -> Folder {
    let source = "#var i\nstart:\nfor i in 0..data.length\nlog $data[$i]\nend";
    Folder::project("g1", "main.g1", source, &format!("[assets.data]\nfile = '{file}'\n{options}")).with(file, contents)
}

impl Folder {
    fn warnings(&self) -> String {
        self.open().warnings.to_string()
    }

    fn numbers(&self) -> Vec<i32> {
        Player(self.open().cartridge.boot(Engine::Interpreter).unwrap()).numbers()
    }
}

/// Files of each new kind, with the machine, the entry and the options under which they build.
pub fn samples() -> Vec<(&'static str, &'static str, &'static str, Vec<u8>, &'static str)> {
    let g1 = |file, bytes, options| ("g1", "a.g1", file, bytes, options);
    let mut all = vec![
        g1("a.aseprite", aseprite::rich_sprite(), ""),
        g1("a.tmx", levels::MAP.into(), "type = 'level'\npictures = false"),
        g1("a.mid", midi::two_notes(), ""),
        g1("a.tga", encode(gradient(4, 4), ImageFormat::Tga), ""),
        g1("a.qoi", encode(gradient(4, 4), ImageFormat::Qoi), ""),
        g1("a.webp", encode(gradient(4, 4), ImageFormat::WebP), "type = 'sprites'"),
    ];
    all.extend(
        sounds::FILES
            .map(|(file, bytes)| ("ibniz", "a.ib", file, bytes[..4200.min(bytes.len())].to_vec(), "rate = 22050")),
    );
    all
}
