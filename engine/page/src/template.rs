//! Joins the files in `web/` into one, and puts a game's texts into it so that they stay text.

use serde::Serialize;

const MARKUP: &str = include_str!("../web/page.html");
const STYLES: [&str; 2] = [include_str!("../web/page.css"), include_str!("../web/touch.css")];
/// Each module comes after those that it imports.
const MODULES: [&str; 13] = [
    include_str!("../web/elements.js"),
    include_str!("../web/description.js"),
    include_str!("../web/machine.js"),
    include_str!("../web/pace.js"),
    include_str!("../web/screen.js"),
    include_str!("../web/sound-queue.js"),
    include_str!("../web/speaker.js"),
    include_str!("../web/saved.js"),
    include_str!("../web/input.js"),
    include_str!("../web/gamepad.js"),
    include_str!("../web/touch.js"),
    include_str!("../web/player.js"),
    include_str!("../web/main.js"),
];

/// The page, with each `{{name}}` replaced by its value. A value is never searched for names in its turn.
pub fn fill(values: &[(&str, &str)]) -> String {
    let (style, script) = (STYLES.concat(), script());
    let own = [("style", style.as_str()), ("script", script.as_str())];

    let mut parts = MARKUP.split("{{");
    let mut page = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (name, rest) = part.split_once("}}").expect("each name in the markup is closed");
        let (_, value) = own.iter().chain(values).find(|(known, _)| *known == name).expect("each name has a value");
        page.extend([value, rest]);
    }
    page
}

/// All modules as one. They share a scope then, so their one-line imports are left out.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.lines()).filter(|line| !line.starts_with("import "));
    lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}

/// Text for an element or for an attribute in double quotes.
pub fn html_text(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// JSON for a `script` element, which only a `<` could end early.
pub fn script_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("a description is plain data").replace('<', "\\u003c")
}
