//! The picture and the sound that a frame leaves in memory.

/// The screen's width and height in pixels.
pub const SCREEN_SIDE: usize = 256;
/// How many samples each frame plays.
pub const SAMPLES_PER_FRAME: usize = 256;

const PIXELS: usize = SCREEN_SIDE * SCREEN_SIDE;

/// Red, green and blue for each pixel value: `36 r + 6 g + b` with six levels each, and black from 216 on.
pub const PALETTE: [[u8; 3]; 256] = {
    let mut palette = [[0; 3]; 256];
    let mut index = 0;
    while index < 216 {
        palette[index as usize] = [index / 36 * 0x33, index / 6 % 6 * 0x33, index % 6 * 0x33];
        index += 1;
    }
    palette
};

static RGBA: [[u8; 4]; 256] = {
    let mut colours = [[0; 4]; 256];
    let mut index = 0;
    while index < 256 {
        let [red, green, blue] = PALETTE[index];
        colours[index] = [red, green, blue, 255];
        index += 1;
    }
    colours
};

/// What the last complete frame showed and played.
pub(crate) struct Output {
    pub pixels: Vec<u8>,
    pub rgba: Vec<[u8; 4]>,
    pub samples: [i16; SAMPLES_PER_FRAME],
}

impl Output {
    pub fn new() -> Self {
        Self { pixels: vec![0; PIXELS], rgba: vec![RGBA[0]; PIXELS], samples: [0; SAMPLES_PER_FRAME] }
    }

    /// Shows a screenful of pixel values, converting only the rows that differ.
    pub fn show(&mut self, pixels: &[u8]) {
        let shown = self.pixels.chunks_exact_mut(SCREEN_SIDE).zip(self.rgba.chunks_exact_mut(SCREEN_SIDE));
        for (new, (old, rgba)) in pixels.chunks_exact(SCREEN_SIDE).zip(shown) {
            if new != old {
                old.copy_from_slice(new);
                rgba.iter_mut().zip(new).for_each(|(colour, &pixel)| *colour = RGBA[usize::from(pixel)]);
            }
        }
    }

    /// Plays a frame of signed 8-bit samples.
    pub fn play(&mut self, samples: &[u8]) {
        self.samples.iter_mut().zip(samples).for_each(|(wide, &sample)| *wide = i16::from_be_bytes([sample, 0]));
    }

    /// Shows and plays what the header points at.
    pub fn take_from(&mut self, memory: &[u8]) {
        self.show(&memory[usize::from(memory[5]) << 16..][..PIXELS]);
        self.play(&memory[usize::from(memory[6]) << 16 | usize::from(memory[7]) << 8..][..SAMPLES_PER_FRAME]);
    }

    /// The pixels and then the samples, as [`Self::restore`] takes them.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.pixels.iter().copied().chain(self.samples.iter().map(|sample| sample.to_be_bytes()[0])).collect()
    }

    /// The length of [`Self::to_bytes`].
    pub const BYTES: usize = PIXELS + SAMPLES_PER_FRAME;

    pub fn restore(&mut self, bytes: &[u8]) {
        self.show(&bytes[..PIXELS]);
        self.play(&bytes[PIXELS..]);
    }
}
