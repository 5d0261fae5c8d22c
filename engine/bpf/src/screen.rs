//! The frame buffer, the screen, and masked, scaled drawing.

use cartwheel_machine::{StateError, StateReader, StateWriter};

use crate::{Program, SCREEN_SIDE};

type Pixel = [u8; 4];

pub(crate) const PIXELS: usize = SCREEN_SIDE * SCREEN_SIDE;
const BLACK: Pixel = [0, 0, 0, 255];

/// Where a drawing goes and comes from along one axis.
#[derive(Clone, Copy)]
pub(crate) struct Axis {
    pub target: i32,
    pub target_size: u8,
    pub source: u8,
    pub source_size: u8,
}

impl Axis {
    /// Each position on the screen with its position in the bitmap, leaving out what is off either.
    fn positions(self) -> impl Iterator<Item = (usize, usize)> {
        let (target, size) = (i64::from(self.target), i64::from(self.target_size));
        let steps = (-target).max(0)..size.min(SCREEN_SIDE as i64 - target);
        let source = move |step| u32::from(self.source) + step as u32 * u32::from(self.source_size) / size as u32;
        steps.map(move |step| ((target + step) as usize, source(step) as usize)).take_while(|&(_, at)| at < SCREEN_SIDE)
    }
}

/// All four images are kept as RGBA, so that a row blends as one run of bytes.
pub(crate) struct Screen {
    bitmap: Vec<Pixel>,
    mask: Vec<Pixel>,
    buffer: Vec<Pixel>,
    shown: Vec<Pixel>,
}

/// The frame buffer and the screen of a state, checked but not yet restored.
pub(crate) struct SavedScreen<'a>([&'a [Pixel]; 2]);

impl Screen {
    pub fn new(program: &Program) -> Self {
        let widen = |rgb: &[u8]| rgb.as_chunks().0.iter().map(|&[red, green, blue]| [red, green, blue, 255]).collect();
        Self {
            bitmap: widen(program.bitmap()),
            mask: widen(program.mask()),
            buffer: vec![BLACK; PIXELS],
            shown: vec![BLACK; PIXELS],
        }
    }

    pub fn rgba(&self) -> &[u8] {
        self.shown.as_flattened()
    }

    pub fn flip(&mut self) {
        self.shown.copy_from_slice(&self.buffer);
    }

    /// Draws into the frame buffer, and gives the number of pixels covered.
    pub fn draw(&mut self, across: Axis, down: Axis) -> usize {
        let Some((left, _)) = across.positions().next() else { return 0 };
        let (mut columns, mut width) = ([0; SCREEN_SIDE], 0);
        for (_, column) in across.positions() {
            columns[width] = column as u8;
            width += 1;
        }
        let (mut colours, mut mask) = ([BLACK; SCREEN_SIDE], [BLACK; SCREEN_SIDE]);
        let (mut scaled_row, mut covered) = (None, 0);
        for (y, row) in down.positions() {
            let target = &mut self.buffer[y * SCREEN_SIDE + left..][..width];
            covered += width;
            if across.source_size == across.target_size {
                let start = row * SCREEN_SIDE + usize::from(columns[0]);
                blend(target, &self.bitmap[start..], &self.mask[start..]);
                continue;
            }
            if scaled_row.replace(row) != Some(row) {
                for (index, &column) in columns[..width].iter().enumerate() {
                    let at = row * SCREEN_SIDE + usize::from(column);
                    (colours[index], mask[index]) = (self.bitmap[at], self.mask[at]);
                }
            }
            blend(target, &colours, &mask);
        }
        covered
    }

    pub fn save(&self, writer: &mut StateWriter) {
        writer.bytes(self.buffer.as_flattened());
        writer.bytes(self.shown.as_flattened());
    }

    pub fn restore(&mut self, saved: SavedScreen) {
        for (image, saved) in [&mut self.buffer, &mut self.shown].into_iter().zip(saved.0) {
            image.iter_mut().zip(saved).for_each(|(pixel, &[red, green, blue, _])| *pixel = [red, green, blue, 255]);
        }
    }
}

impl<'a> SavedScreen<'a> {
    pub fn read(reader: &mut StateReader<'a>) -> Result<Self, StateError> {
        let mut image = || match reader.bytes()?.as_chunks() {
            (pixels, []) if pixels.len() == PIXELS => Ok(pixels),
            _ => Err(StateError::Damaged("its picture has another size")),
        };
        Ok(Self([image()?, image()?]))
    }
}

fn blend(target: &mut [Pixel], colours: &[Pixel], mask: &[Pixel]) {
    let sources = colours.as_flattened().iter().zip(mask.as_flattened());
    for (under, (&over, &clear)) in target.as_flattened_mut().iter_mut().zip(sources) {
        let sum = u16::from(over) * u16::from(255 - clear) + u16::from(*under) * u16::from(clear);
        *under = ((sum + 127) / 255) as u8;
    }
}
