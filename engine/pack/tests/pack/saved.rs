use cartwheel_machine::{Engine, SavedData, SavedKeeper};
use cartwheel_pack::{OpenOptions, open};

use crate::{Folder, Player};

/// Plays two frames of the packed cartridge, and gives what it has saved by then.
fn play(folder: &Folder, data: SavedData) -> SavedData {
    let cartridge = open(&folder.cartridge(), &OpenOptions::default()).unwrap().cartridge;
    assert_eq!(cartridge.saving(), folder.open().cartridge.saving());

    let mut player = Player(cartridge.boot(Engine::Fast).unwrap());
    let mut keeper = SavedKeeper::start(&cartridge.saving().variables, data, player.0.as_mut());
    player.run(2);
    keeper.observe(player.0.as_ref());
    keeper.data().clone()
}

fn data<const N: usize>(values: [(&str, &[i32]); N]) -> SavedData {
    values.into_iter().map(|(name, values)| (name.to_owned(), values.to_vec())).collect()
}

#[test]
fn a_g1_value_wins_over_its_initial_one_and_survives_a_version_that_moves_it() {
    let code =
        "#var runs = 10\n#array open 2\n#words table { 7 8 }\nstart:\n runs += 1\n open[1] = $runs\n table[0] += 1\n";
    let first = Folder::project("g1", "main.g1", code, "saved = ['runs', 'open', 'table']");
    let saved = play(&first, SavedData::new());
    assert_eq!(saved, data([("runs", &[11]), ("open", &[0, 11]), ("table", &[8, 8])]));

    let second = Folder::project("g1", "main.g1", format!("#var new = 5, pad\n{code}"), "saved = ['new', 'runs']");
    assert_eq!(play(&second, saved), data([("runs", &[12]), ("open", &[0, 11]), ("table", &[8, 8])]));
}

#[test]
fn an_mlg1_value_wins_over_its_initial_one() {
    let code = "global runs = 10, open[2] = [3] fn start() { runs = runs + 1 set(open + 1, runs) }";
    let folder = Folder::project("g1", "main.mlg1", code, "saved = ['runs', 'open']");
    assert_eq!(play(&folder, play(&folder, SavedData::new())), data([("runs", &[12]), ("open", &[3, 12])]));
}

#[test]
fn bpf_saves_variables_arrays_and_registers_by_number() {
    let code = "#var runs\n#array open 2\nruns += 1\nopen[1] = runs\nDo 3 20 1 5\n";
    let folder = Folder::project("bpf", "main.asm", code, "saved = ['runs', 'open', { name = 'third', at = 3 }]");
    let saved = play(&folder, play(&folder, SavedData::new()));
    assert_eq!(saved, data([("runs", &[2]), ("open", &[0, 2]), ("third", &[10])]));
}

#[test]
fn bytepusher_saves_the_data_after_a_label() {
    let code = "start:\n copy pair, later\n set pair, 9\n idle\npair: #byte 1\n #byte 2\nlater: #space 3\n";
    let folder = Folder::project("bytepusher", "main.bbj", code, "saved = ['pair', { name = 'later', length = 1 }]");
    assert_eq!(play(&folder, data([("pair", &[4, 200])])), data([("pair", &[9, 200]), ("later", &[9])]));
}

#[test]
fn the_identity_is_the_id_or_else_title_and_author_and_no_part_of_the_program() {
    let built = |rest| Folder::project("g1", "main.g1", "#var best\n", rest).open().cartridge;
    let named = built("title = 'Rocks'\nauthor = 'Cartwheel'");
    let renamed = built("title = 'Rocks II'\nid = 'rocks'\nsaved = ['best']");
    assert_eq!([named.identity(), renamed.identity()], ["Rocks\nCartwheel", "rocks"]);
    assert_eq!(named.id(), renamed.id());
}

#[test]
fn mistakes_name_their_line_and_cause() {
    let g1 = ("g1", "main.g1", "#var best\n#array big 70000\n");
    for ((machine, entry, code), line, cause) in [
        (g1, "saved = ['bset']", "did you mean `best`"),
        (g1, "saved = 'best'", "must be a list of names"),
        (g1, "saved = [3]", "must be a list of names"),
        (g1, "saved = ['best', 'best']", "saved twice"),
        (g1, "saved = ['big']", "limit of 65536 cells"),
        (g1, "saved = [{ name = 'best', lenght = 2 }]", "did you mean `length`"),
        (g1, "saved = [{ name = 'far', at = 4294967295 }]", "reaches past"),
        (g1, "id = ''", "one line of text"),
        (("bytepusher", "main.bbj", "start: idle\n"), "saved = ['start']", "no data follows"),
        (("ibniz", "main.ib", "^"), "saved = ['best']", "no variables to save"),
    ] {
        let errors = Folder::project(machine, entry, code, line).errors();
        assert!(errors.contains("cartridge.toml:3") && errors.contains(cause), "{errors}");
    }
}
