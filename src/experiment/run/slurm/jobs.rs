//! Asks Slurm whether the jobs of a submission have ended.

use std::io::ErrorKind;
use std::path::Path;
use std::process::Command;

use super::JOBS;
use crate::formats::Error;

/// How squeue fails on a job that ended so long ago that Slurm has forgotten it.
const FORGOTTEN: &str = "Invalid job id specified";

pub(crate) struct Job {
    pub id: String,
    cluster: Option<String>,
}

/// The jobs that Slurm accepted: none, the array, or the array and the merge.
pub(crate) fn submitted(submission: &Path) -> Result<Vec<Job>, Error> {
    let path = submission.join(JOBS);
    let text = match std::fs::read_to_string(&path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => String::new(),
        read => read.map_err(|cause| Error::io("read the file", &path, &cause))?,
    };
    let job = |word: &str| {
        let (id, cluster) = word.split_once(';').map_or((word, None), |(id, cluster)| (id, Some(cluster.to_owned())));
        Job { id: id.to_owned(), cluster }
    };
    Ok(text.split_whitespace().map(job).collect())
}

/// Runs that are still being made would be made twice, so only Slurm's own word counts as an end.
pub(crate) fn check_ended(submission: &Path) -> Result<(), Error> {
    for job in submitted(submission)? {
        let is_queued = job.is_queued().map_err(|cause| {
            let remedy = "try again where squeue works; if you know that the jobs have ended, delete this file";
            Error::new(format!("cannot tell whether job {} has ended: {cause}", job.id), remedy)
                .in_file(&submission.join(JOBS))
        })?;
        if is_queued {
            let Job { id, cluster } = job;
            let cluster = cluster.map_or(String::new(), |cluster| format!("--clusters={cluster} "));
            let remedy = format!("wait for it, or end it with: scancel {cluster}{id}");
            return Err(
                Error::new(format!("job {id} of this submission is still in the queue"), remedy).in_file(submission)
            );
        }
    }
    Ok(())
}

impl Job {
    fn is_queued(&self) -> Result<bool, String> {
        let mut squeue = Command::new("squeue");
        squeue.args(["--noheader", "--format=%i", &format!("--jobs={}", self.id)]);
        squeue.args(self.cluster.iter().map(|cluster| format!("--clusters={cluster}")));
        // Users set these to filter their own listings.
        for (name, _) in std::env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"SQUEUE_")) {
            squeue.env_remove(name);
        }
        // Another cluster would not know the job, and so would seem to have forgotten it.
        squeue.env_remove("SLURM_CLUSTERS");
        let output = squeue.output().map_err(|cause| format!("cannot start squeue: {cause}"))?;
        let (listing, complaint) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
        if output.status.success() {
            // Asked about a cluster, squeue may head its list with the name.
            Ok(listing.lines().any(|line| !line.trim().is_empty() && !line.starts_with("CLUSTER:")))
        } else if complaint.contains(FORGOTTEN) {
            Ok(false)
        } else {
            Err(format!("squeue failed ({}): {}", output.status, complaint.trim()))
        }
    }
}
