//! The core, through its C interface. `tools/libretro/test` runs it in RetroArch.

#![allow(unsafe_code, reason = "this is the other side of a C interface")]

mod frontend;

use std::ffi::CString;
use std::fs;
use std::path::Path;

use cartwheel_libretro::abi::{DEVICE_ANALOG, DEVICE_JOYPAD, DEVICE_POINTER};
use cartwheel_libretro::{retro_load_game, retro_reset, retro_run, retro_serialize, retro_serialize_size};
use cartwheel_machine::{Engine, Input};
use cartwheel_pack::{OpenOptions, Origin, OutputFormat};

use self::frontend::{Core, wires};

const SOUTH: u32 = 0;
const NORTH: u32 = 9;
/// Counts its ticks in red, from wherever they were saved.
const COUNTER: &str = "#var ticks = 10\ntick:\n ticks += 1\n color $ticks 0 0\n point 0 0\n";

fn bundled(name: &str) -> Origin {
    Origin::Path(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../cartridges").join(name))
}

/// A cartridge file. Its manifest goes on with `rest`.
fn packed(machine: &str, entry: &str, source: &str, rest: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let manifest = format!("title = 'Test'\nmachine = '{machine}'\nentry = '{entry}'\n{rest}");
    fs::write(folder.path().join("cartridge.toml"), manifest).unwrap();
    fs::write(folder.path().join(entry), source).unwrap();
    cartwheel_pack::pack(&Origin::Path(folder.path().to_owned()), &OpenOptions::default()).unwrap().bytes
}

fn last_message() -> String {
    wires().messages.last().cloned().unwrap_or_default()
}

#[test]
fn each_machines_built_file_gives_its_picture_and_sound_and_goes_on_from_a_state() {
    let core = Core::new();
    for (game, file, format) in [
        ("julia", "a.ib", OutputFormat::G1b),
        ("pulse-pads", "a.BytePusher", OutputFormat::G1b),
        ("starling", "a.g1b", OutputFormat::G1b),
        ("tidepool", "a.json", OutputFormat::Json),
        ("koi-pond", "a.bpf", OutputFormat::G1b),
    ] {
        let built = cartwheel_pack::assemble(&bundled(game), &OpenOptions::default(), format).unwrap();
        let cartridge = cartwheel_pack::open(&bundled(game), &OpenOptions::default()).unwrap().cartridge;
        let (mut machine, mut sound) = (cartridge.boot(Engine::Fast).unwrap(), Vec::new());
        for _ in 0..3 {
            machine.run(&Input::default(), u64::MAX).unwrap();
            sound.extend(machine.sound().iter().map(|&sample| [sample; 2]));
        }

        assert!(core.load(file, &built.bytes), "{game}");
        let (info, size) = (core.av_info(), retro_serialize_size());
        sound.resize(3 * info.timing.sample_rate as usize / 60, [0; 2]);
        core.run(2);
        let state = core.save();
        core.run(1);
        assert_eq!((info.geometry.base_width, info.timing.fps), (machine.picture().width, 60.0));
        assert!(wires().picture == machine.picture().rgba, "{game}");
        assert!(wires().sound == sound, "{game}");

        retro_reset();
        assert!(core.restore(&state));
        core.run(1);
        assert!(wires().picture == machine.picture().rgba, "{game}");
        assert_eq!(retro_serialize_size(), size);
    }
}

#[test]
fn the_info_file_lists_the_cores_extensions() {
    let line = format!("supported_extensions = \"{}\"", Core::new().extensions());
    assert!(include_str!("../../cartwheel_libretro.info").contains(&line), "{line}");
}

#[test]
fn the_pad_follows_the_manifest_and_the_stick_and_keys_work_too() {
    let (core, source) = (Core::new(), "tick:\n color $2 $7 $3\n point 0 0\n");
    assert!(core.load("a.cart.png", &packed("g1", "main.g1", source, "controls.a = 'Jump'\npad.north = 'a'")));
    assert!(wires().pad_names.contains(&(NORTH, "Jump (a)".to_owned())));

    wires().inputs = vec![(DEVICE_JOYPAD, 0, SOUTH, 1)];
    assert_eq!(core.next_pixel(), [0, 0, 0]);
    wires().inputs = vec![(DEVICE_JOYPAD, 0, NORTH, 1), (DEVICE_ANALOG, 0, 0, i16::MAX)];
    assert_eq!(core.next_pixel(), [1, 1, 0]);

    wires().inputs.clear();
    let key = wires().keyboard.unwrap();
    [true, false].into_iter().for_each(|is_down| key(is_down, 'x'.into(), 0, 0));
    assert_eq!([core.next_pixel(), core.next_pixel()], [[0, 0, 1], [0, 0, 0]]);
}

#[test]
fn a_pad_alone_reaches_all_of_bytepushers_keys() {
    assert!(Core::new().load("a.bp", &[0; 8]));
    let mut names: Vec<String> = wires().pad_names.iter().map(|(_, name)| name.clone()).collect();
    names.sort();
    assert_eq!(names.concat(), "0123456789ABCDEF");
}

#[test]
fn the_pointer_reaches_the_program() {
    let mut core = Core::new();
    let source = "#var x, y\nloop:\n cmx x\n cmy y\n Wait 1 60\n goto loop\n";
    assert!(core.load("a.cart", &packed("bpf", "main.asm", source, "saved = ['x', 'y']")));
    wires().inputs = vec![(DEVICE_POINTER, 0, 0, -0x4000), (DEVICE_POINTER, 0, 1, i16::MAX), (DEVICE_POINTER, 0, 2, 1)];
    core.run(1);

    let file = cartwheel_cartridge::SavedFile::from_bytes(core.save_ram()).unwrap();
    assert_eq!(Vec::from_iter(file.data_of("Test\n").into_values()), [[63], [254]]);
}

#[test]
fn progress_goes_through_save_ram_and_outlasts_resets_and_old_states() {
    let (mut core, game) = (Core::new(), packed("g1", "main.g1", COUNTER, "saved = ['ticks']"));
    assert!(core.load("a.cart", &game));
    core.run(1);
    let old = core.save();
    core.run(9);
    let file = core.save_ram().to_vec();

    assert!(core.load("a.cart", &game));
    core.save_ram().copy_from_slice(&file);
    assert_eq!(core.next_pixel()[0], 21);
    retro_reset();
    assert_eq!(core.next_pixel()[0], 22);
    assert!(core.restore(&old));
    assert_eq!((core.next_pixel()[0], last_message().contains("kept")), (23, true));

    wires().is_running_ahead = true;
    assert!(core.restore(&old));
    assert_eq!(core.next_pixel()[0], 12);
}

#[test]
fn damaged_save_ram_is_set_aside() {
    let (mut core, folder) = (Core::new(), tempfile::tempdir().unwrap());
    wires().save_folder = CString::new(folder.path().to_str().unwrap()).unwrap();
    assert!(core.load("a.cart", &packed("g1", "main.g1", COUNTER, "saved = ['ticks']")));
    core.save_ram()[..7].copy_from_slice(b"rubbish");

    assert_eq!((core.next_pixel()[0], last_message().contains("set aside")), (11, true));
    assert!(fs::read(folder.path().join("cartwheel-1.damaged")).unwrap().starts_with(b"rubbish"));
}

#[test]
fn bad_files_states_and_programs_fail_with_a_message() {
    let (core, game) = (Core::new(), packed("g1", "main.g1", COUNTER, ""));
    for (name, bytes, word) in [
        ("a.cart.png", &game[..game.len() / 2], "cut short"),
        ("a.bpf", b"short", "390150 bytes"),
        ("a.g1", COUNTER.as_bytes(), "cartwheel pack"),
        ("a.txt", b"", "which machine"),
    ] {
        assert!(!core.load(name, bytes) && last_message().contains(word), "{name}: {}", last_message());
    }
    retro_run();
    // SAFETY: null is allowed, and the buffer has that size.
    assert!(unsafe { !retro_load_game(std::ptr::null()) && !retro_serialize([0u8].as_mut_ptr().cast(), 1) });

    assert!(core.load("a.cart", &game));
    let state = core.save();
    assert!((0..200).all(|length| !core.restore(&state[..length])));
    assert_eq!(core.next_pixel()[0], 11);

    assert!(core.load("b.cart", &packed("g1", "main.g1", "tick:\n div 20 1 $21\n", "")));
    assert!(!core.restore(&state) && last_message().contains("another game"));
    core.run(2);
    assert!(last_message().ends_with("main.g1:2: division by zero"), "{}", last_message());
}
