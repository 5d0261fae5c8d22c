//! Which of a pad's numbered controls is which, written as SDL writes it: `a:b1,dpup:h0.1,lefty:a1~`.

use std::fmt;
use std::str::FromStr;

use cartwheel_cartridge::PadButton;

/// The bits of a hat's position.
#[expect(missing_docs, reason = "the names say it all")]
pub mod hat {
    pub const UP: u8 = 1;
    pub const RIGHT: u8 = 2;
    pub const DOWN: u8 = 4;
    pub const LEFT: u8 = 8;
}

/// One side of an axis. Up and left are negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Half {
    /// From 0 to -1.
    Negative,
    /// From 0 to 1.
    Positive,
}

impl Half {
    /// -1 or 1.
    pub fn sign(self) -> f32 {
        if self == Self::Negative { -1.0 } else { 1.0 }
    }

    fn split_off(text: &str) -> (Option<Self>, &str) {
        match text.split_at_checked(1) {
            Some(("-", rest)) => (Some(Self::Negative), rest),
            Some(("+", rest)) => (Some(Self::Positive), rest),
            _ => (None, text),
        }
    }

    fn prefix(half: Option<Self>) -> &'static str {
        match half {
            Some(Self::Negative) => "-",
            Some(Self::Positive) => "+",
            None => "",
        }
    }
}

/// Something on a pad, as the driver numbers it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// `b3`.
    Button(u16),
    /// `a2`, `-a0` or `a1~`.
    Axis {
        /// Its number.
        index: u16,
        /// The side that counts, if not the whole.
        half: Option<Half>,
        /// Whether it runs the other way.
        is_inverted: bool,
    },
    /// `h0.4`: a hat's number, and one of the bits in [`hat`].
    Hat(u16, u8),
}

/// One of the axes of the two sticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum StickAxis {
    LeftX,
    LeftY,
    RightX,
    RightY,
}

/// What a control means to the console.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A button that games can use.
    Button(PadButton),
    /// The button that opens the menu.
    Guide,
    /// A stick's axis, or one side of it.
    Stick(StickAxis, Option<Half>),
}

impl From<PadButton> for Role {
    fn from(button: PadButton) -> Self {
        Self::Button(button)
    }
}

/// SDL's names for the roles. The console has no use for its others, such as `paddle1`.
const NAMES: [(&str, Role); 19] = [
    ("dpup", Role::Button(PadButton::Up)),
    ("dpdown", Role::Button(PadButton::Down)),
    ("dpleft", Role::Button(PadButton::Left)),
    ("dpright", Role::Button(PadButton::Right)),
    ("a", Role::Button(PadButton::South)),
    ("b", Role::Button(PadButton::East)),
    ("x", Role::Button(PadButton::West)),
    ("y", Role::Button(PadButton::North)),
    ("leftshoulder", Role::Button(PadButton::LeftShoulder)),
    ("rightshoulder", Role::Button(PadButton::RightShoulder)),
    ("lefttrigger", Role::Button(PadButton::LeftTrigger)),
    ("righttrigger", Role::Button(PadButton::RightTrigger)),
    ("back", Role::Button(PadButton::Select)),
    ("start", Role::Button(PadButton::Start)),
    ("guide", Role::Guide),
    ("leftx", Role::Stick(StickAxis::LeftX, None)),
    ("lefty", Role::Stick(StickAxis::LeftY, None)),
    ("rightx", Role::Stick(StickAxis::RightX, None)),
    ("righty", Role::Stick(StickAxis::RightY, None)),
];

impl Role {
    /// Every button, then the sticks' whole axes.
    pub fn all() -> impl Iterator<Item = Self> {
        NAMES.into_iter().map(|(_, role)| role)
    }

    fn from_name(name: &str) -> Option<Self> {
        let (half, name) = Half::split_off(name);
        match NAMES.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name))? {
            (_, Self::Stick(axis, _)) => Some(Self::Stick(axis, half)),
            (_, button) => Some(button),
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (whole, half) = match *self {
            Self::Stick(axis, half) => (Self::Stick(axis, None), half),
            button => (button, None),
        };
        let name = NAMES.into_iter().find(|(_, role)| *role == whole).map_or("", |(name, _)| name);
        write!(f, "{}{name}", Half::prefix(half))
    }
}

impl Control {
    fn parse(text: &str) -> Option<Self> {
        let (half, text) = Half::split_off(text);
        let (kind, number) = text.split_at_checked(1)?;
        match kind {
            "b" => Some(Self::Button(number.parse().ok()?)),
            "a" => {
                let index = number.trim_end_matches('~').parse().ok()?;
                Some(Self::Axis { index, half, is_inverted: number.ends_with('~') })
            }
            "h" => {
                let (index, bit) = number.split_once('.')?;
                Some(Self::Hat(index.parse().ok()?, bit.parse().ok()?))
            }
            _ => None,
        }
    }
}

impl fmt::Display for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Button(index) => write!(f, "b{index}"),
            Self::Axis { index, half, is_inverted } => {
                write!(f, "{}a{index}{}", Half::prefix(half), if is_inverted { "~" } else { "" })
            }
            Self::Hat(index, bit) => write!(f, "h{index}.{bit}"),
        }
    }
}

/// A field of a mapping that cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not a binding such as `a:b0`, `dpup:h0.1` or `dpleft:-a0`")]
pub struct MappingError(pub(super) String);

/// Each role with the control that plays it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mapping(pub Vec<(Role, Control)>);

impl FromStr for Mapping {
    type Err = MappingError;

    /// Reads the fields that follow a pad's id and name. Those that the console has no use for are passed over.
    fn from_str(fields: &str) -> Result<Self, MappingError> {
        let mut bindings = Vec::new();
        for field in fields.split(',').map(str::trim).filter(|field| !field.is_empty()) {
            let mistake = || MappingError(field.to_owned());
            let (name, control) = field.split_once(':').ok_or_else(mistake)?;

            if let Some(role) = Role::from_name(name.trim()).filter(|_| !control.is_empty()) {
                bindings.push((role, Control::parse(control.trim()).ok_or_else(mistake)?));
            }
        }
        Ok(Self(bindings))
    }
}

impl fmt::Display for Mapping {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fields: Vec<String> = self.0.iter().map(|(role, control)| format!("{role}:{control}")).collect();
        f.write_str(&fields.join(","))
    }
}
