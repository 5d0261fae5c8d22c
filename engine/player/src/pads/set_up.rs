//! Making a mapping by asking for each button in turn.
//!
//! An answer counts when it is let go, because only then is it clear what it was: an axis that reports -1 may be a
//! d-pad pressed left or a trigger at rest, and one trigger may report as both a button and an axis.

use std::collections::BTreeMap;
use std::time::Duration;

use super::state::{PRESS, RELEASE};
use super::{Control, Half, Mapping, PadState, RawEvent, Role};

/// How long the answer must have been let go.
const SETTLE: Duration = Duration::from_millis(120);
/// An axis that has moved by less than this is only trembling.
const TREMBLE: f32 = 0.05;

/// The questions, and the answers so far. Times are those of any one steady clock.
#[derive(Clone, Debug)]
pub struct SetUp {
    /// One for each question that is past; `None` if it was skipped.
    answers: Vec<Option<Control>>,
    /// The pad's earlier mapping, whose sticks are kept.
    earlier: Mapping,
    /// The first button or hat that went down since the question was put, and when it came up again.
    pressed: Option<(Control, Option<Duration>)>,
    axes: BTreeMap<u16, Travel>,
}

/// What an axis has done since the question was put.
#[derive(Clone, Debug, Default)]
struct Travel {
    /// The side on which it lay before, if that is known and is not the centre.
    rest: Option<Half>,
    /// The sides that it has reached, in order.
    reached: Vec<Half>,
    value: f32,
    moved_at: Duration,
}

impl SetUp {
    /// Begins with the first question.
    pub fn new(pad: &PadState) -> Self {
        let axes = pad.axes().iter().map(|(&index, &value)| (index, Travel::resting_at(value))).collect();
        Self { answers: Vec::new(), earlier: pad.mapping().clone(), pressed: None, axes }
    }

    /// Everything that is asked for, in order.
    pub fn questions() -> impl Iterator<Item = Role> {
        Role::all().filter(|role| !matches!(role, Role::Stick(..)))
    }

    /// What is asked for now; `None` after the last.
    pub fn question(&self) -> Option<Role> {
        Self::questions().nth(self.answers.len())
    }

    /// The answers so far, with `None` for each question that was skipped.
    pub fn answers(&self) -> &[Option<Control>] {
        &self.answers
    }

    /// Leaves the present question unanswered.
    pub fn skip(&mut self) {
        self.answer(None);
    }

    /// Asks the last question again.
    pub fn go_back(&mut self) {
        self.answers.pop();
    }

    /// Takes in an event of the pad.
    pub fn observe(&mut self, event: RawEvent, now: Duration) {
        match (event, &mut self.pressed) {
            (RawEvent::Axis(index, value), _) => self.axes.entry(index).or_default().move_to(value, now),
            (RawEvent::Button(index, true), None) => self.pressed = Some((Control::Button(index), None)),
            (RawEvent::Hat(index, position), None) if position.is_power_of_two() => {
                self.pressed = Some((Control::Hat(index, position), None));
            }
            (RawEvent::Button(index, false), Some((Control::Button(down), up_at)))
            | (RawEvent::Hat(index, 0), Some((Control::Hat(down, _), up_at)))
                if index == *down =>
            {
                *up_at = Some(now);
            }
            _ => {}
        }
    }

    /// Moves on if an answer has been let go. Giving an earlier answer again skips, which needs no keyboard.
    pub fn update(&mut self, now: Duration) {
        let has_settled = |at: Duration| now.saturating_sub(at) >= SETTLE;
        let control = match self.pressed {
            Some((control, up_at)) => up_at.filter(|&at| has_settled(at)).map(|_| control),
            None => self.axes.iter().filter(|(_, axis)| has_settled(axis.moved_at)).find_map(|(&index, axis)| {
                Some(Control::Axis { index, half: Some(axis.completed_press()?), is_inverted: false })
            }),
        };

        if let Some(control) = control {
            self.answer(Some(control).filter(|control| !self.answers.contains(&Some(*control))));
        }
    }

    /// The answers so far, with the earlier mapping's sticks unless their axes were given as answers.
    pub fn mapping(&self) -> Mapping {
        let answered = Self::questions().zip(&self.answers).filter_map(|(role, control)| Some((role, (*control)?)));
        let mut bindings: Vec<(Role, Control)> = answered.collect();

        let is_taken = |control: Control| self.answers.iter().flatten().any(|&answer| overlap(answer, control));
        let sticks = self.earlier.0.iter().filter(|(role, _)| matches!(role, Role::Stick(..)));
        bindings.extend(sticks.filter(|(_, control)| !is_taken(*control)));
        Mapping(bindings)
    }

    fn answer(&mut self, control: Option<Control>) {
        if self.question().is_some() {
            self.answers.push(control);
        }

        self.pressed = None;
        for axis in self.axes.values_mut() {
            *axis = Travel::resting_at(axis.value);
        }
    }
}

impl Travel {
    fn resting_at(value: f32) -> Self {
        Self { rest: side_of(value), value, ..Self::default() }
    }

    fn move_to(&mut self, value: f32, now: Duration) {
        // A jump from its side to the very centre is a d-pad that was still held when the question was put.
        if side_of(self.value) == self.rest && value.abs() < TREMBLE {
            self.rest = None;
        }

        if (value - self.value).abs() >= TREMBLE {
            (self.value, self.moved_at) = (value, now);
        }

        let is_new = |side: &Half| Some(*side) != self.rest && !self.reached.contains(side);
        if let Some(side) = side_of(value).filter(is_new) {
            self.reached.push(side);
        }
    }

    /// The side that was pressed, if the axis has been there and is now back at rest.
    fn completed_press(&self) -> Option<Half> {
        let rest = match side_of(self.value) {
            // A trigger that was never touched before is taken to rest at -1.
            Some(side) if side == self.rest.unwrap_or(Half::Negative) => Some(side),
            None if self.value.abs() < RELEASE && self.rest.is_none() => None,
            _ => return None,
        };
        self.reached.iter().copied().find(|&side| Some(side) != rest)
    }
}

fn side_of(value: f32) -> Option<Half> {
    [Half::Negative, Half::Positive].into_iter().find(|side| value * side.sign() > PRESS)
}

fn overlap(one: Control, other: Control) -> bool {
    match (one, other) {
        (Control::Axis { index, .. }, Control::Axis { index: other, .. }) => index == other,
        _ => one == other,
    }
}
