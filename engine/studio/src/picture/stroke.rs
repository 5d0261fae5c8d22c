//! Putting colour on pixels: with a width, mirrored, and within a limit.

use super::{Colour, Pixels};
use crate::{Area, Point, shapes};

/// How one gesture draws.
#[derive(Clone, Copy, Debug)]
pub(super) struct Brush {
    pub colour: Colour,
    /// The side of its square tip.
    pub size: u32,
    /// Nothing is drawn outside this.
    pub limit: Area,
    /// Mirror images are taken about this area's middle.
    pub mirror: Area,
    pub mirrors_across: bool,
    pub mirrors_down: bool,
}

impl Brush {
    /// What the tip covers at a point.
    pub fn dab(self, point: Point) -> Area {
        self.widen(Area::new(point, 1, 1))
    }

    /// What the tip covers along a line.
    pub fn line(self, from: Point, to: Point) -> Vec<Area> {
        shapes::line(from, to).map(|point| self.dab(point)).collect()
    }

    /// What the tip covers along an outline.
    pub fn thickened(self, runs: Vec<Area>) -> Vec<Area> {
        runs.into_iter().map(|run| self.widen(run)).collect()
    }

    /// An area and its mirror images, as far as each lies within the limit.
    pub fn images(self, area: Area) -> impl Iterator<Item = Area> {
        let opposite = self.mirror.corner + self.mirror.end() - area.end();
        let columns = [Some(area.corner.x), self.mirrors_across.then_some(opposite.x)].into_iter().flatten();
        let rows = [Some(area.corner.y), self.mirrors_down.then_some(opposite.y)].into_iter().flatten();

        let corners = columns.flat_map(move |x| rows.clone().map(move |y| Point::new(x, y)));
        corners.map(move |corner| Area { corner, ..area }.intersection(self.limit)).filter(|image| !image.is_empty())
    }

    pub fn paint(self, pixels: &mut Pixels, runs: Vec<Area>) {
        for image in runs.into_iter().flat_map(|run| self.images(run)) {
            pixels.fill(image, self.colour);
        }
    }

    /// Fills from a point and from its mirror images. With `is_everywhere`, pixels need not be joined to it.
    pub fn fill(self, pixels: &mut Pixels, point: Point, is_everywhere: bool) {
        let before = pixels.clone();
        for start in self.images(Area::new(point, 1, 1)).map(|image| image.corner) {
            let Some(target) = before.get(start) else { continue };
            // Transparent pixels look alike, whatever colour lies under them.
            let belongs = |pixel: Colour| pixel == target || (pixel[3] == 0 && target[3] == 0);

            if is_everywhere {
                let points = self.limit.points().filter(|&point| before.get(point).is_some_and(belongs));
                points.for_each(|point| pixels.set(point, self.colour));
            } else {
                let runs = shapes::flood(&before, start, self.limit, belongs);
                runs.into_iter().for_each(|run| pixels.fill(run, self.colour));
            }
        }
    }

    fn widen(self, run: Area) -> Area {
        let (extra, before) = (self.size - 1, (self.size / 2) as i32);
        Area::new(run.corner - Point::new(before, before), run.width + extra, run.height + extra)
    }
}
