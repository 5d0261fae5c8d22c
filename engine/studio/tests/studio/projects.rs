use std::fs;
use std::path::Path;

use cartwheel_cartridge::MachineKind;
use cartwheel_machine::{Engine, Input};
use cartwheel_pack::{Field, ManifestEditor, OpenOptions, Origin};
use cartwheel_studio::picture::Picture;
use cartwheel_studio::project::{self, Language, NewSprite};
use cartwheel_studio::sound::{Preset, Score, render};
use cartwheel_studio::{Area, Content, Point};

const WHITE: [u8; 4] = [255; 4];

/// A project with a new sprite whose last frame has a white top left quarter, shown by the line that is offered.
fn screen_with_new_sprite(
    machine: MachineKind,
    entry: &str,
    program: &str,
    side: u32,
    frames: u32,
) -> image::RgbaImage {
    let folder = tempfile::tempdir().unwrap();
    let manifest = format!("machine = '{}'\nentry = '{entry}'\n", machine.spec().name);
    let mut manifest = ManifestEditor::parse(manifest.as_bytes()).unwrap();
    let sprite = NewSprite { name: "Star".to_owned(), width: side, height: side, frames };
    let file = project::create_sprite(folder.path(), &mut manifest, &sprite).unwrap();
    assert_eq!(file, folder.path().join("art/star.png"));
    manifest.save(folder.path()).unwrap();

    let mut picture = Picture::open(&fs::read(&file).unwrap()).unwrap();
    picture.cut(cartwheel_studio::picture::Frames::of_size(side, side));
    let frame = frames as usize - 1;
    picture.pixels.fill(Area::new(picture.frame_area(frame).corner, side / 2, side / 2), WHITE);
    fs::write(&file, picture.to_bytes()).unwrap();

    let language = Language::of(machine, Path::new(entry));
    let program = program.replace("DRAW", &language.drawing(&manifest.assets()[0], &picture, frame, 0));
    fs::write(folder.path().join(entry), language.with_include(&program, "<sprites>")).unwrap();

    let opened = cartwheel_pack::open(&Origin::Path(folder.path().to_owned()), &OpenOptions::default());
    let opened = opened.unwrap_or_else(|failed| panic!("{}", failed.diagnostics));
    assert!(opened.warnings.is_empty(), "{}", opened.warnings);
    let mut game = opened.cartridge.boot(Engine::Interpreter).unwrap();
    (0..2).for_each(|_| _ = game.run(&Input::default(), u64::MAX).unwrap());
    let screen = game.picture();
    image::RgbaImage::from_raw(screen.width, screen.height, screen.rgba.to_vec()).unwrap()
}

#[test]
fn a_new_sprite_is_drawn_by_the_offered_line_on_every_machine() {
    let is_white = |screen: &image::RgbaImage, x, y| screen[(x, y)].0[..3].iter().all(|&part| part > 240);
    for frames in [1, 3] {
        let g1 = screen_with_new_sprite(MachineKind::G1, "main.g1", "tick:\nDRAW\n", 8, frames);
        assert_eq!((g1[(11, 11)].0, g1[(12, 12)].0), (WHITE, [0, 0, 0, 255]));

        let mlg1 = screen_with_new_sprite(MachineKind::G1, "main.mlg1", "fn tick() {\n    DRAW\n}\n", 8, frames);
        assert_eq!(mlg1, g1);

        let bpf = screen_with_new_sprite(MachineKind::Bpf, "main.asm", "DRAW\nOutputDraw\n", 8, frames);
        assert!(is_white(&bpf, 11, 11) && !is_white(&bpf, 12, 12));
    }

    let bytepusher = screen_with_new_sprite(MachineKind::BytePusher, "main.bbj", "start:\nDRAW\nidle\n", 256, 1);
    let ibniz = screen_with_new_sprite(MachineKind::Ibniz, "main.ib", "DRAW\n", 12, 1);
    for screen in [bytepusher, ibniz] {
        assert!(is_white(&screen, 120, 120) && !is_white(&screen, 136, 120) && !is_white(&screen, 120, 136));
    }
}

