//! From a file or a text to a scenario.

use super::{
    checked::Scenario,
    sections::title,
    syntax::{
        Base, File, Loader, files, hints,
        inputs::{self, Inputs},
    },
    variants,
};
use eonsim_input::{InputError, Source};
use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::Arc,
};

impl Scenario {
    /// Reads a file, or else the built-in scenario of that name, and applies `KEY=VALUE` settings.
    pub fn load(
        scenario: impl AsRef<Path>,
        settings: &[impl AsRef<str>],
    ) -> Result<Self, InputError> {
        let path = scenario.as_ref();
        let settings: Vec<_> = settings.iter().map(|it| it.as_ref().to_owned()).collect();
        let inputs = Inputs { path: Some(inputs::name_of(path)), settings, ..Inputs::default() };
        Self::noting_files(inputs, None, |inputs| Self::read_file(path, &inputs.settings))
    }

    fn read_file(path: &Path, settings: &[String]) -> Result<Self, InputError> {
        let built_in = (!inputs::is_file(path))
            .then(|| File::built_in(&format!("scenarios/{}.toml", path.display())))
            .flatten();
        let file = built_in.map_or_else(|| File::read(path), Ok).map_err(|error| {
            if path.is_file() { error } else { error.with_help(hints::missing_scenario(path)) }
        })?;
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        Self::build(
            if stem.trim_matches('.').is_empty() { "scenario" } else { &stem },
            file,
            settings,
        )
    }

    /// Reads a scenario from its text. Paths in it start from the working folder.
    pub fn from_toml(text: &str) -> Result<Self, InputError> {
        Self::from_toml_with(text, &[])
    }

    /// The same, with `KEY=VALUE` settings.
    pub fn from_toml_with(text: &str, settings: &[String]) -> Result<Self, InputError> {
        let inputs =
            Inputs { text: text.to_owned(), settings: settings.to_vec(), ..Inputs::default() };
        Self::noting_files(inputs, None, |_| Self::read_text(text, settings))
    }

    /// Reads a scenario again. `copies` says where each of its files is now, and no other is opened.
    #[cfg(feature = "internals")]
    pub fn from_copies(
        inputs: Inputs,
        copies: BTreeMap<String, PathBuf>,
    ) -> Result<Self, InputError> {
        Self::noting_files(inputs, Some(copies), |inputs| match &inputs.path {
            Some(path) => Self::read_file(Path::new(path), &inputs.settings),
            None => Self::read_text(&inputs.text, &inputs.settings),
        })
    }

    /// What it was read from. A variant has none.
    #[cfg(feature = "internals")]
    pub fn inputs(&self) -> Option<&Inputs> {
        self.inputs.as_deref()
    }

    fn noting_files(
        inputs: Inputs,
        copies: Option<BTreeMap<String, PathBuf>>,
        read: impl FnOnce(&Inputs) -> Result<Self, InputError>,
    ) -> Result<Self, InputError> {
        let (scenario, files) = inputs::collect(copies, || read(&inputs));
        Ok(Self { inputs: Some(Arc::new(Inputs { files, ..inputs })), ..scenario? })
    }

    fn read_text(text: &str, settings: &[String]) -> Result<Self, InputError> {
        let file = File {
            source: Source::new("scenario", text),
            base: Base::Folder("".into()),
            identity: String::new(),
        };
        Self::build("scenario", file, settings)
    }

    fn build(name: &str, file: File, settings: &[impl AsRef<str>]) -> Result<Self, InputError> {
        let mut loader = Loader::default();
        let mut document = loader.load(file)?;
        title::apply_settings(name, &mut document, settings)?;
        let document = loader.expand(document)?;
        variants::resolve(name, document, settings, loader.warnings)
    }

    /// The name and the first comment line of each built-in scenario.
    pub fn builtins() -> impl Iterator<Item = (&'static str, &'static str)> {
        files::built_in_names("scenarios").map(first_comment)
    }

    /// The same for the built-in pieces that `include` can name.
    pub fn builtin_includes() -> impl Iterator<Item = (&'static str, &'static str)> {
        files::built_in_names("configs").map(first_comment)
    }
}

fn first_comment((name, text): (&'static str, &'static str)) -> (&'static str, &'static str) {
    (name, text.lines().next().unwrap_or_default().trim_start_matches(['#', ' ']))
}
