//! The linear programme that makes the least slack as large as it can, by a primal-dual interior-point method.
//!
//! Such a method ends amid the best solutions, not at a corner of them (Wright, Primal-Dual Interior-Point Methods,
//! 1997). So where some rows can have no slack, all the others still get some.

const MOST_ITERATIONS: usize = 100;
/// An iteration goes this share of the way to the boundary.
const TO_BOUNDARY: f64 = 0.95;
/// The share of the duality gap that an iteration aims to leave, after a full step. Short steps raise it towards 1.
const LEAST_CENTRING: f64 = 0.15;
/// A pivot below this share of its diagonal entry is mere rounding, and its variable stays put.
const LOST_PIVOT: f64 = 1e-14;
/// The slack sought, in the rows' unit. More is of no use.
const AMPLE_SLACK: f64 = 1.0;
/// The duality gap at which it ends, as a share of the least slack or of the noise.
const FINAL_GAP: f64 = 0.01;

/// A slack that is linear in the variables.
#[derive(Clone)]
pub(super) struct Row {
    pub constant: f64,
    pub terms: Vec<(usize, f64)>,
}

impl Row {
    pub fn at(&self, variables: &[f64]) -> f64 {
        self.constant + self.change(variables)
    }

    fn change(&self, moves: &[f64]) -> f64 {
        self.terms.iter().map(|&(variable, factor)| factor * moves[variable]).sum()
    }
}

/// The work allowed is spent.
pub(super) struct TooLarge;

/// The `count` variables, each within `limit` of 0. Takes its multiplications from `work`.
pub(super) fn widest_slack(
    rows: &[Row],
    count: usize,
    limit: f64,
    noise: f64,
    work: &mut f64,
) -> Result<Vec<f64>, TooLarge> {
    // The least slack is one more variable, the last. The start is feasible, and so are its prices.
    let less_least = |row: &Row| Row { constant: row.constant, terms: [&row.terms[..], &[(count, -1.0)]].concat() };
    let mut rows: Vec<Row> =
        rows.iter().chain([&Row { constant: AMPLE_SLACK, terms: Vec::new() }]).map(less_least).collect();
    let mut variables = vec![0.0; count + 1];
    variables[count] = rows.iter().map(|row| row.constant).fold(0.0, f64::min) - limit;
    let (price, mut pull) = (1.0 / rows.len() as f64, vec![0.0; count + 1]);
    rows.iter().flat_map(|row| &row.terms).for_each(|&(variable, factor)| pull[variable] += price * factor);
    let mut prices = vec![price; rows.len()];
    for (variable, sign) in (0..count).flat_map(|variable| [(variable, 1.0), (variable, -1.0)]) {
        rows.push(Row { constant: limit, terms: vec![(variable, sign)] });
        prices.push(price + (-sign * pull[variable]).max(0.0));
    }

    let mut slacks: Vec<f64> = rows.iter().map(|row| row.at(&variables)).collect();
    let (starts, mut last_step) = (Envelope::starts(&rows, count + 1), 1.0);
    let cost: f64 = starts.iter().enumerate().map(|(row, start)| (row - start) as f64).map(|width| width * width).sum();
    for _ in 0..MOST_ITERATIONS {
        let gap: f64 = slacks.iter().zip(&prices).map(|(slack, price)| slack * price).sum();
        let least = variables[count];
        if (least > noise && gap < least) || gap < FINAL_GAP * noise.max(-least) {
            break;
        }
        *work -= cost / 2.0;
        if *work < 0.0 {
            return Err(TooLarge);
        }
        let aim = gap / rows.len() as f64 * LEAST_CENTRING.max(1.0 - last_step);
        let (mut matrix, mut moves) = (Envelope::zeros(&starts), vec![0.0; count + 1]);
        moves[count] = 1.0;
        for ((row, slack), price) in rows.iter().zip(&slacks).zip(&prices) {
            matrix.add_square(row, price / slack);
            row.terms.iter().for_each(|&(variable, factor)| moves[variable] += factor * aim / slack);
        }
        matrix.solve(&mut moves);
        if !moves.iter().all(|number| number.is_finite()) {
            break;
        }
        let slack_moves: Vec<f64> = rows.iter().map(|row| row.change(&moves)).collect();
        let price_moves: Vec<f64> =
            (0..rows.len()).map(|row| (aim - prices[row] * slack_moves[row]) / slacks[row] - prices[row]).collect();
        let (primal, dual) = (longest_step(&slacks, &slack_moves), longest_step(&prices, &price_moves));
        advance(&mut variables, &moves, primal);
        advance(&mut slacks, &slack_moves, primal);
        advance(&mut prices, &price_moves, dual);
        last_step = primal.min(dual);
    }
    variables.truncate(count);
    Ok(variables)
}

