use cartwheel_studio::picture::{Easel, Frames, Ink, Tool, Transform};
use cartwheel_studio::{Area, Document, Point};

use crate::sketch::{colour, picture, shown};

fn easel(rows: &str, tool: Tool) -> Easel {
    let mut easel = Easel::new(picture(rows));
    (easel.tool, easel.colour) = (tool, colour(b'x'));
    easel
}

fn stroke(easel: &mut Easel, points: &[(i32, i32)], shift: bool) -> String {
    easel.press(Point::new(points[0].0, points[0].1), Ink::Colour, shift);
    points[1..].iter().for_each(|&(x, y)| easel.drag(Point::new(x, y), shift));
    easel.release();
    seen(easel)
}

fn seen(easel: &Easel) -> String {
    shown(&easel.picture().pixels)
}

#[test]
fn a_quick_stroke_has_no_gaps_and_is_one_step() {
    let mut easel = easel(".... .... ....", Tool::Pencil);
    assert_eq!(stroke(&mut easel, &[(0, 0), (3, 0), (3, 9)], false), "xxxx ...x ...x");
    assert!(easel.history.undo() && !easel.history.can_undo());
}

#[test]
fn shift_joins_a_click_to_the_last() {
    let mut easel = easel("... ... ...", Tool::Pencil);
    stroke(&mut easel, &[(0, 0)], false);
    assert_eq!(stroke(&mut easel, &[(2, 2)], true), "x.. .x. ..x");
}

#[test]
fn a_wide_eraser_clears_a_square_and_any_tool_can_erase() {
    let mut easel = easel("aaaa aaaa aaaa", Tool::Eraser);
    easel.brush_size = 2;
    assert_eq!(stroke(&mut easel, &[(1, 1)], false), "..aa ..aa aaaa");
    easel.tool = Tool::Fill;
    easel.press(Point::new(3, 0), Ink::Clear, false);
    assert_eq!(seen(&easel), ".... .... ....");
}

#[test]
fn the_eraser_leaves_the_key_of_a_picture_without_alpha() {
    let mut keyed = picture("ka");
    keyed.adopt_key([b'k', 0, 0]);
    let mut easel = Easel::new(keyed);
    easel.tool = Tool::Eraser;
    assert_eq!(stroke(&mut easel, &[(1, 0)], false), "kk");
}

#[test]
fn a_shape_leaves_only_its_last_form() {
    let drag = [(0, 0), (1, 2), (3, 2)];
    assert_eq!(stroke(&mut easel(".... .... ....", Tool::Line), &[(0, 0), (0, 2), (3, 1)], false), "xx.. ..xx ....");
    assert_eq!(stroke(&mut easel(".... .... ....", Tool::Rectangle), &drag, false), "xxxx x..x xxxx");
    assert_eq!(stroke(&mut easel(".... .... ....", Tool::Ellipse), &drag, false), ".xx. x..x .xx.");

    let mut filled = easel(".... .... ....", Tool::Rectangle);
    filled.fills_shapes = true;
    assert_eq!(stroke(&mut filled, &[(2, 2), (1, 0)], true), "xxx. xxx. xxx.");
}

#[test]
fn shift_evens_a_line() {
    let blank = "...... ...... ......";
    assert_eq!(stroke(&mut easel(blank, Tool::Line), &[(0, 0), (5, 1)], true), "xxxxxx ...... ......");
    assert_eq!(stroke(&mut easel(blank, Tool::Line), &[(0, 0), (4, 2)], true), "xx.... ..xx.. ....xx");
}

#[test]
fn a_cancelled_gesture_leaves_nothing() {
    let mut easel = easel("..", Tool::Pencil);
    easel.press(Point::new(0, 0), Ink::Colour, false);
    easel.cancel();
    easel.drag(Point::new(1, 0), false);
    assert_eq!((seen(&easel).as_str(), easel.history.can_undo()), ("..", false));
}

