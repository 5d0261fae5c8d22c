//! A level's object layers as tables.

use std::collections::{BTreeMap, BTreeSet};

use cartwheel_source::Diagnostics;
use cartwheel_tiled::{Content, Object, PlacedLayer, PlacedObject, Property, PropertyValue};

use super::level::Level;
use super::names::Names;
use super::{Part, Reserve};
use crate::manifest::Asset;
use crate::media::Media;
use crate::media::tilemap::{MapFile, cell_word, listed};

/// The words that every object starts with.
const FIELDS: [&str; 8] = ["x", "y", "width", "height", "class", "tile", "rotation", "id"];
/// How many of those an object with a name has as constants too.
const NAMED_FIELDS: usize = 4;

const MAX_OBJECTS: usize = 1 << 16;
const MAX_CLASSES: usize = 1024;
const MAX_PROPERTIES: usize = 256;
/// So that objects which share a tile with many properties cannot take hours.
const MAX_OWN_PROPERTIES: usize = 1024;
const MAX_NAMED_OBJECTS: usize = 1024;

/// The classes and number properties in all of a project's levels, so that the same code reads any of them.
#[derive(Default)]
pub struct Vocabulary {
    /// Each class's name in the source, and its number.
    classes: BTreeMap<String, (String, usize)>,
    /// Each property's name in the source, and its place in an object.
    properties: BTreeMap<String, (String, usize)>,
}

impl Vocabulary {
    /// A level that cannot be read adds nothing; it is reported when its turn comes.
    pub fn of<'a>(media: &Media<'_>, levels: impl Iterator<Item = &'a Asset>) -> Self {
        let (mut classes, mut properties) = (BTreeSet::new(), BTreeSet::new());
        for asset in levels {
            let Ok(file) = MapFile::read(media, &asset.file) else { continue };
            let Ok(links) = file.links(media) else { continue };

            for object in object_layers(&file).iter().flat_map(|(_, objects)| *objects).take(MAX_OBJECTS) {
                let object = links.place(&file.map, object);
                if !object.class.is_empty() && classes.len() < MAX_CLASSES && !classes.contains(object.class) {
                    classes.insert(object.class.to_owned());
                }
                for name in number_properties(object.properties).into_keys() {
                    if properties.len() < MAX_PROPERTIES {
                        properties.insert(name);
                    }
                }
            }
        }

        let numbered = |all: BTreeSet<String>, mut names: Names, fallback: &str, first: usize| {
            let entry = |(name, number): (String, usize)| (name.clone(), (names.claim(&name, fallback), number));
            all.into_iter().zip(first..).map(entry).collect()
        };
        Self {
            classes: numbered(classes, Names::beside(&[]), "class", 1),
            properties: numbered(properties, Names::beside(&[&FIELDS[..], &["index"]].concat()), "value", FIELDS.len()),
        }
    }

    /// The words in an object.
    pub fn stride(&self) -> usize {
        FIELDS.len() + self.properties.len()
    }

    /// `stride`, `field.NAME` and `class.NAME`.
    pub fn constants(&self) -> impl Iterator<Item = (String, i32)> {
        let properties = self.properties.values().map(|(name, place)| (name.as_str(), *place));
        let fields =
            FIELDS.into_iter().zip(0..).chain(properties).map(|(name, place)| (format!("field.{name}"), place));
        let classes = self.classes.values().map(|(name, number)| (format!("class.{name}"), *number));
        let all = [("stride".to_owned(), self.stride())].into_iter().chain(fields).chain(classes);
        all.map(|(name, value)| (name, value as i32))
    }
}

/// A level's objects.
#[derive(Default)]
pub struct ObjectTables {
    /// One for each object layer.
    pub parts: Vec<Part>,
    pub count: usize,
    /// The values of the objects that have a name.
    pub constants: Vec<(String, i32)>,
}

