//! How an assembler reaches the files that its source names, without touching the disk itself.

use std::collections::BTreeMap;

/// A file that a source asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileData {
    /// The name under which it was found; files that it names in turn are looked up from here.
    pub name: String,
    /// Its contents.
    pub bytes: Vec<u8>,
}

/// The files that a build may read.
pub trait Files {
    /// Reads `path` as written in the file called `from`, trying [`candidate_names`] in order.
    ///
    /// The error is a sentence that names the path and the cause.
    fn read(&self, from: &str, path: &str) -> Result<FileData, String>;
}

/// The names that `path`, written in the file `from`, may mean: beside that file, then from the root.
///
/// Backslashes count as slashes, and `.` and `..` are resolved as far as they go.
pub fn candidate_names(from: &str, path: &str) -> Vec<String> {
    let (from, path) = (from.replace('\\', "/"), path.replace('\\', "/"));
    let beside = from.rsplit_once('/').filter(|_| !path.starts_with('/')).map(|(folder, _)| format!("{folder}/{path}"));
    let mut names: Vec<String> = beside.iter().chain([&path]).map(|name| normalise(name)).collect();
    names.dedup();
    names
}

fn normalise(path: &str) -> String {
    let mut parts = Vec::new();
    for part in path.split('/') {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|last| *last != "..") => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    format!("{}{}", if path.starts_with('/') { "/" } else { "" }, parts.join("/"))
}

/// Files held in memory, by their `/`-separated names.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MemoryFiles(pub BTreeMap<String, Vec<u8>>);

impl MemoryFiles {
    /// Adds or replaces a file.
    pub fn with(mut self, name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        self.0.insert(name.to_owned(), bytes.into());
        self
    }
}

impl Files for MemoryFiles {
    fn read(&self, from: &str, path: &str) -> Result<FileData, String> {
        candidate_names(from, path)
            .into_iter()
            .find_map(|name| Some(FileData { bytes: self.0.get(&name)?.clone(), name }))
            .ok_or_else(|| format!("cannot read `{path}`: there is no such file"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_tried_beside_its_source_and_then_from_the_root() {
        assert_eq!(candidate_names("src/main.g1", r"art\.\a.png"), ["src/art/a.png", "art/a.png"]);
        assert_eq!(candidate_names("src/main.g1", "../a.png"), ["a.png", "../a.png"]);
        assert_eq!(candidate_names("src/main.g1", "/a.png"), ["/a.png"]);
        let files = MemoryFiles::default().with("a.png", "root");
        assert_eq!(files.read("src/main.g1", "a.png").unwrap().name, "a.png");
        assert!(files.read("main.g1", "b.png").unwrap_err().contains("b.png"));
    }
}
