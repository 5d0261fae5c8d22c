//! Damaged cartridge files, and the stored programs inside them.

#![no_main]

use std::io::Cursor;
use std::sync::LazyLock;

use cartwheel_cartridge::{Cartridge, CartridgeFile};
use cartwheel_fuzz::{accepted, damaged, run, small_project};
use cartwheel_machine::Engine;
use cartwheel_pack::{OpenOptions, Packed};

static ORIGINALS: LazyLock<[Packed; 4]> = LazyLock::new(|| {
    std::array::from_fn(|index| {
        cartwheel_pack::pack(&small_project(index, "", &[]).origin(), &OpenOptions::default()).unwrap()
    })
});

/// Gives every whole PNG chunk its right checksum, so that the damage is met further in.
fn mend_checksums(png: &mut [u8]) -> Option<()> {
    let mut rest = png.get_mut(8..)?;
    loop {
        let (length, after) = rest.split_first_chunk_mut()?;
        let (chunk, after) = after.split_at_mut_checked(u32::from_be_bytes(*length) as usize + 4)?;
        let (checksum, after) = after.split_first_chunk_mut()?;
        *checksum = crc32fast::hash(chunk).to_be_bytes();
        rest = after;
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, edits)) = data.split_first() else { return };
    let Packed { bytes, cartridge, .. } = &ORIGINALS[usize::from(choice % 4)];
    if choice & 4 == 0 {
        let mut png = damaged(bytes, edits);
        mend_checksums(&mut png);
        if let Ok(mut file) = CartridgeFile::new(Cursor::new(png)) {
            let _ = (file.label(), file.contents());
        }
    } else {
        let cartridge = Cartridge::new(cartridge.info().clone(), damaged(cartridge.program(), edits));
        if let Some(mut machine) = accepted(cartridge.boot(Engine::Interpreter)) {
            run(&mut *machine);
        }
    }
});
