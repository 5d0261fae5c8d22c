//! The JSON maps of the Tiled editor.
//!
//! Tiles are numbered as in Tiled's own CSV export, from 0 with -1 for none, so that a tile's
//! number is that of its frame in the sprite sheet.

use std::fmt;
use std::io::Read;

use cartwheel_source::{Diagnostic, SourceFile};
use flate2::bufread::{GzDecoder, ZlibDecoder};
use serde::Deserialize;
use serde::de::{self, Deserializer, SeqAccess};

use super::tilemap::TileMap;

/// The top bits of a tile's number say how it is flipped or turned.
const FLIP_BITS: u32 = 0xf000_0000;
const MAX_CELLS: usize = 1 << 23;

#[derive(Deserialize)]
struct Map {
    #[serde(default)]
    infinite: bool,
    layers: Vec<Layer>,
    #[serde(default)]
    tilesets: Vec<TileSet>,
}

#[derive(Deserialize)]
struct TileSet {
    firstgid: u32,
}

#[derive(Deserialize)]
struct Layer {
    #[serde(rename = "type")]
    kind: String,
    #[serde(default)]
    name: String,
    #[serde(default)]
    width: u32,
    #[serde(default)]
    height: u32,
    #[serde(default)]
    compression: String,
    data: Option<Data>,
    /// The members of a group.
    #[serde(default)]
    layers: Vec<Layer>,
}

enum Data {
    Numbers(Vec<u32>),
    Base64(String),
}

pub fn read(file: &SourceFile, wanted: Option<&str>, warn: impl Fn(String)) -> Result<TileMap, Diagnostic> {
    let refusal = |cause: String| Diagnostic::error(format!("cannot use `{}`: {cause}", file.name()));
    let map: Map = serde_json::from_str(file.text()).map_err(|error| {
        let at = file.line_span(error.line()).start + error.column().saturating_sub(1);
        refusal(format!("it is not a Tiled map: {error}")).at(file, at..at + 1)
    })?;
    if map.infinite {
        return Err(refusal("the map is infinite".to_owned()).help("untick Infinite in Tiled's map properties"));
    }
    let layers = tile_layers(&map.layers);
    let names: Vec<&str> = layers.iter().map(|layer| layer.name.as_str()).collect();
    let layer = match wanted {
        Some(name) => layers.iter().find(|layer| layer.name == name).ok_or_else(|| {
            refusal(format!("it has no tile layer `{name}`"))
                .help(format!("its tile layers are: {}", names.join(", ")))
                .suggest(name, names.iter().copied())
        })?,
        None => layers.first().ok_or_else(|| refusal("it has no tile layer".to_owned()))?,
    };
    if wanted.is_none() && layers.len() > 1 {
        warn(format!("only the first tile layer is taken; set `layer` to one of: {}", names.join(", ")));
    }
    let tiles = layer.tiles().map_err(|cause| refusal(format!("its layer `{}` {cause}", layer.name)))?;
    if tiles.iter().any(|tile| tile & FLIP_BITS != 0) {
        warn("flipped and turned tiles are taken as plain ones".to_owned());
    }
    let first = map.tilesets.iter().map(|set| set.firstgid).min().unwrap_or(1).max(1);
    let cells = tiles.iter().map(|tile| (tile & !FLIP_BITS).checked_sub(first).map_or(-1, |tile| tile as i32));
    Ok(TileMap { width: layer.width as usize, cells: cells.collect() })
}

/// The JSON reader limits how deep groups nest.
fn tile_layers(layers: &[Layer]) -> Vec<&Layer> {
    layers
        .iter()
        .flat_map(|layer| if layer.kind == "tilelayer" { vec![layer] } else { tile_layers(&layer.layers) })
        .collect()
}

impl Layer {
    /// The error completes "its layer ...".
    fn tiles(&self) -> Result<Vec<u32>, String> {
        let count = (self.width as usize).saturating_mul(self.height as usize);
        if count > MAX_CELLS {
            return Err(format!("has more than the limit of {MAX_CELLS} cells"));
        }
        let tiles = match &self.data {
            None => Vec::new(),
            Some(Data::Numbers(tiles)) => tiles.clone(),
            Some(Data::Base64(text)) => {
                let packed = base64(text).ok_or("is not valid Base64")?;
                let reader: Box<dyn Read> = match self.compression.as_str() {
                    "" => Box::new(packed.as_slice()),
                    "zlib" => Box::new(ZlibDecoder::new(packed.as_slice())),
                    "gzip" => Box::new(GzDecoder::new(packed.as_slice())),
                    other => return Err(format!("is compressed with {other}; choose CSV, zlib or gzip in Tiled")),
                };
                let mut bytes = Vec::new();
                reader.take(4 * count as u64 + 4).read_to_end(&mut bytes).map_err(|_| "is damaged")?;
                bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect()
            }
        };
        if tiles.len() == count {
            Ok(tiles)
        } else {
            Err(format!("does not have {}x{} cells", self.width, self.height))
        }
    }
}

fn base64(text: &str) -> Option<Vec<u8>> {
    const DIGITS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let (mut bytes, mut bits, mut count) = (Vec::new(), 0usize, 0);
    for digit in text.bytes().filter(|&digit| digit != b'=' && !digit.is_ascii_whitespace()) {
        bits = bits << 6 | DIGITS.iter().position(|&known| known == digit)?;
        count += 6;
        if count >= 8 {
            count -= 8;
            bytes.push((bits >> count) as u8);
        }
    }
    Some(bytes)
}

/// Written out, since an untagged enum would first hold each number in 32 bytes.
impl<'de> Deserialize<'de> for Data {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;

        impl<'de> de::Visitor<'de> for Visitor {
            type Value = Data;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a list of tile numbers, or Base64 text")
            }

            fn visit_str<E>(self, text: &str) -> Result<Data, E> {
                Ok(Data::Base64(text.to_owned()))
            }

            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Data, A::Error> {
                Vec::deserialize(de::value::SeqAccessDeserializer::new(list)).map(Data::Numbers)
            }
        }

        deserializer.deserialize_any(Visitor)
    }
}
