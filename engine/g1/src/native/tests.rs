//! Programs must do the same compiled as interpreted.

use cartwheel_machine::{Engine, Input, Machine, Progress};
use fastrand::Rng;

use super::*;
use crate::G1;
use crate::instruction::{Instruction, Opcode, Operand};
use crate::machine::back_end::BackEnd;
use crate::machine::generator::{EDGES, Met, compare_with_interpreter, generate, seeds};
use crate::program::Meta;

fn eager(random: &mut Rng) -> Tuning {
    Tuning { chunk_length: random.choice([5, 24, 2048]).unwrap(), hot_after: 0, longest_in_foreground: usize::MAX }
}

#[test]
fn wherever_compiled_code_stops_the_interpreter_has_the_same_state() {
    let mut met = Met::default();
    for seed in seeds(250) {
        let mut random = Rng::with_seed(seed);
        let image = generate(&mut random).image;
        let mut native = Native::new(image.clone(), eager(&mut random));
        (0..native.tiers.len()).for_each(|chunk| native.submit(chunk));

        let is_compiled = native.tiers.iter().all(|tier| matches!(tier, Tier::Compiled(_)));
        assert!(is_compiled || !Native::is_supported(), "seed {seed}");
        compare_with_interpreter(&image, seed, &mut met, |core| native.run(core));
    }
    assert!(met.faults > 100 && met.ticks > 100);
}

fn state(machine: &G1) -> Vec<u8> {
    let mut state = Vec::new();
    machine.save_state(&mut state);
    state
}

#[test]
fn frames_are_the_same_however_they_are_interrupted_saved_and_restored() {
    for seed in seeds(120) {
        let mut random = Rng::with_seed(!seed);
        let program = generate(&mut random);
        let mut plain = G1::new(program.clone(), Engine::Interpreter);
        let in_background = Tuning { longest_in_foreground: 0, hot_after: 2, ..eager(&mut random) };
        let native =
            |tuning| G1::with_back_end(program.clone(), BackEnd::Native(Native::new(program.image.clone(), tuning)));
        let mut machines = [
            native(eager(&mut random)),
            native(in_background),
            G1::portable(program.clone()),
            G1::new(program.clone(), Engine::Interpreter),
        ];
        let mut current = 0;
        for _ in 0..12 {
            let input = Input { buttons: random.u32(..256), ..Input::default() };
            let expected = plain.run(&input, 20_000);
            if expected == Ok(Progress::Interrupted) {
                break;
            }
            let (mut outcome, mut text) = (Ok(Progress::Interrupted), Vec::new());
            while outcome == Ok(Progress::Interrupted) {
                let machine = &mut machines[current];
                outcome =
                    if random.u8(..8) == 0 { machine.step(&input) } else { machine.run(&input, random.u64(..300)) };
                text.extend(machine.take_text());
                let saved = state(machine);
                current = random.usize(..machines.len());
                machines[current].load_state(&saved).unwrap();
            }
            assert_eq!((outcome, text), (expected, plain.take_text()), "seed {seed}");
            assert!(state(&machines[current]) == state(&plain), "seed {seed}");
        }
    }
}

#[test]
fn division_is_exact_at_every_edge() {
    use Operand::{Cell, Literal};
    let divisors = EDGES.into_iter().chain([7, 10, 330, -3, 4096, 65536, -(1 << 30)]).filter(|&divisor| divisor != 0);
    for divisor in divisors {
        let operations = [Opcode::Div, Opcode::Mod].into_iter().flat_map(|it| [(it, Literal(divisor)), (it, Cell(17))]);
        let code =
            (20..).zip(operations).map(|(to, (opcode, by))| Instruction::new(opcode, [Literal(to), Cell(16), by]));
        let meta = Meta { memory: 32, width: 1, height: 1, tick_rate: 60 };
        let image = Arc::new(Image { meta, code: code.collect(), start: None, tick: Some(0), data: Vec::new() });
        let mut native = Native::new(image.clone(), Tuning::default());
        native.submit(0);
        for dividend in EDGES.into_iter().flat_map(|edge| [edge.wrapping_sub(1), edge, edge.wrapping_add(1)]) {
            let [mut fast, mut slow] = [(); 2].map(|()| Core { next: 0, fuel: 9, ..Core::new(&image) });
            fast.memory[16..18].copy_from_slice(&[dividend, divisor]);
            slow.memory.clone_from(&fast.memory);
            native.run(&mut fast).unwrap();
            slow.interpret(&image.code, 0, 0).unwrap();
            assert_eq!(fast.memory, slow.memory);
        }
    }
}

fn rectangles_near_edges() -> impl Iterator<Item = [i32; 4]> {
    let places = || (-9..14).chain([i32::MIN, i32::MAX - 1, i32::MAX]);
    let corners = places().flat_map(move |x| places().map(move |y| (x, y)));
    corners.flat_map(|(x, y)| (-1..11).flat_map(move |width| (0..3).map(move |height| [x, y, width, height])))
}

#[test]
fn small_rectangles_are_exact_at_every_edge_of_the_screen() {
    use Operand::{Cell, Literal};
    let known = [(1, 1), (3, 2), (4, 4), (5, 8), (7, 3), (8, 8), (9, 1)].map(|(w, h)| [Literal(w), Literal(h)]);

    for [width, height] in known.into_iter().chain([[Cell(18), Literal(1)], [Cell(18), Cell(19)]]) {
        let code = vec![Instruction::new(Opcode::Rect, [Cell(16), Cell(17), width, height])];
        let meta = Meta { memory: 32, width: 11, height: 8, tick_rate: 60 };
        let image = Arc::new(Image { meta, code, start: None, tick: Some(0), data: Vec::new() });
        let mut native = Native::new(image.clone(), Tuning::default());
        native.submit(0);

        for [x, y, width, height] in rectangles_near_edges() {
            let [mut fast, mut slow] = [(); 2].map(|()| {
                let mut core = Core { next: 0, fuel: 99, ..Core::new(&image) };
                core.memory[16..20].copy_from_slice(&[x, y, width, height]);
                core.screen.set_colour(1, 2, 3);
                core
            });
            native.run(&mut fast).unwrap();
            slow.interpret(&image.code, 0, 0).unwrap();
            assert_eq!((fast.screen.pixels, fast.fuel), (slow.screen.pixels, slow.fuel), "{x} {y} {width} {height}");
        }
    }
}
