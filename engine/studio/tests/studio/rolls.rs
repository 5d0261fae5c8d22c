use cartwheel_studio::sound::{Grip, Part, Roll, Score, Step};
use cartwheel_studio::{Document, History};

const SONG: &str =
    "#words song tune 0 0 drums\n#words tune pipe 6 \"c4 - . . | e4 . . . :\"\n#words drums 0 6 \"K H :\"\n";

struct Session {
    history: History<Score>,
    roll: Roll,
    part: Part,
}

fn step(text: &str) -> Step {
    Step::read_all(text).unwrap()[0]
}

impl Session {
    fn on(track: &str) -> Self {
        let part = Part { song: Some("song".to_owned()), track: track.to_owned() };
        Self { history: History::new(Score::new(SONG)), roll: Roll::default(), part }
    }

    fn steps_of(&self, track: &str) -> String {
        Step::write_all(&self.history.content().track(track).unwrap().steps)
    }

    fn steps(&self) -> String {
        self.steps_of(&self.part.track)
    }

    fn gesture(&mut self, grip: Grip, way: &[(usize, &str)]) -> String {
        self.roll.press(&mut self.history, &self.part, way[0].0, step(way[0].1), grip);
        way[1..].iter().for_each(|&(at, row)| _ = self.roll.drag(&mut self.history, &self.part, at, step(row)));
        self.roll.release(&mut self.history);
        self.steps()
    }
}

#[test]
fn a_drag_draws_a_long_note_in_one_step_and_the_next_is_as_long() {
    let mut session = Session::on("tune");
    assert_eq!(session.gesture(Grip::Draw, &[(2, "g4"), (7, "a4"), (3, "g4")]), "c4 - g4 - e4 . . .");
    assert_eq!(session.gesture(Grip::Draw, &[(6, "a4")]), "c4 - g4 - e4 . a4 -");
    assert!(session.history.undo() && session.history.undo() && !session.history.can_undo());
}

#[test]
fn a_note_is_moved_stretched_and_erased() {
    let mut session = Session::on("tune");
    assert_eq!(session.gesture(Grip::Draw, &[(1, "c4")]), "c4 - . . e4 . . .");
    assert!(!session.history.can_undo());
    assert_eq!(session.gesture(Grip::Draw, &[(1, "c4"), (4, "c4"), (2, "d4")]), ". d4 - . e4 . . .");
    assert_eq!(session.gesture(Grip::Stretch, &[(2, "d4"), (1, "d4")]), ". d4 . . e4 . . .");
    assert_eq!(session.gesture(Grip::Erase, &[(0, "d4"), (7, "d4")]), ". . . . e4 . . .");
}

#[test]
fn editing_a_repeat_writes_the_repeats_out() {
    let mut session = Session::on("drums");
    assert_eq!(session.gesture(Grip::Draw, &[(5, "S")]), "K H K H K S K H");
    assert_eq!(Session::on("drums").gesture(Grip::Erase, &[(6, "K")]), "K H K H K H . H");
}

#[test]
fn a_note_past_the_end_lengthens_the_song_by_bars_and_short_patterns_go_on() {
    let mut session = Session::on("tune");
    assert_eq!(session.gesture(Grip::Draw, &[(9, "g4")]), "c4 - . . e4 . . . . g4 . .");
    assert_eq!(session.steps_of("drums"), "K H");

    session.history.edit(|score| score.set_duration("song", 6));
    assert_eq!([session.steps(), session.steps_of("drums")], ["c4", "K"]);
}

#[test]
fn keys_write_select_transpose_copy_and_erase() {
    let Session { mut history, mut roll, part } = Session::on("tune");
    let steps = |history: &History<Score>| Step::write_all(&history.content().track("tune").unwrap().steps);
    roll.move_cursor(2, false);
    ["g4", "-"].into_iter().for_each(|text| roll.write(&mut history, &part, step(text)));
    assert_eq!(roll.transpose(&mut history, &part, 1), Some(step("f4")));
    assert_eq!(steps(&history), "c4 - g4 - f4 . . .");

    roll.move_cursor(-2, true);
    let copied = roll.copy(history.content(), &part);
    roll.erase(&mut history, &part);
    roll.select(6..6);
    roll.paste(&mut history, &part, &copied);
    assert_eq!((steps(&history).as_str(), roll.cursor), ("c4 - . . f4 . g4 -", 8));
}

#[test]
fn a_drag_selects_both_its_ends_and_a_click_only_moves_the_cursor() {
    let mut session = Session::on("tune");
    session.gesture(Grip::Select, &[(5, "c4"), (2, "c4")]);
    assert_eq!(session.roll.selection(), Some(2..6));
    session.gesture(Grip::Select, &[(3, "c4")]);
    assert_eq!((session.roll.selection(), session.roll.cursor), (None, 3));
}
