//! A cartridge's label: the author's picture, or a frame of the running program.

use std::any::Any;

use cartwheel_cartridge::Cartridge;
use cartwheel_ibniz::Ibniz;
use cartwheel_machine::{Engine, Input, Machine, Picture, Progress};
use cartwheel_source::{Diagnostics, decode_image};
use image::{ImageReader, RgbaImage};

use super::canvas::{Canvas, mix, text_width};
use super::shell::{INK, PAPER, wheel};
use crate::media::resize::{largest_within, stretch};
use crate::project::{Playable, Project};
use crate::{OpenOptions, Origin, machines};

/// The longest side of a label; a larger picture is scaled down.
const MAX_SIDE: u32 = 512;
/// A program runs in slices of this much work; a frame counts as at least one.
const SLICE: u64 = 1 << 18;
/// The frames and slices after which the best picture so far is taken.
const USUAL: (u64, u32) = (120, 256);
/// The same, while the screen has shown nothing.
const PATIENT: (u64, u32) = (600, 1024);

/// The label that a cartridge holds or that a project names. It is at most 512 pixels a side.
pub fn stored_label(origin: &Origin) -> Option<RgbaImage> {
    match Playable::identify(origin, &OpenOptions::default()).ok()? {
        Playable::Project(project) => project_label(&project).ok()?,
        Playable::Cartridge(mut file) => {
            let png = file.label().ok()?;
            let header = ImageReader::with_format(std::io::Cursor::new(&png), image::ImageFormat::Png);
            header.into_dimensions().ok().filter(|&(width, height)| width.max(height) <= MAX_SIDE)?;
            decode_image(&png).ok()
        }
    }
}

pub fn project_label(project: &Project<'_>) -> Result<Option<RgbaImage>, Diagnostics> {
    project.manifest.label.as_ref().map(|file| machines::media(project).image(file).map(shrink)).transpose()
}

/// Runs a program for a bounded amount of work and takes the frame that shows most.
///
/// A program that shows nothing gets an emblem in its machine's colour.
pub fn render_label(cartridge: &Cartridge) -> RgbaImage {
    let frame = cartridge.boot(Engine::Fast).ok().and_then(|mut machine| best_frame(machine.as_mut()));
    frame.map_or_else(|| emblem(cartridge), shrink)
}

fn best_frame(machine: &mut dyn Machine) -> Option<RgbaImage> {
    // With several threads, how far the work reaches would depend on the computer.
    if let Some(ibniz) = (machine as &mut dyn Any).downcast_mut::<Ibniz>() {
        ibniz.set_threads(1);
    }
    let (mut best, mut best_score) = (None, 0);
    for slice in 1.. {
        // A screen that stays empty may be waiting for a button.
        let is_pressing = machine.frame() > USUAL.0 && machine.frame() % 60 < 10;
        let buttons = if is_pressing { (1 << machine.spec().buttons.len()) - 1 } else { 0 };
        let progress = machine.run(&Input { buttons, ..Input::default() }, SLICE);
        machine.take_text();
        let (frames, slices) = if best.is_some() { USUAL } else { PATIENT };
        let is_last = progress.is_err() || machine.has_ended() || machine.frame() >= frames || slice >= slices;
        let is_sampled = machine.frame().is_power_of_two() || machine.frame().is_multiple_of(15);
        // A frame that is half drawn is better than none, but no more.
        if (progress == Ok(Progress::FrameDone) && (is_sampled || is_last)) || (is_last && best.is_none()) {
            let picture = machine.picture();
            let score = variety(picture);
            // Of two that are about as good the later wins, since by then an opening has settled.
            if score > 0 && score * 10 >= best_score * 9 {
                best = RgbaImage::from_raw(picture.width, picture.height, picture.rgba.to_vec());
                best_score = best_score.max(score);
            }
        }
        if is_last {
            break;
        }
    }
    best
}

/// How evenly a picture is spread over how many colours; 0 for a single colour.
fn variety(picture: Picture<'_>) -> u64 {
    let pixels = picture.rgba.as_chunks::<4>().0;
    let mut counts = [0u64; 1 << 12];
    for &[red, green, blue, _] in pixels.iter().step_by(pixels.len() >> 17 | 1) {
        counts[usize::from(red >> 4) << 8 | usize::from(green >> 4) << 4 | usize::from(blue >> 4)] += 1;
    }
    // Whole numbers, so that every processor chooses the same frame.
    let root = |count: u64| (count << 16).isqrt();
    counts.iter().copied().map(root).sum::<u64>() - root(counts.iter().sum())
}

fn shrink(image: RgbaImage) -> RgbaImage {
    if image.width().max(image.height()) <= MAX_SIDE {
        return image;
    }
    let (width, height) = largest_within(image.dimensions(), (MAX_SIDE, MAX_SIDE));
    stretch(image, width, height)
}

fn emblem(cartridge: &Cartridge) -> RgbaImage {
    const SIDE: u32 = 64;
    let machine = cartridge.info().machine;
    let mut canvas = Canvas::new(SIDE, SIDE, 2);
    for row in 0..SIDE {
        canvas.fill([0, row, SIDE, 1], mix(INK, machine.colour(), row / 8 * 6));
    }
    let doubled = wheel().flat_map(|(x, y)| [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(dx, dy)| (2 * x + dx, 2 * y + dy)));
    canvas.dots(19, 12, doubled, mix(machine.colour(), PAPER, 45));
    canvas.text((SIDE - text_width(machine.spec().title)) / 2, 45, machine.spec().title, PAPER);
    canvas.image
}
