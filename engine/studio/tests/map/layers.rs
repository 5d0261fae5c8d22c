use cartwheel_studio::map::{LayerKind, MapError};

use crate::*;

fn names(desk: &Desk) -> Vec<String> {
    desk.level().map.placed_layers().into_iter().map(|placed| placed.path).collect()
}

#[test]
fn layers_are_added_copied_moved_and_removed() {
    let mut desk = desk_for(TMX);
    desk.add_layer(LayerKind::Tiles).unwrap();
    desk.duplicate_layer().unwrap();
    desk.move_layer(true);
    assert_eq!(names(&desk), ["ground", "tiles", "things", "tiles_2", "back/sky", "back/far"]);
    assert_eq!(desk.chosen_layer().unwrap().id, 7);

    desk.remove_layer().unwrap();
    assert_eq!((desk.chosen_layer().unwrap().name.as_str(), desk.tool()), ("things", Tool::Objects));

    desk.duplicate_layer().unwrap();
    assert_eq!(desk.level().objects().map(|object| object.id).collect::<Vec<_>>(), [1, 2, 3, 4]);
}

#[test]
fn a_tool_goes_back_to_the_layer_that_it_was_on() {
    let mut desk = desk_for(TMX);
    desk.choose_layer(vec![2, 1]);
    desk.set_tool(Tool::Objects);
    assert_eq!(desk.layer_indices(), [1]);

    // This layer lies a cell to the right.
    with_tool(&mut desk, Tool::Brush, &[(15, 5)]);
    assert_eq!((desk.layer_indices(), rows(&desk).as_str()), (&[2, 1][..], "1000/0000/0000"));
}

#[test]
fn a_hidden_or_locked_layer_or_group_takes_no_paint() {
    let mut desk = desk_for(TMX);
    desk.choose_layer(vec![2, 1]);
    desk.change_layer(&[2], |group| group.is_locked = true);
    assert_eq!(desk.obstacle(), Some("The layer is locked"));

    desk.change_layer(&[2], |group| (group.is_locked, group.is_visible) = (false, false));
    with_tool(&mut desk, Tool::Fill, &[(15, 5)]);
    assert_eq!((desk.obstacle(), rows(&desk).as_str()), (Some("The layer is hidden"), "0000/0000/0000"));
}

#[test]
fn resizing_keeps_tiles_objects_and_images_together() {
    let mut desk = desk_for(TMX);
    with_tool(&mut desk, Tool::Brush, &[(35, 25)]);
    desk.resize([6, 2], [1, 2]).unwrap();
    assert_eq!(rows(&desk), "000000/000010");
    assert!(saved(&desk).contains(r#"gid="3" x="21" y="11""#));
    assert!(saved(&desk).contains(r#"name="sky" offsetx="10" offsety="-10""#));

    assert_eq!(desk.resize([0, 2], [0; 2]), Err(MapError::Size));
    assert_eq!(desk.resize([9999, 9999], [0; 2]), Err(MapError::Size));
    assert_eq!(desk_for(INFINITE_JSON).resize([2, 2], [0; 2]), Err(MapError::Infinite));
}

#[test]
fn a_layer_that_cannot_be_read_is_kept_and_stops_a_resize() {
    let mut desk = desk_for(&TMX.replace("zlib", "future"));
    with_tool(&mut desk, Tool::Brush, &[(5, 5)]);
    assert!(saved(&desk).contains(r#"compression="future">eJxjYCANAAAAMAAB<"#));
    assert_eq!(desk.resize([2, 2], [0; 2]), Err(MapError::Damaged("back/far".to_owned())));
}
