//! Reads the built-in profiles and an operator's changes to them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use toml::{Table, Value};

use super::Profile;

/// The profile that a request gets by default, and that every other one starts from.
pub(crate) const DEFAULT_PROFILE: &str = "touring";

const BUILT_IN: [(&str, &str); 5] = [
    (DEFAULT_PROFILE, include_str!("../../config/profiles/touring.toml")),
    ("road", include_str!("../../config/profiles/road.toml")),
    ("gravel", include_str!("../../config/profiles/gravel.toml")),
    ("ebike", include_str!("../../config/profiles/ebike.toml")),
    ("gentle", include_str!("../../config/profiles/gentle.toml")),
];

/// The profiles that requests can name.
#[derive(Clone, Debug)]
pub struct Profiles(Vec<(String, Profile)>);

/// A profile file that cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("{}: {reason}", path.display())]
pub struct ProfileError {
    path: PathBuf,
    reason: String,
}

impl Profiles {
    /// `touring`, `road`, `gravel`, `ebike` and `gentle`.
    pub fn built_in() -> Self {
        let profile = |name| parse(built_in_table(name)?).ok();
        Self(BUILT_IN.iter().filter_map(|&(name, _)| Some((name.into(), profile(name)?))).collect())
    }

    /// The built-in profiles, changed or added to by each `NAME.toml` in `folder`.
    pub fn with_folder(folder: &Path) -> Result<Self, ProfileError> {
        let mut profiles = Self::built_in();
        for (name, path) in profile_files(folder)? {
            let profile = read(&name, &path).map_err(|reason| ProfileError { path, reason })?;
            match profiles.0.iter_mut().find(|known| known.0 == name) {
                Some(known) => known.1 = profile,
                None => profiles.0.push((name, profile)),
            }
        }
        Ok(profiles)
    }

    pub(crate) fn get(&self, name: &str) -> Option<&Profile> {
        self.iter().find(|known| known.0 == name).map(|known| known.1)
    }

    /// The default comes first.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &Profile)> {
        self.0.iter().map(|(name, profile)| (name.as_str(), profile))
    }
}

fn profile_files(folder: &Path) -> Result<BTreeMap<String, PathBuf>, ProfileError> {
    let unreadable = |error: std::io::Error| ProfileError { path: folder.into(), reason: error.to_string() };
    let mut files = BTreeMap::new();
    for entry in folder.read_dir().map_err(unreadable)? {
        let path = entry.map_err(unreadable)?.path();
        let file_name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        // Editors and macOS leave hidden files beside the real ones.
        if let Some(name) = file_name.strip_suffix(".toml").filter(|_| !file_name.starts_with('.')) {
            files.insert(name.to_owned(), path);
        }
    }
    Ok(files)
}

fn read(name: &str, path: &Path) -> Result<Profile, String> {
    let text = crate::text::read_file(path).map_err(|error| error.to_string())?;
    let mut changes: Table = text.parse().map_err(|error: toml::de::Error| {
        let before = &text[..error.span().map_or(0, |span| span.start)];
        format!("line {}: {}", before.split('\n').count(), error.message())
    })?;
    let base = match changes.remove("based_on") {
        None => built_in_table(name).or_else(|| built_in_table(DEFAULT_PROFILE)),
        Some(base) => base.as_str().and_then(built_in_table),
    };
    let names = || BUILT_IN.map(|(name, _)| name).join(", ");
    parse(merged(base.ok_or_else(|| format!("based_on must be one of {}", names()))?, changes))
}

fn built_in_table(name: &str) -> Option<Table> {
    let table = |name: &str| BUILT_IN.iter().find(|known| known.0 == name)?.1.parse().ok();
    Some(merged(table(DEFAULT_PROFILE)?, table(name)?))
}

fn merged(mut base: Table, changes: Table) -> Table {
    for (key, change) in changes {
        let value = match (base.remove(&key), change) {
            (Some(Value::Table(old)), Value::Table(new)) => Value::Table(merged(old, new)),
            (_, new) => new,
        };
        base.insert(key, value);
    }
    base
}

fn parse(table: Table) -> Result<Profile, String> {
    serde_path_to_error::deserialize(table).map_err(|error| format!("{}: {}", error.path(), error.inner().message()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn folder_with(file: &str, text: &str) -> Result<Profiles, String> {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(file), text).unwrap();
        Profiles::with_folder(folder.path()).map_err(|error| error.to_string())
    }

    #[test]
    fn all_five_built_in_profiles_are_valid() {
        let profiles = Profiles::built_in();
        let names: Vec<&str> = profiles.iter().map(|(name, _)| name).collect();
        assert_eq!(names, ["touring", "road", "gravel", "ebike", "gentle"]);
    }

    #[test]
    fn a_file_changes_only_the_keys_that_it_gives() {
        let profiles = folder_with("Road.TOML", "\u{feff}[pace]\r\nspeed_kmh = 31\r\n").unwrap();
        let pace = &profiles.get("road").unwrap().pace;
        assert_eq!((pace.speed_kmh.0, pace.downhill_pct.0), (31.0, 180.0));
    }

    #[test]
    fn a_new_profile_starts_from_the_one_that_it_names() {
        let profiles = folder_with("handbike.toml", "based_on = 'gentle'\nway.track = -2").unwrap();
        let handbike = profiles.get("handbike").unwrap();
        assert_eq!((handbike.pace.speed_kmh.0, handbike.way.track.0), (12.0, -2.0));
    }

    #[test]
    fn a_bad_file_is_refused_with_its_name_key_and_range() {
        for (text, expected) in [
            ("pace.speed_kmh = 200", "pace.speed_kmh: is 200, but must be a number between 3 and 60"),
            ("way.track = 'nice'", "way.track: is \"nice\", but must be a number between -100 and 10"),
            ("way.track = nan", "way.track: is nan, but must be"),
            ("way.trak = 1", "unknown field `trak`"),
            ("forbidden = ['lava']", "is \"lava\", but must be one of cycleway,"),
            ("based_on = 'unicycle'", "based_on must be one of touring,"),
            ("\n\nway.track = 1,5", "line 3"),
        ] {
            let message = folder_with("club.toml", text).unwrap_err();
            assert!(message.contains("club.toml: ") && message.contains(expected), "{message}");
        }
    }
}
