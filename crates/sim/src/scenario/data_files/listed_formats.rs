//! Gathers a file's transmission modes into formats.

use crate::{model::Format, network::Layout};
use eonsim_input::{InputError, Source};

const MOST_FORMATS: usize = u8::MAX as usize;

/// One transmission mode, as a row or an entry of a file of formats gives it.
#[derive(Clone, Copy, Default)]
pub(crate) struct ListedMode<'a> {
    /// The one band that it applies to, unless it applies to all.
    pub band: Option<&'a str>,
    pub km: f64,
    pub bits: f64,
    /// A bit rate in Gb/s and its slots, in place of `bits`.
    pub slots: Option<(f64, usize)>,
    pub snr_db: Option<f64>,
    pub crosstalk_db: Option<f64>,
}

/// The formats that have been read from a file so far, and what to warn of.
pub(crate) struct ListedFormats<'a> {
    layout: &'a Layout,
    formats: Vec<Format>,
    unused_bands: Vec<String>,
    /// The first format that gives one bit rate two widths, and that rate.
    conflict: Option<(String, f64)>,
}

impl<'a> ListedFormats<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        Self { layout, formats: Vec::new(), unused_bands: Vec::new(), conflict: None }
    }

    /// Modes that differ only in their bit rates are one format.
    pub fn add(&mut self, name: &str, mode: ListedMode<'_>) {
        let ListedMode { band, km, bits, slots, snr_db, crosstalk_db } = mode;
        let reach_km = band.map_or(vec![km], |band| {
            let bands = self.layout.bands.iter();
            bands.map(|it| if it.name.eq_ignore_ascii_case(band) { km } else { 0.0 }).collect()
        });
        if reach_km.iter().all(|&km| km == 0.0) {
            let is_new = |band: &&str| km > 0.0 && !self.unused_bands.iter().any(|it| it == band);
            let band = band.filter(is_new).map(str::to_owned);
            return self.unused_bands.extend(band);
        }
        let is_same = |it: &&mut Format| {
            (&*it.name, &it.reach_km, it.bits) == (name, &reach_km, bits)
                && (it.snr_db, it.crosstalk_db) == (snr_db, crosstalk_db)
        };
        let is_below_limit = self.formats.len() <= MOST_FORMATS;
        if let Some(format) = self.formats.iter_mut().find(is_same) {
            let differs =
                |new: &(f64, usize)| format.slots.iter().any(|it| it.0 == new.0 && it != new);
            if let Some((gbps, _)) = slots.filter(differs) {
                self.conflict.get_or_insert((name.to_owned(), gbps));
            }
            format.slots.extend(slots);
        } else if is_below_limit {
            let (name, slots) = (name.to_owned(), Vec::from_iter(slots));
            self.formats.push(Format {
                name,
                reach_km,
                bits,
                slots,
                gbaud: Vec::new(),
                snr_db,
                crosstalk_db,
            });
        }
    }

    pub fn finish(
        self,
        source: &Source,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Format>, InputError> {
        let (file, unused) = (source.name(), &self.unused_bands);
        let left_out = (!unused.is_empty()).then(|| {
            format!("the bands {unused:?} are left out; add them to `network.bands` to use them")
        });
        if self.formats.len() > MOST_FORMATS {
            return Err(
                source.error(format!("it has over {MOST_FORMATS} formats for the bands in use"))
            );
        }
        if self.formats.is_empty() {
            let error = source.error("it lists no format that can be used");
            return Err(left_out.into_iter().fold(error, InputError::with_help));
        }
        warnings.extend(left_out.map(|text| format!("{file}: {text}")));
        warnings.extend(self.conflict.map(|(name, gbps)| {
            format!("{file}: {name:?} lists two numbers of slots for {gbps} Gb/s, and only the first is used; remove one")
        }));
        Ok(self.formats)
    }
}
