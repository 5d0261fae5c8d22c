//! Reading and converting images, sound and tile maps, whatever machine they are for.

mod aseprite;
mod compressed;
pub mod dither;
pub mod foreign;
pub mod midi;
pub mod picture;
pub mod resize;
pub mod sound;
pub mod tilemap;
mod wav;

use std::cell::{Cell, RefCell};
use std::fmt::Display;

use cartwheel_source::{Diagnostic, Diagnostics, FileData, Files, SourceFile};
use image::RgbaImage;

use self::picture::{Animation, PictureError};
use crate::manifest::{Asset, PathValue};

/// The bytes, pixels and samples that one build may read and make, so that a short manifest cannot
/// ask for hours of work.
const MAX_WORK: u64 = 1 << 29;

/// What to do with an animation where only a still picture goes.
pub const AS_A_SHEET: &str = "export its frames side by side as one PNG, to get them all";

/// Reads the files that a manifest names, and blames its lines for their faults.
pub struct Media<'a> {
    files: &'a dyn Files,
    /// `None` for a bare file, whose manifest nobody wrote.
    manifest: Option<&'a SourceFile>,
    work: Cell<u64>,
    warnings: RefCell<Diagnostics>,
}

impl<'a> Media<'a> {
    pub fn new(files: &'a dyn Files, manifest: Option<&'a SourceFile>) -> Self {
        Self { files, manifest, work: Cell::new(0), warnings: RefCell::default() }
    }

    /// A reader of the same files whose warnings are its own, for a look ahead.
    pub fn apart(&self) -> Self {
        Self::new(self.files, self.manifest)
    }

    pub fn into_warnings(self) -> Diagnostics {
        self.warnings.into_inner()
    }

    /// Points a diagnostic at a path in the manifest.
    pub fn blame(&self, file: &PathValue, diagnostic: Diagnostic) -> Diagnostic {
        match self.manifest {
            Some(manifest) => diagnostic.at(manifest, file.span.clone()),
            None => diagnostic,
        }
    }

    /// Points a diagnostic at two paths in the manifest.
    pub fn blame_both(&self, file: &PathValue, other: &Asset, diagnostic: Diagnostic) -> Diagnostic {
        let diagnostic = self.blame(file, diagnostic);
        match self.manifest {
            Some(manifest) => diagnostic.also_at(manifest, other.file.span.clone(), format!("`{}`", other.name)),
            None => diagnostic,
        }
    }

    pub fn error(&self, file: &PathValue, cause: impl Display) -> Diagnostics {
        self.blame(file, Diagnostic::error(format!("cannot use `{}`: {cause}", file.path))).into()
    }

    pub fn warn(&self, file: &PathValue, message: impl Display) {
        self.warnings.borrow_mut().push(self.blame(file, Diagnostic::warning(format!("`{}`: {message}", file.path))));
    }

    /// A warning that says what to do about it.
    pub fn advise(&self, file: &PathValue, message: impl Display, advice: impl Into<String>) {
        let warning = Diagnostic::warning(format!("`{}`: {message}", file.path)).help(advice);
        self.warnings.borrow_mut().push(self.blame(file, warning));
    }

    /// Counts bytes, pixels or samples towards the build's limit.
    pub fn charge(&self, file: &PathValue, amount: usize) -> Result<(), Diagnostics> {
        self.work.set(self.work.get().saturating_add(amount as u64));
        if self.work.get() > MAX_WORK {
            return Err(self.error(file, format!("the assets pass the limit of {MAX_WORK} bytes, pixels and samples")));
        }
        Ok(())
    }

    pub fn read(&self, file: &PathValue) -> Result<FileData, Diagnostics> {
        self.charge(file, 0)?;
        let data = self.files.read("", &file.path).map_err(|cause| self.blame(file, Diagnostic::error(cause)))?;
        self.charge(file, data.bytes.len())?;
        Ok(data)
    }

    /// A file's bytes as they are. Unless the manifest asks for that, one that is clearly something else gets a warning.
    pub fn raw(&self, asset: &Asset) -> Result<Vec<u8>, Diagnostics> {
        let bytes = self.read(&asset.file)?.bytes;
        if let Some(what) = foreign::recognise(&bytes).filter(|_| !asset.is_type_chosen) {
            let advice = "give it its usual extension or a `type`, or `type = \"raw\"` if this is meant";
            self.advise(&asset.file, format!("it seems to be {what}, but is taken as raw bytes"), advice);
        }
        Ok(bytes)
    }

    /// A picture, or the first frame of an animation.
    pub fn image(&self, file: &PathValue) -> Result<RgbaImage, Diagnostics> {
        self.decode(file, &self.read(file)?.bytes)
    }

    /// Like [`Self::image`], with a warning about further frames, which ends with `advice`.
    pub fn still_image(&self, file: &PathValue, advice: &str) -> Result<RgbaImage, Diagnostics> {
        let bytes = self.read(file)?.bytes;
        let image = self.decode(file, &bytes)?;
        if picture::is_animated(&file.path, &bytes) {
            self.advise(file, "only the first frame of the animation is taken", advice);
        }
        Ok(image)
    }

    fn decode(&self, file: &PathValue, bytes: &[u8]) -> Result<RgbaImage, Diagnostics> {
        let image = picture::decode_picture(&file.path, bytes).map_err(|cause| self.error(file, cause))?;
        self.charge(file, image.len() / 4)?;
        Ok(image)
    }

    /// Every frame of a picture at once.
    pub fn animation(&self, file: &PathValue) -> Result<Animation, Diagnostics> {
        let bytes = self.read(file)?.bytes;
        let animation = picture::decode_animation(&file.path, &bytes).map_err(|cause| self.error(file, cause))?;
        self.charge(file, animation.frames.iter().map(|frame| frame.image.len() / 4).sum())?;
        Ok(animation)
    }

    /// Gives `each` every frame of an animation in turn, with its time in milliseconds, or any other image once.
    pub fn frames(
        &self,
        file: &PathValue,
        mut each: impl FnMut(RgbaImage, u32) -> Result<(), Diagnostics>,
    ) -> Result<(), Diagnostics> {
        let bytes = self.read(file)?.bytes;
        let refusal = |cause: PictureError| self.error(file, cause);

        let mut is_still = true;
        for frame in picture::open_frames(&file.path, &bytes).map_err(refusal)?.0 {
            let frame = frame.map_err(refusal)?;
            self.charge(file, frame.image.len() / 4)?;
            if !frame.image.is_empty() {
                is_still = false;
                each(frame.image, frame.milliseconds)?;
            }
        }
        if is_still { each(self.decode(file, &bytes)?, 0) } else { Ok(()) }
    }
}

/// Converts every asset, so that one run reports all that fail.
pub fn convert_all<A, T>(
    assets: impl IntoIterator<Item = A>,
    mut convert: impl FnMut(A) -> Result<T, Diagnostics>,
) -> Result<Vec<T>, Diagnostics> {
    let mut problems = Diagnostics::default();
    let converted =
        assets.into_iter().filter_map(|asset| convert(asset).map_err(|more| problems.append(more)).ok()).collect();
    problems.finish(converted).map(|(converted, _)| converted)
}

/// A pixel as it looks on black.
pub fn on_black(&image::Rgba([red, green, blue, alpha]): &image::Rgba<u8>) -> [u8; 3] {
    [red, green, blue].map(|value| ((u32::from(value) * u32::from(alpha) + 127) / 255) as u8)
}
