//! The other files that a map names: tilesets, and the templates of objects.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use cartwheel_source::{Diagnostic, Diagnostics, Files, SourceFile, candidate_names};

use crate::tree::{Parsed, Reader};
use crate::{Cell, Content, Map, Object, Property, Shape, Tile, Tileset, TilesetEntry, TilesetSource};

/// A map's tilesets and templates, as far as they could be read.
#[derive(Clone, Debug, Default)]
pub struct Links {
    /// One for each of the map's tilesets. One that could not be read has no tiles.
    pub tilesets: Vec<LinkedTileset>,
    /// Why some could not be read.
    pub problems: Diagnostics,
    /// By the name that the map has for each. Their tiles have the map's numbers.
    templates: BTreeMap<String, Object>,
}

/// A tileset, and where it was found.
#[derive(Clone, Debug, Default)]
pub struct LinkedTileset {
    /// The tileset.
    pub tileset: Arc<Tileset>,
    /// The file that describes it, from whose folder its pictures are named.
    pub file: String,
}

/// An object as Tiled shows it, with all that it takes from its template and its tile.
#[derive(Clone, Debug, PartialEq)]
pub struct PlacedObject<'a> {
    /// Its name; may be empty.
    pub name: &'a str,
    /// Its class; may be empty.
    pub class: &'a str,
    /// The top left corner of the rectangle round it, before any rotation. Its layer's offset is not included.
    pub corner: [f64; 2],
    /// The width and height of that rectangle.
    pub size: [f64; 2],
    /// In degrees clockwise, round [`Object::position`].
    pub rotation: f64,
    /// The tile that it shows, or an empty cell.
    pub tile: Cell,
    /// Its outline.
    pub shape: &'a Shape,
    /// Whether it is shown.
    pub is_visible: bool,
    /// Its tile's, its template's and its own properties; of those with one name, the last counts.
    pub properties: [&'a [Property]; 3],
}

impl Links {
    /// Reads what the map called `name` refers to.
    pub fn read(map: &Map, name: &str, files: &dyn Files) -> Self {
        let mut links = Self::default();
        let mut already_read = BTreeMap::new();
        for entry in &map.tilesets {
            let linked = match entry.source() {
                TilesetSource::Embedded(tileset) => LinkedTileset { tileset: tileset.clone(), file: name.to_owned() },
                TilesetSource::File(path) => {
                    let read = || links.read_tileset(name, path, files);
                    already_read.entry(resolved(name, path)).or_insert_with(read).clone()
                }
            };
            links.tilesets.push(linked);
        }

        let mut paths = BTreeSet::new();
        for placed in map.placed_layers() {
            if let Content::Objects(objects) = &placed.layer.content {
                paths.extend(objects.iter().filter_map(Object::template));
            }
        }
        for path in paths {
            match open(name, path, "template", files).and_then(|file| read_template(&file, map, name)) {
                Ok(template) => drop(links.templates.insert(path.to_owned(), template)),
                Err(problems) => links.problems.append(problems),
            }
        }
        links
    }

    fn read_tileset(&mut self, from: &str, path: &str, files: &dyn Files) -> LinkedTileset {
        let linked = open(from, path, "tileset", files)
            .and_then(|file| Ok(LinkedTileset { tileset: Tileset::read(&file)?.into(), file: file.name().into() }));
        linked.unwrap_or_else(|problems| {
            self.problems.append(problems);
            let tileset = Arc::new(Tileset { name: path.to_owned(), ..Tileset::default() });
            LinkedTileset { tileset, file: resolved(from, path) }
        })
    }

