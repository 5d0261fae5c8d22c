use super::*;

const RATE: u32 = 48_000;

/// Plays a tone for 40 simulated seconds, to a device that takes `fetch` samples at a time.
/// Gives how often the queue ran dry after the first two,
/// and the largest step between samples.
fn simulate((display_rate, fetch): (f64, u32), clock_error: f64, stalls: bool) -> (u32, f32) {
    let (mut writer, mut reader) = queue(RATE);
    let (mut frames, mut periods, mut gaps, mut last, mut largest_step) = (0u32, 0u32, 0, 0.0f32, 0.0f32);
    for shown in 0..(40.0 * display_rate) as u32 {
        let now = f64::from(shown) / display_rate;
        while f64::from(periods * fetch) < now * f64::from(RATE) * (1.0 + clock_error) {
            periods += 1;
            reader.begin_fetch(fetch as usize);
            for _ in 0..fetch {
                let (was_dry, sample) = (reader.is_dry, reader.next_sample());
                gaps += u32::from(reader.is_dry && !was_dry && now > 2.0);
                largest_step = largest_step.max((sample - last).abs());
                last = sample;
            }
        }
        while f64::from(frames) < now * 60.0 && !(stalls && now % 5.0 > 4.7) {
            let phase = |index: u32| f64::from(frames * 735 + index) * 220.0 / 44_100.0 * std::f64::consts::TAU;
            writer.push_frame(&(0..735).map(|index| (phase(index).sin() * 16_000.0) as i16).collect::<Vec<_>>(), 1.0);
            frames += 1;
        }
    }
    (gaps, largest_step)
}

/// The tone itself moves by up to 0.0141 a sample.
const SMOOTH: f32 = 0.026;

#[test]
fn a_tone_is_unbroken_on_any_display_with_a_fast_or_slow_device() {
    // Only where the device fetches 100 times a second does a display below 53 Hz hold up the ticks.
    for rates in [(50.0, 480), (60.0, 480), (144.0, 480), (59.94, 600), (60.0, 600), (75.0, 600), (144.0, 600)] {
        for clock_error in [-0.002, 0.0, 0.002] {
            let (gaps, step) = simulate(rates, clock_error, false);
            assert!(gaps == 0 && step < SMOOTH, "{rates:?}, {clock_error}: {gaps} gaps, step {step}");
        }
    }
}

#[test]
fn a_tone_is_unbroken_on_a_device_that_fetches_much_at_once() {
    // 2,400 samples are just three ticks, so the two drift past each other slowly.
    for (fetch, clock_error) in [(2048, 0.002), (2400, 0.001), (4096, -0.002), (4096, 0.002)] {
        let (gaps, step) = simulate((60.0, fetch), clock_error, false);
        assert!(gaps == 0 && step < SMOOTH, "{fetch}, {clock_error}: {gaps} gaps, step {step}");
    }
}

#[test]
fn running_dry_and_overflowing_do_not_click() {
    let (gaps, step) = simulate((60.0, 600), 0.0, true);
    assert!(gaps >= 7 && step < SMOOTH, "{gaps} gaps, step {step}");
}
