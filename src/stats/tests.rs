//! Each test against brute force or a known figure, and the cases that published tools have got wrong.

use rand::{RngExt, SeedableRng};

use super::distributions::nemenyi_quantile;
use super::friedman::{enumerated_p, sampled_p};
use super::intervals::Mean;
use super::mann_whitney::mann_whitney;
use super::ranks::ranks;
use super::wilcoxon::signed_ranks;
use super::*;
use crate::search::Generator;

const FAILED: f64 = f64::INFINITY;
const ABSENT: f64 = f64::NAN;

fn table<const SOLVERS: usize>(rows: &[[f64; SOLVERS]]) -> Scores {
    let cell =
        |&value: &f64| Cell::of_runs(if value.is_nan() { vec![] } else { vec![Some(value)] }, Summary::Mean, false);
    let block = |(index, row): (usize, &[f64; SOLVERS])| Block {
        name: format!("i{index}"),
        is_maximized: false,
        cells: row.iter().map(cell).collect(),
    };
    let solvers = ('A'..).take(SOLVERS).map(String::from).collect();
    Scores { solvers, blocks: rows.iter().enumerate().map(block).collect() }
}

fn analysed(scores: &Scores, missing: Missing) -> Analysis {
    analyse(scores, Settings { alpha: 0.05, missing, ..Settings::default() })
}

fn mean_ranks(analysis: &Analysis) -> Vec<f64> {
    analysis.mean_ranks.iter().map(|(_, rank)| *rank).collect()
}

#[track_caller]
fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance, "{value} is not {expected}");
}

#[test]
fn each_instance_ranks_in_its_own_direction() {
    let mut scores = table(&[[1.0, 2.0, 3.0], [30.0, 20.0, 10.0]]);
    assert_eq!(mean_ranks(&analysed(&scores, Missing::Auto)), [2.0, 2.0, 2.0]);
    scores.blocks[1].is_maximized = true;
    let analysis = analysed(&scores, Missing::Auto);
    assert_eq!(mean_ranks(&analysis), [1.0, 2.0, 3.0]);
    assert_eq!((analysis.pairs[0].test.wins, analysis.pairs[0].test.losses), (2, 0));
}

#[test]
fn equal_scores_leave_the_corrected_statistic_undefined() {
    let analysis = analysed(&table(&[[5.0; 3]; 8]), Missing::Auto);
    let (friedman, fisher) = (&analysis.friedman, &analysis.iman_davenport);
    assert_eq!([friedman.statistic, friedman.p, friedman.p_permutation, fisher.statistic, fisher.p], [None; 5]);
    assert_eq!((friedman.statistic_uncorrected, friedman.p_uncorrected), (Some(0.0), Some(1.0)));
    assert!(analysis.pairs.iter().all(|pair| pair.holm_p == 1.0 && pair.better.is_none()));
}

#[test]
fn one_order_on_every_instance_gives_an_infinite_f_and_p_zero() {
    for row in [[1.0, 2.0, 3.0], [1.0, 1.0, 3.0]] {
        let fisher = analysed(&table(&[row; 7]), Missing::Auto).iman_davenport;
        assert_eq!((fisher.statistic, fisher.p), (Some(f64::INFINITY), Some(0.0)));
    }
    // The first instance may have any order, and each later one repeats it with a chance of 1 in 6.
    let friedman = analysed(&table(&[[1.0, 2.0, 3.0]; 4]), Missing::Auto).friedman;
    assert!(friedman.is_exact);
    assert_near(friedman.p_permutation.unwrap(), 1.0 / 216.0, 1e-15);
}

#[test]
fn with_two_solvers_friedman_is_the_sign_test() {
    let rows = [vec![[1.0, 2.0]; 9], vec![[2.0, 1.0]; 1], vec![[1.0, 1.0]; 3]].concat();
    let analysis = analysed(&table(&rows), Missing::Auto);
    assert_near(analysis.friedman.statistic.unwrap(), 8.0 * 8.0 / 10.0, 1e-12);
    assert_near(analysis.friedman.p_permutation.unwrap(), 22.0 / 1024.0, 1e-15);
    assert_near(analysis.nemenyi_cd.unwrap(), 1.959964 / 13.0_f64.sqrt(), 1e-6);
    assert_eq!((analysis.pairs[0].holm_p, analysis.pairs[0].better.as_deref()), (22.0 / 1024.0, Some("A")));
}

