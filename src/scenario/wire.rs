//! Parts of a scenario within a binary message, for `#[serde(with = …)]`. Their readers need JSON, which is
//! too slow for a table, so its numbers go beside that.

use super::tagged::put_kinds_first;
use super::{Pin, ProblemSpec, Scenario};
use serde::de::{DeserializeOwned, Error as _};
use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::rc::Rc;

pub mod json {
    use super::*;

    pub fn serialize<S: Serializer>(value: &impl Serialize, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(&serde_json::to_value(value).map_err(S::Error::custom)?.to_string())
    }

    pub fn deserialize<'de, T: DeserializeOwned, D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
        let mut document = serde_json::from_str(<&str>::deserialize(from)?).map_err(D::Error::custom)?;
        put_kinds_first(&mut document);
        T::deserialize(&document).map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
struct PackedProblem {
    #[serde(with = "json")]
    rest: ProblemSpec,
    columns: usize,
    /// Each row, and then its target.
    #[serde(with = "serde_bytes")]
    cells: Vec<u8>,
}

impl PackedProblem {
    fn new(spec: &ProblemSpec) -> Self {
        let mut packed = Self { rest: spec.clone(), columns: 0, cells: vec![] };
        if let ProblemSpec::Table(table) = &mut packed.rest {
            packed.columns = table.columns();
            let (rows, targets) = (std::mem::take(&mut table.rows), std::mem::take(&mut table.targets));
            packed.cells.reserve_exact(8 * rows.len() * (packed.columns + 1));
            for (row, target) in rows.iter().zip(targets.iter()) {
                packed.cells.extend_from_slice(bytemuck::cast_slice(row));
                packed.cells.extend_from_slice(bytemuck::bytes_of(target));
            }
        }
        packed
    }

    fn unpacked(mut self) -> ProblemSpec {
        if let ProblemSpec::Table(table) = &mut self.rest {
            let lines = || {
                self.cells.chunks_exact(8 * (self.columns + 1)).map(|line| line.split_at(8 * self.columns))
            };
            table.rows = Rc::new(lines().map(|(row, _)| bytemuck::pod_collect_to_vec(row)).collect());
            table.targets =
                Rc::new(lines().map(|(_, target)| bytemuck::pod_read_unaligned(target)).collect());
        }
        self.rest
    }
}

pub mod problem {
    use super::*;

    pub fn serialize<S: Serializer>(spec: &ProblemSpec, out: S) -> Result<S::Ok, S::Error> {
        PackedProblem::new(spec).serialize(out)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<ProblemSpec, D::Error> {
        PackedProblem::deserialize(from).map(PackedProblem::unpacked)
    }
}

pub mod scenario {
    use super::*;

    #[derive(Serialize, Deserialize)]
    struct Packed(#[serde(with = "json")] Scenario, PackedProblem, Vec<Packed>);

    impl Packed {
        fn new(scenario: &Scenario) -> Self {
            let mut rest = Scenario { problem: ProblemSpec::mean(Rc::default()), ..scenario.clone() };
            let pins = rest.view.pins.drain(..).map(|pin| Self::new(&pin.0)).collect();
            Self(rest, PackedProblem::new(&scenario.problem), pins)
        }

        fn unpacked(self) -> Rc<Scenario> {
            let Self(mut rest, problem, pins) = self;
            rest.view.pins = pins.into_iter().map(Self::unpacked).map(Pin).collect();
            Rc::new(Scenario { problem: problem.unpacked(), ..rest })
        }
    }

    pub fn serialize<S: Serializer>(scenario: &Rc<Scenario>, out: S) -> Result<S::Ok, S::Error> {
        Packed::new(scenario).serialize(out)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Rc<Scenario>, D::Error> {
        Packed::deserialize(from).map(Packed::unpacked)
    }
}
