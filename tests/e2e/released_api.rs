//! Every public item of the first release, used as a program written then would use it. Add to this; change nothing.

use std::fmt::Debug;
use std::process::ExitCode;

use packbench::{
    Budget, Container, Context, ConvexRegion, Count, Error, Failure, Fault, Instance, Item, Layout, Objective,
    Parameter, Params, Placement, Point, Polygon, Rotation, Shape, Solver, Wall, main_with, read_instance, verify,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Has only the methods that a solver must have.
struct Idle;

impl Solver for Idle {
    fn name(&self) -> &str {
        "idle"
    }

    fn about(&self) -> &str {
        "Places nothing"
    }

    fn solve(&self, _: &Instance, _: &Params, _: &mut Context) -> Result<Layout, Failure> {
        Ok(Vec::new())
    }
}

/// Has every method.
struct Thorough;

impl Solver for Thorough {
    fn name(&self) -> &str {
        "thorough"
    }

    fn about(&self) -> &str {
        "Uses all that a run offers"
    }

    fn accepts(&self) -> &str {
        "max-count"
    }

    fn is_reconstruction(&self) -> bool {
        true
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            Parameter::real("shift", "A number", -1.0..=1.0).default(0.5),
            Parameter::positive("size", "A size").derived("from the instance"),
            Parameter::fraction("share", "A share").default(0.1),
            Parameter::whole("tries", "A count", 1..).default(3),
            Parameter::choice("order", "A word", &["up", "down"]).default("up"),
            Parameter::flag("turn", "A switch").default(false),
        ]
    }

    fn check(&self, instance: &Instance, params: &Params) -> Result<(), String> {
        if instance.objective() == Objective::MaxCount && !params.has("size") { Ok(()) } else { Err("no".into()) }
    }

    fn default_budget(&self) -> Budget {
        let mut budget = Budget::default();
        (budget.evaluations, budget.seconds, budget.cpu_seconds) = (Some(10_u64), Some(1.0_f64), None::<f64>);
        budget
    }

    fn solve(&self, _: &Instance, params: &Params, context: &mut Context<'_>) -> Result<Layout, Failure> {
        let (shift, tries, order, turn): (f64, u64, &str, bool) =
            (params.real("shift"), params.whole("tries"), params.choice("order"), params.flag("turn"));
        if context.seed() == tries && turn {
            return Err(if order == "up" {
                Failure::Timeout("late".into())
            } else {
                Failure::Unsupported("no".into())
            });
        }
        while context.spend() {
            let position = Point::new(shift, context.random());
            context.offer(1.0, || vec![Placement::new(0, position, 0.0)]);
        }
        context.best().ok_or(Failure::Failed("nothing".into()))
    }
}

#[test]
fn the_types_keep_their_traits() {
    fn plain<T: Clone + Debug + PartialEq + Send + Sync + 'static>() {}
    fn copied<T: Copy + Debug + PartialEq + Send + Sync>() {}
    fn stored<T: Serialize + DeserializeOwned>() {}
    fn word<T: Eq>() {}
    fn failure<T: std::error::Error + Clone + Send + Sync + 'static>() {}
    let _ = [copied::<Rotation>, copied::<Objective>, copied::<Count>, copied::<Placement>, copied::<Point>];
    let _ = [copied::<Budget>, word::<Rotation>, word::<Objective>, failure::<Error>];
    let _ = [plain::<Instance>, plain::<Item>, plain::<Shape>, plain::<Container>, plain::<Wall>, plain::<Polygon>];
    let _ = [plain::<ConvexRegion>, plain::<Fault>, plain::<Failure>, plain::<Params>];
    let _ = [stored::<Rotation>, stored::<Objective>, stored::<Placement>, stored::<Budget>, stored::<Params>];
    let _: fn(Vec<Box<dyn Solver>>) -> ExitCode = main_with;

    let objectives = [
        Objective::MaxCount,
        Objective::MaxArea,
        Objective::MinRadius,
        Objective::MinBalancedRadius,
        Objective::MinOverlap,
    ];
    assert_eq!(objectives.map(|objective| objective as usize), [0, 1, 2, 3, 4]);
    assert_eq!(objectives.map(Objective::is_maximized), [true, true, false, false, false]);
    assert_eq!([Rotation::default(), Rotation::RightAngle, Rotation::Free].map(|rule| rule as usize), [0, 1, 2]);
    assert_eq!(serde_json::to_string(&(Rotation::None, Objective::MaxArea)).unwrap(), r#"["none","max-area"]"#);
    let json = r#"{"item":1,"x":2.0,"y":3.0,"angle":0.5}"#;
    let placement: Placement = serde_json::from_str(json).unwrap();
    let Placement { item, x, y, angle, .. } = placement;
    assert_eq!(serde_json::to_string(&Placement::new(item, Point { x, y }, angle)).unwrap(), json);
}

#[test]
fn points_add_up() {
    let mut point = Point::default() + Point::from([1.0, 2.0]) * 4.0 - Point::new(2.0, 2.0) / 2.0;
    point += Point { x: 1.0, y: 1.0 };
    point -= -Point::new(1.0, 0.0);
    assert_eq!(<[f64; 2]>::from(point), [5.0, 8.0]);
}

#[test]
fn a_solver_needs_no_new_method() {
    let solvers: Vec<Box<dyn Solver>> = vec![Box::new(Idle), Box::new(Thorough)];
    let answers = |solver: &dyn Solver| {
        let told = [solver.name(), solver.about(), solver.accepts()].iter().all(|text| !text.is_empty());
        let allowed = solver.check(&read("circle = 9").unwrap(), &Params::default()).is_ok();
        (told && allowed, solver.is_reconstruction(), solver.parameters().len(), solver.default_budget().evaluations)
    };
    assert_eq!(answers(&*solvers[0]), (true, false, 0, None));
    assert_eq!(answers(&*solvers[1]), (true, true, 6, Some(10)));
}

fn read(container: &str) -> Result<Instance, Error> {
    let items = "[[items]]\ncircle = 1\ncount = 2\n[[items]]\nrectangle = [2, 1]\nmass = 7\n\
                 [[items]]\npolygon = [[0, 0], [3, 0], [0, 3]]";
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), format!("name = 'a'\nobjective = 'max-count'\n[container]\n{container}\n{items}"))
        .unwrap();
    read_instance(file.path())
}

