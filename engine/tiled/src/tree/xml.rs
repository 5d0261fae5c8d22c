//! XML to nodes and back, laid out as Tiled does.

use cartwheel_source::SourceFile;
use roxmltree::{Document, NodeType, ParsingOptions};

use super::{Node, Surroundings, SyntaxError, Value};

/// As deep as the JSON parser goes for groups in groups.
const MAX_DEPTH: usize = 64;
/// The parser compares each attribute of an element with all the others.
const MAX_ATTRIBUTES: usize = 256;
const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// Gives the root's name, the root and what lies round it.
pub fn parse(file: &SourceFile) -> Result<(String, Node, Surroundings), SyntaxError> {
    // Blanks before the declaration are an error in XML, but a harmless one.
    let text = file.text().trim_start();
    let skipped = file.text().len() - text.len();
    check_limits(text).map_err(|error| SyntaxError { at: skipped + error.at, ..error })?;

    // Old maps name a document type, which is never fetched.
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).map_err(|error| {
        let line = file.line_of(skipped) + error.pos().row as usize - 1;
        SyntaxError::new(file.line_span(line).start + error.pos().col as usize - 1, error.to_string())
    })?;

    let root = document.root_element();
    let before = &text[..root.range().start];
    let declaration = before.starts_with("<?xml ").then(|| before.split_once("?>")).flatten();
    let surroundings = Surroundings {
        before: declaration.map_or(before, |(_, rest)| rest).trim_start().to_owned(),
        after: text[root.range().end..].trim().to_owned(),
    };
    Ok((root.tag_name().name().to_owned(), convert(root, skipped), surroundings))
}

/// Refuses what would cost much stack or time. It is the parser that judges the syntax.
fn check_limits(text: &str) -> Result<(), SyntaxError> {
    let (mut at, mut depth) = (0, 0_usize);
    while let Some(start) = text[at..].find('<').map(|found| at + found) {
        let rest = &text[start..];
        let skipped = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>"), ("<!", "!")];
        if rest.starts_with("<!ENTITY") {
            return Err(SyntaxError::new(start, "Tiled's files define no entities".to_owned()));
        }
        if let Some((open, close)) = skipped.into_iter().find(|(open, _)| rest.starts_with(open)) {
            let from = if open == "<!" { 0 } else { open.len() };
            at = rest[from..].find(close).map_or(text.len(), |end| start + from + end + close.len());
            continue;
        }

        let (length, attributes) = measure_tag(rest);
        if rest.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !rest[..length].ends_with("/>") {
            depth += 1;
        }
        if depth > MAX_DEPTH {
            return Err(SyntaxError::new(start, format!("elements nest deeper than the limit of {MAX_DEPTH}")));
        }
        if attributes > MAX_ATTRIBUTES {
            return Err(SyntaxError::new(
                start,
                format!("an element has more than the limit of {MAX_ATTRIBUTES} attributes"),
            ));
        }
        at = start + length;
    }
    Ok(())
}

/// The length of the tag that a text begins with, and how many attributes it has.
fn measure_tag(text: &str) -> (usize, usize) {
    let (mut quote, mut attributes) = (None, 0);
    for (index, byte) in text.bytes().enumerate() {
        match (quote, byte) {
            (None, b'>') => return (index + 1, attributes),
            (None, b'"' | b'\'') => (quote, attributes) = (Some(byte), attributes + 1),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
    }
    (text.len(), attributes)
}

fn convert(element: roxmltree::Node<'_, '_>, skipped: usize) -> Node {
    let mut node = Node { at: skipped + element.range().start, entries: Vec::new() };
    let qualified = |namespace: Option<&str>, name: &str| match namespace.and_then(|uri| element.lookup_prefix(uri)) {
        Some(prefix) => format!("{prefix}:{name}"),
        None => name.to_owned(),
    };

    let is_inherited = |namespace: &&roxmltree::Namespace<'_>| {
        element.parent_element().is_some_and(|parent| parent.namespaces().any(|other| other == *namespace))
    };
    for namespace in element.namespaces().filter(|namespace| !is_inherited(namespace)) {
        let name = namespace.name().map_or_else(|| "xmlns".to_owned(), |prefix| format!("xmlns:{prefix}"));
        node.entries.push((name, Value::Text(namespace.uri().to_owned())));
    }
    for attribute in element.attributes() {
        let name = qualified(attribute.namespace(), attribute.name());
        node.entries.push((name, Value::Text(attribute.value().to_owned())));
    }

    if let Some(cells) = cells_in(element) {
        node.entries.push(("tile".to_owned(), Value::Cells(cells, usize::MAX)));
        return node;
    }

    let has_markup = element.children().any(|child| !child.is_text());
    for child in element.children() {
        let text = child.text().unwrap_or_default();
        let entry = match child.node_type() {
            NodeType::Element => {
                let name = match child.tag_name().namespace().and_then(|uri| child.lookup_prefix(uri)) {
                    Some(prefix) => format!("{prefix}:{}", child.tag_name().name()),
                    None => child.tag_name().name().to_owned(),
                };
                (name, Value::Node(convert(child, skipped)))
            }
            NodeType::Text if has_markup && text.trim().is_empty() => continue,
            NodeType::Text => (String::new(), Value::Body(text.to_owned())),
            _ => (String::new(), Value::Markup(element.document().input_text()[child.range()].to_owned())),
        };
        node.entries.push(entry);
    }
    node
}

