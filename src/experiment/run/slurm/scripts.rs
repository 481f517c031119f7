//! The scripts of one submission to Slurm: a job array of shards, and a merge job that waits for it.

use std::ffi::OsString;
use std::path::Path;

use super::JOBS;
use crate::formats::shell::quote;

pub(crate) struct Submission<'a> {
    /// The words that start packbench, from any folder.
    pub launcher: &'a [OsString],
    /// These two are absolute.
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

impl Submission<'_> {
    /// Each script's name and text.
    pub fn scripts(&self) -> [(&'static str, String); 3] {
        let [working_folder, folder, experiment, results] =
            [self.working_folder, self.folder, self.experiment, self.results]
                .map(|path| quote(&path.to_string_lossy()));
        let program = Vec::from_iter(self.launcher.iter().map(|word| quote(&word.to_string_lossy()))).join(" ");
        let (run_options, shards) = (words(&self.run_options), self.shards);
        let array = format!(
            "#!/bin/sh\n#SBATCH --job-name=packbench\n#SBATCH --array={}\nset -eu\ncd {working_folder}\n\
             exec {program} run --shard \"$SLURM_ARRAY_TASK_ID/{shards}\" --jobs \"${{SLURM_CPUS_PER_TASK:-1}}\" --no-report \\\n  \
             --out {folder}/\"task-$SLURM_ARRAY_TASK_ID\" --done-in={results}{run_options} -- {experiment}\n",
            self.tasks()
        );
        let merge = format!(
            "#!/bin/sh\n#SBATCH --job-name=packbench-merge\nset -eu\ncd {working_folder}\nset --\n\
             # A task that was cancelled before it began has no manifest.\n\
             for task in {folder}/task-*/; do\n  if [ -f \"$task/manifest.json\" ]; then set -- \"$@\" \"$task\"; fi\ndone\n\
             if [ $# -eq 0 ]; then set -- {results}; fi\n\
             exec {program} merge --out={results} -- \"$@\"\n"
        );
        [("array.sh", array), ("merge.sh", merge), ("submit.sh", self.submit_script())]
    }

    /// The tasks that have runs to make, such as `1-3,7`.
    pub fn tasks(&self) -> String {
        ranges(&self.unfinished)
    }

    /// The tasks that the user's own `--array` names, if it names any.
    pub fn chosen_tasks(&self) -> Option<String> {
        let array = without_array(&self.job_options).1?;
        array.split('%').next().filter(|tasks| !tasks.is_empty()).map(str::to_owned)
    }

    fn submit_script(&self) -> String {
        let (shared, array) = without_array(&self.job_options);
        let array = array.map(|array| if array.starts_with('%') { self.tasks() + &array } else { array });
        let array = words(&Vec::from_iter(array.map(|array| format!("--array={array}"))));
        let [array_options, merge_options] =
            ["task-%a.log", "merge.log"].map(|log| words(&self.log(log)) + &words(&shared));
        let folder = quote(&self.folder.to_string_lossy());
        format!(
            r#"#!/bin/sh
set -eu
cd {folder}
# This would replace the array's tasks, and make the merge an array too.
unset SBATCH_ARRAY_INX
array=$(sbatch --parsable{array_options}{array} array.sh)
if [ -z "$array" ]; then echo "sbatch gave no job number." >&2; exit 1; fi
echo "$array" >> {JOBS}
# The merge must wait on the cluster that took the array.
case $array in *\;*) set -- "--clusters=${{array#*;}}" ;; *) set -- ;; esac
array=${{array%%;*}}
if ! merge=$(sbatch --parsable{merge_options} --dependency="afterany:$array" "$@" merge.sh); then
  echo "Submitted the array as job $array, but sbatch refused the merge." >&2
  exit 1
fi
echo "$merge" >> {JOBS}
# That nobody reads this is no failure.
trap '' PIPE
echo "Submitted the array as job $array, and the merge as job ${{merge%%;*}}." || true
"#
        )
    }

    /// The options that send a job's output to this file in the submission's folder.
    ///
    /// Slurm reads the whole path as a pattern, even the folder in which it finds a relative one.
    fn log(&self, pattern: &str) -> Vec<String> {
        let folder = self.folder.to_string_lossy();
        if folder.contains('\\') {
            // A backslash turns every `%` off, so the tasks must share one file.
            let (folder, name) = (folder.replace('\\', r"\\"), pattern.replace("-%a", "s"));
            vec![format!("--output={folder}/{name}"), "--open-mode=append".to_owned()]
        } else {
            vec![format!("--output={}/{pattern}", folder.replace('%', "%%"))]
        }
    }
}

fn words(options: &[String]) -> String {
    options.iter().map(|option| format!(" {}", quote(option))).collect()
}

/// The other options, and the value of the last `--array`, in any spelling that sbatch takes.
fn without_array(options: &[String]) -> (Vec<String>, Option<String>) {
    let (mut others, mut array, mut options) = (Vec::new(), None, options.iter());
    while let Some(option) = options.next() {
        let (name, value) = match option.strip_prefix("-a") {
            Some(value) => ("--array", Some(value).filter(|value| !value.is_empty())),
            None => option.split_once('=').map_or((option.as_str(), None), |(name, value)| (name, Some(value))),
        };
        if name.starts_with("--ar") && "--array".starts_with(name) {
            array = value.map(str::to_owned).or_else(|| options.next().cloned());
        } else {
            others.push(option.clone());
        }
    }
    (others, array)
}

/// Such as `1-3,7`.
fn ranges(numbers: &[usize]) -> String {
    let range =
        |run: &[usize]| if run.len() == 1 { run[0].to_string() } else { format!("{}-{}", run[0], run[run.len() - 1]) };
    numbers.chunk_by(|a, b| a + 1 == *b).map(range).collect::<Vec<_>>().join(",")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_array_option_is_found_in_every_spelling() {
        for spelling in ["--array=1-4%1", "--array 1-4%1", "--arr=1-4%1", "-a1-4%1", "-a 1-4%1", "-a7 --ar 1-4%1"] {
            let options: Vec<String> = format!("--account=a {spelling} -Aa").split(' ').map(str::to_owned).collect();
            let (others, array) = without_array(&options);
            assert_eq!((others.join(" ").as_str(), array.as_deref()), ("--account=a -Aa", Some("1-4%1")), "{spelling}");
        }
    }
}
