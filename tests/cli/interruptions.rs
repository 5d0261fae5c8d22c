//! Signals, and file systems that can do less than a local disk.

use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use crate::*;

const ENDLESS: &str = "render a.ib --frames 999999999 --engine interpreter --wav a.wav --gif a.gif";

fn names(sandbox: &Sandbox) -> Vec<String> {
    let files = fs::read_dir(sandbox.path("")).unwrap();
    let mut names: Vec<String> = files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn wait_for_temporary_file(sandbox: &Sandbox) {
    let started = Instant::now();
    while !names(sandbox).iter().any(|name| name.ends_with(".tmp")) {
        assert!(started.elapsed() < Duration::from_secs(60), "the writing never began");
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn send(child: &Child, signal: i32) {
    assert!(Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap().success());
}

/// Builds a library to preload, whose `fsync` and `fchmod` evaluate `body`.
#[cfg(target_os = "linux")]
fn file_system_that(sandbox: &Sandbox, body: &str) -> PathBuf {
    let function = |name| format!("#[no_mangle] pub unsafe extern \"C\" fn {name}() -> i32 {{ {body} }}\n");
    let errno = "extern \"C\" { fn __errno_location() -> *mut i32; }\n".to_owned();
    sandbox.write("../share.rs", errno + &function("fsync") + &function("fchmod"));

    let built =
        sandbox.command("rustc", "--crate-type cdylib -A warnings ../share.rs -o ../share.so").output().unwrap();
    assert!(built.status.success(), "{}", text(&built.stderr));
    sandbox.path("../share.so")
}

#[test]
fn an_interrupted_render_leaves_the_old_file_and_no_other() {
    let (hang_up, interrupt, terminate) = (1, 2, 15);
    for signal in [hang_up, interrupt, terminate] {
        let sandbox = Sandbox::new().with("a.ib", "^").with("a.gif", "old");
        // These tests may themselves be run under `nohup`.
        let mut command = sandbox.command("env", if cfg!(target_os = "linux") { "--default-signal" } else { "" });
        let mut child = command.arg(CARTWHEEL).args(ENDLESS.split(' ')).spawn().unwrap();
        wait_for_temporary_file(&sandbox);

        send(&child, signal);

        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!(names(&sandbox), ["a.gif", "a.ib"]);
        assert_eq!(sandbox.read("a.gif"), b"old");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn under_nohup_a_hang_up_does_nothing() {
    let sandbox = Sandbox::new().with("a.ib", "^");
    let mut command = sandbox.command("nohup", "");
    let mut child = command.arg(CARTWHEEL).args(ENDLESS.split(' ')).stdout(Stdio::null()).spawn().unwrap();
    wait_for_temporary_file(&sandbox);

    send(&child, 1);
    send(&child, 15);

    assert_eq!(child.wait().unwrap().signal(), Some(15));
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupted_pack_leaves_nothing() {
    let sandbox = Sandbox::new().with("a.g1", COUNTER);
    let stalled = file_system_that(&sandbox, "loop { std::thread::sleep(std::time::Duration::from_secs(1)) }");
    let mut child = sandbox.command(CARTWHEEL, "pack a.g1").env("LD_PRELOAD", stalled).spawn().unwrap();
    wait_for_temporary_file(&sandbox);

    send(&child, 2);

    assert_eq!(child.wait().unwrap().signal(), Some(2));
    assert_eq!(names(&sandbox), ["a.g1"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_share_without_syncing_or_permissions_is_written_to() {
    let sandbox = Sandbox::new().with("a.g1", COUNTER).with("a.cart.png", "old");
    let share = file_system_that(&sandbox, "const EOPNOTSUPP: i32 = 95; *__errno_location() = EOPNOTSUPP; -1");

    let output = sandbox.command(CARTWHEEL, "pack a.g1").env("LD_PRELOAD", share).output().unwrap();

    assert!(output.status.success(), "{}", text(&output.stderr));
    assert_eq!(sandbox.ok("render a.cart.png --frames 1"), "1\n");
}
