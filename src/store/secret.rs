//! Ids and tokens that cannot be guessed.

use sha2::{Digest, Sha256};

const SECRET_BYTES: usize = 16;

/// 128 bits from a cryptographic generator, in hexadecimal.
pub(super) fn new_secret() -> String {
    hex::encode(rand::random::<[u8; SECRET_BYTES]>())
}

/// Whether [`new_secret`] could have made `text`. Other ids are not worth a query, and PostgreSQL refuses some.
pub(super) fn is_secret(text: &str) -> bool {
    text.len() == 2 * SECRET_BYTES && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// SHA-256 in hexadecimal. Comparing hashes takes a time that says nothing about the secret.
pub(crate) fn hash(secret: &str) -> String {
    hex::encode(Sha256::digest(secret))
}