impl ObjectTables {
    pub fn make(
        media: &Media<'_>,
        asset: &Asset,
        level: &Level,
        vocabulary: &Vocabulary,
        names: &mut Names,
        reserve: Reserve<'_>,
    ) -> Result<Self, Diagnostics> {
        let layers = object_layers(&level.file);
        let total: usize = layers.iter().map(|(_, objects)| objects.len()).sum();
        if total > MAX_OBJECTS {
            return Err(media.error(&asset.file, format!("it has more than the limit of {MAX_OBJECTS} objects")));
        }
        reserve(total * vocabulary.stride())?;

        // Layers get their names first, so that naming an object renames no layer.
        let mut tables = Self::default();
        for (placed, objects) in &layers {
            let part = Part::new(names.claim(&placed.layer.name, "objects"), Vec::new());
            tables.parts.push(part.with("count", objects.len()));
        }

        let (mut named, mut rounded) = (BTreeSet::new(), BTreeSet::new());
        for (index, (layer, objects)) in layers.iter().enumerate() {
            for object in *objects {
                let placed = level.links.place(&level.file.map, object);
                let properties = number_properties(placed.properties);
                let words = words_of(level, layer, object, &placed, &properties, vocabulary).ok_or_else(|| {
                    let limits = format!("{MAX_CLASSES} classes and {MAX_PROPERTIES} number properties");
                    media.error(&asset.file, format!("the project's objects are past the limits of {limits}"))
                })?;

                if !placed.name.is_empty() && named.len() < MAX_NAMED_OBJECTS && named.insert(placed.name) {
                    let own = properties.keys().filter_map(|name| vocabulary.properties.get(name));
                    tables.name_object(&names.claim(placed.name, "object"), &words, own);
                }
                rounded.extend(
                    properties
                        .into_iter()
                        .filter(|(_, value)| f64::from(*value as i32) != *value)
                        .map(|(name, _)| name),
                );
                tables.parts[index].words.extend(words);
                tables.count += 1;
            }
        }

        if !rounded.is_empty() {
            let message =
                format!("g1 has whole numbers of 32 bits, so these properties are rounded: {}", listed(rounded));
            media.advise(&asset.file, message, "count them in a smaller unit, such as hundredths");
        }
        Ok(tables)
    }

    fn name_object<'a>(&mut self, name: &str, words: &[i32], properties: impl Iterator<Item = &'a (String, usize)>) {
        let properties = properties.map(|(property, place)| (property.as_str(), *place));
        let fields = FIELDS.into_iter().zip(0..NAMED_FIELDS).chain(properties);
        self.constants.extend(fields.map(|(field, place)| (format!("{name}.{field}"), words[place])));
        self.constants.push((format!("{name}.index"), self.count as i32));
    }
}

fn object_layers(file: &MapFile) -> Vec<(PlacedLayer<'_>, &[Object])> {
    let layers = file.map.placed_layers().into_iter();
    let with_objects = layers.filter_map(|placed| match &placed.layer.content {
        Content::Objects(objects) => Some((placed, objects.as_slice())),
        _ => None,
    });
    with_objects.collect()
}

/// `None` if the vocabulary had no room for the object's class or for one of its properties.
fn words_of(
    level: &Level,
    layer: &PlacedLayer<'_>,
    object: &Object,
    placed: &PlacedObject<'_>,
    properties: &BTreeMap<String, f64>,
    vocabulary: &Vocabulary,
) -> Option<Vec<i32>> {
    // An infinite map is cropped, and its objects move with its tiles.
    let origin = [level.area.left, level.area.top];
    let cropped = |axis: usize| f64::from(origin[axis]) * f64::from(level.file.map.tile_size[axis]);
    let [x, y] = [0, 1].map(|axis| (placed.corner[axis] + layer.offset[axis] - cropped(axis)).round() as i32);
    let [width, height] = placed.size.map(|side| side.round() as i32);

    let class = if placed.class.is_empty() { 0 } else { vocabulary.classes.get(placed.class)?.1 as i32 };
    let tile = cell_word(placed.tile, level.first_number());
    let mut words = vec![x, y, width, height, class, tile, placed.rotation.round() as i32, object.id as i32];

    words.resize(vocabulary.stride(), 0);
    for (name, value) in properties {
        words[vocabulary.properties.get(name)?.1] = value.round() as i32;
    }
    Some(words)
}

/// The properties that are numbers in some way. A later list overrides an earlier one.
pub fn number_properties<'a>(lists: impl IntoIterator<Item = &'a [Property]>) -> BTreeMap<String, f64> {
    fn gather(prefix: &str, properties: &[Property], numbers: &mut BTreeMap<String, f64>, left: &mut usize) {
        for property in properties {
            let Some(fewer) = left.checked_sub(1) else { return };
            *left = fewer;

            let name = format!("{prefix}{:.100}", property.name);
            if let PropertyValue::Members(members) = &property.value {
                gather(&format!("{name}_"), members, numbers, left);
            } else if let Some(number) = number_of(&property.value) {
                numbers.insert(name, number);
            }
        }
    }

    let mut numbers = BTreeMap::new();
    for list in lists {
        gather("", list, &mut numbers, &mut MAX_OWN_PROPERTIES.clone());
    }
    numbers
}

fn number_of(value: &PropertyValue) -> Option<f64> {
    match value {
        PropertyValue::Int(number) => Some(*number as f64),
        PropertyValue::Float(number) => Some(*number),
        PropertyValue::Flag(flag) => Some(u8::from(*flag).into()),
        PropertyValue::Object(id) => Some((*id).into()),
        PropertyValue::Colour(colour) => {
            let with_alpha = u32::from_str_radix(colour.trim_start_matches('#'), 16).unwrap_or(0);
            Some((with_alpha & 0xff_ffff).into())
        }
        // A new property is a string unless its type is changed, and old maps have no other.
        PropertyValue::Text(text) if text.len() < 32 => {
            text.trim().parse().ok().filter(|number: &f64| number.is_finite())
        }
        _ => None,
    }
}