#[test]
fn rounding_noise_breaks_no_tie() {
    assert_eq!(ranks(&[0.1 + 0.2, 0.3, 0.300001]), [1.5, 1.5, 3.0]);
    assert_eq!(ranks(&[2e-15, 1e-15, 1e12 + 1.0, 1e12, FAILED, FAILED]), [2.0, 1.0, 4.0, 3.0, 5.5, 5.5]);
    let test = signed_ranks(&[(0.1, 0.3), (1000.7, 1000.5), (0.3, 0.1 + 0.2)]);
    assert_eq!((test.ties, test.rank_sum_wins, test.rank_sum_losses), (1, 1.5, 1.5));
}

#[test]
fn zero_differences_neither_help_nor_hurt() {
    let wins: Vec<(f64, f64)> = (1..=6).map(|margin| (0.0, f64::from(margin))).collect();
    let test = signed_ranks(&[wins, vec![(4.0, 4.0); 500]].concat());
    assert_eq!((test.p, test.ties, test.is_exact), (2.0 / 64.0, 500, true));
    assert_eq!([1, 3, 190].map(|tests| instances_needed(tests, 0.05)), [6, 7, 13]);
}

#[test]
fn a_failure_ranks_last_and_an_absence_drops_the_instance() {
    let scores = table(&[[1.0, 2.0, ABSENT], [FAILED, 2.0, ABSENT], [ABSENT, 2.0, ABSENT]]);
    let by_default = analysed(&scores, Missing::Auto);
    assert_eq!(mean_ranks(&by_default), [1.5, 1.5]);
    assert_eq!(by_default.gaps.ranked_last["A"], ["i1"]);
    assert_eq!(by_default.gaps.instances_left_out, ["i2"]);
    assert_eq!(by_default.gaps.solvers_left_out, ["C"]);
    assert_eq!(by_default.pairs[0].test.rank_sum_losses, 2.0);
    assert_eq!(mean_ranks(&analysed(&scores, Missing::Last)), [5.0 / 3.0, 4.0 / 3.0]);
    assert_eq!(mean_ranks(&analysed(&scores, Missing::Drop)), [1.0, 2.0]);
}

#[test]
fn a_few_lucky_runs_make_no_mean() {
    let score = |runs: &[Option<f64>], summary| Cell::of_runs(runs.to_vec(), summary, true).score;
    let (mostly_good, lucky) = ([Some(4.0), None, Some(8.0)], [None, Some(8.0), None]);
    let summaries = [Summary::Best, Summary::Mean, Summary::Median];
    assert_eq!(summaries.map(|summary| score(&mostly_good, summary)), [8.0, 6.0, 4.0].map(Score::Value));
    assert_eq!(summaries.map(|summary| score(&lucky, summary)), [Score::Value(8.0), Score::Failed, Score::Failed]);
}

#[test]
fn nemenyis_quantiles_are_those_of_demsars_table_5() {
    for (solvers, at_5, at_10) in [(2, 1.960, 1.645), (4, 2.569, 2.291), (10, 3.164, 2.920)] {
        assert_near(nemenyi_quantile(0.05, solvers), at_5, 5e-4);
        assert_near(nemenyi_quantile(0.10, solvers), at_10, 5e-4);
    }
}

#[test]
fn holm_steps_down_and_never_reorders() {
    assert_eq!(holm(&[0.25, 0.0625, 0.75, 0.078125]), [0.5, 0.25, 0.75, 0.25]);
}

