//! `max_return_km`: keeps the links from every point of which the end is near, by the shortest legal way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::local_graph::{Link, LocalGraph};
use super::turns::is_banned;
use crate::network::Network;
use crate::rtpp::ArcId;

/// Drops the links that stray further than `max_return_m` from the end.
pub(crate) fn keep_near_home(graph: &mut LocalGraph, network: &Network, max_return_m: f64) {
    let home_m = way_home_m(graph, network, max_return_m);
    let is_near = |(id, link): (ArcId, &Link)| {
        let onward_m = link.appraisal.length_m + home_m[id.index()];
        // On a two-way road, the furthest point is where going on and turning back are equally long.
        let turning_m = graph.reverse(id).map_or(f64::INFINITY, |back| (onward_m + home_m[back.index()]) / 2.0);
        onward_m.min(turning_m) <= max_return_m
    };
    let mut near = graph.ids().map(is_near).collect::<Vec<bool>>().into_iter();
    graph.links.retain(|_| near.next().unwrap_or(false));
}

/// Per link, the metres to the end after riding it. Dijkstra runs on links, so that banned turns count.
fn way_home_m(graph: &LocalGraph, network: &Network, limit_m: f64) -> Vec<f64> {
    let incoming = graph.incoming();
    let mut home_m = vec![f64::INFINITY; graph.links.len()];
    let mut queue: BinaryHeap<_> = incoming.of(graph.end.index()).iter().map(|&id| Reverse((0u64, id))).collect();
    // The bits of floats that are not negative sort as the floats do.
    while let Some(Reverse((bits, id))) = queue.pop() {
        if home_m[id.index()].is_finite() {
            continue;
        }
        home_m[id.index()] = f64::from_bits(bits);
        let link = graph.link(id);
        let before_m = home_m[id.index()] + link.appraisal.length_m;
        let legal = incoming
            .of(link.from.index())
            .iter()
            .filter(|&&before| !is_banned(graph, network, graph.link(before), link));
        queue.extend(legal.filter(|_| before_m <= limit_m).map(|&before| Reverse((before_m.to_bits(), before))));
    }
    home_m
}
