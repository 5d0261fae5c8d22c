//! Stands in for the crate `vello_cpu`, with only what egui uses of it: filling one glyph's outline with one colour.
//!
//! The real crate is a whole vector renderer, built once for each kind of SIMD, which is slow to compile and large.
//! Here a small rasteriser measures how much of each pixel the outline covers, as the real one does.
//! No other dependency may use this crate: `tools/check-lean` sees to that.

use ab_glyph_rasterizer::{Point, Rasterizer, point};
use color::{OpaqueColor, Srgb};
use kurbo::{Affine, BezPath, PathEl};
pub use {color, kurbo};

/// How far, in pixels, the lines that stand for a curve may be from it.
const TOLERANCE: f64 = 0.05;

/// Collects the outline. It must lie within the picture, as a glyph's does.
pub struct RenderContext {
    coverage: Rasterizer,
    transform: Affine,
    paint: OpaqueColor<Srgb>,
}

impl RenderContext {
    /// Begins an empty picture.
    pub fn new(width: u16, height: u16) -> Self {
        let coverage = Rasterizer::new(width.into(), height.into());
        Self { coverage, transform: Affine::IDENTITY, paint: OpaqueColor::BLACK }
    }

    /// Sets what leads from a path's coordinates to pixels.
    pub fn set_transform(&mut self, transform: Affine) {
        self.transform = transform;
    }

    /// Sets the colour of the whole picture.
    pub fn set_paint(&mut self, paint: OpaqueColor<Srgb>) {
        self.paint = paint;
    }

    /// Adds a path, each of whose parts is closed if it is open.
    pub fn fill_path(&mut self, path: &BezPath) {
        let (transform, coverage) = (self.transform, &mut self.coverage);
        let (mut start, mut pen) = (Point::default(), Point::default());

        kurbo::flatten(path.iter().map(|element| transform * element), TOLERANCE, |element| {
            let end = element.end_point().map_or(start, |end| point(end.x as f32, end.y as f32));
            if let PathEl::MoveTo(_) = element {
                coverage.draw_line(pen, start);
                start = end;
            } else {
                coverage.draw_line(pen, end);
            }
            pen = end;
        });
        coverage.draw_line(pen, start);
    }

    /// Paints the outline into a picture of the same size.
    pub fn render(&self, picture: &mut Pixmap, _: &mut Resources) {
        let paint = self.paint.to_rgba8().to_u8_array();
        self.coverage.for_each_pixel(|index, share| {
            picture.pixels[index] = paint.map(|channel| (f32::from(channel) * share.min(1.0) + 0.5) as u8);
        });
    }
}

/// Rows of premultiplied RGBA.
pub struct Pixmap {
    pixels: Vec<[u8; 4]>,
}

impl Pixmap {
    /// Makes a transparent picture.
    pub fn new(width: u16, height: u16) -> Self {
        Self { pixels: vec![[0; 4]; usize::from(width) * usize::from(height)] }
    }

    /// The bytes, four a pixel.
    pub fn data_as_u8_slice(&self) -> &[u8] {
        self.pixels.as_flattened()
    }
}

/// The real crate's caches, of which there are none here.
#[derive(Default)]
pub struct Resources;

impl Resources {
    /// Makes none.
    pub fn new() -> Self {
        Self
    }
}
