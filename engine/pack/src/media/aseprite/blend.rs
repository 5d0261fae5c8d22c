//! Aseprite's blend modes. Most are those of the W3C's "Compositing and Blending".

type Pixel = [u8; 4];
/// Red, green and blue from 0 to 1.
type Colour = [f64; 3];

const NORMAL: u16 = 0;

/// `value` times `share` 255ths, rounded.
pub fn scale(value: u8, share: u8) -> u8 {
    ((u32::from(value) * u32::from(share) + 127) / 255) as u8
}

/// One pixel laid over another. A mode counts only as far as there is something below to blend with.
pub fn blend(below: Pixel, above: Pixel, opacity: u8, mode: u16) -> Pixel {
    let plain = over(below, above, opacity);
    if mode == NORMAL || below[3] == 0 || above[3] == 0 {
        return plain;
    }

    let colour = |pixel: Pixel| [0, 1, 2].map(|channel| f64::from(pixel[channel]) / 255.0);
    let [red, green, blue] = mix(colour(below), colour(above), mode).map(|value| (value * 255.0).round() as u8);
    let mixed = over(below, [red, green, blue, above[3]], opacity);

    let overlap = scale(below[3], scale(above[3], opacity));
    towards(towards(plain, mixed, below[3]), mixed, overlap)
}

fn over(below: Pixel, above: Pixel, opacity: u8) -> Pixel {
    let cover = scale(above[3], opacity);
    if cover == 0 {
        return below;
    }

    let alpha = i32::from(cover) + i32::from(below[3]) - i32::from(scale(below[3], cover));
    let [red, green, blue] = [0, 1, 2].map(|channel| {
        let (from, to) = (i32::from(below[channel]), i32::from(above[channel]));
        (from + (to - from) * i32::from(cover) / alpha) as u8
    });
    [red, green, blue, alpha as u8]
}

fn towards(from: Pixel, to: Pixel, share: u8) -> Pixel {
    [0, 1, 2, 3].map(|channel| match to[channel].checked_sub(from[channel]) {
        Some(rise) => from[channel] + scale(rise, share),
        None => from[channel] - scale(from[channel] - to[channel], share),
    })
}

/// The numbers are the file's.
fn mix(below: Colour, above: Colour, mode: u16) -> Colour {
    let each = |mix: fn(f64, f64) -> f64| [0, 1, 2].map(|channel| mix(below[channel], above[channel]));
    match mode {
        1 => each(|below, above| below * above),
        2 => each(screen),
        3 => each(|below, above| hard_light(above, below)),
        4 => each(f64::min),
        5 => each(f64::max),
        6 => each(|below, above| divide(below, 1.0 - above)),
        7 => each(|below, above| 1.0 - divide(1.0 - below, above)),
        8 => each(hard_light),
        9 => each(soft_light),
        10 => each(|below, above| (below - above).abs()),
        11 => each(|below, above| below + above - 2.0 * below * above),
        12 => with_luminosity(with_saturation(above, saturation(below)), luminosity(below)),
        13 => with_luminosity(with_saturation(below, saturation(above)), luminosity(below)),
        14 => with_luminosity(above, luminosity(below)),
        15 => with_luminosity(below, luminosity(above)),
        16 => each(|below, above| (below + above).min(1.0)),
        17 => each(|below, above| (below - above).max(0.0)),
        18 => each(divide),
        _ => above,
    }
}

fn screen(below: f64, above: f64) -> f64 {
    below + above - below * above
}

fn divide(below: f64, above: f64) -> f64 {
    if below == 0.0 { 0.0 } else { (below / above).min(1.0) }
}

fn hard_light(below: f64, above: f64) -> f64 {
    if above < 0.5 { 2.0 * below * above } else { screen(below, 2.0 * above - 1.0) }
}

fn soft_light(below: f64, above: f64) -> f64 {
    if above <= 0.5 {
        return below - (1.0 - 2.0 * above) * below * (1.0 - below);
    }
    let lifted = if below <= 0.25 { ((16.0 * below - 12.0) * below + 4.0) * below } else { below.sqrt() };
    below + (2.0 * above - 1.0) * (lifted - below)
}

fn luminosity([red, green, blue]: Colour) -> f64 {
    0.3 * red + 0.59 * green + 0.11 * blue
}

fn extremes([red, green, blue]: Colour) -> (f64, f64) {
    (red.min(green).min(blue), red.max(green).max(blue))
}

fn saturation(colour: Colour) -> f64 {
    let (least, most) = extremes(colour);
    most - least
}

fn with_saturation(colour: Colour, wanted: f64) -> Colour {
    let (least, most) = extremes(colour);
    colour.map(|value| if most > least { (value - least) * wanted / (most - least) } else { 0.0 })
}

/// A colour that would leave the range is drawn towards its grey.
fn with_luminosity(colour: Colour, wanted: f64) -> Colour {
    let shifted = colour.map(|value| value + wanted - luminosity(colour));
    let (least, most) = extremes(shifted);
    let share = if least < 0.0 {
        wanted / (wanted - least)
    } else if most > 1.0 {
        (1.0 - wanted) / (most - wanted)
    } else {
        1.0
    };
    shifted.map(|value| wanted + (value - wanted) * share)
}
