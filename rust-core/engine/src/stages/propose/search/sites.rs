//! Chooses the few sites whose rows are likeliest to reach a survivor, and the checks that could follow each.

use super::catching::Exploration;
use super::limits::{
    FURTHER_SITES, MANY_ASSERTIONS, MOST_OBSERVATIONS_OF_A_SITE, MOST_PLACES, TARGETS_PER_SURVIVOR,
};
use super::unchanged::of_checks;
use super::variety::unlike;
use crate::java::assertions::operands;
use crate::java::code::{Code, TestCode};
use crate::java::syntax::traced;
use crate::model::case::SiteArgument;
use crate::model::case::{Check, Input, TestCase};
use crate::model::ids::{AssertionId, Part, SiteId};
use crate::model::mutant::Survivor;
use crate::model::names::{is_named_after, top_level_of};
use crate::model::observation::SubjectSource;
use crate::model::test::{Binding, Form, Site};
use crate::model::types::Type;
use crate::stages::propose::route::Route;
use itertools::Itertools;

/// Positions in `starts`, each with a site, and whether its target is in the survivor's class.
pub fn sites_for(
    survivor: &Survivor,
    route: &Route,
    starts: &[Exploration],
    code: &Code,
) -> Vec<(usize, SiteId, bool)> {
    let class = top_level_of(&survivor.id().class).replace('.', "/");

    let mut sites = Vec::new();
    for (position, start) in starts.iter().enumerate() {
        let (test, Some(distance)) = (code.of(start.case.test()), route.distance(start.lines())) else {
            continue;
        };
        for ((id, site), originals) in test.test.sites.iter_enumerated().zip(&start.case.origin.arguments) {
            let is_of_class = site.target.implementations.iter().any(|it| top_level_of(it) == class);
            let leads_there = is_of_class && route.methods.contains(&site.target.name);
            let call = test.at(site.calls[0]);
            let is_in_view =
                test.is_in_plain_view(call) || !test.body().holds(call) || test.catcher_of(call).is_some();
            // Its captured rows would be those of this moment.
            let reads_clock = call.walk().any(|it| it.is_call() && it.name() == "now");
            if originals.is_ok() && is_in_view && !reads_clock {
                let has_result = test.subjects.iter().any(|it| it.node == call.id);
                let has_text = site.target.parameters.iter().any(|it| it.kind.is_rich());
                let nearness =
                    (start.needs_own_table, !leads_there, !is_of_class, !leads_there && distance > 0);
                let is_home = is_named_after(&test.class, &class);
                let form = (
                    !has_result,
                    !is_home,
                    test.row_parameters().is_empty(),
                    test.has_class_table,
                    !has_text,
                );
                sites.push(((nearness, form), position, id, &site.target));
            }
        }
    }
    sites.sort();
    let distinct = sites.iter().unique_by(|(.., target)| &target.id);
    let mut chosen: Vec<_> = distinct.take(TARGETS_PER_SURVIVOR).collect();
    if let Some(&((nearness, _), first, _, target)) = sites.first().filter(|it| !it.3.uncaptured.is_empty()) {
        let same = sites.iter().filter(|((other, _), .., it)| *other == nearness && it.id == target.id);
        let others = same.map(|it| (it, starts[it.1].lines()));
        chosen.extend(unlike(&survivor.mutant.place, [starts[first].lines()], others).take(FURTHER_SITES));
    }
    let mut found = Vec::new();
    for &(((_, _, is_foreign, _), _), position, site, _) in chosen {
        found.push((position, site, !is_foreign));
    }
    found
}

