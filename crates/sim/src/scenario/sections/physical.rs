//! `[physical]`.

use super::{bands, fibre, library::LibraryFiles, terms};
use crate::{
    model::{ChannelShape, Launch, LineSystem, Modulation, Physical, PhysicalConfig},
    network::Network,
    scenario::syntax::{Field, Section},
    traffic::Demand,
};
use eonsim_input::InputError;
use std::{collections::BTreeSet, ops::Range};

/// A lone band with no `from_thz` is centred on 1550 nm.
const CENTRE_THZ: f64 = 193.4145;
const WITHOUT_NOISE: [&str; 4] = ["loading", "crosstalk_per_km", "neighbours", "harm"];

/// The parts of the scenario that `[physical]` depends on.
pub(crate) struct PhysicalInputs<'a> {
    /// An equipment library may take slots from it.
    pub network: &'a mut Network,
    pub library: Option<LibraryFiles>,
    pub modulation: &'a Modulation,
    pub demand: &'a Demand,
    pub slot_ghz: f64,
}

pub(crate) fn read(
    section: &mut Section<'_>,
    modulation_keys: &mut Section<'_>,
    PhysicalInputs { network, library, modulation, demand, slot_ghz }: PhysicalInputs<'_>,
    warnings: &mut Vec<String>,
) -> Result<Option<Physical>, InputError> {
    let formats = modulation.formats();
    let is_snr = formats.iter().any(|format| format.snr_db.is_some());
    let crosstalk_per_km =
        section.get("crosstalk_per_km").map_or(Ok(0.0), |it| it.number(0.0..=1.0))?;
    let has_crosstalk_threshold = formats.iter().any(|format| format.crosstalk_db.is_some());
    if !is_snr {
        let of_noise =
            crate::scenario::syntax::PHYSICAL.iter().filter(|key| !WITHOUT_NOISE.contains(key));
        section.forbid(
            &Vec::from_iter(of_noise.copied()),
            "needs `model = \"snr\"` under [modulation]",
        )?;
        if !has_crosstalk_threshold {
            let reason = "needs `model = \"snr\"` under [modulation], or formats that state their `crosstalk_db`";
            section.forbid(&["crosstalk_per_km", "loading", "neighbours", "harm"], reason)?;
        } else if section.peek("crosstalk_per_km").is_none() {
            let text = "`crosstalk_db` has no effect without `physical.crosstalk_per_km`";
            warnings.push(modulation_keys.place_of("formats").warning(text));
        }
        if crosstalk_per_km == 0.0 {
            return Ok(None);
        }
    }
    let is_actual = section.choice("loading", &[("full", false), ("actual", true)])?.1;
    let mut settings = PhysicalConfig {
        fibre: None,
        fibre_keys: Vec::new(),
        is_actual,
        margin_db: 0.0,
        noise_figure_db: vec![0.0],
        launch: Launch::PerSlot(vec![0.0]),
        crosstalk_per_km,
        neighbours: neighbours(section, network.layout.cores, crosstalk_per_km)?,
        slot_ghz,
        from_thz: vec![CENTRE_THZ; network.layout.band_count()],
        spans: Vec::new(),
        terms: terms::of_line(section)?,
    };
    settings.terms.sub_bands = terms::sub_bands(section, is_actual)?;
    settings.terms.counts_harm = terms::counts_harm(section, is_actual)?;
    let each = demand
        .sizes
        .iter()
        .flat_map(|&size| formats.iter().filter_map(move |it| modulation.shape_in(it, size)));
    let mut shapes = Vec::from_iter(each);
    shapes.dedup();
    shapes.sort_by(|a, b| a.partial_cmp(b).expect("a symbol rate is a number"));
    shapes.dedup();
    if is_snr {
        settings.margin_db = modulation_keys.number_or("margin_db", 0.0, 0.0..=30.0)?;
        if is_actual && settings.margin_db == 0.0 && !settings.terms.counts_harm {
            warnings.push(section.place_of("loading").warning(
                "with no margin, lightpaths at their GSNR threshold block new ones in nearby slots, so actual loading \
                 can block seven times as much as full loading. Try `modulation.margin_db = 1`",
            ));
        }
        read_noise(section, (network, library), &shapes, &mut settings, warnings)?;
    }
    let line_system = LineSystem::new(settings, network);
    if is_actual && line_system.has_raman() && !line_system.is_uniform {
        let reason = "cannot be \"actual\" under the model \"isrs-gn\" where spans have a fibre of their \
                      own, or where the spans of one link differ in their power";
        section.forbid(&["loading"], reason)?;
    }
    Ok(Some(Physical::new(line_system, network, &shapes)))
}

