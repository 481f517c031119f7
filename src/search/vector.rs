//! The choice of vector instructions at run time.
//!
//! The work is plain arithmetic, compiled once for each path. So all paths agree to the bit.

use std::sync::LazyLock;

/// Instructions that this processor is known to have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Path(Instructions);

#[derive(Clone, Copy, Debug)]
enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Path {
    /// From the narrowest to the widest.
    pub fn available() -> impl Iterator<Item = Path> {
        let paths = [
            (Instructions::Portable, true),
            #[cfg(target_arch = "x86_64")]
            (Instructions::Avx2, is_x86_feature_detected!("avx2")),
            #[cfg(target_arch = "x86_64")]
            (Instructions::Avx512, is_x86_feature_detected!("avx512dq") && is_x86_feature_detected!("avx512vl")),
        ];
        paths.into_iter().filter(|&(_, is_available)| is_available).map(|(instructions, _)| Path(instructions))
    }

    /// The widest path, unless `PACKBENCH_VECTORS` names another that this processor has.
    pub fn widest() -> Path {
        static CHOSEN: LazyLock<Path> = LazyLock::new(|| Path::named(asked_for()));
        *CHOSEN
    }

    /// What to tell a user who asked for a path that is not taken.
    pub fn refusal() -> Option<String> {
        let (asked, taken) = (asked_for()?, Path::widest().name());
        let names: Vec<&str> = Path::available().map(Path::name).collect();
        (asked != taken).then(|| {
            format!("PACKBENCH_VECTORS is {asked:?}, but this processor has {}; using {taken}", names.join(", "))
        })
    }

    fn named(name: Option<String>) -> Path {
        let named = Path::available().find(|path| Some(path.name()) == name.as_deref());
        named.or(Path::available().last()).unwrap_or(Path(Instructions::Portable))
    }

    pub fn has_avx(self) -> bool {
        !matches!(self.0, Instructions::Portable)
    }

    fn name(self) -> &'static str {
        match self.0 {
            Instructions::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => "avx2",
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => "avx512",
        }
    }

    /// Does the work with these instructions. Only what is inlined into `work` gains from them.
    #[inline(always)]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        match self.0 {
            Instructions::Portable => work(),
            // SAFETY: only `available` makes these two paths, and only on a processor that has their instructions.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => unsafe { with_avx2(work) },
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => unsafe { with_avx512(work) },
        }
    }
}

fn asked_for() -> Option<String> {
    std::env::var("PACKBENCH_VECTORS").ok().filter(|name| !name.is_empty())
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512dq,avx512vl")]
fn with_avx512<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// The minimum as one instruction. `f64::min` takes several, to pass over a NaN.
#[inline(always)]
pub(crate) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(crate) fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
pub(crate) fn positive_part(number: f64) -> f64 {
    greater(number, 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_path_can_be_forced_and_any_other_name_gives_the_widest() {
        assert!(Path::available().all(|path| Path::named(Some(path.name().to_owned())).name() == path.name()));
        assert_eq!(Some(Path::named(Some("neon".to_owned())).name()), Path::available().last().map(Path::name));
    }
}
