//! The event log. `docs/log.md` gives its columns.

use super::job::Job;
use crate::{
    engine::{Entry, EntryKind, Simulation},
    error::RunError,
    model::Model,
    scenario::Scenario,
    state::Lightpath,
    traffic::PhaseLength,
};
use eonsim_input::csv_text;
use std::{io, ops::ControlFlow};

const HEADER: &str = "policy,load,time,event,id,source,target,size,role,path,links,band,core,\
    first_slot,slots,format,km,snr_db,cause,measured";

/// The columns that follow the varied keys, if the scenario reports its equipment.
const SEGMENT_HEADER: [&str; 4] = ["part", "lightpath", "gbps", "starts_at"];

/// The position of the column `links` among the [`lightpath_cells`].
const LINKS_CELL: usize = 2;

impl Scenario {
    /// Writes, as CSV, every event in the first replication of each policy at each load, for
    /// each variant.
    ///
    /// Rows are written as they happen. `go_on` is asked at each request, and may interrupt.
    pub fn write_log(
        &self,
        out: impl io::Write,
        mut go_on: impl FnMut() -> ControlFlow<()>,
    ) -> Result<(), RunError> {
        let mut check_interrupt =
            || if go_on().is_break() { Err(RunError::Interrupted) } else { Ok(()) };
        let mut csv = csv::Writer::from_writer(out);
        let keys = self.plan().varied().into_iter().chain(self.plan().averaged());
        let has_classes = self.variants().iter().any(|variant| !variant.classes().is_empty());
        let has_segments = self.variants().iter().any(|it| it.model.equipment.is_reported);
        let header =
            HEADER.split(',').chain(keys.map(|it| it.0)).chain(has_classes.then_some("class"));
        let header = header.chain(SEGMENT_HEADER.into_iter().filter(|_| has_segments));
        csv.write_record(header).map_err(io::Error::from)?;
        let variants = self.variants().iter();
        for (variant, load) in
            variants.flat_map(|variant| variant.plan().loads().map(move |it| (variant, it)))
        {
            let settings = variant.plan().varied().into_iter().chain(variant.plan().averaged());
            let settings = &Vec::from_iter(settings.map(|(_, value)| value.to_csv()));
            let jobs = variant.policies.iter().map(|policy| Job {
                model: &variant.model,
                policy,
                load,
                number: 0,
                verify: false,
            });
            let gaps = id_gaps(jobs.clone(), &mut check_interrupt)?;
            for (job, id_gap) in jobs.zip(gaps) {
                let mut writer =
                    LogWriter { csv: &mut csv, job, id_gap, settings, has_classes, has_segments };
                let mut simulation = job.simulation();
                if has_segments {
                    simulation.number_lightpaths();
                }
                simulation.watch();
                job.run(&mut simulation, &mut |simulation| {
                    check_interrupt().and(writer.write_all(simulation))
                })?;
                simulation.pass_time(f64::INFINITY);
                writer.write_all(&mut simulation)?;
            }
        }
        Ok(csv.flush()?)
    }
}

/// How many ids each policy skips after its warm-up, so that an id names the same request under all
/// policies. The length of an automatic warm-up depends on the policy, so it is found by running
/// it.
fn id_gaps<'a>(
    jobs: impl ExactSizeIterator<Item = Job<'a>>,
    check_interrupt: &mut impl FnMut() -> Result<(), RunError>,
) -> Result<Vec<u64>, RunError> {
    let mut warm_ups = vec![0; jobs.len()];
    let may_differ =
        |job: &Job<'_>| job.model.warmup == PhaseLength::Auto && job.model.failures.is_none();
    if warm_ups.len() > 1 {
        for (job, length) in jobs.zip(&mut warm_ups).filter(|(job, _)| may_differ(job)) {
            let outcome = job.run(&mut job.simulation(), &mut |simulation| {
                if simulation.view().is_some_and(|view| view.request().measured) {
                    return Err(RunError::Interrupted);
                }
                *length += 1;
                check_interrupt()
            });
            match outcome {
                Ok(_) | Err(RunError::Interrupted) => check_interrupt()?,
                Err(error) => return Err(error),
            }
        }
    }
    let longest = warm_ups.iter().copied().max().unwrap_or(0);
    Ok(warm_ups.iter().map(|length| longest - length).collect())
}

