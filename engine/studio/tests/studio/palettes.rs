use cartwheel_cartridge::MachineKind;
use cartwheel_studio::picture::{Palette, Picture, Pixels};

use crate::sketch::{colour, picture};

const TWO: [[u8; 4]; 2] = [[255, 136, 0, 255], [1, 2, 3, 255]];

#[test]
fn gimp_palettes_are_read_with_their_names_and_aseprites_alpha() {
    let text = "\u{feff}GIMP Palette\r\nName: Warm: 2\r\nColumns: 4\r\n#\r\n#Colors: 2\r\n255 136   0\tOrange: 1\r\n1\t2\t3\t4\r\n";
    let palette = Palette::read("a.gpl", text.as_bytes()).unwrap();
    assert_eq!(palette, Palette { name: "Warm: 2".to_owned(), colours: TWO.to_vec(), columns: Some(4) });

    let with_alpha = Palette::read("art/b.gpl", b"GIMP Palette\nChannels: RGBA\n1 2 3 4 Mist\n").unwrap();
    assert_eq!((with_alpha.name.as_str(), with_alpha.colours), ("b", vec![[1, 2, 3, 4]]));
}

#[test]
fn hex_lists_are_read_however_they_are_saved() {
    let utf16: Vec<u8> = "\u{feff}ff8800\r\n010203".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [&b"ff8800\n010203\n"[..], b"# two\n#FF8800 ; warm\n\n  0x010203  \n", b"ff8800\r010203", &utf16] {
        assert_eq!(Palette::read("a.hex", bytes).unwrap().colours, TWO);
    }
}

#[test]
fn a_bad_palette_names_its_file_and_line() {
    let error = |file, text: &str| Palette::read(file, text.as_bytes()).unwrap_err().to_string();
    assert_eq!(error("a.hex", "ff8800\n\n#ff88\n"), "a.hex:3: expected a colour such as ff8800, found `#ff88`");
    assert!(error("a.hex", "ff8800 010203\n").starts_with("a.hex:1:"));
    assert!(error("a.gpl", "GIMP Palette\n1 2 300\n").starts_with("a.gpl:2: expected three numbers"));
    assert!(error("a.hex", "").contains("from 1 to"));
}

#[test]
fn a_photograph_offers_its_commonest_colours() {
    let pixel = |x: usize, y: usize| if y < 100 { [x as u8, y as u8, 0, 255] } else { TWO[1] };
    let colours = Palette::of_picture(&Picture::new(Pixels::from_fn(200, 200, pixel))).colours;
    assert!(colours.len() == 256 && colours.contains(&TWO[1]));
}

#[test]
fn a_picture_and_a_machine_have_their_own_colours() {
    assert_eq!(Palette::of_picture(&picture("zz.a")).colours, [colour(b'a'), colour(b'z')]);
    assert_eq!(Palette::of_machine(MachineKind::BytePusher).unwrap().colours[215], [255; 4]);
    assert_eq!(Palette::of_machine(MachineKind::G1), None);
}
