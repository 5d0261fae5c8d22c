use crate::*;

#[test]
fn the_format_follows_the_extension_or_g1as_flags() {
    let sandbox = Sandbox::new().with("a.g1", "start:\nputc 65 ; A\n");
    for (arguments, output, start) in [
        ("", "a.G1B", "g1"),
        ("", "a.json", "{"),
        ("", "a.out", "{"),
        ("-o g1b", "b", "g1"),
        ("--output_format json", "c", "{"),
    ] {
        sandbox.ok(&format!("asm a.g1 {output} {arguments}"));
        assert!(sandbox.read(output).starts_with(start.as_bytes()), "{output}");
        assert_eq!(sandbox.ok(&format!("render {output}")), "A");
    }
    for flag in ["-src", "--include_source"] {
        sandbox.ok(&format!("asm a.g1 a.json {flag}"));
        assert_mentions(&text(&sandbox.read("a.json")), &["putc 65 ; A"]);
    }
}

#[test]
fn every_error_is_shown_and_the_old_output_stays() {
    let sandbox = Sandbox::new().with("a.g1", "start:\n  mvo 1 2\n  jmp strat 1\n").with("a.g1b", "old");
    sandbox.fails("asm a.g1 a.g1b", 1, &["a.g1:2", "^^^", "`mov`", "a.g1:3", "`start`"]);
    assert_eq!(sandbox.read("a.g1b"), b"old");
}

#[test]
fn data_is_found_beside_the_source_in_the_working_folder_or_by_flag() {
    let sandbox = Sandbox::new()
        .with("src/a.g1", "start:\nlog $40")
        .with("src/a.g1d", "40: file raw art/one.bin")
        .with("art/one.bin", [1])
        .with("other.g1d", "40: bytes raw 02")
        .with("up.g1", "@40 file raw \"../secret\"")
        .with("../secret", [3]);
    assert_eq!(sandbox.ok("render src/a.g1"), "1\n");
    sandbox.ok("asm src/a.g1 a.json -d other.g1d");
    assert_eq!(sandbox.ok("render a.json"), "2\n");
    sandbox.fails("asm up.g1 a.json", 1, &["../secret", "--allow-outside"]);
    sandbox.ok("asm up.g1 a.json --allow-outside");
}

#[test]
fn a_project_becomes_its_machines_own_file_with_the_same_picture() {
    let sandbox = Sandbox::new();
    for (machine, file) in [("g1", "a.g1b"), ("ibniz", "a.ib"), ("bpf", "a.bpf"), ("bytepusher", "a.BytePusher")] {
        sandbox.ok(&format!("new {machine} --machine {machine}"));
        sandbox.ok(&format!("asm {machine} {file}"));
        sandbox.ok(&format!("render {machine} --frames 3 --screenshot project.png"));
        sandbox.ok(&format!("render {file} --frames 3 --screenshot file.png"));
        assert!(sandbox.image("project.png") == sandbox.image("file.png"), "{machine}");
    }
    for (file, source) in [("a.g1b", "again.g1"), ("a.bpf", "again.asm")] {
        sandbox.write(source, sandbox.ok(&format!("disasm {file}")));
        sandbox.ok(&format!("asm {source} again-{file}"));
        assert!(sandbox.read(file) == sandbox.read(&format!("again-{file}")), "{file}");
    }
    sandbox.fails("disasm a.ib", 1, &["only g1 and BPF"]);
}

#[test]
fn bpf_takes_its_bitmap_and_mask_from_flags() {
    let sandbox = Sandbox::new().with("a.asm", "Draw 0 0 1 1 0 0 1 1\nOutputDraw");
    RgbaImage::from_pixel(1, 1, [200, 200, 200, 255].into()).save(sandbox.path("bitmap.png")).unwrap();
    RgbaImage::from_pixel(1, 1, [0, 255, 0, 255].into()).save(sandbox.path("mask.png")).unwrap();
    sandbox.ok("asm a.asm a.bpf --bitmap bitmap.png --mask mask.png");
    sandbox.ok("render a.bpf --screenshot a.png");
    assert_eq!(sandbox.image("a.png")[(0, 0)].0, [200, 0, 200, 255]);

    sandbox.ok("new game --machine bpf");
    sandbox.fails("asm game/main.asm a.bpf --bitmap bitmap.png", 1, &["bitmap.png", "manifest"]);
}

#[test]
fn no_source_is_written_over() {
    let sandbox = Sandbox::new().with("a.g1", "start:").with("a.ib", "^");
    sandbox.ok("asm a.g1 a.json");
    sandbox.fails("asm a.json a.g1", 1, &["a.g1"]);
    sandbox.fails("asm a.ib a.ib", 1, &["files that were read"]);
    sandbox.fails("pack a.g1 -o a.g1", 1, &["files that were read"]);
    assert_eq!(sandbox.read("a.g1"), b"start:");
}
