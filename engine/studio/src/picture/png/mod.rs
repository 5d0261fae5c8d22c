//! PNG files, written back as they were but for their pixels.
//!
//! A file keeps its colour type, its palette's order and every chunk that we do not use. A palette grows to take new
//! colours. Only when the pixels no longer fit the type does the file become true colour, and then it loses the few
//! chunks whose layout depends on the type.

mod samples;

use std::io::Cursor;

use png::chunk::ChunkType;
use png::{BitDepth, ColorType};

use self::samples::{Layout, Samples};
use super::{Colour, Pixels};
use crate::Grid;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// Chunks that describe the compressed data itself, and so cannot outlast it.
const OF_THE_DATA: [&[u8; 4]; 2] = [b"iDOT", b"dSIG"];
/// Chunks whose layout depends on the colour type.
const OF_THE_TYPE: [&[u8; 4]; 4] = [b"bKGD", b"hIST", b"sBIT", b"tRNS"];

/// Why a picture cannot be written back whole.
#[derive(Debug, thiserror::Error)]
pub(super) enum Refusal {
    #[error("it is not a PNG, and saving would lose its layers, timing or quality")]
    OtherFormat,
    #[error("it is an animated PNG, and saving would lose its timing")]
    Animated,
    #[error("it has 16 bits a channel, and the editor keeps 8")]
    Deep,
    #[error("it is stored turned, with a note to turn it back")]
    Turned,
    #[error("a part of it is damaged, and saving would lose that part")]
    Damaged,
}

/// How hard to compress.
#[derive(Clone, Copy)]
pub(super) enum Effort {
    Quick,
    Small,
}

#[derive(Clone, Debug)]
struct Chunk {
    name: [u8; 4],
    data: Vec<u8>,
}

/// All that a PNG holds beside its pixels.
#[derive(Debug)]
pub(super) struct PngFile {
    layout: Layout,
    /// Without `IHDR` and `IEND`. One empty `IDAT` marks the place of the pixels.
    chunks: Vec<Chunk>,
    /// What follows `IEND`.
    trailer: Vec<u8>,
}

impl Default for PngFile {
    fn default() -> Self {
        let pixels = Chunk { name: *b"IDAT", data: Vec::new() };
        Self { layout: Layout::Rgba, chunks: vec![pixels], trailer: Vec::new() }
    }
}

impl PngFile {
    /// Takes apart a file that has been decoded to `image`, and so is within the limits.
    pub fn read(bytes: &[u8], image: &image::RgbaImage) -> Result<Self, Refusal> {
        let (chunks, trailer) = split_chunks(bytes.strip_prefix(SIGNATURE).ok_or(Refusal::OtherFormat)?)?;
        if chunks.iter().any(|chunk| &chunk.name == b"acTL") {
            return Err(Refusal::Animated);
        }
        let is_stored_so = || cartwheel_source::decode_image(bytes).is_ok_and(|stored| stored == *image);
        if chunks.iter().any(|chunk| &chunk.name == b"eXIf") && !is_stored_so() {
            return Err(Refusal::Turned);
        }

        let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().map_err(|_| Refusal::Damaged)?;
        let (colour_type, depth) = reader.output_color_type();
        if depth == BitDepth::Sixteen {
            return Err(Refusal::Deep);
        }

        let data_of = |name| chunks.iter().find(|chunk| &chunk.name == name).map_or(&[][..], |chunk| &chunk.data);
        let transparency = data_of(b"tRNS");
        let layout = match colour_type {
            ColorType::Indexed => {
                let indices = read_indices(&mut reader, depth).ok_or(Refusal::Damaged)?;
                Layout::Indexed { depth, palette: palette_of(data_of(b"PLTE"), transparency), indices }
            }
            // A key's samples have two bytes each, whatever the depth.
            ColorType::Grayscale => Layout::Grey { depth, key: transparency.get(1).copied() },
            ColorType::Rgb => Layout::Rgb { key: transparency.get(..6).map(|key| [key[1], key[3], key[5]]) },
            ColorType::GrayscaleAlpha => Layout::GreyAlpha,
            ColorType::Rgba => Layout::Rgba,
        };
        Ok(Self { layout, chunks, trailer: trailer.to_vec() })
    }

    /// Empty unless the file is indexed.
    pub fn palette(&self) -> &[Colour] {
        match &self.layout {
            Layout::Indexed { palette, .. } => palette,
            _ => &[],
        }
    }

    /// The file with these pixels.
    pub fn write(&self, pixels: &Pixels, effort: Effort) -> Vec<u8> {
        let (samples, chunks) = match self.layout.samples(pixels) {
            Some(samples) => {
                let chunks = self.chunks_with_palette(&samples.palette);
                (samples, chunks)
            }
            None => (Samples::true_colour(pixels), self.chunks_for_true_colour()),
        };
        let mut bytes = encode(pixels, &samples, &chunks, effort).expect("a picture's size and samples always agree");
        bytes.extend(&self.trailer);
        bytes
    }

