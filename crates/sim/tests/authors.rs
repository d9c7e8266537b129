//! Against the simulator of the generic Dijkstra authors (github.com/iszczesniak/gd, commit cb076aa).

mod common;

use common::*;
use eonsim_sim::Scenario;

/// Load, blocking, its standard error, utilization, km, hops and slots.
type Row = [f64; 7];

const EURO28: [Row; 4] = [
    [0.1, 0.01321, 0.0009286, 0.2222, 2021.0, 3.735, 19.94],
    [0.2, 0.1481, 0.002058, 0.3404, 1932.0, 3.486, 18.58],
    [0.3, 0.2544, 0.001992, 0.3871, 1815.0, 3.24, 17.44],
    [0.5, 0.377, 0.001398, 0.4347, 1636.0, 2.897, 15.95],
];

fn check(topology: &str, [load, blocking, error, means @ ..]: Row) -> f64 {
    let text = format!(
        "include = 'authors'\nnetwork.topology = {topology:?}\ntraffic.loads = [{load}]\nrun.replications = 100"
    );
    let table = Scenario::from_toml(&text).unwrap().run().unwrap().summary();
    let (found, combined) = (number(&table, 0, "blocking"), standard_error(&table, 0).hypot(error));
    println!(
        "{topology} {load}: {found} against {blocking}, {:.1} standard errors",
        (found - blocking) / combined
    );
    assert!((found - blocking).abs() < 4.0 * combined);
    for (column, expected) in
        ["utilization", "mean_km", "mean_hops", "mean_slots"].into_iter().zip(means)
    {
        assert_close(number(&table, 0, column), expected, 0.03);
    }
    number(&table, 0, "erlang")
}

#[test]
fn euro28_agrees_with_the_authors() {
    for row in EURO28 {
        assert_close(check("euro28", row), 352.0 * row[0], 2e-4);
    }
}

#[test]
#[ignore = "needs the shared folder"]
fn shared_every_row_agrees_with_the_authors() {
    let table = std::fs::read_to_string(shared("reference/authors.csv")).unwrap();
    let rows: Vec<Vec<_>> = table.lines().skip(1).map(|line| line.split(',').collect()).collect();
    assert_eq!(rows.len(), 10);
    for cells in rows {
        assert_eq!(cells[1..3], ["320", "10"]);
        let topology = shared(&format!("topologies/{}.dot", cells[0]));
        check(
            topology.to_str().unwrap(),
            [3, 5, 6, 7, 8, 9, 10].map(|column| cells[column].parse().unwrap()),
        );
    }
}
