//! Makes one web page of a cartridge: a file that plays from disk or from any host, and asks the network for nothing.
//!
//! ```
//! use cartwheel_cartridge::CartridgeFile;
//!
//! # let bytes = include_bytes!("../../cartridge/tests/cartridge/version-1.cart.png");
//! let mut file = CartridgeFile::new(std::io::Cursor::new(bytes))?;
//! let (cartridge, _project) = file.contents()?;
//!
//! let page = cartwheel_page::web_page(&cartridge, &file.label()?)?;
//! assert!(page.contains("<title>Version 1</title>"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A page holds the markup, style and script in `web/`, the game, and its machine as WebAssembly. Those modules lie
//! ready in `players/`, so that no WebAssembly toolchain is needed; `tools/web/build` makes them.

#![forbid(unsafe_code)]

mod game;
mod template;

use std::io::{self, Cursor, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use cartwheel_cartridge::{Cartridge, MachineKind};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use self::game::Description;

/// Each machine's module, compressed with gzip.
static PLAYERS: [(MachineKind, &[u8]); 4] = [
    (MachineKind::Ibniz, include_bytes!("../players/ibniz.wasm.gz")),
    (MachineKind::BytePusher, include_bytes!("../players/bytepusher.wasm.gz")),
    (MachineKind::G1, include_bytes!("../players/g1.wasm.gz")),
    (MachineKind::Bpf, include_bytes!("../players/bpf.wasm.gz")),
];

/// Why no page was made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PageError {
    /// The machine has no WebAssembly module.
    #[error("{} games cannot be played in a web page", .0.spec().title)]
    NoPlayer(MachineKind),
    /// Compressing failed.
    #[error("cannot compress the page: {0}")]
    Compression(#[from] io::Error),
}

/// The page that plays `cartridge`, and shows `label_png` until it is started. The same game gives the same page.
pub fn web_page(cartridge: &Cartridge, label_png: &[u8]) -> Result<String, PageError> {
    let info = cartridge.info();
    let player = PLAYERS.iter().find(|(machine, _)| *machine == info.machine);
    let (_, player) = player.ok_or(PageError::NoPlayer(info.machine))?;
    let [red, green, blue] = info.machine.colour();

    Ok(template::fill(&[
        ("title", &template::html_text(&info.title)),
        ("author", &template::html_text(&info.author)),
        ("summary", &template::html_text(&info.description)),
        ("colour", &format!("#{red:02x}{green:02x}{blue:02x}")),
        ("label", &BASE64_STANDARD.encode(label_png)),
        ("description", &template::script_json(&Description::of(cartridge))),
        ("game", &BASE64_STANDARD.encode(game::compressed(cartridge)?)),
        ("player", &BASE64_STANDARD.encode(player)),
    ]))
}

/// A zip archive that holds [`web_page`] as `index.html`, which is how itch.io takes a game.
pub fn web_zip(cartridge: &Cartridge, label_png: &[u8]) -> Result<Vec<u8>, PageError> {
    let page = web_page(cartridge, label_png)?;

    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("index.html", SimpleFileOptions::default()).map_err(io::Error::from)?;
    archive.write_all(page.as_bytes())?;
    Ok(archive.finish().map_err(io::Error::from)?.into_inner())
}
