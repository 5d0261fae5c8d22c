//! Tying the editors' files into a project: manifest entries, includes, and the lines of code that use them.

use std::io;
use std::path::{Path, PathBuf};

use cartwheel_cartridge::MachineKind;
use cartwheel_pack::{AssetEntry, Field, ManifestEditor, OptionValue, asset_types};
use cartwheel_source::write_atomic;

use crate::Content;
use crate::picture::{CLEAR, Frames, Picture, Pixels, TooLarge};

/// The folder for new pictures, unless the project keeps its pictures elsewhere.
const ART_FOLDER: &str = "art";
const SHEET_TYPE: &str = "sprites";
/// The side of a new label.
const LABEL_SIDE: u32 = 128;

/// What a project's code is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each is the language of that name")]
pub enum Language {
    G1,
    Mlg1,
    Bpf,
    ByteByteJump,
    Ibniz,
}

/// Why no file was made.
#[derive(Debug, thiserror::Error)]
pub enum CreateError {
    /// The picture is past the limit.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    /// The disk refused.
    #[error("cannot write {}: {cause}", path.display())]
    Write {
        /// The file.
        path: PathBuf,
        /// What went wrong.
        cause: io::Error,
    },
}

/// What "New sprite" asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NewSprite {
    /// What the code will call it.
    pub name: String,
    /// A frame's width.
    pub width: u32,
    /// A frame's height.
    pub height: u32,
    /// How many frames it begins with.
    pub frames: u32,
}

impl Language {
    /// The language of a project with this machine and entry file.
    pub fn of(machine: MachineKind, entry: &Path) -> Self {
        match machine {
            MachineKind::G1 if entry.extension().is_some_and(|found| found.eq_ignore_ascii_case("mlg1")) => Self::Mlg1,
            MachineKind::G1 => Self::G1,
            MachineKind::Bpf => Self::Bpf,
            MachineKind::BytePusher => Self::ByteByteJump,
            MachineKind::Ibniz => Self::Ibniz,
        }
    }

    /// The code that shows a frame of a picture asset. IBNIZ has no names, and needs its `address` in words.
    pub fn drawing(self, asset: &AssetEntry, picture: &Picture, frame: usize, address: u32) -> String {
        let name = &asset.name;
        let kind = asset.kind.map_or("", |kind| kind.name);
        let area = picture.frame_area(frame);
        match self {
            Self::G1 | Self::Mlg1 if kind == SHEET_TYPE => format!("draw_sprite(sprite_frame({name}, {frame}), 8, 8)"),
            Self::G1 | Self::Mlg1 => format!("draw_sprite({name}, 8, 8)"),
            Self::Bpf if picture.frame_count() > 1 => {
                let (x, y, width, height) = (area.corner.x, area.corner.y, area.width, area.height);
                format!("Draw 8 8 {width} {height} ({name}.x + {x}) ({name}.y + {y}) {width} {height}")
            }
            Self::Bpf => format!("Draw 8 8 {name}.width {name}.height {name}.x {name}.y {name}.width {name}.height"),
            Self::ByteByteJump if kind == "screen" => format!("set header.screen ({name} >> 16)"),
            Self::ByteByteJump => format!("copy {name}, screen"),
            Self::Ibniz => {
                let (width, height) = match asset.options.get("size") {
                    Some(&OptionValue::Pair(width, height)) => (width, height),
                    _ => (picture.pixels.width(), picture.pixels.height()),
                };
                // X and Y go from -1 to 1. Each becomes a whole number of pixels, and together an address.
                format!("1+2/{width:X}*FFFF& x 1+2/{height:X}*FFFF& {width:X}*+ {address:X}+ @ xp")
            }
        }
    }

    /// The line that brings in a file, or a part of the library such as `<sprites>`; `None` where there is none.
    pub fn include(self, what: &str) -> Option<String> {
        match self {
            Self::G1 if what.starts_with('<') => Some(format!("#include {what}")),
            Self::G1 => Some(format!("#include \"{what}\"")),
            Self::Mlg1 => Some(format!("include \"{what}\"")),
            _ => None,
        }
    }

