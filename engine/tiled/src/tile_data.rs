//! A tile layer's cells in its node: one rectangle in a finite map, and chunks in an infinite one.

use crate::encoding::write_row;
use crate::tree::{Node, Parsed, Reader, Syntax, Value};
use crate::{Area, Cell, Encoding, Grid, MAX_LAYER_CELLS, MAX_MAP_CELLS};

/// Tiled's default. It reads chunks of any size.
const CHUNK_SIDE: i32 = 16;

/// Reads the layers of one map, and counts their cells towards the limit.
pub(crate) struct TileReader<'a> {
    pub reader: Reader<'a>,
    /// For layers that do not give their own size.
    pub map_area: Area,
    pub is_infinite: bool,
    pub cells_so_far: usize,
}

impl TileReader<'_> {
    /// On success the cells are taken out of the node, which would otherwise hold them a second time.
    pub fn read(&mut self, layer: &mut Node) -> Parsed<(Grid, Encoding)> {
        let syntax = self.reader.syntax;
        let data = match syntax {
            Syntax::Xml => layer.child("data").ok_or_else(|| self.damage(layer, layer, "has no data"))?,
            Syntax::Json => layer,
        };
        let chunks: Vec<&Node> = data.children(syntax.pick("chunk", "chunks")).collect();
        let encoding = self.encoding_of(layer, data, chunks.first().unwrap_or(&data))?;

        let has_own_cells = match syntax {
            Syntax::Xml => data.get("tile").is_some() || !data.body().trim().is_empty(),
            Syntax::Json => data.get("data").is_some(),
        };
        let grid = if chunks.is_empty() && (has_own_cells || !self.is_infinite) {
            let width = self.reader.size(layer, "width")?.unwrap_or(self.map_area.width);
            let height = self.reader.size(layer, "height")?.unwrap_or(self.map_area.height);
            self.rectangle(layer, data, Area::sized(width, height), encoding)?
        } else {
            self.join_chunks(layer, &chunks, encoding)?
        };

        for (key, value) in &mut layer.entries {
            if key == "data" || key == "chunks" {
                *value = Value::Gap;
            }
        }
        Ok((grid, encoding))
    }

    fn damage(&self, layer: &Node, place: &Node, cause: impl std::fmt::Display) -> cartwheel_source::Diagnostics {
        self.reader.error(place, format!("its layer `{:.80}` {cause}", layer.text("name").unwrap_or_default()))
    }

    /// JSON need not name its encoding, so the `first` node with cells is looked at.
    fn encoding_of(&self, layer: &Node, data: &Node, first: &Node) -> Parsed<Encoding> {
        let compression = data.text("compression").unwrap_or_default();
        let unnamed = match (self.reader.syntax, first.get("data")) {
            (Syntax::Xml, _) => "",
            (Syntax::Json, Some(Value::Text(_))) => "base64",
            (Syntax::Json, _) => "csv",
        };
        match data.text("encoding").filter(|name| !name.is_empty()).as_deref().unwrap_or(unnamed) {
            "" => Ok(Encoding::Elements),
            "csv" => Ok(Encoding::Csv),
            "base64" => Encoding::compressed_with(&compression)
                .ok_or_else(|| self.damage(layer, data, format!("has the unknown compression `{compression:.40}`"))),
            other => Err(self.damage(layer, data, format!("has the unknown encoding `{other:.40}`"))),
        }
    }

    fn count(&mut self, layer: &Node, area: Area) -> Parsed<()> {
        if area.count() > MAX_LAYER_CELLS {
            return Err(self.damage(layer, layer, format!("has more than the limit of {MAX_LAYER_CELLS} cells")));
        }
        self.cells_so_far += area.count();
        if self.cells_so_far > MAX_MAP_CELLS {
            return Err(self.damage(layer, layer, format!("takes the map past the limit of {MAX_MAP_CELLS} cells")));
        }
        Ok(())
    }

    fn rectangle(&mut self, layer: &Node, holder: &Node, area: Area, encoding: Encoding) -> Parsed<Grid> {
        self.count(layer, area)?;

        let cells = match holder.get(self.reader.syntax.pick("tile", "data")) {
            Some(Value::Cells(cells, _)) => Ok(cells.clone()),
            Some(Value::Text(text)) => encoding.decode(text, area.count()),
            Some(Value::List(items)) if items.is_empty() => Ok(Vec::new()),
            Some(_) => Err(std::io::Error::other("not all its cells are tiles' numbers")),
            None => encoding.decode(&holder.body(), area.count()),
        };
        let cells = cells.map_err(|cause| self.damage(layer, holder, format!("is damaged: {cause}")))?;

        if cells.len() != area.count() {
            return Err(self.damage(layer, holder, format!("does not have {}x{} cells", area.width, area.height)));
        }
        Ok(Grid::from_cells(area, cells.into_iter().map(Cell).collect()))
    }

    /// One grid, just large enough for the tiles in the chunks.
    fn join_chunks(&mut self, layer: &Node, chunks: &[&Node], encoding: Encoding) -> Parsed<Grid> {
        let mut pieces = Vec::new();
        for chunk in chunks {
            let area = Area {
                left: self.reader.integer(chunk, "x")?.unwrap_or(0),
                top: self.reader.integer(chunk, "y")?.unwrap_or(0),
                width: self.reader.size(chunk, "width")?.unwrap_or(0),
                height: self.reader.size(chunk, "height")?.unwrap_or(0),
            };
            pieces.push(self.rectangle(layer, chunk, area, encoding)?);
        }

        let used = pieces.iter().fold(Area::default(), |used, piece| used.union(piece.used_area()));
        self.count(layer, used)?;

        let mut grid = Grid::empty(used);
        for ([x, y], cell) in pieces.iter().flat_map(Grid::tiles) {
            grid.set(x, y, cell);
        }
        Ok(grid)
    }
}

