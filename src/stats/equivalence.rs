//! Whether two solvers are practically the same: two one-sided signed-rank tests, and the region that they rest on.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::differences::Differences;
use super::wilcoxon::signed_ranks;

/// The region of practical equivalence: a difference within it, either way, is too small to matter.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(try_from = "Written", into = "Written")]
pub(crate) enum Rope {
    /// The larger score exceeds the smaller by at most so many percent.
    Percent(f64),
    /// In the units of the scores.
    Absolute(f64),
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged, expecting = "give a percentage such as \"1%\", or a number in the units of the scores")]
enum Written {
    #[cfg_attr(test, schemars(extend("exclusiveMinimum" = 0)))]
    Number(f64),
    Text(String),
}

impl Rope {
    pub const USUAL: Rope = Rope::Percent(1.0);

    /// The kind of differences that it bounds, and its bound on them.
    pub fn bound(self) -> (Differences, f64) {
        match self {
            Rope::Percent(percent) => (Differences::Relative, libm::log1p(percent / 100.0)),
            Rope::Absolute(width) => (Differences::Absolute, width),
        }
    }
}

impl FromStr for Rope {
    type Err = String;
    fn from_str(text: &str) -> Result<Rope, String> {
        let percent = text.trim().strip_suffix('%');
        let width = percent.unwrap_or(text).trim().parse().ok().filter(|width: &f64| width.is_finite() && *width > 0.0);
        width.map(if percent.is_some() { Rope::Percent } else { Rope::Absolute }).ok_or_else(|| {
            format!(
                "`{text}` is no width above 0; give a percentage such as 1%, or a number in the units of the scores"
            )
        })
    }
}

impl fmt::Display for Rope {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Rope::Percent(percent) => write!(out, "{percent}%"),
            Rope::Absolute(width) => write!(out, "{width}"),
        }
    }
}

impl TryFrom<Written> for Rope {
    type Error = String;
    fn try_from(written: Written) -> Result<Rope, String> {
        match written {
            Written::Number(width) => width.to_string().parse(),
            Written::Text(text) => text.parse(),
        }
    }
}

impl From<Rope> for Written {
    fn from(rope: Rope) -> Written {
        match rope {
            Rope::Percent(_) => Written::Text(rope.to_string()),
            Rope::Absolute(width) => Written::Number(width),
        }
    }
}

/// Small when the typical difference lies within `bound` of zero.
pub(crate) fn equivalence_p(differences: &[f64], bound: f64) -> f64 {
    let p_below = |sign: f64| {
        let test = signed_ranks(&differences.iter().map(|difference| (sign * difference, bound)).collect::<Vec<_>>());
        if test.rank_sum_wins > test.rank_sum_losses { test.p / 2.0 } else { 1.0 }
    };
    p_below(1.0).max(p_below(-1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equivalence_needs_both_bounds_and_enough_instances() {
        assert_eq!(equivalence_p(&[0.0; 4], 1.0), 1.0 / 16.0);
        // The one difference beyond the bound is the nearest to it: 2 of the 64 ways to sign six ranks.
        assert_eq!(equivalence_p(&[0.1, -0.2, 0.3, -0.4, 0.5, 1.1], 1.0), 2.0 / 64.0);
        assert_eq!(equivalence_p(&[-2.0; 20], 1.0), 1.0);
    }
}
