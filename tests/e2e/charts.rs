//! Charts for print: curves and points that coincide, sizes, ranges and PDF.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::process::Command;

use resvg::tiny_skia::Pixmap;
use roxmltree::Document;

use crate::support::{Folder, QUICK_PSO, QUICK_SA, skip};

fn compared(table: &str) -> Folder {
    let folder = Folder::new();
    folder.write("t.csv", table).run(&["stats", "t.csv", "--minimize", "--out", "out"], 0);
    folder
}

fn texts(svg: &str, tag: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    document.descendants().filter(|node| node.has_tag_name(tag)).map(|node| node.text().unwrap().to_owned()).collect()
}

#[test]
fn curves_that_coincide_keep_their_own_dashes_and_symbols_in_sight() {
    let svg = compared("instance,A,B,C\ni,1,1,1\nj,2,2,2\n").read("out/charts/performance-profile.svg");
    let document = Document::parse(&svg).unwrap();
    let titled = || document.descendants().filter(|node| node.has_tag_name("title")).map(|it| it.parent().unwrap());
    let curves = titled().filter(|node| node.has_attribute("stroke"));
    assert_eq!(curves.map(|curve| curve.attribute("stroke-dasharray")).collect::<BTreeSet<_>>().len(), 3);
    let symbols = titled().filter(|node| !node.has_attribute("stroke"));
    let mut places: Vec<f64> =
        symbols.map(|it| it.attribute("d").unwrap()[1..].split(' ').next().unwrap().parse().unwrap()).collect();
    places.sort_by(f64::total_cmp);
    assert!(places.len() >= 9 && places.windows(2).all(|pair| pair[1] - pair[0] > 10.0), "{places:?}");
}

#[test]
fn a_mean_rank_stands_apart_from_its_label() {
    let folder = compared("instance,Str. 1,Str. 2\ni,1,2\nj,2,3\n");
    let texts = texts(&folder.read("out/charts/critical-difference.svg"), "text");
    assert!(texts.windows(2).any(|pair| pair == ["Str. 2", "2.00"]), "{texts:?}");
    assert!(texts.iter().any(|text| text.starts_with("Rank 1 is best")));
}

#[test]
fn the_scatter_counts_points_that_coincide_and_shows_small_gaps_on_wide_scales() {
    let svg =
        compared("instance,A,B\ni,10,10.1\nj,10,10.1\nk,1000,1020\nl,100000,99500\n").read("out/charts/scatter.svg");
    assert!(texts(&svg, "text").contains(&"×2".to_owned()));
    let hovers = texts(&svg, "title");
    for (instances, score, percent) in [("i and j", 10, 1.0), ("k", 1000, 2.0), ("l", 100_000, -0.5)] {
        let hover = format!("B\n{instances}\nscore of A: {score}\nscore of B, % above A: {percent}");
        assert!(hovers.contains(&hover), "{hovers:?}");
    }
    let far_apart = compared("instance,A,B\ni,1,5\nj,4,9\n").read("out/charts/scatter.svg");
    assert!(texts(&far_apart, "title").contains(&"B\nj\nscore of A: 4\nscore of B: 9".to_owned()));
}

const FORMATS: &str = "[[charts]]\nkind = 'convergence'\ninstances = 'a'\nwidth = 84\nheight = 60\nx_range = [100, 1000]\n\
                       [[charts]]\nkind = 'quantities'\ntitle = 'Bests'\nx = 'items'\ny = 'best'\nx_range = [3.5, 5]\n";

