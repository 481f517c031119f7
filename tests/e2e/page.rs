//! `report.html` in a real browser, held against the CSV and JSON files beside it.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::browser::{Browser, ENTER, ESCAPE};
use crate::support::{Folder, QUICK_SA, wait_until};

/// The first searches longest. The others would run a script, if they were ever taken for markup.
const LABELS: [&str; 3] =
    ["long", "</noscript><img src=x onerror=alert(1)>", "\"'></title></svg><script>alert(1)</script>"];
const INSTANCES: usize = 14;
const LONG: &str = "#tables .fold:nth-of-type(1)";
const WIDE: &str = "#tables .fold:nth-of-type(2)";
const FIRST: &str = "</noscript><i>3-1";
const SELECT_ALL_AND_DELETE: &str = "\u{e009}a\u{e000}\u{e003}";

struct Study {
    browser: Browser,
    folder: Folder,
    summary: Vec<BTreeMap<String, String>>,
}

fn study() -> Option<Study> {
    let (browser, folder) = (Browser::start()?, Folder::new());
    let solver = |(label, steps): (&&str, u32)| {
        format!("[[solvers]]\nname = 'xu-sa'\nlabel = {}\nparams = {{ imax = {steps}, cmax = 10 }}\n", json!(label))
    };
    let solvers: String = LABELS.iter().zip([2000, 500, 300]).map(solver).collect();
    let instances = "[[generated]]\ngenerator = 'weighted-rectangles'\nname = '</noscript><i>{items}-{seed}'\n\
                     grid = { items = [3, 10], seed = [1, 2, 3, 4, 5, 6, 7] }";
    let tables =
        "[[tables]]\ncolumns = ['best', 'mean']\n[[tables]]\nlayout = 'wide'\ncolumns = ['mean']\nfooters = ['mean']";
    folder.write("e.toml", format!("runs = 3\n{instances}\n{solvers}{tables}")).run(&["e.toml", "--out", "out"], 0);
    browser.open(&folder.path("out/report.html"));
    Some(Study { browser, summary: folder.rows("out/summary.csv"), folder })
}

fn numbers(texts: Vec<String>) -> Vec<f64> {
    texts.iter().map(|text| text.parse().unwrap_or_else(|_| panic!("{text} is no number"))).collect()
}

/// One test, since a browser is slow to start.
#[test]
fn the_page_can_be_explored() {
    let Some(study) = study() else { return };
    the_first_screen_answers_and_the_heat_map_has_the_gaps(&study);
    tables_sort_and_filter(&study.browser);
    a_switch_hides_a_solver_everywhere(&study.browser);
    one_click_shows_an_instance_and_hovering_its_values(&study);
    the_keyboard_finds_an_instance(&study.browser);
    it_fits_a_phone_and_follows_dark_mode(&study.browser);
    assert_eq!(study.browser.value("document.querySelectorAll('img, i, script').length"), 1);
    it_reads_in_full_without_scripts(&study);
    a_long_table_of_stats_is_built_when_it_is_opened(&study);
    layouts_too_large_to_stand_plain_are_unpacked(&study);
    assert_eq!(study.browser.complaints(), json!([]));
}

fn the_first_screen_answers_and_the_heat_map_has_the_gaps(Study { browser, summary, .. }: &Study) {
    assert_eq!(browser.texts(".headline")[0], "long ranks first");
    assert_eq!(browser.value("document.querySelector('.cards').getBoundingClientRect().bottom < innerHeight"), true);
    let (labels, names) = (browser.texts(".heat th span"), browser.texts(".heat td:first-child"));
    let cells = browser.texts(".heat td + td + td");
    assert_eq!(cells.len(), INSTANCES * LABELS.len());
    for (name, gaps) in names.iter().zip(cells.chunks(labels.len())) {
        let mean = |label: &String| {
            summary.iter().find(|row| row["instance"] == *name && row["solver"] == *label).unwrap()["mean"].clone()
        };
        let means = numbers(labels.iter().map(mean).collect());
        let best = means.iter().copied().fold(f64::INFINITY, f64::min);
        for (mean, gap) in means.iter().zip(gaps) {
            let shown: f64 = if gap == "best" { 0.0 } else { gap.trim_end_matches('%').parse().unwrap() };
            assert!((100.0 * (mean / best - 1.0) - shown).abs() <= 0.05 * shown, "{name}: {means:?} {gaps:?}");
        }
    }
}

