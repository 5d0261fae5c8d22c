use super::*;

const END: [u8; 4] = [0, 0xff, 0x2f, 0];

/// A file of 100 ticks a beat. Each event has its delay first.
fn midi(tracks: &[&[u8]]) -> Vec<u8> {
    let mut file = [b"MThd\0\0\0\x06\0\x01\0", &[tracks.len() as u8, 0, 100][..]].concat();
    for events in tracks {
        file.extend([b"MTrk", &(events.len() as u32 + 4).to_be_bytes(), *events, &END].concat());
    }
    file
}

/// A4 on a flute for half a second. Then the tempo doubles, and after a rest A5 takes a quarter of a second.
pub fn two_notes() -> Vec<u8> {
    let tempo = [100, 0xff, 0x51, 3, 0x03, 0xd0, 0x90];
    midi(&[&tempo, &[0, 0xc0, 73, 0, 0x90, 69, 100, 100, 69, 0, 100, 81, 100, 100, 0x80, 81, 0]])
}

/// The start, length, channel and hertz of each note.
fn notes_of(folder: &Folder) -> Vec<[i32; 4]> {
    folder.numbers()[3..].chunks(9).map(|note| [note[0], note[1], note[2], note[4]]).collect()
}

fn rises(samples: &[i16]) -> usize {
    samples.windows(2).filter(|pair| pair[0] < 0 && pair[1] >= 0).count()
}

#[test]
fn a_song_sounds_at_its_pitches_and_times_whatever_the_tick_rate() {
    for rate in [60, 20] {
        let source =
            format!("#include <midi>\n#tickrate {rate}\nstart:\nplay_midi(song)\nreturn\ntick:\nupdate_midi()");
        let folder = Folder::project("g1", "main.g1", source, "[assets]\nsong = 'a.mid'").with("a.mid", two_notes());
        assert_eq!(folder.warnings(), "");

        let sound = folder.boot().run(90);
        let quarters: Vec<usize> = sound.chunks(11_025).map(rises).collect();
        let expected = [110, 110, 0, 220, 110, 110];
        assert!(quarters.iter().zip(expected).all(|(&got, expected)| got.abs_diff(expected) <= 1), "{quarters:?}");
        if rate == 60 {
            assert!(
                matches!(folder.preview("song"), Preview::Sound { samples, .. } if samples[..44_100] == sound[..44_100])
            );
        }
    }
}

#[test]
fn the_pedal_holds_notes_and_a_bend_moves_them() {
    let events = [0, 0xb0, 64, 127, 0, 0xe0, 127, 127, 0, 0x90, 67, 99, 10, 0x80, 67, 0, 90, 0xb0, 64, 0];
    assert_eq!(notes_of(&words_of("a.mid", midi(&[&events]), "")), [[0, 500, 0, 440]]);
}

#[test]
fn what_is_left_out_is_told() {
    let chord = [0, 0x90, 57, 90, 0, 64, 90, 0, 69, 90];
    let later = [20, 81, 90, 10, 0xe0, 0, 0, 70, 0xb0, 123, 0];
    let folder = words_of("a.mid", midi(&[&[&chord[..], &later].concat()]), "channels = 2");
    assert_eq!(notes_of(&folder), [[0, 100, 0, 440], [0, 500, 1, 220], [100, 400, 0, 880]]);
    assert_mentions(&folder.warnings(), &["1 of its 4 notes, where more than 2", "the ends of 1", "pitch bends"]);

    let whole = two_notes();
    assert_mentions(&words_of("a.mid", &whole[..whole.len() - 8], "").warnings(), &["cut short"]);
    assert_mentions(&words_of("a.mid", midi(&[&[]]), "").errors(), &["no notes"]);
}