    /// A program's text with [`Self::include`] in it: after its other includes, or else after its opening comments
    /// and settings. Text that has the line already is left as it is.
    pub fn with_include(self, text: &str, what: &str) -> String {
        let Some(include) = self.include(what) else { return text.to_owned() };
        let mut lines: Vec<&str> = text.split_inclusive('\n').collect();
        if lines.iter().any(|line| line.trim_start().starts_with(&include)) {
            return text.to_owned();
        }

        let is_comment = |line: &str| line.starts_with(';') || line.starts_with("//");
        let is_setting = |line: &str| ["#width", "#height", "#memory", "#tickrate"].iter().any(|s| line.starts_with(s));
        let is_include = |line: &str| line.trim_start_matches('#').starts_with("include");
        let is_opening =
            |line: &&&str| is_comment(line) || is_setting(line) || is_include(line) || line.trim().is_empty();
        let opening = &lines[..lines.iter().take_while(is_opening).count()];

        let after_include = opening.iter().rposition(|line| is_include(line)).map(|last| last + 1);
        let after_heading = opening.iter().rposition(|line| is_setting(line) || line.trim().is_empty());
        let at = after_include.or(after_heading.map(|last| last + 1)).unwrap_or(0);

        let is_unended = at > 0 && !lines[at - 1].ends_with('\n');
        let wants_gap = after_include.is_none() && lines.get(at).is_some_and(|next| !next.trim().is_empty());
        let added = format!("{}{include}\n{}", if is_unended { "\n" } else { "" }, if wants_gap { "\n" } else { "" });
        lines.insert(at, &added);
        lines.concat()
    }
}

/// A g1 or mlg1 program's text with a call at the start of each tick; `None` if its tick cannot be found.
pub fn with_call_in_tick(text: &str, call: &str) -> Option<String> {
    let is_start = |line: &&str| {
        let code = line.split(';').next().unwrap_or_default().split("//").next().unwrap_or_default();
        matches!(code.split_whitespace().collect::<String>().as_str(), "tick:" | "fntick(){")
    };
    let mut lines: Vec<&str> = text.split_inclusive('\n').collect();
    let at = lines.iter().position(is_start)?;

    let added = format!("{}    {call}\n", if lines[at].ends_with('\n') { "" } else { "\n" });
    lines.insert(at + 1, &added);
    Some(lines.concat())
}

/// The line that plays a song or an effect, in g1 and mlg1 alike.
pub fn playing(name: &str, is_song: bool) -> String {
    if is_song { format!("play_song({name})") } else { format!("play_effect({name}, 0)") }
}

/// Makes a blank picture in the project's folder and adds it to `manifest`. Gives the file.
pub fn create_sprite(folder: &Path, manifest: &mut ManifestEditor, sprite: &NewSprite) -> Result<PathBuf, CreateError> {
    let mut picture = Picture::new(Pixels::filled(1, 1, CLEAR));
    picture.resize_frames(sprite.width, sprite.height)?;
    for _ in 1..sprite.frames {
        picture.insert_frame(usize::MAX, None)?;
    }

    let beside = manifest.assets().into_iter().find(|asset| asset.file.to_lowercase().ends_with(".png"));
    let art = beside.map_or(format!("{ART_FOLDER}/"), |asset| {
        asset.file.trim_end_matches(|symbol| !matches!(symbol, '/' | '\\')).replace('\\', "/")
    });
    let art = if art.starts_with('/') || art.contains("..") { format!("{ART_FOLDER}/") } else { art };
    let file =
        create_file(folder, &format!("{art}{}", cartwheel_pack::file_stem(&sprite.name)), "png", &picture.to_bytes())?;

    let added = manifest.add_asset(&file);
    let name = if manifest.rename_asset(&added, &sprite.name) { &sprite.name } else { &added };
    match manifest.machine() {
        Some(MachineKind::G1) => {
            declare_frames(manifest, name, &picture);
            manifest.set_asset_option(name, "key", Some(&OptionValue::Colour([CLEAR[0], CLEAR[1], CLEAR[2]])));
        }
        Some(MachineKind::BytePusher) => {
            // Each pixel is to be the colour that was drawn.
            if (picture.pixels.width(), picture.pixels.height()) != (256, 256) {
                set_type(manifest, name, "image");
            }
            manifest.set_asset_option(name, "dither", Some(&OptionValue::Flag(false)));
        }
        _ => {}
    }
    Ok(folder.join(file))
}

