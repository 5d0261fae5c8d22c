//! The real window on a virtual display: keys go in through X11 and pixels come out of it.

#![cfg(all(feature = "window", target_os = "linux"))]

mod desktop;
mod keyboards;
mod leaving;
mod maps;
mod sound;
mod sprites;

use std::fs;

use desktop::Desktop;

const BACKDROP: [u8; 3] = [0x12, 0x10, 0x1c];
const RED: [u8; 3] = [201, 37, 3];
const NO_VULKAN: [(&str, &str); 2] = [("VK_ICD_FILENAMES", "none"), ("VK_DRIVER_FILES", "none")];
const GREEN: [u8; 3] = [1, 130, 77];

#[test]
fn a_key_changes_the_picture_which_is_sharp_and_exact() {
    press_a_key_and_compare_pixels(&[]);
}

#[test]
fn without_vulkan_opengl_gives_the_same_pixels() {
    press_a_key_and_compare_pixels(&NO_VULKAN);
}

fn press_a_key_and_compare_pixels(variables: &[(&str, &str)]) {
    let desktop = Desktop::new();
    let source = "#width 100\n#height 50\ntick:\nadd 20 $20 $2\ncolor 201 37 3\nrect 0 0 100 50\n\
        not 21 $20\njmp end $21\ncolor 1 130 77\npoint 99 0\nend:\n";
    fs::write(desktop.path("key.g1"), source).unwrap();
    let _console = desktop.open_with(variables, &["key.g1"]);
    desktop.until("the red screen", || desktop.pixel(640, 360) == RED);
    desktop.xdotool(&["key", "z"]);
    desktop.until("the green point", || desktop.pixel(1230, 62) == GREEN);
    // Twelve times 100x50, centred in 1280x720.
    let screen = desktop.screenshot();
    for (x, y) in (1200..1280).flat_map(|x| (40..100).map(move |y| (x, y))) {
        let expected = if x >= 1240 || y < 60 {
            BACKDROP
        } else if x >= 1228 && y < 72 {
            GREEN
        } else {
            RED
        };
        assert_eq!(screen[(x, y)].0, expected, "at {x}, {y}");
    }
}

#[test]
fn a_still_picture_comes_back_after_it_was_out_of_sight() {
    let desktop = Desktop::new();
    fs::write(desktop.path("red.g1"), "#width 100\n#height 50\ntick:\ncolor 201 37 3\nrect 0 0 100 50\n").unwrap();
    let _console = desktop.open(&["red.g1", "--scale", "3"]);
    desktop.until("the red screen", || desktop.pixel(150, 75) == RED);

    let move_to = |x| desktop.xdotool(&["search", "--onlyvisible", "--class", "cartwheel", "windowmove", x, "0"]);
    move_to("1270");
    desktop.until("the window at the edge", || desktop.pixel(150, 75) == [0; 3]);
    move_to("0");
    desktop.until("the red screen again", || desktop.pixel(150, 75) == RED);
}

#[test]
fn the_asked_scale_counts_real_pixels_on_a_scaled_display() {
    let desktop = Desktop::new();
    fs::write(desktop.path("red.g1"), "#width 100\n#height 50\ntick:\ncolor 201 37 3\nrect 0 0 100 50\n").unwrap();
    let _console = desktop.open_with(&[("WINIT_X11_SCALE_FACTOR", "1.25")], &["red.g1", "--scale", "3"]);
    desktop.until("a window of 300x150 with no border", || {
        let screen = desktop.screenshot();
        [(0, 0), (299, 0), (300, 0), (299, 149), (299, 150)].map(|at| screen[at].0) == [RED, RED, [0; 3], RED, [0; 3]]
    });
}

#[test]
fn the_pointer_arrives_in_the_machines_pixels() {
    let desktop = Desktop::new();
    fs::write(desktop.path("pointer.ib"), "pppU.0A14-?0:.FFFF;").unwrap();
    let _console = desktop.open(&["pointer.ib"]);
    desktop.until("the black screen", || desktop.pixel(640, 360) == [0; 3]);
    desktop.xdotool(&["mousemove", &(384 + 2 * 0x14 + 1).to_string(), &(104 + 2 * 0x0A).to_string()]);
    desktop.until("the white screen", || desktop.pixel(640, 360) == [255; 3]);
}

#[test]
fn an_ibniz_program_is_typed_seen_kept_through_a_kill_and_saved() {
    let desktop = Desktop::new();
    fs::write(desktop.path("live.ib"), "").unwrap();
    let is_grey = || desktop.pixel(640, 400) == [128; 3];
    let console = desktop.open(&["edit", "live.ib"]);
    desktop.xdotool(&["type", "ppp.8"]);
    desktop.until("the grey picture", is_grey);
    desktop.until("the draft", || desktop.texts_in("home/drafts").iter().any(|draft| draft.contains("ppp.8")));
    drop(console);
    assert_eq!(fs::read_to_string(desktop.path("live.ib")).unwrap(), "");

    let _console = desktop.open(&["edit", "live.ib"]);
    desktop.until("the grey picture again", is_grey);
    desktop.xdotool(&["key", "ctrl+s"]);
    desktop.until("the saved file", || fs::read_to_string(desktop.path("live.ib")).unwrap() == "ppp.8");
}

