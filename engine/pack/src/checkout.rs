//! How far up the project of a bare mlg1 file reaches.
//!
//! Games in mlg1 have no manifest, and write their paths from a root some folders above the source.

use std::path::{Path, PathBuf};

use cartwheel_source::{decode_text, read_file};

use crate::files::real_path;
use crate::origin::folder_of;

/// Whether a file's name says that it is mlg1.
pub fn is_mlg1(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(cartwheel_mlg1::EXTENSION))
}

/// The folders in which the files that `source` names are looked for, nearest first.
pub fn project_folders(source: &Path) -> Vec<PathBuf> {
    let folder = real_path(folder_of(source));
    let above: Vec<&Path> = folder.ancestors().collect();

    // A home folder that is kept in git is no game's checkout.
    let home = std::env::home_dir().map(|home| real_path(&home));
    let checkout = above.iter().take_while(|&&it| Some(it) != home.as_deref()).position(|it| it.join(".git").exists());
    let working = real_path(Path::new("."));
    let levels = [checkout, above.iter().position(|&it| it == working), Some(levels_by_layout(source, &folder))];

    let reach = levels.into_iter().flatten().max().unwrap_or(0);
    above.into_iter().take(reach + 1).map(Path::to_owned).chain([working]).collect()
}

/// For a download without git: how many folders above the source's own its place and its paths show the root to be.
fn levels_by_layout(source: &Path, folder: &Path) -> usize {
    if !folder.ends_with("src") {
        return 0;
    }
    let Some(game) = folder.parent().and_then(Path::file_name) else { return 0 };
    let text = decode_text(&read_file(source).unwrap_or_default());
    if text.contains(&format!("\"{}/", game.to_string_lossy())) { 2 } else { 1 }
}
