//! Reading and converting images, sound and tile maps, whatever machine they are for.

pub mod dither;
pub mod resize;
pub mod sound;
mod tiled;
pub mod tilemap;
mod wav;

use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::io::Cursor;

use cartwheel_source::{Diagnostic, Diagnostics, FileData, Files, SourceFile, decode_image, image_limits};
use image::codecs::gif::GifDecoder;
use image::{AnimationDecoder, ImageDecoder, ImageError, RgbaImage};

use crate::manifest::{Asset, PathValue};

/// The bytes, pixels and samples that one build may read and make, so that a short manifest cannot
/// ask for hours of work.
const MAX_WORK: u64 = 1 << 29;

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

    pub fn image(&self, file: &PathValue) -> Result<RgbaImage, Diagnostics> {
        let image = decode_image(&self.read(file)?.bytes).map_err(|cause| self.error(file, cause))?;
        if image.is_empty() {
            return Err(self.error(file, "the image has no pixels"));
        }
        self.charge(file, image.len() / 4)?;
        Ok(image)
    }

    /// Gives `each` every frame of a GIF with its time in milliseconds, or any other image once.
    pub fn frames(
        &self,
        file: &PathValue,
        mut each: impl FnMut(RgbaImage, u32) -> Result<(), Diagnostics>,
    ) -> Result<(), Diagnostics> {
        let bytes = self.read(file)?.bytes;
        if !bytes.starts_with(b"GIF8") {
            return each(self.image(file)?, 0);
        }
        let refusal = |error| match error {
            ImageError::Limits(_) => self.error(file, "the GIF's frames are past the limit on images"),
            error => self.error(file, format!("the GIF is damaged: {error}")),
        };
        let mut decoder = GifDecoder::new(Cursor::new(bytes)).map_err(refusal)?;
        decoder.set_limits(image_limits()).map_err(refusal)?;
        let mut is_empty = true;
        for frame in decoder.into_frames() {
            let frame = frame.map_err(refusal)?;
            self.charge(file, frame.buffer().len() / 4)?;
            let (numerator, denominator) = frame.delay().numer_denom_ms();
            // Browsers show a frame with next to no delay for a tenth of a second, and GIFs rely on it.
            let milliseconds = Some(numerator / denominator.max(1)).filter(|&time| time > 10).unwrap_or(100);
            if !frame.buffer().is_empty() {
                is_empty = false;
                each(frame.into_buffer(), milliseconds)?;
            }
        }
        if is_empty { Err(self.error(file, "the GIF has no picture")) } else { Ok(()) }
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
