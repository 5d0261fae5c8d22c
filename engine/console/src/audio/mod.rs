//! Sound: each frame's samples are resampled to the device's rate and queued in a lock-free ring.

mod device;
mod queue;

use std::sync::mpsc::Receiver;

use bevy::prelude::*;

/// One frame's samples, to be played.
#[derive(Message)]
pub struct Sound {
    pub samples: Vec<i16>,
    pub gain: f32,
}

/// Plays [`Sound`] messages on the default device, whenever there is one.
pub struct AudioPlugin;

impl Plugin for AudioPlugin {
    fn build(&self, app: &mut App) {
        app.insert_non_send(Output { connections: device::keep_open(), queue: None })
            .add_systems(FixedPostUpdate, play);
    }
}

struct Output {
    connections: Receiver<queue::Writer>,
    queue: Option<queue::Writer>,
}

fn play(mut sounds: MessageReader<Sound>, mut output: NonSendMut<Output>) {
    if let Some(newest) = output.connections.try_iter().last() {
        output.queue = Some(newest);
    }
    for sound in sounds.read() {
        if let Some(queue) = &mut output.queue {
            queue.push_frame(&sound.samples, sound.gain);
        }
    }
}
