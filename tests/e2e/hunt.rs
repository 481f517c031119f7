//! `solve` from a start, with several jobs, while it is watched, and with another program.

use serde_json::{Value, json};

use crate::support::{Folder, repository};

const CIRCLES: &str = "objective = 'min-radius'\nitems = [{ circle = 1, count = 9 }, { circle = 1.7, count = 8 }]";

fn solve(folder: &Folder, options: &[&str]) -> Value {
    serde_json::from_str(&folder.run(&[&["solve", "a.toml"], options].concat(), 0).stdout).unwrap()
}

fn value(layout: &Value) -> f64 {
    layout["value"].as_f64().unwrap()
}

fn with_instance(text: &str) -> Folder {
    let folder = Folder::new();
    folder.write("a.toml", text);
    folder
}

fn value_from(folder: &Folder, placements: &[Value], evaluations: &str) -> f64 {
    folder.write("start.json", json!({ "placements": placements }).to_string());
    value(&solve(folder, &["--start", "start.json", "--evaluations", evaluations]))
}

fn moved(placements: &[Value], shift: impl Fn(usize) -> [f64; 2]) -> Vec<Value> {
    let mut placements = placements.to_vec();
    for (index, placement) in placements.iter_mut().enumerate() {
        for (key, step) in ["x", "y"].into_iter().zip(shift(index)) {
            placement[key] = json!(placement[key].as_f64().unwrap() + step);
        }
    }
    placements
}

/// Shaken, less one, and with one twice.
fn damaged(placements: &[Value], shake: f64) -> [Vec<Value>; 3] {
    let step = |index: usize| ((index * 7 % 5) as f64 - 2.0) * shake;
    let shaken = moved(placements, |index| [step(index), step(index / 2)]);
    [shaken, placements[1..].to_vec(), [placements, &placements[..1]].concat()]
}

/// No search finds so tight a jigsaw by itself in so few evaluations, which the test checks too.
#[test]
fn a_damaged_jigsaw_is_mended_in_a_fixed_container_a_strip_and_a_scaled_one() {
    const EVALUATIONS: &str = "4000";
    for rotation in ["rotation=right-angle", "rotation=free"] {
        let folder = Folder::new();
        let settings = ["--set", "pieces=24", "--set", "spare=0.0201", "--set", rotation];
        let jigsaw = folder.run(&[&["generate", "jigsaw", "--solution", "s.json"], &settings[..]].concat(), 0).stdout;
        let solution: Value = serde_json::from_str(&folder.read("s.json")).unwrap();
        let placements = solution["placements"].as_array().unwrap();
        let container = jigsaw.lines().find(|line| line.starts_with("rectangle")).unwrap();
        let objective = jigsaw.lines().find(|line| line.starts_with("objective")).unwrap();
        for (goal, wall, known) in [
            ("max-count", container, 24.0),
            ("min-length", "strip = 101", 100.0),
            ("min-scale", "rectangle = [1, 1]", 100.0),
        ] {
            let instance = jigsaw.replacen(objective, &format!("objective = '{goal}'"), 1).replacen(container, wall, 1);
            folder.write("a.toml", instance);
            let is_near = |found: f64| (found / known - 1.0).abs() < 0.011;
            assert!(!is_near(value(&solve(&folder, &["--evaluations", EVALUATIONS]))), "{goal}, {rotation}");
            let centred = (goal != "max-count").then(|| moved(placements, |_| [-50.0, -50.0]));
            for (case, start) in damaged(placements, 0.05).into_iter().chain(centred).enumerate() {
                let found = value_from(&folder, &start, EVALUATIONS);
                assert!(is_near(found), "{goal}, {rotation}, case {case}: {found}");
            }
        }
    }
}

