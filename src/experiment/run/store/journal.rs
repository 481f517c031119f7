//! `journal.jsonl`: one line for each finished run. Every output derives from it.

use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::experiment::run::Outcome;
use crate::formats::{Error, fill_atomically};

const FILE: &str = "journal.jsonl";
/// A power cut loses at most about this much. A killed process loses nothing.
const SYNC_EVERY: Duration = Duration::from_secs(2);

#[derive(Serialize, Deserialize)]
pub(in crate::experiment::run) struct Record {
    /// The names are for people. The fingerprint and the seed say which run this is.
    pub instance: String,
    pub solver: String,
    pub run: u64,
    pub seed: u64,
    pub fingerprint: String,
    pub outcome: Outcome,
}

/// How a line begins, before the record. The checksum keeps a damaged or edited value out of every report.
fn opening(record: &[u8]) -> String {
    format!("{{\"check\":\"{}\",\"record\":", &blake3::hash(record).to_hex()[..16])
}

fn decode(line: &[u8]) -> Option<Record> {
    let (start, record) =
        line.trim_ascii_end().strip_suffix(b"}")?.split_at_checked(r#"{"check":"","record":"#.len() + 16)?;
    (start == opening(record).as_bytes()).then(|| serde_json::from_slice(record).ok())?
}

pub(super) fn read(folder: &Path, mut visit: impl FnMut(Record) -> Result<(), Error>) -> Result<(), Error> {
    let path = folder.join(FILE);
    let fail = |cause| Error::io("read the file", &path, &cause);
    let mut reader = match File::open(&path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(()),
        opened => BufReader::new(opened.map_err(fail)?),
    };
    let (mut line, mut damaged) = (Vec::new(), 0);
    // A last line without its end is torn, or still being written.
    while reader.read_until(b'\n', &mut line).map_err(fail)? > 0 && line.ends_with(b"\n") {
        match decode(&line) {
            Some(record) => visit(record)?,
            None => damaged += 1,
        }
        line.clear();
    }
    if damaged > 0 {
        eprintln!("warning: {} has {damaged} damaged lines, which are left out", path.display());
    }
    Ok(())
}

/// Replaces the journal of one folder by the wanted lines of another's.
pub(super) fn copy(from: &Path, to: &Path, is_wanted: impl Fn(&Record) -> bool) -> Result<(), Error> {
    fill_atomically(&to.join(FILE), |file| {
        let mut copy = BufWriter::new(file);
        for line in BufReader::new(File::open(from.join(FILE))?).split(b'\n') {
            let line = line?;
            if decode(&line).is_some_and(|record| is_wanted(&record)) {
                copy.write_all(&line).and_then(|()| copy.write_all(b"\n"))?;
            }
        }
        copy.into_inner()?.sync_data()
    })
}

pub(in crate::experiment::run) struct Journal {
    file: File,
    path: PathBuf,
    synced: Instant,
    /// After a failed write the file may end in half a line, and nothing may follow that.
    failure: Option<Error>,
}

impl Journal {
    pub(super) fn open(folder: &Path) -> Result<Journal, Error> {
        let path = folder.join(FILE);
        let open = || {
            let mut file = File::options().read(true).write(true).create(true).truncate(false).open(&path)?;
            let whole = end_of_last_line(&mut file)?;
            file.set_len(whole)?;
            file.seek(SeekFrom::Start(whole)).map(|_| file)
        };
        let file = open().map_err(|cause| Error::io("write the file", &path, &cause))?;
        Ok(Journal { file, path, synced: Instant::now(), failure: None })
    }

    pub fn append(&mut self, record: &Record) -> Result<(), Error> {
        if self.failure.is_none() {
            let record = serde_json::to_vec(record).expect("a record is plain data");
            let line = [opening(&record).as_bytes(), &record, b"}\n"].concat();
            self.failure =
                self.file.write_all(&line).err().map(|cause| Error::io("write the file", &self.path, &cause));
        }
        match &self.failure {
            Some(error) => Err(error.clone()),
            None if self.synced.elapsed() >= SYNC_EVERY => self.sync(),
            None => Ok(()),
        }
    }

    pub fn sync(&mut self) -> Result<(), Error> {
        self.synced = Instant::now();
        self.file.sync_data().map_err(|cause| Error::io("write the file", &self.path, &cause))
    }
}

fn end_of_last_line(file: &mut File) -> std::io::Result<u64> {
    let (mut end, mut block) = (file.metadata()?.len(), [0; 4096]);
    while end > 0 {
        let start = end.saturating_sub(block.len() as u64);
        let block = &mut block[..(end - start) as usize];
        file.seek(SeekFrom::Start(start))?;
        file.read_exact(block)?;
        if let Some(newline) = block.iter().rposition(|&byte| byte == b'\n') {
            return Ok(start + newline as u64 + 1);
        }
        end = start;
    }
    Ok(0)
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn record(run: usize, (message, value): &(String, f64)) -> Record {
        let outcome = Outcome { message: message.clone(), value: Some(*value), ..Outcome::default() };
        let (instance, solver, fingerprint) = Default::default();
        Record { instance, solver, run: run as u64, seed: 1, fingerprint, outcome }
    }

    fn append(folder: &Path, runs: &[(String, f64)], from: usize) -> Vec<u8> {
        let mut journal = Journal::open(folder).unwrap();
        runs.iter().enumerate().skip(from).for_each(|(run, said)| journal.append(&record(run, said)).unwrap());
        std::fs::read(folder.join(FILE)).unwrap()
    }

    /// Reads the journal cut at a byte, then resumes it.
    fn check_cut(folder: &Path, runs: &[(String, f64)], whole: &[u8], cut: usize) {
        std::fs::write(folder.join(FILE), &whole[..cut]).unwrap();
        let mut found = Vec::new();
        let note = |record: Record| {
            found.push((record.outcome.message, record.outcome.value.unwrap()));
            Ok(())
        };
        read(folder, note).unwrap();
        let finished = whole[..cut].iter().filter(|&&byte| byte == b'\n').count();
        assert_eq!(found, runs[..finished], "cut at {cut}");
        assert!(append(folder, runs, finished) == whole, "cut at {cut}");
    }

    #[test]
    fn every_cut_of_a_short_journal_is_mended() {
        let (folder, runs) = (tempfile::tempdir().unwrap(), [("é\n}".to_owned(), 0.1), (String::new(), -1e300)]);
        let whole = append(folder.path(), &runs, 0);
        (0..=whole.len()).for_each(|cut| check_cut(folder.path(), &runs, &whole, cut));
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 128,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        /// Some lines are longer than the blocks in which the end of the last one is sought.
        #[test]
        fn a_journal_cut_at_any_byte_keeps_its_whole_lines_and_resumes_to_the_same_bytes(
            runs in vec((vec(any::<char>(), 0..12), 1..500_usize, proptest::num::f64::NORMAL), 1..6),
            cut: prop::sample::Index,
        ) {
            let runs: Vec<_> =
                runs.into_iter().map(|(text, times, value)| (String::from_iter(text).repeat(times), value)).collect();
            let folder = tempfile::tempdir().unwrap();
            let whole = append(folder.path(), &runs, 0);
            check_cut(folder.path(), &runs, &whole, cut.index(whole.len() + 1));
        }
    }
}