#[test]
fn sampled_permutations_agree_with_all_of_them() {
    let rows = vec![vec![2, 4, 6, 8], vec![3, 3, 6, 8], vec![2, 4, 6, 8], vec![2, 6, 6, 6], vec![2, 4, 6, 8]];
    for observed in [2540, 2640, 2740] {
        assert_near(sampled_p(rows.clone(), observed), enumerated_p(&rows, observed).unwrap(), 0.01);
    }
}

#[test]
fn exact_tests_agree_with_counting_every_case() {
    let mut generator = Generator::seed_from_u64(7);
    let chosen = |mask: u32, values: &[f64]| -> Vec<f64> {
        values.iter().enumerate().filter(|(index, _)| mask >> index & 1 == 1).map(|(_, &value)| value).collect()
    };
    for _ in 0..20 {
        let values: Vec<f64> = (0..9).map(|_| f64::from(generator.random_range(1..6))).collect();
        let (ranks, signs) = (ranks(&values), generator.random_range(1..511_u32));
        let distance = |mask: u32| (chosen(mask, &ranks).iter().sum::<f64>() - 22.5).abs();
        let costs: Vec<_> =
            (0..9).map(|i| if signs >> i & 1 == 1 { (0.0, values[i]) } else { (values[i], 0.0) }).collect();
        let extreme = (0..512).filter(|&mask| distance(mask) >= distance(signs)).count();
        assert_near(signed_ranks(&costs).p, extreme as f64 / 512.0, 1e-15);

        let a12 = |mask: u32| {
            let (first, second) = (chosen(mask, &values), chosen(!mask, &values));
            let points = first.iter().flat_map(|a| second.iter().map(move |b| u8::from(a < b) + u8::from(a <= b)));
            f64::from(points.sum::<u8>()) / (2 * first.len() * second.len()) as f64
        };
        let splits: Vec<u32> = (0..512_u32).filter(|mask| mask.count_ones() == signs.count_ones()).collect();
        let extreme = splits.iter().filter(|&&mask| (a12(mask) - 0.5).abs() >= (a12(signs) - 0.5).abs() - 1e-12);
        let test = mann_whitney(&chosen(signs, &values), &chosen(!signs, &values));
        assert_near(test.a12, a12(signs), 1e-15);
        assert_near(test.p, extreme.count() as f64 / splits.len() as f64, 1e-15);
    }
}

#[test]
fn large_samples_take_the_normal_approximation() {
    // U = 0 against a mean of 450 and a variance of 30 * 30 * 61 / 12.
    let (low, high): (Vec<f64>, Vec<f64>) = (0..30).map(|run| (f64::from(run), f64::from(run + 30))).unzip();
    assert_near(mann_whitney(&low, &high).p, 3.019859e-11, 1e-16);
    assert_eq!(mann_whitney(&[3.0; 30], &[3.0; 30]).p, 1.0);
    // Equal sizes make it the sign test: z = (120 - 80) / √200.
    let test = signed_ranks(&[vec![(0.0, 1.0); 120], vec![(1.0, 0.0); 80]].concat());
    assert_near(test.p, 0.004677735, 1e-9);
}

#[test]
fn intervals_are_those_of_students_table() {
    // Each mean has the variance 1. The quantiles for 2 and 4 degrees of freedom are 4.3027 and 2.7764.
    let mean = |centre: f64| Mean::new(&[-1.0, 0.0, 1.0].map(|step| centre + step * 3.0_f64.sqrt())).unwrap();
    assert_near(mean(10.0).interval(0.05).unwrap()[1], 14.3027, 1e-4);
    assert_near(mean(10.0).less(mean(7.0)).interval(0.05).unwrap()[0], 3.0 - 2.7764 * 2.0_f64.sqrt(), 1e-4);
    let constant = Mean::new(&[0.1; 3]).unwrap();
    assert_eq!(constant.less(constant).interval(0.05), Some([0.0; 2]));
}

