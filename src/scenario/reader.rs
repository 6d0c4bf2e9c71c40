//! Feeds JSON to the derived `Deserialize` impls, and names the place of a mistake.
//!
//! Serde's own tagged enums lose that place, and the general readers compile to 100 kB more.

use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeSeed, Deserializer, Error, Visitor};
use serde_json::Value;
use std::fmt;

/// Enums that are written as `{"kind": "sgd", …}`. The others are plain names.
const TAGGED: [&str; 4] = ["ProblemSpec", "MethodSpec", "StepRule", "Order"];

/// Boxed, because every read returns one.
#[derive(Debug)]
pub struct Mistake(Box<Details>);

#[derive(Debug)]
struct Details {
    place: String,
    complaint: String,
}

type Read<T> = Result<T, Mistake>;

impl Mistake {
    #[inline(never)]
    fn within(mut self, step: fmt::Arguments) -> Self {
        self.0.place.insert_str(0, &clipped(&step.to_string()));
        self
    }
}

/// Keeps a message short whatever it quotes.
fn clipped(text: &str) -> String {
    text.chars().take(400).collect()
}

impl fmt::Display for Mistake {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (place, complaint) = (self.0.place.trim_start_matches('.'), &self.0.complaint);
        write!(out, "{place}{}{complaint}.", if place.is_empty() { "" } else { ": " })
    }
}

impl std::error::Error for Mistake {}

impl Error for Mistake {
    fn custom<T: fmt::Display>(complaint: T) -> Self {
        let complaint = complaint.to_string().replace("there are no fields", "this kind has no other fields");
        Self(Box::new(Details { place: String::new(), complaint: clipped(&complaint) }))
    }

    fn unknown_variant(name: &str, known: &'static [&'static str]) -> Self {
        Self::custom(format_args!("`{}` is not one of {}", clipped(name), known.join(", ")))
    }
}

#[derive(Clone, Copy)]
pub struct Reader<'a> {
    value: &'a Value,
    /// Whether the field `kind` has been read already.
    is_tagged: bool,
}

impl<'a> Reader<'a> {
    pub fn new(value: &'a Value) -> Self {
        Self { value, is_tagged: false }
    }

    #[inline(never)]
    fn expect<T>(self, found: Option<T>, wanted: &str) -> Read<T> {
        found.ok_or_else(|| match self.value {
            Value::Array(_) => Mistake::custom(format_args!("must be {wanted}, not an array")),
            Value::Object(_) => Mistake::custom(format_args!("must be {wanted}, not an object")),
            other => Mistake::custom(format_args!("must be {wanted}, not {other}")),
        })
    }

    /// `1e6` and `60.0` are whole too.
    fn whole(self, most: f64, wanted: &str) -> Read<u64> {
        let whole = self.value.as_f64().filter(|real| real.fract() == 0.0 && (0.0..=most).contains(real));
        self.expect(whole.map(|real| real as u64), wanted)
    }

    fn items(self) -> Read<Items<'a>> {
        Ok(Items(self.expect(self.value.as_array(), "an array")?.iter().enumerate()))
    }

    fn fields(self) -> Read<Fields<'a>> {
        let rest = self.expect(self.value.as_object(), "an object")?.iter();
        Ok(Fields { rest, current: ("", self.value), is_tagged: self.is_tagged })
    }
}

