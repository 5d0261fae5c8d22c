//! What the tools do on a layer of objects.

use std::collections::BTreeSet;

use cartwheel_tiled::{Content, Object, PlacedObject, Shape};

use super::desk::Gesture;
use super::{Desk, Level, Press, Tool, Turn};
use crate::Point;

pub(super) type Pixel = [f64; 2];

/// Places are the layer's pixels.
pub(super) enum ObjectGesture {
    /// `grabbed` is the corner of the object under the pointer, which is what keeps to the grid.
    Moving {
        from: Pixel,
        grabbed: Pixel,
        has_begun: bool,
    },
    Resizing {
        corner: Pixel,
    },
    /// `kept` were selected before.
    Banding {
        from: Pixel,
        to: Pixel,
        kept: BTreeSet<usize>,
    },
    /// The last object is new, and is a point until the pointer leaves it.
    Placing {
        from: Pixel,
        id: u32,
    },
}

impl Level {
    pub(super) fn objects_mut(&mut self, layer: &[usize]) -> Option<&mut Vec<Object>> {
        match &mut self.layer_mut(layer)?.content {
            Content::Objects(objects) => Some(objects),
            _ => None,
        }
    }

    /// Takes this many ids that no object has had, and gives the first.
    pub(super) fn take_object_ids(&mut self, count: usize) -> u32 {
        let first = self.objects().map(|object| object.id + 1).fold(self.map.next_object_id.max(1), u32::max);
        self.map.next_object_id = first + count as u32;
        first
    }
}

fn covers(object: &PlacedObject<'_>, [low, high]: [Pixel; 2]) -> bool {
    (0..2).all(|axis| object.corner[axis] <= high[axis] && low[axis] <= object.corner[axis] + object.size[axis])
}

fn corners(one: Pixel, other: Pixel) -> [Pixel; 2] {
    [f64::min, f64::max].map(|pick| [0, 1].map(|axis| pick(one[axis], other[axis])))
}

impl Desk {
    /// The chosen layer's objects; none if it has tiles.
    pub fn objects(&self) -> &[Object] {
        match self.chosen_layer().map(|layer| &layer.content) {
            Some(Content::Objects(objects)) => objects,
            _ => &[],
        }
    }

    /// The indices of the selected objects.
    pub fn selected(&self) -> &BTreeSet<usize> {
        &self.selected
    }

    /// An object as Tiled shows it.
    pub fn place<'a>(&'a self, object: &'a Object) -> PlacedObject<'a> {
        self.art.links.place(&self.level().map, object)
    }

    /// The opposite corners of the band that is being drawn round objects, in the layer's pixels.
    pub fn band(&self) -> Option<[[f64; 2]; 2]> {
        match self.gesture {
            Some(Gesture::Objects(ObjectGesture::Banding { from, to, .. })) => Some(corners(from, to)),
            _ => None,
        }
    }

    /// The bottom right corner of the one selected object, if it can be dragged to another size.
    pub fn handle(&self) -> Option<[f64; 2]> {
        let index = *self.selected.first().filter(|_| self.selected.len() == 1 && self.tool == Tool::Objects)?;
        let object = self.place(self.objects().get(index)?);
        let has_size = matches!(object.shape, Shape::Rectangle | Shape::Ellipse | Shape::Text(_));
        (has_size && object.rotation == 0.0).then(|| [0, 1].map(|axis| object.corner[axis] + object.size[axis]))
    }

    /// Changes each selected object, as a part of the open step: a field that is typed in or dragged.
    pub fn change_objects(&mut self, change: impl Fn(&mut Object)) {
        if self.obstacle().is_none() {
            self.history.extend(|level| change_each(level, &self.layer, &self.selected, change));
        }
    }

    /// The smallest object at a place, so that one inside a large area can be reached; of equals, the topmost.
    fn object_at(&self, at: Pixel) -> Option<usize> {
        let near = [-self.reach, self.reach].map(|reach| at.map(|along| along + reach));
        let hits = self.objects().iter().map(|object| self.place(object)).enumerate().rev();
        let hits = hits.filter(|(_, object)| covers(object, near));
        let extent = |object: &PlacedObject<'_>| object.size[0] * object.size[1];
        hits.min_by(|(_, one), (_, other)| extent(one).total_cmp(&extent(other))).map(|(index, _)| index)
    }

    /// A place on the grid, if objects keep to it.
    pub(super) fn snapped(&self, at: Pixel, round: fn(f64) -> f64) -> Pixel {
        let step = self.step();
        [0, 1].map(|axis| round(at[axis] / step[axis]) * step[axis])
    }

    pub(super) fn step(&self) -> Pixel {
        if self.snaps { self.cell_size().map(f64::from) } else { [1.0; 2] }
    }

