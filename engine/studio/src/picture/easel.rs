//! The state of drawing on one picture, and what a press, a drag and a release do with each tool.

use super::selection::Lifted;
use super::stroke::Brush;
use super::{Colour, Picture};
use crate::{Area, Document, History, Point, shapes};

/// What the pointer does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    /// Draws freely.
    #[default]
    Pencil,
    /// Clears freely.
    Eraser,
    /// Draws from the press to the release.
    Line,
    /// Draws between two corners.
    Rectangle,
    /// Draws between two corners.
    Ellipse,
    /// Colours all that is joined to a pixel and has its colour.
    Fill,
    /// Takes a pixel's colour.
    Picker,
    /// Marks a rectangle, or moves the marked one.
    Select,
    /// Moves the selection, or else the whole frame.
    Move,
}

/// What a gesture draws with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    /// The chosen colour.
    Colour,
    /// Transparency, which makes an eraser of any tool.
    Clear,
}

/// The pointer is down.
#[derive(Clone, Copy, Debug)]
enum Gesture {
    Drawing {
        brush: Brush,
        start: Point,
        last: Point,
    },
    Picking,
    Marking {
        start: Point,
        has_moved: bool,
    },
    /// `grip` is where the pointer holds the selection, from its corner.
    Moving {
        grip: Point,
    },
}

/// A picture being drawn on. All points are pixels of the whole sheet.
#[derive(Clone, Debug)]
pub struct Easel {
    /// The picture and its undo.
    pub history: History<Picture>,
    /// The tool of the next press.
    pub tool: Tool,
    /// The colour to draw with.
    pub colour: Colour,
    /// The width of the pencil, the eraser and outlines.
    pub brush_size: u32,
    /// Whether rectangles and ellipses are filled.
    pub fills_shapes: bool,
    /// Whether whatever is drawn is drawn again on the frame's other side, left to right.
    pub mirrors_across: bool,
    /// Likewise, top to bottom.
    pub mirrors_down: bool,
    /// Whether the whole sheet is drawn on. Otherwise nothing leaves the current frame.
    pub shows_sheet: bool,
    frame: usize,
    pub(super) selection: Option<Area>,
    pub(super) lifted: Option<Lifted>,
    gesture: Option<Gesture>,
    /// Where the last stroke ended.
    last_drawn: Option<Point>,
}

impl Easel {
    /// Begins with a white pencil on the first frame.
    pub fn new(picture: Picture) -> Self {
        Self {
            history: History::new(picture),
            tool: Tool::default(),
            colour: [u8::MAX; 4],
            brush_size: 1,
            fills_shapes: false,
            mirrors_across: false,
            mirrors_down: false,
            shows_sheet: false,
            frame: 0,
            selection: None,
            lifted: None,
            gesture: None,
            last_drawn: None,
        }
    }

    /// The picture as it is now.
    pub fn picture(&self) -> &Picture {
        self.history.content()
    }

    /// The number of the current frame.
    pub fn frame(&self) -> usize {
        self.frame.min(self.picture().frame_count() - 1)
    }

    /// Makes a frame the current one.
    pub fn go_to_frame(&mut self, index: usize) {
        self.release();
        self.deselect();
        (self.frame, self.last_drawn) = (index, None);
    }

    /// The part of the sheet that is being drawn on.
    pub fn field(&self) -> Area {
        if self.shows_sheet { self.picture().pixels.area() } else { self.picture().frame_area(self.frame()) }
    }

    /// Whether the pointer is down.
    pub fn is_in_gesture(&self) -> bool {
        self.gesture.is_some()
    }

    /// The pointer goes down. With `shift`, the pencil and the eraser draw a line from their last stroke's end, and
    /// the fill takes the colour wherever it is.
    pub fn press(&mut self, point: Point, ink: Ink, shift: bool) {
        self.release();
        if let Some(frame) = self.picture().frame_at(point).filter(|_| self.shows_sheet) {
            self.frame = frame;
        }

        let is_on_selection = self.selection().is_some_and(|area| area.contains(point));
        let brush = self.brush(ink);
        self.gesture = match self.tool {
            Tool::Picker => Some(Gesture::Picking),
            Tool::Select if !is_on_selection => Some(Gesture::Marking { start: point, has_moved: false }),
            Tool::Select | Tool::Move => Some(Gesture::Moving { grip: point - self.lift().corner }),
            Tool::Fill => {
                self.history.extend(|picture| brush.fill(&mut picture.pixels, point, shift));
                None
            }
            _ => {
                Some(Gesture::Drawing { brush, start: point, last: self.last_drawn.filter(|_| shift).unwrap_or(point) })
            }
        };
        self.drag(point, shift);
    }

