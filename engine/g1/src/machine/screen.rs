//! The screen and what draws on it.

/// The bits of a pixel that make it opaque.
pub(crate) const OPAQUE: u32 = 0xff00_0000;

/// So many pixels of a row count as one unit of work.
pub(crate) const PIXELS_A_UNIT: usize = 16;

/// Pixels are kept as the bytes red, green, blue, 255, so that a picture needs no conversion.
pub(crate) struct Screen {
    pub width: i32,
    pub height: i32,
    pub pixels: Vec<u32>,
    /// The pixel that is drawn.
    pub colour: u32,
}

impl Screen {
    pub fn new(width: u32, height: u32) -> Self {
        let colour = OPAQUE.to_le();
        Self { width: width as i32, height: height as i32, pixels: vec![colour; (width * height) as usize], colour }
    }

    pub fn set_colour(&mut self, red: i32, green: i32, blue: i32) {
        self.colour = u32::from_ne_bytes([red as u8, green as u8, blue as u8, 255]);
    }

    /// The colour as programs see it.
    pub fn get(&self, x: i32, y: i32) -> Option<i32> {
        self.index(x, y).map(|index| (u32::from_le(self.pixels[index]) & !OPAQUE) as i32)
    }

    fn index(&self, x: i32, y: i32) -> Option<usize> {
        ((0..self.width).contains(&x) && (0..self.height).contains(&y)).then(|| (y * self.width + x) as usize)
    }

    pub fn point(&mut self, x: i32, y: i32) {
        if let Some(index) = self.index(x, y) {
            self.pixels[index] = self.colour;
        }
    }

    /// Returns the work done.
    #[inline]
    pub fn rect(&mut self, x: i32, y: i32, width: i32, height: i32) -> u32 {
        let clip = |start: i32, length: i32, size: i32| {
            start.clamp(0, size) as usize..start.saturating_add(length).clamp(0, size) as usize
        };
        let (columns, rows) = (clip(x, width, self.width), clip(y, height, self.height));
        if columns.is_empty() || rows.is_empty() {
            return 0;
        }
        let stride = self.width as usize;
        let (first, length, count) = (rows.start * stride + columns.start, columns.len(), rows.len());
        match length {
            1 => self.fill_narrow::<1>(first, length, count),
            2..4 => self.fill_narrow::<2>(first, length, count),
            4..8 => self.fill_narrow::<4>(first, length, count),
            8..=16 => self.fill_narrow::<8>(first, length, count),
            17..=32 => self.fill_narrow::<16>(first, length, count),
            _ if length == stride => fill_wide(&mut self.pixels[first..], self.colour, stride, (length * count, 1)),
            _ => fill_wide(&mut self.pixels[first..], self.colour, stride, (length, count)),
        }
        (count * length.div_ceil(PIXELS_A_UNIT)) as u32
    }

    /// Fills rows of `N` to `2 * N` pixels from both ends, with no inner loop. Games scale their pixels up this way.
    fn fill_narrow<const N: usize>(&mut self, first: usize, length: usize, count: usize) {
        let (run, stride) = ([self.colour; N], self.width as usize);
        for row in 0..count {
            let row = &mut self.pixels[first + row * stride..][..length];
            row[..N].copy_from_slice(&run);
            row[length - N..].copy_from_slice(&run);
        }
    }

    /// Returns the work done.
    pub fn line(&mut self, x1: i32, y1: i32, x2: i32, y2: i32) -> u32 {
        const CLIPPING_WORK: u32 = 8;
        let Some([(x1, y1), (x2, y2)]) = self.clip([(x1, y1), (x2, y2)]) else { return CLIPPING_WORK };
        let (dx, dy) = ((x2 - x1).abs(), (y2 - y1).abs());
        let (across, down) = ((x2 - x1).signum(), (y2 - y1).signum() * self.width);

        // Bresenham's steps. The longer axis moves at each one, and the shorter whenever the error has run out.
        let ((long, along), (short, aside)) =
            if dx >= dy { ((dx, across), (dy, down)) } else { ((dy, down), (dx, across)) };
        let (pixels, colour) = (self.pixels.as_mut_slice(), self.colour);
        let (mut index, mut error) = (y1 * self.width + x1, long);
        for _ in 0..=long {
            pixels[index as usize] = colour;
            error -= 2 * short;
            // All ones or none, as a branch here would often be mispredicted.
            let moves_aside = error >> 31;
            error += moves_aside & (2 * long);
            index += along + (moves_aside & aside);
        }
        CLIPPING_WORK + dx.max(dy) as u32
    }

    /// Cohen-Sutherland. The order of ends and edges decides which pixels a clipped line gets.
    fn clip(&self, mut ends: [(i32, i32); 2]) -> Option<[(i32, i32); 2]> {
        /// Where the line from `from` to `to` has `edge` as its second coordinate.
        fn crossing(from: (i32, i32), to: (i32, i32), edge: i32) -> i32 {
            let span = |a: i32, b: i32| i128::from(b) - i128::from(a);
            (i128::from(from.0) + span(from.0, to.0) * span(from.1, edge) / span(from.1, to.1)) as i32
        }
        let (right, bottom) = (self.width - 1, self.height - 1);
        loop {
            let outside = ends.map(|(x, y)| [y > bottom, y < 0, x > right, x < 0]);
            let Some(end) = outside.iter().position(|edges| edges.contains(&true)) else { return Some(ends) };
            if (0..4).any(|edge| outside[0][edge] && outside[1][edge]) {
                return None;
            }
            let [from, to] = ends;
            let at_row = |y| (crossing(from, to, y), y);
            let at_column = |x| (x, crossing((from.1, from.0), (to.1, to.0), x));
            ends[end] = match outside[end] {
                [true, ..] => at_row(bottom),
                [_, true, ..] => at_row(0),
                [_, _, true, _] => at_column(right),
                _ => at_column(0),
            };
        }
    }
}

/// Fills `count` rows of `length` pixels, at least 32, with the widest stores that the processor has.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn fill_wide(pixels: &mut [u32], colour: u32, stride: usize, (length, count): (usize, usize)) {
    let run = [colour; 32];
    for row in 0..count {
        let row = &mut pixels[row * stride..][..length];
        for place in row.as_chunks_mut().0 {
            *place = run;
        }
        row[length - run.len()..].copy_from_slice(&run);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Bresenham's line in the form that cg1 has, which decides each tie.
    fn plain_line(screen: &mut Screen, (mut x, mut y): (i32, i32), end: (i32, i32)) {
        let (dx, dy) = ((end.0 - x).abs(), (end.1 - y).abs());
        let mut error = dx - dy;
        screen.point(x, y);
        while (x, y) != end {
            let twice = 2 * error;
            if twice > -dy {
                (error, x) = (error - dy, x + (end.0 - x).signum());
            }
            if twice < dx {
                (error, y) = (error + dx, y + (end.1 - y).signum());
            }
            screen.point(x, y);
        }
    }

    #[test]
    fn a_line_in_any_direction_has_bresenhams_pixels() {
        for end in (0..41).flat_map(|x| (0..41).map(move |y| (x, y))) {
            let [mut drawn, mut expected] = [(); 2].map(|()| Screen { colour: 1, ..Screen::new(41, 41) });
            drawn.line(20, 20, end.0, end.1);
            plain_line(&mut expected, (20, 20), end);
            assert!(drawn.pixels == expected.pixels, "{end:?}");
        }
    }
}
