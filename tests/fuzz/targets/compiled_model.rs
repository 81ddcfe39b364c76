//! The loader of compiled models, and lookups in what it accepts.

#![no_main]

#[expect(dead_code, reason = "each target uses one of the checks")]
#[path = "../../formats/fuzz_checks.rs"]
mod checks;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    checks::load_compiled(bytes);
});
