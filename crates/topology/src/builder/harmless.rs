//! The keys that cannot affect a result, and so are ignored without a warning. They are written as
//! their [`normalized_chars`].

use std::collections::HashSet;
use std::sync::LazyLock;

use super::{Owner, normalized_chars};

const REMARKS: &str = "id uid uuid name label alias title description desc comment comments note \
    notes remark remarks url href creator author version date created modified credit license \
    licence copyright citation reference type kind";
/// The drawing attributes of Graphviz, yEd, Gephi and Cytoscape that apply to graphs, nodes and
/// links alike.
const DRAWING: &str = "color colour colorscheme fillcolor fill bgcolor pencolor fontcolor fontname \
    fontsize style penwidth xlabel xlp lp pos at tooltip class nojustify showboxes graphics \
    labelgraphics viz r g b alpha opacity selected suid sharedname draw ldraw";

const OF_NETWORK: &str = "networkname stats multigraph hierarchic \
    bb center charset compound concentrate dpi epsilon esep fontpath forcelabels labeljust labelloc \
    landscape layout lheight lwidth margin maxiter mindist mode model newrank nodesep normalize \
    ordering orientation outputorder overlap pack packmode pad page rank rankdir ranksep ratio \
    resolution root rotate scale sep size splines start stylesheet xdotversion cluster peripheries";
/// The Internet Topology Zoo's keys for where a map came from.
const OF_ZOO_NETWORK: &str = "access backbone classification commercial customer datemodifier \
    datemonth dateobtained datetype dateyear developed geoextent geolocation ix lastaccess \
    lastprocessed layer network networkdate provenance source sourcegitversion svnversion testbed \
    toolsetversion transit";
const OF_NODE: &str = "x y z position role city town state region country address site sitename \
    internal geocodeid geocodecountry geocodeappend isgroup gid group index \
    shape size width height fixedsize image imagescale labelloc margin orientation peripheries pin \
    regular sides skew distortion root rects";
const OF_LINK: &str = "source target from to src dst destination key networkxkey index \
    linklabel linknote linktype linkspeed linkspeedraw linkspeedunits ecmpfwd ecmpbwd \
    arrowhead arrowtail arrowsize constraint decorate headlabel taillabel headport tailport headlp \
    taillp headclip tailclip labelangle labeldistance labelfloat labelfontcolor labelfontname \
    labelfontsize lhead ltail minlen samehead sametail hdraw tdraw edgeanchor thickness interaction";

pub(super) fn is_harmless(owner: Owner, name: &str) -> bool {
    fn with_common(own: &[&'static str]) -> HashSet<&'static str> {
        own.iter().chain(&[REMARKS, DRAWING]).flat_map(|keys| keys.split_whitespace()).collect()
    }
    static NETWORK: LazyLock<HashSet<&str>> =
        LazyLock::new(|| with_common(&[OF_NETWORK, OF_ZOO_NETWORK]));
    static NODE: LazyLock<HashSet<&str>> = LazyLock::new(|| with_common(&[OF_NODE]));
    static LINK: LazyLock<HashSet<&str>> = LazyLock::new(|| with_common(&[OF_LINK]));
    let keys = match owner {
        Owner::Network => &NETWORK,
        Owner::Node => &NODE,
        Owner::Link => &LINK,
    };
    keys.contains(normalized_chars(name).collect::<String>().as_str())
}
