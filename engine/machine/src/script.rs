//! Input scripts: a line for each frame at which the input changes.

use std::collections::BTreeMap;
use std::fmt::Write;

use cartwheel_source::{Diagnostic, Diagnostics, SourceFile};

use crate::{Input, SavedData, Spec};

const VERSION: u32 = 1;
/// Starts a line that gives a saved variable. To a release without saved progress that is a comment.
const SAVED_MARK: &str = "#!saved ";

/// The input of every frame of a run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct InputScript {
    /// In rising order of frames.
    changes: Vec<(u64, Input)>,
    /// The saved data that is put into the machine before a frame begins.
    saved: BTreeMap<u64, SavedData>,
}

impl InputScript {
    /// Reads a script for a machine, reporting every mistake.
    pub fn parse(file: &SourceFile, spec: &Spec) -> Result<Self, Diagnostics> {
        let mut script = Self::default();
        let mut problems = Diagnostics::default();
        for (_, line) in file.lines() {
            if let Some(words) = line.trim_start().strip_prefix(SAVED_MARK) {
                if script.read_saved(words).is_none() {
                    let problem = Diagnostic::error("expected a frame, a variable's name and its values");
                    problems.push(problem.at(file, file.span_of(words)).help("such as `#!saved 0 best 1200`"));
                }
                continue;
            }
            let (line, comment) = line.split_once('#').unwrap_or((line, ""));
            let version = comment.strip_prefix("version ").and_then(|number| number.trim().parse::<u32>().ok());
            if let Some(version) = version.filter(|&version| version > VERSION && line.is_empty()) {
                let message = format!("this input script has version {version}, which needs a newer Cartwheel");
                return Err(Diagnostic::error(message).at(file, file.span_of(comment)).into());
            }
            let mut words = line.split_whitespace();
            let Some(number) = words.next() else { continue };
            let last = script.changes.last();
            let mut input = Input { pointer: last.map_or((0, 0), |(_, input)| input.pointer), ..Input::default() };
            for word in words {
                if let Err(problem) = apply_word(word, spec, &mut input) {
                    problems.push(problem.at(file, file.span_of(word)));
                }
            }
            let problem = match (number.parse::<u64>(), last) {
                (Ok(frame), Some(&(before, _))) if frame < before => {
                    Diagnostic::error(format!("frame {frame} comes after frame {before}"))
                        .help("put the lines in order")
                }
                (Ok(frame), _) => {
                    script.changes.pop_if(|(before, _)| *before == frame);
                    script.changes.push((frame, input));
                    continue;
                }
                (Err(_), _) => Diagnostic::error(format!("expected a frame number, found `{number}`")),
            };
            problems.push(problem.at(file, file.span_of(number)));
        }
        problems.finish(script).map(|(script, _)| script)
    }

    fn read_saved(&mut self, line: &str) -> Option<()> {
        let mut words = line.split('#').next()?.split_whitespace();
        let (frame, name) = (words.next()?.parse().ok()?, words.next()?);
        let values = words.map(|word| word.parse().ok()).collect::<Option<_>>()?;
        self.saved.entry(frame).or_default().insert(name.to_owned(), values);
        Some(())
    }

    /// The saved data to put into the machine before `frame` begins, so that a replay goes as the run did.
    pub fn saved_at(&self, frame: u64) -> Option<&SavedData> {
        self.saved.get(&frame)
    }

    /// Whether it brings saved data of its own.
    pub fn has_saved_data(&self) -> bool {
        !self.saved.is_empty()
    }

    /// Notes that saved data was put into the machine before `frame` began, and forgets what came later.
    pub fn record_saved(&mut self, frame: u64, data: &SavedData) {
        self.truncate(frame);
        if !data.is_empty() {
            self.saved.insert(frame, data.clone());
        }
    }

    /// The input of a frame.
    pub fn input_at(&self, frame: u64) -> Input {
        match self.changes[..self.changes.partition_point(|&(at, _)| at <= frame)].last() {
            Some((at, input)) if *at == frame => input.clone(),
            Some((_, input)) => Input { typed: String::new(), ..*input },
            None => Input::default(),
        }
    }

    /// The frame of the last change.
    pub fn last_frame(&self) -> Option<u64> {
        self.changes.last().map(|&(frame, _)| frame)
    }

    /// Sets the input from `frame` on, forgetting whatever was recorded for it or for later frames.
    pub fn record(&mut self, frame: u64, input: &Input) {
        self.truncate(frame);
        if self.input_at(frame) != *input {
            self.changes.push((frame, input.clone()));
        }
    }

    /// Forgets the changes at `frame` and after. Saved data from just before that frame stays.
    pub fn truncate(&mut self, frame: u64) {
        self.saved.retain(|&at, _| at <= frame);
        self.changes.truncate(self.changes.partition_point(|&(at, _)| at < frame));
    }

