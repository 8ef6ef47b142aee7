//! The test of the suite that comes nearest to a survivor.

use super::quoted;
use super::way::is_method;
use crate::java::syntax::Node;
use crate::model::mutant::Survivor;
use crate::model::names::is_named_after;
use crate::model::suite::CoveringTest;
use std::cmp::Reverse;

/// `place` is its code, where that is at hand.
pub fn of(survivor: &Survivor, place: Option<Node>, tests: &[CoveringTest]) -> String {
    let (mutant, class) = (&survivor.mutant, &survivor.id().class);
    let in_class = Vec::from_iter(tests.iter().filter(|it| it.reach.lines.shares_class_with(&mutant.place)));
    // A test that is not named after the class is about it if it runs much of that, and little else.
    let focus = |test: &CoveringTest| {
        test.reach.lines.in_classes_of(&mutant.place).len().pow(2) * 100 / test.reach.lines.len()
    };
    let best = |runs: &dyn Fn(&CoveringTest) -> bool, is_far: bool| {
        let all = in_class.iter().filter(|it| runs(it));
        let best = all.min_by_key(|it| {
            // The shortest may only have made an object of the class.
            let known = is_far.then(|| Reverse(it.reach.lines.in_classes_of(&mutant.place).len()));
            ((!is_named_after(&it.class, class)).then(|| Reverse(focus(it))), known, it.reach.lines.len())
        })?;
        let with_outer = best.class.rsplit('.').next()?.replace('$', ".");
        Some(quoted(&format!("{with_outer}#{}", best.method)))
    };
    if let Some(test) = best(&|it| mutant.is_run_by(&it.reach.lines), false) {
        return format!("The nearest test is {test}, which runs code on line {}.", mutant.line);
    }
    let first = place.and_then(|it| it.ancestors().find(is_method)).map_or(mutant.line, Node::line);
    let before = (first..mutant.line).rev().find_map(|line| {
        let point = mutant.place.other_line(mutant.line, line);
        Some((best(&|it| it.reach.lines.meets(&point), false)?, line))
    });
    match (before, best(&|_| true, true)) {
        (Some((test, line)), _) => {
            format!("The nearest test is {test}, which runs line {line} of the method.")
        }
        (None, Some(test)) => {
            format!("The nearest test is {test}, which runs other code of the class.")
        }
        (None, None) => "No test of this module runs the class.".to_owned(),
    }
}
