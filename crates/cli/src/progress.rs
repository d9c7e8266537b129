use indicatif::{ProgressBar, ProgressStyle};

/// A bar on standard error. It draws nothing unless that is a terminal.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn new(quiet: bool) -> Self {
        Self::counting("{human_pos} requests", quiet)
    }

    pub fn in_rounds(quiet: bool) -> Self {
        Self::counting("round {pos}", quiet)
    }

    fn counting(count: &str, quiet: bool) -> Self {
        let template = format!("{{wide_bar}} {{percent:>3}}%  {count}  {{eta}} left");
        let style = ProgressStyle::with_template(&template).expect("the template is valid");
        Self(if quiet { ProgressBar::hidden() } else { ProgressBar::no_length().with_style(style) })
    }

    pub fn show(&self, served: u64, expected: u64) {
        if served < self.0.position() {
            self.0.reset();
        }
        self.0.set_length(expected.max(served));
        self.0.set_position(served);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
