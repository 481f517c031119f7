//! Xu, Xiao and Amos.

use crate::support::{Folder, repository};

/// An independent, literal implementation of Algorithm 2 gave these means.
#[test]
fn annealing_has_the_means_of_a_literal_implementation() {
    let folder = Folder::new();
    let table = folder.run(&[&repository("experiments/table4.toml"), "--solver", "SA", "--runs", "12"], 0).stdout;
    assert!(table.contains("13.693") && table.contains("31.680"), "{table}");
    let means: Vec<f64> =
        folder.rows("results/table4/summary.csv").iter().map(|row| row["mean"].parse().unwrap()).collect();
    assert!(
        means.len() == 4
            && means.iter().zip([11.5, 15.0, 19.1, 28.0]).all(|(mean, expected)| (mean / expected - 1.0).abs() < 0.03),
        "{means:?}"
    );
}

#[test]
fn the_fifth_instance_tiles_a_square_at_its_stated_optimum() {
    let folder = Folder::new();
    let placements = r#"{"item": 0, "x": 0, "y": 0, "angle": 0}, {"item": 1, "x": -2, "y": 0, "angle": 0},
                        {"item": 1, "x": 2, "y": 0, "angle": 3.141592653589793}"#;
    folder.write("a.json", format!(r#"{{"placements": [{placements}]}}"#));
    assert!(folder.run(&["verify", &repository("data/xu/known-5.toml"), "a.json"], 0).stdout.starts_with("5.656"));
}

#[test]
fn the_literal_reading_differs_only_for_items_of_another_size_than_the_papers() {
    let folder = Folder::new();
    let giants = "[[items]]\nrectangle = [400, 200]\ncount = 3";
    folder.write("giants.toml", format!("objective = 'min-balanced-radius'\nrotation = 'free'\n{giants}"));
    let is_same = |solver: &str, instance: &str| {
        let [ours, literal] = ["reading=default", "reading=literal"].map(|reading| {
            let arguments = ["solve", instance, "--solver", solver, "--set", reading, "--evaluations", "3000"];
            serde_json::from_str::<serde_json::Value>(&folder.run(&arguments, 0).stdout).unwrap()["placements"].take()
        });
        ours == literal
    };
    let rectangles = repository("data/xu/rectangles-05.toml");
    assert!(["xu-sa", "xu-pso", "xu-ca-psls"].iter().all(|solver| is_same(solver, &rectangles)));
    assert!(!is_same("xu-sa", "giants.toml"));
}
