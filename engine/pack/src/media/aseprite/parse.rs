//! The header, frames and chunks of the file, as `docs/ase-file-specs.md` in Aseprite's source has them.

use std::collections::BTreeMap;

use cartwheel_source::MAX_IMAGE_SIDE;

use super::bytes::Bytes;
use super::{Cel, ColourMode, Frame, Layer, LayerKind, Sprite, TileBits, Tileset, damaged};
use crate::media::picture::{Direction, PictureError, Tag};

const HEADER_BYTES: usize = 128;
const FRAME_MARK: u16 = 0xf1fa;
const MAX_LAYERS: usize = 4096;
const MAX_GROUP_DEPTH: usize = 16;
const MAX_TAGS: usize = 4096;

const OLD_PALETTE: u16 = 0x0004;
const OLD_SIX_BIT_PALETTE: u16 = 0x0011;
const LAYER: u16 = 0x2004;
const CEL: u16 = 0x2005;
const TAGS: u16 = 0x2018;
const PALETTE: u16 = 0x2019;
const TILESET: u16 = 0x2023;

type Parsed<T> = Result<T, PictureError>;

struct Parser<'a> {
    sprite: Sprite<'a>,
    has_layer_opacity: bool,
    /// A file with both kinds of palette has the old one for old programs only.
    has_new_palette: bool,
    /// The last layer at each depth, down to the latest.
    open_groups: Vec<usize>,
}

impl<'a> Sprite<'a> {
    pub fn parse(bytes: &'a [u8]) -> Parsed<Self> {
        let mut file = Bytes(bytes);
        let mut header = Bytes(file.take(HEADER_BYTES)?);
        header.skip(6)?;
        let frame_count = header.u16()?;
        let (width, height) = (u32::from(header.u16()?), u32::from(header.u16()?));
        let (depth, flags, usual_time) = (header.u16()?, header.u32()?, header.u16()?);
        header.skip(8)?;

        let mode = match depth {
            32 => ColourMode::Rgba,
            16 => ColourMode::Grey,
            8 => ColourMode::Indexed { clear: header.u8()? },
            _ => return Err(damaged("its colour mode is unknown")),
        };
        if width.max(height) > MAX_IMAGE_SIDE {
            return Err(PictureError::TooLarge);
        }

        let (layers, frames, tilesets, tags) = Default::default();
        let sprite = Sprite { width, height, mode, blends_groups: flags & 2 != 0, layers, frames, tilesets, tags };
        let mut parser =
            Parser { sprite, has_layer_opacity: flags & 1 != 0, has_new_palette: false, open_groups: Vec::new() };
        for _ in 0..frame_count {
            parser.frame(file.block()?, usual_time)?;
        }

        // Aseprite leaves a tag in place when its frames are deleted.
        let mut sprite = parser.sprite;
        let last_frame = usize::from(frame_count).checked_sub(1).ok_or(PictureError::Empty)?;
        for tag in &mut sprite.tags {
            tag.last = tag.last.min(last_frame);
            tag.first = tag.first.min(tag.last);
        }
        Ok(sprite)
    }
}

impl<'a> Parser<'a> {
    fn frame(&mut self, mut bytes: Bytes<'a>, usual_time: u16) -> Parsed<()> {
        if bytes.u16()? != FRAME_MARK {
            return Err(damaged("a frame lacks its mark"));
        }
        let (short_count, time) = (bytes.u16()?, bytes.u16()?);
        bytes.skip(2)?;
        let count = match bytes.u32()? {
            0 => short_count.into(),
            count => count,
        };

        let mut frame = Frame { milliseconds: if time == 0 { usual_time } else { time }.into(), ..Frame::default() };
        for _ in 0..count {
            let mut chunk = bytes.block()?;
            match chunk.u16()? {
                OLD_PALETTE if !self.has_new_palette => old_palette(chunk, &mut frame.palette, 255)?,
                OLD_SIX_BIT_PALETTE if !self.has_new_palette => old_palette(chunk, &mut frame.palette, 63)?,
                PALETTE => {
                    self.has_new_palette = true;
                    palette(chunk, &mut frame.palette)?;
                }
                LAYER => self.layer(chunk)?,
                CEL => self.cel(chunk, &mut frame)?,
                TAGS => self.tags(chunk)?,
                TILESET => self.tileset(chunk)?,
                _ => {}
            }
        }
        self.sprite.frames.push(frame);
        Ok(())
    }

    fn layer(&mut self, mut chunk: Bytes<'a>) -> Parsed<()> {
        const VISIBLE: u16 = 1;
        const BACKGROUND: u16 = 8;
        const REFERENCE: u16 = 64;

        let (flags, kind, depth) = (chunk.u16()?, chunk.u16()?, usize::from(chunk.u16()?));
        chunk.skip(4)?;
        let (blend_mode, opacity) = (chunk.u16()?, chunk.u8()?);
        chunk.skip(3)?;
        chunk.text()?;
        let kind = match kind {
            0 => LayerKind::Image,
            1 => LayerKind::Group,
            2 => LayerKind::Tiles { tileset: chunk.u32()? },
            _ => return Err(PictureError::Unsupported("a kind of layer from a later Aseprite")),
        };

        let layers = &mut self.sprite.layers;
        if layers.len() == MAX_LAYERS || depth > MAX_GROUP_DEPTH {
            return Err(PictureError::PastLimit("4096 layers, in groups 16 deep"));
        }
        self.open_groups.truncate(depth);
        let parent = self.open_groups.last().copied();
        if parent.is_some_and(|parent| layers[parent].kind != LayerKind::Group) {
            return Err(damaged("a layer lies inside one that is no group"));
        }
        self.open_groups.push(layers.len());

        let is_background = flags & BACKGROUND != 0;
        layers.push(Layer {
            is_shown: flags & (VISIBLE | REFERENCE) == VISIBLE && parent.is_none_or(|parent| layers[parent].is_shown),
            is_background,
            kind,
            parent,
            blend_mode: if is_background { 0 } else { blend_mode },
            opacity: if self.has_layer_opacity && !is_background { opacity } else { u8::MAX },
        });
        Ok(())
    }

