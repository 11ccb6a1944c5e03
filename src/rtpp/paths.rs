//! Dijkstra's algorithm over any graph.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The least weight from any of the `roots` to each of `count` vertices, or infinity beyond `limit`.
/// `steps` gives a vertex's successors, with weights that are not negative.
pub fn distances<Steps>(
    count: usize,
    roots: impl IntoIterator<Item = usize>,
    limit: f64,
    steps: impl Fn(usize) -> Steps,
) -> Vec<f64>
where
    Steps: Iterator<Item = (usize, f64)>,
{
    let mut distance = vec![f64::INFINITY; count];
    // The bits of floats that are not negative sort as the floats do.
    let mut queue = BinaryHeap::new();
    for root in roots {
        distance[root] = 0.0;
        queue.push(Reverse((0u64, root)));
    }
    while let Some(Reverse((bits, vertex))) = queue.pop() {
        let here = f64::from_bits(bits);
        if here > distance[vertex] {
            continue;
        }
        for (next, weight) in steps(vertex) {
            let there = here + weight;
            if there <= limit && there < distance[next] {
                distance[next] = there;
                queue.push(Reverse((there.to_bits(), next)));
            }
        }
    }
    distance
}