    pub(super) fn press_on_objects(&mut self, pixel: Point, press: Press) {
        if self.obstacle().is_some() {
            return;
        }
        let at = self.on_layer(pixel);
        if press.erases {
            self.selected = self.object_at(at).into_iter().collect();
            return self.remove_selected_objects();
        }

        let is_near = |handle: Pixel| (0..2).all(|axis| (handle[axis] - at[axis]).abs() <= self.reach);
        let gesture = match (self.tool, self.selected.first(), self.object_at(at)) {
            (Tool::PlaceShape | Tool::PlaceTile, ..) => self.place_object(pixel),
            (_, Some(&index), _) if self.handle().is_some_and(is_near) => {
                Some(ObjectGesture::Resizing { corner: self.place(&self.objects()[index]).corner })
            }
            (_, _, Some(index)) => self.grab(index, at, press.extends),
            (_, _, None) => {
                self.selected.retain(|_| press.extends);
                Some(ObjectGesture::Banding { from: at, to: at, kept: self.selected.clone() })
            }
        };
        self.gesture = gesture.map(Gesture::Objects);
    }

    fn grab(&mut self, index: usize, from: Pixel, extends: bool) -> Option<ObjectGesture> {
        if extends && self.selected.remove(&index) {
            return None;
        }
        if !extends && !self.selected.contains(&index) {
            self.selected.clear();
        }
        self.selected.insert(index);
        Some(ObjectGesture::Moving { from, grabbed: self.place(&self.objects()[index]).corner, has_begun: false })
    }

    pub(super) fn drag_on_objects(&mut self, mut gesture: ObjectGesture, pixel: Point) -> ObjectGesture {
        let at = self.on_layer(pixel);
        let has_left = |from: Pixel| (0..2).any(|axis| (at[axis] - from[axis]).abs() > self.reach);
        match &mut gesture {
            // A click that wobbles must not pull an object onto the grid.
            ObjectGesture::Moving { from, has_begun: false, .. } if !has_left(*from) => {}
            ObjectGesture::Moving { from, grabbed, has_begun } => {
                let wanted = self.snapped([0, 1].map(|axis| grabbed[axis] + at[axis] - from[axis]), f64::round);
                self.move_corner_to(*grabbed, wanted);
                (*from, *grabbed) = ([0, 1].map(|axis| from[axis] + wanted[axis] - grabbed[axis]), wanted);
                *has_begun = true;
            }
            ObjectGesture::Resizing { corner } => self.resize_object(*corner, at),
            ObjectGesture::Banding { from, to, kept } => {
                *to = at;
                let is_inside = |&index: &usize| covers(&self.place(&self.objects()[index]), corners(*from, at));
                self.selected = (0..self.objects().len()).filter(is_inside).chain(kept.iter().copied()).collect();
            }
            ObjectGesture::Placing { from, id } if has_left(*from) => self.stretch_new_object(*id, corners(*from, at)),
            ObjectGesture::Placing { .. } => {}
        }
        gesture
    }

    fn move_corner_to(&mut self, old: Pixel, new: Pixel) {
        self.change_objects(|object| {
            object.position = [0, 1].map(|axis| object.position[axis] + new[axis] - old[axis])
        });
    }

    fn resize_object(&mut self, corner: Pixel, at: Pixel) {
        let (end, step) = (self.snapped(at, f64::round), self.step());
        let side = |axis: usize| Some(end[axis] - corner[axis]).filter(|&side| side > 0.0).unwrap_or(step[axis]);
        self.set_bounds(corner, [0, 1].map(side));
    }

    /// Gives the one selected object a top left corner and a size, as a part of the open step.
    pub fn set_bounds(&mut self, corner: [f64; 2], size: [f64; 2]) {
        let only = self.selected.first().filter(|_| self.selected.len() == 1);
        let Some(mut object) = only.and_then(|&index| self.objects().get(index)).cloned() else { return };
        if self.place(&object).size != size {
            (object.width, object.height) = (Some(size[0]), Some(size[1]));
        }

        // A tile's position is not its top left corner.
        let drifted = self.place(&object).corner;
        object.position = [0, 1].map(|axis| object.position[axis] + corner[axis] - drifted[axis]);
        self.change_objects(|selected| *selected = object.clone());
    }

    pub(super) fn nudge_objects(&mut self, way: [i32; 2]) {
        let step = self.step();
        self.move_corner_to([0.0; 2], [0, 1].map(|axis| f64::from(way[axis]) * step[axis]));
        self.history.finish();
    }

    /// Tiled turns an object by its rotation, and flips only those that show a tile.
    pub(super) fn turn_objects(&mut self, turn: Turn) {
        let (links, map) = (self.art.links.clone(), self.level().map.clone());
        self.change_objects(|object| {
            let PlacedObject { tile, rotation, .. } = links.place(&map, object);
            match turn {
                Turn::Quarter => object.rotation = Some((rotation + 90.0) % 360.0),
                _ if tile.is_empty() => {}
                flip => object.tile = Some(flip.cell(tile)),
            }
        });
        self.history.finish();
    }

    pub(super) fn remove_selected_objects(&mut self) {
        if self.obstacle().is_some() {
            return;
        }
        let selected = std::mem::take(&mut self.selected);
        self.history.edit(|level| {
            let mut indices = 0..;
            let is_kept = |_: &Object| indices.next().is_some_and(|index| !selected.contains(&index));
            level.objects_mut(&self.layer).map(|objects| objects.retain(is_kept))
        });
    }
}

fn change_each(level: &mut Level, layer: &[usize], selected: &BTreeSet<usize>, change: impl Fn(&mut Object)) {
    let objects = level.objects_mut(layer).into_iter().flatten().enumerate();
    objects.filter(|(index, _)| selected.contains(index)).for_each(|(_, object)| change(object));
}
