//! The page for reviewing a text. Its files are served as they are written, from the program.

use axum::Router;
use axum::http::header;
use axum::response::{Html, IntoResponse};
use axum::routing::get;

/// The page may talk to this server alone, and no script in it can turn text into markup.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; \
    connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; \
    require-trusted-types-for 'script'";

macro_rules! files {
    ($($name:literal),* $(,)?) => { &[$((concat!("/page/", $name), include_str!($name))),*] };
}

/// What the page loads: each path with its contents.
const FILES: &[(&str, &str)] = files![
    "decisions.js",
    "dom.js",
    "downloads.js",
    "editor.js",
    "keys.js",
    "main.js",
    "page.css",
    "pages.js",
    "panel.js",
    "reading.js",
    "review.js",
    "service.js",
    "source.js",
    "storage.js",
    "text-view.js",
    "word-list.js",
    "xml-parts.js",
];

pub(super) async fn index() -> impl IntoResponse {
    let headers = [(header::CONTENT_SECURITY_POLICY, POLICY), (header::CACHE_CONTROL, "no-cache")];
    (headers, Html(include_str!("index.html")))
}

/// The routes of the scripts and the style sheet. None is cached, so that no browser mixes the
/// files of two versions.
pub(super) fn files<State: Clone + Send + Sync + 'static>() -> Router<State> {
    FILES.iter().fold(Router::new(), |router, &(path, contents)| {
        let kind = if path.ends_with(".css") {
            "text/css; charset=utf-8"
        } else {
            "text/javascript; charset=utf-8"
        };
        let headers = [(header::CONTENT_TYPE, kind), (header::CACHE_CONTROL, "no-cache")];
        router.route(path, get(move || std::future::ready((headers, contents))))
    })
}
