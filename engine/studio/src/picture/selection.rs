//! Selecting pixels, and moving, flipping, turning, copying and pasting them.
//!
//! Pixels that are moved or pasted float: what lies under them is remembered, so that they can go on moving without
//! having wiped anything out. The picture itself always holds the two put together, so saving, undo and the running
//! game know nothing of floating. Any other change to the picture sets the pixels down where they are.

use super::{Easel, Pixels};
use crate::{Area, Document, Point};

/// A way to turn the selection over or round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transform {
    /// Exchanges left and right.
    FlipAcross,
    /// Exchanges top and bottom.
    FlipDown,
    /// A quarter turn clockwise, about the middle.
    Turn,
}

/// Floating pixels.
#[derive(Clone, Debug)]
pub(super) struct Lifted {
    pixels: Pixels,
    corner: Point,
    /// The sheet without them.
    under: Pixels,
    /// The picture's revision with them in it. At any other they float no longer.
    revision: u64,
    /// Whether they are the whole field, taken for want of a selection, and so show no outline.
    is_implied: bool,
}

impl Lifted {
    fn area(&self) -> Area {
        Area::new(self.corner, self.pixels.width(), self.pixels.height())
    }
}

impl Easel {
    /// The selected pixels, if any are in the field.
    pub fn selection(&self) -> Option<Area> {
        self.selection.map(|area| area.intersection(self.field())).filter(|area| !area.is_empty())
    }

    /// Selects an area, as far as it lies in the field.
    pub fn select(&mut self, area: Area) {
        (self.selection, self.lifted) = (Some(area), None);
    }

    /// Selects nothing.
    pub fn deselect(&mut self) {
        (self.selection, self.lifted) = (None, None);
    }

    /// The selected pixels, or the whole field. Clear ones come as transparent, whatever the picture's key.
    pub fn copy(&self) -> Pixels {
        let picture = self.picture();
        let part = match self.floating() {
            Some(lifted) => lifted.pixels.clone(),
            None => picture.pixels.part(self.selection().unwrap_or(self.field())),
        };
        let mut copy = Pixels::filled(part.width(), part.height(), super::CLEAR);
        copy.paste(&part, Point::default(), part.area(), |pixel| !picture.is_clear(pixel));
        copy
    }

    /// Clears the selection, or the whole field. Floating pixels give way to what was under them.
    pub fn delete(&mut self) {
        self.release();
        self.lift();
        if let Some(lifted) = self.lifted.take() {
            self.history.edit(|picture| picture.pixels = lifted.under);
        }
    }

    /// Lays pixels at the corner of the selection or else of the current frame, selected and floating.
    pub fn paste(&mut self, pixels: Pixels) {
        self.release();
        let corner = self.selection().unwrap_or(self.picture().frame_area(self.frame())).corner;
        let (under, revision) = (self.picture().pixels.clone(), self.history.revision());
        self.lifted = Some(Lifted { pixels, corner, under, revision, is_implied: false });
        self.put_lifted(corner);
        self.history.finish();
    }

    /// Moves the selection, or the whole field, by some pixels.
    pub fn nudge(&mut self, way: Point) {
        self.release();
        let corner = self.lift().corner;
        self.put_lifted(corner + way);
        self.history.finish();
    }

    /// Flips or turns the selection, or the whole field.
    pub fn transform(&mut self, transform: Transform) {
        self.release();
        let area = self.lift();
        let Some(lifted) = &mut self.lifted else { return };
        lifted.pixels = match transform {
            Transform::FlipAcross => lifted.pixels.flipped_across(),
            Transform::FlipDown => lifted.pixels.flipped_down(),
            Transform::Turn => lifted.pixels.turned(),
        };

        // Halves are cut toward zero, so that four turns end where they began.
        let shift = (area.width as i32 - lifted.pixels.width() as i32) / 2;
        self.put_lifted(area.corner + Point::new(shift, -shift));
        self.history.finish();
    }

    /// Makes the selection, or the whole field, float unless it does, and gives its place.
    pub(super) fn lift(&mut self) -> Area {
        if let Some(lifted) = self.floating() {
            return lifted.area();
        }
        let (area, picture) = (self.selection().unwrap_or(self.field()), self.picture());
        let mut under = picture.pixels.clone();
        under.fill(area, picture.clear);

        let (pixels, is_implied) = (picture.pixels.part(area), self.selection().is_none());
        self.lifted =
            Some(Lifted { pixels, corner: area.corner, under, revision: self.history.revision(), is_implied });
        area
    }

    /// Moves the floating pixels, as part of the open gesture.
    pub(super) fn put_lifted(&mut self, corner: Point) {
        let (field, revision) = (self.field(), self.history.revision());
        let Some(lifted) = self.lifted.as_mut().filter(|lifted| lifted.revision == revision) else { return };
        lifted.corner = corner;

        let mut pixels = lifted.under.clone();
        let picture = self.history.content();
        pixels.paste(&lifted.pixels, corner, field, |pixel| !picture.is_clear(pixel));
        self.history.extend(|picture| picture.pixels = pixels);

        lifted.revision = self.history.revision();
        self.selection = (!lifted.is_implied).then(|| lifted.area());
    }

    fn floating(&self) -> Option<&Lifted> {
        let is_in_sight = |lifted: &Lifted| !lifted.area().intersection(self.field()).is_empty();
        self.lifted.as_ref().filter(|lifted| lifted.revision == self.history.revision() && is_in_sight(lifted))
    }
}
