//! Printed tables, for a terminal and for a paper.

use crate::*;

/// The cells of each row of a Markdown table, without the row of alignments.
fn cells(markdown: &str) -> Vec<Vec<&str>> {
    let lines = markdown.lines().filter(|line| line.starts_with('|') && !line.contains(":--"));
    lines.map(|line| line[2..line.len() - 2].split(" | ").collect()).collect()
}

#[test]
fn a_table_has_the_summary_s_numbers_with_the_policies_side_by_side() {
    let sandbox = sandbox();
    let options = "--format markdown --columns blocking,utilization:max";
    let printed = sandbox.ok(&format!("run s.toml --out out {options}"));
    for command in ["table", "merge"] {
        assert_eq!(sandbox.ok(&format!("{command} out {options}")), printed);
    }
    let (table, summary) = (cells(&printed), rows(&sandbox.read("out/summary.csv")));
    assert_eq!((table.len(), &table[0][..2]), (5, &["Measure", "Load (Erlang)"][..]));
    for (row, column) in
        table[1..].iter().zip(["blocking", "blocking", "utilization", "utilization"])
    {
        let exact = [2, 3].map(|at| {
            let point =
                summary.iter().find(|it| it["policy"] == table[0][at] && it["load"] == row[1]);
            point.unwrap()[column].parse::<f64>().unwrap()
        });
        for (at, cell) in row[2..].iter().enumerate() {
            let shown = cell.trim_matches('*').split(' ').next().unwrap();
            assert_eq!(shown, format!("{:.*}", shown.len() - 2, exact[at]), "{cell}");
            assert_eq!(
                cell.starts_with("**"),
                (exact[at] < exact[1 - at]) == (column == "blocking")
            );
        }
    }
    assert!(!sandbox.ok(&format!("table out {options} --no-intervals")).contains("95%"));
    assert_eq!(records(&sandbox, "out"), 20);
    sandbox.fails("table out --columns bloking", 2, "did you mean \"blocking\"?");
    sandbox.fails("table out --columns blocking --format csv", 2, "every column");
}

#[test]
fn a_varied_key_gives_the_rows_and_with_one_load_the_axis() {
    let scenario = format!("{SMALL}\n[vary]\n'policies.1.k' = [1, 2, 3]");
    let sandbox = Sandbox::with(&[("s.toml", &scenario)]);
    let printed = sandbox
        .ok("run s.toml --out out --set traffic.loads=30 --format markdown --columns blocked");
    let (table, summary) = (cells(&printed), rows(&sandbox.read("out/summary.csv")));
    assert_eq!((table.len(), table[0].len(), table[0][4]), (4, 5, "ksp"));
    for (row, points) in table[1..].iter().zip(summary.chunks(2)) {
        assert_eq!(
            [row[1], row[4].trim_matches('*')],
            [&points[1]["policies.1.k"], &points[1]["blocked"]]
        );
    }
    sandbox.ok("plot out");
    assert_eq!(sandbox.read("plot.svg"), sandbox.read("out/blocking.svg"));
    for options in ["-x load", "--series policies.1.k"] {
        sandbox.ok(&format!("plot out {options}"));
        assert!(sandbox.read("plot.svg").contains(">Load (Erlang)<"), "{options}");
    }
}

#[test]
fn the_printed_table_shows_what_is_used_and_fits_the_terminal() {
    let sandbox = sandbox();
    let print = |width: &str, settings: &str| {
        let mut command = sandbox.command(&format!("run s.toml {settings}"));
        String::from_utf8(command.env("COLUMNS", width).output().unwrap().stdout).unwrap()
    };
    let (wide, narrow) = (print("500", ""), print("72", ""));
    assert!(wide.contains("Δ bandwidth blocking") && !wide.contains("availability"));
    assert!(narrow.lines().all(|line| line.chars().count() <= 72), "{narrow}");
    assert!(wide.split("  ").flat_map(str::lines).all(|cell| narrow.contains(cell.trim())));
    assert!(!print("500", "--set traffic.slots=2").contains("bandwidth"));
}

