use crate::{Chart, Page};

/// A grid of charts, filled row by row.
///
/// They share one legend, unless a name has two styles or a style two names. Then each chart has its
/// own legend.
#[derive(Clone, Debug)]
pub struct Panels {
    pub(crate) columns: usize,
    pub(crate) charts: Vec<Chart>,
    pub(crate) title: String,
    pub(crate) page: Page,
    pub(crate) share_x: bool,
    pub(crate) share_y: bool,
}

/// A grid of one, on the chart's page.
impl From<Chart> for Panels {
    fn from(chart: Chart) -> Self {
        let page = chart.page;
        Self::new(1, vec![chart]).page(page)
    }
}

impl Panels {
    /// A grid with `columns` columns, but at least one and no more than there are charts.
    pub fn new(columns: usize, charts: Vec<Chart>) -> Self {
        let columns = columns.min(charts.len()).max(1);
        let (title, page) = Default::default();
        Self { columns, charts, title, page, share_x: false, share_y: false }
    }

    /// Sets the text above the grid.
    #[must_use]
    pub fn title(mut self, text: impl Into<String>) -> Self {
        self.title = text.into();
        self
    }

    /// Sets the size and font of the whole grid. The charts' own pages are not used.
    #[must_use]
    pub fn page(self, page: Page) -> Self {
        Self { page, ..self }
    }

    /// If the charts' x axes are alike, gives them one range, labelled under each column.
    #[must_use]
    pub fn share_x(self) -> Self {
        Self { share_x: true, ..self }
    }

    /// If the charts' y axes are alike, gives them one range, labelled beside each row.
    #[must_use]
    pub fn share_y(self) -> Self {
        Self { share_y: true, ..self }
    }
}
