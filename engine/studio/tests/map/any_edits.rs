//! Any run of edits undoes to the start, redoes to the end, and survives saving and opening.

use cartwheel_studio::map::{Clip, LayerKind, Turn};
use cartwheel_tiled::{Property, PropertyValue};
use fastrand::Rng;

use crate::*;

const TOOLS: [Tool; 9] = {
    use Tool::*;
    [Brush, Eraser, Rectangle, Fill, Picker, Select, Objects, PlaceShape, PlaceTile]
};

fn edit(desk: &mut Desk, clip: &mut Option<Clip>, random: &mut Rng) {
    let point = |random: &mut Rng| Point::new(random.i32(-25..70), random.i32(-25..60));
    let layer = vec![random.usize(..4), random.usize(..2)][..random.usize(1..3)].to_vec();
    let text = random.choice(["", "bat", "<é \"&\">\n\t"]).unwrap().to_owned();

    match random.u8(..32) {
        0 => desk.turn(random.choice([Turn::Across, Turn::Down, Turn::Quarter]).unwrap()),
        1 => desk.nudge([random.i32(-2..3), random.i32(-2..3)]),
        2 => desk.delete(),
        3 => *clip = desk.copy().or(clip.take()),
        4 => clip.iter().for_each(|clip| desk.paste(clip, random.bool().then(|| point(random)))),
        5 => desk.choose_layer(layer),
        6 => _ = desk.add_layer(random.choice([LayerKind::Tiles, LayerKind::Objects]).unwrap()),
        7 => _ = desk.remove_layer(),
        8 => _ = desk.duplicate_layer(),
        9 => desk.move_layer(random.bool()),
        10 => desk.change_layer(&layer, |layer| (layer.name, layer.is_visible) = (text, random.u8(..4) > 0)),
        11 => _ = desk.resize([random.u32(..7), random.u32(..6)], [random.u32(..3), random.u32(..3)]),
        12 => _ = desk.history.undo(),
        13 => _ = desk.history.redo(),
        14 => desk.set_brush(block(2, &[random.u32(..9), random.u32(..9)])),
        15 => desk.cancel(),
        16 => desk.select_all(),
        17 => desk.snaps ^= true,
        18 => desk.change_objects(|object| (object.name, object.class) = (Some(text.clone()), text.clone())),
        19 => desk
            .change_objects(|object| object.properties.push(Property::new(&text, PropertyValue::Text(text.clone())))),
        20 => desk.change_objects(|object| object.properties.clear()),
        // Anything may come in the middle of a gesture.
        21 => desk.drag(point(random)),
        _ => {
            desk.set_tool(random.choice(TOOLS).unwrap());
            let mut rarely = || random.u8(..6) == 0;
            let press = Press { erases: rarely(), picks: rarely(), extends: rarely() };
            desk.press(point(random), press);
            (0..random.u8(..3)).for_each(|_| desk.drag(point(random)));
            if random.u8(..4) > 0 {
                desk.release();
            }
        }
    }
}

/// What a file holds. CSV numbers its odd cells anew each time that it is read.
fn meaning(level: &Level) -> Result<&cartwheel_tiled::Map, Vec<i32>> {
    match &level.map.layers.first().map(|layer| &layer.content) {
        Some(cartwheel_tiled::Content::Tiles(grid)) if level.is_csv() => {
            Err(grid.cells().iter().map(|&cell| level.number_of(cell)).chain([level.map.width as i32]).collect())
        }
        _ => Ok(&level.map),
    }
}

#[test]
fn any_edits_to_a_map_undo_redo_and_survive_saving() {
    let mut clip = None;
    let mut changed = 0;
    for (seed, start) in (0..240).zip([TMX, INFINITE_JSON, CSV].into_iter().cycle()) {
        let (mut desk, mut random) = (desk_for(start), Rng::with_seed(seed));
        (0..60).for_each(|_| edit(&mut desk, &mut clip, &mut random));
        desk.release();
        while desk.history.redo() {}

        let (end, text) = (desk.level().clone(), saved(&desk));
        assert_eq!(meaning(desk_for(&text).level()), meaning(&end), "seed {seed} does not survive saving");
        changed += usize::from(text != start);

        while desk.history.undo() {}
        assert!(saved(&desk) == start && desk.history.revision() == 0, "seed {seed} does not undo");
        while desk.history.redo() {}
        assert!(*desk.level() == end, "seed {seed} does not redo");
    }
    assert!(changed > 200, "{changed}");
}