/// Writes the log's rows for one job.
struct LogWriter<'a, W: io::Write> {
    csv: &'a mut csv::Writer<W>,
    job: Job<'a>,
    /// What is added to the ids of measured requests. See [`id_gaps`].
    id_gap: u64,
    /// The values of the varied and averaged keys.
    settings: &'a [String],
    /// Whether the log has the column `class`.
    has_classes: bool,
    /// Whether it has those of [`SEGMENT_HEADER`].
    has_segments: bool,
}

impl<W: io::Write> LogWriter<'_, W> {
    fn write_all(&mut self, simulation: &mut Simulation) -> Result<(), RunError> {
        for entry in simulation.entries() {
            if entry.lightpaths.is_empty() {
                self.write(&entry, None)?;
            }
            for lightpath in &entry.lightpaths {
                self.write(&entry, Some(lightpath))?;
            }
        }
        Ok(())
    }

    fn write(&mut self, entry: &Entry, lightpath: Option<&Lightpath>) -> io::Result<()> {
        let Job { model, policy, load, .. } = self.job;
        let mut lightpath_cells =
            lightpath.map(|it| lightpath_cells(model, it)).unwrap_or_default();
        let segment_cells =
            self.has_segments.then(|| lightpath.map(segment_cells).unwrap_or_default());
        let topology = model.network.topology();
        let name = |node: usize| csv_text(topology.nodes()[node].name()).into();
        let subject = match (entry.request, entry.kind) {
            (Some(request), _) => {
                let id = request.id + if request.measured { self.id_gap } else { 0 };
                [
                    id.to_string(),
                    name(request.source),
                    name(request.target),
                    request.size.to_string(),
                ]
            }
            (None, EntryKind::Fail(number) | EntryKind::Repair(number)) => {
                let link = &topology.links()[number];
                lightpath_cells[LINKS_CELL] = number.to_string();
                [String::new(), name(link.from()), name(link.to()), String::new()]
            }
            (None, _) => Default::default(),
        };
        let first = [
            csv_text(&policy.name).into(),
            load.to_string(),
            entry.time.to_string(),
            entry.kind.name().to_owned(),
        ];
        let cause = match entry.kind {
            EntryKind::Block(cause) => cause.name(),
            _ => entry.risk.map_or("", |risk| &model.risks.all[risk].label),
        };
        let last =
            [cause.to_owned(), entry.request.map_or(String::new(), |it| it.measured.to_string())];
        let cells = first.iter().chain(&subject).chain(&lightpath_cells).chain(&last);
        let class = self.has_classes.then(|| {
            let class = entry.request.and_then(|it| model.traffic.classes.all.get(it.class()));
            class.map_or(String::new(), |class| csv_text(&class.name).into())
        });
        Ok(self.csv.write_record(
            cells.chain(self.settings).chain(&class).chain(segment_cells.iter().flatten()),
        )?)
    }
}

/// The cells of [`SEGMENT_HEADER`].
fn segment_cells(lightpath: &Lightpath) -> [String; 4] {
    [
        lightpath.part().to_string(),
        lightpath.id().map_or(String::new(), |id| id.to_string()),
        lightpath.size().map_or(String::new(), |size| size.to_string()),
        lightpath.starts_at().name().to_owned(),
    ]
}

/// The cells from `role` to `snr_db`.
fn lightpath_cells(model: &Model, lightpath: &Lightpath) -> [String; 10] {
    let (network, path) = (&model.network, lightpath.path());
    let graph = network.graph();
    let nodes = [graph.source(path[0])].into_iter().chain(path.iter().map(|&it| graph.target(it)));
    let names: Vec<_> = nodes.map(|node| network.topology().nodes()[node].name()).collect();
    let links: Vec<_> = path.iter().map(|&edge| network.link_of_edge()[edge].to_string()).collect();
    let shown = if lightpath.lanes().is_empty() {
        usize::from(network.layout.cores > 1)
    } else {
        path.len()
    };
    let cores: Vec<_> = lightpath
        .hops()
        .take(shown)
        .map(|(_, lane)| network.lanes()[lane].core.to_string())
        .collect();
    let format = lightpath.format().map_or("", |format| &model.modulation.formats()[format].name);
    [
        lightpath.role.name().to_owned(),
        csv_text(&names.join(" > ")).into(),
        links.join(" "),
        csv_text(network.band_name(network.lanes()[lightpath.lane].band)).into(),
        cores.join(" "),
        lightpath.slots.start().to_string(),
        lightpath.slots().width().to_string(),
        csv_text(format).into(),
        lightpath.length().km().to_string(),
        lightpath.snr_db().map_or(String::new(), |db| format!("{db:.6}")),
    ]
}
