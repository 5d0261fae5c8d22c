use cartwheel_studio::Point;
use cartwheel_studio::picture::{Frames, Picture, TooLarge};

use crate::sketch::{picture, shown};

fn sheet(rows: &str, frames: Frames) -> Picture {
    let mut sheet = picture(rows);
    sheet.cut(frames);
    sheet
}

#[test]
fn frames_are_found_between_margin_and_spacing() {
    let sheet = sheet("------ -a-b-- ------ -c-d--", Frames { width: 1, height: 1, margin: 1, spacing: 1 });
    assert_eq!((sheet.columns(), sheet.frame_count(), shown(&sheet.frame(4))), (3, 6, "d".to_owned()));
    assert_eq!([(3, 1), (2, 1), (0, 0)].map(|(x, y)| sheet.frame_at(Point::new(x, y))), [Some(1), None, None]);
}

#[test]
fn frames_that_do_not_fit_leave_the_picture_whole() {
    assert_eq!(sheet("ab", Frames::of_size(3, 1)).frames, Frames::of_size(2, 1));
}

#[test]
fn a_row_and_a_column_grow_and_shrink_along_themselves() {
    let mut row = sheet("ab", Frames::of_size(1, 1));
    row.insert_frame(1, None).unwrap();
    row.insert_frame(9, Some(row.frame(0))).unwrap();
    assert_eq!(shown(&row.pixels), "a.ba");
    row.move_frame(2, 0);
    row.remove_frame(1);
    assert_eq!(shown(&row.pixels), "b.a");

    let mut column = sheet("a b", Frames::of_size(1, 1));
    column.insert_frame(0, None).unwrap();
    assert_eq!(shown(&column.pixels), ". a b");
    (0..5).for_each(|_| column.remove_frame(0));
    assert_eq!(shown(&column.pixels), "b");
}

#[test]
fn a_grid_keeps_its_columns_and_uses_its_blank_end() {
    let mut grid = sheet("ab cd", Frames::of_size(1, 1));
    grid.insert_frame(1, Some(grid.frame(0))).unwrap();
    assert_eq!(shown(&grid.pixels), "aa bc d.");
    grid.insert_frame(0, None).unwrap();
    assert_eq!(shown(&grid.pixels), ".a ab cd");
}

#[test]
fn pixels_outside_the_frames_stay_when_frames_are_moved() {
    let mut sheet = sheet("aabbz yyyyy", Frames { width: 2, height: 1, margin: 0, spacing: 0 });
    sheet.move_frame(0, 1);
    assert_eq!(shown(&sheet.pixels), "bbaaz yyyyy");
}

#[test]
fn resizing_gives_each_frame_room_up_to_the_limit() {
    let mut sheet = sheet("ab", Frames::of_size(1, 1));
    sheet.resize_frames(2, 2).unwrap();
    assert_eq!(shown(&sheet.pixels), "a.b. ....");
    assert_eq!(sheet.resize_frames(5000, 1), Err(TooLarge));
    assert_eq!(sheet.frames, Frames::of_size(2, 2));
}
