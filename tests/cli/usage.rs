use crate::*;

const COMMANDS: [&str; 13] =
    ["play", "edit", "ibniz", "render", "new", "pack", "unpack", "bundle", "info", "list", "asm", "disasm", "lsp"];

#[test]
fn every_command_has_help_a_man_page_and_completions() {
    let sandbox = Sandbox::new();
    sandbox.ok("man pages");
    let completions = ["bash", "zsh", "fish"].map(|shell| sandbox.ok(&format!("completions {shell}")));
    for command in COMMANDS {
        assert_mentions(&sandbox.ok(&format!("{command} --help")), &[&format!(" {command} ")]);
        assert_mentions(&text(&sandbox.read(&format!("pages/cartwheel-{command}.1"))), &[".TH"]);
        completions.iter().for_each(|script| assert_mentions(script, &[command]));
    }
    assert_eq!(sandbox.ok("-v"), format!("cartwheel {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn bad_usage_exits_with_2() {
    let sandbox = Sandbox::new();
    sandbox.fails("rendr a.ib", 2, &["'render'"]);
    sandbox.fails("render a.ib --frames many", 2, &["--frames"]);
    sandbox.fails("render a.ib --save-state -", 2, &["--y4m take `-`"]);
    sandbox.fails("new game --machine nes", 2, &["bytepusher"]);
    sandbox.fails("a.ib --scale 0", 2, &["--scale"]);
}

/// The flags are read before the file is looked for, so a missing file shows that they were taken.
#[test]
fn play_takes_cg1s_flags_with_or_without_its_name() {
    let sandbox = Sandbox::new();
    for arguments in
        ["play a.g1b --show_fps --scale 2 --title x", "a.g1b -fps -s 3 -t x", "--fullscreen --show-fps a.g1b"]
    {
        sandbox.fails(arguments, 1, &["no file `a.g1b`"]);
    }
    sandbox.fails("--add nowhere", 1, &["cannot add `nowhere`"]);
}