fn read_noise(
    section: &mut Section<'_>,
    (network, library): (&mut Network, Option<LibraryFiles>),
    shapes: &[ChannelShape],
    settings: &mut PhysicalConfig,
    warnings: &mut Vec<String>,
) -> Result<(), InputError> {
    let (fibre, keys) = fibre::read(section)?;
    (settings.fibre, settings.fibre_keys) = (Some(fibre), keys);
    if library.is_none() {
        (settings.spans, settings.terms.spans) = super::spans::read(section, network, warnings)?;
    }
    let comb_from_thz = library.as_ref().map(|it| it.library.spectrum_hz().start / 1e12);
    let edges = band_edges_thz(section, network, settings.slot_ghz, comb_from_thz)?;
    settings.from_thz = edges.iter().map(|it| it.start).collect();
    let range = [
        edges.iter().map(|it| it.start).fold(f64::MAX, f64::min),
        edges.iter().map(|it| it.end).fold(0.0, f64::max),
    ];
    terms::check_launch_keys(section, settings.is_actual)?;
    if let Some(library) = library {
        if range[1] - range[0] > fibre::WIDEST_WITHOUT_RAMAN_THZ {
            let text = format!(
                "Raman scattering is not modelled with a library, though it matters across {:.1} THz",
                range[1] - range[0]
            );
            warnings.push(section.place_of("equipment").warning(&text));
        }
        return library.install(section, (network, &edges), settings, warnings);
    }
    let spans_km = settings.spans.iter().flatten().filter(|it| it.1 > 0).map(|(span, _)| span.km);
    fibre::check_range(section, (&fibre, &settings.fibre_keys), range, spans_km, warnings)?;
    super::spans::check_fibres(settings, network, range, warnings)?;

    section.note("noise_figure_db", 5.0);
    settings.noise_figure_db = section.get("noise_figure_db").map_or(Ok(vec![5.0]), |it| {
        bands::by_band(&it, &network.layout, -10.0..=30.0, None, warnings)
    })?;
    terms::read_launch(section, network, shapes, settings, warnings)
}

/// The frequencies that each band covers. `usual_from_thz` is for a lone band that states none.
fn band_edges_thz(
    section: &Section<'_>,
    network: &Network,
    slot_ghz: f64,
    usual_from_thz: Option<f64>,
) -> Result<Vec<Range<f64>>, InputError> {
    let (bands, mut edges) = (&network.layout.bands, Vec::<Range<f64>>::new());
    for lane in network.lanes().iter().filter(|lane| lane.core == 0) {
        let (wide, name) = (lane.slots as f64 * slot_ghz / 1e3, network.band_name(lane.band));
        let centred =
            (bands.len() <= 1).then_some(usual_from_thz.unwrap_or(CENTRE_THZ - wide / 2.0));
        let Some(from) = bands.get(lane.band).and_then(|band| band.from_thz).or(centred) else {
            let help =
                "give it in `network.bands`, as in { name = \"L\", slots = 480, from_thz = 185.2 }";
            return Err(section
                .place
                .error(format!("the noise model needs the `from_thz` of band {name:?}"))
                .with_help(help));
        };
        if let Some(other) =
            edges.iter().position(|it| it.start < from + wide - 1e-9 && from < it.end - 1e-9)
        {
            let other = network.band_name(other);
            return Err(section.place.error(format!(
                "the bands {other:?} and {name:?} overlap: {name:?} runs from {from} to {} THz",
                from + wide
            )));
        } else if from < 100.0 || from + wide > 400.0 {
            return Err(section
                .place
                .error(format!("a band of {wide} THz is beyond what a fibre carries")));
        }
        edges.push(from..from + wide);
    }
    Ok(edges)
}

/// For each core, the adjacent cores.
fn neighbours(
    section: &mut Section<'_>,
    cores: usize,
    crosstalk_per_km: f64,
) -> Result<Vec<Vec<usize>>, InputError> {
    let mut by_core = vec![Vec::new(); cores];
    if crosstalk_per_km == 0.0 {
        return Ok(by_core);
    }
    let pair = |field: &Field<'_>| {
        let each =
            field.list(2)?.into_iter().map(|core| Ok(core.whole(0..=cores as u64 - 1)? as usize));
        let pair = <[usize; 2]>::try_from(each.collect::<Result<Vec<_>, InputError>>()?).ok();
        pair.filter(|pair| pair[0] != pair[1]).ok_or_else(|| {
            field.error("must list pairs of different cores, as in [[0, 1], [1, 2]]")
        })
    };
    let pairs = match section.get("neighbours") {
        Some(field) => field.list(cores * cores)?.iter().map(pair).collect::<Result<_, _>>()?,
        None => eonsim_physics::neighbours(cores).ok_or_else(|| {
            let help = "list the pairs, as in neighbours = [[0, 1], [1, 2]]; those of 7, 12 and 19 cores are known";
            section.place_of("crosstalk_per_km").error(format!("it is not known which of {cores} cores are neighbours")).with_help(help)
        })?,
    };
    for [one, other] in
        BTreeSet::from_iter(pairs.into_iter().flat_map(|[one, other]| [[one, other], [other, one]]))
    {
        by_core[one].push(other);
    }
    Ok(by_core)
}
