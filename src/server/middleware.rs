//! What happens round every request: counting, logging, the token, and CORS.

use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::extract::{MatchedPath, Request, State};
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use percent_encoding::percent_decode_str;
use subtle::ConstantTimeEq;
use tower_http::cors::{AllowOrigin, CorsLayer};

use super::Service;
use super::refusal::Refusal;

const PREFLIGHT_LIFETIME: Duration = Duration::from_secs(3600);

/// Counts and logs a request by its route's pattern, since its path and query are users' text.
pub(super) async fn observe(
    State(service): State<Arc<Service>>,
    request: Request,
    next: Next,
) -> Response {
    let start = Instant::now();
    let route = request.extensions().get::<MatchedPath>().cloned();
    let route = route.as_ref().map_or("other", MatchedPath::as_str);
    let usual_methods = ["GET", "HEAD", "POST", "OPTIONS"];
    let method = usual_methods.into_iter().find(|&usual| request.method() == usual);
    let path_name = request.uri().path().split('/').nth(3);
    let decoded_name = path_name.and_then(|name| percent_decode_str(name).decode_utf8().ok());
    let model = decoded_name.and_then(|name| service.catalog.find(&name));

    let mut response = next.run(request).await;
    let nosniff = HeaderValue::from_static("nosniff");
    response.headers_mut().insert(header::X_CONTENT_TYPE_OPTIONS, nosniff);

    let (status, time) = (response.status().as_u16(), start.elapsed());
    service.metrics.count_request(route, status, time);
    if service.config.logs_requests {
        service.log.write(format!(
            "method={} route={route} model={} status={status} ms={:.2}",
            method.unwrap_or("other"),
            model.map_or("-", |entry| &entry.logged_name),
            time.as_secs_f64() * 1e3
        ));
    }
    response
}

pub(super) async fn require_token(
    State(token): State<Arc<str>>,
    request: Request,
    next: Next,
) -> Response {
    let credentials = request.headers().get(header::AUTHORIZATION);
    let credentials = credentials.and_then(|value| value.to_str().ok()?.split_once(' '));
    let cause = match credentials.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer")) {
        Some((_, given)) if given.trim().as_bytes().ct_eq(token.as_bytes()).into() => {
            return next.run(request).await;
        }
        Some(_) => "the token is wrong",
        None => "this server needs a token, in the header `Authorization: Bearer TOKEN`",
    };
    Refusal::new(StatusCode::UNAUTHORIZED, cause).into_response()
}

pub(super) fn cors(origins: &[HeaderValue]) -> CorsLayer {
    let allows_any = origins.iter().any(|origin| origin == "*");
    CorsLayer::new()
        .allow_origin(if allows_any { AllowOrigin::any() } else { origins.to_vec().into() })
        .allow_methods([Method::GET, Method::POST])
        .allow_headers([header::AUTHORIZATION, header::CONTENT_TYPE])
        .expose_headers([header::RETRY_AFTER])
        .max_age(PREFLIGHT_LIFETIME)
}
