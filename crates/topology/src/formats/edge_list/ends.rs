//! Finds the columns of a link's two nodes in a header.

use eonsim_input::Cell;

use crate::builder::{is_length_name, normalized_chars, words};

/// Headers of the two ends, in lower case and without punctuation.
const ENDS: [[&str; 2]; 4] = [
    [
        "source src from origin start tail sourcenode sourceid srcnode fromnode fromnodeid fromid fromcity",
        "target dst dest destination to end head targetnode targetid destinationnode dstnode tonode tonodeid toid tocity",
    ],
    ["node1 n1 city1 site1", "node2 n2 city2 site2"],
    ["nodea citya sitea aend", "nodeb nodez cityb siteb sitez bend zend"],
    ["nodei", "nodej"],
];
/// Words that tell the two ends apart in names that are otherwise alike.
const SIDES: [[&str; 2]; 5] = [
    ["a", "b z"],
    ["1", "2"],
    ["i", "j"],
    ["u", "v"],
    [
        "source src from origin start begin tail first near west left",
        "target dst dest destination to end head second far east right",
    ],
];
/// The other words that such a name may have. They keep `Latitude (A)` from being taken for a node.
const OF_NODE: &str = "node site city town station office location place pop roadm oxc router \
                       switch vertex point endpoint terminal end side id code name label no number of";
/// A name with `node` or `site` and one of these may have any words besides.
const IDENTIFIERS: &str = "id code name label";

/// The columns of a link's source and target, if the row is a header that names them.
pub(super) fn named_ends(row: &[Cell<'_>]) -> Option<[usize; 2]> {
    let column = |names: &str| {
        row.iter().position(|cell| {
            names.split(' ').any(|name| normalized_chars(cell.text()).eq(name.chars()))
        })
    };
    // In `start end 100`, the names are those of nodes.
    let named = ENDS.iter().find_map(|[from, to]| Some([column(from)?, column(to)?]));
    let heads_matrix = column("n3 node3 city3 site3 nodec cityc sitec").is_some();
    named.or_else(|| paired(row)).filter(|_| !row.iter().any(Cell::is_number) && !heads_matrix)
}

/// Finds two columns such as `Node code (A)` and `Node code (B)`. Nodes may have such names too, so
/// the row must also name a length.
fn paired(row: &[Cell<'_>]) -> Option<[usize; 2]> {
    const WIDEST: usize = 64;
    if row.len() > WIDEST || !row.iter().any(|cell| is_length_name(cell.text())) {
        return None;
    }
    let is_among = |word: &String, known: &str| known.split_whitespace().any(|it| it == word);
    let spaced = |cell: &Cell<'_>| words(&cell.text().replace('1', " 1 ").replace('2', " 2 "));
    let names: Vec<_> = row.iter().map(spaced).collect();
    let are_ends = |from: &[String], to: &[String]| {
        let (alike, unlike): (Vec<_>, Vec<_>) = from.iter().zip(to).partition(|it| it.0 == it.1);
        let [(first, second)] = unlike[..] else { return false };
        let has = |known| alike.iter().any(|(word, _)| is_among(word, known));
        let is_of_node = alike.iter().all(|(word, _)| is_among(word, OF_NODE))
            || (has("node site") && has(IDENTIFIERS));
        from.len() == to.len()
            && is_of_node
            && SIDES.iter().any(|[from, to]| is_among(first, from) && is_among(second, to))
    };
    let mut pairs = (0..row.len()).flat_map(|from| (0..row.len()).map(move |to| [from, to]));
    let ends = pairs.find(|&[from, to]| are_ends(&names[from], &names[to]))?;
    // The header of a matrix is not a match: it has a unit in its corner, and then only similar
    // names.
    let is_alike = |name: &Vec<String>| {
        let own = &names[ends[0]];
        own.len() == 1 || own.iter().zip(name).any(|(one, other)| one == other)
    };
    (!(is_length_name(row[0].text()) && names[1..].iter().all(is_alike))).then_some(ends)
}
