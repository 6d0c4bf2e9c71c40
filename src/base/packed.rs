//! A long list of numbers as its bytes, for `#[serde(with = "packed")]`. That is a copy, where serde would visit each.

use bytemuck::Pod;
use serde::{Deserialize, Deserializer, Serializer};

pub fn serialize<T: Pod, S: Serializer>(numbers: &[T], out: S) -> Result<S::Ok, S::Error> {
    out.serialize_bytes(bytemuck::cast_slice(numbers))
}

pub fn deserialize<'de, T: Pod, D: Deserializer<'de>>(from: D) -> Result<Vec<T>, D::Error> {
    <&[u8]>::deserialize(from).map(bytemuck::pod_collect_to_vec)
}

/// The same for a list that is shared.
pub mod shared {
    pub use super::serialize;
    use super::{Deserializer, Pod};
    use std::rc::Rc;

    pub fn deserialize<'de, T: Pod, D: Deserializer<'de>>(from: D) -> Result<Rc<Vec<T>>, D::Error> {
        super::deserialize(from).map(Rc::new)
    }
}
