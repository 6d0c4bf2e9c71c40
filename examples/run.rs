//! Computes a scenario natively: `cargo run --example run < scenario.json` prints its results.

use std::io::{read_to_string, stdin};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("{}", descent_lab::run(&read_to_string(stdin())?)?);
    Ok(())
}
