//! Picks the tests that are least like those tried already. A fault may show only in a state that few tests build.

use crate::model::points::Lines;
use std::cmp::Reverse;

/// Of `others`, each next one that runs the most new lines in the class of `place`. The earlier wins a tie.
pub fn unlike<'l, T>(
    place: &Lines,
    tried: impl IntoIterator<Item = &'l Lines>,
    others: impl IntoIterator<Item = (T, &'l Lines)>,
) -> impl Iterator<Item = T> {
    let known = Lines::union_of(&tried.into_iter().map(|it| it.in_classes_of(place)).collect::<Vec<_>>());
    let mut others: Vec<(T, Lines)> =
        others.into_iter().map(|(it, lines)| (it, lines.in_classes_of(place).difference(&known))).collect();
    std::iter::from_fn(move || {
        others.retain(|(_, new)| !new.is_empty());
        let (best, lines) = others.remove((0..others.len()).min_by_key(|at| Reverse(others[*at].1.len()))?);
        others.iter_mut().for_each(|(_, new)| *new = new.difference(&lines));
        Some(best)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::made::branches;

    #[test]
    fn only_new_lines_of_the_same_class_count() {
        let elsewhere = Lines::from(vec![(1 << 20, 0xff)]);
        let others = [branches(0b0011), elsewhere, branches(0b1_0000), branches(0b1101), branches(0b1100)];
        let picked: Vec<_> = unlike(&branches(1), [&branches(0b0011)], (0..).zip(&others)).collect();
        assert_eq!(picked, [3, 2]);
    }
}