/// The cells of a layer that has a `<tile>` element for each.
fn cells_in(element: roxmltree::Node<'_, '_>) -> Option<Vec<u32>> {
    if !element.has_tag_name("data") && !element.has_tag_name("chunk") {
        return None;
    }
    let cell = |tile: roxmltree::Node<'_, '_>| {
        tile.has_tag_name("tile").then(|| tile.attribute("gid").unwrap_or("0").trim().parse().ok())?
    };
    let cells: Vec<u32> = element.children().filter(|child| child.is_element()).map(cell).collect::<Option<_>>()?;
    (!cells.is_empty()).then_some(cells)
}

pub fn write(name: &str, root: &Node, surroundings: &Surroundings) -> String {
    let mut text = [DECLARATION, &surroundings.before].concat();
    write_element(&mut text, name, root, 0);
    text.push('\n');
    if !surroundings.after.is_empty() {
        text.extend([&surroundings.after, "\n"]);
    }
    text
}

fn write_element(text: &mut String, name: &str, node: &Node, depth: usize) {
    text.extend(["<", name]);
    for (key, value) in &node.entries {
        let written = if let Value::Flag(flag) = value { Some(u8::from(*flag).to_string()) } else { value.to_text() };
        if let Some(written) = written {
            text.extend([" ", key, "=\""]);
            escape(text, &written, true);
            text.push('"');
        }
    }

    let is_content = |value: &Value| !value.is_scalar() && !matches!(value, Value::Gap | Value::Null);
    if !node.entries.iter().any(|(_, value)| is_content(value)) {
        *text += "/>";
        return;
    }

    // Where there is text, added blanks would become part of it.
    let has_body = node.entries.iter().any(|(_, value)| matches!(value, Value::Body(_)));
    let line = |depth: usize| if has_body { String::new() } else { format!("\n{}", " ".repeat(depth)) };
    let inner_line = line(depth + 1);

    text.push('>');
    for (key, value) in &node.entries {
        match value {
            Value::Body(body) => escape(text, body, false),
            Value::Markup(markup) => text.extend([inner_line.as_str(), markup]),
            Value::Node(child) => {
                *text += &inner_line;
                write_element(text, key, child, depth + 1);
            }
            Value::Cells(cells, _) => {
                for &cell in cells {
                    *text += &inner_line;
                    *text += &if cell == 0 { "<tile/>".to_owned() } else { format!("<tile gid=\"{cell}\"/>") };
                }
            }
            _ => {}
        }
    }
    text.extend([&line(depth), "</", name, ">"]);
}

fn escape(text: &mut String, plain: &str, is_attribute: bool) {
    for character in plain.chars() {
        match character {
            '&' => *text += "&amp;",
            '<' => *text += "&lt;",
            '>' => *text += "&gt;",
            '"' => *text += "&quot;",
            '\n' | '\t' if !is_attribute => text.push(character),
            '\n' | '\t' | '\r' => *text += &format!("&#{};", u32::from(character)),
            // XML cannot hold these in any form.
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => text.push(char::REPLACEMENT_CHARACTER),
            _ => text.push(character),
        }
    }
}