fn tables_sort_and_filter(browser: &Browser) {
    let (button, means) = (format!("{LONG} th:nth-child(4) button"), format!("{LONG} td:nth-child(4)"));
    let original = numbers(browser.texts(&means));
    let mut sorted = original.clone();
    sorted.sort_by(f64::total_cmp);
    assert!(original != sorted);
    for expected in [sorted.clone(), sorted.into_iter().rev().collect(), original] {
        browser.click(&button);
        assert_eq!(numbers(browser.texts(&means)), expected);
    }
    browser.click(&format!("{WIDE} th:nth-child(1) button"));
    assert_eq!(browser.texts(&format!("{WIDE} td:first-child")).last().unwrap(), "mean", "a footer stays last");
    browser.press(&format!("{LONG} input"), "ONERROR >10-");
    assert_eq!(browser.texts(&format!("{LONG} td:nth-child(2)")), [LABELS[1]; INSTANCES / 2]);
    browser.press(&format!("{LONG} input"), SELECT_ALL_AND_DELETE);
}

fn a_switch_hides_a_solver_everywhere(browser: &Browser) {
    let places = [
        ".heat th span",
        "#tables td",
        "#tables th",
        "[aria-label=performance-profile] text",
        "[aria-label=pairs] text",
    ];
    let naming = || places.map(|place| browser.texts(place).iter().any(|text| text == LABELS[1]));
    let cells = || [".heat td".to_owned(), format!("{WIDE} tbody td")].map(|place| browser.texts(&place).len());
    let (before, all_cells) = (browser.texts(".headline"), cells());
    assert_eq!(naming(), [true; 5]);
    browser.click("#switches [name=s1]");
    assert_eq!((naming(), cells()[0]), ([false; 5], all_cells[0] - INSTANCES));
    assert!(cells()[1] < all_cells[1] && browser.texts("#switched")[0].contains("Nothing is recomputed"));
    assert_eq!(browser.texts(".headline"), before);
    browser.click("#switched button");
    assert_eq!((naming(), cells()), ([true; 5], all_cells));
}

fn one_click_shows_an_instance_and_hovering_its_values(Study { browser, folder, .. }: &Study) {
    browser.click(".heat tbody a");
    assert_eq!(browser.texts("dialog h2"), [FIRST]);
    assert_eq!(browser.texts("dialog .rows > :first-child td:nth-child(2)"), LABELS);
    assert_eq!((browser.texts("dialog .chart").len(), browser.texts("dialog .gallery figure").len()), (3, 3));

    browser.point_at("dialog .gallery .s0 g > g > g > polygon");
    let layout: Value = serde_json::from_str(&folder.read("out/layouts/__noscript__i_3-1--long.json")).unwrap();
    let (hover, placed) = (browser.texts("#hover").concat(), &layout["placements"][0]);
    let x: f64 = hover.split(['(', ',']).nth(2).unwrap().parse().unwrap();
    assert!(hover.starts_with(&format!("item {}:", placed["item"])), "{hover}");
    assert!((x - placed["x"].as_f64().unwrap()).abs() < 1e-3, "{hover}");

    browser.point_at("dialog [aria-label^=distribution] .s0 circle:last-child");
    let (hover, runs) = (browser.texts("#hover").concat(), folder.rows("out/runs.csv"));
    let run = runs.iter().rfind(|run| [&run["instance"], &run["solver"], &run["status"]] == [FIRST, "long", "ok"]);
    let shown: f64 = hover.split(": ").nth(1).unwrap().lines().next().unwrap().parse().unwrap();
    assert!((shown / run.unwrap()["value"].parse::<f64>().unwrap() - 1.0).abs() < 1e-6, "{hover}");

    browser.click("dialog [name=s2]");
    assert_eq!(browser.texts("dialog .gallery figure").len(), 2);
    browser.click("dialog [name=s2]");
    browser.click("dialog [data-step='1']");
    assert_eq!(browser.texts("dialog h2"), ["</noscript><i>3-2"]);
    browser.click("#close");
    wait_until(|| browser.texts("#bar label").len() == LABELS.len());
}

fn the_keyboard_finds_an_instance(browser: &Browser) {
    browser.press("#search", "10-4");
    for place in [".heat td:first-child", ".instances summary", ".gallery a", &format!("{WIDE} tbody a")] {
        assert_eq!(browser.texts(place), ["</noscript><i>10-4"], "{place}");
    }
    browser.press("#search", ENTER);
    assert_eq!(browser.texts("dialog h2"), ["</noscript><i>10-4"]);
    browser.press("#close", ESCAPE);
    wait_until(|| browser.texts("#bar label").len() == LABELS.len());
    assert_eq!(browser.value("document.activeElement.id"), "search");
    browser.press("#search", SELECT_ALL_AND_DELETE);
    browser.press(".heat th:nth-child(2) button", ENTER);
    let scores = numbers(browser.texts(".heat td:nth-child(2)"));
    assert!(scores.len() == INSTANCES && scores.is_sorted());
}

