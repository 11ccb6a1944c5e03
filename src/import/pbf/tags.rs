//! The tags of one object.

/// Keys and values, borrowed from a block's string table.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tags<'a>(pub &'a [(&'a str, &'a str)]);

impl<'a> Tags<'a> {
    pub(crate) fn get(self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|tag| tag.0 == key).map(|tag| tag.1)
    }

    /// Empty if the key is absent, which suits a `match`.
    pub(crate) fn value(self, key: &str) -> &'a str {
        self.get(key).unwrap_or_default()
    }

    pub(crate) fn has(self, key: &str) -> bool {
        self.get(key).is_some()
    }

    /// The value of the first of the keys that is present.
    pub(crate) fn first(self, keys: &[&str]) -> Option<&'a str> {
        keys.iter().find_map(|key| self.get(key))
    }

    /// Whether the key is present with any value but a denial, as in `bridge=viaduct`.
    pub(crate) fn affirms(self, key: &str) -> bool {
        !matches!(self.value(key), "" | "no" | "false" | "0")
    }
}
