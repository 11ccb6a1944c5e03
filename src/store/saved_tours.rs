//! Tours that riders keep and share. Whoever has the id may read one; whoever has the token may delete it.

use std::time::Duration;

use sqlx::Row;

use super::secret::{hash, is_secret, new_secret};
use super::{Store, StoreError, millis};

/// What the saver of a tour is told, once.
pub(crate) struct Receipt {
    pub(crate) id: String,
    pub(crate) delete_token: String,
    pub(crate) expires_at_ms: Option<i64>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct SavedTour {
    pub(crate) name: String,
    /// A GeoJSON Feature.
    pub(crate) tour: String,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Deletion {
    Deleted,
    WrongToken,
    NotFound,
}

impl Store {
    /// Returns once the tour is on disk. Without a `lifetime` it is kept for ever.
    pub(crate) async fn save_tour(
        &self,
        name: &str,
        tour: &str,
        lifetime: Option<Duration>,
    ) -> Result<Receipt, StoreError> {
        let (id, delete_token) = (new_secret(), new_secret());
        let insert = self
            .query(
                "INSERT INTO saved_tours (id, token_hash, name, tour, expires_at)
                 VALUES ($1, $2, $3, $4, {now} + $5) RETURNING expires_at",
            )
            .bind(id.clone())
            .bind(hash(&delete_token))
            .bind(name.to_owned())
            .bind(tour.to_owned())
            .bind(lifetime.map(millis));
        let expires_at_ms = self.fetch(insert).await?.ok_or(sqlx::Error::RowNotFound)?.try_get("expires_at")?;
        Ok(Receipt { id, delete_token, expires_at_ms })
    }

    pub(crate) async fn saved_tour(&self, id: &str) -> Result<Option<SavedTour>, StoreError> {
        if !is_secret(id) {
            return Ok(None);
        }
        let select = self
            .query("SELECT name, tour FROM saved_tours WHERE id = $1 AND (expires_at IS NULL OR expires_at > {now})");
        let Some(row) = self.fetch(select.bind(id.to_owned())).await? else { return Ok(None) };
        Ok(Some(SavedTour { name: row.try_get("name")?, tour: row.try_get("tour")? }))
    }

    pub(crate) async fn delete_tour(&self, id: &str, token: &str) -> Result<Deletion, StoreError> {
        if self.saved_tour(id).await?.is_none() {
            return Ok(Deletion::NotFound);
        }
        let delete = self.query("DELETE FROM saved_tours WHERE id = $1 AND token_hash = $2");
        let deleted = self.execute(delete.bind(id.to_owned()).bind(hash(token))).await?;
        Ok(if deleted { Deletion::Deleted } else { Deletion::WrongToken })
    }
}
