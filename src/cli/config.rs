//! The config file, and the `VELOOP_*` variables that beat it. `config/veloop.toml` explains every key.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::Result;
use super::logging::LogSettings;
use crate::http::{AccessSettings, JobSettings, PageConfig, SavedTourSettings, ServerSettings};
use crate::planner::Limits;

pub(super) const FILE_VARIABLE: &str = "VELOOP_CONFIG";

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Config {
    pub(super) osm: Option<PathBuf>,
    pub(super) graph: Option<PathBuf>,
    pub(super) elevation: Option<PathBuf>,
    pub(super) profiles: Option<PathBuf>,
    pub(super) listen: Option<String>,
    pub(super) database: Option<String>,
    pub(super) limits: Limits,
    pub(super) server: ServerSettings,
    pub(super) access: AccessSettings,
    pub(super) jobs: JobSettings,
    pub(super) saved_tours: SavedTourSettings,
    pub(super) page: PageConfig,
    pub(super) log: LogSettings,
}

impl Config {
    /// The defaults, changed by `file` and then by the environment.
    pub(super) fn load(file: Option<&Path>) -> Result<Self> {
        let config = match file {
            Some(path) => Self::read(path).map_err(|error| format!("{}: {error}", path.display()))?,
            None => Self::default(),
        };
        config.with_variables(|name| std::env::var_os(name))
    }

    fn read(path: &Path) -> Result<Self> {
        let mut config = Self::parse(&crate::text::read_file(path)?)?;
        config.anchor_paths(path.parent().unwrap_or(Path::new("")));
        Ok(config)
    }

    fn parse(text: &str) -> Result<Self> {
        // Not the parser's own display, which quotes the line, and with it perhaps a password.
        let explain = |key: &str, error: &toml::de::Error| {
            let line = error.span().and_then(|span| text.get(..span.start)).map_or(1, |head| head.split('\n').count());
            format!("line {line}: {key}{}", error.message().replace('\n', "; "))
        };
        let document = toml::Deserializer::parse(text).map_err(|error| explain("", &error))?;
        let config: Self = serde_path_to_error::deserialize(document)
            .map_err(|error| explain(&format!("{}: ", error.path()), error.inner()))?;
        config.check()?;
        Ok(config)
    }

    /// Paths in the file are relative to the file, so that it means the same from any folder.
    fn anchor_paths(&mut self, folder: &Path) {
        for path in [&mut self.osm, &mut self.graph, &mut self.elevation, &mut self.profiles].into_iter().flatten() {
            *path = folder.join(&path);
        }
        if let Some(file) = self.database.as_deref().and_then(|url| url.strip_prefix("sqlite://")) {
            self.database = Some(format!("sqlite://{}", folder.join(file).display()));
        }
    }

    /// An empty variable counts as unset.
    fn with_variables(mut self, lookup: impl Fn(&str) -> Option<OsString>) -> Result<Self> {
        let lookup = |name: &str| lookup(name).filter(|value| !value.is_empty());
        self.make_way_for_map(lookup("VELOOP_OSM").is_some(), lookup("VELOOP_GRAPH").is_some());
        for (name, pointer) in variables() {
            if let Some(value) = lookup(&name) {
                let text = value.to_str().ok_or_else(|| format!("{name} is not UTF-8"))?;
                self = self.with(&pointer, text).map_err(|error| format!("{name}: {error}"))?;
            }
        }
        self.check()?;
        Ok(self)
    }

    /// Sets a key to `text`, read as a number, a string or a list with commas: whichever the key takes.
    fn with(&self, pointer: &str, text: &str) -> serde_json::Result<Self> {
        let set = |value: Value| {
            let mut document = serde_json::to_value(self)?;
            if let Some(slot) = document.pointer_mut(pointer) {
                *slot = value;
            }
            Self::deserialize(document)
        };
        let list = || text.split(',').map(str::trim).filter(|item| !item.is_empty()).collect();
        set(text.trim().parse().map_or_else(|_| text.into(), Value::Number))
            .or_else(|error| set(text.into()).or_else(|_| set(list())).map_err(|_| error))
    }

    /// A map that a higher layer names replaces the map of the layers below, of whichever kind that is.
    pub(super) fn make_way_for_map(&mut self, is_osm: bool, is_graph: bool) {
        if is_osm {
            self.graph = None;
        }
        if is_graph {
            (self.osm, self.elevation) = (None, None);
        }
    }

    fn check(&self) -> std::result::Result<(), String> {
        for (key, limit) in json!(self.limits).as_object().into_iter().flatten() {
            if limit.as_f64().is_none_or(f64::is_sign_negative) {
                return Err(format!("limits.{key} must be a finite number, 0 or more"));
            }
        }
        self.server.check()?;
        self.access.check()?;
        self.jobs.check()?;
        self.saved_tours.check()?;
        self.page.check()
    }
}

