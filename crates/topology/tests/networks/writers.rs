//! The same network in every format, for the tests and the benchmark.

/// The name of each format, and its text for nodes numbered from 0 and links with their km.
pub fn every_format(nodes: usize, links: &[(usize, usize, f64)]) -> [(&'static str, String); 10] {
    let each_node = |template: &str, separator: &str| {
        let line = |node: usize| template.replace("$A", &node.to_string());
        (0..nodes).map(line).collect::<Vec<_>>().join(separator)
    };
    let each_link = |template: &str, separator: &str| {
        let line = |(index, (from, to, km)): (usize, &(usize, usize, f64))| {
            let ends = template.replace("$A", &from.to_string()).replace("$B", &to.to_string());
            ends.replace("$KM", &km.to_string()).replace("$I", &index.to_string())
        };
        links.iter().enumerate().map(line).collect::<Vec<_>>().join(separator)
    };
    let json_nodes = each_node(r#"{"id": $A}"#, ",\n");
    [
        (
            "TOML",
            format!(
                "nodes = [{}]\nlinks = [\n{}]",
                each_node("$A", ", "),
                each_link("{ from = $A, to = $B, km = $KM }", ",\n")
            ),
        ),
        (
            "DOT",
            format!(
                "graph {{ {}\n{} }}",
                each_node("$A", "\n"),
                each_link("$A -- $B [km=$KM]", "\n")
            ),
        ),
        (
            "GML",
            format!(
                "graph [\n{}\n{}\n]",
                each_node("node [ id $A ]", "\n"),
                each_link("edge [ source $A target $B km $KM ]", "\n")
            ),
        ),
        (
            "GraphML",
            format!(
                r#"<graphml><key id="d" attr.name="km"/><graph>{}{}</graph></graphml>"#,
                each_node(r#"<node id="$A"/>"#, "\n"),
                each_link(r#"<edge source="$A" target="$B"><data key="d">$KM</data></edge>"#, "\n")
            ),
        ),
        (
            "node-link",
            format!(
                r#"{{"nodes": [{json_nodes}], "links": [{}]}}"#,
                each_link(r#"{"source": $A, "target": $B, "km": $KM}"#, ",\n")
            ),
        ),
        (
            "Flex Net Sim",
            format!(
                r#"{{"nodes": [{json_nodes}], "links": [{}]}}"#,
                each_link(
                    r#"{"src": $A, "dst": $B, "length": $KM}, {"src": $B, "dst": $A, "length": $KM}"#,
                    ",\n"
                )
            ),
        ),
        (
            "GNPy",
            format!(
                r#"{{"elements": [{}, {}], "connections": [{}]}}"#,
                each_node(r#"{"uid": "$A", "type": "Roadm"}"#, ",\n"),
                each_link(r#"{"uid": "f$I", "type": "Fiber", "params": {"length": $KM}}"#, ",\n"),
                each_link(
                    r#"{"from_node": "$A", "to_node": "f$I"}, {"from_node": "f$I", "to_node": "$B"}"#,
                    ",\n"
                )
            ),
        ),
        (
            "SNDlib native",
            format!(
                "NODES (\n{}\n)\nLINKS (\n{}\n)",
                each_node("$A", "\n"),
                each_link("L$I ( $A $B ) 0 0 $KM 0 ( )", "\n")
            ),
        ),
        (
            "SNDlib XML",
            format!(
                "<network><nodes>{}</nodes><links>{}</links></network>",
                each_node(r#"<node id="$A"/>"#, "\n"),
                each_link(
                    "<link><source>$A</source><target>$B</target><routingCost>$KM</routingCost></link>",
                    "\n"
                )
            ),
        ),
        ("edge list", format!("{nodes}\n{}\n{}", links.len(), each_link("$A $B $KM", "\n"))),
    ]
}