#[test]
fn capacity_searches_on_another_measure() {
    let link = "network = { topology = { gabriel = { nodes = 2 } }, slots = 10 }
        traffic = { loads = [5], slots = 1 }
        run = { measure = { requests = 2000 } }";
    let sandbox = Sandbox::with(&[("s.toml", link)]);
    let search = "capacity s.toml --out out --of utilization --target 0.4";
    assert!(sandbox.ok(&format!("{search} --plot c.svg")).starts_with("policy  utilization "));
    let row = rows(&sandbox.read("out/capacity.csv")).remove(0);
    assert_eq!([&row["measure"], &row["target"], &row["blocking"]], ["utilization", "0.4", ""]);
    // By Erlang B, 4.02 Erlang lose 0.55% and so keep four slots busy.
    assert!((row["load"].parse::<f64>().unwrap() - 4.02).abs() < 0.08, "{row:?}");
    assert!(sandbox.read("c.svg").contains("load at utilization 0.4"));
    let markdown = sandbox.ok(&format!("{search} --format markdown"));
    assert_eq!([cells(&markdown)[0][1], cells(&markdown)[1][1]], ["Spectrum utilization", "0.4"]);
    sandbox.fails(&format!("{search} --bound"), 2, "holds for blocking");
    sandbox.fails(
        "capacity s.toml --of bandwith_blocking --blocking 0.1",
        2,
        "\"bandwidth_blocking\"",
    );
}

const AWKWARD: &str = r#"
network = { topology = "nsfnet", slots = 16 }
traffic = { loads = [1, 30], slots = { min = 1, max = 3 } }
policies = [{ name = '[a] & 5% $x #1 {b}' }, { name = '*c_d ~^\ <e> | f--g "h" !`', fit = "last" },
  { name = "Zürich\nŁódź ąþ λ≤5 東京 Ж 🙂", fit = "random" }]
run = { replications = 3, measure = { requests = 1000 } }
vary = { "network.topology" = ["[1].toml", "*.toml"] }
"#;

fn awkward_study() -> Sandbox {
    let network =
        "links = [{ from = 'a_1', to = 'b&', km = 1 }, { from = 'b&', to = 'c', km = 2 }]";
    let sandbox = Sandbox::with(&[("s.toml", AWKWARD), ("[1].toml", network), ("*.toml", network)]);
    sandbox.ok("run s.toml --out out");
    sandbox
}

#[test]
fn names_stay_text_in_markdown() {
    let markdown = awkward_study().ok("table out --format markdown");
    let table = cells(&markdown);
    assert!(table.iter().all(|row| row.len() == 6), "{markdown}");
    assert_eq!(table[0][3], r"\[a\] &amp; 5% \$x #1 \{b\}");
    assert_eq!(table[0][4], r#"\*c\_d \~\^\\ &lt;e&gt; \| f--g "h" !\`"#);
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn latex_compiles_with_awkward_names() {
    let sandbox = awkward_study();
    let commands =
        ["table out", "capacity s.toml --blocking 0.3 --bound", "bound s.toml --blocking 0.3"];
    let tables =
        commands.map(|command| sandbox.ok(&format!("{command} --format latex"))).join("\n");
    for preamble in ["", r"\usepackage[T1]{fontenc}"] {
        let document = format!(
            "\\documentclass{{article}}\\usepackage{{booktabs}}{preamble}\\pdfpagewidth=40cm\n\\begin{{document}}\n{tables}\\end{{document}}\n"
        );
        fs::write(sandbox.path("paper.tex"), document).unwrap();
        let run = |program: &str, arguments: [&str; 2]| {
            let output = Command::new(program)
                .args(arguments)
                .current_dir(sandbox.path(""))
                .output()
                .unwrap();
            let text = String::from_utf8_lossy(&output.stdout).into_owned();
            assert!(output.status.success(), "{text}");
            text
        };
        run("pdflatex", ["-halt-on-error", "paper.tex"]);
        let text = run("pdftotext", ["paper.pdf", "-"]);
        for name in ["[a] & 5%", "#1 {b}", "<e> | f--g", "[U+6771]", "[1].toml", "*.toml"] {
            assert!(text.contains(name), "{name}: {text}");
        }
    }
}
