//! A tour as a file, and `POST /v1/exports`, which makes one of any tour.

use axum::Router;
use axum::http::header;
use axum::response::{IntoResponse, Response};
use axum::routing::post;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, OpenApi, ToSchema};

use super::extract::{JsonBody, Query};
use super::pool::blocking;
use super::{AppState, Problem};
use crate::tour::Tour;

const MAX_NAME_CHARS: usize = 200;
const MAX_FILE_STEM_CHARS: usize = 60;

#[derive(OpenApi)]
#[openapi(paths(export_tour))]
pub(super) struct Api;

pub(super) fn routes() -> Router<AppState> {
    Router::new().route("/v1/exports", post(export_tour))
}

/// The format of a tour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Format {
    #[default]
    Geojson,
    Gpx,
    Fit,
}

impl Format {
    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Geojson => "geojson",
            Self::Gpx => "gpx",
            Self::Fit => "fit",
        }
    }

    fn content_type(self) -> &'static str {
        match self {
            Self::Geojson => "application/geo+json",
            Self::Gpx => "application/gpx+xml",
            Self::Fit => "application/vnd.ant.fit",
        }
    }
}

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub(super) struct FormatQuery {
    /// GeoJSON unless said otherwise.
    #[serde(default)]
    #[param(inline)]
    pub(super) format: Format,
}

/// The bytes of a file.
#[derive(ToSchema)]
#[schema(value_type = String, format = Binary)]
pub(super) struct Binary(());

/// A tour, and what to call it.
#[derive(Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct NamedTour {
    /// One line of text. Without it, the tour is named after its length.
    #[schema(max_length = 200, example = "Sunday by the Rhine")]
    pub(super) name: Option<String>,
    /// A feature of a reply.
    pub(super) tour: Tour,
}

impl NamedTour {
    pub(super) fn check(&self) -> Result<(), Problem> {
        let name = self.name.as_deref().unwrap_or_default();
        check_name(name).map_err(|fault| Problem::invalid("invalid_value", "name", format!("name {fault}")))?;
        self.tour.check().map_err(|fault| Problem::invalid("invalid_value", "tour", format!("tour: {fault}")))
    }
}

pub(crate) fn check_name(name: &str) -> Result<(), String> {
    let length = name.chars().count();
    if length > MAX_NAME_CHARS {
        return Err(format!("has {length} characters, but may have at most {MAX_NAME_CHARS}"));
    }
    match name.chars().find(|character| character.is_control()) {
        Some(character) => Err(format!("has the control character {character:?}, but must be one line of text")),
        None => Ok(()),
    }
}

/// Export a tour
///
/// Makes a file of any feature of a reply, such as an alternative or a day of an itinerary. Nothing is stored.
#[utoipa::path(post, path = "/v1/exports", tag = "Planning", params(FormatQuery), request_body = NamedTour, responses(
    (status = 200, description = "The file", content(
        (Tour = "application/geo+json"), (String = "application/gpx+xml"), (inline(Binary) = "application/vnd.ant.fit"),
    )),
))]
async fn export_tour(
    Query(FormatQuery { format }): Query<FormatQuery>,
    JsonBody(named): JsonBody<NamedTour>,
) -> Result<Response, Problem> {
    blocking(move || named.check().and_then(|()| file_reply(&named.tour, named.name.as_deref(), format))).await?
}

/// `name`, or else one made from the tour's length.
pub(super) fn name_of(tour: &Tour, name: Option<&str>) -> String {
    match name {
        Some(name) if !name.trim().is_empty() => name.to_owned(),
        _ => format!("veloop {:.0} km", tour.properties.distance_m / 1000.0),
    }
}

/// The content of a tour's file.
pub(crate) fn export(tour: &Tour, name: Option<&str>, format: Format) -> Result<Vec<u8>, Problem> {
    let name = name_of(tour, name);
    match format {
        Format::Geojson => Ok(serde_json::to_vec(tour)?),
        Format::Gpx => Ok(tour.to_gpx(&name).into_bytes()),
        Format::Fit => {
            tour.to_fit(&name).map_err(|error| Problem::invalid("invalid_value", "tour", format!("tour: {error}")))
        }
    }
}

pub(super) fn file_reply(tour: &Tour, name: Option<&str>, format: Format) -> Result<Response, Problem> {
    let manner = if format == Format::Geojson { "inline" } else { "attachment" };
    let disposition = format!("{manner}; filename=\"{}.{}\"", file_stem(&name_of(tour, name)), format.extension());
    let headers = [(header::CONTENT_TYPE, format.content_type()), (header::CONTENT_DISPOSITION, &disposition)];
    Ok((headers, export(tour, name, format)?).into_response())
}

pub(super) fn geojson_reply(collection: &impl Serialize) -> Result<Response, Problem> {
    Ok(([(header::CONTENT_TYPE, Format::Geojson.content_type())], serde_json::to_vec(collection)?).into_response())
}

/// Plain ASCII, which is safe in a header and on any bike computer.
fn file_stem(name: &str) -> String {
    let ascii = deunicode::deunicode(name);
    let words: Vec<_> =
        ascii.split(|sign: char| !sign.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "tour".to_owned() } else { words.join("-").chars().take(MAX_FILE_STEM_CHARS).collect() }
}

#[cfg(test)]
mod tests {
    use super::file_stem;

    #[test]
    fn any_name_gives_a_plain_file_name() {
        assert_eq!(file_stem("Über den Fluß"), "Uber-den-Fluss");
        assert_eq!(file_stem("../\"; x=\"y"), "x-y");
        assert_eq!(file_stem("?!"), "tour");
    }
}