#[test]
fn an_include_goes_with_the_others_and_only_once() {
    let with = |language: Language, text| language.with_include(text, "music.g1");
    let among = "; Hi\n#include <text>\n#include \"music.g1\"\n\ntick:\n";
    assert_eq!(with(Language::G1, "; Hi\n#include <text>\n\ntick:\n"), among);
    assert_eq!(with(Language::G1, among), among);
    assert_eq!(with(Language::G1, "; Hi\n\n; Moves.\ntick:\n"), "; Hi\n\n#include \"music.g1\"\n\n; Moves.\ntick:\n");
    assert_eq!(with(Language::G1, "#width 8"), "#width 8\n#include \"music.g1\"\n");
    assert_eq!(with(Language::Mlg1, "fn tick() {}\n"), "include \"music.g1\"\n\nfn tick() {}\n");
}

#[test]
fn a_second_frame_makes_an_image_a_sheet_in_the_manifest() {
    let text = "machine = 'g1'\nentry = 'a.g1'\n[assets]\nhero = { file = 'hero.png', key = '#ff00ff' } # mine\n";
    let mut manifest = ManifestEditor::parse(text.as_bytes()).unwrap();
    let mut picture = crate::sketch::picture("ab");
    project::declare_frames(&mut manifest, "hero", &picture);
    assert_eq!(manifest.to_string(), text);

    picture.insert_frame(1, None).unwrap();
    project::declare_frames(&mut manifest, "hero", &picture);
    assert_eq!(project::declared_frames(&manifest.assets()[0], &picture.pixels), Some(picture.frames));
    assert!(manifest.to_string().contains("# mine") && manifest.assets()[0].options.contains_key("key"));
}

#[test]
fn a_copy_takes_the_originals_place_in_the_manifest_and_replaces_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path().canonicalize().unwrap();
    image::RgbImage::from_pixel(2, 2, [9; 3].into()).save(folder.join("hero.bmp")).unwrap();
    fs::write(folder.join("hero.png"), "someone else's").unwrap();
    let text = "machine = 'g1'\nentry = 'a.g1'\nlabel = 'hero.bmp'\n[assets]\nhero = 'hero.bmp'\n";
    let mut manifest = ManifestEditor::parse(text.as_bytes()).unwrap();

    let original = Picture::open(&fs::read(folder.join("hero.bmp")).unwrap()).unwrap();
    let copy = project::create_copy(&folder, &mut manifest, &folder.join("hero.bmp"), &original).unwrap();
    assert_eq!([manifest.get(Field::Label), &manifest.assets()[0].file], ["hero-2.png"; 2]);
    assert_eq!(Picture::open(&fs::read(copy).unwrap()).unwrap().pixels.get(Point::new(1, 1)), Some([9, 9, 9, 255]));
    assert_eq!(fs::read(folder.join("hero.png")).unwrap(), b"someone else's");

    project::create_label(&folder, &mut manifest, None).unwrap();
    assert!(folder.join(manifest.get(Field::Label)).is_file());
}

#[test]
fn a_new_sound_is_heard_by_the_offered_line_in_both_languages() {
    let mut score = Score::new(Score::EMPTY);
    let name = score.add_effect(Preset::Jump, &crate::sketch::alone);
    let g1 = "; A game.\n\nstart:\nPLAY\nreturn\ntick: ; each frame\n";
    let mlg1 = "// A game.\n\nfn start() {\n    PLAY\n}\n\nfn tick() {\n}\n";

    for (entry, program) in [("main.g1", g1), ("main.mlg1", mlg1)] {
        let folder = tempfile::tempdir().unwrap();
        let file = project::create_file(folder.path(), "music", "g1", &score.to_bytes()).unwrap();
        let program = program.replace("PLAY", &project::playing(&name, false));
        let program = Language::of(MachineKind::G1, Path::new(entry)).with_include(&program, &file);
        fs::write(folder.path().join(entry), project::with_call_in_tick(&program, "update_sound()").unwrap()).unwrap();

        let opened = cartwheel_pack::open(&Origin::Path(folder.path().join(entry)), &OpenOptions::default());
        let opened = opened.unwrap_or_else(|failed| panic!("{}", failed.diagnostics));
        let mut game = opened.cartridge.boot(Engine::Interpreter).unwrap();
        game.run(&Input::default(), u64::MAX).unwrap();
        assert!(game.sound() == render(&[&score], &name, 60, 1).unwrap(), "{entry}");
    }
}
