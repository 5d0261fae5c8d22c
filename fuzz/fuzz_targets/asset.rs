//! Images, sounds and tile maps, through each machine's pipeline.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (name, machines): (&str, &[usize]) = match data {
        [b'R', ..] => ("a.wav", &[1, 3]),
        [0x89 | 0xFF | b'G' | b'B', ..] => ("a.png", &[0, 1, 2, 3]),
        [b'{', ..] => ("a.json", &[0]),
        _ => ("a.csv", &[0]),
    };
    let machine = machines[data.len() % machines.len()];
    cartwheel_fuzz::small_project(machine, &format!("[assets]\nthing = '{name}'"), &[(name, data)]).open();
});
