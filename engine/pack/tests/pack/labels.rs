use cartwheel_pack::{render_label, stored_label};

use crate::*;

fn label_of(source: &str) -> RgbaImage {
    render_label(&Folder::project("g1", "main.g1", source, "").open().cartridge)
}

#[test]
fn the_authors_label_is_stored_alone_and_shown_on_the_cartridge() {
    let label = gradient(256, 256);
    let folder = Folder::project("ibniz", "a.ib", "", "label = 'a.png'").with("a.png", png(&label));
    assert!(stored_label(&folder.origin()) == Some(label.clone()));
    assert!(stored_label(&folder.cartridge()) == Some(label.clone()));
    let picture = image::load_from_memory(&folder.pack().bytes).unwrap();
    assert!(picture.crop_imm(32, 58, 256, 256).to_rgba8() == label);
}

#[test]
fn a_label_of_any_shape_and_any_title_make_a_picture() {
    for (width, height, stored) in [(1, 1, (1, 1)), (3000, 1, (512, 1)), (100, 7, (100, 7)), (1, 300, (1, 300))] {
        let rest = format!("label = 'a.png'\ntitle = '{0} 漢字{0}'\nversion = '{0}'", "é".repeat(height as usize));
        let folder = Folder::project("bytepusher", "a.bp", "", &rest).with("a.png", png(&gradient(width, height)));
        assert_eq!(stored_label(&folder.cartridge()).unwrap().dimensions(), stored);
    }
}

#[test]
fn the_frame_that_shows_something_is_chosen() {
    let flash =
        "#var t\ntick:\nt += 1\ncolor 0 0 0\nrect 0 0 100 100\ncolor 255 0 0\nrect 0 0 50 100 if $t > 20 && $t < 50";
    assert_eq!(label_of(flash)[(0, 0)].0, [255, 0, 0, 255]);
    assert_eq!(label_of("tick:\ncolor 0 255 0\npoint 1 1 if $button.a")[(1, 1)].0, [0, 255, 0, 255]);
}

#[test]
fn a_program_that_shows_nothing_gets_an_emblem() {
    let emblem = label_of("");
    assert!(emblem.pixels().any(|pixel| *pixel != emblem[(0, 0)]));
    assert!(label_of("start:\ndiv 20 1 0") == emblem);
    assert!(label_of("start:\nrect 0 0 100 100\njmp start 1") == emblem);
}
