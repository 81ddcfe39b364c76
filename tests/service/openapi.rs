//! The OpenAPI document against a running server. A unit test holds its paths to the router's.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::client::Reply;
use crate::server::Server;

struct Document(Value);

impl Document {
    fn resolve<'a>(&'a self, part: &'a Value) -> &'a Value {
        part["$ref"].as_str().map_or(part, |target| self.0.pointer(&target[1..]).expect(target))
    }

    /// Knows the keywords of JSON Schema that the document uses for answers.
    fn assert_fits(&self, value: &Value, schema: &Value) {
        let schema = self.resolve(schema);
        let is_type = |name: &Value| match name.as_str().unwrap() {
            "object" => value.is_object(),
            "array" => value.is_array(),
            "string" => value.is_string(),
            "integer" => value.is_u64(),
            "number" => value.is_number(),
            "boolean" => value.is_boolean(),
            _ => value.is_null(),
        };
        let types =
            schema["type"].as_array().map_or(std::slice::from_ref(&schema["type"]), |types| types);
        assert!(types.iter().any(is_type), "{value} does not fit {schema}");
        assert!(schema["enum"].as_array().is_none_or(|values| values.contains(value)), "{value}");
        for name in items(&schema["required"]) {
            assert!(value.get(name.as_str().unwrap()).is_some(), "{value} lacks {name}");
        }
        items(value).for_each(|item| self.assert_fits(item, &schema["items"]));
        if let Some(properties) = schema["properties"].as_object() {
            for (name, field) in value.as_object().unwrap() {
                self.assert_fits(field, properties.get(name).expect(name));
            }
        }
    }

    fn assert_describes(&self, operation: &Value, reply: &Reply, status: u16) {
        assert_eq!(reply.status, status, "{}: {}", operation["operationId"], reply.body);
        let response = self.resolve(&operation["responses"][status.to_string()]);
        let media_type = reply.header("content-type").unwrap().split(';').next().unwrap();
        let value = if media_type == "application/json" { reply.json() } else { json!(reply.body) };
        self.assert_fits(&value, &response["content"][media_type]["schema"]);
    }

    /// The names of an operation's query parameters, or of its body's fields.
    fn fields<'a>(&'a self, operation: &'a Value) -> BTreeSet<&'a str> {
        let body = self.resolve(&operation["requestBody"]["content"]["application/json"]["schema"]);
        let in_body = body["properties"].as_object().into_iter().flat_map(|fields| fields.keys());
        let in_query = items(&operation["parameters"]).map(|field| field["name"].as_str().unwrap());
        in_query.chain(in_body.map(String::as_str)).collect()
    }
}

fn items(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}

/// The query and the body of the operation's example.
fn example(operation: &Value) -> (String, String) {
    let pairs = items(&operation["parameters"]).filter_map(|parameter| {
        Some(format!("{}={}", parameter["name"].as_str()?, parameter["example"].as_str()?))
    });
    let body = operation.pointer("/requestBody/content/application~1json/example");
    (pairs.collect::<Vec<_>>().join("&"), body.map(Value::to_string).unwrap_or_default())
}

fn check_operation(
    server: &Server,
    document: &Document,
    method: &str,
    path: &str,
    operation: &Value,
) {
    let (query, body) = example(operation);
    let url = |model: &str, query: &str| format!("{}?{query}", path.replace("{name}", model));
    let ask = |url: String, body: &str| {
        server.client().header("Authorization: Bearer sesame").ask(method, &url, body.as_bytes())
    };
    let reply = ask(url("en", &query), &body);
    document.assert_describes(operation, &reply, 200);
    assert!(!path.starts_with("/v1") || !reply.body.contains("\"error\""), "{}", reply.body);

    let anonymous = server.client().ask(method, &url("en", &query), body.as_bytes());
    let is_open = operation["security"] == json!([]);
    document.assert_describes(operation, &anonymous, if is_open { 200 } else { 401 });

    if path.contains("{name}") {
        document.assert_describes(operation, &ask(url("none", &query), &body), 404);
        // The refusal of an unknown field lists all that the route takes, in backquotes.
        let unheard_query = if method == "GET" { "unheard=1" } else { "" };
        let refusal = ask(url("en", unheard_query), r#"{"unheard": 1}"#);
        document.assert_describes(operation, &refusal, 400);
        let taken = refusal.body.split('`').skip(3).step_by(2).collect();
        assert_eq!(document.fields(operation), taken, "{method} {path}");
    }
}

#[test]
fn the_server_does_what_the_document_says_and_no_more() {
    let server =
        Server::start("en", "--token sesame --timeout-ms 60000 --request-timeout-ms 60000");
    let document = Document(server.client().get("/openapi.json").ok());
    for (path, operations) in document.0["paths"].as_object().unwrap() {
        for method in ["GET", "POST", "PUT", "PATCH", "DELETE"] {
            match operations.get(method.to_lowercase()) {
                Some(operation) => check_operation(&server, &document, method, path, operation),
                None => {
                    let reply = server.client().ask(method, &path.replace("{name}", "en"), b"");
                    reply.assert_refused(405, method);
                }
            }
        }
    }
}
