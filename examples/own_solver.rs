//! The whole `packbench` command, with one more solver.
//!
//! ```sh
//! cargo run --release --example own_solver -- solve data/martins/tangram.toml --solver darts
//! ```

use std::process::ExitCode;

use packbench::{Context, Failure, Instance, Layout, Parameter, Params, Placement, Point, Solver, Wall, verify};

/// Throws each item at the container until it lands in a free place.
struct Darts;

impl Solver for Darts {
    fn name(&self) -> &str {
        "darts"
    }

    fn about(&self) -> &str {
        "Random placement in a rectangle"
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::whole("throws", "Tries for each item", 1..).default(1000)]
    }

    fn check(&self, instance: &Instance, _: &Params) -> Result<(), String> {
        size(instance).map(drop).ok_or_else(|| "it chooses items for a rectangle".to_owned())
    }

    fn solve(&self, instance: &Instance, params: &Params, context: &mut Context) -> Result<Layout, Failure> {
        let (width, height) = size(instance).expect("`check` let it through");
        let mut layout = Layout::new();
        for item in instance.pieces() {
            for _ in 0..params.whole("throws") {
                if !context.spend() {
                    return Ok(layout);
                }
                layout.push(Placement::new(item, Point::new(width * context.random(), height * context.random()), 0.0));
                if let Ok(value) = verify(instance, &layout) {
                    context.offer(value, || layout.clone());
                    break;
                }
                layout.pop();
            }
        }
        Ok(layout)
    }
}

fn size(instance: &Instance) -> Option<(f64, f64)> {
    match *instance.container()?.wall() {
        Wall::Rectangle(width, height) if !instance.objective().places_all() => Some((width, height)),
        _ => None,
    }
}

fn main() -> ExitCode {
    packbench::main_with(vec![Box::new(Darts)])
}