#[test]
fn under_every_other_objective_a_feasible_start_is_never_lost_and_a_shaken_one_is_won_back() {
    let read = |path: &str| std::fs::read_to_string(repository(path)).unwrap();
    let hooks = "objective = 'max-value'\nrotation = [30, 210]\nmirror = true\ngap = 0.05\n[container]\ncircle = 5\n\
                 [[items]]\npolygon = [[5, 5], [8, 5], [8, 6], [6, 6], [6, 7], [5, 7]]\ncount = 20\nvalue = 3\n\
                 [[items]]\ncircle = 0.7\ncount = 3\nvalue = 2";
    for (instance, is_maximized, shake) in [
        (CIRCLES.to_owned(), false, Some(1e-3)),
        (read("data/xu/rectangles-09.toml"), false, Some(1e-3)),
        (read("data/squeeze/rectangles/log.toml"), true, Some(1e-3)),
        (hooks.to_owned(), true, Some(1e-3)),
        // Any overlap is feasible here, and costs.
        (read("data/correia/table1/overlap-1.1.toml"), false, None),
    ] {
        let folder = with_instance(&instance);
        let good = solve(&folder, &["--seed", "5", "--evaluations", "15000"]);
        let placements = good["placements"].as_array().unwrap();
        let loss = |found: f64| (found / value(&good) - 1.0) * if is_maximized { -1.0 } else { 1.0 };
        for evaluations in ["1", "1000"] {
            assert!(loss(value_from(&folder, placements, evaluations)) <= 0.0, "{instance}");
        }
        let [shaken, lacking, doubled] = damaged(placements, shake.unwrap_or(0.0));
        for start in [shaken, doubled] {
            let found = value_from(&folder, &start, "1000");
            assert!(loss(found) < 1e-4, "{found} from {} placements against {good}", start.len());
        }
        value_from(&folder, &lacking, "1000");
    }
}

#[test]
fn a_start_that_cannot_be_used_is_refused_and_an_unknown_item_is_left_out() {
    let folder = with_instance("objective = 'min-balanced-radius'\nrotation = 'free'\n[[items]]\nrectangle = [6, 8]");
    let at = |item: usize, x: f64| json!({"item": item, "x": x, "y": 0, "angle": 0});
    let start = |placements: Value| folder.write("s.json", json!({ "placements": placements }).to_string());
    let from_start = ["solve", "a.toml", "--start", "s.json", "--evaluations", "10"];
    folder.refuses(&from_start, &["s.json", "check the path"]);
    start(json!([at(1, 0.0)])).refuses(&from_start, &["s.json", "none of the instance's items"]);
    start(json!([at(1, 0.0), at(0, 1e300)])).refuses(&from_start, &["s.json", "placement 1 lies so far"]);
    let output = start(json!([at(1, 0.0), at(0, 0.0)])).run(&from_start, 0);
    assert!(output.stderr.contains("left out: 1") && output.stderr.contains("feasible: radius 5"), "{output:?}");
    folder.refuses(&[&from_start[..], &["--solver", "xu-sa"]].concat(), &["xu-sa cannot go on from", "squeeze"]);
}

fn alone(folder: &Folder, job: &Value) -> Value {
    solve(folder, &["--seed", &job["seed"].to_string(), "--evaluations", &job["evaluations"].to_string()])
}

#[test]
fn jobs_share_the_evaluations_and_give_the_best_of_their_own_runs() {
    let folder = with_instance(CIRCLES);
    let options = ["--jobs", "3", "--evaluations", "6001", "--seed", "4"];
    let layout = solve(&folder, &options);
    assert_eq!(layout["placements"], solve(&folder, &options)["placements"]);
    let jobs = layout["jobs"].as_array().unwrap();
    assert_eq!(jobs.iter().map(|job| job["evaluations"].as_u64().unwrap()).collect::<Vec<_>>(), [2001, 2000, 2000]);
    assert!(layout["evaluations"] == 6001 && jobs[0]["seed"] == 4 && value(&jobs[1]) != value(&jobs[2]));
    let best = jobs.iter().map(|job| alone(&folder, job)).min_by(|a, b| value(a).total_cmp(&value(b))).unwrap();
    assert_eq!(layout["placements"], best["placements"]);
    assert_eq!(solve(&folder, &["--jobs", "5", "--evaluations", "2"])["evaluations"], 2);
    folder.refuses(&["solve", "a.toml", "--jobs", "0"], &["--jobs"]);
    folder.refuses(&["solve", "a.toml", "--jobs", "100000"], &["100000 jobs"]);
}