#[test]
fn an_instance_is_read_and_looked_into() {
    let describe = |text: &str| match read(text).unwrap().container().unwrap().wall() {
        Wall::Circle(radius) => *radius,
        Wall::Rectangle(width, height) => width * height,
        Wall::Polygon(polygon) => polygon.vertices().len() as f64,
        Wall::Region(region) => f64::from(region.contains(region.outline().vertices()[0] * 0.5)),
        _ => f64::NAN,
    };
    let walls =
        ["circle = 9", "rectangle = [3, 4]", "polygon = [[0,0],[9,0],[0,9]]", "constraints = ['x^2 + y^2 <= 81']"];
    assert_eq!(walls.map(describe), [9.0, 12.0, 3.0, 1.0]);
    assert!(read("circle = -1").unwrap_err().to_string().contains("radius"));

    let instance = read("rectangle = [30, 40]\nforbidden = [[[0, 0], [1, 0], [0, 1]]]").unwrap();
    let (container, items): (&Container, &[Item]) = (instance.container().unwrap(), instance.items());
    assert_eq!((instance.name(), instance.rotation(), instance.pieces()), ("a", Rotation::None, vec![0, 0, 1, 2]));
    assert_eq!((container.area(), container.diameter(), container.forbidden().len()), (1200.0, 50.0, 1));
    assert_eq!((items[0].shape(), items[1].shape()), (&Shape::Circle(1.0), &Shape::Rectangle(2.0, 1.0)));
    assert_eq!(items[2].shape(), &Shape::Polygon(items[2].shape().polygon().unwrap()));
    assert_eq!((items[1].mass(), items[2].center_of_mass(), items[2].shape().area()), (7.0, Point::new(1.0, 1.0), 4.5));
    assert!(items[0].count() == Count::Limited(2) && items[1].count() != Count::Unlimited);
}

#[test]
fn each_fault_keeps_its_fields() {
    let instance = read("rectangle = [30, 40]\nforbidden = [[[0, 0], [1, 0], [0, 1]]]").unwrap();
    let at = |item: usize, x: f64, angle: f64| Placement::new(item, Point::new(x, x), angle);
    let faults = |layout: Layout| verify(&instance, &layout).unwrap_err();
    assert_eq!(verify(&instance, &[at(0, 5.0, 0.0)]), Ok(1.0));
    assert_eq!(faults(vec![at(3, 5.0, 0.0)]), [Fault::NoSuchItem { placement: 0, item: 3 }]);
    assert_eq!(faults(vec![at(0, f64::NAN, 0.0)]), [Fault::NotFinite { placement: 0 }]);
    assert_eq!(faults(vec![at(0, 1e20, 0.0)]), [Fault::TooFar { placement: 0 }]);
    assert_eq!(faults(vec![at(0, 5.0, 0.0); 10_001]), [Fault::TooMany { placements: 10_001 }]);
    assert_eq!(faults(vec![at(1, 5.0, 0.0), at(1, 9.0, 0.0)]), [Fault::Count { item: 1, placed: 2, count: 1 }]);
    assert_eq!(faults(vec![at(1, 5.0, 1.0)]), [Fault::Angle { placement: 0, angle: 1.0 }]);
    assert_eq!(faults(vec![at(0, 5.0, 0.0); 2]), [Fault::Overlap { first: 0, second: 1, depth: 2.0 }]);
    let in_the_corner = faults(vec![at(0, 0.5, 0.0)]);
    assert_eq!(
        in_the_corner,
        [Fault::Outside { placement: 0, depth: 0.5 }, Fault::Forbidden { placement: 0, region: 0, depth: 1.0 }]
    );
    assert!(in_the_corner[0].to_string().contains("wall"));
}
