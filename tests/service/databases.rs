//! New, empty databases.

use std::path::Path;
use std::process::Command;

pub fn sqlite_in(folder: &Path) -> String {
    format!("sqlite://{}/tours.sqlite", folder.display())
}

/// A database on the server that `scripts/with-postgres` has started.
pub struct Postgres {
    pub name: String,
}

impl Postgres {
    /// `options` are those of `CREATE DATABASE`.
    pub fn create(options: &str) -> Self {
        let name = unique_name();
        psql(&format!("CREATE DATABASE {name} {options}"));
        Self { name }
    }

    pub fn url(&self) -> String {
        format!("{}/{}", postgres_server(), self.name)
    }
}

pub fn unique_name() -> String {
    format!("test_{:x}", rand::random::<u64>())
}

pub fn postgres_server() -> String {
    std::env::var("TEST_POSTGRES_URL").expect("this test runs under scripts/with-postgres")
}

pub fn psql(statement: &str) {
    run(Command::new("psql").args(["--no-psqlrc", &format!("{}/postgres", postgres_server()), "--command", statement]));
}

#[track_caller]
pub fn run(command: &mut Command) {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {output:?}");
}
