//! Files whose kind is known but not read, and what to export each as.

use std::path::Path;

use super::aseprite::is_aseprite;
use super::midi::is_midi;
use crate::Medium;

/// A kind of file that no machine takes.
#[derive(Clone, Copy, Debug)]
pub struct Foreign {
    /// Completes "it is ...".
    pub what: &'static str,
    /// What to do with it.
    pub advice: &'static str,
    /// What it would be once exported.
    pub medium: Medium,
    extensions: &'static [&'static str],
    /// Bytes that such a file has, each with their offset.
    marks: &'static [(usize, &'static [u8])],
}

type Marks = &'static [(usize, &'static [u8])];

const fn picture(what: &'static str, extensions: &'static [&'static str], marks: Marks) -> Foreign {
    Foreign { what, advice: "export it as PNG", medium: Medium::Image, extensions, marks }
}

const fn sound(what: &'static str, extensions: &'static [&'static str], marks: Marks) -> Foreign {
    Foreign { what, advice: "export it as WAV, FLAC, Ogg Vorbis or MP3", medium: Medium::Sound, extensions, marks }
}

const fn music(what: &'static str, extensions: &'static [&'static str], marks: Marks) -> Foreign {
    Foreign { advice: "export it as MIDI for g1, or as WAV for IBNIZ and BytePusher", ..sound(what, extensions, marks) }
}

const fn map(what: &'static str, extensions: &'static [&'static str], advice: &'static str) -> Foreign {
    Foreign { what, advice, medium: Medium::TileMap, extensions, marks: &[] }
}

const LDTK: Foreign = map(
    "an LDtk project or level",
    &["ldtk", "ldtkl"],
    "turn on the Tiled export in LDtk's project settings, and use the .tmx files that it then saves",
);

const OGMO: Foreign = map("an Ogmo project or level", &["ogmo", "oep", "oel"], "export it as CSV or as a Tiled map");

/// Only extensions that nobody would give to data of their own belong here, since such a file is otherwise raw bytes.
const KINDS: &[Foreign] = &[
    picture("a Photoshop document", &["psd", "psb"], &[(0, b"8BPS")]),
    picture("a GIMP document", &["xcf"], &[(0, b"gimp xcf")]),
    picture("a Krita or OpenRaster document", &["kra", "ora"], &[]),
    picture("a Paint.NET document", &["pdn"], &[(0, b"PDN3")]),
    picture("a pixel editor's own document", &["piskel", "pyxel", "pxo", "pixil"], &[]),
    picture("a painting program's own document", &["procreate", "afphoto", "afdesign"], &[]),
    picture("a vector drawing", &["svg", "svgz", "eps"], &[(0, b"<svg")]),
    picture("a TIFF image", &["tif", "tiff"], &[(0, b"II*\0"), (0, b"MM\0*")]),
    picture("a HEIF or AVIF image", &["heic", "heif", "avif"], &[(4, b"ftyphei"), (4, b"ftypavi"), (4, b"ftypmif1")]),
    picture("a JPEG XL or JPEG 2000 image", &["jxl", "jp2"], &[]),
    picture("an image in a format that is not read", &["ico", "pcx", "dds", "exr", "lbm", "ilbm", "xpm"], &[]),
    picture("a Netpbm image", &["pbm", "pgm", "ppm", "pnm"], &[]),
    Foreign {
        advice: "export it as an animated GIF",
        ..picture("a video", &["mp4", "mov", "webm", "mkv", "avi"], &[])
    },
    sound("Opus sound", &["opus"], &[(28, b"OpusHead")]),
    sound("AAC or Apple Lossless sound", &["m4a", "aac", "caf"], &[(4, b"ftypM4A")]),
    sound("sound in a format that is not read", &["wma", "wv", "qoa"], &[]),
    sound("a sound editor's own document", &["aup", "aup3", "sfxr", "bfxrsound", "jfxr"], &[]),
    music(
        "a tracker module",
        &["mod", "xm", "it", "s3m", "mptm", "669", "mtm", "okt", "ftm", "sunvox", "xrns"],
        &[(0, b"Extended Module"), (0, b"IMPM"), (44, b"SCRM"), (1080, b"M.K.")],
    ),
    music("a sound chip's music", &["nsf", "nsfe", "sid", "spc", "vgm", "vgz", "gbs"], &[]),
    music("a music program's own document", &["mmp", "mmpz", "flp", "mscz", "musicxml", "ceol"], &[]),
    LDTK,
    OGMO,
    map("a Tiled object template", &["tx", "tj"], "use the Tiled map in which it is placed"),
    map("a spreadsheet", &["xlsx", "xls", "ods"], "export it as CSV"),
];

impl Foreign {
    /// What a file's extension says that it is.
    pub fn named(name: &str) -> Option<Self> {
        let extension = Path::new(name).extension()?;
        KINDS.iter().copied().find(|kind| kind.extensions.iter().any(|known| extension.eq_ignore_ascii_case(known)))
    }

    /// What a file that no reader took is, by its contents or else by its name.
    pub fn of(name: &str, bytes: &[u8]) -> Option<Self> {
        let has_mark = |&(at, mark): &(usize, &[u8])| bytes.get(at..).is_some_and(|rest| rest.starts_with(mark));
        let start = String::from_utf8_lossy(&bytes[..bytes.len().min(512)]);
        if start.contains("\"LDtk") {
            return Some(LDTK);
        }
        if start.contains("\"ogmoVersion\"") {
            return Some(OGMO);
        }
        KINDS.iter().copied().find(|kind| kind.marks.iter().any(has_mark)).or_else(|| Self::named(name))
    }
}

/// What a file is by its contents alone, whether or not it is of a kind that is read.
pub fn recognise(bytes: &[u8]) -> Option<&'static str> {
    let starts_with = |marks: &[&[u8]]| marks.iter().any(|mark| bytes.starts_with(mark));
    let riff_kind = bytes.get(8..12).filter(|_| bytes.starts_with(b"RIFF"));
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(512)]);

    if starts_with(&[b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"qoif"]) || riff_kind == Some(b"WEBP") || is_aseprite(bytes)
    {
        Some("a picture")
    } else if starts_with(&[b"OggS", b"fLaC", b"ID3"]) || riff_kind == Some(b"WAVE") {
        Some("a sound")
    } else if is_midi(bytes) {
        Some("a MIDI file")
    } else if start.contains("<map ") || start.contains("\"compressionlevel\"") {
        Some("a Tiled map")
    } else {
        Foreign::of("", bytes).map(|foreign| foreign.what)
    }
}
