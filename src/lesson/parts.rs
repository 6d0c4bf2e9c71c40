//! The parts of the page that a lesson step or an embedding can keep or leave out.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Part {
    Paths,
    Progress,
    SecondPlot,
    Constants,
    Transport,
    StepSize,
    Method,
    More,
    Problem,
    Extras,
    Code,
}

impl Part {
    /// Each with its name in files and addresses, and its name on screen.
    pub const ALL: [(Self, &'static str, &'static str); 11] = [
        (Self::Paths, "paths", "trajectories"),
        (Self::Progress, "progress", "gap plot"),
        (Self::SecondPlot, "second_plot", "second plot"),
        (Self::Constants, "constants", "constants"),
        (Self::Transport, "transport", "play and scrub"),
        (Self::StepSize, "step_size", "step size"),
        (Self::Method, "method", "method and sampling"),
        (Self::More, "more", "method options"),
        (Self::Problem, "problem", "problem"),
        (Self::Extras, "extras", "extras"),
        (Self::Code, "code", "code"),
    ];

    pub const PLOTS: [Self; 3] = [Self::Paths, Self::Progress, Self::SecondPlot];

    /// What an embedding shows unless it says otherwise.
    pub const EMBEDDED: [Self; 5] =
        [Self::Paths, Self::Progress, Self::SecondPlot, Self::Transport, Self::StepSize];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    /// Reads names with commas between them. Unknown names are passed over, so that later ones do no harm.
    pub fn parse_list(names: &str) -> Vec<Self> {
        let parts: Vec<Self> = Self::ALL
            .iter()
            .filter(|entry| names.split(',').any(|name| name == entry.1))
            .map(|entry| entry.0)
            .collect();
        if parts.is_empty() { Self::EMBEDDED.into() } else { parts }
    }

    pub fn list(parts: &[Self]) -> String {
        Self::ALL
            .iter()
            .filter(|entry| parts.contains(&entry.0))
            .map(|entry| entry.1)
            .collect::<Vec<_>>()
            .join(",")
    }

    /// `parts` with this one added, or taken out if it is there.
    pub fn toggled_in(self, parts: &[Self]) -> Vec<Self> {
        Self::ALL.iter().map(|entry| entry.0).filter(|part| parts.contains(part) != (*part == self)).collect()
    }
}
