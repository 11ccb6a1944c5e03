//! Cycle routes and turn restrictions.

use crate::import::pbf::{Member, MemberKind, Tags};

/// Whether the relation is a cycle route whose signs stand.
pub(crate) fn is_signed_route(tags: Tags) -> bool {
    tags.value("route").split(';').any(|route| route.trim() == "bicycle")
        && !matches!(tags.value("state"), "proposed" | "planned" | "recommended" | "construction" | "disused")
        && tags.value("network") != "mtb"
        && tags.value("signposted") != "no"
        && tags.value("unsigned") != "yes"
}

/// A turn restriction that binds bicycles, by the ids of its members.
#[derive(Debug)]
pub(crate) struct Restriction {
    /// The movement is the only one allowed, rather than forbidden.
    pub is_mandatory: bool,
    pub from: Vec<i64>,
    pub via: Via,
    pub to: Vec<i64>,
}

#[derive(Debug)]
pub(crate) enum Via {
    Node(i64),
    Ways(Vec<i64>),
}

impl Restriction {
    pub(crate) fn read(tags: Tags, members: &[Member]) -> Option<Self> {
        let rule = rule_for_bicycles(tags).filter(|rule| !rule.contains("on_red"))?;
        let is_mandatory = rule.starts_with("only_");
        let ids = |role, kind| -> Vec<i64> {
            members.iter().filter(|member| member.role == role && member.kind == kind).map(|member| member.id).collect()
        };
        let via = match (&ids("via", MemberKind::NODE)[..], ids("via", MemberKind::WAY)) {
            (&[node], ways) if ways.is_empty() => Via::Node(node),
            (_, ways) if !ways.is_empty() => Via::Ways(ways),
            _ => return None,
        };
        let (from, to) = (ids("from", MemberKind::WAY), ids("to", MemberKind::WAY));
        (is_mandatory || rule.starts_with("no_")).then_some(Self { is_mandatory, from, via, to })
    }
}

/// A rule that holds at some times is taken to hold always.
fn rule_for_bicycles(tags: Tags<'_>) -> Option<&str> {
    let kind = tags.get("type").filter(|kind| kind.starts_with("restriction"))?;
    let is_exempt = tags.value("except").split([';', ',']).any(|vehicle| vehicle.trim() == "bicycle");
    let is_general = matches!(kind, "restriction" | "restriction:bicycle" | "restriction:vehicle") && !is_exempt;
    let general = tags.first(&["restriction:vehicle", "restriction", "restriction:conditional"]).filter(|_| is_general);
    // `restriction:bicycle=give_way` and `=stop` are about red lights and leave the general rule in force.
    let specific = tags.first(&["restriction:bicycle", "restriction:bicycle:conditional"]);
    specific.filter(|rule| !matches!(*rule, "give_way" | "stop")).or(general)
}
