//! Sharing out the keyboard between the commands, the bar and the text.

use bevy_egui::egui::{Event, EventFilter, FocusDirection, ImeEvent, Key, Modifiers, Ui};
use cartwheel_player::code::{CodeEditor, Motion};

use super::commands::Command;
use super::{Desk, Reveal, bar, text_id};

/// Takes this frame's events in order, and leaves to egui those that are for another field.
///
/// The order matters: after Ctrl+F the next letters are the bar's, even within one frame.
pub(super) fn take(ui: &Ui, desk: &mut Desk) {
    let mut events = std::mem::take(&mut desk.pane().deferred);
    ui.input_mut(|input| events.append(&mut input.events));

    let (mut left, mut field_has_typing) = (Vec::new(), false);
    let mut events = events.into_iter();
    while let Some(event) = events.next() {
        let is_in_text = hold_focus(ui);
        let is_taken = match event {
            Event::Key { pressed: true, key, physical_key, modifiers, .. } => {
                let command = Command::of(key, physical_key, modifiers);
                let is_bar_key = key == Key::Enter || (key == Key::Tab && desk.pane().finder.shows_replacement);
                let is_for_bar = desk.pane().bar.is_some() && (key == Key::Escape || (is_bar_key && !is_in_text));
                if field_has_typing && (command.is_some() || is_for_bar) {
                    desk.pane().deferred = [event].into_iter().chain(events).collect();
                    // egui has seen them already, and would act on a Tab by itself.
                    ui.memory_mut(|memory| memory.move_focus(FocusDirection::None));
                    break;
                }
                match command {
                    Some(command) => command.run(ui, desk),
                    None if is_for_bar => bar::press(ui, desk, key, modifiers),
                    None => {}
                }
                command.is_some() || is_for_bar || (is_in_text && press(desk, key, modifiers))
            }
            _ => is_in_text && write(ui, desk, &event),
        };
        if !is_taken {
            field_has_typing |= !is_in_text && matches!(event, Event::Text(_) | Event::Paste(_));
            left.push(event);
        }
    }
    hold_focus(ui);
    ui.input_mut(|input| input.events = left);
}

/// Gives the text the focus if nothing else has it, and tells whether it has.
fn hold_focus(ui: &Ui) -> bool {
    ui.memory_mut(|memory| {
        if memory.focused().is_none() {
            memory.request_focus(text_id());
        }
        let has_focus = memory.has_focus(text_id());
        if has_focus {
            // These keys are not egui's to move its focus with.
            let filter = EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: true };
            memory.set_focus_lock_filter(text_id(), filter);
            memory.move_focus(FocusDirection::None);
        }
        has_focus
    })
}

/// Handles typed text and the clipboard. False for any other event.
fn write(ui: &Ui, desk: &mut Desk, event: &Event) -> bool {
    match event {
        Event::Text(text) | Event::Ime(ImeEvent::Commit(text)) => {
            desk.edit(|editor| editor.type_text(text));
            desk.follow_typing(text);
            desk.pane().is_typing = true;
        }
        Event::Paste(text) => desk.edit(|editor| editor.paste(text)),
        Event::Copy | Event::Cut => {
            let editor = desk.editor();
            let span = editor.clipping();
            ui.ctx().copy_text(editor.text()[span.clone()].to_owned());
            if *event == Event::Cut {
                desk.edit(|editor| editor.replace(span, ""));
            }
        }
        _ => return false,
    }
    true
}

/// Handles a key that moves or edits. False for any other.
fn press(desk: &mut Desk, key: Key, held: Modifiers) -> bool {
    if desk.steer_completions(key, held) {
        return true;
    }
    if matches!(key, Key::ArrowUp | Key::ArrowDown | Key::PageUp | Key::PageDown | Key::Enter | Key::Escape) {
        desk.pane().is_typing = false;
    }
    if let Some(motion) = motion_of(key, held, desk.pane().lines_in_view) {
        desk.editor().go(motion, held.shift);
        desk.pane().reveal = Some(Reveal::Just);
        return true;
    }

    let by_word = is_by_word(held);
    match key {
        Key::Backspace => desk.edit(|editor| editor.delete(if by_word { Motion::WordLeft } else { Motion::Left })),
        Key::Delete => desk.edit(|editor| editor.delete(if by_word { Motion::WordRight } else { Motion::Right })),
        Key::Enter => desk.edit(CodeEditor::new_line),
        Key::Tab if held.alt || held.command => return false,
        Key::Tab if held.shift => desk.edit(CodeEditor::outdent),
        Key::Tab => desk.edit(CodeEditor::tab),
        Key::A if held.command => desk.editor().select(0..usize::MAX),
        Key::Z if held.command && !held.shift => desk.edit(CodeEditor::undo),
        Key::Z | Key::Y if held.command => desk.edit(CodeEditor::redo),
        _ => return false,
    }
    true
}

/// The Mac goes by words with Option, and keeps Command for the ends of the line and of the text.
fn is_by_word(held: Modifiers) -> bool {
    if cfg!(target_os = "macos") { held.alt } else { held.command }
}

fn motion_of(key: Key, held: Modifiers, lines_in_view: usize) -> Option<Motion> {
    let page = lines_in_view.saturating_sub(2).max(1) as isize;
    Some(match key {
        Key::ArrowLeft if is_by_word(held) => Motion::WordLeft,
        Key::ArrowRight if is_by_word(held) => Motion::WordRight,
        Key::ArrowLeft if held.mac_cmd => Motion::LineStart,
        Key::ArrowRight if held.mac_cmd => Motion::LineEnd,
        Key::ArrowUp if held.mac_cmd => Motion::Start,
        Key::ArrowDown if held.mac_cmd => Motion::End,
        Key::ArrowLeft => Motion::Left,
        Key::ArrowRight => Motion::Right,
        Key::ArrowUp => Motion::Up,
        Key::ArrowDown => Motion::Down,
        Key::PageUp => Motion::Lines(-page),
        Key::PageDown => Motion::Lines(page),
        Key::Home if held.command => Motion::Start,
        Key::End if held.command => Motion::End,
        Key::Home => Motion::LineStart,
        Key::End => Motion::LineEnd,
        _ => return None,
    })
}
