//! `[[traffic.classes]]`.

use super::{
    demand, incremental, law,
    pairs::{self, PairOptions},
    policy_classes,
    policy_options::PROTECTIONS,
    profile,
};
use crate::{
    limits::{self, LARGEST, SMALLEST},
    model::Model,
    network::Network,
    scenario::syntax::{Field, Section},
    stats::Value,
    traffic::{ClassTraffic, Demand, Traffic, TrafficClass},
};
use eonsim_input::InputError;

/// The keys that say how a class's requests are drawn, and those that say what they ask for.
const DRAWN: [&str; 7] = ["share", "slots", "gbps", "holding_time", "holding", "matrix", "profile"];
const ASKED: [&str; 4] = ["name", "priority", "max_km", "protection"];

/// The table of each class.
pub(super) fn sections<'a>(traffic: &mut Section<'a>) -> Result<Vec<Section<'a>>, InputError> {
    let listed = traffic.get("classes").map_or(Ok(Vec::new()), |it| it.list(limits::CLASSES))?;
    listed.iter().map(|class| class.section(&[&ASKED[..], &DRAWN].concat())).collect()
}

/// Makes `traffic` the mixture of the classes. Its present keys are their defaults, and `sizes` are
/// those under `[traffic]`, if there are any.
pub(super) fn mix_into(
    traffic: &mut Traffic,
    sizes: Option<&Demand>,
    section: &mut Section<'_>,
    network: &Network,
    warnings: &mut Vec<String>,
) -> Result<(), InputError> {
    let (Some(field), mut sections) = (section.get("classes"), sections(section)?) else {
        return Ok(());
    };
    traffic.classes.all = asked(&mut sections)?;
    let (shares, mut offered) = (shares(&field, &mut sections, warnings)?, Vec::new());
    let pair_options = PairOptions::new(section, network)?;
    for (own, share) in sections.iter_mut().zip(shares) {
        if traffic.is_incremental {
            incremental::ignore_times(own, warnings);
        }
        let demand = demand::of_section(own)?.or(sizes.cloned()).ok_or_else(|| {
            own.place.error("this class needs `slots` or `gbps`, since [traffic] has neither")
        })?;
        if demand.unit != traffic.demand.unit {
            return Err(own.place.error("all sizes must be in `slots`, or all in `gbps`"));
        }
        let matrix = own.get("matrix").map(|it| pairs::matrix(&it, &pair_options, warnings));
        offered.push(ClassTraffic {
            share,
            holding_time: own.number_or(
                "holding_time",
                traffic.holding_time,
                SMALLEST..=LARGEST,
            )?,
            holding: law::holding(own, traffic.holding_cutoff)?.unwrap_or(traffic.holding),
            demand,
            size_indices: Vec::new(),
            matrix: matrix.transpose()?.or_else(|| traffic.matrix.clone()),
            profile: profile::read(own, warnings)?.or_else(|| traffic.profile.clone()),
        });
    }
    let ends = pairs::endpoints(network).unwrap_or_else(|| (0..network.graph().nodes()).collect());
    traffic.mix(offered, &ends).map_err(|predicate| field.error(predicate))
}

/// The classes that the scenario lists for the requests of a trace.
pub(super) fn of_trace(
    traffic: &mut Section<'_>,
    warnings: &mut Vec<String>,
) -> Result<Vec<TrafficClass>, InputError> {
    let mut sections = sections(traffic)?;
    let is_unused = |key: &&str| sections.iter().any(|class| class.peek(key).is_some());
    let unused = Vec::from_iter(DRAWN.into_iter().filter(is_unused));
    if !unused.is_empty() {
        let text = format!("the trace takes the place of the classes' {}", unused.join(", "));
        warnings.push(traffic.place_of("classes").warning(&text));
    }
    asked(&mut sections)
}

fn asked(sections: &mut [Section<'_>]) -> Result<Vec<TrafficClass>, InputError> {
    let mut classes = Vec::<TrafficClass>::new();
    for section in sections {
        let field = section.require("name", "name = \"gold\"")?;
        let name = field.text()?.trim().to_owned();
        if !(1..=200).contains(&name.len()) {
            return Err(field.error("must have from 1 to 200 characters"));
        } else if classes.iter().any(|earlier| earlier.name == name) {
            return Err(field.error(format!("is {name:?} for two classes")));
        }
        let protection = section.get("protection").map(|it| it.choice(PROTECTIONS)).transpose()?;
        classes.push(TrafficClass {
            name,
            priority: section.get("priority").map_or(Ok(0), |field| priority(&field))?,
            max_km: section.get("max_km").map(|field| field.positive()).transpose()?,
            protection: protection.map(|(name, _)| name),
        });
    }
    Ok(classes)
}

fn priority(field: &Field<'_>) -> Result<i32, InputError> {
    let whole = Some(field.number(-1e6..=1e6)?).filter(|number| number.fract() == 0.0);
    whole.map(|number| number as i32).ok_or_else(|| field.error("must be a whole number"))
}

/// The classes without a `share` divide what the others leave.
fn shares(
    classes: &Field<'_>,
    sections: &mut [Section<'_>],
    warnings: &mut Vec<String>,
) -> Result<Vec<f64>, InputError> {
    let stated = sections.iter_mut().map(|it| it.get("share").map(|it| it.positive()).transpose());
    let stated = stated.collect::<Result<Vec<_>, _>>()?;
    let (sum, unstated) =
        (stated.iter().flatten().sum::<f64>(), stated.iter().filter(|it| it.is_none()).count());
    let have = format!("have shares that add up to {}", Value::measured(sum));
    if unstated == 0 {
        if (sum - 1.0).abs() > 0.002 {
            let text = format!("the classes {have}, so each is divided by that sum");
            warnings.push(classes.item.place.warning(&text));
        }
        return Ok(stated.iter().flatten().map(|share| share / sum).collect());
    } else if sum > 1.0 - SMALLEST {
        return Err(
            classes.error(format!("{have}, which leaves nothing for a class without a `share`"))
        );
    }
    Ok(stated.iter().map(|share| share.unwrap_or((1.0 - sum) / unstated as f64)).collect())
}

/// Refuses what a class asks for and the rest of the model cannot give.
pub(crate) fn check(traffic: &Section<'_>, model: &Model) -> Result<(), InputError> {
    let has_limit = model.traffic.classes.all.iter().any(|class| class.max_km.is_some());
    let shares_backups = policy_classes::is_asked(model, "shared");
    let cause = if has_limit && model.noise_graph(0).is_some() {
        "a class cannot have `max_km` where the GSNR decides the formats: a search can limit a path's noise or its length, but not both"
    } else if shares_backups && model.has_actual_loading() {
        "a class cannot have shared protection under actual loading: a shared backup carries no signal until a failure, so its GSNR cannot be guaranteed"
    } else if shares_backups && model.network.layout.core_change {
        "a class cannot have shared protection with `core_change`: a shared backup keeps its core"
    } else {
        return Ok(());
    };
    Err(traffic.place_of("classes").error(cause))
}
