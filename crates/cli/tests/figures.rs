//! `capacity`, `plot` and the report, as a user meets them.

mod common;

use common::*;
use std::fs;

const LINK: &str = "network = { topology = { gabriel = { nodes = 2 } }, slots = 10 }
traffic = { loads = [0.5, 5], slots = 1 }
run = { measure = { requests = 2000 } }";

fn parts(svg: &str, part: &str) -> usize {
    svg.matches(&format!("data-part=\"{part}\"")).count()
}

#[test]
fn capacity_prints_and_stores_the_same_bytes_for_any_jobs() {
    let sandbox = Sandbox::with(&[("s.toml", LINK)]);
    let printed = sandbox.ok("capacity s.toml --blocking 0.1 --jobs 1 --out one --format csv");
    assert!(printed.starts_with("policy,load,load_low,load_high,"));
    // The tables of Erlang B give 7.51.
    assert!((rows(&printed)[0]["load"].parse::<f64>().unwrap() - 7.51).abs() < 0.15);
    assert!(sandbox.ok("capacity s.toml --blocking 10% --jobs 5").contains("95% interval"));
    assert_eq!(printed, sandbox.read("results/s/capacity.csv"));
    sandbox.fails("capacity s.toml --blocking 1 --out bad", 2, "not a probability");
    assert!(!sandbox.path("bad").exists());
    sandbox.fails("capacity s.toml --blocking 0.1 --set traffic.slots=11", 2, "no load meets");
    sandbox.ok("run s.toml --write-trace t.csv");
    sandbox.fails(
        "capacity s.toml --blocking 0.1 --set traffic.trace=t.csv",
        2,
        "a trace has one load",
    );
}

#[test]
fn a_bound_is_printed_and_drawn() {
    let sandbox = Sandbox::with(&[("s.toml", LINK), ("m.csv", "source,target,weight\nv1,v2,1\n")]);
    let row = rows(&sandbox.ok("bound s.toml --blocking 10% --format csv --map map.svg")).remove(0);
    // The tables of Erlang B give 7.51.
    assert_eq!([&row["load"][..4], &row["proved"], &row["cut"]], ["7.51", "true", "v1"]);
    assert!(sandbox.read("map.svg").contains("7.511"));
    assert!(sandbox.ok("bound s.toml --blocking 0.1 --format json").contains("\"proved\":true"));
    sandbox.fails("bound s.toml --blocking 0.1 --set traffic.slots=[1,2]", 0, "is an estimate");
    sandbox.fails("bound s.toml --blocking 2", 2, "not a probability");

    let both = sandbox.ok("capacity s.toml --blocking 0.1 --bound --plot c.svg --format csv");
    assert_eq!(rows(&both)[0]["bound"], row["load"]);
    assert!(sandbox.read("c.svg").contains("cut-set bound (proved)"));

    sandbox.ok("run s.toml --set traffic.matrix=m.csv --out run");
    sandbox.ok("plot run --bound 0.1");
    assert!(sandbox.read("plot.svg").contains("cut-set bound at 10% (proved)"));
    sandbox.fails("plot run --bound 0.1 -x utilization", 2, "has no place");
    fs::write(sandbox.path("m.csv"), "source,target,weight\nv2,v1,1\n").unwrap();
    sandbox.fails("plot run --bound 0.1", 2, "have changed since the run");
}

#[test]
fn a_missed_precision_is_warned_of() {
    let sandbox = Sandbox::with(&[("s.toml", LINK)]);
    let run = "run s.toml --quiet --set run.precision=0.2 --set run.max_replications=40";
    sandbox.fails(run, 0, "1 of 2 points did not reach");
    assert_eq!(sandbox.run(&format!("{run} --set traffic.loads=5")).err, "");
}

