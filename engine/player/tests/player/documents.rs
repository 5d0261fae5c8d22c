use std::fs;

use cartwheel_player::{Dirs, Document, FileWatch};

use crate::eventually;

fn opened() -> (tempfile::TempDir, std::path::PathBuf, Dirs, Document) {
    let folder = tempfile::tempdir().unwrap();
    let (path, dirs) = (folder.path().join("a.ib"), Dirs::under(&folder.path().join("home")));
    fs::write(&path, "old").unwrap();
    let document = Document::open(&path, &dirs).unwrap();
    (folder, path, dirs, document)
}

#[test]
fn a_draft_outlives_the_editor_until_it_is_saved() {
    let (_folder, path, dirs, mut document) = opened();
    document.text = "new".into();
    document.write_draft().unwrap();
    let mut again = Document::open(&path, &dirs).unwrap();
    assert_eq!((again.text.as_str(), again.is_modified()), ("new", true));
    assert_eq!(again.save_as(&path), Ok(None));
    assert_eq!((fs::read_to_string(&path).unwrap().as_str(), fs::read_dir(dirs.drafts()).unwrap().count()), ("new", 0));
}

#[test]
fn neither_side_of_a_clash_is_lost() {
    let (_folder, path, _, mut document) = opened();
    fs::write(&path, "theirs").unwrap();
    assert!(document.follow_disk() && document.text == "theirs");
    document.text = "mine".into();
    fs::write(&path, "theirs again").unwrap();
    assert!(!document.follow_disk() && document.is_behind_disk());
    let kept = document.save_as(&path).unwrap().unwrap();
    assert_eq!([path, kept].map(|path| fs::read_to_string(path).unwrap()), ["mine", "theirs again"]);
}

#[test]
fn saving_by_renaming_is_noticed_every_time() {
    let (folder, path, ..) = opened();
    let mut watch = FileWatch::new().unwrap();
    watch.add(std::slice::from_ref(&path));
    for _ in 0..2 {
        fs::write(folder.path().join("swap"), "new").unwrap();
        fs::rename(folder.path().join("swap"), &path).unwrap();
        eventually("the change is seen", || watch.has_changed());
    }
}

/// Like a network folder's, a write through a hard link in another folder raises no event in the watched one.
#[test]
fn a_change_that_raises_no_event_is_noticed() {
    let (folder, path, ..) = opened();
    let elsewhere = folder.path().join("elsewhere/a.ib");
    fs::create_dir(elsewhere.parent().unwrap()).unwrap();
    fs::hard_link(&path, &elsewhere).unwrap();
    let mut watch = FileWatch::default();
    watch.add(&[path]);

    fs::write(elsewhere, "changed").unwrap();

    eventually("the change is seen", || watch.has_changed());
}

#[test]
fn a_folder_that_is_removed_and_made_anew_is_still_watched() {
    let (folder, ..) = opened();
    let file = folder.path().join("art/a.png");
    let make = |contents| fs::create_dir(folder.path().join("art")).and_then(|()| fs::write(&file, contents)).unwrap();
    make("old");
    let mut watch = FileWatch::default();
    watch.add(std::slice::from_ref(&file));

    fs::remove_dir_all(folder.path().join("art")).unwrap();
    eventually("the removal is seen", || watch.has_changed());
    make("new");
    eventually("the return is seen", || watch.has_changed());
}