/// Each key's variable and JSON pointer: `limits.max_stops` has `VELOOP_LIMITS_MAX_STOPS`.
fn variables() -> Vec<(String, String)> {
    let named = |pointer: String| (format!("VELOOP{}", pointer.replace('/', "_").to_uppercase()), pointer);
    pointers(&json!(Config::default())).into_iter().map(named).collect()
}

/// A misspelt variable could leave a server open. It is no error, since Kubernetes sets the likes of `VELOOP_PORT`.
pub(super) fn warn_of_unknown_variables() {
    let known = variables();
    let names = std::env::vars_os().filter_map(|(name, _)| name.into_string().ok());
    for variable in names.filter(|name| name.starts_with("VELOOP_") && name != FILE_VARIABLE) {
        if known.iter().all(|(name, _)| *name != variable) {
            tracing::warn!(variable, "no setting has this name, so it is ignored");
        }
    }
}

/// The JSON pointer to each key, such as `/limits/max_stops`.
fn pointers(value: &Value) -> Vec<String> {
    let Value::Object(table) = value else { return vec![String::new()] };
    table.iter().flat_map(|(key, value)| pointers(value).into_iter().map(move |rest| format!("/{key}{rest}"))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const EXAMPLE: &str = include_str!("../../config/veloop.toml");

    fn layered(file: &str, variables: &[(&str, &str)]) -> Result<Value> {
        let lookup = |name: &str| variables.iter().find(|(key, _)| *key == name).map(|(_, value)| value.into());
        Ok(json!(Config::parse(file)?.with_variables(lookup)?))
    }

    #[test]
    fn the_example_file_holds_the_defaults_and_names_every_key() {
        let defaults = json!(Config::default());
        assert_eq!(layered(EXAMPLE, &[]).unwrap(), defaults);
        let uncommented: Vec<_> = EXAMPLE
            .lines()
            .map(|line| line.strip_prefix('#').filter(|rest| !rest.starts_with(' ')).unwrap_or(line))
            .collect();
        let listed: Value = toml::from_str(&uncommented.join("\n")).unwrap();
        assert_eq!(pointers(&listed), pointers(&defaults));
    }

    #[test]
    fn variables_beat_the_file() {
        let config = layered(
            "osm = 'a.pbf'\nelevation = 'hills'\n[limits]\nmax_stops = 5\nmax_via_points = 3",
            &[
                ("VELOOP_GRAPH", "2024"),
                ("VELOOP_LIMITS_MAX_STOPS", "7"),
                ("VELOOP_LIMITS_MAX_VIA_POINTS", ""),
                ("VELOOP_ACCESS_API_KEYS", "one, 2"),
            ],
        )
        .unwrap();
        assert_eq!(
            [&config["osm"], &config["elevation"], &config["graph"]],
            [&Value::Null, &Value::Null, &json!("2024")]
        );
        assert_eq!([&config["limits"]["max_stops"], &config["limits"]["max_via_points"]], [7, 3]);
        assert_eq!(config["access"]["api_keys"], json!(["one", "2"]));
    }

    #[test]
    fn paths_are_relative_to_the_file() {
        let mut config = Config::parse("graph = 'a.net'\nprofiles = '/p'\ndatabase = 'sqlite://t.db'").unwrap();
        config.anchor_paths(Path::new("/etc/veloop"));
        assert_eq!((config.graph, config.profiles), (Some("/etc/veloop/a.net".into()), Some("/p".into())));
        assert_eq!(config.database.unwrap(), "sqlite:///etc/veloop/t.db");
    }

    #[test]
    fn a_fault_is_refused_by_name() {
        for (file, expected) in [
            ("\n[server]\nwokers = 2", "line 3: server.wokers: unknown field `wokers`, expected one of `workers`"),
            ("[jobs]\nlease_s = 'long'", "line 2: jobs.lease_s: invalid type"),
            ("[jobs]\nlease_s = 0", "jobs.lease_s is 0, but must be from 2 to 3600"),
            ("[limits]\nmax_snap_m = nan", "limits.max_snap_m must be a finite number"),
            ("[access]\ntrusted_proxies = ['nginx']", "access.trusted_proxies has \"nginx\""),
            ("database = 'postgres://ann:s3cret@db", "line 1: "),
        ] {
            let error = layered(file, &[]).unwrap_err().to_string();
            assert!(error.starts_with(expected) && !error.contains("s3cret"), "{error}");
        }
        let error = layered("", &[("VELOOP_SERVER_WORKERS", "many")]).unwrap_err().to_string();
        assert_eq!(error, "VELOOP_SERVER_WORKERS: invalid type: string \"many\", expected usize");
    }
}