#[test]
fn plot_draws_every_measure_of_the_summary_in_every_format() {
    let sandbox = Sandbox::with(&[("s.toml", SMALL)]);
    let summary = sandbox.ok("run s.toml --out a --format csv");
    sandbox.ok("plot a");
    assert_eq!(sandbox.read("plot.svg"), sandbox.read("a/blocking.svg"));
    sandbox.fails("plot a -y mean_snr_db", 0, "a has no mean_snr_db to draw");
    let others = ["policy", "load", "precision_met", "mean_snr_db"];
    let is_end = |column: &str| column.ends_with("_low") || column.ends_with("_high");
    let is_drawn = |column: &&String| !others.contains(&column.as_str()) && !is_end(column);
    for column in rows(&summary)[0].keys().filter(is_drawn) {
        sandbox.ok(&format!("plot a -y {column} -x utilization"));
        // Four points, and two keys in the legend.
        assert_eq!(parts(&sandbox.read("plot.svg"), "marker"), 6, "{column}");
    }
    for (name, start) in [("new/f.PDF", &b"%PDF"[..]), ("f.png", b"\x89PNG")] {
        sandbox.ok(&format!("plot a --out {name}"));
        assert!(fs::read(sandbox.path(name)).unwrap().starts_with(start));
    }
    sandbox.fails("plot a --out f.jpg", 2, ".svg, .png or .pdf");
    sandbox.fails("plot a -y bloking", 2, "'blocking'");
    sandbox.fails("plot a b", 2, "no such folder");
}

#[test]
fn plot_tells_folders_apart_and_refuses_to_mix_units() {
    let sandbox = Sandbox::with(&[("s.toml", LINK)]);
    sandbox.ok("run s.toml --out ten");
    sandbox.ok("run s.toml --out nine --set network.slots=9");
    sandbox.ok("plot ten/ nine -y bandwidth_blocking");
    let svg = sandbox.read("plot.svg");
    assert!(svg.contains(">ten<") && svg.contains(">nine<"));
    assert_eq!((parts(&svg, "bound-marker"), parts(&svg, "bar")), (2, 2));
    sandbox.fails("plot ten nine --label one", 2, "one for each folder");
    sandbox.ok("run s.toml --out share --set traffic.load_unit=normalized");
    sandbox.fails("plot ten share", 2, "--x true_erlang");
    sandbox.ok("plot ten share --x true_erlang");
}

#[test]
fn plot_fits_a_column_and_refuses_what_cannot_be_drawn() {
    let sandbox = Sandbox::with(&[("s.toml", SMALL)]);
    sandbox.ok("run s.toml --out a");
    sandbox.ok("plot a --width 3.5in --height 2.5in --font-size 8 --font serif --out f.pdf");
    let pdf = String::from_utf8_lossy(&fs::read(sandbox.path("f.pdf")).unwrap()).into_owned();
    assert!(pdf.contains("/MediaBox [0 0 252 180]") && pdf.contains("DejaVuSerif"));
    sandbox.ok("plot a --x-range -5:25 --y-range 1e-6: --x-label Across --y-label Up");
    let svg = sandbox.read("plot.svg");
    assert!([">Across<", ">Up<", ">−5<", ">−6<"].iter().all(|text| svg.contains(text)));
    // One load of each policy, and two keys in the legend.
    assert_eq!(parts(&svg, "marker"), 4);
    for (options, cause) in [
        ("--width 88", "mm, cm, in or pt"),
        ("--width 1cm", "too small for its text"),
        ("--font-size 0", "between 1pt"),
        ("--x-range 5", "LOW:HIGH"),
        ("--x-range 5,5", "not below"),
        ("--x-range 1..nan", "finite"),
        ("--y-range 0:1", "log axis"),
    ] {
        sandbox.fails(&format!("plot a {options}"), 2, cause);
    }
}

