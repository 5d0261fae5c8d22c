//! The screen and what draws on it.

/// The bits of a pixel that make it opaque.
pub(crate) const OPAQUE: u32 = 0xff00_0000;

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
    pub fn rect(&mut self, x: i32, y: i32, width: i32, height: i32) -> u32 {
        const PIXELS_A_UNIT: usize = 16;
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
            _ if length == stride => self.pixels[first..][..length * count].fill(self.colour),
            _ => (0..count).for_each(|row| self.pixels[first + row * stride..][..length].fill(self.colour)),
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
        let (mut index, mut error) = (y1 * self.width + x1, dx - dy);
        for _ in 0..=dx.max(dy) {
            self.pixels[index as usize] = self.colour;
            let twice = 2 * error;
            if twice > -dy {
                error -= dy;
                index += across;
            }
            if twice < dx {
                error += dx;
                index += down;
            }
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