#[test]
fn the_strict_rank_sum_test_counts_where_the_normal_form_is_too_bold() {
    // The one odd run falls among the 3 with a chance of 3 in 33.
    assert!(mann_whitney(&[0.0, 1.0, 1.0], &[1.0; 30]).p < 0.01);
    assert_near(mann_whitney_strict(&[1.0; 30], &[0.0, 1.0, 1.0]).p, 3.0 / 33.0, 1e-12);
    // All 4 odd runs fall on one side.
    let odd: Vec<f64> = (0..30).map(|run| f64::from(run.min(4))).collect();
    assert_near(mann_whitney_strict(&odd, &[4.0; 30]).p, 2.0 * 27_405.0 / 487_635.0, 1e-12);
}

#[test]
fn a_failed_run_costs_more_than_any_run_in_either_direction() {
    let means = |first: &[Option<f64>], second: &[Option<f64>], is_maximized| {
        let block = Block::of_runs(String::new(), vec![first.to_vec(), second.to_vec()], Summary::Mean, is_maximized);
        [0, 1].map(|solver| block.cells[solver].value().unwrap())
    };
    let all = [10.0, 11.0, 12.0, 13.0].map(Some);
    assert_eq!(means(&[all[0], all[1], None, Some(f64::NAN)], &all, false), [13.25, 11.5]);
    assert_eq!(means(&[None, None, all[2], all[3]], &all, true), [9.75, 11.5]);
    assert_eq!(means(&[Some(7.0), None], &[Some(7.0); 2], true), [3.5, 7.0]);
    assert_eq!(means(&[Some(0.0), None], &[Some(0.0); 2], false), [0.5, 0.0]);
}

#[test]
fn a_tolerance_ties_scores_but_no_chain_of_them() {
    let block = table(&[[1.2, 0.0, 0.6, 1.8, FAILED]]).blocks.remove(0).within(1.0);
    assert_eq!((block.costs(), block.run_costs(2)), (vec![1.2, 0.0, 0.0, 1.2, FAILED], vec![0.0]));
}

#[test]
fn ratios_serve_where_scales_differ_tenfold_and_scores_keep_their_sign() {
    let chosen = |rows: &[[f64; 2]]| analysed(&table(rows), Missing::Auto).differences;
    assert_eq!(chosen(&[[1.0, 2.0], [19.0, FAILED]]), Differences::Absolute);
    assert_eq!(chosen(&[[1.0, 2.0], [20.0, FAILED]]), Differences::Relative);
    assert_eq!(chosen(&[[0.0, 2.0], [200.0, 100.0]]), Differences::Absolute);
    let costs = [(0.0, 1.0), (-0.0, -1.0), (-1.0, 1.0), (FAILED, 1.0), (-1.0, FAILED), (FAILED, FAILED), (0.0, 0.0)];
    assert_eq!(Differences::Relative.of(&costs), [-FAILED, FAILED, -FAILED, FAILED, -FAILED, 0.0, 0.0]);
    assert_near(Differences::Relative.between(-4.0, -2.0), -std::f64::consts::LN_2, 1e-15);
}

#[test]
fn performance_ratios_follow_each_direction_and_a_failure_is_never_within_reach() {
    let mut scores = table(&[[2.0, 6.0], [10.0, 40.0], [FAILED, 3.0], [FAILED, FAILED], [0.0, 1.0], [1.0, ABSENT]]);
    scores.blocks[1].is_maximized = true;
    let expected = vec![("A", vec![1.0, 4.0, FAILED, FAILED]), ("B", vec![1.0, 1.0, 3.0, FAILED])];
    let profiles = performance_ratios(&scores, Missing::Auto);
    assert_eq!((profiles.ratios, profiles.undefined), (expected, vec!["i4"]));
}

#[test]
fn no_solver_beats_all_others_while_a_single_run_is_ahead_of_it() {
    let mut scores = table(&[[0.0; 3]]);
    for (solver, runs) in [(1, 10..20), (2, 20..30)] {
        scores.blocks[0].cells[solver] =
            Cell::of_runs(runs.map(|run| Some(f64::from(run))).collect(), Summary::Mean, false);
    }
    assert_eq!(analysed(&scores, Missing::Auto).per_instance[0].winner, None);
}
