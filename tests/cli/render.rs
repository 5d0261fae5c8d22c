use std::io::{BufReader, Read};
use std::process::Stdio;

use image::AnimationDecoder;

use crate::*;

#[test]
fn one_run_gives_text_picture_sound_and_video() {
    let sandbox = Sandbox::new().with("a.g1", COUNTER).with("a.input", "2 a");
    let output =
        sandbox.run("render a.g1 --frames 3 --input a.input --screenshot a.png --wav a.wav --gif a.gif --y4m a.y4m");
    assert_eq!((text(&output.stdout), text(&output.stderr)), ("1\n2\n3\n".into(), String::new()));
    let last = RgbaImage::from_pixel(4, 2, [255, 0, 3, 255].into());
    assert_eq!(sandbox.image("a.png"), last);

    let mut wav = hound::WavReader::open(sandbox.path("a.wav")).unwrap();
    assert_eq!((wav.spec().sample_rate, wav.spec().channels, wav.len()), (44_100, 1, 3 * 735));
    assert_eq!(wav.samples::<i16>().next().unwrap().unwrap(), 1000);

    let gif = image::codecs::gif::GifDecoder::new(BufReader::new(fs::File::open(sandbox.path("a.gif")).unwrap()));
    assert_eq!(gif.unwrap().into_frames().last().unwrap().unwrap().into_buffer(), last);
    assert_eq!(text(&sandbox.read("a.y4m")).matches("FRAME\n").count(), 3);
}

#[test]
fn video_on_standard_output_moves_the_text_and_ends_quietly() {
    let sandbox = Sandbox::new().with("a.g1", COUNTER).with("a.ib", "^");
    let output = sandbox.run("render a.g1 --frames 2 --y4m -");
    assert!(output.stdout.starts_with(b"YUV4MPEG2 W4 H2 F60:1 "));
    assert_eq!(text(&output.stderr), "1\n2\n");

    let mut command = sandbox.command(CARTWHEEL, "render a.ib --frames 99999999 --y4m -");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), text(&output.stderr)), (Some(0), String::new()));
}

#[test]
fn a_saved_state_goes_on_where_it_stopped() {
    let sandbox = Sandbox::new().with("a.g1", COUNTER).with("b.g1", "tick:").with("a.input", "4 a");
    sandbox.ok("render a.g1 --frames 3 --save-state a.state");
    let more = "--frames 2 --load-state a.state --input a.input --screenshot a.png --engine interpreter";
    assert_eq!(sandbox.ok(&format!("render a.g1 {more}")), "4\n5\n");
    assert_eq!(sandbox.image("a.png")[(0, 0)].0, [255, 0, 5, 255]);
    sandbox.fails("render b.g1 --load-state a.state", 1, &["a.state", "another cartridge"]);
}

#[test]
fn a_fault_shows_its_line_also_from_a_cartridge_and_keeps_the_text() {
    let sandbox = Sandbox::new().with("a.g1", "start:\n  log 7\n  div 20 1 0\n");
    sandbox.ok("pack a.g1");
    for file in ["a.g1", "a.cart.png"] {
        let output =
            sandbox.fails(&format!("render {file} --save-state a.state"), 1, &["zero", "a.g1:3", "div 20 1 0"]);
        assert_eq!(text(&output.stdout), "7\n");
    }
    assert!(!sandbox.path("a.state").exists());
}

#[test]
fn an_endless_tick_is_stopped() {
    let sandbox = Sandbox::new().with("a.g1", "tick:\njmp tick 1");
    sandbox.fails("render a.g1 --max-work 3000000", 1, &["frame 0", "3000000", "a.g1:2", "--max-work"]);
}

#[test]
fn a_bad_script_or_output_is_named() {
    let sandbox = Sandbox::new().with("a.g1", COUNTER).with("a.input", "0\n5 lfet");
    sandbox.fails("render a.g1 --input a.input", 1, &["a.input:2", "`left`"]);
    for flag in ["screenshot", "wav", "gif", "y4m"] {
        sandbox.fails(&format!("render a.g1 --{flag} nowhere/out"), 1, &["cannot write `nowhere/out`"]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_that_names_the_file() {
    let sandbox = Sandbox::new().with("a.g1", COUNTER);
    for flag in ["screenshot", "wav", "gif", "y4m"] {
        sandbox.fails(&format!("render a.g1 --{flag} /dev/full"), 1, &["/dev/full", "No space"]);
    }
}