    fn cel(&mut self, mut chunk: Bytes<'a>, frame: &mut Frame<'a>) -> Parsed<()> {
        const RAW: u16 = 0;
        const LINKED: u16 = 1;
        const COMPRESSED: u16 = 2;
        const TILE_MAP: u16 = 3;

        let layer = usize::from(chunk.u16()?);
        let corner = [chunk.i16()?, chunk.i16()?].map(i64::from);
        let (opacity, kind, z_index) = (chunk.u8()?, chunk.u16()?, chunk.i16()?);
        chunk.skip(5)?;
        if layer >= self.sprite.layers.len() {
            return Err(damaged("a cel has no layer"));
        }

        let cel = match kind {
            LINKED => {
                let original = self.sprite.frames.get(usize::from(chunk.u16()?));
                let original = original.and_then(|frame| frame.cels.get(&layer));
                Cel { corner, opacity, z_index, ..*original.ok_or_else(|| damaged("a cel is linked to nothing"))? }
            }
            RAW | COMPRESSED | TILE_MAP => {
                let size = [chunk.u16()?, chunk.u16()?];
                let tile_bits = (kind == TILE_MAP).then(|| tile_bits(&mut chunk)).transpose()?;
                Cel { corner, opacity, z_index, size, data: chunk.0, is_compressed: kind != RAW, tile_bits }
            }
            _ => return Err(PictureError::Unsupported("a kind of cel from a later Aseprite")),
        };
        frame.cels.insert(layer, cel);
        Ok(())
    }

    fn tags(&mut self, mut chunk: Bytes<'a>) -> Parsed<()> {
        let count = usize::from(chunk.u16()?);
        chunk.skip(8)?;
        if self.sprite.tags.len() + count > MAX_TAGS {
            return Err(PictureError::PastLimit("4096 tags"));
        }

        for _ in 0..count {
            let (first, last) = (chunk.u16()?.into(), chunk.u16()?.into());
            let direction = match chunk.u8()? {
                1 => Direction::Reverse,
                2 => Direction::PingPong,
                3 => Direction::PingPongReverse,
                _ => Direction::Forward,
            };
            let repeats = chunk.u16()?.into();
            chunk.skip(10)?;
            self.sprite.tags.push(Tag { name: chunk.text()?, first, last, direction, repeats });
        }
        Ok(())
    }

    fn tileset(&mut self, mut chunk: Bytes<'a>) -> Parsed<()> {
        const IS_LINKED: u32 = 1;
        const HAS_TILES: u32 = 2;

        let (id, flags, count) = (chunk.u32()?, chunk.u32()?, chunk.u32()?);
        let tile_size = [chunk.u16()?, chunk.u16()?];
        chunk.skip(16)?;
        chunk.text()?;
        if flags & IS_LINKED != 0 {
            chunk.skip(8)?;
        }

        let mut compressed = None;
        if flags & HAS_TILES != 0 {
            let length = chunk.u32()?;
            compressed = Some(chunk.take(length as usize)?);
        }
        self.sprite.tilesets.insert(id, Tileset { count, tile_size, compressed });
        Ok(())
    }
}

fn tile_bits(chunk: &mut Bytes<'_>) -> Parsed<TileBits> {
    let bytes = match chunk.u16()? {
        bits @ (8 | 16 | 32) => usize::from(bits / 8),
        _ => return Err(damaged("a tile map's cells have an unknown size")),
    };
    let bits =
        TileBits { bytes, number: chunk.u32()?, flip_x: chunk.u32()?, flip_y: chunk.u32()?, diagonal: chunk.u32()? };
    chunk.skip(10)?;
    Ok(bits)
}

/// Colours past the first 256 are no pixel's, and are left out.
fn palette(mut chunk: Bytes<'_>, colours: &mut BTreeMap<u8, [u8; 4]>) -> Parsed<()> {
    const HAS_NAME: u16 = 1;

    chunk.skip(4)?;
    let (first, last) = (chunk.u32()?, chunk.u32()?);
    chunk.skip(8)?;
    for index in first..=last.min(u8::MAX.into()) {
        let flags = chunk.u16()?;
        colours.insert(index as u8, chunk.array()?);
        if flags & HAS_NAME != 0 {
            chunk.text()?;
        }
    }
    Ok(())
}

/// A channel runs from 0 to `full`.
fn old_palette(mut chunk: Bytes<'_>, colours: &mut BTreeMap<u8, [u8; 4]>, full: u8) -> Parsed<()> {
    let widened = |value: u8| if full == u8::MAX { value } else { value << 2 | (value & full) >> 4 };
    let mut first = 0;
    for _ in 0..chunk.u16()? {
        first += usize::from(chunk.u8()?);
        let count = match chunk.u8()? {
            0 => 256,
            count => usize::from(count),
        };
        for index in first..first + count {
            let [red, green, blue] = chunk.array()?.map(widened);
            colours.extend(u8::try_from(index).ok().map(|index| (index, [red, green, blue, u8::MAX])));
        }
    }
    Ok(())
}
