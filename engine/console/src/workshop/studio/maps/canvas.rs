//! The map that is painted on.

use bevy_egui::egui::{Align2, Color32, CursorIcon, PointerButton, Pos2, Rect, StrokeKind, Ui, Vec2, vec2};
use cartwheel_studio::Point;
use cartwheel_studio::map::{Desk, LayerKind, Press, Tool};
use cartwheel_tiled::{Area, Content, Grid, PlacedLayer};

use super::board::Board;
use super::overlay;
use super::tiles::TilePainter;
use super::tools::Aids;
use crate::ui::theme;
use crate::workshop::studio::pointer::Touch;
use crate::workshop::studio::viewport::Canvas;

const GRID_COLOUR: Color32 = Color32::from_rgba_premultiplied(4, 4, 8, 64);
/// Behind a map that has no colour of its own. The grid shows on it.
const GROUND: Color32 = Color32::from_rgb(0x3a, 0x37, 0x4d);
/// Closer lines would hide the tiles.
const LEAST_GRID_POINTS: f32 = 12.0;
/// A long map does not begin with smaller cells than this, though all of it would then be in sight.
const LEAST_WORKING_POINTS: f32 = 8.0;
/// How many points a press may miss an object by.
const REACH_POINTS: f32 = 5.0;
/// With more cells of a layer in sight, each of some stands for its neighbours too.
const MOST_CELLS_IN_SIGHT: usize = 30_000;
/// Larger tiles may be missing at the pane's edges.
const MOST_OVERHANG: i32 = 8;
const OTHER_LAYERS_OPACITY: f32 = 0.25;

/// Where one layer's pixels and cells are on screen.
#[derive(Clone, Copy)]
pub(super) struct Projection {
    origin: Pos2,
    pub zoom: f32,
    /// A cell's points.
    cell: Vec2,
}

impl Projection {
    pub fn new(canvas: &Canvas, desk: &Desk, offset: [f64; 2]) -> Self {
        let origin = canvas.rect(cartwheel_studio::Area::default()).min;
        let cell = Vec2::from(desk.cell_size().map(|side| side as f32)) * canvas.zoom;
        Self { origin: origin + vec2(offset[0] as f32, offset[1] as f32) * canvas.zoom, zoom: canvas.zoom, cell }
    }

    pub fn pixel(self, [x, y]: [f64; 2]) -> Pos2 {
        self.origin + vec2(x as f32, y as f32) * self.zoom
    }

    fn cells(self, area: Area) -> Rect {
        let corner = self.origin + vec2(area.left as f32, area.top as f32) * self.cell;
        Rect::from_min_size(corner, vec2(area.width as f32, area.height as f32) * self.cell)
    }

    fn cells_in(self, rect: Rect, margin: i32) -> Area {
        let cell = |at: Pos2, margin: i32| {
            let place = ((at - self.origin) / self.cell).floor();
            [place.x, place.y].map(|along| (along as i32).saturating_add(margin))
        };
        Area::between(cell(rect.min, -margin), cell(rect.max, margin))
    }
}

/// An area of cells as one of the map's pixels, as far as 32 bits reach.
fn in_pixels(area: Area, desk: &Desk, offset: [f64; 2]) -> cartwheel_studio::Area {
    const FARTHEST: f64 = (1 << 29) as f64;
    let size = desk.cell_size().map(f64::from);
    let pixel = |cell: [i32; 2]| {
        let [x, y] = [0, 1].map(|axis| (f64::from(cell[axis]) * size[axis] + offset[axis]).clamp(-FARTHEST, FARTHEST));
        Point::new(x as i32, y as i32)
    };
    let (corner, end) = (pixel([area.left, area.top]), pixel([area.right(), area.bottom()]));
    cartwheel_studio::Area::new(corner, end.x.abs_diff(corner.x).max(1), end.y.abs_diff(corner.y).max(1))
}

