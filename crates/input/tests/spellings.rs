//! Totals, thousands separators, percentages, dates and durations mean the same to every reader.

use std::io::Write;

use eonsim_input::{Cell, Column, InputError, Source, Table};

/// The first cell of each row, and the warnings.
fn first_cells(text: &str) -> (String, Vec<String>) {
    let source = Source::new("t.csv", text);
    let table = Table::new(&source).unwrap();
    let cells: Vec<_> = table.rows().map(|row| row[0].text().to_owned()).collect();
    (cells.join(" "), table.warnings())
}

/// Reads each of `cells`, which stand in one column of a table.
fn each<T>(
    cells: &[&str],
    read: impl Fn(&Cell<'_>) -> Result<T, InputError>,
) -> Result<Vec<T>, InputError> {
    let source =
        Source::new("t.csv", cells.iter().map(|it| format!("a;{it}\n")).collect::<String>());
    Table::new(&source)?.rows().map(|row| read(&row[1])).collect()
}

#[test]
fn a_row_of_totals_is_skipped_with_a_warning() {
    for (text, expected) in [
        ("from,to,km\na,b,100\nb,c,250\nTotal,,350", "from a b"),
        ("from,to,km\na,b,100\nb,c,250\nTOTAL:,,999\n", "from a b"),
        ("from,to,km\na,b,100\nb,c,250\n,Total length (km),350", "from a b"),
        ("from,to,km\na,b,100\nb,c,250\n,,350", "from a b"),
        ("from,to,km\nTotal,,350\na,b,100\nb,c,250", "from a b"),
        ("from,to,km\na,b,1\nSubtotal,,1\nb,c,2\nSubtotal,,2\nGrand total,,3", "from a b"),
        ("from;to;km\n1;2;1,5\n2;3;2,5\nSumme;-;4\nAverage;;2", "from 1 2"),
        ("time,event,link\n1,fail,0\n5,repair,0\nTotal,2,", "time 1 5"),
        ("1 2 100\n2 3 250\nTotal 350", "1 2"),
        ("series,load,blocking\nP,60,0.01\nP,80,0.05\nTotal,140,0.06", "series P P"),
        ("series,load,blocking\nP,60,0.01\nP,80,0.05\nTotal,140,0.033", "series P P"),
        ("load,blocking,series\n60,0.01,P\n80,0.05,P\n140,0.06,Total", "load 60 80"),
        ("km,1,2\n1,0,5\n2,7,0\nTotal,7,5", "km 1 2"),
    ] {
        let (cells, warnings) = first_cells(text);
        assert_eq!(cells, expected, "{text:?}");
        assert!(matches!(&warnings[..], [one] if one.contains("taken for totals")), "{warnings:?}");
    }
}

#[test]
fn a_matrix_loses_its_column_of_totals_too() {
    let source = Source::new("t.csv", ",1,2,Total\n1,0,5,5\n2,7,,7\nTotal,7,5,12");
    let table = Table::new(&source).unwrap();
    assert_eq!(table.full_rows().map(|row| row.len()).collect::<Vec<_>>(), [3, 3, 3]);
    assert_eq!(table.rows().map(|row| row.len()).collect::<Vec<_>>(), [3, 3, 2]);
    assert_eq!(table.warnings().len(), 2);
    assert_eq!(first_cells("from,to,east,west,total km\na,b,1,2,3\nb,c,2,2,4").1, [""; 0]);
}

#[test]
fn a_node_or_a_series_may_be_called_total() {
    for (text, expected, is_in_doubt) in [
        ("from,to,km\na,b,100\nTotal,b,100", "from a Total", false),
        ("1,2,5\n1,Total,5\nTotal,2,10", "1 1 Total", false),
        (
            "series,load,blocking\nP,60,0.01\nTotal,60,0.02\nTotal,80,0.1",
            "series P Total Total",
            false,
        ),
        ("km,a,b,Total\na,0,1,2\nb,1,0,3\nTotal,2,3,0", "km a b Total", false),
        ("series,load,blocking\nP,60,0.01\nTotal,60,0.02", "series P Total", true),
        ("name,lat,lon\na,50,10\nb,51,11\nTotal,52,12", "name a b Total", true),
    ] {
        let (cells, warnings) = first_cells(text);
        assert_eq!(cells, expected, "{text:?}");
        assert_eq!(warnings.len(), usize::from(is_in_doubt), "{text:?}: {warnings:?}");
        assert!(warnings.iter().all(|it| it.contains("is read as data")));
    }
}

#[test]
fn thousands_separators_are_read_where_they_can_mean_nothing_else() {
    let numbers = |cells: &[&str]| each(cells, |cell| cell.number());
    for text in ["1,250.5", "1.250,5", "1 250,5", "1'250.5", "1\u{202F}250,50"] {
        assert_eq!(numbers(&[text]).unwrap(), [1250.5], "{text}");
    }
    assert_eq!(numbers(&["-1,250,000", "2,500"]).unwrap(), [-1_250_000.0, 2500.0]);
    assert_eq!(numbers(&["1.250,5", "2.500", "2,500"]).unwrap(), [1250.5, 2500.0, 2.5]);
    assert_eq!(each(&["1,250,000", "2,000"], |cell| cell.whole()).unwrap(), [1_250_000, 2000]);
    for cells in [&["1,250"][..], &["1,25,0.5"], &["1,250.5", "2,5", "2,500"], &["192.168.100.101"]]
    {
        assert!(numbers(cells).is_err(), "{cells:?}");
    }
    assert_eq!(first_cells("a b 1,250.50\nb c 2,300.25").0, "a b");
}

#[test]
fn dates_and_durations_get_one_spelling() {
    let times = |cells: &[&str]| each(cells, |cell| Ok(cell.time_text()?.into_owned()));
    for (cells, expected) in [
        (&["01/02/2024 09:00", "13/02/2024"][..], "2024-02-01T09:00:00"),
        (&["1/2/2024 12:05:01 AM", "2/13/2024"], "2024-01-02T00:05:01"),
        (&["01-02-2024", "28-02-2024"], "2024-02-01"),
        (&["1.2.2024 9:00:00,5"], "2024-02-01T09:00:00.5"),
        (&["02/02/2024"], "2024-02-02"),
        (&["2024/2/1 9:00 +0100"], "2024-02-01T09:00:00+01:00"),
        (&["Feb 1, 2024 1:00 PM"], "2024-02-01T13:00:00"),
        (&["01-Feb-2024"], "2024-02-01"),
        (&["12:30 pm"], "12:30"),
        (&["P1DT2H0M1.5S"], "26:00:01.500000000"),
        (&["1 day, 1:30:00"], "25:30:00"),
        (&["0 days 01:30:00"], "1:30:00"),
        (&["1h 30min"], "1:30:00"),
        (&["P1M"], "P1M"),
    ] {
        assert_eq!(times(cells).unwrap()[0], expected);
    }
    for (cells, expected) in [
        (&["01/02/2024", "03/02/2024"][..], "no day above 12"),
        (&["13/02/2024", "02/13/2024"], "others the month"),
        (&["24/02/13"], "four digits"),
    ] {
        assert!(times(cells).unwrap_err().cause().contains(expected), "{cells:?}");
    }
}

#[test]
fn a_cell_that_shows_a_percentage_is_scaled_once() {
    assert_eq!(each(&["5%", "0,9 %"], |cell| cell.number()).unwrap(), [0.05, 0.009]);

    let cell = |kind: &str, value: f64, repeats: u8| {
        format!(
            r#"<table:table-cell table:number-columns-repeated="{repeats}" office:value-type="{kind}" office:value="{value}"/>"#
        )
    };
    let header = ["a", "b", "share (%)"].map(|name| {
        format!(r#"<table:table-cell office:value-type="string"><text:p>{name}</text:p></table:table-cell>"#)
    });
    let rows = [
        header.concat(),
        cell("float", 7.0, 2) + &cell("percentage", 1.0 / 3.0, 1),
        cell("percentage", 0.5, 2) + &cell("float", 2.0, 1),
    ];
    let rows = rows.map(|row| format!("<table:table-row>{row}</table:table-row>")).concat();
    let content = format!(
        r#"<office:spreadsheet><table:table table:name="T">{rows}</table:table></office:spreadsheet>"#
    );
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut archive = zip::ZipWriter::new(file.as_file());
    for (name, text) in [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap();
    let source = Source::read(file.path()).unwrap();
    let share = Column::required(&["share"]).units(&[("%", 0.01)]);
    let records = Table::new(&source).unwrap().records([share]).unwrap();
    let shares: Vec<_> = records.map(|record| record.unwrap()[0].number().unwrap()).collect();
    assert_eq!(shares, [1.0 / 3.0, 0.02]);
}
