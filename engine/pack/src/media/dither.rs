//! Reducing a channel to a few evenly spaced levels.

use crate::manifest::{Asset, AssetOption, OptionShape};

pub const DITHER: AssetOption = AssetOption {
    name: "dither",
    help: "Whether shades that the machine lacks are mixed from those that it has. On by default.",
    shape: OptionShape::Flag,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dither {
    /// The nearest level.
    Off,
    /// Floyd-Steinberg, the best for a still picture.
    Diffused,
    /// A Bayer matrix, which does not shimmer from frame to frame.
    Ordered,
}

impl Dither {
    /// This method, unless the asset turns dithering off.
    pub fn unless_off(self, asset: &Asset) -> Self {
        if asset.flag(&DITHER) == Some(false) { Self::Off } else { self }
    }

    /// For each value of a picture `width` wide, a level from 0 (for 0) to `top` (for 255).
    pub fn levels(self, values: &[u8], width: usize, top: u8) -> Vec<u8> {
        const BAYER: [[i32; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
        /// One level in the fixed point that errors are carried in.
        const STEP: i32 = 255 * 16;
        let top = i32::from(top);
        let mut levels = Vec::with_capacity(values.len());
        let (mut errors, mut errors_below) = (vec![0; width + 2], vec![0; width + 2]);
        for (y, row) in values.chunks(width).enumerate() {
            for (x, &value) in row.iter().enumerate() {
                let wanted = i32::from(value) * top * 16 + errors[x + 1] / 16;
                let threshold =
                    if self == Self::Ordered { (2 * BAYER[y % 4][x % 4] + 1) * STEP / 32 } else { STEP / 2 };
                let level = ((wanted + threshold) / STEP).clamp(0, top);
                levels.push(level as u8);
                if self == Self::Diffused {
                    let error = wanted - level * STEP;
                    errors[x + 2] += 7 * error;
                    errors_below[x] += 3 * error;
                    errors_below[x + 1] += 5 * error;
                    errors_below[x + 2] += error;
                }
            }
            std::mem::swap(&mut errors, &mut errors_below);
            errors_below.fill(0);
        }
        levels
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exact_levels_are_kept_and_others_average_out() {
        for dither in [Dither::Off, Dither::Diffused, Dither::Ordered] {
            assert_eq!(dither.levels(&[0, 51, 102, 153, 204, 255].repeat(8), 6, 5), [0, 1, 2, 3, 4, 5].repeat(8));
        }
        let lit = |dither: Dither| dither.levels(&[64; 4096], 64, 1).iter().filter(|&&level| level == 1).count();
        assert_eq!((lit(Dither::Off), lit(Dither::Ordered)), (0, 1024));
        assert!(lit(Dither::Diffused).abs_diff(1028) < 30);
    }
}
