//! Finding the tables in g1 source, with the place of each word, and telling what they are.
//!
//! This is no assembler. It takes what is written plainly, and whatever it is unsure of is [`Meaning::Other`] and is
//! never touched.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::step::{Symbol, symbols};
use super::{Instrument, Meaning, Song, Step, Track, Waveform};

pub(super) type Span = Range<usize>;

/// A `#words` directive.
#[derive(Clone, Debug)]
pub(super) struct Table {
    /// From the `#` to the last word or the closing brace.
    pub span: Span,
    pub name: Span,
    pub words: Vec<Span>,
    /// Those inside the braces.
    pub comments: Vec<Span>,
}

/// A `#const` directive.
#[derive(Clone, Debug)]
pub(super) struct Constant {
    /// Without any comment.
    pub span: Span,
    pub name: Span,
    number: Option<i32>,
}

/// A text's definitions, but for those that a macro, a loop or a condition may repeat or leave out.
#[derive(Clone, Debug, Default)]
pub(super) struct Scan {
    pub tables: Vec<Table>,
    pub constants: Vec<Constant>,
}

/// Where a track's marks stand in the text.
pub(super) struct Notation {
    pub steps: Vec<(Step, Span)>,
    pub ending: Span,
    repeats: bool,
    first_bar: Option<usize>,
}

impl Scan {
    pub fn of(text: &str) -> Self {
        let mut scan = Self::default();
        let mut reader = Reader { text, at: 0 };
        let mut depth = 0_usize;
        while reader.at < text.len() {
            let directive = reader.word().unwrap_or_default();
            match text[directive.clone()].to_ascii_lowercase().as_str() {
                "#macro" | "#for" | "#if" => depth += 1,
                "#end" => depth = depth.saturating_sub(1),
                "#words" => scan.tables.extend(reader.table(directive.start).filter(|_| depth == 0)),
                "#const" => scan.constants.extend(reader.constant(directive.start).filter(|_| depth == 0)),
                _ => {}
            }
            reader.next_line();
        }
        scan
    }

    /// What each table is. Tracks are told by their text, and the others partly by the tracks.
    pub fn meanings(&self, text: &str) -> Vec<Meaning> {
        let name_of = |table: &Table| &text[table.name.clone()];
        let mut uses: HashMap<&str, usize> = HashMap::new();
        self.tables.iter().for_each(|table| *uses.entry(name_of(table)).or_default() += 1);
        let is_unique = |table: &Table| uses[name_of(table)] == 1;

        let tracks: Vec<Option<Track>> = self.tables.iter().map(|table| self.track(text, table)).collect();
        let known = || self.tables.iter().zip(&tracks).filter_map(|(table, track)| Some((table, track.as_ref()?)));
        let track_names: HashSet<&str> = known().map(|(table, _)| name_of(table)).collect();
        let played: HashSet<&str> = known().filter_map(|(_, track)| track.instrument.as_deref()).collect();

        let meaning = |(table, track): (&Table, &Option<Track>)| {
            let instrument = || self.instrument(text, table, played.contains(name_of(table))).map(Meaning::Instrument);
            let song = || song(text, table, &track_names).map(Meaning::Song);
            let meaning = track.clone().map(Meaning::Track).or_else(instrument).or_else(song);
            meaning.filter(|_| is_unique(table)).unwrap_or(Meaning::Other)
        };
        self.tables.iter().zip(&tracks).map(meaning).collect()
    }

    /// A number, or the name of a constant that is one.
    fn number(&self, text: &str, word: &Span) -> Option<i32> {
        let word = &text[word.clone()];
        let constant = || self.constants.iter().find(|constant| text[constant.name.clone()] == *word)?.number;
        word.parse().ok().or_else(constant)
    }

    fn track(&self, text: &str, table: &Table) -> Option<Track> {
        let [instrument, ticks, ..] = &table.words[..] else { return None };
        let notation = Notation::of(text, table)?;
        Some(Track {
            instrument: reference(&text[instrument.clone()])?,
            ticks: self.number(text, ticks)?.try_into().ok().filter(|&ticks| ticks > 0)?,
            steps: notation.steps.iter().map(|(step, _)| *step).collect(),
            repeats: notation.repeats,
            bar: notation.first_bar.unwrap_or(Track::USUAL_BAR),
        })
    }

    /// Six bare numbers could be anything, so they count only if a track plays them.
    fn instrument(&self, text: &str, table: &Table, is_played: bool) -> Option<Instrument> {
        let (wave, words) = table.words.split_first()?;
        let waveform = match text[wave.clone()].strip_prefix("wave.") {
            Some(name) => Waveform::ALL.into_iter().find(|waveform| waveform.name() == name)?,
            None if is_played => *Waveform::ALL.get(usize::try_from(self.number(text, wave)?).ok()?)?,
            None => return None,
        };
        let settings: Vec<i32> = words.iter().map(|word| self.number(text, word)).collect::<Option<_>>()?;
        Some(Instrument { waveform, settings: settings.try_into().ok()? })
    }
}

fn song(text: &str, table: &Table, tracks: &HashSet<&str>) -> Option<Song> {
    let voices: Vec<_> = table.words.iter().map(|word| reference(&text[word.clone()])).collect::<Option<_>>()?;
    let song: Song = voices.try_into().ok()?;
    song.iter().flatten().any(|name| tracks.contains(name.as_str())).then_some(song)
}

