use cartwheel_studio::map::Turn;
use cartwheel_tiled::{Property, PropertyValue, Shape};

use crate::*;

/// The corner and size of the one selected object.
fn bounds(desk: &Desk) -> [f64; 4] {
    assert_eq!(desk.selected().len(), 1);
    let object = desk.place(&desk.objects()[*desk.selected().first().unwrap()]);
    [object.corner[0], object.corner[1], object.size[0], object.size[1]]
}

#[test]
fn a_click_takes_the_smallest_object_and_moves_nothing() {
    let mut desk = desk_for(TMX);
    with_tool(&mut desk, Tool::Objects, &[(15, 15), (16, 15)]);
    assert_eq!((bounds(&desk), saved(&desk).as_str()), ([11.0, 11.0, 10.0, 10.0], TMX));

    gesture(&mut desk, EXTENDING, &[(35, 5)]);
    assert_eq!(desk.selected().len(), 2);
    gesture(&mut desk, Press::default(), &[(90, 90), (35, 25)]);
    assert_eq!(bounds(&desk), [0.0, 0.0, 40.0, 30.0]);
}

#[test]
fn objects_move_and_change_size_on_the_grid_or_off_it() {
    let mut desk = desk_for(TMX);
    with_tool(&mut desk, Tool::Objects, &[(15, 15), (19, 15), (23, 15), (27, 7)]);
    assert_eq!(bounds(&desk), [20.0, 0.0, 10.0, 10.0]);

    gesture(&mut desk, Press::default(), &[(30, 10), (41, 28)]);
    assert_eq!(bounds(&desk), [20.0, 0.0, 20.0, 30.0]);

    desk.snaps = false;
    gesture(&mut desk, Press::default(), &[(25, 5), (28, 6)]);
    desk.nudge([-1, 0]);
    assert_eq!(bounds(&desk), [22.0, 1.0, 20.0, 30.0]);
}

#[test]
fn a_click_places_a_point_a_drag_a_rectangle_and_the_brush_a_tile() {
    let mut desk = desk_for(TMX);
    with_tool(&mut desk, Tool::PlaceShape, &[(25, 15)]);
    assert_eq!((bounds(&desk), desk.place(&desk.objects()[2]).shape), ([20.0, 10.0, 0.0, 0.0], &Shape::Point));

    desk.change_objects(|object| object.class = "door".to_owned());
    with_tool(&mut desk, Tool::PlaceShape, &[(25, 15), (5, 5)]);
    assert_eq!((bounds(&desk), desk.objects()[3].class.as_str()), ([0.0, 0.0, 30.0, 20.0], "door"));

    with_tool(&mut desk, Tool::PlaceTile, &[(35, 25)]);
    desk.turn(Turn::Across);
    assert_eq!(bounds(&desk), [30.0, 20.0, 10.0, 10.0]);
    assert!(saved(&desk).contains(r#"<object id="5" gid="1" x="30" y="30" width="10" height="10"/>"#));
}

#[test]
fn the_first_object_gets_a_layer_in_the_same_step() {
    let bare = r#"<map width="1" height="1" tilewidth="10" tileheight="10"/>"#;
    let mut desk = desk_for(bare);
    with_tool(&mut desk, Tool::PlaceShape, &[(0, 0)]);
    assert_eq!((desk.chosen_layer().unwrap().name.as_str(), desk.objects().len()), ("things", 1));
    desk.history.undo();
    assert_eq!(saved(&desk), bare);
}

#[test]
fn a_change_to_an_object_changes_only_that_in_the_file() {
    let mut desk = desk_for(TMX);
    with_tool(&mut desk, Tool::Objects, &[(15, 15)]);
    desk.change_objects(|object| {
        object.properties[0].value = PropertyValue::Int(9);
        object.properties.push(Property::new("shiny", PropertyValue::Flag(true)));
    });
    desk.turn(Turn::Down);

    let objects = |text: &str| text[text.find("<objectgroup").unwrap()..text.find("<group").unwrap()].to_owned();
    let more = "value=\"9\"/>\n    <property name=\"shiny\" type=\"bool\" value=\"true\"/>";
    assert_eq!(
        objects(&saved(&desk)),
        objects(&TMX.replace("value=\"5\"/>", more).replace("gid=\"3\"", "gid=\"1073741827\""))
    );
}

#[test]
fn pasted_objects_get_new_ids_and_keep_what_is_not_understood() {
    let mut desk = desk_for(TMX);
    desk.set_tool(Tool::Objects);
    desk.select_all();
    let clip = desk.copy().unwrap();
    desk.paste(&clip, Some(Point::new(25, 5)));
    assert!(saved(&desk).contains(r#"<object id="3" name="zone" x="20" y="0" width="40" height="30" secret="kept"/>"#));

    desk.delete();
    gesture(&mut desk, ERASING, &[(15, 15)]);
    assert_eq!(desk.objects().iter().map(|object| object.id).collect::<Vec<_>>(), [1]);

    let mut json = desk_for(INFINITE_JSON);
    json.paste(&clip, None);
    let reopened = desk_for(&saved(&json));
    assert_eq!(reopened.level().objects().map(|object| object.id).collect::<Vec<_>>(), [7, 8, 9]);
    assert_eq!(reopened.level().map, json.level().map);
}
