//! Indenting in the source editor. Positions count characters, as egui's do.

use std::ops::Range;

const STEP: &str = "    ";

fn offset_of(text: &str, position: usize) -> usize {
    text.char_indices().nth(position).map_or(text.len(), |(offset, _)| offset)
}

/// Gives a line just begun at `position` the indent of the one above, and gives the position after it.
pub(super) fn continue_indent(text: &mut String, position: usize) -> usize {
    let offset = offset_of(text, position);
    let above = text[..offset].strip_suffix('\n').and_then(|before| before.rsplit('\n').next()).unwrap_or_default();
    let indent: String = above.chars().take_while(|c| matches!(c, ' ' | '\t')).collect();
    text.insert_str(offset, &indent);
    position + indent.len()
}

/// Moves the lines that `selection` touches in or out by one step, and gives those lines as the new selection.
pub(super) fn shift_lines(text: &mut String, selection: Range<usize>, is_inwards: bool) -> Range<usize> {
    let start = text[..offset_of(text, selection.start)].rfind('\n').map_or(0, |at| at + 1);
    let last = offset_of(text, selection.end.saturating_sub(1).max(selection.start));
    let end = text[last..].find('\n').map_or(text.len(), |at| last + at);
    let shift = |line: &str| match is_inwards {
        true if line.is_empty() => String::new(),
        true => format!("{STEP}{line}"),
        false => line.strip_prefix('\t').or(line.strip_prefix(STEP)).unwrap_or(line.trim_start_matches(' ')).to_owned(),
    };
    let lines = text[start..end].split('\n').map(shift).collect::<Vec<_>>().join("\n");
    text.replace_range(start..end, &lines);
    let first = text[..start].chars().count();
    first..first + lines.chars().count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn selected_lines_move_in_and_out_whole() {
        let mut text = "é\nab\n\n  c\nd".to_owned();
        let selection = shift_lines(&mut text, 3..10, true);
        assert_eq!((text.as_str(), selection.clone()), ("é\n    ab\n\n      c\nd", 2..17));
        let selection = shift_lines(&mut text, selection, false);
        shift_lines(&mut text, selection, false);
        assert_eq!(text, "é\nab\n\nc\nd");
    }

    #[test]
    fn a_new_line_keeps_the_indent() {
        let mut text = "\t é\nx".to_owned();
        assert_eq!((continue_indent(&mut text, 4), text.as_str()), (6, "\t é\n\t x"));
    }
}
