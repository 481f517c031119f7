//! The scripts of one submission to Slurm: a job array of shards, and a merge job that waits for it.

use std::path::Path;

use crate::formats::shell::quote;

pub(crate) struct Submission<'a> {
    /// These three are absolute.
    pub program: &'a Path,
    pub working_folder: &'a Path,
    pub folder: &'a Path,
    pub experiment: &'a Path,
    pub results: &'a Path,
    /// For `packbench run`.
    pub run_options: Vec<String>,
    /// For `sbatch`.
    pub job_options: Vec<String>,
    pub shards: usize,
    /// The shards that have runs to make, from 1, in order.
    pub unfinished: Vec<usize>,
}

/// The file in which `submit.sh` notes the numbers of its jobs.
pub(crate) const JOBS: &str = "jobs";

impl Submission<'_> {
    /// Each script's name and text.
    pub fn scripts(&self) -> [(&'static str, String); 3] {
        let [program, working_folder, folder, experiment, results] =
            [self.program, self.working_folder, self.folder, self.experiment, self.results]
                .map(|path| quote(&path.to_string_lossy()));
        let words = |options: &[String]| options.iter().map(|option| format!(" {}", quote(option))).collect::<String>();
        let (run_options, job_options, shards) = (words(&self.run_options), words(&self.job_options), self.shards);
        let array = format!(
            "#!/bin/sh\n#SBATCH --job-name=packbench\n#SBATCH --array={}\n#SBATCH --output=task-%a.log\nset -eu\ncd {working_folder}\n\
             exec {program} run --shard \"$SLURM_ARRAY_TASK_ID/{shards}\" --jobs \"${{SLURM_CPUS_PER_TASK:-1}}\" --no-report \\\n  \
             --out {folder}/\"task-$SLURM_ARRAY_TASK_ID\" --done-in={results}{run_options} -- {experiment}\n",
            ranges(&self.unfinished)
        );
        let merge = format!(
            "#!/bin/sh\n#SBATCH --job-name=packbench-merge\n#SBATCH --output=merge.log\nset -eu\ncd {working_folder}\nset -- {results}\n\
             # A task that was cancelled before it began has no manifest.\n\
             for task in {folder}/task-*/; do\n  if [ -f \"$task/manifest.json\" ]; then set -- \"$@\" \"$task\"; fi\ndone\n\
             exec {program} merge --out={results} -- \"$@\"\n"
        );
        let submit = format!(
            "#!/bin/sh\nset -eu\ncd {folder}\narray=$(sbatch --parsable{job_options} array.sh)\narray=${{array%%;*}}\necho \"$array\" >> {JOBS}\n\
             merge=$(sbatch --parsable{job_options} --dependency=\"afterany:$array\" merge.sh)\nmerge=${{merge%%;*}}\necho \"$merge\" >> {JOBS}\n\
             echo \"Submitted the array as job $array, and the merge as job $merge.\"\n"
        );
        [("array.sh", array), ("merge.sh", merge), ("submit.sh", submit)]
    }
}

/// Such as `1-3,7`.
fn ranges(numbers: &[usize]) -> String {
    let range =
        |run: &[usize]| if run.len() == 1 { run[0].to_string() } else { format!("{}-{}", run[0], run[run.len() - 1]) };
    numbers.chunk_by(|a, b| a + 1 == *b).map(range).collect::<Vec<_>>().join(",")
}