/// A name, or 0 for none.
fn reference(word: &str) -> Option<Option<String>> {
    if word == "0" { Some(None) } else { is_name(word).then(|| Some(word.to_owned())) }
}

impl Notation {
    /// Reads the strings after a table's first two words.
    pub fn of(text: &str, table: &Table) -> Option<Self> {
        let mut marks = Vec::new();
        for word in table.words.get(2..)? {
            let inside = text[word.clone()].strip_prefix('"')?.strip_suffix('"')?;
            let place = |span: Span| word.start + 1 + span.start..word.start + 1 + span.end;
            marks.extend(symbols(inside)?.into_iter().map(|(symbol, span)| (symbol, place(span))));
        }
        while marks.pop_if(|(symbol, _)| *symbol == Symbol::BarLine).is_some() {}
        let (Symbol::Ending { repeats }, ending) = marks.pop()? else { return None };

        let mut notation = Self { steps: Vec::new(), ending, repeats, first_bar: None };
        for (symbol, span) in marks {
            match symbol {
                Symbol::Step(step) => notation.steps.push((step, span)),
                Symbol::BarLine if notation.steps.is_empty() => {}
                Symbol::BarLine => _ = notation.first_bar.get_or_insert(notation.steps.len()),
                Symbol::Ending { .. } => return None,
            }
        }
        (!notation.steps.is_empty()).then_some(notation)
    }
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
}

impl Reader<'_> {
    fn rest_of_line(&self) -> &str {
        self.text[self.at..].split('\n').next().unwrap_or_default()
    }

    fn next_line(&mut self) {
        self.at = self.text.len().min(self.at + self.rest_of_line().len() + 1);
    }

    /// The line's next word, string, brace or expression in parentheses.
    fn word(&mut self) -> Option<Span> {
        let is_gap = |symbol: char| symbol == ',' || (symbol.is_whitespace() && symbol != '\n');
        let rest = self.text[self.at..].trim_start_matches(is_gap);
        self.at = self.text.len() - rest.len();

        let (mut quote, mut depth, mut is_escaped) = (None, 0, false);
        let mut length = 0;
        for symbol in rest.chars().take_while(|&symbol| symbol != '\n') {
            match (quote, symbol) {
                (Some(_), _) if std::mem::take(&mut is_escaped) => {}
                (Some(_), '\\') => is_escaped = true,
                (Some(open), _) => quote = quote.filter(|_| symbol != open),
                (None, ';') => break,
                (None, '{' | '}') => {
                    length = length.max(1);
                    break;
                }
                (None, '"' | '\'') => quote = Some(symbol),
                (None, '(' | '[') => depth += 1,
                (None, ')' | ']') => depth -= 1,
                (None, _) if depth <= 0 && is_gap(symbol) => break,
                (None, _) => {}
            }
            length += symbol.len_utf8();
        }
        self.at += length;
        (length > 0).then(|| self.at - length..self.at)
    }

    fn table(&mut self, start: usize) -> Option<Table> {
        let name = self.word().filter(|name| is_name(&self.text[name.clone()]))?;
        let mut table = Table { span: start..name.end, name, words: Vec::new(), comments: Vec::new() };
        let mut is_open = false;
        loop {
            let Some(word) = self.word() else {
                if !is_open {
                    return Some(table);
                }
                let comment = self.at..self.at + self.rest_of_line().trim_end().len();
                table.comments.extend((!comment.is_empty()).then_some(comment));
                self.next_line();
                if self.at == self.text.len() {
                    return None;
                }
                continue;
            };
            table.span.end = word.end;
            match &self.text[word.clone()] {
                "{" if table.words.is_empty() => is_open = true,
                "}" if is_open => return Some(table),
                _ => table.words.push(word),
            }
        }
    }

    fn constant(&mut self, start: usize) -> Option<Constant> {
        let first = self.word()?;
        let length = self.text[first.clone()].find('=').unwrap_or(first.len());
        let name = first.start..first.start + length;

        let end = std::iter::from_fn(|| self.word()).last().unwrap_or(first).end;
        let number = self.text[name.end..end].trim_start().trim_start_matches('=').trim().parse().ok();
        Some(Constant { span: start..end, name, number })
    }
}

fn is_name_part(symbol: char) -> bool {
    symbol.is_ascii_alphanumeric() || symbol == '_'
}

/// Whether source can use this as a name.
pub fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| !first.is_ascii_digit()) && word.chars().all(is_name_part)
}

/// The words of a text that could be names, wherever they stand.
pub(super) fn names_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|symbol| !is_name_part(symbol)).filter(|word| is_name(word))
}

/// Where a name stands in a text as a whole word, outside g1's comments and strings.
pub fn mentions<'a>(text: &'a str, name: &'a str) -> impl Iterator<Item = Range<usize>> + 'a {
    text.match_indices(name).map(|(start, _)| start..start + name.len()).filter(|span| {
        let (before, after) = (&text[..span.start], &text[span.end..]);
        let is_whole = !before.ends_with(|last| is_name_part(last) || last == '.') && !after.starts_with(is_name_part);

        // Between the quotes of a line, every other piece is code.
        let pieces: Vec<&str> = before.rsplit('\n').next().unwrap_or_default().split('"').collect();
        is_whole && pieces.len() % 2 == 1 && !pieces.iter().step_by(2).any(|code| code.contains(';'))
    })
}