fn it_fits_a_phone_and_follows_dark_mode(browser: &Browser) {
    browser.resize(375, 700);
    assert_eq!(browser.value("document.documentElement.scrollWidth <= innerWidth"), true);
    let left = |column: u32| {
        format!("document.querySelector('{WIDE} tbody td:nth-child({column})').getBoundingClientRect().x")
    };
    let edges = || [1, 2].map(|column| browser.value(&left(column)));
    let before = edges();
    browser.value(&format!("document.querySelector('{WIDE} .scroll').scrollLeft = 60"));
    assert!(edges()[0] == before[0] && edges()[1] != before[1], "only the first column stays in view");
    let red = |selector: &str, property: &str| {
        let colour = format!("getComputedStyle(document.querySelector('{selector}')).{property}");
        browser.value(&format!("Number({colour}.match(/\\d+/)[0])")).as_u64().unwrap()
    };
    for (scheme, is_light) in [("dark", false), ("light", true)] {
        browser
            .emulate("setEmulatedMedia", json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] }));
        let reds = [red("body", "backgroundColor"), red(".chart rect", "fill"), 255 - red(".chart text", "fill")];
        assert_eq!(reds.map(|red| red > 128), [is_light; 3], "{scheme}");
    }
    browser.resize(1280, 800);
}

fn it_reads_in_full_without_scripts(Study { browser, folder, .. }: &Study) {
    assert!(folder.read("out/report.html").contains("<noscript>"), "the study is large enough to defer its views");
    browser.emulate("setScriptExecutionDisabled", json!({ "value": true }));
    browser.open(&folder.path("out/report.html"));
    assert!(browser.texts("input, button, dialog, .view figure").is_empty());
    assert_eq!(browser.value("document.querySelectorAll('.view .gallery figure').length"), INSTANCES * LABELS.len());
    browser.click(".heat tbody a");
    assert_eq!(browser.texts(".view figure").len(), 6);
    assert_eq!(browser.value("document.querySelectorAll('img, i, script').length"), 1);
    browser.emulate("setScriptExecutionDisabled", json!({ "value": false }));
}

fn a_long_table_of_stats_is_built_when_it_is_opened(Study { browser, folder, .. }: &Study) {
    let row = |index: usize| format!("i{},s{},{}\n", index / 24, index / 3 % 8, index / 3 % 8 + index * index % 7 + 1);
    folder.write("t.csv", format!("instance,solver,value\n{}", (0..60 * 24).map(row).collect::<String>()));
    folder.run(&["stats", "t.csv", "--minimize", "--out", "stats"], 0);
    browser.open(&folder.path("stats/report.html"));
    let (fold, pairs) = ("#tables .fold:last-child", 60 * 28);
    let rows = || browser.texts(&format!("{fold} tbody tr")).len();
    assert_eq!(browser.value(&format!("document.querySelector('{fold} table')")), Value::Null);
    browser.click(&format!("{fold} summary"));
    wait_until(|| rows() == 100);
    browser.value(&format!("document.querySelector('{fold} .scroll').scrollTop = 1e6"));
    wait_until(|| rows() == 200);
    browser.click(&format!("{fold} .tools button"));
    assert_eq!(rows(), pairs);
    browser.click(".menu summary");
    browser.click(".menu [name=s3]");
    assert_eq!(rows(), pairs - 60 * 7);
    browser.click(".heat tbody td:nth-child(2)");
    assert_eq!(browser.texts("dialog .rows > :first-child tbody tr").len(), 7);
}

fn layouts_too_large_to_stand_plain_are_unpacked(Study { browser, folder, .. }: &Study) {
    // Each copy tells its name on hover, so a long one fills the page at little cost.
    let items = format!("[[items]]\nname = '<i>{}'\nrectangle = [4, 2]\ncount = 8", "x".repeat(540_000));
    folder.write("named.toml", format!("objective = 'min-balanced-radius'\nrotation = 'free'\n{items}"));
    folder.write("large.toml", format!("runs = 1\ninstances = 'named.toml'\n{QUICK_SA}"));
    folder.run(&["large.toml", "--out", "large"], 0);
    let page = folder.read("large/report.html");
    assert!(page.len() < 200_000 && page.contains("layouts are in the folder layouts/"));
    browser.open(&folder.path("large/report.html"));
    browser.click(".instances summary");
    wait_until(|| browser.texts("dialog .gallery polygon").len() == 8);
    assert_eq!(browser.value("document.querySelectorAll('i, [data-packed]').length"), 0);
}
