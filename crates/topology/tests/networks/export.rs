use eonsim_topology::{ExportFormat, Topology, builtins};

use crate::{assert_round_trip, native, outline, read, sndlib};

pub const FORMATS: [ExportFormat; 3] =
    [ExportFormat::Toml, ExportFormat::Dot, ExportFormat::NodeLink];

const AWKWARD: &str = r#"slots = 9
nodes = [{ id = "<a> \"&\", b", label = "=1+1\n", x = -1e-9, y = 2 }, { id = "graph", longitude = 1, latitude = 2 }, 0, "alone"]
links = [{ from = 0, to = "graph", km = 1e-7, slots = 3 }, { from = 0, to = "graph" },
  { from = "<a> \"&\", b", to = 0, km = 0, directed = true }]"#;

#[test]
fn every_format_gives_the_network_back() {
    let shipped = builtins().map(|(name, _)| Topology::builtin(name).unwrap());
    for network in shipped.chain([read(AWKWARD).unwrap()]) {
        for format in FORMATS {
            let (text, losses) = network.export(format).unwrap();
            let again = read(&text).unwrap();
            assert_eq!(
                (again.nodes(), again.links()),
                (network.nodes(), network.links()),
                "{text}"
            );
            assert_eq!((again.slots(), again.credit()), (network.slots(), network.credit()));
            assert_eq!(losses, [""; 0]);
        }
        assert_round_trip(&network);
    }
}

#[test]
fn losses_are_named() {
    let losses =
        |text: &str| FORMATS.map(|it| read(text).unwrap().export(it).unwrap().1.join("; "));
    let lost =
        "lengths that differ by direction (they read back as one length); which slots are free";
    assert_eq!(losses(native::SAMPLE), ["", lost, lost]);
    assert_eq!(losses(sndlib::NATIVE), ["the demands", "the demands", ""]);
    assert_eq!(losses(r"a\ b 1"), ["", "some characters of node ids", ""]);
    let (text, _) = read(r"a\ b 1").unwrap().export(ExportFormat::Dot).unwrap();
    assert_eq!(outline(&read(&text).unwrap()), r"a\\-b:1");
}
