//! The attributes of a link that name its shared risk link groups (SRLGs).

use super::{Builder, normalized_chars};

/// Without a plural `s` or an `id`. A plain `risk` is not among them: it may be a probability.
const NAMES: &str = "srlg srg riskgroup sharedriskgroup sharedrisklinkgroup duct conduit trench";
/// What people and programs write for a link that is in no group.
const NO_GROUP: [&str; 8] = ["", "-", "none", "null", "nan", "na", "n/a", "_networkx_list_start"];

impl Builder<'_> {
    /// Whether a link's attribute of this name lists its groups. `srlg2` is a second such column.
    pub fn names_risk_groups(attribute: &str) -> bool {
        let plain: String = normalized_chars(attribute).collect();
        let plain = plain.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches('s');
        NAMES.split(' ').any(|known| known == plain.trim_end_matches("id"))
    }

    /// The groups that an attribute lists, unless it is about something else.
    pub(super) fn risk_groups_in(
        &mut self,
        attribute: &str,
        text: &str,
        offset: usize,
    ) -> Option<Vec<String>> {
        let is_flag = ["yes", "no", "true", "false"].iter().any(|it| text.eq_ignore_ascii_case(it));
        if !Self::names_risk_groups(attribute)
            || is_flag
            || text == Self::NESTED
            || text.contains('{')
        {
            return None;
        }
        let mut names = Vec::new();
        for item in text.split([',', ';', '|']) {
            let item = item.trim_matches(|c: char| c.is_whitespace() || "[]()'\"".contains(c));
            // `duct1 duct2` is two groups, and `Rhine bridge` is one.
            if item.split_whitespace().all(|word| word.contains(|c: char| c.is_ascii_digit())) {
                names.extend(item.split_whitespace());
                continue;
            }
            if item.contains(char::is_whitespace) {
                let text = "a name with blanks is read as one shared-risk group; \
                            separate several groups with `;` or `|`";
                self.warn_once(offset, text);
            }
            names.push(item);
        }
        names.retain(|name| !NO_GROUP.iter().any(|it| name.eq_ignore_ascii_case(it)));
        // pandas writes the whole numbers of a column with gaps as `7.0`.
        Some(names.iter().map(|name| name.strip_suffix(".0").unwrap_or(name).to_owned()).collect())
    }

    pub fn add_edge_to_risk_group(&mut self, edge: usize, name: &str) {
        self.edges[edge].risk_groups.entry(String::new()).or_default().push(name.to_owned());
    }

    /// Takes back the groups that `attribute` has named, in a format where a later value wins.
    pub fn forget_risk_groups(&mut self, edge: usize, attribute: &str) {
        self.edges[edge].risk_groups.remove(attribute);
    }

    pub fn add_node_to_risk_group(&mut self, node: usize, name: &str) {
        self.nodes[node].risk_groups.insert(name.to_owned());
    }
}