#[test]
fn a_fill_stops_at_other_colours_unless_shift_is_held() {
    assert_eq!(stroke(&mut easel("aba aba", Tool::Fill), &[(0, 0)], false), "xba xba");
    assert_eq!(stroke(&mut easel("aba aba", Tool::Fill), &[(0, 0)], true), "xbx xbx");
}

#[test]
fn the_picker_takes_a_colour_and_changes_nothing() {
    let mut easel = easel("ab", Tool::Picker);
    assert_eq!(stroke(&mut easel, &[(0, 0), (1, 0), (5, 0)], false), "ab");
    assert_eq!(easel.colour, colour(b'b'));
}

#[test]
fn drawing_keeps_to_the_frame_and_mirrors_about_its_middle() {
    let mut sheet = picture("...... ...... ......");
    sheet.cut(Frames::of_size(3, 3));
    let mut easel = Easel::new(sheet);
    easel.colour = colour(b'x');
    easel.go_to_frame(1);
    (easel.mirrors_across, easel.mirrors_down) = (true, true);
    assert_eq!(stroke(&mut easel, &[(3, 0), (0, 0)], false), "...x.x ...... ...x.x");

    (easel.shows_sheet, easel.mirrors_down) = (true, false);
    assert_eq!(stroke(&mut easel, &[(0, 1)], false), "...x.x x.x... ...x.x");
    assert_eq!(easel.frame(), 0);
}

#[test]
fn a_selection_limits_drawing_and_a_click_drops_it() {
    let mut easel = easel(".... ....", Tool::Select);
    stroke(&mut easel, &[(2, 1), (1, 0)], false);
    easel.tool = Tool::Fill;
    assert_eq!(stroke(&mut easel, &[(1, 1)], false), ".xx. .xx.");
    easel.tool = Tool::Select;
    stroke(&mut easel, &[(0, 0)], false);
    assert_eq!(easel.selection(), None);
}

#[test]
fn a_moved_selection_floats_over_what_it_passes() {
    let mut easel = easel("a.bcd", Tool::Select);
    stroke(&mut easel, &[(0, 0), (1, 0)], false);
    assert_eq!(stroke(&mut easel, &[(0, 0), (2, 0)], false), "..acd");
    easel.nudge(Point::new(2, 0));
    assert_eq!(seen(&easel), "..bca");

    easel.history.undo();
    assert_eq!(seen(&easel), "..acd");
    easel.history.undo();
    assert_eq!(seen(&easel), "a.bcd");
}

#[test]
fn the_move_tool_takes_the_whole_frame_out_and_back() {
    let mut easel = easel("abc", Tool::Move);
    assert_eq!(stroke(&mut easel, &[(0, 0), (2, 0)], false), "..a");
    assert_eq!(stroke(&mut easel, &[(2, 0), (0, 0)], false), "abc");
    assert_eq!(easel.selection(), None);
}

#[test]
fn a_selection_flips_and_four_turns_bring_it_back() {
    let mut easel = easel(".... abc. def. ....", Tool::Select);
    easel.select(Area::new(Point::new(0, 1), 3, 2));
    easel.transform(Transform::FlipAcross);
    easel.transform(Transform::FlipDown);
    assert_eq!(seen(&easel), ".... fed. cba. ....");
    easel.transform(Transform::Turn);
    assert_eq!(seen(&easel), ".... cf.. be.. ad..");
    (0..3).for_each(|_| easel.transform(Transform::Turn));
    assert_eq!(seen(&easel), ".... fed. cba. ....");
}

#[test]
fn pixels_are_copied_deleted_and_pasted_with_their_holes() {
    let mut easel = easel("a.cd", Tool::Select);
    easel.select(Area::new(Point::new(0, 0), 2, 1));
    let copied = easel.copy();
    easel.delete();
    assert_eq!(seen(&easel), "..cd");

    easel.select(Area::new(Point::new(2, 0), 1, 1));
    easel.paste(copied);
    assert_eq!(seen(&easel), "..ad");
    easel.delete();
    assert_eq!(seen(&easel), "..cd");
}
