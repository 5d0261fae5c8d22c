//! Which cells a line, a rectangle, an ellipse or a fill covers.
//!
//! All but the line come as runs: areas that can be given to [`Grid::fill`].

use crate::{Area, Grid, Point};

/// The cells from `from` to `to`, both included, with no gaps and no corners.
pub fn line(from: Point, to: Point) -> impl Iterator<Item = Point> {
    let way = to - from;
    let steps = i64::from(way.x.abs().max(way.y.abs()));

    // The nearest cell to the true line, so that its runs are as even as they can be.
    let along = move |length: i32, step: i64| {
        let distance = (2 * i64::from(length.abs()) * step + steps) / (2 * steps).max(1);
        distance as i32 * length.signum()
    };
    (0..=steps).map(move |step| from + Point::new(along(way.x, step), along(way.y, step)))
}

/// The four sides of an area.
pub fn rectangle_outline(area: Area) -> Vec<Area> {
    let (corner, last) = (area.corner, area.end() - Point::new(1, 1));
    vec![
        Area::new(corner, area.width, 1),
        Area::new(Point::new(corner.x, last.y), area.width, 1),
        Area::new(corner, 1, area.height),
        Area::new(Point::new(last.x, corner.y), 1, area.height),
    ]
}

/// The filled ellipse that touches the sides of an area, one run for each row.
pub fn ellipse(area: Area) -> Vec<Area> {
    (0..area.height).map(|row| run_of_ellipse(area, row, ellipse_inset(area, row))).collect()
}

/// The cells of [`ellipse`] that have a side on its outside.
pub fn ellipse_outline(area: Area) -> Vec<Area> {
    let mut runs = Vec::new();
    for row in 0..area.height {
        let inset = ellipse_inset(area, row);
        let whole = run_of_ellipse(area, row, inset);
        if row == 0 || row == area.height - 1 {
            runs.push(whole);
            continue;
        }

        // Each end reaches in as far as the shorter of the rows above and below begins.
        let neighbour = ellipse_inset(area, row - 1).max(ellipse_inset(area, row + 1));
        let width = neighbour.saturating_sub(inset).max(1);
        runs.push(Area { width, ..whole });
        runs.push(Area::new(Point::new(whole.end().x - width as i32, whole.corner.y), width, 1));
    }
    runs
}

fn run_of_ellipse(area: Area, row: u32, inset: u32) -> Area {
    Area::new(area.corner + Point::new(inset as i32, row as i32), area.width - 2 * inset, 1)
}

/// How many cells at each end of a row lie outside the ellipse.
fn ellipse_inset(area: Area, row: u32) -> u32 {
    /// Taken off each radius, which rounds the corners of small circles as one would draw them.
    const TRIM: f64 = 0.1;

    let from_middle = (f64::from(row) + 0.5 - f64::from(area.height) / 2.0).abs();
    if from_middle <= 0.5 {
        return 0;
    }
    let (across, down) = (f64::from(area.width) / 2.0, f64::from(area.height) / 2.0);
    let half = (across - TRIM) * (1.0 - (from_middle / (down - TRIM)).powi(2)).max(0.0).sqrt();
    ((across - half).round() as u32).min(area.width.saturating_sub(1) / 2)
}

/// The cells inside `limit` that are joined to `start`, side to side, by cells that pass `belongs`.
pub fn flood<T: Copy + Eq>(grid: &Grid<T>, start: Point, limit: Area, belongs: impl Fn(T) -> bool) -> Vec<Area> {
    let limit = limit.intersection(grid.area());
    if !limit.contains(start) {
        return Vec::new();
    }

    // Cells that belong and have not been reached yet, counted from the limit's corner.
    let (width, left) = (limit.width as usize, limit.corner.x as usize);
    let rows = grid.rows().skip(limit.corner.y as usize).take(limit.height as usize);
    let mut open: Vec<Vec<bool>> =
        rows.map(|row| row[left..left + width].iter().map(|&cell| belongs(cell)).collect()).collect();

    let mut runs = Vec::new();
    let start = start - limit.corner;
    let mut seeds = vec![(start.x as usize, start.y as usize)];
    while let Some((x, y)) = seeds.pop() {
        let row = &mut open[y];
        if !row[x] {
            continue;
        }
        let first = row[..x].iter().rposition(|&is_open| !is_open).map_or(0, |closed| closed + 1);
        let end = row[x..].iter().position(|&is_open| !is_open).map_or(width, |closed| x + closed);
        row[first..end].fill(false);
        runs.push(Area::new(limit.corner + Point::new(first as i32, y as i32), (end - first) as u32, 1));

        // One seed for each open run that touches this one from above or below.
        for next in [y.wrapping_sub(1), y + 1] {
            let Some(row) = open.get(next) else { continue };
            seeds.extend((first..end).filter(|&x| row[x] && (x == first || !row[x - 1])).map(|x| (x, next)));
        }
    }
    runs
}
