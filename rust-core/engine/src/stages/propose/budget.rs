//! Which survivors get guided rows, where there are more than the search can afford.

use crate::model::mutant::Survivor;
use itertools::Itertools;
use std::collections::HashMap;

/// How near the sites that are chosen for a survivor come to it.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub enum Prospects {
    /// It has none, and so costs nothing.
    NoSite,
    InItsClass,
    Elsewhere,
}

/// Those that are afforded and the rest, each in the given order. Every method has its turn before any has a second.
pub fn afford<'t>(
    survivors: &[&'t Survivor],
    prospects: &[Prospects],
    most: usize,
) -> (Vec<&'t Survivor>, Vec<&'t Survivor>) {
    let mut turns = HashMap::new();
    let mut order = Vec::new();
    for position in prospects.iter().positions(|it| *it != Prospects::NoSite) {
        let survivor = survivors[position];
        let id = survivor.id();
        let turn =
            turns.entry((&id.class, &id.method, &id.descriptor)).and_modify(|it| *it += 1).or_insert(0);
        order.push((survivor.change.is_trivial, prospects[position], *turn, position));
    }
    order.sort_unstable();
    let mut is_left = vec![false; survivors.len()];
    order.iter().skip(most).for_each(|(.., position)| is_left[*position] = true);
    let with =
        |wanted: bool| survivors.iter().zip(&is_left).filter(|it| *it.1 == wanted).map(|it| *it.0).collect();
    (with(false), with(true))
}

#[cfg(test)]
mod tests {
    use super::Prospects::*;
    use super::*;
    use crate::model::mutant::{Change, Mutant, MutantId};

    #[test]
    fn each_method_has_a_turn_and_a_survivor_without_a_site_takes_none() {
        let survivor = |(method, line): (&str, usize)| {
            let (class, descriptor, mutator, description, place) = Default::default();
            let id = MutantId { class, method: method.to_owned(), descriptor, mutator, indexes: vec![line] };
            let change = Change { is_trivial: method == "get", ..Change::default() };
            let mutant = Mutant {
                id,
                line,
                description,
                place,
                is_filtered: false,
                is_generated: false,
                lambda: Default::default(),
            };
            Survivor { mutant, change, is_reached: true, is_behind_state: false }
        };
        let all: Vec<_> = ["get", "far", "a", "a", "b", "none"].into_iter().zip(1..).map(survivor).collect();
        let prospects = [InItsClass, Elsewhere, InItsClass, InItsClass, InItsClass, NoSite];
        let left = |most| -> Vec<usize> {
            afford(&Vec::from_iter(&all), &prospects, most).1.iter().map(|it| it.mutant.line).collect()
        };
        assert_eq!([2, 3, 4, 5].map(left), [vec![1, 2, 4], vec![1, 2], vec![1], vec![]]);
    }
}
