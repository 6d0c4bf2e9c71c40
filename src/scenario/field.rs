//! Readers for `deserialize_with`, where the format accepts more or less than serde would.

use serde::de::value::MapAccessDeserializer;
use serde::de::{Deserialize, Deserializer, Error, MapAccess, Unexpected, Visitor};
use std::fmt;
use std::marker::PhantomData;
use std::rc::Rc;

pub trait Unsigned: TryFrom<u64> {
    const EXPECTED: &str = "a whole number, 0 or more";
}

impl Unsigned for u64 {}

impl Unsigned for usize {}

impl Unsigned for u32 {
    const EXPECTED: &str = "a whole number from 0 to 4,294,967,295";
}

/// A whole number, which may be written as `1e6` or `60.0`.
struct Whole<T>(T);

impl<'de, T: Unsigned> Deserialize<'de> for Whole<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let refusal = || Error::invalid_value(Unexpected::Other("another value"), &T::EXPECTED);
        let real = f64::deserialize(deserializer).map_err(|_| refusal())?;
        if real < 0.0 || real.fract() != 0.0 {
            return Err(refusal());
        }
        T::try_from(real as u64).map(Whole).map_err(|_| refusal())
    }
}

pub fn whole<'de, D: Deserializer<'de>, T: Unsigned>(deserializer: D) -> Result<T, D::Error> {
    Ok(Whole::deserialize(deserializer)?.0)
}

pub fn optional_whole<'de, D: Deserializer<'de>, T: Unsigned>(
    deserializer: D,
) -> Result<Option<T>, D::Error> {
    let number = Option::<Whole<T>>::deserialize(deserializer)?;
    Ok(number.map(|number| number.0))
}

pub fn wholes<'de, D: Deserializer<'de>, T: Unsigned>(deserializer: D) -> Result<Rc<[T]>, D::Error> {
    let numbers = Vec::<Whole<T>>::deserialize(deserializer)?;
    Ok(numbers.into_iter().map(|number| number.0).collect())
}

fn exactly_two<T, E: Error>(numbers: Vec<T>) -> Result<[T; 2], E> {
    numbers.try_into().map_err(|_| E::custom("must have 2 numbers"))
}

pub fn pair<'de, D: Deserializer<'de>>(deserializer: D) -> Result<[f64; 2], D::Error> {
    exactly_two(Vec::deserialize(deserializer)?)
}

pub fn optional_pair<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<[f64; 2]>, D::Error> {
    Option::<Vec<f64>>::deserialize(deserializer)?.map(exactly_two).transpose()
}

pub fn whole_list<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u64>, D::Error> {
    Ok(wholes(deserializer)?.to_vec())
}

pub fn whole_pair<'de, D: Deserializer<'de>>(deserializer: D) -> Result<[usize; 2], D::Error> {
    exactly_two(wholes(deserializer)?.to_vec())
}

pub fn optional_whole_pair<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<[usize; 2]>, D::Error> {
    let Some(numbers) = Option::<Vec<Whole<usize>>>::deserialize(deserializer)? else { return Ok(None) };
    let [first, second] = exactly_two(numbers)?;
    Ok(Some([first.0, second.0]))
}

/// A struct with its fields named. Serde would also take their values as an array.
struct Object<T>(T);

struct ObjectVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for ObjectVisitor<T> {
    type Value = Object<T>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<Object<T>, A::Error> {
        T::deserialize(MapAccessDeserializer::new(fields)).map(Object)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Object<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(ObjectVisitor(PhantomData))
    }
}

pub fn object<'de, D: Deserializer<'de>, T: Deserialize<'de>>(deserializer: D) -> Result<T, D::Error> {
    Ok(Object::deserialize(deserializer)?.0)
}

pub fn optional_object<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<Option<T>, D::Error> {
    let object = Option::<Object<T>>::deserialize(deserializer)?;
    Ok(object.map(|object| object.0))
}

pub fn objects<'de, D: Deserializer<'de>, T: Deserialize<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
    let objects = Vec::<Object<T>>::deserialize(deserializer)?;
    Ok(objects.into_iter().map(|object| object.0).collect())
}
