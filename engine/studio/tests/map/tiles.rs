use cartwheel_studio::map::Turn;

use crate::*;

#[test]
fn a_fast_stroke_leaves_no_gap_and_is_one_step() {
    let mut desk = desk_for(TMX);
    with_tool(&mut desk, Tool::Brush, &[(-15, 5), (95, 5)]);
    gesture(&mut desk, ERASING, &[(15, 5)]);
    gesture(&mut desk, EXTENDING, &[(35, 25)]);
    assert_eq!(rows(&desk), "1111/0010/0001");

    desk.history.undo();
    assert_eq!(rows(&desk), "1011/0000/0000");
}

#[test]
fn a_stamp_repeats_from_where_it_was_put_down_and_its_gaps_leave_what_is_there() {
    let mut desk = desk_for(TMX);
    with_tool(&mut desk, Tool::Fill, &[(0, 0)]);
    desk.set_brush(block(2, &[2, 3, 0, 4]));
    with_tool(&mut desk, Tool::Brush, &[(15, 15), (25, 15), (35, 15)]);
    assert_eq!(rows(&desk), "1111/1232/1141");
}

#[test]
fn a_rectangle_is_only_what_its_last_corner_makes_it() {
    let mut desk = desk_for(TMX);
    desk.set_brush(block(2, &[1, 2]));
    with_tool(&mut desk, Tool::Rectangle, &[(35, 15), (0, 25), (15, 5)]);
    assert_eq!(rows(&desk), "0121/0121/0000");
}

#[test]
fn a_fill_stops_at_other_tiles_and_at_the_selection() {
    let mut desk = desk_for(TMX);
    with_tool(&mut desk, Tool::Brush, &[(15, 5), (15, 25)]);
    desk.set_brush(block(1, &[2]));
    with_tool(&mut desk, Tool::Fill, &[(5, 5)]);
    with_tool(&mut desk, Tool::Select, &[(0, 0), (35, 15)]);
    with_tool(&mut desk, Tool::Fill, &[(35, 5)]);
    assert_eq!(rows(&desk), "2122/2122/2100");
}

#[test]
fn the_picker_takes_a_block_with_its_flips_and_gives_the_brush_back() {
    let mut desk = desk_for(TMX);
    desk.set_brush(block(2, &[1, 2]));
    desk.turn(Turn::Across);
    with_tool(&mut desk, Tool::Brush, &[(0, 0)]);

    desk.set_brush(block(1, &[7]));
    with_tool(&mut desk, Tool::Picker, &[(15, 5), (-50, 5)]);
    assert_eq!((desk.tool(), desk.brush()), (Tool::Brush, &block(2, &[0x8000_0002, 0x8000_0001])));
}

#[test]
fn a_turned_block_has_its_tiles_turned_as_tiled_does() {
    let mut desk = desk_for(TMX);
    desk.set_brush(block(2, &[1, 2, 3, 0]));
    desk.turn(Turn::Quarter);
    assert_eq!(desk.brush(), &block(2, &[0xa000_0003, 0xa000_0001, 0, 0xa000_0002]));

    for turn in [Turn::Quarter, Turn::Across, Turn::Down] {
        desk.turn(turn);
    }
    assert_eq!(desk.brush(), &block(2, &[1, 2, 3, 0]));
}

#[test]
fn a_selection_is_moved_flipped_copied_and_emptied() {
    let mut desk = desk_for(TMX);
    desk.set_brush(block(2, &[1, 2]));
    with_tool(&mut desk, Tool::Brush, &[(0, 0)]);
    with_tool(&mut desk, Tool::Select, &[(0, 0), (15, 5)]);
    with_tool(&mut desk, Tool::Select, &[(0, 0), (35, 25), (15, 15)]);
    assert_eq!(rows(&desk), "0000/0120/0000");

    desk.turn(Turn::Across);
    desk.nudge([1, 0]);
    assert_eq!(rows(&desk), "0000/0021/0000");

    let clip = desk.copy().unwrap();
    desk.delete();
    desk.paste(&clip, None);
    gesture(&mut desk, Press::default(), &[(0, 25)]);
    assert_eq!(rows(&desk), "0000/0000/2100");
}

#[test]
fn pasted_tiles_keep_their_tileset_in_another_map() {
    let mut from = desk_for(INFINITE_JSON);
    from.select_all();
    let mut to = desk_for(&TMX.replace("firstgid=\"1\"", "firstgid=\"5\""));
    to.paste(&from.copy().unwrap(), None);
    assert_eq!(to.brush(), &block(2, &[5, 6]));
}

#[test]
fn cancelling_drops_the_stroke() {
    let mut desk = desk_for(TMX);
    desk.press(Point::new(0, 0), Press::default());
    desk.cancel();
    assert!(saved(&desk) == TMX && !desk.history.can_undo());
}

#[test]
fn an_infinite_map_grows_where_it_is_painted_but_not_without_end() {
    let mut desk = desk_for(INFINITE_JSON);
    with_tool(&mut desk, Tool::Brush, &[(-5, -5)]);
    assert_eq!(rows(&desk), "100/012");

    with_tool(&mut desk, Tool::Brush, &[(900_000, 900_000)]);
    assert_eq!(rows(&desk_for(&saved(&desk))), "100/012");
}

#[test]
fn no_tile_is_painted_that_would_make_tiled_refuse_the_map() {
    let later = TMX.replace("firstgid=\"1\"", "firstgid=\"3\"");
    let mut desk = desk_for(&later);
    desk.set_brush(block(1, &[2]));
    with_tool(&mut desk, Tool::Brush, &[(0, 0)]);
    with_tool(&mut desk, Tool::PlaceTile, &[(0, 0)]);
    assert_eq!(saved(&desk), later);

    let bare = desk_for(r#"<map width="1" height="1"><layer><data encoding="csv">0</data></layer></map>"#);
    assert_eq!(bare.obstacle(), Some("Add a tileset to paint with"));
}
