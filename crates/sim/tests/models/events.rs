//! Listed failures follow the decimal clock of a trace.

use super::*;

const HEADER: &str = "arrival,holding,source,target,slots";

fn load(trace: &str, events: &str, settings: &[&str]) -> Result<Scenario, InputError> {
    let files = [("net.toml", LINE), ("t.csv", trace), ("e.csv", events)];
    load_with(&format!("{REPLAY}\nfailures.events = 'e.csv'"), &files, settings)
}

fn counts(trace: &str, events: &str) -> [f64; 2] {
    let summary = load(trace, events, &[]).unwrap().run().unwrap().summary();
    numbers(&summary, 0, ["blocked", "dropped"])
}

#[test]
fn a_connection_that_ends_at_a_failure_departs() {
    let trace = format!("{HEADER}\n0.1,0.2,a,b,1");
    assert_eq!(counts(&trace, "time,event,link\n0.3,fail,0"), [0.0, 0.0]);
    assert_eq!(counts(&trace, "time,event,link\n0.2999,fail,0"), [0.0, 1.0]);
}

#[test]
fn every_origin_and_unit_gives_the_counts_of_whole_numbers() {
    let mut state = 5_u64;
    let mut draw = |below: u64| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) % below
    };
    // The link is down from 7n + 3 to 7n + 5, and never full.
    let stays: Vec<_> = (0..300).map(|index| (2 * index + draw(2), 1 + draw(5))).collect();
    let is_blocked = |arrival: u64| (3..5).contains(&(arrival % 7));
    let is_dropped = |&&(arrival, holding): &&(u64, u64)| {
        !is_blocked(arrival) && (arrival + 1..arrival + holding).any(|time| time % 7 == 3)
    };
    let blocked = stays.iter().filter(|stay| is_blocked(stay.0)).count();
    let expected = [blocked as f64, stays.iter().filter(is_dropped).count() as f64];
    for origin in [0, 7, 1_700_000_000, 1_700_000_000_123_456_789_u64] {
        for power in [0, -1, -2, -9] {
            let time = |at: u64| format!("{}e{power}", origin + at);
            let request = |&(at, stay): &(u64, u64)| format!("{},{stay}e{power},a,b,1\n", time(at));
            let outage =
                |n: u64| format!("{},fail,0\n{},repair,0\n", time(7 * n + 3), time(7 * n + 5));
            let trace = format!("{HEADER}\n{}", String::from_iter(stays.iter().map(request)));
            let events = format!("time,event,link\n{}", String::from_iter((0..90).map(outage)));
            assert_eq!(counts(&trace, &events), expected, "from {origin}, times 1e{power}");
        }
    }
}

#[test]
fn events_may_have_the_dates_or_the_units_of_a_trace() {
    let dated = "arrival,holding (h),source,target,slots\n2024-02-13 09:00,1,a,b,1";
    let in_seconds = "arrival (s),holding (s),source,target,slots\n0,3600,a,b,1";
    for (trace, header, before, at_the_end) in [
        (dated, "time", "2024-02-13 09:59:59", "2024-02-13T11:00:00+01:00"),
        (dated, "date", "13/02/2024 9:59 AM", "13/02/2024 10:00 AM"),
        (in_seconds, "time (min)", "59.9", "60"),
    ] {
        let events = |time| format!("{header},event,link\n{time},fail,0");
        assert_eq!(counts(trace, &events(before))[1], 1.0, "{before}");
        assert_eq!(counts(trace, &events(at_the_end))[1], 0.0, "{at_the_end}");
        assert_eq!(load(trace, &events(before), &[]).unwrap().warnings(), [""; 0]);
    }
    let warning = |events| load(dated, events, &[]).unwrap().warnings()[0].clone();
    assert!(warning("time,event,link\n120,fail,0").contains("from 1970"));
    assert!(warning("time,event,link,from,to\n2024-02-14,fail,1,a,b").contains("does not join"));
    let error = load(in_seconds, "time,event,link\n2024-02-13,fail,0", &[]).unwrap_err();
    assert_eq!(error.cause(), "the events have dates, but the traffic's times are numbers");
}
