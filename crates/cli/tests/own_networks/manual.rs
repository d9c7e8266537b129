use crate::common::{Sandbox, project_file, rows};
use std::{fs, path::Path};

/// In place of the download: the same format, with a node that has no coordinates.
const STAND_IN: &str = r#"graph [
  node [ id 0 label "West" Longitude -120 Latitude 40 ]
  node [ id 1 label "South" Longitude -95 Latitude 30 ]
  node [ id 2 label "East" Longitude -75 Latitude 40 ]
  node [ id 3 label "Hub" ]
  edge [ source 0 target 1 ] edge [ source 1 target 2 ]
  edge [ source 2 target 3 ] edge [ source 3 target 0 ]
]"#;

fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.strip_prefix(language)).collect()
}

#[test]
fn the_walk_through_ends_in_a_plot() {
    let page = project_file("docs/networks.md");
    let sandbox = Sandbox::with(&[("abilene.toml", blocks(&page, "toml\n")[0])]);
    for line in blocks(&page, "sh\n").into_iter().flat_map(str::lines) {
        match line.split_once(' ').unwrap() {
            ("curl", url) => {
                fs::write(sandbox.path(url.rsplit('/').next().unwrap()), STAND_IN).unwrap()
            }
            ("eonsim", arguments) => drop(sandbox.ok(arguments)),
            _ => panic!("the test cannot run: {line}"),
        }
    }
    assert!(sandbox.read("abilene.svg").contains(">Hub</text>"));
    assert!(sandbox.read("results/abilene/blocking.svg").contains("Blocking"));
}

#[test]
fn the_example_networks_load() {
    let page = project_file("docs/networks.md");
    let sandbox = Sandbox::with(&[("b", blocks(&page, "toml\n")[1])]);
    assert!(sandbox.ok("topology b --format json").contains("\"total_km\":496.5,"));
}

#[test]
fn every_shipped_scenario_runs() {
    let mut folders = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("../../scenarios")];
    let mut count = 0;
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "toml") {
                let sandbox = Sandbox::with(&[]);
                let mut command = sandbox.command(
                    "run --format csv --set run.replications=2 --set run.max_replications=2 --set run.precision=1 \
                     --set run.warmup={requests=10} --set run.measure={requests=50}",
                );
                let output = command.arg(&path).output().unwrap();
                assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
                let rows = rows(&String::from_utf8(output.stdout).unwrap());
                // A row of `gabriel` is the sum of its 20 graphs, and incremental loading
                // measures all its requests.
                let requests = match path.file_stem().and_then(|stem| stem.to_str()) {
                    Some("gabriel") => "2000",
                    Some("reuse-nsfnet") => "20000",
                    _ => "100",
                };
                // `day` measures whole periods of its profile, which have more requests.
                let is_right = |count: &str| match path.ends_with("day.toml") {
                    true => count.parse::<u32>().unwrap() > 10_000,
                    false => count == requests,
                };
                assert!(
                    !rows.is_empty() && rows.iter().all(|row| is_right(&row["requests"])),
                    "{path:?}"
                );
                count += 1;
            }
        }
    }
    assert!(count > 0);
}