#[test]
fn a_timed_and_watched_search_replays_from_its_best_job() {
    let folder = with_instance(CIRCLES);
    let layout = solve(&folder, &["--jobs", "2", "--seconds", "0.5", "--out", "a.json"]);
    let best_job = &layout["jobs"][layout["best_job"].as_u64().unwrap() as usize];
    assert_eq!(layout["placements"], alone(&folder, best_job)["placements"]);
    assert!(!folder.read("a.json").contains("unfinished"));
}

#[test]
fn the_job_that_reaches_the_target_with_the_fewest_evaluations_wins() {
    let folder = with_instance(CIRCLES);
    let layout = solve(&folder, &["--jobs", "4", "--target", "6.42", "--evaluations", "4000000"]);
    let to_target = |job: &Value| solve(&folder, &["--seed", &job["seed"].to_string(), "--target", "6.42"]);
    let runs = layout["jobs"].as_array().unwrap().iter().map(to_target);
    assert_eq!(layout["placements"], runs.min_by_key(|run| run["evaluations"].as_u64()).unwrap()["placements"]);
}

#[cfg(unix)]
mod on_unix {
    use std::io::Read;
    use std::os::fd::FromRawFd;
    use std::process::Stdio;

    use super::*;
    use crate::support::wait_until;

    #[test]
    fn a_killed_search_leaves_a_feasible_layout_in_every_format_and_no_live_line_in_a_pipe() {
        let folder = with_instance(CIRCLES);
        let outputs = ["--out", "a.json", "--out", "a.dxf", "--picture", "a.svg"];
        let mut command = folder.command(&[&["solve", "a.toml", "--seconds", "100"], &outputs[..]].concat());
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        wait_until(|| folder.path("a.svg").exists());
        child.kill().unwrap();
        assert_eq!(child.wait_with_output().unwrap().stderr, b"");
        let draft: Value = serde_json::from_str(&folder.read("a.json")).unwrap();
        assert_eq!(folder.run(&["verify", "a.toml", "a.json"], 0).stdout.trim().parse(), Ok(value(&draft)));
        assert_eq!(draft["unfinished"], true);
        assert!(value(&alone(&folder, &draft)) <= value(&draft));
        assert!(folder.read("a.dxf").trim_end().ends_with("EOF") && folder.read("a.svg").contains("</svg>"));
        let resumed = solve(&folder, &["--start", "a.json", "--out", "a.json", "--evaluations", "1"]);
        assert!(value(&resumed) <= value(&draft) && resumed["start"] == "a.json");
    }

