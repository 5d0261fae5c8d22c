use std::path::Path;

use cartwheel_cartridge::{Format, MachineKind, is_program_path};

const G1: &[u8] = b"; a game\n#width 10\ntick:\n  ADD 20 $20 1\n";
const G1B: &[u8] = b"g1\0\0\0\x80\0\x64\0\x64\0\x3c\xff\xff\xff\xff\0\0\0\0\0\0\0\x01\x0f\0\0\0\0\x41\0\0\0\0";
const BPF: &[u8] = b"Do 1 10 1 1 ; x\nloop: echo 1\nEnd\n";

fn detect(name: &str, bytes: &[u8]) -> Option<Format> {
    Format::detect(Path::new(name), bytes)
}

#[test]
fn extensions_match_in_any_letter_case() {
    assert!(
        ["a.IB", "a.bytepusher", "a.G1B", "a.Cart.PNG", "a.bbj"].iter().all(|name| is_program_path(Path::new(name)))
    );
    assert!(!["a.png", "a.g1d", "ib", "a.txt"].iter().any(|name| is_program_path(Path::new(name))));
    assert_eq!(MachineKind::ALL.map(|machine| machine.name().to_uppercase().parse()), MachineKind::ALL.map(Ok));
}

#[test]
fn content_that_is_certain_beats_a_missing_or_wrong_extension() {
    let utf16: Vec<u8> = G1.iter().flat_map(|&byte| [byte, 0]).collect();
    let bpf_file = [vec![0; cartwheel_bpf::CODE_START], vec![11, 1, 255]].concat();
    for name in ["game", "game.txt", "game.ib", "game.asm", "game.g1", "game.json"] {
        for (bytes, format) in [
            (G1, Format::G1Source),
            (&utf16, Format::G1Source),
            (G1B, Format::G1Binary),
            (br#"{"meta":{},"instructions":[]}"#, Format::G1Json),
            (BPF, Format::BpfSource),
            (&bpf_file, Format::BpfBinary),
            (b"\\#file a.ib\n^", Format::Ibniz),
        ] {
            assert_eq!(detect(name, bytes), Some(format), "{name}");
        }
    }
}

#[test]
fn anything_else_goes_by_extension_or_by_the_machine_given() {
    for bytes in [&b""[..], b"^xp", b"add the eggs\nstir\n", b"Do not panic.\nIt is fine.\n", b"g1\0\0\0", b"{}"] {
        assert_eq!(detect("notes", bytes), None);
        assert_eq!(detect("a.ib", bytes), Some(Format::Ibniz));
    }
    assert_eq!(detect("a.bbj", G1), Some(Format::ByteByteJump));
    let for_machine = |machine, name, bytes| Format::detect_for(machine, Path::new(name), bytes);
    assert_eq!(for_machine(MachineKind::Ibniz, "a.g1", G1), Format::Ibniz);
    assert_eq!(for_machine(MachineKind::G1, "a", b"log 1"), Format::G1Source);
    assert_eq!(for_machine(MachineKind::BytePusher, "a.rom", b"\0\0\0\x01"), Format::BytePusherRom);
    assert_eq!(for_machine(MachineKind::Bpf, "a", b"End"), Format::BpfSource);
}
