//! What one square of a layer holds.

const FLIP_X: u32 = 1 << 31;
const FLIP_Y: u32 = 1 << 30;
const DIAGONAL: u32 = 1 << 29;
/// On hexagonal maps only.
const THIRD_OF_A_TURN: u32 = 1 << 28;
const FLAGS: u32 = FLIP_X | FLIP_Y | DIAGONAL | THIRD_OF_A_TURN;

/// A tile's number among all of a map's tilesets, with its flips in the top four bits, as Tiled stores it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cell(pub u32);

/// How a tile is mirrored. The diagonal comes first: it swaps x and y.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flips {
    /// Left and right are swapped.
    pub x: bool,
    /// Top and bottom are swapped.
    pub y: bool,
    /// The top right and bottom left corners are swapped.
    pub diagonal: bool,
}

impl Cell {
    /// No tile.
    pub const EMPTY: Self = Self(0);

    /// A tile that is not flipped.
    pub fn new(number: u32) -> Self {
        Self(number & !FLAGS)
    }

    /// The number without its flips; 0 for no tile.
    pub fn number(self) -> u32 {
        self.0 & !FLAGS
    }

    /// Whether there is no tile.
    pub fn is_empty(self) -> bool {
        self.number() == 0
    }

    /// Whether the tile is flipped or turned in any way.
    pub fn is_flipped(self) -> bool {
        !self.is_empty() && self.0 & FLAGS != 0
    }

    /// How it is mirrored.
    pub fn flips(self) -> Flips {
        Flips { x: self.0 & FLIP_X != 0, y: self.0 & FLIP_Y != 0, diagonal: self.0 & DIAGONAL != 0 }
    }

    /// Another tile, flipped as this one is.
    pub fn with_number(self, number: u32) -> Self {
        Self(self.0 & FLAGS | number & !FLAGS)
    }

    /// The same tile with these flips. An empty cell has none.
    pub fn with_flips(self, flips: Flips) -> Self {
        if self.is_empty() {
            return Self::EMPTY;
        }
        let bit = |is_set: bool, bit: u32| if is_set { bit } else { 0 };
        let unchanged = self.0 & !(FLIP_X | FLIP_Y | DIAGONAL);
        Self(unchanged | bit(flips.x, FLIP_X) | bit(flips.y, FLIP_Y) | bit(flips.diagonal, DIAGONAL))
    }
}

impl Flips {
    /// These flips, and then a quarter turn clockwise.
    pub fn turned(self) -> Self {
        Self { x: !self.y, y: self.x, diagonal: !self.diagonal }
    }

    /// The point of the plain tile that shows at a point of the flipped one. Both run from 0 to 1.
    pub fn source_of(self, [x, y]: [f32; 2]) -> [f32; 2] {
        let x = if self.x { 1.0 - x } else { x };
        let y = if self.y { 1.0 - y } else { y };
        if self.diagonal { [y, x] } else { [x, y] }
    }
}
