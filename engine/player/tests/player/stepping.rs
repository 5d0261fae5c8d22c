//! Stepping by source line.

use std::time::Duration;

use cartwheel_machine::{Input, Location};
use cartwheel_player::code::Stride::{Into, Out, Over};
use cartwheel_player::code::{LineStep, Stride};
use cartwheel_player::{Advance, Session};

use crate::session_of;

const G1: &str = "#include <math>
proc inner(n)
    mov 100 clamp($n, 0, 5)
    mov 101 1
end
proc outer()
    inner(7)
    mov 102 1
end
tick:
    mov 103 1
    outer()
    mov 104 1
";

/// A session that stands before a line.
fn stopped_at(name: &str, source: &str, line: u32) -> Session {
    let mut session = session_of(name, source);
    for _ in 0..10_000 {
        if session.machine().location().is_some_and(|at| at.line == line && at.file.ends_with(name)) {
            return session;
        }
        session.step(&Input::default());
    }
    panic!("line {line} never runs");
}

/// The line reached by each step.
fn lines_after(session: &mut Session, strides: &[Stride]) -> Vec<u32> {
    let step = |&stride: &Stride| {
        LineStep::new(stride, session.machine()).advance(session, &Input::default(), Duration::MAX);
        session.machine().location().unwrap().line
    };
    strides.iter().map(step).collect()
}

#[test]
fn g1_steps_over_into_and_out_of_procedures_and_past_the_library() {
    assert_eq!(lines_after(&mut stopped_at("a.g1", G1, 11), &[Over, Over]), [12, 13]);

    let mut session = stopped_at("a.g1", G1, 12);
    assert_eq!(lines_after(&mut session, &[Into, Into, Into]), [7, 3, 4]);
    let chain = session.machine().call_chain();
    let names: Vec<_> = chain.iter().filter_map(|call| Some(call.procedure?.name.as_str())).collect();
    assert_eq!(names[..2], ["inner", "outer"]);
    assert_eq!(lines_after(&mut session, &[Out, Out]), [8, 13]);
}

#[test]
fn mlg1_steps_by_its_own_lines() {
    let source = "fn twice(n) {\n  let m = n * 2\n  return m\n}\nfn tick() {\n  let a = twice(4)\n  a = a + 1\n}\n";
    assert_eq!(lines_after(&mut stopped_at("a.mlg1", source, 6), &[Over]), [7]);
    assert_eq!(lines_after(&mut stopped_at("a.mlg1", source, 6), &[Into, Over]), [2, 3]);
}

#[test]
fn a_breakpoint_inside_a_call_ends_a_step_over_it() {
    let mut session = stopped_at("a.g1", G1, 12);
    let file = session.machine().location().unwrap().file;
    session.breakpoints.toggle(Location { file, line: 4 });
    assert_eq!(lines_after(&mut session, &[Over]), [4]);
}

#[test]
fn an_endless_call_gives_the_time_back() {
    let mut session = stopped_at("a.g1", "proc spin()\n  while 1\n    mov 100 1\n  end\nend\ntick:\n  spin()\n", 7);
    let step = LineStep::new(Over, session.machine());
    assert_eq!(step.advance(&mut session, &Input::default(), Duration::ZERO), Advance::Unfinished);
}
