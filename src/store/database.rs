//! Where the database is, and the little in which SQLite and PostgreSQL differ.

use std::fs::{DirBuilder, File, TryLockError};
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;
use std::{fmt, io};

use sqlx::any::AnyConnectOptions;
use sqlx::postgres::PgConnectOptions;

/// The address of a database. It prints without its password.
#[derive(Clone)]
pub(crate) struct Database {
    options: AnyConnectOptions,
    sqlite_file: Option<PathBuf>,
    label: String,
}

impl Database {
    /// The SQLite file at `path`, which is created when it is first used.
    pub(crate) fn sqlite(path: &Path) -> Result<Self, String> {
        let path = std::path::absolute(path).map_err(|_| "names no file; write sqlite://FILE".to_owned())?;
        let escaped: String = path.as_os_str().as_encoded_bytes().iter().map(|byte| format!("%{byte:02X}")).collect();
        let options = format!("sqlite:{escaped}?mode=rwc").parse().map_err(|error: sqlx::Error| error.to_string())?;
        Ok(Self { options, label: format!("sqlite://{}", path.display()), sqlite_file: Some(path) })
    }

    fn postgres(url: &str) -> Result<Self, String> {
        let unreadable = |_| "is not of the form postgres://USER:PASSWORD@HOST:PORT/NAME".to_owned();
        let parts: PgConnectOptions = url.parse().map_err(unreadable)?;
        let name = parts.get_database().unwrap_or_default();
        let label = format!("postgres://{}:{}/{name}", parts.get_host(), parts.get_port());
        Ok(Self { options: url.parse().map_err(unreadable)?, sqlite_file: None, label })
    }

    pub(super) fn options(&self) -> AnyConnectOptions {
        self.options.clone()
    }

    pub(super) fn is_sqlite(&self) -> bool {
        self.sqlite_file.is_some()
    }

    /// Fills in `{now}`, in Unix milliseconds, and `{skip_locked}`. Leases use the database's clock, so that
    /// replicas need not agree on the time.
    pub(super) fn translate(&self, sql: &'static str) -> String {
        let (now, skip_locked) = if self.is_sqlite() {
            // SQLite has one writer at a time, so there is no lock to skip.
            ("CAST(unixepoch('subsec') * 1000 AS INTEGER)", "")
        } else {
            ("CAST(extract(epoch FROM now()) * 1000 AS BIGINT)", "FOR UPDATE SKIP LOCKED")
        };
        sql.replace("{now}", now).replace("{skip_locked}", skip_locked)
    }

    /// Makes a SQLite file's folder, and locks it against other servers that would migrate at the same moment.
    /// PostgreSQL has a lock of its own.
    pub(super) async fn prepare(&self) -> io::Result<Option<File>> {
        let Some(folder) = self.sqlite_file.as_deref().and_then(Path::parent) else { return Ok(None) };
        // Private, since tours show where people live.
        DirBuilder::new().recursive(true).mode(0o700).create(folder)?;
        let lock = File::open(folder)?;
        // Where the file system has no locks, go on without one.
        while let Err(TryLockError::WouldBlock) = lock.try_lock() {
            tokio::time::sleep(Duration::from_millis(10)).await;
        }
        Ok(Some(lock))
    }
}

impl FromStr for Database {
    type Err = String;

    /// No error repeats the URL, which may hold a password.
    fn from_str(url: &str) -> Result<Self, String> {
        match url.split_once(':') {
            Some(("sqlite", rest)) => {
                // Users of sqlx add this out of habit, and it is what we do anyway.
                let path = rest.strip_prefix("//").unwrap_or(rest).trim_end_matches("?mode=rwc");
                if path.contains('?') || path == ":memory:" {
                    return Err("must name a plain file, as in sqlite://FILE".to_owned());
                }
                Self::sqlite(Path::new(path))
            }
            Some(("postgres" | "postgresql", _)) => Self::postgres(url),
            _ => Err("must begin with sqlite:// or postgres://".to_owned()),
        }
    }
}

impl fmt::Display for Database {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.label)
    }
}

#[cfg(test)]
mod tests {
    use super::Database;

    fn shown(url: &str) -> String {
        url.parse::<Database>().map_or_else(|error| error, |database| database.to_string())
    }

    #[test]
    fn a_password_is_never_shown() {
        assert_eq!(shown("postgres://ann:s3cret@db/tours?password=s3cret"), "postgres://db:5432/tours");
        assert_eq!(
            shown("postgres://ann:s3cret@db:port/x"),
            "is not of the form postgres://USER:PASSWORD@HOST:PORT/NAME"
        );
        assert_eq!(shown("mysql://ann:s3cret@db/tours"), "must begin with sqlite:// or postgres://");
    }

    #[test]
    fn sqlite_needs_a_file() {
        assert_eq!(shown("sqlite:///data/my tours.db?mode=rwc"), "sqlite:///data/my tours.db");
        assert_eq!(shown("sqlite://"), "names no file; write sqlite://FILE");
        assert_eq!(shown("sqlite::memory:"), "must name a plain file, as in sqlite://FILE");
    }
}
