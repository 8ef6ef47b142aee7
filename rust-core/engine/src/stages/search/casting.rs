//! Chooses the few sites whose rows are likeliest to reach a survivor, and sets the scene for each.

use super::leads::Lead;
use super::looks;
use super::quarry::Quarry;
use super::scene::Scene;
use super::variety::unlike;
use crate::java::assertions::operands;
use crate::java::code::{Code, TestCode};
use crate::java::syntax::traced;
use crate::model::ids::{AssertionId, SiteId, Step};
use crate::model::names::top_level_of;
use crate::model::sight::Look;
use crate::model::test::{Binding, Form, Site};
use crate::model::types::Type;
use std::collections::HashSet;
use std::sync::Arc;

const TARGETS_PER_SURVIVOR: usize = 3;
/// Where the first keeps some arguments as they are, those decide what a row can reach. So it gets more sites.
const FURTHER_SITES: usize = 2;
/// A scene looks at so many sights and assertions, from its site on.
const MOST_PLACES: usize = 6;
const MOST_LOOKS: usize = 40;
/// A test with more assertions does without those before its site.
const MANY_ASSERTIONS: usize = 8;

/// Positions in `observed`, each with a site, and whether its target is in the survivor's class.
pub fn sites_for(
    quarry: &Quarry,
    lead: &Lead,
    observed: &[Arc<Scene>],
    code: &Code,
) -> Vec<(usize, SiteId, bool)> {
    let survivor = quarry.survivor;
    let class = top_level_of(&survivor.id().class).replace('.', "/");
    let mut sites = Vec::new();
    for (position, scene) in observed.iter().enumerate().filter(|(_, it)| quarry.may_try(it.subject.test)) {
        let (test, Some(distance)) = (code.of(scene.subject.test), lead.distance(&scene.opening[0].lines))
        else {
            continue;
        };
        for ((id, site), originals) in test.test.sites.iter_enumerated().zip(&scene.subject.originals) {
            let is_of_class = site.target.implementations.iter().any(|it| top_level_of(it) == class);
            let leads_there = is_of_class && lead.methods.contains(&site.target.name);
            let call = test.at(site.calls[0]);
            if originals.is_ok() && (test.is_in_plain_view(call) || !test.body().holds(call)) {
                let has_result = test.sights.iter().any(|it| it.node == call.id);
                let has_text = site.target.parameters.iter().any(|it| it.kind.is_rich());
                let nearness =
                    (scene.needs_own_table, !leads_there, !is_of_class, !leads_there && distance > 0);
                let form = (!has_result, test.row_parameters().is_empty(), test.has_class_table, !has_text);
                sites.push(((nearness, form), position, id, &site.target));
            }
        }
    }
    sites.sort();
    let mut targets = HashSet::new();
    let distinct = sites.iter().filter(|(.., target)| targets.insert(&target.id));
    let mut chosen: Vec<_> = distinct.take(TARGETS_PER_SURVIVOR).collect();
    if let Some(&((nearness, _), first, _, target)) = sites.first().filter(|it| !it.3.uncaptured.is_empty()) {
        let lines = |position: usize| &observed[position].opening[0].lines;
        let same = sites.iter().filter(|((other, _), .., it)| *other == nearness && it.id == target.id);
        let further = unlike(&survivor.mutant.place, [lines(first)], same.map(|it| (it, lines(it.1))));
        chosen.extend(further.take(FURTHER_SITES));
    }
    chosen
        .iter()
        .map(|(((_, _, is_foreign, _), _), position, site, _)| (*position, *site, !is_foreign))
        .collect()
}

/// It has no shots yet.
pub fn scene<'s, 't>(observed: &Scene<'s, 't>, id: SiteId, code: &Code) -> Scene<'s, 't> {
    let (subject, test) = (observed.subject, code.of(observed.subject.test));
    let (site, call) = (&test.sites[id], test.span_of(&test.sites[id]));
    let laws: Vec<_> =
        subject.laws.iter().filter(|it| std::ptr::eq(it.variant.candidate.site, site)).collect();
    let found = subject.originals[id].iter().flat_map(|it| &it.links).copied();
    let links: Vec<Binding> = match laws.iter().find(|law| law.variant.is_linked()) {
        Some(law) => law.variant.links.clone(),
        None => found.filter(|link| is_meant(test, site, link)).collect(),
    };
    let round_trips = test.assertions.keys().filter(|it| is_round_trip(test, site, &links, *it));
    let laws: Vec<AssertionId> =
        laws.iter().flat_map(|law| law.assertions.clone()).chain(round_trips).collect();

    let end = end_of_influence(test, site);
    let sights: Vec<_> = test
        .sights
        .keys()
        .filter(|it| (call.end..=end).contains(&test.sight(*it).end()))
        .take(MOST_PLACES)
        .collect();
    let mut looks: Vec<Look> =
        observed.looks.iter().filter(|look| sights.contains(&look.sight)).cloned().collect();
    looks.sort_by_key(|look| looks::rank(test.test, look));
    looks.truncate(MOST_LOOKS);

    let (earlier, later): (Vec<_>, Vec<_>) =
        test.assertions.keys().partition(|it| test.assertions[*it].span.end <= call.start);
    let (near, far) = later.split_at(later.len().min(MOST_PLACES));
    let earlier = earlier.iter().filter(|_| test.assertions.len() > MANY_ASSERTIONS);
    let needless =
        earlier.chain(far).filter(|it| test.assertions[**it].can_be_left_out() && !laws.contains(it));
    // One that follows the row without being a law would hold on a new row only by coincidence.
    let may_judge = |it: &AssertionId| {
        let follows_row = links.iter().any(|link| test.assertion_holds(*it, test.slot(link.slot)));

        test.assertions[*it].form == Form::Free
            && test.assertions[*it].span.end <= end
            && (laws.contains(it) || !follows_row && !test.has_table())
    };
    Scene {
        site: Some(id),
        left_out: needless.map(|it| Step::Assertion(*it)).collect(),
        assertions: near.iter().copied().filter(may_judge).collect(),
        links,
        laws,
        ..Scene::unchanged(subject, looks)
    }
}

/// Up to where a reader takes the checks to be about this site's row.
fn end_of_influence(test: TestCode, site: &Site) -> usize {
    if test.span_of(site).is_empty() {
        return test.body().end();
    }
    let statement = |site: &Site| test.at(site.calls[0]).statement().unwrap_or(test.body());
    let own = statement(site);
    let later = test
        .sites
        .iter()
        .filter(|it| it.target.id == site.target.id && !test.span_of(it).is_empty())
        .map(|it| statement(it).start());
    let has_value =
        test.sights.iter().any(|it| it.node == site.calls[0] && Type::named(&it.type_name).is_some());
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
