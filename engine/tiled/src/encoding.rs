//! The ways in which Tiled stores a rectangle of cells.

use std::fmt::Write as _;
use std::io::{self, Read, Write};

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use flate2::Compression;
use flate2::bufread::{GzDecoder, ZlibDecoder};
use flate2::write::{GzEncoder, ZlibEncoder};
use ruzstd::decoding::StreamingDecoder;
use ruzstd::encoding::{CompressionLevel, compress_to_vec};

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

/// What Tiled calls the tile layer format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    /// Numbers with commas between them; in JSON, a list.
    #[default]
    Csv,
    /// A `<tile>` element for each cell; in JSON, a list.
    Elements,
    /// Four bytes for each cell, in Base64.
    Base64,
    /// The same, compressed with zlib.
    Zlib,
    /// The same, compressed with gzip.
    Gzip,
    /// The same, compressed with Zstandard.
    Zstandard,
}

impl Encoding {
    /// The Base64 encoding with this value of `compression`.
    pub(crate) fn compressed_with(name: &str) -> Option<Self> {
        [Self::Base64, Self::Zlib, Self::Gzip, Self::Zstandard].into_iter().find(|known| known.compression() == name)
    }

    pub(crate) fn compression(self) -> &'static str {
        match self {
            Self::Zlib => "zlib",
            Self::Gzip => "gzip",
            Self::Zstandard => "zstd",
            Self::Csv | Self::Elements | Self::Base64 => "",
        }
    }

    pub(crate) fn is_base64(self) -> bool {
        !matches!(self, Self::Csv | Self::Elements)
    }

    /// The cells in a text. No more is inflated than shows that there are more than `expected`.
    pub(crate) fn decode(self, text: &str, expected: usize) -> io::Result<Vec<u32>> {
        if !self.is_base64() {
            return decode_csv(text);
        }

        let digits: Vec<u8> = text.bytes().filter(|digit| !digit.is_ascii_whitespace()).collect();
        let packed = BASE64.decode(digits).map_err(|_| io::Error::other("it is not valid Base64"))?;
        let unpacker: Box<dyn Read> = match self {
            Self::Zlib => Box::new(ZlibDecoder::new(packed.as_slice())),
            Self::Gzip => Box::new(GzDecoder::new(packed.as_slice())),
            Self::Zstandard => Box::new(StreamingDecoder::new(packed.as_slice()).map_err(io::Error::other)?),
            _ => Box::new(packed.as_slice()),
        };

        let mut bytes = Vec::new();
        unpacker.take(4 * expected as u64 + 4).read_to_end(&mut bytes)?;
        Ok(bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect())
    }

    /// Cells as Base64 text.
    pub(crate) fn encode(self, cells: &[u32]) -> String {
        let bytes: Vec<u8> = cells.iter().flat_map(|cell| cell.to_le_bytes()).collect();
        let packed = match self {
            Self::Zlib => {
                let mut packer = ZlibEncoder::new(Vec::new(), Compression::default());
                packer.write_all(&bytes).and_then(|()| packer.finish())
            }
            Self::Gzip => {
                let mut packer = GzEncoder::new(Vec::new(), Compression::default());
                packer.write_all(&bytes).and_then(|()| packer.finish())
            }
            Self::Zstandard => Ok(compress_to_vec(bytes.as_slice(), CompressionLevel::Fastest)),
            _ => Ok(bytes),
        };
        BASE64.encode(packed.expect("writing to memory cannot fail"))
    }
}

fn decode_csv(text: &str) -> io::Result<Vec<u32>> {
    let text = text.trim().trim_end_matches(',');
    if text.is_empty() {
        return Ok(Vec::new());
    }
    let cell = |word: &str| word.parse().map_err(|_| io::Error::other(format!("`{word:.40}` is no tile's number")));
    text.split(',').map(str::trim).map(cell).collect()
}

/// Appends cells with commas between them.
pub(crate) fn write_row(text: &mut String, row: &[u32]) {
    for (index, cell) in row.iter().enumerate() {
        let comma = if index == 0 { "" } else { "," };
        write!(text, "{comma}{cell}").expect("writing to memory cannot fail");
    }
}
