//! One submission to Slurm: its scripts, and the jobs that they made.

mod jobs;
mod scripts;

pub(crate) use jobs::{check_ended, submitted};
pub(crate) use scripts::Submission;

/// The file in which `submit.sh` notes its jobs, one a line, as `sbatch --parsable` prints them: `ID` or `ID;CLUSTER`.
const JOBS: &str = "jobs";
