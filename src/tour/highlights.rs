//! The sights, cafés and drinking water along a ride.

use std::collections::BTreeMap;

use super::ride::Ride;
use super::{Highlight, Position, rounded};
use crate::network::{Place, PlaceId, PlaceKind};

/// Like places of one name that are this close are one place, mapped twice.
const SAME_PLACE_M: f64 = 300.0;

/// Where a ride comes closest to a place.
struct Passing<'a> {
    place: Place<'a>,
    along_m: f64,
    aside_m: f64,
}

impl Passing<'_> {
    /// Of two neighbours, a rider would rather hear of the one with a name, and then of the nearer one.
    fn is_better_than(&self, other: &Self) -> bool {
        (self.place.name.is_empty(), self.aside_m) < (other.place.name.is_empty(), other.aside_m)
    }
}

pub(super) fn along(ride: &Ride) -> Vec<Highlight> {
    let (sights, refreshments): (Vec<_>, Vec<_>) = passings(ride).into_iter().partition(|by| by.place.kind.is_sight());
    let (taps, cafes) = refreshments.into_iter().partition(|by| by.place.kind == PlaceKind::DrinkingWater);
    let km = (ride.distance_m / 1000.0) as usize;
    let mut kept = thin(sights, 8 + km / 3, 0.0);
    kept.extend(thin(cafes, 3 + km / 6, 200.0));
    kept.extend(thin(taps, 3 + km / 10, 200.0));
    kept.sort_by(|a, b| a.along_m.total_cmp(&b.along_m));
    let highlight = |Passing { place, along_m, .. }| Highlight {
        kind: place.kind.name().into(),
        name: (!place.name.is_empty()).then(|| place.name.into()),
        distance_m: rounded(along_m, 1),
        position: Position::new(place.point, None),
        opening_hours: place.opening_hours.map(Into::into),
    };
    kept.into_iter().map(highlight).collect()
}

/// Each place beside the ride once, in the order of riding.
fn passings<'a>(ride: &Ride<'a>) -> Vec<Passing<'a>> {
    let network = ride.network;
    let mut closest: BTreeMap<u32, Passing> = BTreeMap::new();
    for step in &ride.steps {
        let course = step.stretch.course;
        let length_m = network.length_m(course.road());
        for (id @ PlaceId(key), forward_m) in network.places_beside(course.road()) {
            let forward_m = f64::from(forward_m).min(length_m);
            let offset_m = if course.is_backward() { length_m - forward_m } else { forward_m };
            if !(step.stretch.from_m..=step.stretch.to_m).contains(&offset_m) {
                continue;
            }
            let (place, along_m) = (network.place(id), step.start_m + offset_m - step.stretch.from_m);
            let aside_m = place.point.distance_m(ride.point_at(along_m));
            // The margin keeps the first passing when the ride comes back the same way.
            if closest.get(&key).is_none_or(|earlier| aside_m < earlier.aside_m - 5.0) {
                closest.insert(key, Passing { place, along_m, aside_m });
            }
        }
    }
    let mut passings: Vec<Passing> = closest.into_values().collect();
    passings.sort_by(|a, b| a.along_m.total_cmp(&b.along_m));
    let mut distinct: Vec<Passing> = Vec::new();
    for passing in passings {
        if !distinct.iter().any(|earlier| is_same(&earlier.place, &passing.place)) {
            distinct.push(passing);
        }
    }
    distinct
}

fn is_same(a: &Place, b: &Place) -> bool {
    let is_alike = a.kind == b.kind || a.kind.is_sight() && b.kind.is_sight() && !a.name.is_empty();
    is_alike && a.name.eq_ignore_ascii_case(b.name) && a.point.distance_m(b.point) < SAME_PLACE_M
}

/// Drops the lesser of the two closest neighbours, until at most `most` are left and they are `gap_m` apart.
fn thin(mut passings: Vec<Passing>, most: usize, gap_m: f64) -> Vec<Passing> {
    loop {
        let gaps = passings.windows(2).map(|pair| pair[1].along_m - pair[0].along_m).enumerate();
        match gaps.min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((first, least_m)) if least_m < gap_m || passings.len() > most => {
                let lesser = if passings[first + 1].is_better_than(&passings[first]) { first } else { first + 1 };
                passings.remove(lesser);
            }
            _ => return passings,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::import::sketch::sketch;
    use crate::tour::testing::{assert_near, ride};

    #[test]
    fn a_place_appears_once_where_it_is_first_passed() {
        let picture = "
                 v              c
            A-----------------------------B";
        let map = sketch(picture, 20.0)
            .way("AB", "highway=cycleway")
            .node('v', "tourism=viewpoint; name=Lookout")
            .node('c', "amenity=cafe; name=Crumbs; opening_hours=Mo-Fr 09:00-17:00");
        let highlights = ride(&map, "BAB").properties.highlights;
        let names: Vec<_> = highlights.iter().map(|it| (it.kind.as_str(), it.name.as_deref().unwrap())).collect();
        assert_eq!(names, [("cafe", "Crumbs"), ("viewpoint", "Lookout")]);
        assert_near(highlights[0].distance_m, 200.0);
        assert_near(highlights[1].distance_m, 500.0);
        assert_eq!(highlights[0].opening_hours.as_deref(), Some("Mo-Fr 09:00-17:00"));
    }

    #[test]
    fn a_sight_that_is_mapped_twice_appears_once() {
        let map = sketch("   t u\nA--------B", 20.0)
            .way("AB", "highway=cycleway")
            .node('t', "historic=castle; name=Red Tower")
            .node('u', "tourism=attraction; name=Red tower");
        assert_eq!(ride(&map, "AB").properties.highlights.len(), 1);
    }

    #[test]
    fn a_street_of_cafes_does_not_hide_the_lone_one() {
        let cafes = "abcdefghijklm";
        let picture = format!(" {cafes}{}z\nA{}B", " ".repeat(80), "-".repeat(100));
        let mut map = sketch(&picture, 10.0).way("AB", "highway=residential");
        for cafe in cafes.chars().chain(['z']) {
            map = map.node(cafe, &format!("amenity=cafe; name={cafe}"));
        }
        let highlights = ride(&map, "AB").properties.highlights;
        assert_eq!(highlights.len(), 2);
        assert_eq!(highlights[1].name.as_deref(), Some("z"));
    }
}