/// Takes the pointer's touches and shows the result. Gives the pixel under the pointer.
pub(super) fn show(ui: &mut Ui, board: &mut Board, aids: &Aids, screen: Option<[u32; 2]>) -> Option<Point> {
    let field = in_pixels(board.area(), &board.desk, [0.0; 2]);
    let [wide, tall] = board.desk.cell_size().map(|side| side as i32);
    board.viewport.begin_no_smaller_than(
        LEAST_WORKING_POINTS * ui.pixels_per_point() / wide.min(tall) as f32,
        ui,
        field,
    );
    let canvas = board.viewport.show(ui, field);
    board.desk.reach = (REACH_POINTS / canvas.zoom).into();
    for &touch in &canvas.touches {
        apply(touch, &mut board.desk);
    }

    let (desk, place) = (&board.desk, canvas.rect(field));
    let ground = desk.level().map.background().map_or(GROUND, |[red, green, blue]| Color32::from_rgb(red, green, blue));
    canvas.painter.rect_filled(place, 0, ground);
    for placed in desk.level().map.placed_layers().iter().filter(|placed| placed.is_visible) {
        let tiles = TilePainter::new(&canvas.painter, desk, &mut board.textures);
        layer(&canvas, desk, placed, aids, tiles);
    }

    if aids.shows_grid && wide.min(tall) as f32 * canvas.zoom >= LEAST_GRID_POINTS {
        canvas.grid(in_pixels(board.area(), desk, desk.layer_offset()), Point::new(wide, tall), GRID_COLOUR);
    }
    canvas.painter.rect_stroke(place, 0, (1.0, theme::LINE), StrokeKind::Outside);
    if let Some(screen) = screen.filter(|_| aids.shows_screen) {
        let used = desk.level().map.area();
        screen_outline(&canvas, in_pixels(used, desk, [0.0; 2]), screen);
    }

    overlay::outlines(&canvas, desk);
    if let Some(marked) = desk.marked() {
        canvas.marquee(in_pixels(marked, desk, desk.layer_offset()));
    }
    if let Some(pixel) = canvas.hover {
        cursor(ui, &canvas, board, pixel);
    }
    notes(&canvas, &board.desk);
    canvas.hover
}

fn apply(touch: Touch<Point>, desk: &mut Desk) {
    match touch {
        Touch::Press { at, button, modifiers } => {
            let (erases, picks) = (button == PointerButton::Secondary, modifiers.command || modifiers.alt);
            desk.press(at, Press { erases, picks, extends: modifiers.shift });
        }
        Touch::Drag { at, .. } => desk.drag(at),
        Touch::Release => desk.release(),
    }
}

fn layer(canvas: &Canvas, desk: &Desk, placed: &PlacedLayer<'_>, aids: &Aids, mut tiles: TilePainter<'_>) {
    let is_dimmed = aids.dims_others && !placed.indices.starts_with(desk.layer_indices());
    let opacity = placed.opacity.clamp(0.0, 1.0) as f32 * if is_dimmed { OTHER_LAYERS_OPACITY } else { 1.0 };
    let (tint, projection) = (Color32::WHITE.gamma_multiply(opacity), Projection::new(canvas, desk, placed.offset));

    match &placed.layer.content {
        Content::Tiles(grid) => cells(&mut tiles, grid, projection, canvas.painter.clip_rect(), tint),
        Content::Objects(objects) => {
            for object in objects {
                let placed = desk.place(object);
                if placed.is_visible {
                    tiles.stretched(placed.tile, overlay::corners_of(object, &placed, projection), tint);
                }
            }
        }
        _ => {}
    }
}

fn cells(tiles: &mut TilePainter<'_>, grid: &Grid, projection: Projection, pane: Rect, tint: Color32) {
    let seen = projection.cells_in(pane, MOST_OVERHANG).intersection(grid.area());
    let stride = (seen.count() / MOST_CELLS_IN_SIGHT).isqrt() + 1;

    for top in (seen.top..seen.bottom()).step_by(stride) {
        for left in (seen.left..seen.right()).step_by(stride) {
            let cell = grid.get(left, top);
            if !cell.is_empty() {
                let square = projection.cells(Area { left, top, width: stride as u32, height: stride as u32 });
                tiles.in_square(cell, square, projection.zoom * stride as f32, tint);
            }
        }
    }
}

