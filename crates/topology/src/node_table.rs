//! Reads a table of nodes, which gives their positions, their traffic weights and whether they are
//! endpoints.

use eonsim_input::{Cell, Column, InputError, Source, Table};

use crate::Position;
use crate::builder::flag;

const ID: Column<'static> = Column::optional(&[
    "id",
    "node",
    "node_id",
    "nodes",
    "site_id",
    "node_number",
    "number",
    "index",
    "code",
]);
const NAME: Column<'static> = Column::optional(&[
    "name",
    "label",
    "node_name",
    "city",
    "city_name",
    "site",
    "site_name",
    "location",
    "town",
]);
const DEGREES: &[(&str, f64)] =
    &[("°", 1.0), ("deg", 1.0), ("degrees", 1.0), ("N", 1.0), ("E", 1.0)];
const EAST: &[&str] = &["longitude", "lon", "lng", "long"];
const NORTH: &[&str] = &["latitude", "lat"];
const POPULATION: &[&str] = &["population", "pop", "inhabitants"];
const ENDPOINT: &[&str] = &["endpoint", "is_endpoint"];
const TRANSIT: &[&str] = &["transit", "is_transit", "hyperedge"];
const MULTIPLES: &[(&str, f64)] =
    &[("thousands", 1e3), ("thousand", 1e3), ("millions", 1e6), ("million", 1e6)];
const COLUMNS: [Column<'static>; 16] = [
    ID,
    NAME,
    Column::optional(EAST).units(DEGREES),
    Column::optional(NORTH).units(DEGREES),
    Column::optional(&["x"]),
    Column::optional(&["y"]),
    Column::optional(&["weight"]),
    Column::optional(POPULATION).units(MULTIPLES),
    Column::optional(&["type"]),
    Column::optional(ENDPOINT),
    Column::optional(TRANSIT),
    // These columns do not affect a result. They are listed so that they give no warning.
    Column::optional(&["state"]),
    Column::optional(&["country"]),
    Column::optional(&["region"]),
    Column::optional(&["booster_restriction"]),
    Column::optional(&["preamp_restriction"]),
];

/// One row of a table of nodes.
pub(crate) struct Site<'a> {
    /// At least one of `id` and `name` is filled.
    pub id: Cell<'a>,
    pub name: Cell<'a>,
    pub position: Option<Position>,
    pub weight: Option<f64>,
    pub endpoint: Option<bool>,
    /// The `type`, which only GNPy's sheets give a meaning.
    pub kind: Cell<'a>,
}

/// The column of a table of nodes that is matched with the nodes of the network.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum KeyColumn {
    Id,
    Name,
}

impl<'a> Site<'a> {
    pub fn cell(&self, column: KeyColumn) -> &Cell<'a> {
        match column {
            KeyColumn::Id => &self.id,
            KeyColumn::Name => &self.name,
        }
    }

    /// The id, or else the name.
    pub fn key(&self) -> &Cell<'a> {
        if self.id.is_empty() { &self.name } else { &self.id }
    }
}

/// A table of nodes that has been read, but not yet matched with a network.
pub(crate) struct NodeTable<'a> {
    pub source: &'a Source,
    pub sites: Vec<Site<'a>>,
    /// Whether there is a `type` that no reader has used yet.
    pub has_types: bool,
    pub warnings: Vec<String>,
}

/// Whether the header gives coordinates, populations or endpoints, as no table of links does.
pub(crate) fn describes_nodes(table: &Table<'_>) -> bool {
    let has = |names: &[&[&str]]| {
        let required = |&names| Column::required(names).units(DEGREES);
        table.has_header(&names.iter().map(required).collect::<Vec<_>>())
    };
    let key: &[&str] = &["id", "node", "name", "city", "site"];
    has(&[EAST, NORTH])
        || has(&[POPULATION])
        || has(&[key, &["x"], &["y"]])
        || has(&[key, &["weight"]])
        || has(&[key, ENDPOINT])
        || has(&[key, TRANSIT])
}

