//! Arrival rates that follow a profile, and the results by time.

use crate::{
    assert_covers, assert_refused, common::*, formulas::birth_and_death,
    laws::assert_forks_are_like_the_future, link, seeds, table_of, try_link,
};

const DAY: &str = "profile = { period = 8, levels = [1, 2, 4, 1] }";

/// The blocking over a whole period of [`DAY`], and the blocking and utilization of each step.
fn exact(mean: f64) -> (f64, Vec<[f64; 2]>) {
    let levels = [0.5, 1.0, 2.0, 0.5];
    let steps = birth_and_death(&levels.map(|level| level * mean), 2.0, 6);
    (steps.iter().zip(levels).map(|(step, level)| step[0] * level / 4.0).sum(), steps)
}

#[test]
fn one_link_follows_the_birth_and_death_equations() {
    let run = "replications = 5\nmeasure = { requests = 1000 }";
    let results = seeds(6, &format!("loads = 5\nslots = 1\n{DAY}"), run);
    let ((blocking, steps), times) = (exact(5.0), table_of(&results, "times"));
    assert_covers(&results.summary(), (0, 1), "blocking", blocking);
    for (step, [blocking, utilization]) in steps.into_iter().enumerate() {
        assert_covers(&times, (step, 4), "blocking", blocking);
        assert_covers(&times, (step, 4), "utilization", utilization);
    }
}

#[test]
fn capacity_is_the_mean_load_and_the_bound_refuses() {
    let scenario = link(6, &format!("loads = 5\nslots = 1\n{DAY}"), "");
    assert_close(scenario.capacity(exact(2.0).0).unwrap()[0].load.value, 2.0, 0.02);
    assert!(scenario.bound(0.01).unwrap_err().to_string().contains("needs steady traffic"));
}

/// With constant gaps, each step has exactly its share of the requests.
#[test]
fn whole_periods_are_measured() {
    let traffic =
        "loads = 10\nslots = 1\ngaps = 'constant'\nprofile = { period = 8, levels = [0, 3, 1, 0] }";
    for (run, periods) in [
        ("measure = { requests = 1 }", 1.0),
        ("measure = { requests = 161 }\nwarmup = { time = 13 }", 3.0),
        ("measure = { time = 16 }", 2.0),
        ("measure = { time = 17 }", 3.0),
    ] {
        let scenario = link(6, traffic, &format!("replications = 1\n{run}"));
        assert_eq!(
            scenario.warnings().concat().contains("lasts 24 and not 17"),
            run.contains("17")
        );
        let times = table_of(&scenario.run().unwrap(), "times");
        let requests = [0, 1, 2, 3].map(|step| number(&times, step, "requests") / periods);
        assert_eq!(requests, [0.0, 60.0, 20.0, 0.0], "{run}");
    }
}

#[test]
fn a_fork_keeps_the_time_of_day() {
    let profile = "profile = { period = 3, levels = [1, 0, 6] }";
    assert_forks_are_like_the_future(profile);
    assert_forks_are_like_the_future(&format!("{profile}\ngaps = {{ law = 'gamma', cv = 2 }}"));
}

#[test]
fn a_trace_is_divided_by_its_own_clock() {
    let trace = "trace = \"\"\"arrival,holding,source,target,slots\n\
                 2024-03-01 09:00,21600,a,b,1\n2024-03-01 12:00,60,a,b,1\n2024-03-02 09:00,60,a,b,1\n\"\"\"";
    let scenario = link(1, &format!("{trace}\nprofile = {{ period = 86400, steps = 4 }}"), "");
    let times = table_of(&scenario.run().unwrap(), "times");
    let column = |name| [0, 1, 2, 3].map(|step| (number(&times, step, name) * 1e6).round() / 1e6);
    assert_eq!(column("requests"), [0.0, 2.0, 1.0, 0.0]);
    assert_eq!(column("blocked"), [0.0, 0.0, 1.0, 0.0]);
    assert_eq!(column("utilization"), [0.0, 0.5, 0.5, 0.0]);
}

#[test]
fn a_table_gives_the_same_profile_as_a_list() {
    let digest = |levels: &str| {
        let traffic =
            format!("loads = 5\nslots = 1\nprofile = {{ period = 6, levels = {levels} }}");
        let scenario = try_link(6, &traffic, "").map_err(|error| error.to_string())?;
        assert_eq!(scenario.warnings(), [""; 0]);
        Ok::<_, String>(scenario.plan().model_digest().to_owned())
    };
    let listed = digest("[1, 2, 5]").unwrap();
    for table in [
        r#""1\n2\n5""#,
        r#""hour,level\n0,10\n2,20\n4,50""#,
        r#""time,noon,night\n0:00,9,1\n2:00,9,2\n4:00,9,5", column = "night""#,
    ] {
        assert_eq!(digest(table).as_ref(), Ok(&listed), "{table}");
    }
    assert_ne!(digest("[1, 5, 2]").unwrap(), listed);
    assert!(digest(r#""hour,level\n0,1\n1,2\n4,5""#).unwrap_err().contains("equal steps"));
}

#[test]
fn a_wrong_profile_is_refused() {
    for (keys, cause) in [
        ("levels = [1]", "`traffic.profile.period` is missing"),
        ("period = 1, levels = [0, 0]", "needs a level above 0"),
        ("period = 1, levels = [1, -1]", "must be a number from 0"),
        ("period = 1, steps = 4", "applies only to a trace"),
    ] {
        assert_refused(&format!("loads = 5\nslots = 1\nprofile = {{ {keys} }}"), cause);
    }
}
