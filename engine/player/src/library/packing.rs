//! Packing a project into the user's own cartridges.

use std::path::{Path, PathBuf};

use cartwheel_cartridge::CARTRIDGE_SUFFIX;
use cartwheel_pack::{OpenOptions, Origin, describe, file_stem};
use cartwheel_source::Diagnostics;

use super::key_of;
use crate::saving::write_making_folder;
use crate::{Dirs, History, save_new};

/// Packs into the library, and gives the cartridge's path.
///
/// The only file that is ever replaced is one of the same title that [`History::sources`] says was packed from
/// `origin`. The caller adds the new cartridge there.
pub fn pack_into(
    dirs: &Dirs,
    history: &History,
    origin: &Origin,
    options: &OpenOptions,
) -> Result<PathBuf, Diagnostics> {
    let packed = cartwheel_pack::pack(origin, options)?;
    let title = &packed.cartridge.info().title;

    let source = key_of(origin);
    let from_this_source = history.sources.iter().filter(|(_, packed_from)| *packed_from == Path::new(&source));
    let earlier = from_this_source
        .map(|(cartridge, _)| PathBuf::from(cartridge))
        .find(|cartridge| describe(&Origin::Path(cartridge.clone())).is_ok_and(|old| old.title == *title));

    Ok(match earlier {
        Some(path) => write_making_folder(&path, &packed.bytes).map(|()| path)?,
        None => {
            save_new(&dirs.cartridges(), &file_stem(title), CARTRIDGE_SUFFIX, |file| file.write_all(&packed.bytes))?
        }
    })
}
