//! From a file or a text to a scenario.

use super::{
    checked::Scenario,
    sections::title,
    syntax::{Base, File, Loader, files, hints},
    variants,
};
use eonsim_input::{InputError, Source};
use std::path::Path;

impl Scenario {
    /// Reads a file, or else the built-in scenario of that name, and applies `KEY=VALUE` settings.
    pub fn load(
        scenario: impl AsRef<Path>,
        settings: &[impl AsRef<str>],
    ) -> Result<Self, InputError> {
        let path = scenario.as_ref();
        let built_in = (!path.is_file())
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
