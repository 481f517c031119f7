//! What people call the columns of a table of results.

pub(crate) const INSTANCE: &[&str] = &[
    "instance",
    "instances",
    "instance name",
    "problem",
    "dataset",
    "dataset name",
    "function",
    "benchmark",
    "case",
    "task",
    "block",
    "instance id",
    "inst",
    "inst.",
    "problem name",
    "problem id",
    "test case",
];
pub(crate) const SOLVER: &[&str] = &[
    "solver",
    "solver name",
    "algorithm",
    "algorithm name",
    "algo",
    "alg",
    "method",
    "classifier",
    "classifier name",
    "model",
    "alg.",
    "heuristic",
    "approach",
];
/// What may head a column of names, beside [`INSTANCE`].
pub(crate) const ANY_NAME: &[&str] =
    &["", "name", "id", "#", "no", "no.", "n", "nr", "nr.", "number", "index", "unnamed: 0"];

/// What sums up a solver's runs: packbench's name, and the others, without spaces or punctuation.
const OF_RUNS: &[(&str, &[&str])] = &[
    ("best", &["bestvalue", "bestfound", "bestresult", "bestobj", "fbest"]),
    ("mean", &["avg", "average", "ave", "aver", "meanvalue", "avgvalue", "averagevalue", "avgobj", "favg", "fmean"]),
    ("median", &["med"]),
    ("worst", &["worstvalue", "fworst"]),
    ("std", &["sd", "stdev", "stddev", "standarddeviation", "stddeviation", "σ"]),
    ("variance", &["var"]),
    ("runs", &["nruns", "numruns", "numberofruns", "noofruns", "trials", "repetitions", "reps"]),
    (
        "seconds",
        &["sec", "secs", "times", "timesec", "timeseconds", "ts", "runtimes", "avgtimes", "meantimes", "secondsmean"],
    ),
    ("success_rate", &["sr"]),
    ("occurrence", &["occurrences"]),
];
/// The same for what is known of an instance.
const OF_INSTANCE: &[(&str, &[&str])] = &[
    ("optimum", &["opt", "optimal", "optimalvalue", "optimumvalue"]),
    ("best_known", &["bks", "bkv", "bestknownvalue", "bestknownsolution"]),
    ("estimate", &[]),
    ("not_comparable", &[]),
    ("reconstruction", &[]),
];
/// Measures of runs whose heading leaves open which of the above they are, or in what unit.
const OPEN: &[&str] = &[
    "min",
    "max",
    "minimum",
    "maximum",
    "time",
    "runtime",
    "cpu",
    "cputime",
    "value",
    "score",
    "result",
    "cost",
    "obj",
    "objective",
    "gap",
    "dev",
    "deviation",
    "rank",
    "evaluations",
    "evals",
    "iterations",
    "hits",
    "successes",
    "total",
];

/// A heading without case, spaces and underscores.
pub(super) fn plain(heading: &str) -> String {
    heading.to_lowercase().replace([' ', '_'], "")
}

/// A name's letters and digits, in lower case.
pub(crate) fn letters(name: &str) -> String {
    name.to_lowercase().chars().filter(|letter| letter.is_alphanumeric()).collect()
}

pub(crate) fn is_among(names: &[&str], heading: &str) -> bool {
    let heading = plain(heading);
    names.iter().any(|name| plain(name) == heading)
}

fn find(list: &[(&'static str, &[&str])], heading: &str) -> Option<&'static str> {
    let word = letters(heading);
    let &(name, _) = list.iter().find(|(name, others)| letters(name) == word || others.contains(&word.as_str()))?;
    // `t (s)` is a time, and `TS` is tabu search.
    if ["ts", "times"].contains(&word.as_str()) && heading.chars().all(char::is_alphabetic) {
        return None;
    }
    // `Avg %` is a gap, and no value.
    (!heading.contains('%') || ["success_rate", "occurrence"].contains(&name)).then_some(name)
}

/// packbench's name for a heading such as `Avg.` or `BKS`.
pub(crate) fn known(heading: &str) -> Option<&'static str> {
    find(OF_RUNS, heading).or_else(|| find(OF_INSTANCE, heading))
}

pub(crate) fn is_of_runs(name: &str) -> bool {
    OF_RUNS.iter().any(|(known, _)| *known == name)
}

/// The known heading that this one misses by a slip, or by a unit in brackets.
pub(crate) fn nearly_known(heading: &str) -> Option<&'static str> {
    const LETTERS_FOR_TWO_SLIPS: usize = 9;
    let word = letters(heading);
    let is_near = |name: &str| {
        let slips = if name.len() >= LETTERS_FOR_TWO_SLIPS { 2 } else { usize::from(name.len() > 3) };
        word.len() <= name.len() + slips && strsim::osa_distance(&word, name) <= slips
    };
    let is_any_near = |name: &str, others: &[&str]| {
        is_near(&letters(name)) || others.iter().any(|other| other.len() > 5 && is_near(other))
    };
    let near = OF_RUNS.iter().chain(OF_INSTANCE).find(|(name, others)| is_any_near(name, others));
    near.map(|&(name, _)| name).or_else(|| known(heading.split(['(', '[']).next()?))
}

/// The name of what a heading measures, if it is a known or a usual measure.
pub(crate) fn measure(heading: &str) -> Option<&'static str> {
    let word = letters(heading);
    find(OF_RUNS, heading).or_else(|| OPEN.iter().copied().find(|name| *name == word))
}

/// Each way to read a heading as a solver and something of that solver's, the longest of the latter first:
/// `GA best`, `GA_best`, `GA (best)` and `best GA`.
pub(crate) fn splits(heading: &str) -> Vec<(&str, &str)> {
    const BETWEEN: [char; 8] = [' ', '_', '-', '.', ':', '/', '(', '['];
    const LONGEST: usize = 200;
    fn trimmed(part: &str) -> &str {
        let part = part.trim_matches(BETWEEN);
        if part.contains(['(', '[']) { part } else { part.trim_end_matches([')', ']']) }
    }
    let places = heading.match_indices(BETWEEN).filter(|_| heading.len() <= LONGEST);
    let parts: Vec<(&str, &str)> = places.map(|(at, _)| (trimmed(&heading[..at]), trimmed(&heading[at..]))).collect();
    let turned = parts.iter().rev().map(|&(first, second)| (second, first));
    parts.iter().copied().chain(turned).filter(|(solver, rest)| !solver.is_empty() && !rest.is_empty()).collect()
}

/// The solver and the measure of a heading such as `GA best`. `best known` and `mean time` name no solver.
pub(crate) fn solver_and_measure(heading: &str) -> Option<(&str, &'static str)> {
    let is_solver = |solver: &str| {
        let is_measure = |word: &str| known(word).or(measure(word)).is_some();
        !is_measure(solver) && !solver.rsplit([' ', '_']).next().is_some_and(is_measure)
    };
    let mut splits = splits(heading).into_iter().filter(|_| known(heading).or(measure(heading)).is_none());
    splits.find_map(|(solver, rest)| Some((solver, measure(rest).filter(|_| is_solver(solver))?)))
}