#[test]
fn a_sprite_changed_on_disk_reloads_and_the_project_is_packed_from_the_interface() {
    let desktop = Desktop::new();
    let paint = |colour| {
        // By renaming, as many editors save.
        image::RgbImage::from_pixel(2, 2, image::Rgb(colour)).save(desktop.path("new.png")).unwrap();
        fs::rename(desktop.path("new.png"), desktop.path("game/hero.png")).unwrap();
    };
    fs::create_dir(desktop.path("game")).unwrap();
    let manifest = "title = 'Hero'\nmachine = 'g1'\nentry = 'main.g1'\n[assets]\nhero = 'hero.png'\n";
    let source =
        "tick:\nadd 20 hero 2\nmovp 20 $20\ndiv 21 $20 256\ndiv 22 $21 256\ncolor $20 $21 $22\nrect 0 0 100 100\n";
    fs::write(desktop.path("game/cartridge.toml"), manifest).unwrap();
    fs::write(desktop.path("game/main.g1"), source).unwrap();
    paint(RED);

    for (arguments, x) in [(["game", "--watch"], 640), (["edit", "game"], 1000)] {
        let _console = desktop.open(&arguments);
        desktop.until("the red sprite", || desktop.pixel(x, 400) == RED);
        paint(GREEN);
        desktop.until("the green sprite", || desktop.pixel(x, 400) == GREEN);
        paint(RED);
        desktop.until("the red sprite again", || desktop.pixel(x, 400) == RED);
        if arguments[0] == "edit" {
            desktop.xdotool(&["mousemove", "1245", "23", "sleep", "0.3", "click", "1"]);
            desktop.until("the cartridge", || desktop.path("home/cartridges/hero.cart.png").exists());
        }
    }
    assert!(
        desktop.command(&["render", "hero", "--frames", "1", "--screenshot", "hero.png"]).status().unwrap().success()
    );
    assert_eq!(image::open(desktop.path("hero.png")).unwrap().into_rgb8()[(50, 50)].0, RED);
}

#[test]
fn quick_chords_and_a_fault_leave_the_typing_alone() {
    let desktop = Desktop::new();
    fs::write(desktop.path("a.g1"), "mov 20 1\ntick:\ndiv 21 1 $20\n").unwrap();
    let _console = desktop.open(&["edit", "a.g1"]);
    let is_saved = |text: &str| fs::read_to_string(desktop.path("a.g1")).unwrap() == text;
    desktop.until("the picture", || desktop.pixel(1000, 400) == [0; 3]);
    desktop.xdotool(&["key", "--delay", "0", "End", "BackSpace", "0", "ctrl+s"]);
    desktop.until("the saved file", || is_saved("mov 20 0\ntick:\ndiv 21 1 $20\n"));
    desktop.until("the fault's red band", || desktop.pixel(600, 140)[0] > 40);
    desktop.xdotool(&["key", "--delay", "0", "x", "1", "ctrl+s"]);
    desktop.until("the typing to go on in place", || is_saved("mov 20 0x1\ntick:\ndiv 21 1 $20\n"));
}

#[test]
fn a_name_is_replaced_and_a_line_commented_in_the_code_editor() {
    let desktop = Desktop::new();
    let source = "#const shade 201\ntick:\ncolor shade 37 3\ncolor 1 130 77\nrect 0 0 100 100\n";
    fs::write(desktop.path("a.g1"), source).unwrap();
    let _console = desktop.open(&["edit", "a.g1"]);
    desktop.until("the green picture", || desktop.pixel(1000, 400) == GREEN);

    desktop.xdotool(&["key", "ctrl+l", "4", "Return", "ctrl+slash"]);
    desktop.until("the red picture", || desktop.pixel(1000, 400) == RED);

    desktop.xdotool(&["key", "ctrl+h", "s", "h", "a", "d", "e", "Tab", "r", "e", "d", "ctrl+Return"]);
    desktop.until("the saved file", || {
        desktop.xdotool(&["key", "ctrl+s"]);
        fs::read_to_string(desktop.path("a.g1")).unwrap()
            == source.replace("shade", "red").replace("color 1", "; color 1")
    });
}

#[test]
fn no_display_and_no_driver_are_explained() {
    let desktop = Desktop::new();
    let no_display = desktop.command(&[]).env_remove("DISPLAY").output().unwrap();
    let no_driver =
        desktop.command(&[]).envs(NO_VULKAN).env("__EGL_VENDOR_LIBRARY_FILENAMES", "none").output().unwrap();
    for (output, advice) in [(no_display, "DISPLAY"), (no_driver, "mesa-vulkan-drivers")] {
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(1) && message.contains(advice) && !message.contains("panicked"),
            "{message}"
        );
    }
}
