//! The elements and attributes of a Net2Plan file that are read, or that cannot affect a result.

use crate::formats::xml::vocabulary::{Known, Vocabulary};

pub(in crate::formats::xml) const VOCABULARY: &Vocabulary = &[
    ("/network", Known::Attributes("nextElementId currentPlotNodeLayout currentDate timezone")),
    ("network/physicalTopology network/demandSet", Known::Attributes("")),
    ("layer/sourceRouting layer/hopByHopRouting", Known::Attributes("")),
    (
        "*/node",
        Known::Attributes("xCoord yCoord population isUp mapLayout2NodeXYPositionMap timezone"),
    ),
    (
        "network/layer",
        Known::Attributes(
            "isDefaultLayer linkCapacityUnitsName demandTrafficUnitsName defaultNodeIconURL",
        ),
    ),
    (
        "*/link",
        Known::Attributes(
            "originNodeId destinationNodeId capacity linkCapacityInErlangs lengthInKm \
             linkLengthInKm isUp propagationSpeedInKmPerSecond bidirectionalPairId \
             monitoredOrForecastedTraffics trafficPredictor nominalColor",
        ),
    ),
    (
        "*/demand */demandEntry",
        Known::Attributes(
            "ingressNodeId egressNodeId offeredTraffic offeredTrafficInErlangs routingType \
             bidirectionalPairId monitoredOrForecastedTraffics trafficPredictor qosType \
             offeredTrafficGrowthFactorPerPeriodZeroIsNoGrowth",
        ),
    ),
    (
        "*/srg */srgInfo",
        Known::Attributes(
            "nodes links isDynamic meanTimeToFailInHours meanTimeToRepairInHours mttf mttr",
        ),
    ),
    ("*/attribute */tag */planningDomain */layoutCoordinates */multicastDemand", Known::Whole),
    ("*/layerCouplingDemand */layerCouplingMulticastDemand", Known::Whole),
];
