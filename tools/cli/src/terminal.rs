//! Standard output, which carries what was asked for, and standard error, which carries the rest.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use cartwheel_source::{Diagnostic, Diagnostics, printable};

/// Shows errors and warnings.
pub fn report(problems: &Diagnostics) {
    let wants_plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    if !problems.is_empty() {
        // There is nowhere left to say that standard error is closed.
        let _ = writeln!(io::stderr(), "{}", problems.render(io::stderr().is_terminal() && !wants_plain));
    }
}

pub fn warn(message: impl Into<String>) {
    report(&Diagnostic::warning(message).into());
}

/// Says what a command has done.
pub fn note(message: impl Display) {
    let _ = writeln!(io::stderr(), "{}", printable(&message.to_string()));
}

/// Prints a command's result, with no terminal escapes. A reader that has seen enough, as `head` does, is no error.
pub fn print(text: &str) -> Result<(), Diagnostics> {
    let mut out = io::stdout().lock();
    match out.write_all(printable(text).as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(output_error(&error)),
        _ => Ok(()),
    }
}

pub fn output_error(error: &io::Error) -> Diagnostics {
    Diagnostic::error(format!("cannot write to standard output: {error}")).into()
}

/// Passes on what a program printed: exactly to a file or pipe, and without escapes to a terminal.
pub fn write_program_text(out: &mut (impl Write + IsTerminal), text: &[u8]) -> io::Result<()> {
    if out.is_terminal() {
        out.write_all(printable(&String::from_utf8_lossy(text)).as_bytes())?;
    } else {
        out.write_all(text)?;
    }
    out.flush()
}

/// Lines whose cells are padded into columns.
pub fn columns<const N: usize>(rows: &[[String; N]]) -> String {
    /// One long cell should not push every other line's cells aside.
    const WIDEST: usize = 40;
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(WIDEST));
    let line = |row: &[String; N]| {
        let cells: Vec<String> = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        cells.join("  ").replace(['\n', '\t'], " ").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
