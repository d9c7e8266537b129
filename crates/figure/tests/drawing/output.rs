//! The files are valid, repeatable, and safe with any text.

use std::path::Path;

use eonsim_figure::{Axis, Chart, Format, Panels, Point, Series};
use resvg::tiny_skia::Pixmap;
use roxmltree::Document;

use crate::gallery::{blocking_axes, ordinary};
use crate::{coordinates, parts, texts};

#[test]
fn text_stays_text() {
    let given = "<b a=\"'\">&amp;]]>\0\u{1b}\u{ffff}\nŁódź 光";
    let shown = "<b a=\"'\">&amp;]]> Łódź 光";
    let chart = Chart::new(Axis::categories(given, vec![given.into()]), Axis::log(given))
        .title(given)
        .series(Series::new(given, [Point::new(0.0, 1.0)]));
    let figure = Panels::new(1, vec![chart]).title(given);
    let svg = figure.svg();
    let document = Document::parse(&svg).unwrap();
    assert_eq!(texts(document.root()).iter().filter(|text| *text == shown).count(), 6);
    assert!(!document.descendants().any(|node| node.has_tag_name("b")));
    figure.render(Format::Png).unwrap();
    figure.render(Format::Pdf).unwrap();
}

#[test]
fn svg_has_nothing_that_could_clash_in_a_page() {
    let svg = ordinary().svg();
    assert!(svg.starts_with("<svg "));
    for shared in [" id=", " class=", "<style", "<script", "url(", "href"] {
        assert!(!svg.contains(shared), "{shared}");
    }
}

#[test]
fn every_format_gives_the_same_bytes_again() {
    for format in [Format::Svg, Format::Png, Format::Pdf] {
        assert!(
            ordinary().render(format).unwrap() == ordinary().render(format).unwrap(),
            "{format:?}"
        );
    }
}

#[test]
fn png_is_opaque_with_a_lone_point_in_the_middle_of_the_frame_and_text_below() {
    let chart = blocking_axes().series(Series::new("", [Point::new(5.0, 0.1)]));
    let bitmap = Pixmap::decode_png(&chart.render(Format::Png).unwrap()).unwrap();
    let svg = chart.svg();
    let document = Document::parse(&svg).unwrap();
    let width: f32 = document.root_element().attribute("width").unwrap().parse().unwrap();
    let zoom = 300.0 / 96.0;
    assert_eq!(bitmap.width(), (width * zoom) as u32);
    assert!(bitmap.pixels().iter().all(|pixel| pixel.is_opaque()));

    let corner = coordinates(parts(document.root(), "frame")[0]);
    let at = |length: f64| (length as f32 * zoom) as u32;
    let middle = bitmap.pixel(at(corner[0] + 240.0), at(corner[1] + 150.0)).unwrap();
    assert_eq!([middle.red(), middle.green(), middle.blue()], [0x00, 0x72, 0xb2]);
    let under_ticks = (at(corner[1] + 310.0) * bitmap.width()) as usize;
    assert!(bitmap.pixels()[under_ticks..].iter().filter(|pixel| pixel.red() < 64).count() > 1000);
}

#[test]
fn pdf_is_one_page_of_vectors_with_its_font_embedded() {
    let pdf = ordinary().render(Format::Pdf).unwrap();
    let text = String::from_utf8_lossy(&pdf);
    assert!(text.starts_with("%PDF-") && text.trim_end().ends_with("%%EOF"));
    let table: usize = text.lines().rev().nth(1).unwrap().parse().unwrap();
    assert!(pdf[table..].starts_with(b"xref"));
    for entry in ["/Count 1", "/FontFile2", "/ToUnicode", "DejaVuSans"] {
        assert!(text.contains(entry), "{entry}");
    }
    assert!(!text.contains("/Subtype /Image"));
}

#[test]
fn the_extension_names_the_format() {
    let formats = ["a.svg", "b/a.PNG", "a.svg.pdf", "a.jpg", "svg"]
        .map(|path| Format::from_path(Path::new(path)));
    assert_eq!(formats, [Some(Format::Svg), Some(Format::Png), Some(Format::Pdf), None, None]);
}
