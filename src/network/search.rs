//! Finds places by name.

use super::box_tree::partition_point;
use super::{Network, Place, PlaceId, PlaceKind};

/// Limits that keep a vague query on a large map quick.
const MAX_WORDS: usize = 12;
const MAX_EXAMINED: usize = 3000;
const MAX_GATHERED: usize = 200_000;

/// The words of a name in lower-case ASCII, so that accents, case and punctuation do not matter.
pub(crate) fn words(name: &str) -> Vec<String> {
    let folded = deunicode::deunicode_with_tofu(name, " ").to_ascii_lowercase().replace('\'', "");
    folded
        .split(|letter: char| !letter.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(Into::into)
        .collect()
}

impl Network {
    /// The places that have, in their name or their locality's, a word beginning with each word of the query.
    /// Towns come first, then the closest matches.
    pub(crate) fn find_places(&self, query: &str, limit: usize) -> Vec<PlaceId> {
        let mut query = words(query);
        query.truncate(MAX_WORDS);
        let mut found = self.matches(&query);
        if found.is_empty() {
            // People type house numbers, which the network does not know.
            query.retain(|word| !word.starts_with(|letter: char| letter.is_ascii_digit()));
            found = self.matches(&query);
        }
        found.truncate(limit);
        found
    }

    fn matches(&self, query: &[String]) -> Vec<PlaceId> {
        // Any of the words may be the only one that is in the name. The rarest is the most telling.
        let mut lists: Vec<_> = query.iter().map(|word| self.places_with_prefix(word)).collect();
        lists.sort_by_key(|places| places.len());
        let examined = lists.into_iter().flat_map(|places| self.by_importance(places)).take(MAX_EXAMINED);
        let mut ranked: Vec<_> = examined.filter_map(|id| Some((rank(&self.place(id), query)?, id))).collect();
        ranked.sort_unstable();
        ranked.dedup();
        ranked.into_iter().map(|(_, place)| place).collect()
    }

    /// Towns, then sights, then streets. Within a kind, those come first whose word is the whole prefix.
    fn by_importance(&self, places: &[PlaceId]) -> Vec<PlaceId> {
        let mut places = places[..places.len().min(MAX_GATHERED)].to_vec();
        places.sort_by_cached_key(|place| {
            let kind = PlaceKind::from_code(self.tables.places[place.0 as usize].kind);
            (kind == PlaceKind::Street, kind)
        });
        places
    }

    fn places_with_prefix(&self, prefix: &str) -> &[PlaceId] {
        let (words, prefix) = (&self.tables.words, prefix.as_bytes());
        let first = partition_point(words.len(), |word| words.of(word) < prefix);
        let count = partition_point(words.len() - first, |later| words.of(first + later).starts_with(prefix));
        self.tables.word_places.of_all(first..first + count)
    }
}

/// The least is the best. Nothing if the place does not match.
fn rank(place: &Place, query: &[String]) -> Option<impl Ord + use<>> {
    let has = |words: &[String], typed: &String| words.iter().any(|word| word.starts_with(typed));
    let name = words(place.name);
    let elsewhere: Vec<_> = query.iter().filter(|typed| !has(&name, typed)).collect();
    let locality = if elsewhere.is_empty() { Vec::new() } else { words(place.locality?) };
    if elsewhere.len() == query.len() || !elsewhere.iter().all(|typed| has(&locality, typed)) {
        return None;
    }
    let begins_alike = name.first()?.starts_with(query.first()?);
    let is_town = place.kind.is_settlement();
    Some((elsewhere.len(), !is_town, name != query, !begins_alike, is_town.then_some(place.kind), place.name.len()))
}
