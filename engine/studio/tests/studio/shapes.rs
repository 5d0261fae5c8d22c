use cartwheel_studio::{Area, Grid, Point, shapes};

fn grid(rows: &str) -> Grid<u8> {
    let width = rows.split(' ').next().unwrap().len();
    Grid::from_cells(width as u32, rows.replace(' ', "").as_bytes())
}

fn shown(grid: &Grid<u8>) -> String {
    grid.rows().map(|row| str::from_utf8(row).unwrap()).collect::<Vec<_>>().join(" ")
}

fn drawn(width: u32, height: u32, shape: fn(Area) -> Vec<Area>) -> String {
    let mut grid = Grid::filled(width, height, b'.');
    for run in shape(grid.area()) {
        grid.fill(run, b'#');
    }
    shown(&grid)
}

#[test]
fn a_line_has_both_ends_and_even_runs() {
    let mut grid = Grid::filled(6, 3, b'.');
    shapes::line(Point::new(5, 2), Point::new(0, 0)).for_each(|point| grid.set(point, b'#'));
    assert_eq!(shown(&grid), "##.... ..##.. ....##");
    assert_eq!(shapes::line(Point::new(3, 3), Point::new(3, 3)).count(), 1);
}

#[test]
fn rectangles_and_ellipses_touch_their_sides() {
    assert_eq!(drawn(4, 3, shapes::rectangle_outline), "#### #..# ####");
    assert_eq!(drawn(3, 3, shapes::ellipse), ".#. ### .#.");
    assert_eq!(drawn(5, 5, shapes::ellipse_outline), ".###. #...# #...# #...# .###.");
    assert_eq!(drawn(7, 7, shapes::ellipse_outline), "..###.. .#...#. #.....# #.....# #.....# .#...#. ..###..");
    assert_eq!(drawn(1, 3, shapes::ellipse_outline), "# # #");
    assert_eq!(drawn(3, 1, shapes::ellipse_outline), "###");
}

#[test]
fn no_fill_leaks_through_an_ellipse() {
    for (width, height) in (1..24).flat_map(|width| (1..24).map(move |height| (width, height))) {
        let area = Area::new(Point::new(1, 1), width, height);
        let mut grid = Grid::filled(width + 2, height + 2, false);
        shapes::ellipse_outline(area).into_iter().for_each(|run| grid.fill(run, true));

        let cells = |runs: Vec<Area>| runs.iter().map(|run| run.width).sum::<u32>();
        let outside = cells(shapes::flood(&grid, Point::default(), grid.area(), |is_drawn| !is_drawn));
        assert_eq!(outside + cells(shapes::ellipse(area)), (width + 2) * (height + 2), "{width}x{height}");
    }
}

#[test]
fn a_fill_goes_round_corners_but_not_through_them_or_past_its_limit() {
    let mut grid = grid("..#.. .#... ...#. ###..");
    let limit = Area::new(Point::default(), 4, 4);
    for run in shapes::flood(&grid, Point::default(), limit, |cell| cell == b'.') {
        grid.fill(run, b'o');
    }
    assert_eq!(shown(&grid), "oo#o. o#oo. ooo#. ###..");
}

#[test]
fn grids_flip_turn_resize_and_paste() {
    let small = grid("abc def");
    assert_eq!(shown(&small.flipped_across()), "cba fed");
    assert_eq!(shown(&small.flipped_down()), "def abc");
    assert_eq!(shown(&small.turned()), "da eb fc");
    assert_eq!(shown(&small.resized(3, 3, Point::new(-1, 1), b'.')), "... bc. ef.");
    assert_eq!(shown(&small.part(Area::new(Point::new(1, 1), 9, 9))), "ef");

    let mut target = grid(".... .... ....");
    target.paste(&small, Point::new(2, 1), target.area(), |cell| cell != b'e');
    assert_eq!(shown(&target), ".... ..ab ..d.");
}

#[test]
fn a_clone_shares_the_rows_that_were_not_changed() {
    let before = grid("ab cd ef");
    let mut after = before.clone();
    after.set(Point::new(0, 1), b'x');
    after.set(Point::new(0, 2), b'e');
    assert_eq!(after.rows_apart_from(&before).collect::<Vec<_>>(), [1]);
}