    /// One of the map's objects as Tiled shows it.
    pub fn place<'a>(&'a self, map: &Map, object: &'a Object) -> PlacedObject<'a> {
        let template = object.template().and_then(|path| self.templates.get(path));
        let inherited = |field: fn(&Object) -> Option<f64>| field(object).or_else(|| field(template?)).unwrap_or(0.0);
        let cell = object.tile.or_else(|| template?.tile).unwrap_or_default();
        let shape = object.shape.as_ref().or_else(|| template?.shape.as_ref()).unwrap_or(&Shape::Rectangle);

        let source = map.tile_of(cell).and_then(|(index, number)| Some((&*self.tilesets.get(index)?.tileset, number)));
        let tile = source.and_then(|(tileset, number)| tileset.tiles.get(&number));
        let classes = [Some(&object.class), template.map(|template| &template.class), tile.map(|tile| &tile.class)];

        let mut size = [inherited(|object| object.width), inherited(|object| object.height)];
        let mut corner = object.position;
        if let Some((tileset, _)) = source {
            (corner, size) = tile_bounds(corner, size, tileset, tile, map);
        } else if let Shape::Polygon(points) | Shape::Polyline(points) = shape {
            (corner, size) = line_bounds(corner, points);
        }

        PlacedObject {
            name: object.name.as_deref().or_else(|| template?.name.as_deref()).unwrap_or_default(),
            class: classes.into_iter().flatten().find(|class| !class.is_empty()).map_or("", String::as_str),
            corner,
            size,
            rotation: inherited(|object| object.rotation),
            tile: cell,
            shape,
            is_visible: object.is_visible.or_else(|| template?.is_visible).unwrap_or(true),
            properties: [
                tile.map_or(&[], |tile| &tile.properties),
                template.map_or(&[], |template| &template.properties),
                &object.properties,
            ],
        }
    }
}

/// The name in the project of a path that the file `from` has.
fn resolved(from: &str, path: &str) -> String {
    candidate_names(from, path).swap_remove(0)
}

fn open(from: &str, path: &str, what: &str, files: &dyn Files) -> Parsed<SourceFile> {
    match files.read(from, path) {
        Ok(data) => Ok(SourceFile::decode(data.name, &data.bytes)),
        Err(cause) => Err(Diagnostic::error(format!("`{from}` needs a {what}: {cause}")).into()),
    }
}

fn read_template(file: &SourceFile, map: &Map, map_name: &str) -> Parsed<Object> {
    let (reader, root, _) = Reader::parse(file, "template")?;
    let node = root.child("object").ok_or_else(|| reader.error(&root, "the template has no object"))?;
    let mut object = Object::read(reader, node.clone())?;

    // A template numbers its tile by a tileset of its own, which Tiled lists in the map too.
    if let (Some(cell), Some(node)) = (object.tile, root.child("tileset")) {
        let own = TilesetEntry::read(reader, node.clone())?;
        let wanted = resolved(file.name(), own.label());
        let in_map = map.tilesets.iter().find(|entry| resolved(map_name, entry.label()) == wanted);
        let number = cell.number().checked_sub(own.first);
        object.tile = in_map.zip(number).map(|(entry, number)| cell.with_number(entry.first + number));
    }
    Ok(object)
}

/// The corner and size of a tile object, which has its tile's size unless it has one of its own.
fn tile_bounds(
    at: [f64; 2],
    size: [f64; 2],
    tileset: &Tileset,
    tile: Option<&Tile>,
    map: &Map,
) -> ([f64; 2], [f64; 2]) {
    let natural = match tile {
        Some(Tile { part: Some([_, _, width, height]), .. }) => [*width, *height],
        Some(Tile { file: Some(_), size, .. }) => *size,
        _ => tileset.tile_size,
    };
    let size = [0, 1].map(|axis| if size[axis] == 0.0 { natural[axis].into() } else { size[axis] });

    let alignment = match tileset.alignment.as_str() {
        "" | "unspecified" if map.orientation() == "isometric" => "bottom",
        "" | "unspecified" => "bottomleft",
        alignment => alignment,
    };
    let share = |low, high| match (alignment.contains(low), alignment.contains(high)) {
        (true, _) => 0.0,
        (_, true) => 1.0,
        _ => 0.5,
    };
    ([at[0] - size[0] * share("left", "right"), at[1] - size[1] * share("top", "bottom")], size)
}

/// The corner and size of the rectangle round a line's points.
fn line_bounds(at: [f64; 2], points: &[[f64; 2]]) -> ([f64; 2], [f64; 2]) {
    let extreme = |pick: fn(f64, f64) -> f64| {
        [0, 1].map(|axis| points.iter().map(|point| point[axis]).reduce(pick).unwrap_or(0.0))
    };
    let (least, most) = (extreme(f64::min), extreme(f64::max));
    ([0, 1].map(|axis| at[axis] + least[axis]), [0, 1].map(|axis| most[axis] - least[axis]))
}
