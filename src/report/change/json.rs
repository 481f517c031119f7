//! `compare.json`, which `--json` prints too.

use serde_json::{Value, json};

use super::ChangeReport;
use crate::experiment::judge::change::{Meeting, SolverChange, Verdict, Yardstick};
use crate::report::analysis;

impl ChangeReport<'_> {
    pub fn json(&self) -> String {
        let (change, settings) = (self.change, self.change.settings);
        let solvers = change.solvers.iter().zip(&self.verdicts).map(|(solver, verdicts)| self.solver(solver, verdicts));
        let renamed: Vec<Value> = self.renamed().map(|[old, new]| json!({"old": old, "new": new})).collect();
        analysis::json(&json!({
            "old": self.sources[0],
            "new": self.sources[1],
            "by": settings.by,
            "alpha": settings.alpha,
            "rope": settings.rope,
            "tolerance": settings.tolerance,
            "solvers": solvers.collect::<Vec<_>>(),
            "differences": self.differences,
            "unpaired_solvers": change.pairing.lone_solvers,
            "unpaired_instances": change.pairing.lone_instances,
            "altered_instances": change.pairing.altered,
            "renamed_instances": renamed,
        }))
    }

    fn solver(&self, solver: &SolverChange, verdicts: &[Option<Verdict>]) -> Value {
        let settings = self.change.settings;
        let instance = |(meeting, verdict): (&Meeting, &Option<Verdict>)| {
            json!({
                "instance": meeting.instance,
                "runs": meeting.sides.each_ref().map(Vec::len),
                "mean": meeting.mean_values(),
                "value": meeting.effect(Yardstick::Value, settings),
                "time": meeting.effect(Yardstick::Time, settings),
                "shown": verdict,
            })
        };
        json!({
            "solver": solver.label,
            "verdict": solver.by(settings.by).verdict,
            "old_solver": solver.old_label,
            "value": solver.by(Yardstick::Value),
            "time": solver.by(Yardstick::Time),
            "evaluations": solver.by(Yardstick::Evaluations),
            "differences": solver.differences,
            "instances": solver.meetings.iter().zip(verdicts).map(instance).collect::<Vec<_>>(),
            "instances_of_one_side": solver.one_sided,
        })
    }
}
