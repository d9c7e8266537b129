//! Nodes and where they are.

use std::collections::BTreeSet;

const EARTH_RADIUS_KM: f64 = 6371.0;

/// A switching site.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub(crate) name: String,
    pub(crate) label: Option<String>,
    pub(crate) position: Option<Position>,
    pub(crate) endpoint: bool,
    pub(crate) weight: Option<f64>,
    /// The names of the shared risk link groups that it is in.
    pub(crate) risk_groups: BTreeSet<String>,
}

impl Node {
    pub(crate) fn named(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            label: None,
            position: None,
            endpoint: true,
            weight: None,
            risk_groups: BTreeSet::new(),
        }
    }

    /// The id, which no other node of the network has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// A name for people. Labels may repeat.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// Where to draw the node.
    pub fn position(&self) -> Option<Position> {
        self.position
    }

    /// Whether the node sends and receives. A splice, or a ROADM with no transceiver, only passes
    /// traffic on. A network has at least two endpoints.
    pub fn is_endpoint(&self) -> bool {
        self.endpoint
    }

    /// The node's `weight`, or else its `population`, from 0 to 1e18.
    pub fn weight(&self) -> Option<f64> {
        self.weight
    }
}

/// Where a node is. All coordinates are finite.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Position {
    /// On the globe.
    Geographic {
        /// Degrees east.
        longitude: f64,
        /// Degrees north.
        latitude: f64,
    },
    /// In a drawing. The unit is unknown, so these never give a length.
    Plane {
        /// To the right.
        x: f64,
        /// Upwards.
        y: f64,
    },
}

impl Position {
    /// The coordinates to the right and upwards: longitude and latitude, or x and y.
    pub fn xy(self) -> (f64, f64) {
        match self {
            Self::Geographic { longitude, latitude } => (longitude, latitude),
            Self::Plane { x, y } => (x, y),
        }
    }

    /// The geographic position, if the degrees are in range. Some maps count longitude from 0 to
    /// 360.
    pub(crate) fn on_globe(longitude: f64, latitude: f64) -> Option<Self> {
        ((-180.0..=360.0).contains(&longitude) && latitude.abs() <= 90.0)
            .then_some(Self::Geographic { longitude, latitude })
    }

    /// The distance by the haversine formula, if both positions are geographic.
    pub(crate) fn great_circle_km(self, other: Self) -> Option<f64> {
        let (Self::Geographic { .. }, Self::Geographic { .. }) = (self, other) else {
            return None;
        };
        let ((east, north), (other_east, other_north)) = (self.xy(), other.xy());
        let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
        let cos_latitudes = north.to_radians().cos() * other_north.to_radians().cos();
        let angle = haversine(other_north - north) + cos_latitudes * haversine(other_east - east);
        Some(2.0 * EARTH_RADIUS_KM * angle.clamp(0.0, 1.0).sqrt().asin())
    }
}
