//! Numbers as mappers write them.

const KMH_PER_MPH: f64 = 1.609_344;

/// The number that a value begins with, and the rest of it.
pub(super) fn leading_number(value: &str) -> Option<(f64, &str)> {
    let end = value.find(|letter: char| !matches!(letter, '0'..='9' | '.' | ',' | '-' | '+')).unwrap_or(value.len());
    Some((value[..end].replace(',', ".").parse().ok()?, value[end..].trim()))
}

pub(super) fn width_m(value: &str) -> Option<f64> {
    match leading_number(value)? {
        (metres, "" | "m") => Some(metres),
        (centimetres, "cm") => Some(centimetres / 100.0),
        (inches, "\"" | "in") => Some(inches * 0.0254),
        (feet, rest) if rest == "ft" || rest.starts_with('\'') => {
            let inches = leading_number(rest.trim_start_matches('\'')).map_or(0.0, |(inches, _)| inches);
            Some((feet * 12.0 + inches) * 0.0254)
        }
        _ => None,
    }
}

/// Also reads zones such as `DE:zone30` and `FR:urban`, by their usual limits.
pub(super) fn speed_kmh(value: &str) -> Option<u8> {
    let zone = value.rsplit(':').next().unwrap_or(value).trim_start_matches("zone");
    match (leading_number(zone), zone) {
        (Some((speed, "mph")), _) => Some((speed * KMH_PER_MPH).round() as u8),
        (Some((speed, _)), _) => Some(speed as u8),
        (_, "walk" | "living_street") => Some(7),
        (_, "bicycle_road") => Some(30),
        (_, "urban") => Some(50),
        (_, "rural" | "national" | "nsl_single") => Some(90),
        (_, "none" | "trunk" | "nsl_dual") => Some(110),
        _ => None,
    }
    .filter(|&speed| speed > 0)
}

/// Without its sign.
pub(super) fn incline_pct(value: &str) -> Option<u8> {
    match leading_number(value)? {
        (percent, "%" | "") => Some(percent.abs().round() as u8),
        (degrees, "°") => Some((100.0 * degrees.to_radians().tan().abs()).round() as u8),
        _ => None,
    }
}

/// One line of printable text, or nothing if none is left.
pub(super) fn clean_text(value: &str) -> Option<Box<str>> {
    let words = value.split(|letter: char| letter.is_control() || letter == ' ').filter(|word| !word.is_empty());
    Some(words.collect::<Vec<_>>().join(" ").into_boxed_str()).filter(|text| !text.is_empty())
}
