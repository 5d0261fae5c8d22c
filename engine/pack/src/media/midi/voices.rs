//! Sharing a few channels out among any number of notes.

use super::Note;

/// What had to give way.
#[derive(Default)]
pub struct Crowding {
    pub dropped: usize,
    pub cut_short: usize,
}

/// Gives each note a channel, or takes it out. `notes` are in the order in which they start.
///
/// A new note takes a free channel, or else that of the note which has sounded longest. Of a chord that is too large
/// by itself, the top and the bottom stay, and then the loudest.
pub fn assign(notes: &mut Vec<Note>, channels: usize) -> Crowding {
    let mut crowding = Crowding::default();
    let mut kept: Vec<Note> = Vec::with_capacity(notes.len());
    let mut last_on_channel: Vec<Option<usize>> = vec![None; channels];

    for chord in notes.chunk_by_mut(|one, next| one.start == next.start) {
        put_in_order_of_need(chord);
        crowding.dropped += chord.len().saturating_sub(channels);

        for note in chord.iter().take(channels) {
            // Even a note of no length holds its channel against the rest of its chord.
            let still_sounds = |&index: &usize| kept[index].start + kept[index].length.max(1) > note.start;
            let busy_since = |&channel: &usize| last_on_channel[channel].filter(still_sounds).map(|at| kept[at].start);
            let channel = (0..channels).min_by_key(busy_since).unwrap_or(0);

            if let Some(index) = last_on_channel[channel].filter(still_sounds) {
                kept[index].length = note.start - kept[index].start;
                crowding.cut_short += 1;
            }
            last_on_channel[channel] = Some(kept.len());
            kept.push(Note { channel, ..*note });
        }
    }
    *notes = kept;
    crowding
}

fn put_in_order_of_need(chord: &mut [Note]) {
    let pitches = || chord.iter().filter(|note| !note.timbre.is_drum()).map(|note| note.pitch);
    let (lowest, highest) = (pitches().reduce(f64::min), pitches().reduce(f64::max));
    let rank = |note: &Note| match Some(note.pitch).filter(|_| !note.timbre.is_drum()) {
        None => 2,
        pitch if pitch == highest => 0,
        pitch if pitch == lowest => 1,
        _ => 2,
    };
    chord.sort_by(|one, other| rank(one).cmp(&rank(other)).then(other.loudness.total_cmp(&one.loudness)));
}
