//! Commands for whatever is selected, be it cells or objects.

use super::{Desk, LayerKind, Tool, Turn};

impl Desk {
    /// Whether [`Self::cancel`] has something to do.
    pub fn can_cancel(&self) -> bool {
        self.gesture.is_some() || self.selection.is_some() || !self.selected.is_empty()
    }

    /// Drops the gesture, if there is one, and the selection.
    pub fn cancel(&mut self) {
        if self.gesture.take().is_some() {
            self.history.cancel();
        }
        self.selection = None;
        self.selected.clear();
        self.settle();
    }

    /// Flips or turns what is selected, or else the brush.
    pub fn turn(&mut self, turn: Turn) {
        self.release();
        if !self.selected.is_empty() && self.tool == Tool::Objects {
            self.turn_objects(turn);
        } else if self.selection.is_some() && self.tool == Tool::Select {
            self.turn_selection(turn);
        } else {
            self.brush = turn.grid(&self.brush);
        }
    }

    /// Moves what is selected by cells, or objects by pixels if they do not keep to the grid.
    pub fn nudge(&mut self, way: [i32; 2]) {
        self.release();
        self.nudge_selection(way);
        self.nudge_objects(way);
    }

    /// Selects the whole layer.
    pub fn select_all(&mut self) {
        let is_on_objects = self.tool.layer_kind() == LayerKind::Objects;
        self.set_tool(if is_on_objects { Tool::Objects } else { Tool::Select });
        self.selected = (0..self.objects().len()).collect();
        self.selection = Some(self.level().map.area()).filter(|area| !is_on_objects && area.count() > 0);
    }

    /// Empties the selected cells, or removes the selected objects.
    pub fn delete(&mut self) {
        self.release();
        self.clear_selection();
        self.remove_selected_objects();
    }
}
