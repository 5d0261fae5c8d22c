//! The page as a file. `tools/web/test` plays pages in a browser.

use std::io::{Cursor, Read};

use cartwheel_cartridge::{Cartridge, Info, MachineKind, Saving};
use cartwheel_machine::SavedVariable;
use cartwheel_page::{web_page, web_zip};

fn game(machine: MachineKind, text: &str) -> Cartridge {
    let mut info = Info::new(machine, text);
    (info.author, info.description) = (text.to_owned(), text.to_owned());
    info.controls.push((machine.spec().buttons[0].to_owned(), text.to_owned()));
    let saving = Saving { id: None, variables: vec![SavedVariable::new("best", 20, 1)] };
    Cartridge::new(info, Vec::new()).with_saving(saving)
}

#[test]
fn an_authors_text_adds_no_markup() {
    let markup = |text| {
        let page = web_page(&game(MachineKind::G1, text), b"").unwrap();
        (page.matches('<').count(), page.contains("\" onload=\""), page.len() / 4096)
    };
    let (hostile, plain) = (markup("</script><b>\" onload=\"{{script}}<!--"), markup("Plain"));
    assert_eq!((hostile.0, hostile.1), (plain.0, false));
    assert!(hostile.2.abs_diff(plain.2) <= 1, "a name in the text was filled in");
}

#[test]
fn every_machine_has_a_small_page_that_names_no_address() {
    for machine in MachineKind::ALL {
        let page = web_page(&game(machine, "Game"), b"").unwrap();
        assert!(page.len() < 700_000, "{machine}: {}", page.len());
        assert!(!page.contains("://"), "{machine}");
    }
}

#[test]
fn the_zip_holds_the_page_as_its_index() {
    let cartridge = game(MachineKind::Bpf, "Game");
    let mut archive = zip::ZipArchive::new(Cursor::new(web_zip(&cartridge, b"").unwrap())).unwrap();
    let mut page = String::new();
    archive.by_name("index.html").unwrap().read_to_string(&mut page).unwrap();
    assert_eq!((archive.len(), page), (1, web_page(&cartridge, b"").unwrap()));
}