impl<'a> Deserializer<'a> for Reader<'a> {
    type Error = Mistake;

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        self.value.deserialize_any(visitor).map_err(Mistake::custom)
    }

    fn deserialize_bool<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_bool(self.expect(self.value.as_bool(), "true or false")?)
    }

    fn deserialize_f64<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_f64(self.expect(self.value.as_f64(), "a finite number")?)
    }

    fn deserialize_u32<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_u64(self.whole(u32::MAX.into(), "a whole number from 0 to 4,294,967,295")?)
    }

    fn deserialize_u64<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_u64(self.whole(f64::MAX, "a whole number, 0 or more")?)
    }

    fn deserialize_string<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_str(self.expect(self.value.as_str(), "text in quotes")?)
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        if self.value.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_seq<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_seq(self.items()?)
    }

    fn deserialize_tuple<V: Visitor<'a>>(self, length: usize, visitor: V) -> Read<V::Value> {
        match self.items()? {
            items if items.0.len() == length => visitor.visit_seq(items),
            _ => Err(Mistake::custom(format_args!("must have {length} numbers"))),
        }
    }

    fn deserialize_struct<V: Visitor<'a>>(self, _: &str, _: &[&str], visitor: V) -> Read<V::Value> {
        visitor.visit_map(self.fields()?)
    }

    fn deserialize_enum<V: Visitor<'a>>(self, name: &str, _: &[&str], visitor: V) -> Read<V::Value> {
        visitor.visit_enum(Self { is_tagged: TAGGED.contains(&name), ..self })
    }

    serde::forward_to_deserialize_any! {
        <V: Visitor<'a>>
        i8 i16 i32 i64 u8 u16 f32 char str bytes byte_buf unit unit_struct newtype_struct tuple_struct
        map identifier ignored_any
    }
}

impl<'a> de::EnumAccess<'a> for Reader<'a> {
    type Error = Mistake;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Read<(S::Value, Self)> {
        let name = match self.is_tagged {
            true => self.value["kind"]
                .as_str()
                .ok_or_else(|| Mistake::custom("must be an object whose field `kind` is a name in quotes")),
            false => self.expect(self.value.as_str(), "a name in quotes"),
        };
        let variant = seed.deserialize(StrDeserializer::<Mistake>::new(name?));
        Ok((
            variant.map_err(
                |mistake| if self.is_tagged { mistake.within(format_args!(".kind")) } else { mistake },
            )?,
            self,
        ))
    }
}

impl<'a> de::VariantAccess<'a> for Reader<'a> {
    type Error = Mistake;

    fn unit_variant(self) -> Read<()> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Read<S::Value> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'a>>(self, length: usize, visitor: V) -> Read<V::Value> {
        self.deserialize_tuple(length, visitor)
    }

    fn struct_variant<V: Visitor<'a>>(self, _: &[&str], visitor: V) -> Read<V::Value> {
        visitor.visit_map(self.fields()?)
    }
}

struct Items<'a>(std::iter::Enumerate<std::slice::Iter<'a, Value>>);

impl<'a> de::SeqAccess<'a> for Items<'a> {
    type Error = Mistake;

    fn next_element_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let Some((index, item)) = self.0.next() else { return Ok(None) };
        seed.deserialize(Reader::new(item))
            .map(Some)
            .map_err(|mistake| mistake.within(format_args!("[{index}]")))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.0.len())
    }
}

struct Fields<'a> {
    rest: serde_json::map::Iter<'a>,
    current: (&'a str, &'a Value),
    is_tagged: bool,
}

impl<'a> Fields<'a> {
    #[inline(never)]
    fn next_name(&mut self) -> Option<&'a str> {
        let (name, value) = self.rest.find(|(name, _)| !(self.is_tagged && *name == "kind"))?;
        self.current = (name, value);
        Some(name)
    }

    #[inline(never)]
    fn place(&self, mistake: Mistake) -> Mistake {
        mistake.within(format_args!(".{}", self.current.0))
    }
}

impl<'a> de::MapAccess<'a> for Fields<'a> {
    type Error = Mistake;

    fn next_key_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let Some(name) = self.next_name() else { return Ok(None) };
        seed.deserialize(StrDeserializer::new(name)).map(Some).map_err(|mistake| self.place(mistake))
    }

    fn next_value_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Read<S::Value> {
        seed.deserialize(Reader::new(self.current.1)).map_err(|mistake| self.place(mistake))
    }
}
