//! The table of routes, and the ones that need no search.

use std::sync::Arc;

use axum::Router;
use axum::extract::{DefaultBodyLimit, State};
use axum::http::{Method, StatusCode, header};
use axum::middleware::from_fn_with_state;
use axum::response::IntoResponse;
use axum::routing::{MethodRouter, get, post};

use super::metrics::Readings;
use super::refusal::Refusal;
use super::{Service, api, middleware, page};

const OPENAPI: &str = include_str!("openapi.json");

#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Open,
    /// Needs the token, if the server has one.
    Guarded,
}

fn table() -> [(&'static str, Access, MethodRouter<Arc<Service>>); 11] {
    [
        ("/", Access::Open, get(page::index)),
        ("/healthz", Access::Open, get(async || "ok\n")),
        ("/openapi.json", Access::Open, get(openapi)),
        ("/metrics", Access::Guarded, get(metrics)),
        ("/v1/models", Access::Guarded, get(api::models)),
        ("/v1/models/{name}/lookup", Access::Guarded, get(api::lookup_one).post(api::lookup)),
        ("/v1/models/{name}/check", Access::Guarded, post(api::check)),
        ("/v1/models/{name}/normalize", Access::Guarded, post(api::normalize)),
        ("/v1/models/{name}/prose", Access::Guarded, post(api::prose)),
        ("/v1/models/{name}/rewrite", Access::Guarded, post(api::rewrite)),
        ("/v1/models/{name}/pathsum", Access::Guarded, post(api::pathsum)),
    ]
}

pub(super) fn router(service: &Arc<Service>) -> Router {
    let config = &service.config;
    let mut router = page::files();
    for (path, access, mut methods) in table() {
        if let Some(token) = config.token.as_deref().filter(|_| access == Access::Guarded) {
            methods =
                methods.route_layer(from_fn_with_state(token.into(), middleware::require_token));
        }
        router = router.route(path, methods);
    }
    router = router.fallback(no_route).method_not_allowed_fallback(wrong_method);
    if !config.cors_origins.is_empty() {
        router = router.layer(middleware::cors(&config.cors_origins));
    }
    router
        .layer(DefaultBodyLimit::max(config.ceilings.body_bytes))
        .layer(from_fn_with_state(Arc::clone(service), middleware::observe))
        .with_state(Arc::clone(service))
}

async fn openapi() -> impl IntoResponse {
    ([(header::CONTENT_TYPE, "application/json")], OPENAPI)
}

async fn metrics(State(service): State<Arc<Service>>) -> impl IntoResponse {
    let readings =
        Readings { queued: service.scheduler.queued(), dropped_log_lines: service.log.dropped() };
    let text = service.metrics.render(&readings).map_err(|_| StatusCode::INTERNAL_SERVER_ERROR);
    text.map(|text| ([(header::CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")], text))
}

async fn no_route() -> Refusal {
    Refusal::new(StatusCode::NOT_FOUND, "there is no such route; /openapi.json lists them")
}

async fn wrong_method(method: Method) -> Refusal {
    let cause = format!("this route does not take {method}; the Allow header lists what it takes");
    Refusal::new(StatusCode::METHOD_NOT_ALLOWED, cause)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// Methods, fields and the token are compared with a running server in tests/service.
    #[test]
    fn the_openapi_document_has_exactly_the_routes() {
        let document: serde_json::Value = serde_json::from_str(OPENAPI).unwrap();
        let documented = document["paths"].as_object().unwrap().keys().map(String::as_str);
        assert_eq!(documented.collect::<BTreeSet<_>>(), table().map(|(path, ..)| path).into());
    }
}
