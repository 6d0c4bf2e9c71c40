//! The limits that `docs/scenario.md` lists.

pub const LANES: usize = 6;
pub const PINS: usize = 4;
/// Of polynomial features.
pub const DEGREE: u64 = 30;
/// Changes of step size in one lane.
pub const CHANGES: usize = 20;
pub const STEPS: u64 = 100_000_000;
/// A toy problem's run records every step if it has no more than this.
pub const RECORDS: u64 = 10_000;
pub const RUNS: u64 = 10_000;
pub const ROWS: u64 = 100_000;
pub const COLUMNS: u64 = 200;
pub const CLASSES: usize = 20;
pub const FILE_BYTES: usize = 50_000_000;
/// What a workbook may unpack to.
pub const UNPACKED_BYTES: usize = 100_000_000;
/// Columns × classes. The reference solve factorises a matrix of this order.
pub const UNKNOWNS: usize = 402;
/// Rows × columns × classes: the work of one full gradient.
pub const CELLS: u64 = 10_000_000;
/// Multiplications in the steps of all lanes and runs.
pub const WORK: f64 = 2e11;
/// Multiplications in measuring all their records. A lower limit would refuse links that version 1 saved.
pub const MEASURING_WORK: f64 = 3e12;
/// Multiplications in a single step, which cannot be sliced.
pub const STEP_WORK: f64 = 2e8;
/// Numbers that one lane's runs hold at once.
pub const STATE: f64 = 3e7;
/// Bounds the size of data, so that its fourth powers stay finite.
pub const MAGNITUDE: f64 = 1e50;
pub const LINK_CHARS: usize = 32_000;
pub const LINK_JSON_BYTES: usize = 1_000_000;
pub const LABEL_CHARS: usize = 80;
/// Pixels along a scan's side, and its angles. Together they allow 58,700 rays.
pub const SCAN_SIZE: u64 = 128;
pub const SCAN_ANGLES: u64 = 360;
/// A network's hidden layers, the units in one, and all its weights.
pub const LAYERS: usize = 3;
pub const UNITS: u64 = 256;
pub const WEIGHTS: usize = 20_000;
