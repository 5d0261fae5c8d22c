//! Writing a whole project to disk.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use cartwheel_source::{Diagnostics, MemoryFiles};

use crate::file_error;
use crate::names::is_safe_name;

/// Writes `files` into a folder that is new or empty. On failure nothing of them is left.
pub fn write_project(folder: &Path, files: &MemoryFiles) -> Result<(), Diagnostics> {
    let refusal = |cause: String| file_error("write a project into", folder, cause);
    if let Some(name) = files.0.keys().find(|name| !is_safe_name(name)) {
        return Err(refusal(format!("its file {name:?} has a name that is not safe to write")));
    }
    // An empty folder has no link that could lead a file elsewhere.
    match fs::read_dir(folder).map(|mut entries| entries.next()) {
        Ok(None) => {}
        Ok(Some(_)) => return Err(refusal("the folder is not empty; name a new or empty one".to_owned())),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {}
        Err(error) => return Err(refusal(error.to_string())),
    }
    let mut made = Vec::new();
    let written = files.0.iter().try_for_each(|(name, bytes)| {
        let path = folder.join(name);
        create(&path, bytes, &mut made).map_err(|error| file_error("write", &path, error))
    });
    if written.is_err() {
        for path in made.iter().rev() {
            // The first error is the one to report.
            let _ = fs::remove_file(path).or_else(|_| fs::remove_dir(path));
        }
    }
    written
}

/// Creates a file that does not exist, with the folders that it needs, and notes each in `made`.
fn create(path: &Path, bytes: &[u8], made: &mut Vec<PathBuf>) -> io::Result<()> {
    let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
    let missing: Vec<&Path> = path.ancestors().skip(1).take_while(is_missing).collect();
    for folder in missing.into_iter().rev() {
        fs::create_dir(folder)?;
        made.push(folder.to_owned());
    }
    let mut file = File::create_new(path)?;
    made.push(path.to_owned());
    file.write_all(bytes)
}
