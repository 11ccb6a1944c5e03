//! What a way is made of, as tagged or as a cautious rider would guess.

use crate::import::pbf::Tags;
use crate::network::{Surface, WayType};

/// Whether it takes a mountain bike or boots.
pub(super) fn is_too_hard(tags: Tags) -> bool {
    !matches!(tags.value("sac_scale"), "" | "hiking" | "strolling" | "no")
        || mtb_scale(tags) >= 2
        || matches!(tags.value("smoothness"), "very_horrible" | "impassable")
        || matches!(tags.value("trail_visibility"), "bad" | "horrible" | "no")
}

/// `is_meant_for_bicycles` says that the way is signed or tagged for them.
pub(super) fn surface(tags: Tags, way_type: WayType, is_meant_for_bicycles: bool) -> Surface {
    let is_trail = way_type == WayType::Path && !is_meant_for_bicycles;
    let value = tags.first(&["cycleway:surface"]).filter(|_| way_type <= WayType::Footway).or(tags.get("surface"));
    let tagged = value.and_then(|value| value.split([';', '/']).filter_map(material).max());
    let surface = match (tagged, tags.value("tracktype")) {
        (Some(firm), _) if firm <= Surface::Compacted => firm,
        (_, "grade4" | "grade5") => Surface::Rough,
        (_, _) if is_trail && value == Some("unpaved") => Surface::Rough,
        (Some(loose), _) => loose,
        (None, "grade1") => Surface::Paved,
        (None, "grade2") => Surface::Compacted,
        (None, "grade3") if !is_trail => Surface::Gravel,
        (None, _) if is_trail => Surface::Rough,
        (None, _) => usual(tags, way_type),
    };
    let is_sealed = surface <= Surface::Cobbles && tagged.is_some();
    match tags.value("smoothness") {
        "bad" | "very_bad" | "horrible" if is_sealed => Surface::Cobbles,
        "very_bad" | "horrible" => Surface::Rough,
        _ if mtb_scale(tags) == 1 && !is_sealed => Surface::Rough,
        "bad" => surface.max(Surface::Gravel),
        _ => surface,
    }
}

fn usual(tags: Tags, way_type: WayType) -> Surface {
    match way_type {
        WayType::Path | WayType::Track if matches!(tags.value("smoothness"), "excellent" | "good") => Surface::Paved,
        WayType::Path if tags.value("bicycle") == "designated" => Surface::Paved,
        WayType::Path | WayType::Track => Surface::Gravel,
        _ => Surface::Paved,
    }
}

fn material(value: &str) -> Option<Surface> {
    Some(match value.trim() {
        "asphalt" | "paved" | "concrete" | "concrete:plates" | "concrete:lanes" | "paving_stones" | "chipseal"
        | "cement" | "tarmac" | "metal" | "wood" | "bricks" | "brick" | "tartan" | "rubber" => Surface::Paved,
        "sett"
        | "cobblestone"
        | "cobblestone:flattened"
        | "unhewn_cobblestone"
        | "grass_paver"
        | "metal_grid"
        | "stone" => Surface::Cobbles,
        "compacted" | "fine_gravel" => Surface::Compacted,
        "gravel" | "unpaved" | "pebblestone" | "shells" => Surface::Gravel,
        "ground" | "dirt" | "earth" | "soil" | "grass" | "mud" | "sand" | "clay" | "rock" | "rocks" | "woodchips"
        | "snow" | "ice" | "salt" | "stepping_stones" => Surface::Rough,
        sized if sized.starts_with("paving_stones:") => Surface::Paved,
        _ => return None,
    })
}

fn mtb_scale(tags: Tags) -> u32 {
    tags.value("mtb:scale").chars().find_map(|letter| letter.to_digit(10)).unwrap_or(0)
}