    /// The chunks, with those of the palette made anew if it has grown.
    fn chunks_with_palette(&self, palette: &[Colour]) -> Vec<Chunk> {
        if palette == self.palette() {
            return self.chunks.clone();
        }
        let colours = palette.iter().flat_map(|colour| &colour[..3]).copied().collect::<Vec<u8>>();
        let with_alpha = palette.iter().rposition(|colour| colour[3] != u8::MAX).map_or(0, |last| last + 1);
        let alphas = palette[..with_alpha].iter().map(|colour| colour[3]).collect::<Vec<u8>>();

        let mut chunks = Vec::new();
        for chunk in &self.chunks {
            match &chunk.name {
                b"PLTE" => {
                    chunks.push(Chunk { name: *b"PLTE", data: colours.clone() });
                    chunks.extend((with_alpha > 0).then(|| Chunk { name: *b"tRNS", data: alphas.clone() }));
                }
                b"tRNS" | b"hIST" => {}
                _ => chunks.push(chunk.clone()),
            }
        }
        chunks
    }

    fn chunks_for_true_colour(&self) -> Vec<Chunk> {
        let also_lost: &[u8] = match self.layout {
            Layout::Indexed { .. } => b"PLTE",
            Layout::Grey { .. } | Layout::GreyAlpha => b"iCCP",
            Layout::Rgb { .. } | Layout::Rgba => b"",
        };
        let stays = |chunk: &&Chunk| !OF_THE_TYPE.contains(&&chunk.name) && chunk.name != also_lost;
        self.chunks.iter().filter(stays).cloned().collect()
    }
}

/// The chunks that [`PngFile`] keeps, and what follows the last.
fn split_chunks(mut rest: &[u8]) -> Result<(Vec<Chunk>, &[u8]), Refusal> {
    let mut chunks: Vec<Chunk> = Vec::new();
    let mut has_data = false;
    loop {
        let (chunk, after) = split_chunk(rest).ok_or(Refusal::Damaged)?;
        rest = after;
        match &chunk.name {
            b"IEND" => return Ok((chunks, rest)),
            b"IHDR" => {}
            b"IDAT" if has_data => {}
            b"IDAT" => {
                has_data = true;
                chunks.push(Chunk { data: Vec::new(), ..chunk });
            }
            name if OF_THE_DATA.contains(&name) => {}
            _ => chunks.push(chunk),
        }
    }
}

fn split_chunk(bytes: &[u8]) -> Option<(Chunk, &[u8])> {
    let (length, rest) = bytes.split_first_chunk()?;
    let (name, rest) = rest.split_first_chunk()?;
    let (data, rest) = rest.split_at_checked(u32::from_be_bytes(*length) as usize)?;
    let (_checksum, rest) = rest.split_first_chunk::<4>()?;
    Some((Chunk { name: *name, data: data.to_vec() }, rest))
}

fn palette_of(colours: &[u8], alphas: &[u8]) -> Vec<Colour> {
    let alphas = alphas.iter().copied().chain(std::iter::repeat(u8::MAX));
    let colours = colours.as_chunks().0.iter().take(256);
    colours.zip(alphas).map(|(&[red, green, blue], alpha)| [red, green, blue, alpha]).collect()
}

fn read_indices(reader: &mut png::Reader<Cursor<&[u8]>>, depth: BitDepth) -> Option<Grid<u8>> {
    let mut packed = vec![0; reader.output_buffer_size()?];
    let frame = reader.next_frame(&mut packed).ok()?;
    let bits = depth as usize;
    Some(Grid::from_fn(frame.width, frame.height, |x, y| {
        let byte = packed[y * frame.line_size + x * bits / 8];
        (byte << (x * bits % 8)) >> (8 - bits)
    }))
}

fn encode(pixels: &Pixels, samples: &Samples, chunks: &[Chunk], effort: Effort) -> Result<Vec<u8>, png::EncodingError> {
    // The encoder writes an indexed file's palette itself, directly after the header. Some chunks have to come
    // before that, so the pixels are compressed on their own and the file is put together afterwards.
    let mut compressed = Vec::new();
    let mut encoder = encoder_for(&mut compressed, pixels, samples);
    encoder.set_compression(match effort {
        Effort::Quick => png::Compression::Fast,
        Effort::Small => png::Compression::Balanced,
    });
    if samples.colour_type == ColorType::Indexed {
        encoder.set_palette(&[0; 3][..]);
    }
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&samples.bytes)?;
    writer.finish()?;

    let mut bytes = Vec::new();
    let mut writer = encoder_for(&mut bytes, pixels, samples).write_header()?;
    for chunk in chunks {
        if &chunk.name != b"IDAT" {
            writer.write_chunk(ChunkType(chunk.name), &chunk.data)?;
            continue;
        }
        let mut rest = &compressed[SIGNATURE.len()..];
        while let Some((part, after)) = split_chunk(rest) {
            if &part.name == b"IDAT" {
                writer.write_chunk(ChunkType(part.name), &part.data)?;
            }
            rest = after;
        }
    }
    writer.finish()?;
    Ok(bytes)
}

fn encoder_for<'a>(
    bytes: &'a mut Vec<u8>,
    pixels: &Pixels,
    samples: &Samples,
) -> png::Encoder<'static, &'a mut Vec<u8>> {
    let mut encoder = png::Encoder::new(bytes, pixels.width(), pixels.height());
    encoder.set_color(samples.colour_type);
    encoder.set_depth(samples.depth);
    encoder
}