impl<'a> NodeTable<'a> {
    pub fn read(source: &'a Source) -> Result<Self, InputError> {
        let fitting = |sheet: &&Source| Table::new(sheet).is_ok_and(|it| describes_nodes(&it));
        let source = source.sheets().iter().find(fitting).unwrap_or(source);
        let table = Table::new(source)?;
        let help = "a table of nodes has a header such as `name,latitude,longitude,population`";
        let records = table.records(COLUMNS).map_err(|error| error.with_help(help))?;
        let [id, name, east, north, x, y, weight, population, has_types, ..] = records.present();
        if !(id || name) || east != north || x != y {
            let cause =
                "this table of nodes lacks a column for names, or for one of two coordinates";
            return Err(source.error(cause).with_help(help));
        }
        let mut warnings = [source.warnings(), records.warnings()].concat();
        if weight && population {
            let text =
                "`weight` is used, and not `population`; remove the one that you do not mean";
            warnings.push(format!("{}: {text}", source.name()));
        }
        let (mut sites, mut off_globe) = (Vec::new(), Vec::new());
        for record in records {
            let [id, name, east, north, x, y, own, population, kind, endpoint, transit, ..] =
                record?;
            if id.is_empty() && name.is_empty() {
                return Err(id.error("this row names no node"));
            }
            let position = match pair(&east, &north)? {
                // GNPy only draws with its coordinates, so its sheets may hold any numbers.
                Some((x, y)) if has_types && is_gnpy_type(&kind) => {
                    Position::on_globe(x, y).or(Some(Position::Plane { x, y }))
                }
                Some((x, y)) => Position::on_globe(x, y).or_else(|| {
                    off_globe.push(if y.abs() <= 90.0 { east } else { north });
                    Some(Position::Plane { x, y })
                }),
                None => pair(&x, &y)?.map(|(x, y)| Position::Plane { x, y }),
            };
            let weight = checked_weight(if weight { &own } else { &population })?;
            let endpoint = checked_flag(&endpoint)?.or(checked_flag(&transit)?.map(|yes| !yes));
            sites.push(Site { id, name, position, weight, endpoint, kind });
        }
        // A single position out of range is a mistake. Several mean that all coordinates are those
        // of a drawing.
        if let [cell] = &off_globe[..] {
            let cause = "longitude must be from -180 to 360, and latitude from -90 to 90";
            return Err(cell.error(cause));
        }
        let drawn = sites.iter_mut().filter(|_| !off_globe.is_empty());
        for position in drawn.filter_map(|site| site.position.as_mut()) {
            let (x, y) = position.xy();
            *position = Position::Plane { x, y };
        }
        Ok(Self { source, sites, has_types, warnings })
    }
}

fn is_gnpy_type(kind: &Cell<'_>) -> bool {
    ["", "roadm", "ila", "fused"].iter().any(|known| kind.text().eq_ignore_ascii_case(known))
}

fn pair(first: &Cell<'_>, second: &Cell<'_>) -> Result<Option<(f64, f64)>, InputError> {
    if first.is_empty() && second.is_empty() {
        return Ok(None);
    }
    Ok(Some((first.number()?, second.number()?)))
}

fn checked_flag(cell: &Cell<'_>) -> Result<Option<bool>, InputError> {
    let refusal = || cell.error("expected true or false, yes or no, or 1 or 0");
    (!cell.is_empty()).then(|| flag(cell.text()).ok_or_else(refusal)).transpose()
}

fn checked_weight(cell: &Cell<'_>) -> Result<Option<f64>, InputError> {
    if cell.is_empty() {
        return Ok(None);
    }
    let weight = Some(cell.number()?).filter(|weight| (0.0..=1e18).contains(weight));
    weight.map(|it| Some(it.abs())).ok_or_else(|| cell.error("a weight must be from 0 to 1e18"))
}
