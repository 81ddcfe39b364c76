//! Models, lookups and sums.

use std::ffi::{c_char, c_int, c_void};
use std::mem::MaybeUninit;

use phifst::lattice::{Algorithm, ComposedLattice};
use phifst::semiring::{Boolean, Semiring as _, Tropical, WideReal};

use crate::boundary::{Failure, Outcome, Status, give, give_handle, required, text};
use crate::options::Options;
use crate::results::Results;

/// A cascade, ready for lookups.
pub struct Model(pub(crate) phifst::Model);

/// What `phifst_pathsum` computes.
#[derive(Clone, Copy)]
#[repr(C)]
pub enum Semiring {
    /// -ln of the sum of exp(-cost); infinity without a path.
    Log = 0,
    /// The sum of exp(-cost).
    Real = 1,
    /// The least cost.
    Tropical = 2,
    /// The number of paths.
    Count = 3,
    /// 1 if there is a path, else 0.
    Boolean = 4,
}

impl Semiring {
    /// C can pass any number for an enum, which Rust must not take for one.
    fn from_number(number: c_int) -> Outcome<Self> {
        let all = [Self::Log, Self::Real, Self::Tropical, Self::Count, Self::Boolean];
        all.into_iter().find(|&known| known as c_int == number).ok_or_else(|| Failure {
            status: Status::Usage,
            message: format!("there is no semiring {number}"),
        })
    }

    fn sum(self, lattice: &ComposedLattice) -> phifst::Result<f64> {
        let how = Algorithm::Auto;
        Ok(match self {
            Self::Log => lattice.pathsum::<WideReal>(how)?.cost(),
            Self::Real => lattice.pathsum::<WideReal>(how)?.to_f64(),
            Self::Tropical => lattice.pathsum::<Tropical>(how)?.0,
            Self::Count => {
                lattice.weighted::<Boolean>().map(|_| WideReal::one()).pathsum(how)?.to_f64()
            }
            Self::Boolean => lattice.pathsum::<Boolean>(how)?.0.into(),
        })
    }
}

/// Opens a built-in model such as "en", a compiled model, a manifest, a speller or a stage file.
/// A compiled model is mapped, and writing into its file can then kill the process.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phifst_model_load(
    name_or_path: *const c_char,
    model: Option<&mut MaybeUninit<Option<Box<Model>>>>,
) -> Status {
    give_handle(model, || {
        // SAFETY: the header's contract.
        let name_or_path = unsafe { text(name_or_path, "the model's name") }?;
        Ok(Model(phifst::Model::load(name_or_path)?))
    })
}

/// As `phifst_model_load`, but a compiled model is copied, so that its file may be overwritten.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phifst_model_load_in_memory(
    name_or_path: *const c_char,
    model: Option<&mut MaybeUninit<Option<Box<Model>>>>,
) -> Status {
    give_handle(model, || {
        // SAFETY: the header's contract.
        let name_or_path = unsafe { text(name_or_path, "the model's name") }?;
        Ok(Model(phifst::Model::load_in_memory(name_or_path)?))
    })
}

/// Opens a compiled model from a copy of its bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phifst_model_from_bytes(
    bytes: *const c_void,
    length: usize,
    model: Option<&mut MaybeUninit<Option<Box<Model>>>>,
) -> Status {
    give_handle(model, || {
        let bytes = required(Some(bytes).filter(|bytes| !bytes.is_null()), "the model's data")?;
        // SAFETY: it is not null, and by the header's contract it has that length.
        let bytes = unsafe { std::slice::from_raw_parts(bytes.cast::<u8>(), length) };
        Ok(Model(phifst::Model::from_bytes(bytes)?))
    })
}

/// Frees a model. Its matchers stay usable. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn phifst_model_free(model: Option<Box<Model>>) {
    drop(model);
}

/// Finds the `k` best results for a word. To find none is no failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phifst_lookup(
    model: Option<&Model>,
    word: *const c_char,
    k: usize,
    options: Option<&Options>,
    results: Option<&mut MaybeUninit<Option<Box<Results>>>>,
) -> Status {
    give_handle(results, || {
        // SAFETY: the header's contract.
        let word = unsafe { text(word, "the word") }?;
        let options = Options::or_default(options).search.k(k);
        Results::new(required(model, "the model")?.0.lookup_with(word, &options)?)
    })
}

/// Sums over the paths of a word, in a `phifst_semiring`. The model's cutoffs do not apply, but a
/// cost cutoff or a beam in `options` prunes the paths. On failure the sum is NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phifst_pathsum(
    model: Option<&Model>,
    word: *const c_char,
    semiring: c_int,
    options: Option<&Options>,
    sum: Option<&mut MaybeUninit<f64>>,
) -> Status {
    give(sum, f64::NAN, || {
        // SAFETY: the header's contract.
        let word = unsafe { text(word, "the word") }?;
        let (semiring, options) = (Semiring::from_number(semiring)?, Options::or_default(options));
        Ok(semiring.sum(&required(model, "the model")?.0.lattice(word, &options.lattice)?)?)
    })
}