    /// The pointer moves while it is down. With `shift`, a line keeps to the slopes that pixels draw evenly, and a
    /// shape is as tall as it is wide.
    pub fn drag(&mut self, point: Point, shift: bool) {
        match self.gesture {
            Some(Gesture::Drawing { brush, start, last }) => {
                self.draw(brush, start, last, point, shift);
                self.gesture = Some(Gesture::Drawing { brush, start, last: point });
                self.last_drawn = Some(point);
            }
            Some(Gesture::Picking) => self.pick(point),
            Some(Gesture::Marking { start, has_moved }) => {
                // A click selects nothing.
                let has_moved = has_moved || point != start;
                self.gesture = Some(Gesture::Marking { start, has_moved });
                self.select(if has_moved { Area::between(start, point) } else { Area::default() });
            }
            Some(Gesture::Moving { grip }) => self.put_lifted(point - grip),
            None => {}
        }
    }

    /// The pointer comes up, which makes the gesture one step.
    pub fn release(&mut self) {
        self.gesture = None;
        self.history.finish();
    }

    /// Drops the gesture under way.
    pub fn cancel(&mut self) {
        if self.gesture.take().is_some() {
            let revision = self.history.revision();
            self.history.cancel();
            if revision != self.history.revision() && self.lifted.is_some() {
                self.deselect();
            }
        }
    }

    /// Takes a pixel's colour.
    pub fn pick(&mut self, point: Point) {
        if let Some(colour) = self.picture().pixels.get(point).filter(|_| self.field().contains(point)) {
            self.colour = colour;
        }
    }

    /// The pixels that a dab of the pencil at `point` would cover, with its mirror images.
    pub fn dabs(&self, point: Point) -> Vec<Area> {
        let frame = self.picture().frame_at(point).filter(|_| self.shows_sheet).unwrap_or(self.frame());
        let brush = Brush { mirror: self.picture().frame_area(frame), ..self.brush(Ink::Colour) };
        brush.images(brush.dab(point)).collect()
    }

    fn brush(&self, ink: Ink) -> Brush {
        let erases = ink == Ink::Clear || self.tool == Tool::Eraser;
        Brush {
            colour: if erases { self.picture().clear } else { self.colour },
            size: if self.tool == Tool::Fill { 1 } else { self.brush_size.max(1) },
            limit: self.selection().unwrap_or(self.field()),
            mirror: self.picture().frame_area(self.frame()),
            mirrors_across: self.mirrors_across,
            mirrors_down: self.mirrors_down,
        }
    }

    fn draw(&mut self, brush: Brush, start: Point, last: Point, point: Point, shift: bool) {
        let corners = Area::between(start, if shift { squared(start, point) } else { point });
        let runs = match (self.tool, self.fills_shapes) {
            (Tool::Line, _) => brush.line(start, if shift { evened(start, point) } else { point }),
            (Tool::Rectangle, true) => vec![corners],
            (Tool::Rectangle, false) => brush.thickened(shapes::rectangle_outline(corners)),
            (Tool::Ellipse, true) => shapes::ellipse(corners),
            (Tool::Ellipse, false) => brush.thickened(shapes::ellipse_outline(corners)),
            _ => return self.history.extend(|picture| brush.paint(&mut picture.pixels, brush.line(last, point))),
        };
        self.history.revise(|picture| brush.paint(&mut picture.pixels, runs));
    }
}

/// The corner, opposite `start`, of the square that reaches `point`.
fn squared(start: Point, point: Point) -> Point {
    let way = point - start;
    let side = way.x.abs().max(way.y.abs());
    let toward = |distance: i32| if distance < 0 { -side } else { side };
    start + Point::new(toward(way.x), toward(way.y))
}

/// The end near `point` of a line that is level, upright, diagonal, or two pixels long for each one aside.
fn evened(start: Point, point: Point) -> Point {
    let way = point - start;
    let (long, short) = (way.x.abs().max(way.y.abs()), way.x.abs().min(way.y.abs()));
    let (long, short) = match 4 * short / long.max(1) {
        0 => (long, 0),
        1 | 2 => (long | 1, long / 2),
        _ => (long, long),
    };
    let (across, down) = if way.x.abs() >= way.y.abs() { (long, short) } else { (short, long) };
    start + Point::new(across * way.x.signum(), down * way.y.signum())
}
