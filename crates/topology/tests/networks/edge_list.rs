use crate::{assert_refused, assert_warned, outline, read};

pub const SAMPLES: [&str; 3] = [
    "# a comment\n3\n2\n1 2 10.5\n2 3 20\n",
    "Backbone, 2024\n\nID;Length (km);From;To\n1;10,5;1;2\n2;20;\"2\";3\n",
    "1 2 {'name': 'x, km: 1', 'weight': np.float64(10.5)}\n2 3 {'at': (1, 2), 'weight': 20}",
];

#[test]
fn every_layout_gives_the_same_network() {
    let others = [
        "1 2 10.5\n2 1 10.5\n2 3 20",
        "3 2\n1\t2\t10,5\n2\t3\t20",
        "a,b,km\n1,2,10.5\n2,3,20",
        "Title\nNode A,Node B,Distance\n1,2,10.5\n2,3,20",
    ];
    for text in SAMPLES.into_iter().chain(others) {
        let network = read(text).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(outline(&network), "1-2:10.5 2-3:20", "{text}");
        assert_warned(&network, &[]);
    }
}

#[test]
fn a_doubtful_first_row_is_reported() {
    for (text, links, warning) in [
        ("My network\na b 1\nb c 2", "a-b:1 b-c:2", "taken as a title"),
        ("Core net 2024\n1 2 5\n2 3 6", "1-2:5 2-3:6", "taken as a title"),
        ("3 2\n1 2\n2 3", "1-2 2-3", "numbers of nodes and links"),
        ("from,to,cost\na,b,4", "a-b", "can choose `cost`"),
        ("4\n2\n1 2 5\n2 3 6", "1-2:5 2-3:6", "2 disconnected parts"),
    ] {
        let network = read(text).unwrap();
        assert_eq!(outline(&network), links);
        assert_warned(&network, &[warning]);
    }
}

#[test]
fn a_first_link_is_not_taken_for_a_header() {
    for (text, links) in [
        ("a b\nb c 2", "a-b b-c:2"),
        ("0 1\n1 2", "0-1 1-2"),
        ("start end 5\nend x 6", "start-end:5 end-x:6"),
        ("1 2\n2 3 5\n3 4 6\n4 5 7", "1-2 2-3:5 3-4:6 4-5:7"),
    ] {
        assert_eq!(outline(&read(text).unwrap()), links);
    }
}

#[test]
fn bad_files_are_refused_with_the_cause() {
    assert_refused("3\n5\n1 2 10\n2 3 20", "counts 5 links, but 2 rows follow");
    assert_refused("0,1,2,50\n1,2,3,60", "add a header");
    assert_refused("a b 5\nb c -1", "net:2:5: `km` must be");
    assert_refused("a b far\nb c 1", "`far` is not a number");
    assert_refused("a;b;1,200\nb;c;5", "ambiguous");
    assert_refused("source,target,km", "no links");
    assert_refused("target,km\na,5\nb,6", "lacks a column");
    assert_refused("hello", "the formats of networks are");
}
