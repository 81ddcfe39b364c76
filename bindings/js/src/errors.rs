//! What is thrown.

use js_sys::{Reflect, TypeError};
use phifst::{Error, ErrorKind, Setting};
use wasm_bindgen::JsValue;

/// An `Error` with a `kind`.
pub(crate) fn thrown(error: Error) -> JsValue {
    let kind = match error.kind() {
        ErrorKind::Limit => "limit",
        ErrorKind::Usage => "usage",
        ErrorKind::Diverges => "diverges",
        _ => "invalid",
    };
    let thrown = js_sys::Error::new(&error.worded(as_property).to_string());
    Reflect::set(&thrown, &"kind".into(), &kind.into()).err().unwrap_or_else(|| thrown.into())
}

pub(crate) fn type_error(message: &str) -> JsValue {
    TypeError::new(message).into()
}

/// An option as a property in camel case.
fn as_property(setting: &Setting) -> String {
    let mut words = setting.name().split('-');
    let mut name = words.next().unwrap_or_default().to_owned();
    for word in words {
        let mut letters = word.chars();
        name.extend(letters.next().map(|initial| initial.to_ascii_uppercase()));
        name.push_str(letters.as_str());
    }
    match setting.value() {
        None => name,
        Some(value @ ("true" | "false")) => format!("{name}: {value}"),
        Some(value) => format!("{name}: {value:?}"),
    }
}
