//! What is known about a road. Facts, not scores: a profile decides what they are worth.

/// The kind of way. Links count as the class that they link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum WayType {
    /// Built for bicycles.
    Cycleway,
    /// A path or bridleway that is open to bicycles.
    Path,
    /// A footway or pedestrian street that is open to bicycles.
    Footway,
    /// A farm or forest track.
    Track,
    /// An access road.
    Service,
    /// A driveway or an aisle of a car park.
    Driveway,
    /// A street where cars give way: a living street or a bicycle road.
    LivingStreet,
    /// A street of houses.
    Residential,
    /// An unclassified road.
    Minor,
    /// A road between villages.
    Tertiary,
    /// A road between towns.
    Secondary,
    /// A main road.
    Primary,
    /// A major road that bicycles may still use.
    Trunk,
}

/// What the tyres roll on, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Surface {
    /// Asphalt, concrete or flat paving stones.
    Paved,
    /// Setts, cobbles or broken pavement.
    Cobbles,
    /// Firm and fine.
    Compacted,
    /// Loose stones, or unpaved without more detail.
    Gravel,
    /// Earth, grass or sand.
    Rough,
}

/// On what terms a bicycle may use the road.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Access {
    /// By default for its kind of way.
    Implied,
    /// Signed or tagged as open to bicycles.
    Welcome,
    /// Only to reach a place on it.
    Destination,
    /// A cycleway beside it is to be used instead.
    UseSidepath,
    /// The bicycle must be pushed.
    Dismount,
}

/// Room for bicycles on a road that cars use too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Provision {
    /// None.
    None,
    /// A marked lane, a bus lane or a shoulder.
    Lane,
    /// A track apart from the carriageway.
    Track,
}

/// The share of a road's length, each 0 to 1, that runs in or beside something.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Scenery {
    /// Woods, parks and meadows.
    pub green: f32,
    /// Rivers, lakes and coasts.
    pub water: f32,
    /// A motorway or main road other than this road itself.
    pub traffic: f32,
    /// Industry, quarries and the like.
    pub industry: f32,
}

/// The facts of one road, as seen in one direction of riding.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Facts {
    /// The kind of way.
    pub way_type: WayType,
    /// Tagged, or else what is usual for the kind of way and its track grade.
    pub surface: Surface,
    /// On what terms it may be ridden.
    pub access: Access,
    /// In this direction.
    pub provision: Provision,
    /// For cars, where it is mapped.
    pub speed_limit_kmh: Option<u8>,
    /// For cars, both directions together, where it is mapped.
    pub lanes: Option<u8>,
    /// Cars are kept out, whatever the kind of way.
    pub car_free: bool,
    /// Part of a signed cycle route.
    pub signed_route: bool,
    /// Part of a roundabout.
    pub roundabout: bool,
    /// In a tunnel.
    pub tunnel: bool,
    /// Closed to bicycles at some times.
    pub conditional: bool,
    /// Has a barrier or a width that stops a trike or a trailer.
    pub narrow: bool,
    /// The steepness that a mapper noted, without its sign.
    pub tagged_incline_pct: Option<u8>,
    /// What it runs past.
    pub scenery: Scenery,
}
