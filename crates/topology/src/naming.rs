//! Looks up the nodes that a table names. One node's id can be another node's label, so all names
//! in a table are read in the same way: as ids, or as labels.

use std::collections::{BTreeSet, HashMap};

use crate::topology::loose;
use crate::{Node, Topology};

/// Whether a table refers to nodes by id or by label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Naming {
    /// [`Node::name`].
    Id,
    /// [`Node::label`], or the id of a node that has none.
    Label,
}

/// Finds the nodes of one table. It comes from [`Topology::node_finder`].
#[derive(Clone, Debug)]
pub struct NodeFinder {
    found: HashMap<String, Result<usize, String>>,
    doubt: Option<String>,
}

impl NodeFinder {
    /// The index of the node that `name` means in this table.
    ///
    /// # Errors
    /// A sentence that says why it means none.
    pub fn find(&self, name: &str) -> Result<usize, String> {
        let unlisted = || Err(format!("`{name}` is not among the table's nodes"));
        self.found.get(name).cloned().unwrap_or_else(unlisted)
    }

    /// A sentence to warn with, if the names were taken as ids and would mean other nodes as
    /// labels.
    pub fn doubt(&self) -> Option<&str> {
        self.doubt.as_deref()
    }
}

/// Finds a node by one kind of name: ids or labels. A name that several nodes have maps to `None`.
struct NameIndex {
    by_exact_name: HashMap<String, Option<usize>>,
    /// The same names in their [`loose`] form.
    by_loose_name: HashMap<String, Option<usize>>,
}

impl NameIndex {
    fn new(nodes: &[Node], name_of: fn(&Node) -> &str) -> Self {
        let index_by = |form: fn(&str) -> String| {
            let mut index = HashMap::new();
            for (number, node) in nodes.iter().enumerate() {
                let entry = index.entry(form(name_of(node))).or_insert(Some(number));
                entry.take_if(|first| *first != number);
            }
            index
        };
        Self { by_exact_name: index_by(str::to_owned), by_loose_name: index_by(loose) }
    }

    fn exact(&self, name: &str) -> Option<usize> {
        *self.by_exact_name.get(name)?
    }

    fn find(&self, name: &str) -> Option<usize> {
        *self.by_exact_name.get(name).or_else(|| self.by_loose_name.get(&loose(name)))?
    }
}

impl Topology {
    /// Looks up all the `names` of one table together: as ids if they all are, else as labels if
    /// they all are, else each as [`Self::find_node`] does. A stated `naming` settles it.
    pub fn node_finder<Name: AsRef<str>>(
        &self,
        names: impl IntoIterator<Item = Name>,
        naming: Option<Naming>,
    ) -> NodeFinder {
        let (mut seen, mut distinct) = (BTreeSet::new(), Vec::new());
        for name in names {
            if !seen.contains(name.as_ref()) {
                seen.insert(name.as_ref().to_owned());
                distinct.push(name.as_ref().to_owned());
            }
        }
        let mut ids = NameIndex::new(&self.nodes, Node::name);
        ids.by_exact_name.extend(self.aliases.clone());
        let labels = NameIndex::new(&self.nodes, |node| node.label().unwrap_or(node.name()));
        let fits = |index: &NameIndex, find: fn(&NameIndex, &str) -> Option<usize>| {
            distinct.iter().all(|name| find(index, name).is_some())
        };
        let chosen = naming.or_else(|| {
            [NameIndex::exact, NameIndex::find].into_iter().find_map(|find| {
                let by_label = || fits(&labels, find).then_some(Naming::Label);
                fits(&ids, find).then_some(Naming::Id).or_else(by_label)
            })
        });
        let clashes = |name: &str| {
            ids.find(name).zip(labels.find(name)).is_some_and(|(id, label)| id != label)
        };
        let clash = |name: &str| {
            format!("`{name}` is the id of one node of {} and the label of another", self.name)
        };
        let is_ambiguous =
            naming.is_none() && chosen == Some(Naming::Id) && fits(&labels, NameIndex::find);
        let doubt = distinct.iter().find(|name| is_ambiguous && clashes(name));
        let doubt = doubt.map(|name| format!("{}; the names are taken as ids", clash(name)));

        // Only the first unknown name gets a suggestion. Finding one takes time linear in the
        // network, and a reader stops at that name anyway.
        let mut has_suggested = false;
        let mut find = |name: &str| {
            let (node, kind) = match chosen {
                Some(Naming::Id) => (ids.find(name), "id"),
                Some(Naming::Label) => (labels.find(name), "label"),
                None if has_suggested => (ids.find(name).or(labels.find(name)), "name"),
                None => return self.find_node(name).inspect_err(|_| has_suggested = true),
            };
            node.ok_or_else(|| format!("no single node of {} has the {kind} `{name}`", self.name))
        };
        let mut found: HashMap<_, _> =
            distinct.iter().map(|name| (name.clone(), find(name))).collect();
        if chosen.is_none() && found.values().all(Result::is_ok) {
            for name in distinct.iter().filter(|name| clashes(name)) {
                let cause =
                    format!("{}, and the names mix both: use only ids or only labels", clash(name));
                found.insert(name.clone(), Err(cause));
            }
        }
        NodeFinder { found, doubt }
    }
}
