//! `render` into pipes and standard output.

use std::io::Read;
use std::process::Stdio;

use crate::*;

#[test]
fn standard_output_gets_the_same_bytes_as_a_file_and_the_text_moves_aside() {
    let sandbox = Sandbox::new().with("a.g1", COUNTER);
    let names: &[&str] = if cfg!(unix) { &["-", "/dev/stdout"] } else { &["-"] };

    for flag in ["wav", "gif", "screenshot", "y4m"] {
        sandbox.ok(&format!("render a.g1 --frames 3 --{flag} file"));
        for name in names {
            let piped = sandbox.run(&format!("render a.g1 --frames 3 --{flag} {name}"));
            assert_eq!(text(&piped.stderr), "1\n2\n3\n", "--{flag} {name}");
            assert!(piped.status.success() && piped.stdout == sandbox.read("file"), "--{flag} {name}");
        }
    }
}

#[cfg(unix)]
#[test]
fn sound_goes_into_a_named_pipe() {
    let sandbox = Sandbox::new().with("a.ib", "d3r15&*");
    assert!(sandbox.command("mkfifo", "pipe").status().unwrap().success());
    let pipe = sandbox.path("pipe");
    let reader = std::thread::spawn(move || fs::read(pipe).unwrap());

    sandbox.ok("render a.ib --frames 2 --wav pipe");
    sandbox.ok("render a.ib --frames 2 --wav file");

    assert!(reader.join().unwrap() == sandbox.read("file"));
}

#[test]
fn two_outputs_cannot_share_standard_output() {
    let sandbox = Sandbox::new().with("a.g1", COUNTER);
    sandbox.fails("render a.g1 --wav - --gif -", 2, &["--wav and --gif"]);
}

#[test]
fn a_reader_that_leaves_early_does_not_cost_the_other_files() {
    let sandbox = Sandbox::new().with("a.g1", "#width 4\n#height 2\ntick:\n");
    let mut command = sandbox.command(CARTWHEEL, "render a.g1 --frames 300 --wav - --y4m a.y4m");
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();

    child.stdout.take().unwrap().read_exact(&mut [0; 44]).unwrap();

    assert!(child.wait().unwrap().success());
    assert_eq!(text(&sandbox.read("a.y4m")).matches("FRAME\n").count(), 300);
}

#[cfg(target_os = "linux")]
#[test]
fn an_output_that_fails_does_not_cost_the_others() {
    let sandbox = Sandbox::new().with("a.g1", COUNTER);
    sandbox.fails("render a.g1 --wav /dev/full --gif a.gif --screenshot a.png", 1, &["/dev/full"]);
    assert!(sandbox.read("a.gif").starts_with(b"GIF89a"));
    assert_eq!(sandbox.image("a.png")[(0, 0)].0, [0, 0, 60, 255]);
}
