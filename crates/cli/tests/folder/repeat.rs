//! `eonsim repeat`, and what the plain program does with a Python policy.

use crate::*;

fn released_inputs() -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/folder/released"), &sandbox.path(""));
    sandbox
}

#[test]
fn a_study_is_repeated_without_its_scenario_and_its_files() {
    let (author, reader) = (released_inputs(), Sandbox::with(&[]));
    let workbook = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/own_networks/workbooks");
    fs::copy(workbook.join("gnpy.xlsx"), author.path("book.xlsx")).unwrap();
    fs::write(author.path("s.toml"), SMALL).unwrap();
    let studies = [
        "run matrix.toml --set run.seed=7",
        "run trace.toml",
        "run s.toml --set vary.network.topology=['net.toml','book.xlsx','book.xlsx#Links'] --set network.default_km=9",
        "capacity capacity.toml --blocking 0.1",
    ];
    for (number, study) in studies.iter().enumerate() {
        author.ok(&format!("{study} --out {}", reader.path(&number.to_string()).display()));
    }
    drop(author);
    for number in 0..studies.len() {
        let count = records(&reader, &number.to_string());
        let said = reader.ok(&format!("repeat {number}"));
        assert_eq!(said, format!("The counts agree in all {count} replications.\n"));
    }
}

#[test]
fn released_folders_are_repeated_if_they_need_no_other_file() {
    let sandbox = released_inputs();
    assert!(sandbox.ok("repeat policies").contains("The counts agree"));
    sandbox.fails("repeat trace", 2, "needs files that are not here");
}

#[test]
fn what_does_not_agree_is_named() {
    let sandbox = released_inputs();
    sandbox.ok("run matrix.toml --out out");
    let summary = sandbox.read("out/summary.csv");
    let blocked = &rows(&summary)[0]["blocked"];
    let edited = summary.replacen(&format!(",{blocked},"), ",123456,", 1);
    fs::write(sandbox.path("out/summary.csv"), edited).unwrap();
    sandbox.fails("repeat out", 1, "summary.csv has other counts");

    let journal = journals(&sandbox.path("out")).remove(0);
    let text = fs::read_to_string(&journal).unwrap();
    fs::write(&journal, text.split_once('\n').unwrap().1).unwrap();
    sandbox.fails("repeat out", 1, "replications that are not stored (1)");

    let index = journal.with_file_name("inputs.json");
    let text = fs::read_to_string(&index).unwrap();
    fs::write(index, text.replace(r#""settings": []"#, r#""settings": ["run.seed=99"]"#)).unwrap();
    sandbox.fails("repeat out", 2, "give another model");
}

#[test]
fn the_plain_program_says_how_to_run_a_python_policy() {
    let sandbox = Sandbox::with(&[("s.toml", SMALL), ("mine.py", "raise SystemExit")]);
    let scenario = "s.toml --set policies=[{python='mine.py:fit'}]";
    assert!(sandbox.ok(&format!("check {scenario}")).contains("mine.py:fit"));
    for command in ["run", "capacity --blocking 0.1", "slurm --tasks 2"] {
        sandbox.fails(&format!("{command} {scenario}"), 2, "python -m eonsim");
    }
    assert!(!sandbox.path("results").exists());
    let settings = ["policies=[{python='mine.py:fit'}]"
        .replace("mine", &sandbox.path("mine").to_string_lossy())];
    let error = eonsim_sim::Scenario::from_toml_with(SMALL, &settings).unwrap().run().unwrap_err();
    assert!(error.to_string().contains("python -m eonsim"), "{error}");
}
