//! What memory starts with: assets, files and strings.

use cartwheel_g1::limits::MEMORY_WORDS;
use cartwheel_g1::{Asset, RegionKind};
use cartwheel_machine::Variable;
use cartwheel_source::{Diagnostic, decode_image};

use super::Checker;
use super::names::Constant;
use crate::limits;
use crate::load::read_upward;
use crate::report::Span;
use crate::syntax::tree::Name;

const OPERATIONS: [&str; 3] = ["raw", "pack", "img"];
/// What g1's own assembler fills the last word of `pack` with.
const PADDING: u8 = b'0';

impl Checker<'_> {
    pub(super) fn place_assets(&mut self, assets: &[Asset]) {
        for asset in assets {
            self.place_data(&asset.name, asset.words.clone(), None);
            for (property, value) in &asset.constants {
                self.define_property(&asset.name, property, *value);
            }
        }
    }

    /// `$NAME OPERATION "PATH"`
    pub(super) fn place_file(&mut self, name: &Name, operation: Option<&Name>, path: &Name) {
        // Only files and assets have a length.
        if self.names.constant(&format!("{}.length", name.text)).is_some() {
            match self.names.constant(&name.text).and_then(|first| first.at) {
                Some(first) => self.report.defined_twice(&name.text, name.at, first),
                None => self.report.fail(name.at, format!("`{}` is an asset of the manifest already", name.text)),
            }
        }

        let is_image = operation.map_or_else(|| has_image_extension(&path.text), |operation| operation.text == "img");
        let words = self.file_words(operation, is_image, path).unwrap_or_else(|error| {
            self.report.push(*error);
            Vec::new()
        });
        if is_image {
            for (index, property) in ["width", "height"].into_iter().enumerate() {
                self.define_property(&name.text, property, words.get(index).copied().unwrap_or(1));
            }
        }
        self.place_data(&name.text, words, Some(name.at));
    }

    fn file_words(
        &mut self,
        operation: Option<&Name>,
        is_image: bool,
        path: &Name,
    ) -> Result<Vec<i32>, Box<Diagnostic>> {
        if let Some(Name { text, at }) = operation.filter(|operation| !OPERATIONS.contains(&operation.text.as_str())) {
            let error = self.report.error(*at, format!("there is no operation `{text}`"));
            return Err(error.help("use raw, pack or img").suggest(text, OPERATIONS).into());
        }

        let refuse = |cause: String| Box::new(self.report.error(path.at, cause));
        if self.bytes_read > limits::READ_BYTES {
            return Err(refuse(format!("the files are past the limit of {} MiB in all", limits::READ_BYTES >> 20)));
        }
        let bytes = read_upward(self.files, self.report.file(path.at).name(), &path.text).map_err(refuse)?.bytes;
        self.bytes_read += bytes.len();

        let room = (MEMORY_WORDS - self.memory.end) as usize;
        let require_room = |words: usize| match words <= room {
            true => Ok(()),
            false => Err(refuse(format!("its {words} words take memory past the limit of {MEMORY_WORDS} words"))),
        };
        if is_image {
            let image = decode_image(&bytes).map_err(|cause| refuse(format!("cannot use `{}`: {cause}", path.text)))?;
            // A small file can hold a huge picture, so it counts by its pixels.
            self.bytes_read += image.len();
            require_room(image.pixels().len())?;
            let pixels = image.pixels().map(|pixel| i32::from_le_bytes([pixel[0], pixel[1], pixel[2], 0]));
            Ok([image.width() as i32, image.height() as i32].into_iter().chain(pixels).collect())
        } else if operation.is_some_and(|operation| operation.text == "pack") {
            Ok(bytes.chunks(4).map(packed_word).collect())
        } else {
            require_room(bytes.len())?;
            Ok(bytes.into_iter().map(i32::from).collect())
        }
    }

    fn place_data(&mut self, name: &str, words: Vec<i32>, at: Option<Span>) {
        let address = self.reserve(name, RegionKind::Data, words.len(), at.unwrap_or(Span::START));
        let length = words.len() as u32;
        self.memory.fill(address, words);

        self.names.define(name, Constant { value: Some(address.into()), at });
        self.define_property(name, "length", length as i32);
        self.data.push(Variable { name: name.to_owned(), address: address as u32, length, is_array: true });
    }

    fn define_property(&mut self, name: &str, property: &str, value: i32) {
        self.names.define(&format!("{name}.{property}"), Constant { value: Some(value.into()), at: None });
    }

    /// Gives the address of a string: its length, then a word for each byte. Each is apart, as it may be written to.
    pub(super) fn place_text(&mut self, name: &str, text: &str, at: Span) -> i32 {
        let words: Vec<i32> = std::iter::once(text.len() as i32).chain(text.bytes().map(i32::from)).collect();
        let address = self.reserve(name, RegionKind::Text, words.len(), at);
        self.memory.fill(address, words);
        address
    }
}

/// Older programs name no operation, and get `img` for these files and `raw` for all others.
fn has_image_extension(path: &str) -> bool {
    let extension = path.rsplit('.').next().unwrap_or_default();
    ["png", "jpg", "jpeg", "bmp"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

fn packed_word(bytes: &[u8]) -> i32 {
    i32::from_be_bytes(std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(PADDING)))
}
