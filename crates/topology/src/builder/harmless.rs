//! The keys that are known not to bear on a result, as their [`letters`]. Any other key is used or
//! reported.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::{Owner, letters};

const REMARKS: &str = "id uid uuid name label alias title description desc comment comments note \
    notes remark remarks url href creator author version date created modified credit license \
    licence copyright citation reference type kind";
/// Those of Graphviz, yEd, Gephi and Cytoscape that fit a graph, a node and a link alike.
const DRAWING: &str = "color colour colorscheme fillcolor fill bgcolor pencolor fontcolor fontname \
    fontsize style penwidth xlabel xlp lp pos at tooltip class nojustify showboxes graphics \
    labelgraphics viz r g b alpha opacity selected suid sharedname draw ldraw";

const OF_NETWORK: &str = "networkname stats multigraph hierarchic \
    bb center charset compound concentrate dpi epsilon esep fontpath forcelabels labeljust labelloc \
    landscape layout lheight lwidth margin maxiter mindist mode model newrank nodesep normalize \
    ordering orientation outputorder overlap pack packmode pad page rank rankdir ranksep ratio \
    resolution root rotate scale sep size splines start stylesheet xdotversion cluster peripheries";
/// The Internet Topology Zoo's account of where a map came from.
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
    static KEYS: LazyLock<[HashSet<&str>; 3]> = LazyLock::new(|| {
        [[OF_NETWORK, OF_ZOO_NETWORK], [OF_NODE, ""], [OF_LINK, ""]].map(|own| {
            own.into_iter().chain([REMARKS, DRAWING]).flat_map(str::split_whitespace).collect()
        })
    });
    let [of_network, of_node, of_link] = &*KEYS;
    let keys = match owner {
        Owner::Network => of_network,
        Owner::Node => of_node,
        Owner::Link => of_link,
    };
    keys.contains(letters(name).collect::<String>().as_str())
}
