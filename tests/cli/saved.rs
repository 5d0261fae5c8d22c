use cartwheel_cartridge::SavedFile;

use crate::{Sandbox, assert_mentions, text};

const MANIFEST: &str = "title = 'Runs'\nmachine = 'g1'\nentry = 'main.g1'\nsaved = ['runs']\n";
/// Counts on from where it was, and faults if B is held.
const RUNS: &str = "#var runs = 10, one\ntick:\n runs += 1\n log $runs\n one = 1 / (1 - $3)\n";

fn sandbox() -> Sandbox {
    Sandbox::new().with("game/cartridge.toml", MANIFEST).with("game/main.g1", RUNS)
}

#[test]
fn render_keeps_progress_only_where_it_is_told_to() {
    let sandbox = sandbox();
    assert_eq!(sandbox.ok("render game -n 2 --saved s"), "11\n12\n");
    assert_eq!(sandbox.ok("render game -n 1"), "11\n");
    assert_eq!(sandbox.ok("render game -n 1"), "11\n");

    sandbox.ok("pack game -o game.cart.png");
    assert_eq!(sandbox.ok("render game.cart.png -n 1 --saved s"), "13\n");
}

#[test]
fn another_game_shares_the_file_but_not_the_progress() {
    let sandbox = sandbox().with("other/cartridge.toml", MANIFEST.replace("Runs", "Other")).with("other/main.g1", RUNS);
    sandbox.ok("render game -n 5 --saved s");
    assert_eq!(sandbox.ok("render other -n 1 --saved s"), "11\n");
    assert_eq!(sandbox.ok("render game -n 1 --saved s"), "16\n");
}

#[test]
fn neither_an_old_state_nor_a_recording_nor_a_fault_loses_progress() {
    let sandbox = sandbox().with("old.input", "#!saved 0 runs 2\n").with("fault.input", "1 b\n");
    sandbox.ok("render game -n 1 --save-state old.state");
    sandbox.ok("render game -n 10 --saved s");

    let output = sandbox.run("render game -n 1 --load-state old.state --saved s");
    assert_eq!(text(&output.stdout), "21\n");
    assert_mentions(&text(&output.stderr), &["other saved progress"]);

    assert_eq!(sandbox.ok("render game -n 1 --input old.input --saved s"), "3\n");
    sandbox.fails("render game --input fault.input --saved s", 1, &["division by zero"]);
    assert_eq!(sandbox.ok("render game -n 1 --saved s"), "23\n");
}

#[test]
fn a_damaged_file_is_set_aside_and_a_newer_one_refused() {
    let sandbox = sandbox().with("s", "rubbish").with("newer", "CWSAVED\0\x02");
    let output = sandbox.run("render game -n 1 --saved s");
    assert_mentions(&text(&output.stderr), &["damaged", "s.damaged"]);
    assert_eq!((output.status.code(), sandbox.read("s.damaged")), (Some(0), b"rubbish".to_vec()));
    assert_eq!(sandbox.ok("render game -n 1 --saved s"), "12\n");

    sandbox.fails("render game --saved newer", 1, &["newer", "version 2"]);
}

/// The first release saved these states after a lost game, when nothing else kept its score.
#[test]
fn the_bundled_games_keep_their_records_and_take_them_from_released_states() {
    for (game, state) in [
        ("lamplighter", include_bytes!("states-0.1/lamplighter.state").as_slice()),
        ("starling", include_bytes!("states-0.1/starling.state")),
        ("tidepool", include_bytes!("states-0.1/tidepool.state")),
    ] {
        let sandbox = Sandbox::new().with("old.state", state);
        sandbox.ok(&format!("render {game} -n 1 --load-state old.state --saved s"));
        let file = SavedFile::from_bytes(&sandbox.read("s")).unwrap();
        assert!(file.games.values().next().unwrap()["best"][0] > 0, "{game}");

        // The title screen shows the record.
        sandbox.ok(&format!("render {game} -n 40 --screenshot fresh.png"));
        sandbox.ok(&format!("render {game} -n 40 --screenshot record.png --saved s"));
        assert!(sandbox.image("fresh.png") != sandbox.image("record.png"), "{game}");
        assert_eq!(SavedFile::from_bytes(&sandbox.read("s")).unwrap(), file);
    }
}
