//! Putting down new objects.

use cartwheel_tiled::{Cell, Object, Shape};

use super::objects::{ObjectGesture, Pixel};
use super::{Desk, LayerKind, Tool};
use crate::Point;

impl Desk {
    /// A new object is of the class of the one that was selected, with its properties, as when placing many coins.
    pub(super) fn place_object(&mut self, pixel: Point) -> Option<ObjectGesture> {
        let tile = self.brush.tiles().next().map(|(_, cell)| cell).filter(|_| self.tool == Tool::PlaceTile);
        if self.tool == Tool::PlaceTile && !tile.is_some_and(|tile| self.level().has_tile(tile)) {
            return None;
        }
        let model = self.selected.first().and_then(|&index| self.objects().get(index));
        let model = model.filter(|model| model.tile.map(Cell::number) == tile.map(Cell::number)).cloned();

        if self.chosen_layer().and_then(LayerKind::of) != Some(LayerKind::Objects) {
            self.layer = self.history.extend(|level| level.add_layer(&self.layer, LayerKind::Objects)).ok()?;
        }
        let from = self.on_layer(pixel);
        let mut object = Object::new(0, Shape::Point, self.snapped(from, f64::floor));
        if let Some(tile) = tile {
            object = self.tile_object(tile, object.position);
        }
        if let Some(model) = model {
            (object.class, object.properties) = (model.class, model.properties);
        }

        let grabbed = self.place(&object).corner;
        let id = self.history.extend(|level| {
            let id = level.take_object_ids(1);
            object.id = id;
            level.objects_mut(&self.layer)?.push(object);
            Some(id)
        })?;
        self.selected = [self.objects().len() - 1].into();
        Some(match tile {
            Some(_) => ObjectGesture::Moving { from, grabbed, has_begun: false },
            None => ObjectGesture::Placing { from, id },
        })
    }

    /// It stands on the bottom left corner of the cell at `corner`, as a painted tile would.
    fn tile_object(&self, tile: Cell, corner: Pixel) -> Object {
        let cell = self.cell_size().map(f64::from);
        let size = self.art.picture_of(tile).map_or(cell, |(_, picture)| picture.size.map(f64::from));

        let mut object = Object::new(0, Shape::Rectangle, [0.0; 2]);
        (object.tile, object.width, object.height) = (Some(tile), Some(size[0]), Some(size[1]));
        let shift = self.place(&object).corner;
        object.position = [corner[0] - shift[0], corner[1] + cell[1] - size[1] - shift[1]];
        object
    }

    /// Makes the object that is being placed a rectangle over all the cells or pixels between two corners.
    pub(super) fn stretch_new_object(&mut self, id: u32, [low, high]: [Pixel; 2]) {
        let (start, last, step) = (self.snapped(low, f64::floor), self.snapped(high, f64::floor), self.step());
        let [width, height] = [0, 1].map(|axis| Some(last[axis] + step[axis] - start[axis]));
        self.change_objects(|object| {
            let mut rectangle = Object::new(id, Shape::Rectangle, start);
            (rectangle.width, rectangle.height) = (width, height);
            (rectangle.class, rectangle.properties) = (object.class.clone(), object.properties.clone());
            *object = rectangle;
        });
    }
}
