use crate::*;

/// Draws the image `front` over the image `back`, at 0, 0.
const DRAW: &str = "
Draw 0 0 20 10 back.x back.y back.width back.height
Draw 0 0 front.width front.height front.x front.y front.width front.height
OutputDraw
";

fn scene(front: &RgbaImage, more: &str) -> Folder {
    Folder::project("bpf", "main.asm", DRAW, &format!("[assets]\nback = 'back.png'\n{more}"))
        .with("back.png", png(&flat(250, 4, [0, 0, 200, 255])))
        .with("front.png", png(front))
}

fn corner(folder: &Folder) -> RgbaImage {
    image::imageops::crop_imm(&folder.boot().picture(1), 0, 0, 20, 10).to_image()
}

#[test]
fn images_find_room_and_alpha_becomes_the_mask() {
    let mut front = gradient(20, 10);
    let mut expected = front.clone();
    (front[(0, 0)], expected[(0, 0)]) = ([9, 9, 9, 0].into(), [0, 0, 200, 255].into());
    (front[(1, 0)], expected[(1, 0)]) = ([250, 0, 0, 51].into(), [50, 0, 160, 255].into());
    assert_eq!(corner(&scene(&front, "front = 'front.png'")), expected);
}

#[test]
fn a_mask_image_takes_the_place_of_alpha() {
    let more =
        "front = { file = 'front.png', at = [30, 40] }\nhole = { file = 'mask.png', type = 'mask', at = [30, 40] }";
    let folder =
        scene(&flat(20, 10, [100, 100, 100, 255]), more).with("mask.png", png(&flat(20, 10, [0, 0, 255, 255])));
    assert_eq!(corner(&folder), flat(20, 10, [100, 100, 200, 255]));
}

#[test]
fn overlaps_and_overflows_name_both_images() {
    let placed = "front = { file = 'front.png', at = [0, 9] }\nother = { file = 'front.png', at = [19, 18] }";
    assert_mentions(&scene(&gradient(20, 10), placed).errors(), &["`other`", "overlaps `front`"]);
    assert_mentions(&scene(&gradient(255, 252), "front = 'front.png'").errors(), &["no room", "`back`", "`front`"]);
    assert_mentions(&scene(&gradient(256, 1), "front = 'front.png'").errors(), &["256x1", "255x255"]);
}