/// The game's screen at the map's top left corner, and faint lines where further screens would begin.
fn screen_outline(canvas: &Canvas, map: cartwheel_studio::Area, [width, height]: [u32; 2]) {
    canvas.grid(map, Point::new(width as i32, height as i32), theme::CYAN.gamma_multiply(0.4));

    let rect = canvas.rect(cartwheel_studio::Area::new(map.corner, width, height));
    canvas.painter.rect_stroke(rect, 0, (1.5, theme::CYAN), StrokeKind::Middle);
    if rect.width() >= 120.0 {
        overlay::tag(
            &canvas.painter,
            rect.right_top(),
            Align2::RIGHT_TOP,
            &format!("screen {width} × {height}"),
            theme::CYAN,
        );
    }
}

/// Shows what a press would do.
fn cursor(ui: &Ui, canvas: &Canvas, board: &mut Board, pixel: Point) {
    let desk = &board.desk;
    let (tool, [left, top]) = (desk.tool(), desk.cell_at(pixel));
    let holds_picker = ui.input(|input| input.modifiers.command || input.modifiers.alt);
    let is_picking = tool == Tool::Picker || (holds_picker && tool.layer_kind() == LayerKind::Tiles);

    let icon = match tool {
        _ if is_picking => None,
        Tool::Select => {
            desk.marked().filter(|area| area.contains(left, top) && !desk.is_in_gesture()).map(|_| CursorIcon::Move)
        }
        _ if desk.obstacle().is_some() => Some(CursorIcon::NotAllowed),
        Tool::Objects => Some(CursorIcon::Default),
        _ => None,
    };
    if let Some(icon) = icon {
        return ui.ctx().set_cursor_icon(icon);
    }
    if desk.is_in_gesture() {
        return;
    }

    let (projection, mut area) =
        (Projection::new(canvas, desk, desk.layer_offset()), Area { left, top, width: 1, height: 1 });
    if !is_picking && matches!(tool, Tool::Brush | Tool::Rectangle | Tool::Fill | Tool::PlaceTile) {
        if tool == Tool::Brush {
            area = Area { left, top, ..desk.brush().area() };
        }
        let ghost = desk.brush().clone().moved_to(left, top).part(area);
        let mut tiles = TilePainter::new(&canvas.painter, desk, &mut board.textures);
        cells(&mut tiles, &ghost, projection, canvas.painter.clip_rect(), Color32::WHITE.gamma_multiply(0.75));
    }
    if desk.snaps || tool.layer_kind() == LayerKind::Tiles {
        let rect = projection.cells(area);
        canvas.painter.rect_stroke(rect, 0, (1.0, theme::INK), StrokeKind::Outside);
        canvas.painter.rect_stroke(rect.expand(1.0), 0, (1.0, theme::TEXT), StrokeKind::Outside);
    }
}

/// Why nothing can be changed, and why the map does not look as it does in Tiled.
fn notes(canvas: &Canvas, desk: &Desk) {
    let orientation = desk.level().map.orientation();
    let slant = (orientation != "orthogonal").then(|| format!("This {orientation:.20} map is shown as a plain grid"));
    let problems = desk.art.problems.iter().take(2).map(|problem| (problem.clone(), theme::ERROR));
    let warnings = desk.obstacle().map(str::to_owned).into_iter().chain(slant).map(|text| (text, theme::ACCENT));

    let mut corner = canvas.painter.clip_rect().left_bottom() + vec2(6.0, -6.0);
    for (text, colour) in warnings.chain(problems) {
        corner.y -= overlay::tag(&canvas.painter, corner, Align2::LEFT_BOTTOM, &text, colour).height() + 3.0;
    }
}
