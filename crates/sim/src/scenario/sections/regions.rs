//! `failures.regions`: circular areas in which everything fails at once.

use crate::{
    model::{Risk, RiskKind},
    network::Network,
    scenario::{
        risk_list::RiskList,
        syntax::{Field, Section},
    },
};
use eonsim_input::InputError;
use eonsim_topology::{Node, Position};

pub(super) const KEYS: &[&str] =
    &["name", "centre", "radius_km", "time_to_failure", "time_to_repair"];
const EXAMPLE: &str = "regions = [{ centre = \"Berlin\", radius_km = 300 }]";
const EARTH_RADIUS_KM: f64 = 6371.0;

/// Adds each region to `risks`, with the nodes inside it and the links that touch it.
pub(super) fn add_all(
    regions: &mut [Section<'_>],
    network: &Network,
    risks: &mut RiskList,
    warnings: &mut Vec<String>,
) -> Result<(), InputError> {
    let (topology, Some(first)) = (network.topology(), regions.first()) else { return Ok(()) };
    let point_of = |node: &Node| {
        match node.position() {
        Some(Position::Geographic { longitude, latitude }) => Ok(Point::at(longitude, latitude)),
        _ => Err(first
            .place
            .error(format!(
                "`failures.regions` needs the longitude and latitude of every node, and `{}` has none",
                node.name()
            ))
            .with_help("add them to the network, or list the links under `failures.groups`")),
    }
    };
    let points: Vec<_> = topology.nodes().iter().map(point_of).collect::<Result<_, _>>()?;
    for (number, region) in regions.iter_mut().enumerate() {
        let centre_field = region.require("centre", EXAMPLE)?;
        let centre = centre(&centre_field, network, &points)?;
        let radius = region.require("radius_km", EXAMPLE)?.number(0.0..=1e5)? / EARTH_RADIUS_KM;
        let nodes = (0..points.len()).filter(|&node| centre.angle_to(points[node]) <= radius);
        let links = topology.links().iter().enumerate().filter(|(_, link)| {
            centre.angle_to_arc(points[link.from()], points[link.to()]) <= radius
        });
        let links: Vec<_> = links.map(|(index, _)| index).collect();
        if links.is_empty() {
            warnings.push(
                region.place.warning("no link touches this region, so its failures change nothing"),
            );
        }
        let name = region.get("name").map(|it| it.text().map(str::to_owned)).transpose()?;
        let label = format!("region {}", name.clone().unwrap_or(number.to_string()));
        let risk = risks.add(Risk { kind: RiskKind::Region, links, nodes: nodes.collect(), label });
        // A region without a name goes by its centre too, unless that could be taken for a number.
        let by_centre = centre_field.text().ok().filter(|text| text.parse::<usize>().is_err());
        for name in name.or(by_centre.map(str::to_owned)).into_iter().chain([number.to_string()]) {
            risks.region_names.insert(name, risk);
        }
    }
    Ok(())
}

/// The place of a node, or a longitude and a latitude.
fn centre(field: &Field<'_>, network: &Network, points: &[Point]) -> Result<Point, InputError> {
    if field.is_table() {
        let example = "centre = { longitude = 13.4, latitude = 52.5 }";
        let mut degrees = field.section(&["longitude", "latitude"])?;
        let longitude = degrees.require("longitude", example)?.number(-180.0..=360.0)?;
        return Ok(Point::at(
            longitude,
            degrees.require("latitude", example)?.number(-90.0..=90.0)?,
        ));
    }
    let name = match field.whole(0..=u64::MAX) {
        Ok(id) => id.to_string(),
        Err(_) => field.text()?.to_owned(),
    };
    let node = network.topology().find_node(&name);
    Ok(points[node.map_err(|cause| field.error(format!("names no node: {cause}")))?])
}

/// A point on the globe, as a vector from the globe's centre.
#[derive(Clone, Copy)]
struct Point([f64; 3]);

impl Point {
    fn at(longitude: f64, latitude: f64) -> Self {
        let (east, north) = (longitude.to_radians(), latitude.to_radians());
        let from_axis = libm::cos(north);
        Self([from_axis * libm::cos(east), from_axis * libm::sin(east), libm::sin(north)])
    }

    fn dot(self, other: Self) -> f64 {
        self.0.iter().zip(other.0).map(|(a, b)| a * b).sum()
    }

    fn cross(self, Self([x, y, z]): Self) -> Self {
        let [a, b, c] = self.0;
        Self([b * z - c * y, c * x - a * z, a * y - b * x])
    }

    /// The great-circle distance, in radians.
    fn angle_to(self, other: Self) -> f64 {
        let normal = self.cross(other);
        libm::atan2(normal.dot(normal).sqrt(), self.dot(other))
    }

    /// The distance to the nearest point of the shortest line from `from` to `to`, in radians.
    fn angle_to_arc(self, from: Self, to: Self) -> f64 {
        let (normal, to_ends) = (from.cross(to), self.angle_to(from).min(self.angle_to(to)));
        let is_beside = from.cross(self).dot(normal) > 0.0 && self.cross(to).dot(normal) > 0.0;
        let to_circle = (self.angle_to(normal) - std::f64::consts::FRAC_PI_2).abs();
        if is_beside { to_circle.min(to_ends) } else { to_ends }
    }
}
