use crate::{assert_refused, assert_round_trip, assert_warned, outline, read};

pub const SAMPLE: &str = r#"directed = true
slots = 4
credit = "A \"test\""
nodes = ["t", { id = 7, label = "Oslo", x = -1.5, y = 1e30 }, { id = "s", label = "t" }]
links = [
  { from = "s", to = "t", km = 1, free = [[2, 3], [0, 2]] },
  { from = "s", to = "7", km = 0.1, free = [] },
  { from = "t", to = "s", km = 3, slots = 2 },
  { from = 7, to = "s", directed = false },
]
"#;

#[test]
fn opposite_arcs_pair_but_keep_their_own_values() {
    let network = read(SAMPLE).unwrap();
    assert_eq!(outline(&network), "s-t:1 s>7:0.1 7-s");
    assert_warned(&network, &[]);
    let link = &network.links()[0];
    let (there, back) = (link.forward(), link.backward().unwrap());
    assert_eq!((there.slots(), there.free()), (None, Some(std::slice::from_ref(&(0..3)))));
    assert_eq!((back.km(), back.slots(), back.free()), (Some(3.0), Some(2), None));
    assert_eq!(network.links()[1].forward().free(), Some(&[][..]));
    assert_eq!((network.slots(), network.total_km()), (Some(4), 2.1));
    assert_round_trip(&network);
}

#[test]
fn nodes_are_found_by_name_and_then_by_unique_label() {
    let network = read(SAMPLE).unwrap();
    assert_eq!(["t", "7", "Oslo"].map(|name| network.find_node(name).unwrap()), [0, 1, 1]);
    assert!(network.find_node("olso").unwrap_err().contains("did you mean `Oslo`"));
    let loose = read("graph { Zürich -- 7 -- ab -- AB }").unwrap();
    assert_eq!(
        ["ZU\u{308}RICH", "7.0", "AB"].map(|name| loose.find_node(name).unwrap()),
        [0, 1, 3]
    );
    assert!(loose.find_node("Ab").is_err());
    let twins = read("graph { node [label=X] a--b }").unwrap();
    assert!(twins.find_node("X").unwrap_err().contains("`a` or `b`"));
}

#[test]
fn a_node_missing_from_the_list_is_reported() {
    let network = read("nodes = [1]\n[[links]]\nfrom = 1\nto = 2").unwrap();
    assert_warned(&network, &["net:4: `2` is not in `nodes`"]);
}

#[test]
fn bad_files_are_refused_with_the_cause() {
    for (extra, cause) in [
        ("kms = 1", "did you mean `km`"),
        ("km = nan", "net:1:35: `km` must be"),
        ("km = \"5\"", "`km` must be a number"),
        ("slots = 8193", "from 1 to 8192"),
        ("slots = 2, free = [[0, 3]]", "end <= 2"),
        ("free = [[1, 1]]", "the end is excluded"),
        ("free = [0, 1]", "a range of two slots"),
    ] {
        assert_refused(&format!("links = [{{ from = 1, to = 2, {extra} }}]"), cause);
    }
    assert_refused("links = [{ from = 1 }]", "no `to`");
    assert_refused("links = []", "no links");
    assert_refused("nodes = [1, \"1\"]\nlinks = []", "another node has this id");
    assert_refused("nodes = [{ id = 1, x = 2 }]\nlinks = []", "`x` and `y`");
}
