//! Asks a server for every tile of a map and for many place names, and prints the slowest and the largest replies.
//!
//!     cargo bench --bench tiles -- MAP.osm.pbf

mod support;

use std::collections::BTreeSet;
use std::f64::consts::PI;
use std::time::Instant;

use serde_json::Value;
use support::{Result, Server, arguments, client, percentile};

/// The page enlarges the tiles of this zoom, and asks for none beyond it.
const MAX_ZOOM: u8 = 14;

fn main() -> Result<()> {
    let [map] = &arguments()[..] else {
        eprintln!("usage: cargo bench --bench tiles -- MAP.osm.pbf");
        return Ok(());
    };
    let server = Server::start(&["--osm", map])?;
    let info: Value = serde_json::from_slice(&get(&format!("{}/v1/map", server.url))?.body)?;

    println!("Each request is made once, over loopback. Sizes are before compression.\n");
    println!("| Request | Count | Median ms | Slowest ms | Largest kB |\n|---|--:|--:|--:|--:|");
    for zoom in 7..=MAX_ZOOM {
        for (label, query) in [("", ""), (", with attractiveness", "?profile=touring")] {
            let tiles = tiles_over(&info["bounds"], zoom)?;
            let replies = tiles.iter().map(|(x, y)| get(&format!("{}/v1/tiles/{zoom}/{x}/{y}.mvt{query}", server.url)));
            print_row(&format!("Tile, zoom {zoom}{label}"), &replies.collect::<Result<Vec<_>>>()?);
        }
    }

    let search = |query: &str| get(&format!("{}/v1/places?q={}", server.url, percent_encoded(query)));
    let vague = ('a'..='z').map(|letter| search(&letter.to_string())).collect::<Result<Vec<_>>>()?;
    print_row("Place search, one letter", &vague);
    let typed = names_in(&vague)?.iter().flat_map(|name| keystrokes(name)).collect::<BTreeSet<_>>();
    print_row("Place search, names as typed", &typed.iter().map(|query| search(query)).collect::<Result<Vec<_>>>()?);
    Ok(())
}

struct Reply {
    time_ms: f64,
    body: Vec<u8>,
}

fn get(url: &str) -> Result<Reply> {
    let (request, began) = (client().get(url), Instant::now());
    let mut response = request.call()?;
    let body = response.body_mut().read_to_vec()?;
    if !response.status().is_success() {
        return Err(format!("{url}: {}", String::from_utf8_lossy(&body)).into());
    }
    Ok(Reply { time_ms: began.elapsed().as_secs_f64() * 1000.0, body })
}

fn print_row(label: &str, replies: &[Reply]) {
    let times_ms: Vec<_> = replies.iter().map(|reply| reply.time_ms).collect();
    let largest_kb = replies.iter().map(|reply| reply.body.len()).max().unwrap_or(0) as f64 / 1000.0;
    let (median_ms, slowest_ms) = (percentile(&times_ms, 0.5), percentile(&times_ms, 1.0));
    println!("| {label} | {} | {median_ms:.1} | {slowest_ms:.1} | {largest_kb:.0} |", replies.len());
}

fn tiles_over(bounds: &Value, zoom: u8) -> Result<Vec<(u32, u32)>> {
    let side = |name: &str| bounds[name].as_f64().ok_or("the map has no bounds");
    let tiles = f64::from(1_u32 << zoom);
    let column = |lon: f64| ((0.5 + lon / 360.0) * tiles) as u32;
    let row = |lat: f64| ((1.0 - lat.to_radians().tan().asinh() / PI) / 2.0 * tiles) as u32;
    let (columns, rows) = (column(side("west")?)..=column(side("east")?), row(side("north")?)..=row(side("south")?));
    Ok(columns.flat_map(|x| rows.clone().map(move |y| (x, y))).collect())
}

fn names_in(replies: &[Reply]) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for reply in replies {
        let found: Value = serde_json::from_slice(&reply.body)?;
        let places = found["places"].as_array().into_iter().flatten();
        names.extend(places.filter_map(|place| place["name"].as_str().map(str::to_owned)));
    }
    Ok(names)
}

/// What the search box holds after each letter of a name.
fn keystrokes(name: &str) -> Vec<String> {
    name.char_indices().map(|(start, letter)| name[..start + letter.len_utf8()].to_owned()).collect()
}

fn percent_encoded(text: &str) -> String {
    text.bytes().map(|byte| format!("%{byte:02X}")).collect()
}
