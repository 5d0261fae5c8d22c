//! Reading source: tokens, dialect lines, limits and the table of instructions.

use cartwheel_ibniz::TokenKind::*;
use cartwheel_ibniz::{Dialect, MAX_DATA_BITS, MAX_INSTRUCTIONS, Size, instruction, instructions, tokens};
use cartwheel_machine::Engine;

use crate::{file, start};

#[test]
fn tokens_have_kinds_and_spans() {
    let text = "\\#file a\n1.8.4+,\u{e9}d@?My \\ $\n$b01x\\ 1";
    let found: Vec<_> = tokens(text).map(|token| (token.kind, &text[token.span])).collect();
    #[rustfmt::skip]
    assert_eq!(found, [
        (Directive, "\\#file a"), (Number, "1.8"), (Number, ".4"), (Arithmetic, "+"), (Stack, "d"), (Memory, "@"),
        (Control, "?"), (Media, "M"), (Unknown, "y"), (Comment, "\\ $"), (DataMark, "$"), (DataMark, "b"),
        (Data, "01"), (Unknown, "x"), (Comment, "\\ 1"),
    ]);
}

#[test]
fn each_dialect_has_one_row_for_a_symbol() {
    for dialect in [Dialect::Released, Dialect::Manual] {
        assert!(instructions(dialect).all(|row| instruction(row.symbol, dialect) == Some(row)));
    }
    assert_eq!(instruction('a', Dialect::Manual).unwrap().effect, "y x -- angle");
    assert_eq!(instruction('C', Dialect::Released).unwrap().name, "number");
    assert_eq!(instruction('y', Dialect::Released), None);
}

#[test]
fn a_dialect_line_may_stand_anywhere_and_must_name_one() {
    assert_eq!(start("=\n\\#dialect\tManual ", Engine::Fast).status().dialect, Dialect::Manual);
    let message = Size::of(&file("d\n\\#dialect manul")).unwrap_err().to_string();
    assert!(message.contains("test.ib:2") && message.contains("did you mean `manual`"), "{message}");
}

#[test]
fn limits_are_refused_by_name() {
    assert_eq!(Size::of(&file("1,2+;$FFb1")).unwrap(), Size { instructions: 4, data_bits: 9 });
    let refusal = |code: String| Size::of(&file(&code)).unwrap_err().iter().next().unwrap().message.clone();
    assert!(Size::of(&file(&"?".repeat(MAX_INSTRUCTIONS))).is_ok());
    assert!(refusal("?".repeat(MAX_INSTRUCTIONS + 1)).contains("1048576 instructions"));
    assert!(refusal(format!("$0{}", "F".repeat(MAX_DATA_BITS as usize / 4))).contains("16 MiB"));
}
