//! Adds ready tests to a class of the project. It only ever inserts text.

mod own_rows;
mod pieces;
mod sift;
mod subset;

pub use sift::sift;
pub use subset::with_only;

use super::class::table_place;
use super::concurrency::{jupiter_annotation, needs_lock};
use super::draft::Draft;
use super::excerpts::add_member;
use super::guests::{bare_names, imports_of_guests};
use super::layout::SourceClass;
use super::map_helper::map_helper;
use super::method::{Idiom, Writer};
use super::names::Namer;
use crate::java::code::Code;
use crate::java::expression::ORDERED_MAP;
use crate::java::style::Style;
use crate::java::syntax::{Node, Source};
use crate::model::case::{Place, TestCase};
use crate::model::insertion::Insertions;
use crate::model::ready::{Excerpt, GeneratedFile, TablePlace};
use crate::model::reason::Refusal;
use crate::model::suite::Framework;
use crate::model::test::{Selection, Test};
use itertools::Itertools;
use own_rows::OwnTable;
use pieces::Piece;
use std::collections::HashSet;

/// The tests must share a top-level class and a framework. Gives the name and the excerpt of each.
pub fn write(
    cases: &mut [TestCase],
    selection: &Selection,
    code: &Code,
) -> Result<(Vec<String>, Vec<Excerpt>, GeneratedFile), Refusal> {
    let top = SourceClass::of(cases[0].host().top_level_class(), code)?;
    let mut joined = HashSet::new();
    let crowding = cases.iter_mut().filter(|it| it.joins_table() && !joined.insert(&it.test().method));
    crowding.for_each(|case| case.place = Place::Origin);
    let names = names(cases, &top, code);
    let drafts: Vec<Draft> =
        cases.iter().zip(&names).map(|(it, name)| Draft::of_case(it, name, code)).try_collect()?;
    check_safety(&drafts, &top, selection, code)?;
    let (mut pieces, mut tables, fields) = (Vec::new(), Vec::new(), &HashSet::new());
    for (draft, case) in drafts.iter().zip(cases.iter()) {
        let style = Style::of(draft.test, code.roots.encoding.as_deref());
        let writer = Writer { style: &style, code, idiom: idiom(&draft.test, code), inlines: true, fields };
        let table = case.joins_table().then(|| OwnTable::for_rows_of(draft, &style, code)).flatten();
        let (own, place) = match table {
            Some(table) => (table.pieces(draft, &style, code), table.place(draft)),
            None => members(draft, &writer, &top)?,
        };
        pieces.extend(own);
        tables.push(place);
    }
    let test = code.of(cases[0].host());
    let style = Style::of(test, code.roots.encoding.as_deref());
    let added: String = pieces.iter().map(|piece| piece.text.as_str()).collect();
    let helper = map_helper(&added, &top.file.source.text, &style);
    pieces.extend(helper.map(|text| Piece::last_in(top.node, &text, ORDERED_MAP, &style)));

    let (guests, source) = (drafts.iter().filter(|it| it.test.path != top.file.path), &top.file.source);
    let imports = imports_of_guests(guests, &added, source, &bare_names(&source.text), code);
    let mut insertions = pieces::insert(pieces, imports, &top, test, &style, code)?;
    let helper = insertions.tests.remove(ORDERED_MAP).into_iter().flatten();
    insertions.helpers.extend(helper.map(|span| (ORDERED_MAP.to_owned(), span)));
    let excerpts = excerpts(&insertions, &names);
    let file = GeneratedFile {
        path: top.file.path.clone(),
        class: top.class.binary_name(),
        text: insertions.after.clone(),
        bytes: top.file.with_text(&insertions.after).ok_or(Refusal::FileCannotChange)?,
        tables,
        is_included: true,
        insertions: Some(insertions),
    };
    Ok((names, excerpts, file))
}

/// JUnit 4's tables take a runner, and the class keeps the one that it has.
fn idiom(test: &Test, code: &Code) -> Idiom {
    match test.framework {
        Framework::Jupiter if code.has_jupiter_params => Idiom::MethodSource,
        Framework::TestNg => Idiom::DataProvider,
        Framework::Jupiter | Framework::JUnit3 | Framework::JUnit4 => Idiom::TestPerRow,
    }
}

