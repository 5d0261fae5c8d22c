//! Ogg Vorbis, MP3, FLAC, AIFF and ADPCM, through `symphonia`.

use std::io::{Cursor, ErrorKind};

use symphonia::core::codecs::audio::{AudioDecoder, AudioDecoderOptions};
use symphonia::core::errors::Error;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatOptions, FormatReader, TrackType};
use symphonia::core::io::{MediaSourceStream, MediaSourceStreamOptions};
use symphonia::core::meta::MetadataOptions;

use super::sound::{MAX_SAMPLES, Recording, SoundError};

/// So that a file of many silent channels cannot take hours.
const MAX_SAMPLES_IN_ALL_CHANNELS: usize = 8 * MAX_SAMPLES;

/// The stream that is being decoded.
struct Stream {
    track: u32,
    decoder: Box<dyn AudioDecoder>,
    /// How many samples a channel the file says that it has.
    promised: u64,
}

impl Stream {
    fn first_of(file: &dyn FormatReader) -> Result<Self, SoundError> {
        let track = file.default_track(TrackType::Audio).ok_or(SoundError::Empty)?;
        let parameters = track.codec_params.as_ref().and_then(|codec| codec.audio()).ok_or(SoundError::Unknown)?;
        let decoder = symphonia::default::get_codecs().make_audio_decoder(parameters, &AudioDecoderOptions::default());
        Ok(Self { track: track.id, decoder: decoder.map_err(refusal)?, promised: track.num_frames.unwrap_or(0) })
    }
}

fn refusal(error: Error) -> SoundError {
    match error {
        Error::Unsupported(_) => SoundError::Unknown,
        Error::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => {
            SoundError::Damaged("it is cut short".into())
        }
        error => SoundError::Damaged(error.to_string()),
    }
}

/// The decoders check much, but not all, of what a damaged file can hold.
pub fn decode(bytes: &[u8]) -> Result<Recording, SoundError> {
    let outcome = std::panic::catch_unwind(|| decode_packets(bytes));
    outcome.unwrap_or_else(|_| Err(SoundError::Damaged("its decoder gave up".to_owned())))
}

fn decode_packets(bytes: &[u8]) -> Result<Recording, SoundError> {
    let source = MediaSourceStream::new(Box::new(Cursor::new(bytes.to_vec())), MediaSourceStreamOptions::default());
    let probe = symphonia::default::get_probe();
    let mut file =
        probe.probe(&Hint::new(), source, FormatOptions::default(), MetadataOptions::default()).map_err(refusal)?;

    let mut stream = Stream::first_of(file.as_ref())?;
    let mut recording = Recording { rate: 0, samples: Vec::new(), is_whole: true };
    let (mut promised, mut work) = (stream.promised, 0);
    let mut interleaved: Vec<f32> = Vec::new();

    loop {
        let packet = match file.next_packet() {
            Ok(Some(packet)) if packet.track_id == stream.track => packet,
            Ok(Some(_)) => continue,
            Ok(None) => break,
            // Ogg files may be joined end to end.
            Err(Error::ResetRequired) => {
                stream = Stream::first_of(file.as_ref())?;
                promised = promised.saturating_add(stream.promised);
                continue;
            }
            Err(Error::IoError(_)) => break,
            Err(error) => return Err(refusal(error)),
        };
        let Ok(block) = stream.decoder.decode(&packet) else {
            recording.is_whole = false;
            continue;
        };

        let (rate, channels) = (block.spec().rate(), block.spec().channels().count().max(1));
        if std::mem::replace(&mut recording.rate, rate) != rate && !recording.samples.is_empty() {
            return Err(SoundError::ChangingRate);
        }
        work += block.samples_interleaved();
        if recording.samples.len() + block.frames() > MAX_SAMPLES || work > MAX_SAMPLES_IN_ALL_CHANNELS {
            return Err(SoundError::TooLong);
        }

        interleaved.resize(block.samples_interleaved(), 0.0);
        block.copy_to_slice_interleaved(&mut interleaved);
        recording.samples.extend(
            interleaved
                .chunks(channels)
                .map(|instant| super::sound::mean(instant.iter().map(|&sample| f64::from(sample)))),
        );
    }

    // An MP3 without a table of contents only has an estimate of its length.
    let length = recording.samples.len() as u64;
    recording.is_whole &= length + length / 50 + 4096 >= promised;
    Ok(recording)
}
