//! What stands in for General MIDI's instruments and drums.

const SQUARE: i32 = 0;
const TRIANGLE: i32 = 1;
const SAWTOOTH: i32 = 2;
const NOISE: i32 = 3;

/// A waveform and how it dies away.
#[derive(Clone, Copy, Debug)]
pub struct Timbre {
    /// g1's number for it.
    pub waveform: i32,
    /// The milliseconds in which the volume falls to what is sustained.
    pub fade: u32,
    /// The percent of the volume that is left then.
    pub sustain: i32,
    /// A drum's hertz at its start and at its end, whatever its key.
    pub sweep: Option<[i32; 2]>,
    /// From 0 to 1. It evens out how loud the waveforms seem.
    pub level: f64,
}

impl Timbre {
    /// By the families of eight programs.
    pub fn of_program(program: u8) -> Self {
        let (waveform, fade, sustain) = match program {
            0..8 => (SQUARE, 700, 15),               // pianos
            8..16 => (TRIANGLE, 600, 10),            // bells and mallets
            16..24 => (SQUARE, 100, 80),             // organs
            24..32 => (SAWTOOTH, 700, 20),           // guitars
            32..40 => (TRIANGLE, 400, 70),           // basses
            45..48 => (TRIANGLE, 400, 10),           // pizzicato, harp and timpani
            40..56 => (SAWTOOTH, 200, 75),           // strings and voices
            56..64 | 81 => (SAWTOOTH, 150, 70),      // brass, and the sawtooth lead
            64..72 | 80..88 => (SQUARE, 150, 70),    // reeds and leads
            72..80 | 88..104 => (TRIANGLE, 200, 85), // pipes and pads
            104..112 => (SAWTOOTH, 500, 20),         // other plucked strings
            112..120 => (TRIANGLE, 250, 0),          // percussion with a pitch
            _ => (NOISE, 500, 30),                   // sound effects
        };
        Self { waveform, fade, sustain, sweep: None, level: level_of(waveform) }
    }

    pub fn of_drum(key: u8) -> Self {
        let (waveform, fade, sweep, level) = match key {
            35 | 36 => (TRIANGLE, 110, [150, 40], 1.0),                // kicks
            37..=40 => (NOISE, 130, [7000, 4000], 0.55),               // snares and the clap
            42 | 44 | 69 | 70 => (NOISE, 45, [15_000; 2], 0.25),       // closed hi-hats and shakers
            46 | 51 | 53 | 54 | 59 => (NOISE, 180, [14_000; 2], 0.22), // the open hi-hat, rides and the tambourine
            49 | 52 | 55 | 57 => (NOISE, 600, [11_000; 2], 0.35),      // crashes
            41..=50 => {
                // The toms, from low to high.
                let hertz = 110 + 16 * (i32::from(key) - 41);
                (TRIANGLE, 170, [hertz, hertz * 2 / 3], 1.0)
            }
            60..=68 => (TRIANGLE, 90, [380, 300], 0.8), // hand drums
            _ => (SQUARE, 50, [1000, 900], 0.3),        // blocks and bells
        };
        Self { waveform, fade, sustain: 0, sweep: Some(sweep), level }
    }

    pub fn is_drum(&self) -> bool {
        self.sweep.is_some()
    }
}

fn level_of(waveform: i32) -> f64 {
    match waveform {
        TRIANGLE => 1.0,
        SAWTOOTH => 0.6,
        _ => 0.45,
    }
}
