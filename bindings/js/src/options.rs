//! Objects of options. A property that is not known is an error, since it may be misspelled.

use phifst::{DocumentOptions, Markup, Options};
use wasm_bindgen::JsValue;

use crate::Result;
use crate::arguments::{Given, given};
use crate::errors::{thrown, type_error};

/// `start` after `apply` has been called with each property of `object`, which may be left out.
pub(crate) fn fold_options<T>(
    object: Option<JsValue>,
    start: T,
    apply: impl Fn(T, Given<'_>) -> Result<T>,
) -> Result<T> {
    let Some(object) = object else { return Ok(start) };
    let entries = given("options", &object).entries()?;
    entries.iter().try_fold(start, |so_far, (name, value)| apply(so_far, given(name, value)))
}

/// `limits` with one more. It fails if `option` is no limit.
pub(crate) fn with_limit(limits: Options, option: Given<'_>) -> Result<Options> {
    Ok(match option.name {
        "k" => limits.k(option.count()? as usize),
        "maxCost" => limits.max_cost(option.number()?),
        "maxCostPerChar" => limits.max_cost_per_char(option.number()?),
        "beam" => limits.beam(option.number()?),
        "maxSteps" => limits.max_steps(option.count()?.into()),
        "approximate" => limits.approximate(option.number()?),
        "timeout" => return Err(type_error("the module has no clock; use maxSteps, not timeout")),
        _ => return Err(unknown(option)),
    })
}

/// `None` for a plain text, which it is unless the options name its markup.
pub(crate) fn document_options(object: Option<JsValue>) -> Result<Option<DocumentOptions>> {
    let apply = |options: Option<DocumentOptions>, option: Given<'_>| {
        let options = options.unwrap_or_else(|| DocumentOptions::new().markup(Markup::Plain));
        let names = || option.strings().map(Vec::into_iter);
        Ok(Some(match option.name {
            "markup" => options.markup(option.string()?.parse().map_err(thrown)?),
            "skip" => names()?.fold(options, DocumentOptions::skip),
            "inline" => names()?.fold(options, DocumentOptions::inline),
            "languages" => names()?.fold(options, DocumentOptions::language),
            "tei" => options.tei(option.string()?.parse().map_err(thrown)?),
            "cert" => options.cert(option.boolean()?),
            "resp" => options.resp(option.string()?),
            _ => return Err(unknown(option)),
        }))
    };
    fold_options(object, None, apply)
}

fn unknown(option: Given<'_>) -> JsValue {
    type_error(&format!("there is no option {:?}", option.name))
}