/// A new method must neither override a method nor hide one that the file calls.
fn names(cases: &[TestCase], top: &SourceClass, code: &Code) -> Vec<String> {
    let supertypes: Vec<_> = cases.iter().flat_map(|it| code.classes.hierarchy(&it.host().class)).collect();
    let inherited = supertypes.iter().flat_map(|class| &class.methods).map(|method| method.name.as_str());
    let in_file = top.file.source.root().walk().filter(|node| {
        node.is("method_declaration") || node.is("method_invocation") && node.field("object").is_none()
    });
    let mut namer =
        Namer::avoiding(in_file.filter_map(|it| it.field("name")).map(Node::text).chain(inherited));
    let name = |case: &TestCase| match case.joins_table() {
        true => case.test().method.clone(),
        false => namer.first_free(case.names.clone()),
    };
    cases.iter().map(name).collect()
}

/// Refuses what running the class by itself would not show to be wrong.
fn check_safety(
    drafts: &[Draft],
    top: &SourceClass,
    selection: &Selection,
    code: &Code,
) -> Result<(), Refusal> {
    if code.roots.is_built(&top.file.path) {
        return Err(Refusal::FileCannotChange);
    }
    let holds_draft = |class: &&String| {
        drafts.iter().any(|it| format!("{}$", it.host.class).starts_with(&format!("{class}$")))
    };
    let mut extended =
        code.classes.tests.values().filter(|it| !it.is_local).filter_map(|it| it.superclass.as_ref());
    if let Some(class) = extended.find(holds_draft) {
        return Err(Refusal::WouldBeInherited(class.replace('/', ".")));
    }
    let is_concurrent = jupiter_annotation(drafts, top, selection.concurrency, code).is_some();
    let shares_state = |draft: &Draft| needs_lock(&draft.methods[0].body, draft.test, top);
    if is_concurrent || selection.concurrency.threads && drafts.iter().any(shares_state) {
        return Err(Refusal::MayRunConcurrently);
    }
    Ok(())
}

/// A test follows its original. One that is inherited or has moved goes last in its class.
fn members(draft: &Draft, writer: &Writer, top: &SourceClass) -> Result<(Vec<Piece>, TablePlace), Refusal> {
    let holder = SourceClass::of(&draft.host.class, writer.code)?;
    let (class, is_inner) = (top.class.binary_name(), holder.class.is_inner);
    let members = writer.members(draft, "", is_inner.then_some(&class));
    let mut place = table_place(draft, writer, &class);
    let (mut tests, mut pieces) = (members.tests, Vec::new());
    match &mut place.provider {
        None => {}
        // Before Java 16 an inner class has no static methods.
        Some(_) if is_inner => {
            pieces.push(Piece::last_in(top.node, &members.provider, &draft.name, writer.style))
        }
        Some((owner, _)) => {
            (*owner, tests) = (holder.class.binary_name(), format!("{tests}\n\n{}", members.provider))
        }
    }
    pieces.push(match draft.has_moved() {
        true => Piece::last_in(holder.node, &tests, &draft.name, writer.style),
        false => Piece::after(draft.test.syntax(), &tests, &draft.name),
    });
    Ok((pieces, place))
}

/// The methods that each test adds or adds to.
fn excerpts(insertions: &Insertions, names: &[String]) -> Vec<Excerpt> {
    let source = Source::parse(insertions.after.clone());
    let members = source.root().walk().filter(|node| node.is_type()).flat_map(Node::members);
    let methods: Vec<Node> = members.filter(|member| member.is("method_declaration")).collect();
    let excerpt = |name: &String| {
        let meets = |it: &&Node| {
            insertions.tests[name].iter().any(|own| own.start < it.end() && it.start() < own.end)
        };
        let mut excerpt = Excerpt::default();
        methods.iter().filter(meets).for_each(|method| add_member(&mut excerpt, *method));
        excerpt
    };
    names.iter().map(excerpt).collect()
}
