//! Saved tours and the job queue, in SQLite or PostgreSQL.
//!
//! Opening a store touches nothing. Each call connects and migrates as far as needed, so a server starts without
//! its database and picks it up when it comes back.

mod database;
mod jobs;
mod saved_tours;
mod secret;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;

use sqlx::AnyPool;
use sqlx::any::AnyPoolOptions;
use sqlx::migrate::{MigrateError, Migrator};
use tokio::sync::OnceCell;

pub(crate) use database::Database;
pub(crate) use jobs::{Claim, Ending, JobState, Region};
pub(crate) use saved_tours::Deletion;
pub(crate) use secret::hash;

static MIGRATIONS: Migrator = sqlx::migrate!();

const MAX_CONNECTIONS: u32 = 8;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(3);
/// Covers a database that accepts connections and then says nothing.
const CALL_TIMEOUT: Duration = Duration::from_secs(8);

/// Why a call failed. The texts are for the operator's log.
#[derive(Debug, thiserror::Error)]
pub(crate) enum StoreError {
    #[error("the database cannot write; its disk may be full ({0})")]
    Full(String),
    #[error("the database is unavailable ({0})")]
    Unavailable(String),
}

impl From<sqlx::Error> for StoreError {
    fn from(error: sqlx::Error) -> Self {
        // SQLITE_FULL, SQLITE_IOERR_WRITE, SQLITE_IOERR_SHMSIZE and PostgreSQL's disk_full.
        const NO_ROOM: [&str; 4] = ["13", "778", "4874", "53100"];
        match error {
            sqlx::Error::Database(cause) if cause.code().is_some_and(|code| NO_ROOM.contains(&&*code)) => {
                Self::Full(cause.message().to_owned())
            }
            sqlx::Error::PoolTimedOut => Self::Unavailable("no connection could be made in time".to_owned()),
            other => Self::Unavailable(other.to_string()),
        }
    }
}

impl From<MigrateError> for StoreError {
    fn from(error: MigrateError) -> Self {
        match error {
            MigrateError::Execute(cause) | MigrateError::ExecuteMigration(cause, _) => cause.into(),
            MigrateError::VersionMissing(version) => {
                Self::Unavailable(format!("it has format version {version}, from a newer veloop; upgrade this one"))
            }
            other => Self::Unavailable(other.to_string()),
        }
    }
}

/// A handle on the database. Clones share the connections.
#[derive(Clone)]
pub(crate) struct Store {
    database: Database,
    pool: AnyPool,
    migrated: Arc<OnceCell<()>>,
}

impl Store {
    /// Must be called within a Tokio runtime.
    pub(crate) fn new(database: Database) -> Self {
        sqlx::any::install_default_drivers();
        let pool = AnyPoolOptions::new()
            .max_connections(MAX_CONNECTIONS)
            .acquire_timeout(CONNECT_TIMEOUT)
            .connect_lazy_with(database.options());
        Self { database, pool, migrated: Arc::default() }
    }

    /// Deletes the tours whose time is up, and the jobs that ended or were abandoned `job_lifetime` ago.
    pub(crate) async fn purge(&self, job_lifetime: Duration) -> Result<(), StoreError> {
        self.execute(self.query("DELETE FROM saved_tours WHERE expires_at <= {now}")).await?;
        let jobs = self.query("DELETE FROM jobs WHERE COALESCE(ended_at, lease_until) + $1 <= {now}");
        self.execute(jobs.bind(millis(job_lifetime))).await.map(drop)
    }

    /// Closes the connections, which lets SQLite fold its log back into the one file.
    pub(crate) async fn close(&self) {
        // A database that does not answer must not hold up the exit.
        let _ = tokio::time::timeout(CONNECT_TIMEOUT, self.pool.close()).await;
    }

    fn query(&self, sql: &'static str) -> Query {
        // Safe: both the statement and what is put into it are literals.
        sqlx::query(sqlx::AssertSqlSafe(self.database.translate(sql)))
    }

    /// Runs a statement and says whether it changed any row.
    async fn execute(&self, query: Query) -> Result<bool, StoreError> {
        Ok(self.call(query.execute(&self.pool)).await?.rows_affected() > 0)
    }

    /// Runs a statement that gives at most one row.
    async fn fetch(&self, query: Query) -> Result<Option<sqlx::any::AnyRow>, StoreError> {
        // Not `fetch_optional`: SQLite hands over the row of a RETURNING clause before it commits.
        Ok(self.call(query.fetch_all(&self.pool)).await?.pop())
    }

    async fn call<T>(&self, call: impl Future<Output = sqlx::Result<T>>) -> Result<T, StoreError> {
        let migrated_call = async {
            self.migrated.get_or_try_init(|| self.migrate()).await?;
            Ok(call.await?)
        };
        let silence = |_| StoreError::Unavailable("it did not answer in time".to_owned());
        tokio::time::timeout(CALL_TIMEOUT, migrated_call).await.map_err(silence)?
    }

    async fn migrate(&self) -> Result<(), StoreError> {
        let _lock = self.database.prepare().await.map_err(|error| StoreError::Unavailable(error.to_string()))?;
        let mut connection = self.pool.acquire().await?;
        // PostgreSQL holds the migration lock until the session ends, should a migration fail.
        connection.close_on_drop();
        if self.database.is_sqlite() {
            // With a write-ahead log, readers never wait. Commits are still synced before they are acknowledged.
            sqlx::query("PRAGMA journal_mode = WAL").execute(&mut *connection).await?;
        }
        Ok(MIGRATIONS.run_direct(None, &mut *connection, false).await?)
    }
}

type Query = sqlx::query::Query<'static, sqlx::Any, sqlx::any::AnyArguments>;

fn millis(time: Duration) -> i64 {
    time.as_millis() as i64
}
