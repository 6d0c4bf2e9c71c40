//! Writing files, which for a long run or a large table is mostly the printing of numbers.

use super::LARGE_WORK;
use crate::compute::{Outlet, Request};
use crate::export::{NumberTable, Page, data_csv, python_script};
use crate::problem::Problem;
use crate::scenario::{Checked, Scenario, wire};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// Multiplications that cost as much as printing a number.
const PRINTING_WORK: f64 = 200.0;

#[derive(Serialize, Deserialize)]
pub struct WritePython {
    #[serde(with = "wire::scenario")]
    pub scenario: Rc<Scenario>,
    pub names: Vec<String>,
}

impl Request for WritePython {
    const NAME: &'static str = "python";
    type On = Rc<Problem>;
    type Chunk = Checked<String>;

    fn work(&self, _: &Rc<Problem>) -> f64 {
        LARGE_WORK
    }

    async fn serve(self, problem: Rc<Problem>, out: Outlet<Self::Chunk>) {
        out.send(python_script(&self.scenario, &problem, &self.names).await);
    }
}

#[derive(Serialize, Deserialize)]
pub enum WriteCsv {
    Iterates(NumberTable),
    Data,
}

impl Request for WriteCsv {
    const NAME: &'static str = "csv";
    type On = Rc<Problem>;
    type Chunk = Option<String>;

    fn work(&self, problem: &Rc<Problem>) -> f64 {
        let numbers =
            if let Self::Iterates(table) = self { table.numbers() } else { problem.outline.cells() };
        PRINTING_WORK * numbers as f64
    }

    async fn serve(self, problem: Rc<Problem>, out: Outlet<Self::Chunk>) {
        out.send(match self {
            Self::Iterates(table) => Some(table.csv(&problem).await),
            Self::Data => data_csv(&problem).await,
        });
    }
}

#[derive(Serialize, Deserialize)]
pub struct WriteSvg(pub Page);

impl Request for WriteSvg {
    const NAME: &'static str = "svg";
    type On = ();
    type Chunk = String;

    fn work(&self, (): &()) -> f64 {
        20.0 * PRINTING_WORK * self.0.shapes.len() as f64
    }

    async fn serve(self, (): (), out: Outlet<String>) {
        out.send(self.0.svg());
    }
}