    /// The script as text that [`Self::parse`] reads back.
    pub fn to_text(&self, spec: &Spec) -> String {
        let mut text = format!("#version {VERSION}\n");
        for (frame, data) in &self.saved {
            for (name, values) in data {
                let values: Vec<String> = values.iter().map(i32::to_string).collect();
                let _ = writeln!(text, "{SAVED_MARK}{frame} {name} {}", values.join(" "));
            }
        }

        let mut pointer = (0, 0);
        for (frame, input) in &self.changes {
            let mut words = vec![frame.to_string()];
            words.extend(spec.button_names(input.buttons).map(str::to_owned));
            if input.pointer != pointer {
                pointer = input.pointer;
                words.push(format!("@{},{}", pointer.0, pointer.1));
            }
            words.extend(input.typed.chars().map(|c| match c {
                c if c.is_ascii_alphanumeric() => format!("\"{c}\""),
                c => format!("U+{:04X}", c as u32),
            }));
            let _ = writeln!(text, "{}", words.join(" "));
        }
        text
    }
}

fn apply_word(word: &str, spec: &Spec, input: &mut Input) -> Result<(), Diagnostic> {
    if let Some(position) = word.strip_prefix('@') {
        let position = position.split_once(',').and_then(|(x, y)| Some((x.parse().ok()?, y.parse().ok()?)));
        input.pointer = position.ok_or_else(|| {
            Diagnostic::error(format!("`{word}` is not a pointer position"))
                .help("write @X,Y with no blank, such as @10,200")
        })?;
    } else if let Some(text) = word.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        input.typed.push_str(text);
    } else if let Some(code) = word.strip_prefix("U+") {
        let typed = u32::from_str_radix(code, 16).ok().and_then(char::from_u32);
        input.typed.push(typed.ok_or_else(|| Diagnostic::error(format!("`{word}` is not a character")))?);
    } else {
        input.buttons |= spec.button_mask(word).ok_or_else(|| {
            Diagnostic::error(format!("{} has no button `{word}`", spec.title))
                .help(format!("its buttons are: {}", spec.buttons.join(" ")))
                .suggest(word, spec.buttons.iter().copied().filter(|name| name.len() > 1))
        })?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    const SPEC: Spec = Spec {
        name: "toy",
        title: "Toy",
        sample_rate: None,
        buttons: &["left", "A"],
        has_pointer: true,
        has_typing: true,
    };

    fn parse(text: &str) -> Result<InputScript, Diagnostics> {
        InputScript::parse(&SourceFile::new("run.input", text), &SPEC)
    }

    #[test]
    fn buttons_are_held_the_pointer_stays_and_typing_happens_once() {
        let script = parse("#version 1\n2 left a @3,4 \"hi\" U+20 # go\n\n5\n").unwrap();
        let input = |buttons, pointer, typed: &str| Input { buttons, pointer, typed: typed.into() };
        assert_eq!(script.input_at(1), Input::default());
        assert_eq!(script.input_at(2), input(3, (3, 4), "hi "));
        assert_eq!(script.input_at(4), input(3, (3, 4), ""));
        assert_eq!(script.input_at(9), input(0, (3, 4), ""));
    }

    #[test]
    fn every_mistake_is_reported_with_its_line() {
        let text = parse("5 lfet\n3 @1\nx\n").unwrap_err().to_string();
        for part in ["run.input:1", "did you mean `left`", "frame 3 comes after frame 5", "`@1`", "run.input:3"] {
            assert!(text.contains(part), "{text}");
        }
        assert!(parse("#version 2\n").unwrap_err().to_string().contains("newer"));
    }

    #[test]
    fn saved_data_travels_with_a_recording() {
        let mut script = parse("#!saved 0 best 7\n#!saved 9 open 1 -2 # two\n#saved my life\n3 left\n").unwrap();
        assert_eq!(script.saved_at(9), Some(&SavedData::from([("open".to_owned(), vec![1, -2])])));
        assert_eq!(parse(&script.to_text(&SPEC)), Ok(script.clone()));

        script.truncate(0);
        assert_eq!(script.to_text(&SPEC), "#version 1\n#!saved 0 best 7\n");
        assert!(parse("#!saved 0 best x").unwrap_err().to_string().contains("run.input:1"));
    }

    #[test]
    fn a_recording_replays_exactly() {
        let mut random = fastrand::Rng::with_seed(1);
        let inputs: Vec<Input> = (0..500)
            .map(|_| Input {
                buttons: random.u32(0..4),
                pointer: (random.u16(0..2), random.u16(0..2)),
                typed: (0..random.usize(0..2))
                    .filter_map(|_| random.choice("a#\" \né".chars().collect::<Vec<_>>()))
                    .collect(),
            })
            .collect();
        let mut script = InputScript::default();
        (0..).zip(&inputs).for_each(|(frame, input)| script.record(frame, input));
        let replay = parse(&script.to_text(&SPEC)).unwrap();
        (0..).zip(&inputs).for_each(|(frame, input)| assert_eq!(&replay.input_at(frame), input));
    }
}
