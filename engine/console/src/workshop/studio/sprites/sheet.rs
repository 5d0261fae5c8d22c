//! One picture in the editor, and keeping its frames and the manifest's in step.

use std::path::Path;

use cartwheel_pack::{AssetEntry, OptionValue};
use cartwheel_studio::picture::{CLEAR, Colour, Easel, Frames, Palette, Picture};
use cartwheel_studio::project::{self, Language};
use cartwheel_studio::{Area, Content, Document, OpenError};

use super::preview::Preview;
use crate::workshop::Workshop;
use crate::workshop::layout::Bench;
use crate::workshop::studio::file::Work;
use crate::workshop::studio::texture::SheetTexture;
use crate::workshop::studio::viewport::Viewport;

/// The colour that mlg1's own library leaves out.
const MLG1_KEY: [u8; 3] = [1, 1, 1];

pub(super) struct Sheet {
    pub easel: Easel,
    pub viewport: Viewport,
    pub texture: SheetTexture,
    pub preview: Preview,
    /// Its entry in the manifest.
    pub asset: Option<AssetEntry>,
    /// Its frames as a level's tileset, which count where the manifest gives none.
    pub tiles: Option<Frames>,
    /// The picture's frames and size when it last agreed with that entry; `None` after reading the file.
    agreed: Option<(Frames, Area)>,
    /// The picture's colours, at a revision.
    own_colours: (u64, Vec<Colour>),
}

impl Work for Sheet {
    fn open(path: &Path, bytes: &[u8], bench: &Bench) -> Result<Self, OpenError> {
        let mut picture = Picture::open_named(&path.to_string_lossy(), bytes)?;
        match bench.workshop.language() {
            Language::G1 => picture.adopt_key([CLEAR[0], CLEAR[1], CLEAR[2]]),
            Language::Mlg1 => picture.adopt_key(MLG1_KEY),
            _ => {}
        }
        Ok(Self {
            own_colours: (0, Palette::of_picture(&picture).colours),
            easel: Easel::new(picture),
            viewport: Viewport::default(),
            texture: SheetTexture::default(),
            preview: Preview::default(),
            asset: None,
            tiles: None,
            agreed: None,
        })
    }

    fn document(&self) -> &dyn Document {
        &self.easel.history
    }

    fn document_mut(&mut self) -> &mut dyn Document {
        &mut self.easel.history
    }

    fn reload(&mut self, bytes: &[u8]) -> Result<(), OpenError> {
        self.easel.release();
        self.agreed = None;
        self.easel.history.reload(bytes)
    }
}

impl Sheet {
    /// Whichever of the two has changed, the entry or the picture's frames, the other follows.
    pub fn agree_with_manifest(&mut self, asset: Option<&AssetEntry>, workshop: &mut Workshop) {
        let layout = |picture: &Picture| (picture.frames, picture.pixels.area());
        if self.agreed.is_none() || self.asset.as_ref() != asset {
            self.follow(asset);
            self.asset = asset.cloned();
        } else if let Some(asset) = asset.filter(|_| self.agreed != Some(layout(self.easel.picture()))) {
            workshop.edit_manifest(|manifest| project::declare_frames(manifest, &asset.name, self.easel.picture()));
        }
        self.agreed = Some(layout(self.easel.picture()));
    }

    /// The picture's colours, as of the last finished step.
    pub fn own_colours(&mut self) -> &[Colour] {
        let revision = self.easel.history.revision();
        if self.own_colours.0 != revision && !self.easel.is_in_gesture() {
            self.own_colours = (revision, Palette::of_picture(self.easel.picture()).colours);
        }
        &self.own_colours.1
    }

    fn follow(&mut self, asset: Option<&AssetEntry>) {
        let picture = self.easel.picture();
        let (old, area) = (picture.frames, picture.pixels.area());
        let declared = |asset: Option<&AssetEntry>| project::declared_frames(asset?, &picture.pixels);

        // An animation's file has its own frames.
        let has_own_frames = picture.read_only_reason().is_some() && picture.frame_count() > 1;
        let no_longer_cut = declared(self.asset.as_ref()).map(|_| Frames::of_size(area.width, area.height));
        let frames = declared(asset).or(self.tiles).or(no_longer_cut).filter(|_| !has_own_frames).unwrap_or(old);

        let key = asset.and_then(|asset| asset.options.get("key"));
        let is_new_key = key != self.asset.as_ref().and_then(|asset| asset.options.get("key"));
        self.easel.history.adjust(|picture| {
            if (picture.frames, picture.pixels.area()) == (old, area) {
                picture.cut(frames);
            }
            if let Some(&OptionValue::Colour(key)) = key.filter(|_| is_new_key) {
                picture.adopt_key(key);
            }
        });
    }
}