/// The test with that site's arguments as inputs. It has no rows yet, and only its round trips are known to be general.
pub fn explore<'t>(start: &Exploration<'t>, id: SiteId, records: bool, code: &Code) -> Exploration<'t> {
    let (origin, test) = (&start.case.origin, code.of(start.case.test()));
    let (site, call) = (&test.sites[id], test.span_of(&test.sites[id]));
    let found = origin.arguments[id].iter().flat_map(|it| &it.links).copied();
    let links: Vec<Binding> = found.filter(|link| is_meant(test, site, link)).collect();
    let input = |column| {
        Input::Argument(SiteArgument {
            site: id,
            column,
            links: links.iter().filter(|it| it.column == column).map(|it| it.slot).collect(),
        })
    };
    let end = end_of_influence(test, site);
    let seen_at = |it| {
        let (node, is_left) = (test.subject(it), test.subjects[it].source == SubjectSource::Left);
        node.statement().filter(|_| is_left).unwrap_or(node).end()
    };
    let subjects = test.subjects.keys().filter(|it| (call.end..=end).contains(&seen_at(*it)));
    let subjects: Vec<_> = subjects.take(MOST_PLACES).collect();
    let mut observations: Vec<_> =
        of_checks(&start.case).filter(|it| subjects.contains(&it.subject)).collect();
    observations.sort_by_key(|it| it.accessors.len());

    let (earlier, later): (Vec<_>, Vec<_>) =
        test.assertions.keys().partition(|it| test.assertions[*it].span.end <= call.start);
    let (near, far) = later.split_at(later.len().min(MOST_PLACES));
    let is_trip = |it: &AssertionId| is_round_trip(test, site, &links, *it);
    // One that follows the row and is no round trip would hold on a new row only by coincidence.
    let may_judge = |it: &AssertionId| {
        let follows_row = links.iter().any(|link| test.assertion_holds(*it, test.slot(link.slot)));
        near.contains(it) && test.assertions[*it].span.end <= end && !follows_row && !test.has_table()
    };
    let judges = later.iter().copied().filter(|it| test.assertions[*it].form == Form::Free);
    let judges: Vec<AssertionId> = judges.filter(|it| is_trip(it) || may_judge(it)).collect();
    // An exception that an earlier assertion expects would hide the site's.
    let is_caught = test.catcher_of(test.at(site.calls[0])).is_some();
    let earlier = earlier.iter().filter(|_| is_caught || test.assertions.len() > MANY_ASSERTIONS);
    let needless = earlier.chain(far).filter(|it| test.assertions[**it].can_be_left_out());

    let refusals = [false, true].map(|with_message| Check::Throws { site: id, with_message });
    let checks = (judges.iter().copied().map(Check::Authors))
        .chain(observations.into_iter().take(MOST_OBSERVATIONS_OF_A_SITE).cloned().map(Check::Equals))
        .chain(refusals.into_iter().filter(|_| records && !call.is_empty()));
    let case =
        TestCase::new(origin, (0..site.target.parameters.len()).map(input).collect(), checks.collect());
    let case = case.without(&Vec::from_iter(needless.copied().map(Part::Assertion)));
    Exploration {
        general: (0..judges.len()).filter(|at| is_trip(&judges[*at])).collect(),
        ..Exploration::new(start.needs_own_table, TestCase { own_row: start.case.own_row.clone(), ..case })
    }
}

/// Up to where a reader takes the checks to be about this site's row.
fn end_of_influence(test: TestCode, site: &Site) -> usize {
    if test.span_of(site).is_empty() {
        return test.body().end();
    }
    let statement = |site: &Site| test.at(site.calls[0]).statement().unwrap_or(test.body());
    let own = statement(site);
    let namesakes = test.sites.iter().filter(|it| it.target.id == site.target.id);
    let later = namesakes.filter(|it| !test.span_of(it).is_empty()).map(|it| statement(it).start());
    let has_value =
        test.subjects.iter().any(|it| it.node == site.calls[0] && Type::named(&it.type_name).is_some());
    match test.assertion_at(own) {
        Some(_) if has_value => own.end(),
        _ => later.filter(|start| *start >= own.end()).min().unwrap_or(test.body().end()),
    }
}

/// Whether the argument is to come back from another call. That is a law even where no second row has shown it.
fn is_round_trip(test: TestCode, site: &Site, links: &[Binding], assertion: AssertionId) -> bool {
    operands(test.assertion(assertion)).is_some_and(|both| {
        both.iter().any(|it| links.iter().any(|link| test.slot(link.slot) == *it))
            && !both.iter().any(|it| site.calls.contains(&traced(*it).id))
    })
}

/// A number or a flag often appears again by chance.
fn is_meant(test: TestCode, site: &Site, link: &Binding) -> bool {
    site.target.parameters[link.column].kind.is_rich() || !test.slot(link.slot).is_literal()
}