#[test]
fn a_policy_keeps_its_look_whatever_else_is_drawn() {
    let scenario = |first: &str, second: &str| {
        let fit = |name| format!("{{ name = '{name}', fit = '{name}' }}");
        format!("{LINK}\npolicies = [{}, {}]", fit(first), fit(second))
    };
    let (a, b) = (scenario("first", "last"), scenario("last", "first"));
    let sandbox = Sandbox::with(&[("a.toml", &a), ("b.toml", &b)]);
    sandbox.ok("run a.toml --out a");
    sandbox.ok("run b.toml --out b");
    // The colour, and all of the pen, of each line in the legend.
    let pens = |options: &str| -> Vec<(String, String)> {
        sandbox.ok(&format!("plot {options}"));
        let svg = sandbox.read("plot.svg");
        let legend = svg.split("\"legend\"").nth(1).unwrap().lines();
        let lines = legend.filter(|line| line.contains("data-part=\"line\""));
        let pens = lines.map(|line| line.split_once(" stroke=").unwrap().1);
        pens.map(|pen| (pen[..9].to_owned(), pen.to_owned())).collect()
    };
    let both = pens("a");
    assert!(both[0].0 != both[1].0 && both[1].1.contains("dasharray"));
    assert_eq!(pens("a -y utilization --only last"), both[1..]);
    let across = pens("a b --only last");
    assert!(across[0] == both[1] && across[1].0 == both[1].0 && across[1] != both[1]);
    assert!(sandbox.read("a/report.html").contains(&both[1].1));
    sandbox.fails("plot a --only lost", 2, "\"first\", \"last\"");
}

#[test]
fn the_map_of_each_built_in_network_has_every_name_and_length() {
    let sandbox = Sandbox::with(&[]);
    for (name, _) in eonsim_topology::builtins() {
        sandbox.ok(&format!("topology {name} --export map.svg"));
        let svg = sandbox.read("map.svg");
        let listed = svg.split_once("Lengths are in km.").unwrap().1.matches(':').count();
        let lengths = parts(&svg, "length") + listed;
        assert!(lengths == parts(&svg, "link") && !svg.contains("left out"), "{name}");
    }
}

#[test]
fn the_report_stands_alone_and_keeps_names_as_text() {
    let scenario = "title = '</title><script>1</script>'
        network = { topology = 'net.toml', slots = 8 }
        traffic = { trace = 't.csv' }
        policies = [{ name = '<img src=x>' }, { name = 'B', fit = 'last' }]";
    let network = "links = [{ from = '<i>', to = 'b', km = 70, free = [[1, 8]] }, { from = 'b', to = 'c', km = 5 }]";
    let trace = "time,duration,from,to,slots\n1,9,<i>,b,2\n2,9,<i>,c,3\n3,9,<i>,b,4\n";
    let sandbox = Sandbox::with(&[("s.toml", scenario), ("net.toml", network), ("t.csv", trace)]);
    sandbox.ok("run s.toml --out r");
    let page = sandbox.read("r/report.html");
    for markup in ["<script", "<img", "<i>", "url(", "href=\"http", "NaN"] {
        assert!(!page.contains(markup), "{markup}");
    }
    for section in
        ["plots", "summary", "differences", "causes", "histograms", "network", "scenario"]
    {
        assert!(page.contains(&format!("<section id=\"{section}\">")), "{section}");
    }
    // First fit holds slots 1 to 5 and 3 to 5, and last fit 3 to 7 and 3 to 5.
    let in_use =
        page.split("data-part=\"in-use\"").skip(1).map(|rest| rest.split('"').nth(3).unwrap());
    assert_eq!(
        Vec::from_iter(in_use),
        ["M1 0H6V1H1z", "M3 0H6V1H3z", "M3 0H8V1H3z", "M3 0H6V1H3z"]
    );
    let cells = page.split("<td").skip(1).map(|rest| rest.split(['>', '<']).nth(1).unwrap());
    assert!(Vec::from_iter(cells).join(" ").contains(" 1 0.0% 0.0% 100.0% 0.0%"));
    assert!(page.contains("<td data-label=\"capacity\">100.0%</td>"));
    assert_eq!(parts(&page, "link"), 4);
}
