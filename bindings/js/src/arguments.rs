//! JavaScript's values as Rust's. A value of another type is a `TypeError` that names it.

use js_sys::{Array, JsString, Map, Object, RangeError, Symbol};
use wasm_bindgen::{JsCast, JsValue};

use crate::Result;
use crate::errors::type_error;

/// An argument or an option.
#[derive(Clone, Copy)]
pub(crate) struct Given<'a> {
    pub(crate) name: &'a str,
    pub(crate) value: &'a JsValue,
}

pub(crate) fn given<'a>(name: &'a str, value: &'a JsValue) -> Given<'a> {
    Given { name, value }
}

impl Given<'_> {
    /// Half of a surrogate pair becomes U+FFFD, which is as long.
    pub(crate) fn string(self) -> Result<String> {
        self.value.as_string().ok_or_else(|| self.is_not("a string"))
    }

    /// For a text that is given back, and must not change on the way.
    pub(crate) fn well_formed_string(self) -> Result<String> {
        let text = self.string()?;
        let is_whole = !text.contains(char::REPLACEMENT_CHARACTER)
            || self.value.unchecked_ref::<JsString>().is_valid_utf16();
        is_whole.then_some(text).ok_or_else(|| self.is_not("well formed: it has a lone surrogate"))
    }

    pub(crate) fn boolean(self) -> Result<bool> {
        self.value.as_bool().ok_or_else(|| self.is_not("a boolean"))
    }

    pub(crate) fn number(self) -> Result<f64> {
        self.value.as_f64().ok_or_else(|| self.is_not("a number"))
    }

    pub(crate) fn count(self) -> Result<u32> {
        let (name, number) = (self.name, self.number()?);
        if f64::from(number as u32) == number {
            return Ok(number as u32);
        }
        let message = format!("{name} must be a whole number from 0 to {}, not {number}", u32::MAX);
        Err(RangeError::new(&message).into())
    }

    /// The items of an array, a set or any other iterable but a string.
    pub(crate) fn strings(self) -> Result<Vec<String>> {
        let wrong = || self.is_not("an iterable of strings");
        let items = if self.value.is_object() { js_sys::try_iter(self.value)? } else { None };
        items.ok_or_else(wrong)?.map(|item| item?.as_string().ok_or_else(wrong)).collect()
    }

    /// The entries of a `Map` or a plain object, without those that are `undefined`.
    pub(crate) fn entries(self) -> Result<Vec<(String, JsValue)>> {
        let is_plain = |object: &&Object| {
            js_sys::Reflect::has(object, &Symbol::iterator()).is_ok_and(|is_iterable| !is_iterable)
        };
        let entries = match self.value.dyn_ref::<Map>() {
            Some(map) => Array::from(map),
            None => {
                let object = Object::try_from(self.value).filter(is_plain);
                Object::entries(object.ok_or_else(|| self.is_not("an object"))?)
            }
        };
        let entries = entries.iter().map(Array::<JsValue>::unchecked_from_js);
        let entry = |pair: Array| Ok((given("a key", &pair.get(0)).string()?, pair.get(1)));
        entries.filter(|pair| !pair.get(1).is_undefined()).map(entry).collect()
    }

    fn is_not(self, expected: &str) -> JsValue {
        type_error(&format!("{} is not {expected}", self.name))
    }
}
