//! Compiling a game's worth of source, and ten times that.

use cartwheel_mlg1::{Options, compile};
use cartwheel_source::{MemoryFiles, SourceFile};
use divan::Bencher;

const FUNCTION_LINES: usize = 20;

fn main() {
    divan::main();
}

fn function(number: usize) -> String {
    format!(
        "// Moves the things of kind {number}.
fn move_{number}(speed, limit) {{
    let moved = 0
    for (let i = 0; i < COUNT; i = i + 1) {{
        let at = things + 2 * i
        let x = get(at) + speed * DELTA / 16
        if (x < 0) + (x >= limit) {{
            x = wrap(x, 0, limit)
        }}
        else if x == {number} {{
            continue
        }}
        set(at, x)
        color(x % 256, {number} % 256, 90)
        rect(x, clamp(get(at + 1), 0, HEIGHT), 2, 2)
        moved = moved + abs(x - limit)
    }}
    return moved + move_{}(speed + 1, limit)
}}

",
        number + 1
    )
}

/// A program of about so many lines, all of which are reached.
fn source(lines: usize) -> String {
    let count = lines / FUNCTION_LINES;
    let header = "include \"math\"\ndefine COUNT 8\nglobal things[2 * COUNT]\nfn tick() { move_0(1, WIDTH) }\n";
    let functions: String = (0..count).map(function).collect();
    format!("{header}{functions}fn move_{count}(speed, limit) {{ return 0 }}")
}

#[divan::bench(args = [2_000, 20_000, 200_000], sample_count = 10)]
fn compile_lines(bencher: Bencher, lines: usize) {
    let text = source(lines);
    bencher.bench_local(|| {
        compile(&SourceFile::new("bench.mlg1", text.as_str()), &MemoryFiles::default(), &Options::default()).unwrap()
    });
}
