//! File names made from untrusted text.

use std::path::{Component, Path};

const MAX_STEM_CHARS: usize = 48;

/// A title as the start of a file name that is safe on every platform: `Space Rocks!` gives `space-rocks`.
pub fn file_stem(title: &str) -> String {
    let lower = title.to_lowercase().replace(['\'', '’'], "");
    let words: Vec<&str> = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let stem: String = words.join("-").chars().take(MAX_STEM_CHARS).collect();
    match stem.trim_end_matches('-') {
        "" => "cartridge".to_owned(),
        stem if is_windows_device(stem) => format!("{stem}-cartridge"),
        stem => stem.to_owned(),
    }
}

/// Whether a `/`-separated name stays inside a folder that it is joined to, and is an ordinary file there.
pub(crate) fn is_safe_name(name: &str) -> bool {
    name.split('/').all(|part| {
        let is_plain = Path::new(part).components().eq([Component::Normal(part.as_ref())]);
        let troubles_windows = part.contains(':') || part.ends_with(['.', ' ']) || is_windows_device(part);
        // Git runs commands that its folder names, as soon as an editor asks it for the status.
        let is_git = part.eq_ignore_ascii_case(".git");
        let is_odd = part.contains(|c: char| c == '\\' || c.is_control()) || (cfg!(windows) && troubles_windows);
        is_plain && !is_git && !is_odd
    })
}

fn is_windows_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().to_ascii_lowercase();
    matches!(
        stem.as_bytes(),
        b"con" | b"prn" | b"aux" | b"nul" | [b'c', b'o', b'm', b'0'..=b'9'] | [b'l', b'p', b't', b'0'..=b'9']
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_becomes_one_plain_name() {
        for (title, stem) in [
            ("Space Rocks!", "space-rocks"),
            ("../../etc/passwd", "etc-passwd"),
            ("Zoë's \x1b[2J", "zoës-2j"),
            ("..", "cartridge"),
            ("NUL", "nul-cartridge"),
        ] {
            assert_eq!(file_stem(title), stem);
        }
        assert_eq!(file_stem(&"a".repeat(999)).len(), MAX_STEM_CHARS);
    }

    #[test]
    fn only_names_inside_the_folder_are_safe() {
        assert!(["main.g1", "art/é b.png", ".hidden"].into_iter().all(is_safe_name));
        assert!(
            !["", "/a", "../a", "a/../b", "a/./b", "a//b", "a/", "a\\b", "a\0", ".GIT/config"]
                .into_iter()
                .any(is_safe_name)
        );
    }
}