#[test]
fn a_chart_takes_its_size_and_ranges_and_its_pdf_looks_like_its_png() {
    let folder = Folder::with_experiment(&format!("runs = 3\n{QUICK_SA}{QUICK_PSO}{FORMATS}"));
    folder.run(&["e.toml", "--out", "out"], 0);
    let [sized, usual] = ["a", "b"].map(|name| folder.read(&format!("out/charts/convergence--{name}.svg")));
    assert!(sized.contains(r#"width="84.0mm" height="60.0mm" viewBox="0 0 387 276""#) && !usual.contains("mm\""));
    let document = Document::parse(&sized).unwrap();
    let tick = |label: &str| document.descendants().find(|it| it.text() == Some(label) && it.has_tag_name("text"));
    let axes = document.descendants().filter(|node| node.has_tag_name("svg")).nth(1).unwrap();
    assert_eq!(tick("100").unwrap().attribute("x"), axes.attribute("x"), "the axis starts where it was asked to");
    assert!(folder.read("out/charts/Bests.svg").contains("Outside these axes: 2 points."));

    let output = folder.command(&["report", "out", "--png", "--pdf"]).output().unwrap();
    if String::from_utf8_lossy(&output.stderr).contains("has no font") {
        return skip("the system has no font");
    }
    for name in ["charts/convergence--a", "layouts/b--SA"] {
        let pdf = folder.path(&format!("out/{name}.pdf"));
        assert!(fs::read(&pdf).unwrap().starts_with(b"%PDF-1.4"));
        let mut poppler = Command::new("pdftoppm");
        let Ok(drawn) = poppler.args(["-png", "-r", "192"]).arg(pdf).output() else {
            return skip("pdftoppm is absent");
        };
        let theirs = Pixmap::decode_png(&drawn.stdout).unwrap();
        let ours = Pixmap::load_png(folder.path(&format!("out/{name}.png"))).unwrap();
        assert!(theirs.width().abs_diff(ours.width()) <= 1 && theirs.height().abs_diff(ours.height()) <= 1, "{name}");
        // In patches, since the two smooth their edges differently.
        let red = |picture: &Pixmap, (x, y): (u32, u32)| {
            (0..256).map(|at| u32::from(picture.pixel(16 * x + at % 16, 16 * y + at / 16).unwrap().red())).sum::<u32>()
                / 256
        };
        let patches = (0..(ours.width() - 1) / 16).flat_map(|x| (0..(ours.height() - 1) / 16).map(move |y| (x, y)));
        let worst = patches.map(|patch| red(&ours, patch).abs_diff(red(&theirs, patch))).max().unwrap();
        assert!(worst < 24, "{name}: {worst}");
    }
}

#[test]
fn every_chart_of_a_report_takes_a_size() {
    let kinds = "critical-difference pairs scatter performance-profile time-to-target distribution convergence \
                 convergence-by-time targets-reached-by-time targets-reached-by-evaluations budgets-by-time \
                 budgets-by-evaluations parameter ablation";
    // Each has a width of its own, so none can pass with another's entry.
    let widths: BTreeMap<&str, usize> = kinds.split(' ').zip(80..).collect();
    let entries = widths.iter().map(|(kind, width)| format!("[[charts]]\nkind = '{kind}'\nwidth = {width}\n"));
    let tuning =
        "tune.cooling = { min = 0.5, max = 0.9 }\n[tuning]\nruns = 20\n[targets]\nvalues = { a = 100, b = 0.1 }\n";
    let folder = Folder::with_experiment(&format!("runs = 3\n{QUICK_SA}{tuning}{}", String::from_iter(entries)));
    folder.run(&["tune", "e.toml", "--out", "out"], 0);
    let mut drawn = BTreeSet::new();
    for file in fs::read_dir(folder.path("out/charts")).unwrap().map(|entry| entry.unwrap().path()) {
        let kind = file.file_stem().unwrap().to_str().unwrap().split("--").next().unwrap().to_owned();
        assert!(fs::read_to_string(&file).unwrap().contains(&format!("width=\"{}.0mm\"", widths[&*kind])), "{file:?}");
        drawn.insert(kind);
    }
    assert_eq!(Vec::from_iter(&drawn), Vec::from_iter(widths.keys()));
}

#[test]
fn rows_keep_their_names_apart_in_a_chart_too_low_for_them() {
    let solver = "[[solvers]]\nname = 'xu-sa'\nparams = { imax = 500 }\ngrid.cmax = [1, 2, 3, 4, 5, 6, 7, 8, 9]\n";
    let folder =
        Folder::with_experiment(&format!("runs = 3\n{QUICK_SA}{solver}[[charts]]\nkind = 'distribution'\nheight = 30"));
    folder.run(&["e.toml", "--out", "out"], 0);
    let svg = folder.read("out/charts/distribution--a.svg");
    let document = Document::parse(&svg).unwrap();
    let names = document.descendants().find(|node| node.attribute("text-anchor") == Some("end")).unwrap();
    let heights: Vec<f64> = names.children().map(|name| name.attribute("y").unwrap().parse().unwrap()).collect();
    let letter: f64 = document.root_element().attribute("font-size").unwrap().parse().unwrap();
    assert!(heights.len() == 10 && heights.windows(2).all(|two| (two[0] - two[1]).abs() >= letter), "{heights:?}");
}

#[test]
fn a_format_that_cannot_be_met_is_refused() {
    let cases = [
        ("kind = 'scatter'\nwidth = 8.4", "millimetres"),
        ("kind = 'scatter'\nheight = nan", "millimetres"),
        ("kind = 'scatter'\nx_range = [2, 1]", "the lower first"),
        ("kind = 'scatter'\ny_range = [0, inf]", "finite"),
        ("kind = 'pairs'\nheight = 50", "does not take `height`"),
        ("kind = 'parameter'\nx_range = [0, 1]", "does not take `x_range`"),
        ("kind = 'quantities'\ny = 'best'", "no title"),
        ("kind = 'quantities'\ntitle = 't'\ny = 'best'\nlog_y = true\ny_range = [0, 1]", "above 0"),
    ];
    for (keys, words) in cases {
        Folder::with_experiment(&format!("{QUICK_SA}[[charts]]\n{keys}"))
            .refuses(&["e.toml"], &["e.toml, line", words]);
    }
}
