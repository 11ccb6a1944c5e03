//! Names for the things in a network.

use bytemuck::{Pod, Zeroable};

/// A place where roads meet or end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct JunctionId(pub u32);

/// A road between two junctions, which may be the same one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct RoadId(pub u32);

/// A town, a street, a sight or a refreshment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct PlaceId(pub u32);

/// A road in one direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Course(u32);

impl Course {
    pub(crate) fn new(road: RoadId, backward: bool) -> Self {
        Self(road.0 << 1 | u32::from(backward))
    }

    /// The forward and the backward course of a road.
    pub(crate) fn both(road: RoadId) -> [Self; 2] {
        [Self::new(road, false), Self::new(road, true)]
    }

    pub(crate) fn road(self) -> RoadId {
        RoadId(self.0 >> 1)
    }

    pub(crate) fn is_backward(self) -> bool {
        self.0 & 1 == 1
    }

    pub(crate) fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// A number below twice the count of roads.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}
