//! `bundle`: which kind of file it makes, and from which runtime.

use cartwheel_player::export::RUNTIME_MARK;

use crate::*;

const RUNTIME: &str = env!("CARGO_BIN_EXE_cartwheel-runtime");
/// Where the subsystem lies in [`windows_runtime`].
const SUBSYSTEM: usize = 0x40 + 0x5c;

/// The headers of a Windows console program for x86-64, and the mark of a runtime.
fn windows_runtime() -> Vec<u8> {
    let mut file = vec![0; 0x200];
    file[..2].copy_from_slice(b"MZ");
    file[0x3c] = 0x40;
    file[0x40..0x46].copy_from_slice(b"PE\0\0\x64\x86");
    file[SUBSYSTEM] = 3;
    [&file, RUNTIME_MARK.as_bytes()].concat()
}

fn game() -> Sandbox {
    Sandbox::new().with("a.g1", COUNTER)
}

#[test]
fn a_game_is_the_small_runtime_and_its_cartridge() {
    let sandbox = Sandbox::new().with("a.g1", "tick:\n  log 7\n  div 20 1 0\n");
    sandbox.ok("pack a.g1");
    sandbox.ok("bundle a.g1");

    let name = format!("a{}", std::env::consts::EXE_SUFFIX);
    let size = |path: PathBuf| fs::metadata(path).unwrap().len();
    assert_eq!(size(sandbox.path(&name)), size(RUNTIME.into()) + size(sandbox.path("a.cart.png")) + 24);

    let output = sandbox.command(sandbox.path(&name), "render").output().unwrap();
    assert_eq!(text(&output.stdout), "7\n");
    assert_mentions(&text(&output.stderr), &["a.g1:3", "div 20 1 0"]);
}

/// For Windows, `tools/release` has the compiler leave them out, since MinGW's linker does not.
#[cfg(not(windows))]
#[test]
fn the_runtime_has_no_assembler_importer_or_workshop() {
    let has = |file: &[u8], crate_name: &str| memchr::memmem::find(file, crate_name.as_bytes()).is_some();
    let [console, runtime] = [CARTWHEEL, RUNTIME].map(|path| fs::read(path).unwrap());

    // The paths that a panic would name.
    for part in ["engine/assembler/src", "engine/pack/src/media", "engine/mlg1/src"] {
        assert!(has(&console, part) && !has(&runtime, part), "{part}");
    }
    assert!(!has(&runtime, "src/workshop"));
}

#[test]
fn the_runtime_by_itself_says_what_it_is_for() {
    let output = game().command(RUNTIME, "").output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_mentions(&text(&output.stderr), &["no game", "cartwheel bundle"]);
}

#[test]
fn the_name_or_the_flag_picks_a_page() {
    let sandbox = game();
    for (arguments, file) in [("-o GAME.HTML", "GAME.HTML"), ("--target web", "a.html"), ("-t web -o b", "b.html")] {
        sandbox.ok(&format!("bundle a.g1 {arguments}"));
        assert!(sandbox.read(file).to_ascii_lowercase().starts_with(b"<!doctype html"), "{arguments}");
    }

    sandbox.ok("bundle a.g1 -o game.zip");
    assert!(sandbox.read("game.zip").starts_with(b"PK"));
}

#[test]
fn a_file_that_was_not_named_is_replaced_only_if_it_is_an_earlier_export() {
    for (target, file) in [("web", "a.html"), ("zip", "a.zip"), ("windows --runtime runtime.exe", "a.exe")] {
        let sandbox = game().with("runtime.exe", windows_runtime());
        let command = format!("bundle a.g1 --target {target}");
        sandbox.ok(&command);
        sandbox.ok(&command);

        sandbox.write(file, "my own");
        sandbox.fails(&command, 1, &[file, "-o"]);
        assert_eq!(sandbox.read(file), b"my own");
    }
}

#[test]
fn a_windows_game_opens_no_console() {
    let sandbox = game().with("runtime.exe", windows_runtime());
    sandbox.ok("bundle a.g1 --runtime runtime.exe -o game");

    assert_eq!(sandbox.read("game.exe")[SUBSYSTEM], 2);
    assert_eq!(sandbox.ok("render game.exe --frames 1"), "1\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_runtime_is_found_beside_the_executable_and_a_missing_one_is_explained() {
    let sandbox = game();
    let installed = sandbox.path("cartwheel");
    // By another process, since a file that this one has had open for writing may be too busy to run.
    assert!(Command::new("cp").arg(CARTWHEEL).arg(&installed).status().unwrap().success());
    let bundle = |output: &str| sandbox.command(&installed, &format!("bundle a.g1 -o {output}")).output().unwrap();

    assert_mentions(&text(&bundle("game.exe").stderr), &["cartwheel-runtime.exe", "--runtime", "tools/release"]);
    assert!(!sandbox.path("game.exe").exists());

    sandbox.write("cartwheel-runtime.exe", windows_runtime());
    assert!(bundle("game.exe").status.success() && sandbox.read("game.exe").starts_with(b"MZ"));

    assert_mentions(&text(&bundle("game").stderr), &["all of Cartwheel"]);
    assert_eq!(text(&sandbox.command(sandbox.path("game"), "render --frames 1").output().unwrap().stdout), "1\n");
}

#[test]
fn no_file_is_written_under_another_platforms_name() {
    let mut foreign = windows_runtime();
    foreign.truncate(0x200);
    let sandbox = game().with("runtime.exe", windows_runtime()).with("other.exe", foreign).with("cut.exe", "MZ");
    sandbox.ok("bundle a.g1 --runtime runtime.exe -o done.exe");

    for (arguments, cause) in [
        ("-o game.exe --target linux", "name of a Windows game"),
        ("-o game.html --target windows", "name of a web page"),
        ("-o game.apk", "no such file"),
        ("-o game.x86_64 --runtime runtime.exe", "makes a Windows game, not a Linux game"),
        ("-o game.html --runtime runtime.exe", "not a web page"),
        ("-o game.exe --runtime other.exe", "is not `cartwheel-runtime`"),
        ("-o game.exe --runtime cut.exe", "not an executable"),
        ("-o game.exe --runtime done.exe", "bundled game already"),
        ("-o runtime.exe --runtime runtime.exe", "one of the files that were read"),
    ] {
        sandbox.fails(&format!("bundle a.g1 {arguments}"), 1, &[cause]);
    }
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 5);
}
