//! A word with its answer, as the program and the service write it in JSON.

use serde::Serialize;

use crate::Error;

#[derive(Serialize)]
pub(crate) struct Record<'a, Answer> {
    input: &'a str,
    #[serde(flatten)]
    body: Body<Answer>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Body<Answer> {
    Answered(Answer),
    /// Shaped like a lookup, so that a reader who wants only results needs no special case.
    Failed {
        results: [(); 0],
        status: &'static str,
        error: String,
    },
}

impl<'a, Answer> Record<'a, Answer> {
    pub(crate) fn new(input: &'a str, answer: Result<Answer, &Error>) -> Self {
        let failed =
            |error: &Error| Body::Failed { results: [], status: "error", error: error.to_string() };
        Self { input, body: answer.map_or_else(failed, Body::Answered) }
    }
}