/// Makes a label to draw on, from a frame of the game or else blank, and names it in `manifest`. Gives the file.
pub fn create_label(
    folder: &Path,
    manifest: &mut ManifestEditor,
    from: Option<Pixels>,
) -> Result<PathBuf, CreateError> {
    let pixels = from.unwrap_or_else(|| Pixels::filled(LABEL_SIDE, LABEL_SIDE, [0, 0, 0, u8::MAX]));
    let file = create_file(folder, "label", "png", &Picture::new(pixels).to_bytes())?;
    manifest.set(Field::Label, &file);
    Ok(folder.join(file))
}

/// Writes an editable copy of the picture at `original` beside it, and points whatever `manifest` had of the original
/// at the copy. Gives the new file.
pub fn create_copy(
    folder: &Path,
    manifest: &mut ManifestEditor,
    original: &Path,
    picture: &Picture,
) -> Result<PathBuf, CreateError> {
    let inside = original.strip_prefix(folder).unwrap_or(Path::new(original.file_name().unwrap_or_default()));
    let stem = inside.with_extension("").to_string_lossy().replace('\\', "/");
    let file = create_file(folder, &stem, "png", &picture.editable_copy().to_bytes())?;

    for asset in manifest.assets().iter().filter(|asset| locate(folder, &asset.file) == original) {
        manifest.set_asset_option(&asset.name, "file", Some(&OptionValue::Text(file.clone())));
        if asset.kind.is_some_and(|kind| kind.name == SHEET_TYPE) {
            declare_frames(manifest, &asset.name, picture);
        }
    }
    if locate(folder, manifest.get(Field::Label)) == original {
        manifest.set(Field::Label, &file);
    }
    Ok(folder.join(file))
}

/// Writes `STEM.EXTENSION` in a folder, numbered so that it replaces nothing, and gives its name there.
pub fn create_file(folder: &Path, stem: &str, extension: &str, bytes: &[u8]) -> Result<String, CreateError> {
    let numbered = (2..).map(|number| format!("{stem}-{number}.{extension}"));
    let mut names = std::iter::once(format!("{stem}.{extension}")).chain(numbered);
    let name = names.find(|name| folder.join(name).symlink_metadata().is_err()).expect("the numbers never run out");

    let path = folder.join(&name);
    let written = std::fs::create_dir_all(path.parent().unwrap_or(folder)).and_then(|()| write_atomic(&path, bytes));
    written.map_err(|cause| CreateError::Write { path, cause })?;
    Ok(name)
}

/// The real path of a file that a manifest names.
pub fn locate(folder: &Path, file: &str) -> PathBuf {
    let path = folder.join(file.replace('\\', "/"));
    path.canonicalize().unwrap_or(path)
}

/// How the game cuts a picture of this size; `None` for an asset that is no sheet.
pub fn declared_frames(asset: &AssetEntry, pixels: &Pixels) -> Option<Frames> {
    asset.kind.filter(|kind| kind.name == SHEET_TYPE)?;
    let number = |option| if let Some(&OptionValue::Number(number)) = asset.options.get(option) { number } else { 0 };
    let (margin, spacing) = (number("margin"), number("spacing"));

    let square = pixels.width().min(pixels.height()).saturating_sub(2 * margin).max(1);
    let (width, height) = match asset.options.get("frame") {
        Some(&OptionValue::Pair(width, height)) => (width, height),
        _ => (square, square),
    };
    Some(Frames { width, height, margin, spacing })
}

/// Makes an asset's entry say how the picture is cut, if its machine has sheets and the entry says otherwise.
pub fn declare_frames(manifest: &mut ManifestEditor, name: &str, picture: &Picture) {
    let Some(asset) = manifest.assets().into_iter().find(|asset| asset.name == name) else { return };
    let is_said = match declared_frames(&asset, &picture.pixels) {
        Some(declared) => declared == picture.frames,
        // A sheet cannot be scaled, so a scaled picture stays one picture.
        None => picture.frame_count() == 1 || asset.options.contains_key("size"),
    };
    if !is_said && set_type(manifest, name, SHEET_TYPE) {
        manifest.set_asset_option(name, "frame", Some(&OptionValue::Pair(picture.frames.width, picture.frames.height)));
    }
}

/// Tells whether the machine has the type.
fn set_type(manifest: &mut ManifestEditor, name: &str, wanted: &str) -> bool {
    let kind = manifest.machine().and_then(|machine| asset_types(machine).iter().find(|kind| kind.name == wanted));
    kind.map(|kind| manifest.set_asset_type(name, kind)).is_some()
}