/// At most 1, and short of making any value zero.
fn longest_step(values: &[f64], moves: &[f64]) -> f64 {
    let falling = values.iter().zip(moves).filter(|(_, change)| **change < 0.0);
    falling.map(|(value, change)| -TO_BOUNDARY * value / change).fold(1.0, f64::min)
}

fn advance(values: &mut [f64], moves: &[f64], step: f64) {
    values.iter_mut().zip(moves).for_each(|(value, change)| *value += step * change);
}

/// The lower half of a symmetric matrix, each row from its first entry that is not zero. Cholesky's factor fits in it.
struct Envelope<'a> {
    starts: &'a [usize],
    rows: Vec<Vec<f64>>,
}

impl<'a> Envelope<'a> {
    fn starts(rows: &[Row], count: usize) -> Vec<usize> {
        let mut starts: Vec<usize> = (0..count).collect();
        for row in rows {
            let first = row.terms.iter().map(|&(variable, _)| variable).min().unwrap_or(0);
            row.terms.iter().for_each(|&(variable, _)| starts[variable] = starts[variable].min(first));
        }
        starts
    }

    fn zeros(starts: &'a [usize]) -> Envelope<'a> {
        Envelope { starts, rows: starts.iter().enumerate().map(|(row, start)| vec![0.0; row + 1 - start]).collect() }
    }

    fn add_square(&mut self, row: &Row, weight: f64) {
        for &(ours, factor) in &row.terms {
            for &(theirs, other_factor) in row.terms.iter().filter(|&&(theirs, _)| theirs <= ours) {
                self.rows[ours][theirs - self.starts[ours]] += weight * factor * other_factor;
            }
        }
    }

    /// Replaces the right-hand side by the solution.
    fn solve(mut self, side: &mut [f64]) {
        let dot = |ours: &[f64], theirs: &[f64]| ours.iter().zip(theirs).map(|(a, b)| a * b).sum::<f64>();
        for (index, &start) in self.starts.iter().enumerate() {
            let (above, rest) = self.rows.split_at_mut(index);
            let (diagonal, row) = rest[0].split_last_mut().expect("a row has its diagonal");
            for column in start..index {
                let (other, other_start) = (&above[column], self.starts[column]);
                let from = start.max(other_start);
                let known = dot(&row[from - start..column - start], &other[from - other_start..]);
                row[column - start] = (row[column - start] - known) / other[column - other_start];
            }
            let pivot = *diagonal - dot(row, row);
            *diagonal = if pivot > LOST_PIVOT * *diagonal { pivot.sqrt() } else { f64::INFINITY };
            side[index] = (side[index] - dot(row, &side[start..])) / *diagonal;
        }
        for (index, &start) in self.starts.iter().enumerate().rev() {
            side[index] /= self.rows[index][index - start];
            let solved = side[index];
            advance(&mut side[start..index], &self.rows[index], -solved);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn slacks(rows: &[(f64, &[(usize, f64)])]) -> Vec<f64> {
        let rows: Vec<Row> = rows.iter().map(|&(constant, terms)| Row { constant, terms: terms.into() }).collect();
        let variables = widest_slack(&rows, 2, 10.0, 1e-4, &mut 1e9).ok().unwrap();
        rows.iter().map(|row| row.at(&variables)).collect()
    }

    #[test]
    fn a_chain_shares_its_slack_or_its_shortfall() {
        let chain = |room| slacks(&[(-1.0, &[(0, 1.0)]), (0.0, &[(0, -1.0), (1, 1.0)]), (room, &[(1, -1.0)])]);
        assert!(chain(1.9).iter().all(|&slack| slack > 0.15), "{:?}", chain(1.9));
        assert!(chain(0.1).iter().all(|&slack| (slack + 0.3).abs() < 0.01), "{:?}", chain(0.1));
    }

    #[test]
    fn rows_beside_a_jam_still_get_slack() {
        let found = slacks(&[(-1.0, &[(0, 1.0)]), (1.0, &[(0, -1.0)]), (-2.0, &[(0, -1.0), (1, 1.0)])]);
        assert!(found[0].abs() < 1e-5 && found[1].abs() < 1e-5 && found[2] > 1.0, "{found:?}");
    }
}
