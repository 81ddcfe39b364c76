//! Models, lookups and sums.

use std::path::PathBuf;

use phifst::lattice::{Algorithm, LatticeOptions};
use phifst::semiring::{Boolean, Count, Tropical, WideReal};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::{Answer, answer, count, detached, exception, options, pool};
use crate::tables::reading;

/// A batch looks for Ctrl-C after this many words for each thread.
const ROUND_WORDS_PER_THREAD: usize = 512;
const TOLERANCE: f64 = 1e-9;

#[pyclass(frozen, module = "phifst._native")]
pub(crate) struct Model(pub(crate) phifst::Model);

#[pymethods]
impl Model {
    #[staticmethod]
    fn load(py: Python<'_>, name_or_path: PathBuf, in_memory: bool) -> PyResult<Self> {
        let load = if in_memory { phifst::Model::load_in_memory } else { phifst::Model::load };
        reading(py, || load(name_or_path)).map(Self)
    }

    #[staticmethod]
    fn compile(py: Python<'_>, paths: Vec<PathBuf>) -> PyResult<Self> {
        reading(py, || phifst::Model::compile(&paths)).map(Self)
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, data: &[u8]) -> PyResult<Self> {
        detached(py, || phifst::Model::from_bytes(data)).map(Self)
    }

    fn to_bytes(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        detached(py, || self.0.to_bytes())
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        detached(py, || self.0.save(path))
    }

    fn description(&self) -> &str {
        self.0.description()
    }

    fn stage_names(&self) -> Vec<&str> {
        self.0.stage_names().collect()
    }

    fn lookup(&self, word: &str, k: Option<i64>, limits: &Bound<'_, PyDict>) -> PyResult<Answer> {
        let options = options(k, limits)?;
        detached(limits.py(), || self.0.lookup_with(word, &options)).map(answer)
    }

    fn lookup_batch(
        &self,
        words: Vec<String>,
        k: Option<i64>,
        threads: i64,
        limits: &Bound<'_, PyDict>,
    ) -> PyResult<Vec<Answer>> {
        let (py, options, pool) = (limits.py(), options(k, limits)?, pool(threads)?);
        let mut answers = Vec::with_capacity(words.len());
        for round in words.chunks(ROUND_WORDS_PER_THREAD * pool.current_num_threads()) {
            for lookup in py.detach(|| pool.install(|| self.0.lookup_batch(round, &options))) {
                answers.push(answer(lookup.map_err(exception)?));
            }
            py.check_signals()?;
        }
        Ok(answers)
    }

    fn probabilities(
        &self,
        word: &str,
        k: Option<i64>,
        limits: &Bound<'_, PyDict>,
    ) -> PyResult<Vec<(String, f64)>> {
        let options = options(k, limits)?;
        let results = detached(limits.py(), || self.0.probabilities(word, &options))?.results;
        Ok(results
            .into_iter()
            .map(|result| (result.candidate.output, result.probability))
            .collect())
    }

    fn pathsum(
        &self,
        py: Python<'_>,
        word: &str,
        semiring: &str,
        algorithm: &str,
        limits: (Option<f64>, Option<f64>, Option<i64>),
    ) -> PyResult<Py<PyAny>> {
        let (how, options) = (named_algorithm(algorithm)?, lattice_options(limits)?);
        let sum = Sum { model: &self.0, word, how, options };
        match semiring {
            "log" => detached(py, || sum.value::<WideReal>())?.cost().into_py_any(py),
            "real" => detached(py, || sum.value::<WideReal>())?.to_f64().into_py_any(py),
            "tropical" => detached(py, || sum.value::<Tropical>())?.0.into_py_any(py),
            "boolean" => detached(py, || sum.value::<Boolean>())?.0.into_py_any(py),
            "count" => match detached(py, || sum.value())? {
                Count::TOO_MANY => Err(PyOverflowError::new_err("there are 2**128 paths or more")),
                Count(paths) => paths.into_py_any(py),
            },
            _ => Err(unknown("semiring", semiring, "log, real, tropical, count and boolean")),
        }
    }
}

/// A sum that has yet to be given its semiring.
struct Sum<'a> {
    model: &'a phifst::Model,
    word: &'a str,
    how: Algorithm,
    options: LatticeOptions,
}

impl Sum<'_> {
    fn value<W: phifst::semiring::FromCost>(&self) -> phifst::Result<W> {
        if self.how == Algorithm::Auto && self.options == LatticeOptions::new() {
            // This may do without the lattice.
            return self.model.pathsum(self.word);
        }
        self.model.lattice(self.word, &self.options)?.pathsum(self.how)
    }
}

fn lattice_options(limits: (Option<f64>, Option<f64>, Option<i64>)) -> PyResult<LatticeOptions> {
    let (max_cost, beam, max_arcs) = limits;
    let options = max_cost.into_iter().fold(LatticeOptions::new(), LatticeOptions::max_cost);
    let options = beam.into_iter().fold(options, LatticeOptions::beam);
    let max_arcs = max_arcs.map(|arcs| count("max_arcs", arcs)).transpose()?;
    Ok(max_arcs.into_iter().fold(options, LatticeOptions::max_arcs))
}

fn named_algorithm(name: &str) -> PyResult<Algorithm> {
    const NAMES: &str =
        "auto, expand, memo, ring, general, static-split, shortest-distance and closure";
    Ok(match name {
        "auto" => Algorithm::Auto,
        "expand" => Algorithm::Expand,
        "memo" => Algorithm::Memo,
        "ring" => Algorithm::Ring,
        "general" => Algorithm::General,
        "static-split" => Algorithm::StaticSplit,
        "shortest-distance" => Algorithm::ShortestDistance { tolerance: TOLERANCE },
        "closure" => Algorithm::Closure,
        _ => return Err(unknown("algorithm", name, NAMES)),
    })
}

fn unknown(kind: &str, name: &str, known: &str) -> PyErr {
    PyValueError::new_err(format!("there is no {kind} {name:?}; there are {known}"))
}
