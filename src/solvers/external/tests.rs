//! The rules of a program's output, with made-up times.

use super::fill;
use super::stream::Stream;
use crate::formats::test_instance;
use crate::model::Instance;
use crate::search::{Budget, Context, Measure, Moment, Stop};

/// A wedge at `x` is worth x + 1, and is infeasible if it is turned.
fn instance() -> Instance {
    test_instance("objective = 'min-radius'\n[[items]]\npolygon = [[0, 0], [1, 0], [0.5, 0.1]]")
}

fn layout(value: f64, angle: f64, more: &str) -> String {
    format!("{{{more}\"placements\": [{{\"item\": 0, \"x\": {}, \"y\": 0, \"angle\": {angle}}}]}}\n", value - 1.0)
}

fn worth(value: f64) -> String {
    layout(value, 0.0, "")
}

/// Reads each text at its second.
fn read<'a>(instance: &'a Instance, budget: Budget, target: Option<f64>, output: &[(f64, String)]) -> Stream<'a> {
    let (mut stream, mut context) = (Stream::new(instance, budget, target), Context::new(instance, 1, budget, target));
    let at = |seconds| Moment { seconds, cpu_seconds: seconds / 2.0 };
    output.iter().for_each(|(seconds, text)| stream.read(text.as_bytes(), at(*seconds), &mut context));
    stream.finish(at(1e6), &mut context);
    stream
}

fn result(stream: &Stream) -> (Option<f64>, Option<Stop>) {
    (stream.selection.best.as_ref().map(|(value, _)| *value), stream.closed.map(|(stop, _)| stop))
}

#[test]
fn what_comes_after_the_budget_counts_only_if_no_layout_came_before() {
    let (instance, none) = (instance(), Budget::default());
    let (wall, processor) = (Budget { seconds: Some(10.0), ..none }, Budget { cpu_seconds: Some(10.0), ..none });
    let output = [(1.0, worth(9.0)), (9.0, worth(7.0)), (9.5, worth(8.0)), (11.0, worth(6.0)), (21.0, worth(5.0))];
    assert_eq!(result(&read(&instance, none, None, &output)), (Some(5.0), None));
    assert_eq!(result(&read(&instance, wall, None, &output)), (Some(7.0), Some(Stop::Seconds)));
    assert_eq!(result(&read(&instance, processor, None, &output)), (Some(6.0), Some(Stop::Seconds)));
    assert_eq!(result(&read(&instance, wall, None, &output[3..])), (Some(6.0), Some(Stop::Seconds)));
    let together = [(11.0, worth(9.0) + &worth(8.0)), (11.01, worth(7.0)), (12.0, worth(6.0))];
    assert_eq!(result(&read(&instance, wall, None, &together)).0, Some(7.0));
    assert_eq!(result(&read(&instance, wall, None, &[(1.0, layout(9.0, 0.1, "")), (11.0, worth(6.0))])).0, None);
    assert!(!read(&instance, wall, None, &[(1.0, "{\"evaluations\": 5}".to_owned())]).orders().end_at_budget);
}

#[test]
fn stated_evaluations_are_held_to_the_budget_but_a_single_layout_always_counts() {
    let (instance, budget) = (instance(), Budget { evaluations: Some(100), ..Budget::default() });
    let after = |value, count: &str| (1.0, layout(value, 0.0, &format!("\"evaluations\": {count}, ")));
    let output = [after(9.0, "10"), after(8.0, "100"), after(7.0, "1e2"), after(6.0, "101")];
    let stream = read(&instance, budget, None, &output);
    assert_eq!((result(&stream), stream.evaluations), ((Some(7.0), Some(Stop::Evaluations)), 100));
    for (count, kept) in [("101", 101), ("\"many\"", 0), ("-1", 0), ("null", 0)] {
        let stream = read(&instance, budget, None, &[after(6.0, count)]);
        assert_eq!((result(&stream).0, stream.evaluations), (Some(6.0), kept));
    }
}

#[test]
fn the_first_feasible_layout_at_the_target_is_the_last_that_counts() {
    let instance = instance();
    let output = [(1.0, worth(9.0)), (2.0, layout(3.0, 0.1, "")), (3.0, worth(5.0) + &worth(4.0) + "goodbye\n")];
    let stream = read(&instance, Budget::default(), Some(5.0), &output);
    assert_eq!((result(&stream), stream.closed.unwrap().1.seconds), ((Some(5.0), Some(Stop::Target)), 3.0));
    assert!(stream.flaw.is_none() && stream.orders().end_now);
}

#[test]
fn the_best_feasible_layout_is_found_among_thousands_that_look_better() {
    let instance = instance();
    // Enough of them that the later ones wait to be verified. Only every 97th is feasible, and the best is near the end.
    let value = |index: u32| f64::from(40_000 - index + index % 7 * 100);
    let output: Vec<_> =
        (0..30_000).map(|index| (1.0, layout(value(index), if index % 97 == 0 { 0.0 } else { 0.1 }, ""))).collect();
    let mut stream = read(&instance, Budget::default(), None, &output);
    assert_eq!(result(&stream).0, (0..30_000).step_by(97).map(value).reduce(f64::min));
    assert_eq!(stream.selection.take_refused().unwrap().layout[0].angle, 0.1);
}

#[test]
fn a_last_value_may_be_cut_anywhere_but_other_text_is_a_flaw() {
    let (instance, last) = (instance(), layout(2.5, 0.0, "\"a\": [-1.5e-3, true, null, \"é\\u00e9\"], "));
    for length in (0..last.len() - 1).filter(|&length| last.is_char_boundary(length)) {
        let stream = read(&instance, Budget::default(), None, &[(1.0, worth(9.0) + &last[..length])]);
        assert_eq!((result(&stream).0, stream.flaw), (Some(9.0), None), "{length}");
    }
    for text in ["done", "done\n", "[1/3] done\n", "{oops\n", "{}", "7\n", "{\"evaluations\": 1, \"placement\": []}"] {
        let flaw = read(&instance, Budget::default(), None, &[(1.0, worth(9.0) + text)]).flaw;
        assert!(flaw.is_some_and(|flaw| flaw.starts_with("value 2 of its output is no layout")), "{text}");
    }
    assert!(read(&instance, Budget::default(), None, &[(1.0, last[..20].to_owned())]).flaw.is_some());
}

#[test]
fn measures_stay_with_their_layout_and_are_bounded() {
    let (instance, with) =
        (instance(), |value, measures: &str| (1.0, layout(value, 0.0, &format!("\"measures\": {{{measures}}}, "))));
    let mut output =
        vec![with(5.0, r#""a": 1, "b": "x", "c": [1]"#), with(6.0, r#""a": 2"#), with(5.0, r#""d": true"#)];
    output.extend((0..1000).map(|index| (1.0, format!("{{\"measures\": {{\"m{index}\": 1}}}}"))));
    let stream = read(&instance, Budget::default(), None, &output);
    let expected = [("a", Measure::from(1.0)), ("b", "x".into()), ("d", 1.0.into())];
    assert_eq!(
        stream.selection.best.unwrap().1.measures,
        expected.map(|(name, measure)| (name.to_owned(), measure)).into()
    );
    assert_eq!(stream.measures.len(), 64);
}

#[test]
fn only_known_placeholders_are_filled_and_only_once() {
    let value = |key: &str| {
        [("a", "{b}"), ("b", "2")].iter().find(|(name, _)| *name == key).map(|(_, value)| value.to_string())
    };
    assert_eq!(fill("{a}-{b} {c} {{b}} {", value), "{b}-2 {c} {2} {");
}
