//! Satisfying many clauses.

use super::Lists;
use crate::support::{Fallible, Grow, Watch};

/// The literal that holds when `variable` has `value`.
pub(crate) fn literal(variable: u32, value: bool) -> u32 {
    2 * variable + u32::from(value)
}

/// The scratch memory of MAX-CNF.
#[derive(Default)]
pub(crate) struct MaxCnf {
    /// For each literal, the clauses that have it.
    occurrences: Lists,
    /// For each clause, the chance that it fails if the variables not yet set are set at random.
    risks: Vec<f64>,
    values: Vec<bool>,
}

impl MaxCnf {
    /// Values that satisfy at least as many clauses as random ones do on average: 7/8 of those with three
    /// literals. Each variable in turn takes the value with the better conditional expectation, or false in a tie.
    ///
    /// A clause names no variable twice.
    pub fn solve(&mut self, clauses: &Lists, variable_count: usize, watch: &Watch) -> Fallible<&[bool]> {
        let Self { occurrences, risks, values } = self;
        occurrences.invert(clauses, 2 * variable_count, watch)?;
        risks.set_to(clauses.iter().map(|clause| clause.iter().fold(1.0, |risk, _| risk / 2.0)))?;
        values.reset(variable_count)?;
        for variable in 0..variable_count as u32 {
            let helped_by =
                |value| occurrences.get(literal(variable, value)).iter().map(|&clause| clause as usize);
            let [if_false, if_true] =
                [false, true].map(|value| helped_by(value).map(|c| risks[c]).sum::<f64>());
            let value = if_true > if_false;
            helped_by(value).for_each(|clause| risks[clause] = 0.0);
            helped_by(!value).for_each(|clause| risks[clause] *= 2.0);
            values.push(value);
            watch.tick(1)?;
        }
        Ok(values)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Random;

    #[test]
    fn no_fewer_clauses_hold_than_on_average_over_all_assignments() {
        let (mut random, mut solver) = (Random::new(1), MaxCnf::default());
        for _ in 0..1000 {
            let count = random.below(30);
            let mut clauses = Lists::random(&mut random, count, 7);
            clauses.items.iter_mut().for_each(|item| *item = literal(*item, random.below(2) == 1));
            let satisfied = |mask: u32| {
                clauses
                    .iter()
                    .filter(|clause| clause.iter().any(|item| mask >> (item / 2) & 1 == item % 2))
                    .count()
            };
            let values = solver.solve(&clauses, 7, &Watch::unattended()).unwrap();
            let found = satisfied(values.iter().rev().fold(0, |mask, &value| 2 * mask + u32::from(value)));
            assert!(128 * found >= (0..128).map(satisfied).sum());
        }
    }
}