    #[test]
    fn a_terminal_gets_a_live_line_that_fits_its_width() {
        const WIDTH: u16 = 30;
        let (mut ours, mut theirs, none) = (0, 0, std::ptr::null_mut());
        let mut size = libc::winsize { ws_row: 24, ws_col: WIDTH, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: the call only writes the two descriptors, and each then gets one owner.
        let [mut screen, terminal] = unsafe {
            assert_eq!(libc::openpty(&mut ours, &mut theirs, none, std::ptr::null_mut(), &raw mut size), 0);
            [ours, theirs].map(|descriptor| std::fs::File::from_raw_fd(descriptor))
        };
        let folder = with_instance(CIRCLES);
        let mut command = folder.command(&["solve", "a.toml", "--seconds", "100"]);
        let mut child = command.env("TERM", "xterm").stdout(Stdio::null()).stderr(terminal).spawn().unwrap();
        drop(command);
        let (mut shown, mut bytes) = (String::new(), [0; 256]);
        while shown.matches("radius").count() < 2 {
            let count = screen.read(&mut bytes).unwrap();
            shown += &String::from_utf8_lossy(&bytes[..count]);
        }
        child.kill().and_then(|()| child.wait()).unwrap();
        let line = shown.replace("\x1b[2K", "");
        let line = line.split('\r').find(|line| line.contains("radius")).unwrap();
        assert!(line.starts_with("0:") && line.len() <= usize::from(WIDTH) && !shown.contains('\n'), "{shown:?}");
    }

    #[test]
    fn another_program_is_run_verified_and_held_to_the_start() {
        let folder = with_instance("objective = 'min-radius'\n[[items]]\ncircle = 1");
        let script = r#"test -s "$1" && echo "{\"placements\": [{\"item\": 0, \"x\": $2, \"y\": 0, \"angle\": 0}]}""#;
        folder.write("my solver.sh", script);
        let program = |options: &[&'static str], more: &[&'static str]| {
            [options, &["--timeout", "60", "--", "sh", "my solver.sh", "{instance}"], more].concat()
        };
        assert_eq!(value(&solve(&folder, &program(&["--set", "x=2", "--out", "a.json"], &["{x}"]))), 3.0);
        assert_eq!(value(&solve(&folder, &program(&["--seed", "7", "--jobs", "2"], &["{seed}"]))), 8.0);
        assert_eq!(value(&solve(&folder, &program(&["--start", "a.json"], &["1", "{start}"]))), 2.0);
        assert_eq!(value(&solve(&folder, &program(&["--start", "a.json"], &["5", "{start}"]))), 3.0);
        let refuses = |options: Vec<&str>, words| folder.refuses(&[&["solve", "a.toml"], &options[..]].concat(), words);
        refuses(program(&["--start", "a.json"], &["1"]), &["{start}"]);
        refuses(program(&[], &["{sed}"]), &["did you mean `seed`"]);
        refuses(program(&["--solver", "pack"], &["1"]), &["--solver"]);
        refuses(vec!["--", "sh"], &["no time limit"]);
    }

    #[test]
    fn a_program_that_fails_has_the_last_word() {
        let folder = with_instance("objective = 'min-radius'\n[[items]]\ncircle = 1");
        for (script, ending) in [
            ("echo oops >&2; exit 9", "status 9; its stderr ends: oops\n"),
            ("echo oops >&2; echo junk", "its stderr ends: oops\n"),
            (r#"echo oops >&2; echo '{"placements": []}'"#, "its count is 1; its stderr ends: oops\n"),
            ("echo oops >&2; exit 3", "unsupported: oops\n"),
            ("exit 3", "gave no reason\n"),
        ] {
            let failed = folder.run(&["solve", "a.toml", "--timeout", "60", "--", "sh", "-c", script], 1);
            assert!(failed.stderr.ends_with(ending), "{failed:?}");
        }
    }

    #[test]
    fn a_program_that_prints_as_it_goes_keeps_the_file_up_to_date_and_is_ended_at_the_target() {
        let folder = with_instance("objective = 'min-radius'\n[[items]]\ncircle = 1");
        // The first job goes on only once its layout is in the file. The other never gets further.
        let script = r#"at() { echo "{\"placements\": [{\"item\": 0, \"x\": $1, \"y\": 0, \"angle\": 0}]}"; }
            at 9; at 5
            if [ "$1" = 1 ]; then until grep -qs unfinished a.json; do sleep 0.05; done; at 2; at 0; fi
            sleep 60"#;
        let options = ["--seconds", "30", "--jobs", "2", "--target", "3", "--out", "a.json"];
        let layout = solve(&folder, &[&options[..], &["--", "sh", "-c", script, "sh", "{seed}"]].concat());
        assert!(value(&layout) == 3.0 && layout["seconds"].as_f64().unwrap() < 29.0, "{layout}");
        assert_eq!(serde_json::from_str::<Value>(&folder.read("a.json")).unwrap(), layout);
    }
}
