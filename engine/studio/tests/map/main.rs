//! The map editor's operations, tested with no window.

mod any_edits;
mod files;
mod layers;
mod objects;
mod tiles;

use cartwheel_source::MemoryFiles;
use cartwheel_studio::map::{Art, Desk, Level, Press, Tool};
use cartwheel_studio::picture::{Picture, Pixels};
use cartwheel_studio::{Content, Document, Point};
use cartwheel_tiled::{Area, Cell, Grid};

/// Cells of 10 pixels, so that a pixel's tens are its cell.
const TMX: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<map version="1.8" orientation="orthogonal" width="4" height="3" tilewidth="10" tileheight="10" weather="rain">
 <tileset firstgid="1" name="blocks" tilewidth="10" tileheight="10">
  <image source="blocks.png" width="40" height="20"/>
  <wangsets/>
 </tileset>
 <layer id="1" name="ground" width="4" height="3">
  <data encoding="csv">
0,0,0,0,
0,0,0,0,
0,0,0,0
</data>
 </layer>
 <objectgroup id="2" name="things">
  <object id="1" name="zone" x="0" y="0" width="40" height="30" secret="kept"/>
  <object id="2" type="coin" gid="3" x="11" y="21">
   <properties>
    <property name="worth" type="int" value="5"/>
   </properties>
  </object>
 </objectgroup>
 <group id="3" name="back" offsetx="10">
  <imagelayer id="4" name="sky">
   <image source="sky.png"/>
  </imagelayer>
  <layer id="5" name="far" width="4" height="3">
   <data encoding="base64" compression="zlib">eJxjYCANAAAAMAAB</data>
  </layer>
 </group>
</map>
"#;

const INFINITE_JSON: &str = r#"{"type": "map", "infinite": true, "width": 4, "height": 3, "tilewidth": 10, "tileheight": 10,
 "tilesets": [{"firstgid": 1, "name": "blocks", "image": "blocks.png", "tilewidth": 10, "tileheight": 10}],
 "layers": [{"type": "tilelayer", "name": "ground", "weather": "rain",
   "chunks": [{"x": 0, "y": 0, "width": 2, "height": 1, "data": [1, 2]}]},
  {"type": "objectgroup", "name": "things", "objects": [{"id": 7, "x": 5, "y": 5, "polygon": [{"x": 0, "y": 9}]}]}]}"#;

const CSV: &str = "# The cellar\r\n0; 1;-5 # top\r\n-1;-1;2\r\n";

const ERASING: Press = Press { erases: true, picks: false, extends: false };
const EXTENDING: Press = Press { erases: false, picks: false, extends: true };

fn desk_for(text: &str) -> Desk {
    let mut desk = Desk::new(Level::open("a", text.as_bytes()).unwrap());
    let blocks = Picture::new(Pixels::filled(40, 20, [9, 9, 9, 255])).to_bytes();
    desk.art = Art::load(&desk.level().map, "a", &MemoryFiles::default().with("blocks.png", blocks));
    desk
}

/// Presses at the first pixel, drags through the others and lets go.
fn gesture(desk: &mut Desk, press: Press, pixels: &[(i32, i32)]) {
    let mut points = pixels.iter().map(|&(x, y)| Point::new(x, y));
    desk.press(points.next().unwrap(), press);
    points.for_each(|point| desk.drag(point));
    desk.release();
}

fn with_tool(desk: &mut Desk, tool: Tool, pixels: &[(i32, i32)]) {
    desk.set_tool(tool);
    gesture(desk, Press::default(), pixels);
}

fn block(width: u32, cells: &[u32]) -> Grid {
    Grid::from_cells(Area::sized(width, cells.len() as u32 / width), cells.iter().copied().map(Cell).collect())
}

/// The chosen layer's tiles as digits, with `/` between the rows.
fn rows(desk: &Desk) -> String {
    let grid = desk.grid().unwrap().part(desk.level().map.area());
    let row = |row: &[Cell]| row.iter().map(|cell| cell.number().to_string()).collect::<String>();
    grid.cells().chunks(grid.area().width as usize).map(row).collect::<Vec<_>>().join("/")
}

fn saved(desk: &Desk) -> String {
    String::from_utf8(desk.history.to_bytes()).unwrap()
}
