//! A sheet's frames: where they lie, and adding, removing and resizing them.

use cartwheel_source::MAX_IMAGE_SIDE;

use super::{CLEAR, Picture, Pixels};
use crate::{Area, Grid, Point};

/// How a sheet is cut. Frames are numbered from 0, left to right and then down, as the game numbers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frames {
    /// A frame's width.
    pub width: u32,
    /// A frame's height.
    pub height: u32,
    /// Pixels to the left of the frames and above them.
    pub margin: u32,
    /// Pixels between frames.
    pub spacing: u32,
}

/// A change would make a picture larger than can be read again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the picture would pass the limit of {MAX_IMAGE_SIDE} pixels a side")]
pub struct TooLarge;

impl Frames {
    /// Frames that lie edge to edge.
    pub fn of_size(width: u32, height: u32) -> Self {
        Self { width, height, margin: 0, spacing: 0 }
    }

    pub(super) fn whole(pixels: &Pixels) -> Self {
        Self::of_size(pixels.width(), pixels.height())
    }

    /// How many frames of length `frame` fit along a side.
    fn fitting(self, side: u32, frame: u32) -> u32 {
        (side.saturating_sub(self.margin) + self.spacing) / (frame + self.spacing).max(1)
    }

    fn area(self, column: u32, row: u32) -> Area {
        let start = |index: u32, frame: u32| (self.margin + index * (frame + self.spacing)) as i32;
        Area::new(Point::new(start(column, self.width), start(row, self.height)), self.width, self.height)
    }
}

impl Picture {
    /// Frames of one size on one sheet: in a row, unless that would be too wide.
    pub(super) fn of_frames(frames: &[Pixels]) -> Result<Self, TooLarge> {
        let [first, _, ..] = frames else {
            return Ok(Self::new(frames.first().cloned().unwrap_or_else(|| Grid::filled(1, 1, CLEAR))));
        };
        let count = frames.len() as u32;
        let columns = (1..=count.min(MAX_IMAGE_SIDE / first.width())).rfind(|&columns| count.is_multiple_of(columns));
        let mut picture = Self::new(first.clone());
        picture.lay_out(frames, picture.frames, columns.ok_or(TooLarge)?)?;
        Ok(picture)
    }

    /// Cuts the picture into frames of another size. Where not one fits, the whole picture is the frame.
    pub fn cut(&mut self, frames: Frames) {
        let fits = frames.width > 0 && frames.height > 0 && self.pixels.area().contains(frames.area(0, 0).end() - ONE);
        self.frames = if fits { frames } else { Frames::whole(&self.pixels) };
    }

    /// Frames in a row of the sheet.
    pub fn columns(&self) -> u32 {
        self.frames.fitting(self.pixels.width(), self.frames.width).max(1)
    }

    /// Rows of frames.
    pub fn frame_rows(&self) -> u32 {
        self.frames.fitting(self.pixels.height(), self.frames.height).max(1)
    }

    /// There is always at least one.
    pub fn frame_count(&self) -> usize {
        self.columns() as usize * self.frame_rows() as usize
    }

    /// Where a frame lies on the sheet.
    pub fn frame_area(&self, index: usize) -> Area {
        self.frames.area(index as u32 % self.columns(), index as u32 / self.columns())
    }

    /// The frame that holds a pixel.
    pub fn frame_at(&self, point: Point) -> Option<usize> {
        let Frames { width, height, margin, spacing } = self.frames;
        let column = u32::try_from(point.x).ok()?.checked_sub(margin)? / (width + spacing);
        let row = u32::try_from(point.y).ok()?.checked_sub(margin)? / (height + spacing);
        let is_inside = column < self.columns() && row < self.frame_rows();
        (is_inside && self.frames.area(column, row).contains(point)).then(|| (row * self.columns() + column) as usize)
    }

    /// A copy of a frame.
    pub fn frame(&self, index: usize) -> Pixels {
        self.pixels.part(self.frame_area(index))
    }

    /// Puts in a frame, which moves those from `index` on up by one. `None` makes a blank one.
    ///
    /// A single row or column of frames gets longer. A sheet of both uses a blank frame at its end, or gets a new row.
    pub fn insert_frame(&mut self, index: usize, pixels: Option<Pixels>) -> Result<(), TooLarge> {
        let mut frames = self.all_frames();
        let index = index.min(frames.len());
        let is_blank = |frame: &Pixels| frame.cells().all(|pixel| self.is_clear(pixel));
        if self.is_grid() && index < frames.len() && frames.last().is_some_and(is_blank) {
            frames.pop();
        }
        frames.insert(index, pixels.unwrap_or_else(|| Grid::filled(self.frames.width, self.frames.height, self.clear)));
        self.lay_out(&frames, self.frames, self.columns_for(frames.len()))
    }

    /// Takes out a frame, unless it is the only one.
    pub fn remove_frame(&mut self, index: usize) {
        let mut frames = self.all_frames();
        if frames.len() > 1 && index < frames.len() {
            frames.remove(index);
            self.lay_out(&frames, self.frames, self.columns_for(frames.len())).expect("the sheet gets no larger");
        }
    }

    /// Gives a frame another number, which moves those in between by one.
    pub fn move_frame(&mut self, from: usize, to: usize) {
        let mut frames = self.all_frames();
        if from < frames.len() && to < frames.len() {
            let frame = frames.remove(from);
            frames.insert(to, frame);
            self.lay_out(&frames, self.frames, self.columns()).expect("the sheet gets no larger");
        }
    }

    /// Gives every frame more or less room, at the right and the bottom. Nothing is scaled.
    pub fn resize_frames(&mut self, width: u32, height: u32) -> Result<(), TooLarge> {
        let cut = Frames { width: width.max(1), height: height.max(1), ..self.frames };
        self.lay_out(&self.all_frames(), cut, self.columns())
    }

    fn is_grid(&self) -> bool {
        self.columns() > 1 && self.frame_rows() > 1
    }

    fn columns_for(&self, count: usize) -> u32 {
        if self.frame_rows() == 1 { count as u32 } else { self.columns() }
    }

    fn all_frames(&self) -> Vec<Pixels> {
        (0..self.frame_count()).map(|index| self.frame(index)).collect()
    }

    /// Makes the sheet hold these frames. What lies round and between them stays, while their size does.
    fn lay_out(&mut self, frames: &[Pixels], cut: Frames, columns: u32) -> Result<(), TooLarge> {
        if cut.width.max(cut.height) > MAX_IMAGE_SIDE {
            return Err(TooLarge);
        }
        let rows = (frames.len() as u32).div_ceil(columns);
        let left_over = self.pixels.area().end() - self.frame_area(self.frame_count() - 1).end();
        let left_over = if cut == self.frames { left_over } else { Point::default() };
        let size = cut.area(columns - 1, rows - 1).end() + left_over;
        if size.x.max(size.y) > MAX_IMAGE_SIDE as i32 {
            return Err(TooLarge);
        }

        let (width, height) = (size.x as u32, size.y as u32);
        let mut sheet = match cut == self.frames {
            true => self.pixels.resized(width, height, Point::default(), self.clear),
            false => Grid::filled(width, height, self.clear),
        };
        for index in 0..columns * rows {
            let area = cut.area(index % columns, index / columns);
            sheet.fill(area, self.clear);
            if let Some(frame) = frames.get(index as usize) {
                sheet.paste(frame, area.corner, area, |_| true);
            }
        }
        (self.pixels, self.frames) = (sheet, cut);
        Ok(())
    }
}

const ONE: Point = Point::new(1, 1);
