//! Adds ready tests to the class of their originals. It only ever inserts text.

mod inherited;
mod own_rows;
mod pieces;
mod sift;
mod subset;

pub use sift::sift;
pub use subset::with_only;

use super::claim::names_for;
use super::class::table_place;
use super::concurrency::{jupiter_annotation, lock_shared_state};
use super::draft::Draft;
use super::layout::SourceClass;
use super::map_helper::map_helper;
use super::method::{Idiom, Writer};
use super::names::Namer;
use crate::java::code::Code;
use crate::java::expression::ORDERED_MAP;
use crate::java::style::{Style, reindent};
use crate::java::syntax::{Node, Source};
use crate::model::insertion::Insertions;
use crate::model::ready::{Excerpt, GeneratedFile, Proposal, TablePlace};
use crate::model::reason::Refusal;
use crate::model::suite::Framework;
use crate::model::test::{Selection, Test};
use own_rows::OwnTable;
use pieces::Piece;
use std::collections::HashSet;

/// The proposals must share a top-level class and a framework. Gives the name and the excerpt of each.
pub fn write(
    proposals: &mut [Proposal],
    selection: &Selection,
    code: &Code,
) -> Result<(Vec<String>, Vec<Excerpt>, GeneratedFile), Refusal> {
    let top = SourceClass::of(proposals[0].test().top_level_class(), code)?;
    let mut joined = HashSet::new();
    proposals.iter_mut().for_each(|it| it.joins_table = it.joins_table && joined.insert(&it.test().method));
    let names = names(proposals, &top, code);
    let drafts = || proposals.iter().zip(&names).map(|(it, name)| Draft::of_proposal(it, name.clone(), code));
    check_safety(drafts().collect(), &top, selection, code)?;

    let (mut pieces, mut tables) = (Vec::new(), Vec::new());
    for (draft, proposal) in drafts().zip(proposals.iter()) {
        let style = Style::of(draft.test, code.roots.encoding.as_deref());
        let writer = Writer {
            style: &style,
            code,
            idiom: idiom(&draft.test, code),
            inlines: true,
            fields: &HashSet::new(),
        };
        let table = proposal.joins_table.then(|| OwnTable::for_rows_of(&draft, &style, code)).flatten();
        let (own, place) = match table {
            Some(table) => (table.pieces(&draft, &style, code), table.place(&draft)),
            None => members(&draft, &writer, &top)?,
        };
        pieces.extend(own);
        tables.push(place);
    }
    let test = code.of(proposals[0].test());
    let style = Style::of(test, code.roots.encoding.as_deref());
    let added: String = pieces.iter().map(|piece| piece.text.as_str()).collect();
    let helper = map_helper(&added, &top.file.source.text, &style);
    pieces.extend(helper.map(|text| Piece::last_in(top.node, &text, ORDERED_MAP, &style)));

    let imports = inherited::imports(&drafts().collect::<Vec<_>>(), &added, &top, code);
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
fn names(proposals: &[Proposal], top: &SourceClass, code: &Code) -> Vec<String> {
    let supertypes: Vec<_> =
        proposals.iter().flat_map(|it| code.classes.hierarchy(&it.test().class)).collect();
    let inherited = supertypes.iter().flat_map(|class| &class.methods).map(|method| method.name.as_str());
    let in_file = top.file.source.root().walk().filter(|node| {
        node.is("method_declaration") || node.is("method_invocation") && node.field("object").is_none()
    });
    let mut namer =
        Namer::avoiding(in_file.filter_map(|it| it.field("name")).map(Node::text).chain(inherited));
    let name = |proposal: &Proposal| match proposal.joins_table {
        true => proposal.test().method.clone(),
        false => namer.first_free(names_for(proposal, code.of(proposal.test()))),
    };
    proposals.iter().map(name).collect()
}

/// Refuses what running the class by itself would not show to be wrong.
fn check_safety(
    mut drafts: Vec<Draft>,
    top: &SourceClass,
    selection: &Selection,
    code: &Code,
) -> Result<(), Refusal> {
    if code.roots.is_built(&top.file.path) {
        return Err(Refusal::FileCannotChange);
    }
    let holds_draft = |class: &&String| {
        drafts.iter().any(|it| format!("{}$", it.test.class).starts_with(&format!("{class}$")))
    };
    let mut extended =
        code.classes.tests.values().filter(|it| !it.is_local).filter_map(|it| it.superclass.as_ref());
    if let Some(class) = extended.find(holds_draft) {
        return Err(Refusal::WouldBeInherited(class.replace('/', ".")));
    }
    let is_concurrent = jupiter_annotation(&drafts, top, selection.concurrency, code).is_some();
    let needs_lock = |draft: &mut Draft| {
        let unlocked = draft.methods[0].body.clone();
        lock_shared_state(draft, top, &Style::of(draft.test, None));
        draft.methods[0].body != unlocked
    };
    if is_concurrent || selection.concurrency.threads && drafts.iter_mut().any(needs_lock) {
        return Err(Refusal::MayRunConcurrently);
    }
    Ok(())
}

/// A test follows its original. One that is inherited goes to the class that it was tried in, and to no other.
fn members(draft: &Draft, writer: &Writer, top: &SourceClass) -> Result<(Vec<Piece>, TablePlace), Refusal> {
    let holder = SourceClass::of(&draft.test.class, writer.code)?;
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
    pieces.push(match draft.test.declaring == draft.test.class {
        true => Piece::after(draft.test.syntax(), &tests, &draft.name),
        false => Piece::last_in(holder.node, &tests, &draft.name, writer.style),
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
        let texts = methods.iter().filter(meets).map(|it| reindent(it.text(), it.indent(), ""));
        Excerpt {
            lines: methods.iter().filter(meets).map(|it| it.line()..=it.last_line()).collect(),
            text: texts.collect::<Vec<_>>().join("\n\n"),
        }
    };
    names.iter().map(excerpt).collect()
}
