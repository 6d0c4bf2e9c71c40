//! Time as a control. The playhead only selects among recorded iterates, so scrubbing is exact.

use crate::results::locate;

pub const SPEEDS: [f64; 6] = [0.25, 0.5, 1.0, 2.0, 4.0, 16.0];

/// Ticks a second at the start, slow enough to talk over.
const OPENING_PACE: f64 = 1.4;
/// The pace grows by this much for each tick passed.
const ACCELERATION: f64 = 0.22;
const GLIDE_SECONDS: f64 = 0.3;

#[derive(Clone, Copy, Debug)]
pub enum Transport {
    Toggle,
    Pause,
    Restart,
    End,
    GlideTo(f64),
    /// To a tick of the timeline.
    Seek(usize),
    Speed(f64),
}

#[derive(Clone, Copy, PartialEq)]
enum Motion {
    Rest,
    Play,
    Glide { to: f64, pace: f64 },
}

pub struct Playhead {
    time: f64,
    motion: Motion,
    pub speed: f64,
}

impl Default for Playhead {
    fn default() -> Self {
        Self { time: 0.0, motion: Motion::Rest, speed: 1.0 }
    }
}

fn time_at(times: &[u64], position: f64) -> f64 {
    let tick = |index: usize| times[index.min(times.len() - 1)] as f64;
    tick(position as usize) + position.fract() * (tick(position as usize + 1) - tick(position as usize))
}

fn end(timeline: &[u64]) -> f64 {
    timeline[timeline.len() - 1] as f64
}

impl Playhead {
    pub fn time(&self) -> f64 {
        self.time
    }

    /// Where the playhead is, or is gliding to.
    pub fn destination(&self) -> f64 {
        if let Motion::Glide { to, .. } = self.motion { to } else { self.time }
    }

    /// The tick that the scrubber shows.
    pub fn tick_in(&self, timeline: &[u64]) -> usize {
        locate(timeline, self.destination()) as usize
    }

    pub fn is_playing(&self) -> bool {
        self.motion == Motion::Play
    }

    pub fn is_at_rest(&self) -> bool {
        self.motion == Motion::Rest
    }

    pub fn is_at_end(&self, timeline: &[u64]) -> bool {
        self.destination() >= end(timeline)
    }

    pub fn rest_at(&mut self, time: f64) {
        (self.time, self.motion) = (time, Motion::Rest);
    }

    pub fn play(&mut self) {
        self.motion = Motion::Play;
    }

    pub fn play_from_start(&mut self) {
        (self.time, self.motion) = (0.0, Motion::Play);
    }

    pub fn command(&mut self, command: Transport, timeline: &[u64], is_still: bool) {
        match command {
            Transport::Toggle if self.is_playing() => self.command(Transport::Pause, timeline, is_still),
            Transport::Toggle if self.is_at_end(timeline) => self.play_from_start(),
            Transport::Toggle => self.play(),
            Transport::Pause => self.rest_at(timeline[self.tick_in(timeline)] as f64),
            Transport::Restart if self.is_playing() => self.play_from_start(),
            Transport::Restart => self.rest_at(0.0),
            Transport::End => self.rest_at(f64::INFINITY),
            Transport::GlideTo(to) if is_still => self.rest_at(to),
            Transport::GlideTo(to) => {
                self.time = self.time.min(end(timeline));
                self.motion = Motion::Glide { to, pace: (to - self.time).abs() / GLIDE_SECONDS };
            }
            Transport::Seek(tick) => self.rest_at(time_at(timeline, tick as f64)),
            Transport::Speed(speed) => self.speed = speed,
        }
    }

    pub fn tick(&mut self, seconds: f64, timeline: &[u64]) {
        match self.motion {
            Motion::Rest => {}
            Motion::Glide { to, pace } if (to - self.time).abs() <= pace * seconds => self.rest_at(to),
            Motion::Glide { to, pace } => self.time += (pace * seconds).copysign(to - self.time),
            Motion::Play => {
                let position = locate(timeline, self.time);
                self.time = time_at(
                    timeline,
                    position + seconds * self.speed * (OPENING_PACE + ACCELERATION * position),
                );
                if self.is_at_end(timeline) {
                    self.rest_at(f64::INFINITY);
                }
            }
        }
    }
}