/// Puts a grid into its layer's node.
pub(crate) fn write(layer: &mut Node, grid: &Grid, encoding: Encoding, syntax: Syntax, is_infinite: bool) {
    let mut data = match syntax {
        Syntax::Xml => Node::default(),
        Syntax::Json => std::mem::take(layer),
    };
    if encoding.is_base64() {
        data.update_text("encoding", "base64");
    } else if data.get("encoding").is_some() || (syntax, encoding) == (Syntax::Xml, Encoding::Csv) {
        data.update_text("encoding", "csv");
    }
    data.update_text("compression", encoding.compression());

    if is_infinite {
        let chunks = chunk_areas(grid).map(|area| ("chunk", chunk(&grid.part(area), encoding, syntax)));
        data.put_children(syntax, syntax.pick("chunk", "chunks"), chunks.collect());
    } else {
        put_cells(&mut data, grid, encoding, syntax);
    }

    match syntax {
        Syntax::Xml => layer.set("data", Value::Node(data)),
        Syntax::Json => *layer = data,
    }
    if !is_infinite {
        layer.update_number("width", grid.area().width, -1.0);
        layer.update_number("height", grid.area().height, -1.0);
    } else if syntax == Syntax::Json {
        let whole = chunk_areas(grid).fold(Area::default(), Area::union);
        layer.update_number("startx", whole.left, 0.0);
        layer.update_number("starty", whole.top, 0.0);
        layer.update_number("width", whole.width, -1.0);
        layer.update_number("height", whole.height, -1.0);
    }
}

/// The chunks that have a tile, row by row.
fn chunk_areas(grid: &Grid) -> impl Iterator<Item = Area> {
    let corner = |([x, y], _): ([i32; 2], Cell)| [y, x].map(|along| along - along.rem_euclid(CHUNK_SIDE));
    let corners: std::collections::BTreeSet<[i32; 2]> = grid.tiles().map(corner).collect();
    corners.into_iter().map(|[top, left]| Area { left, top, width: CHUNK_SIDE as u32, height: CHUNK_SIDE as u32 })
}

fn chunk(grid: &Grid, encoding: Encoding, syntax: Syntax) -> Node {
    let Area { left, top, width, height } = grid.area();
    let mut node = Node::default().with_number("x", left).with_number("y", top);
    node = node.with_number("width", width).with_number("height", height);
    put_cells(&mut node, grid, encoding, syntax);
    node
}

fn put_cells(holder: &mut Node, grid: &Grid, encoding: Encoding, syntax: Syntax) {
    let cells: Vec<u32> = grid.cells().iter().map(|cell| cell.0).collect();
    let width = (grid.area().width as usize).max(1);

    match (syntax, encoding) {
        (Syntax::Json, Encoding::Csv | Encoding::Elements) => holder.set("data", Value::Cells(cells, width)),
        (Syntax::Json, _) => holder.set("data", Value::Text(encoding.encode(&cells))),
        (Syntax::Xml, Encoding::Elements) => holder.set("tile", Value::Cells(cells, width)),
        (Syntax::Xml, Encoding::Csv) => {
            let mut text = String::new();
            for row in cells.chunks(width) {
                text += if text.is_empty() { "\n" } else { ",\n" };
                write_row(&mut text, row);
            }
            holder.set("", Value::Body(text + "\n"));
        }
        (Syntax::Xml, _) => holder.set("", Value::Body(format!("\n   {}\n  ", encoding.encode(&cells)))),
    }
}
