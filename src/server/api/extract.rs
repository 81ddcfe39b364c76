//! A request's fields, from its body or its query.

use std::sync::Arc;

use axum::Json;
use axum::body::Bytes;
use axum::extract::rejection::JsonRejection;
use axum::extract::{FromRequest, FromRequestParts, Query, Request};
use axum::http::StatusCode;
use axum::http::request::Parts;
use serde::de::DeserializeOwned;

use crate::server::refusal::Refusal;
use crate::server::{Ceilings, Service};

/// A JSON object in the body. The Content-Type is not asked for, since there is no other.
pub(in crate::server) struct FromBody<Fields>(pub(super) Fields);

impl<Fields: DeserializeOwned> FromRequest<Arc<Service>> for FromBody<Fields> {
    type Rejection = Refusal;

    async fn from_request(request: Request, service: &Arc<Service>) -> Result<Self, Refusal> {
        let has_query = request.uri().query().is_some_and(|query| !query.is_empty());
        let body = read_body(request, &service.config.ceilings).await?;
        if has_query {
            return Err(Refusal::bad_request(
                "a POST takes its fields in the body, not in a query",
            ));
        }
        let text = std::str::from_utf8(&body)
            .map_err(|cause| Refusal::bad_request(format!("the body is not UTF-8: {cause}")))?;
        let text = text.trim_start_matches('\u{feff}');
        // Serde would take an array for the fields in their order.
        if !text.trim_start().starts_with('{') {
            return Err(Refusal::bad_request("the body must be a JSON object"));
        }
        let Json(fields) =
            Json::from_bytes(text.as_bytes()).map_err(|rejection| match rejection {
                JsonRejection::JsonDataError(_) => explained("a field is wrong", &rejection),
                _ => explained("the body is not JSON", &rejection),
            })?;
        Ok(Self(fields))
    }
}

async fn read_body(request: Request, ceilings: &Ceilings) -> Result<Bytes, Refusal> {
    let Ceilings { client_time, body_bytes, .. } = *ceilings;
    match tokio::time::timeout(client_time, Bytes::from_request(request, &())).await {
        Ok(Ok(body)) => Ok(body),
        Ok(Err(rejection)) if rejection.status() == StatusCode::PAYLOAD_TOO_LARGE => {
            Err(Refusal::too_large(format!("the body has more than {body_bytes} bytes")))
        }
        Ok(Err(rejection)) => Err(explained("the body cannot be read", &rejection)),
        Err(_) => {
            let cause = format!("the body did not arrive within {} ms", client_time.as_millis());
            Err(Refusal::new(StatusCode::REQUEST_TIMEOUT, cause))
        }
    }
}

/// The parameters of the query.
pub(in crate::server) struct FromQuery<Fields>(pub(super) Fields);

impl<Fields: DeserializeOwned> FromRequestParts<Arc<Service>> for FromQuery<Fields> {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, _: &Arc<Service>) -> Result<Self, Refusal> {
        let Query(fields) = Query::try_from_uri(&parts.uri)
            .map_err(|rejection| explained("a parameter is wrong", &rejection))?;
        Ok(Self(fields))
    }
}

/// Our summary, and the cause without the framework's words round it.
fn explained(summary: &str, rejection: &impl std::error::Error) -> Refusal {
    let cause = rejection.source().map_or_else(|| rejection.to_string(), ToString::to_string);
    Refusal::bad_request(format!("{summary}: {cause}"))
}
