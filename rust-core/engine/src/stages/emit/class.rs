//! Writes the file for one test class: a copy of it in which the drafts replace the tests.

use super::bases::flatten;
use super::concurrency::{jupiter_annotation, lock_shared_state};
use super::copier::Copier;
use super::draft::Draft;
use super::fixture::without_idle_fixture;
use super::guests::imports_of_guests;
use super::imports::{add_imports, imports_for_copy, insert_imports};
use super::javadoc::document;
use super::junit4::{self, FIXTURE};
use super::layout::{SourceClass, idiom};
use super::map_helper::with_map_helper;
use super::method::{Idiom, JUNIT4_PROVIDER, Writer, helper_name, provider_name};
use super::namesakes::{has_files, types_loaded_by_name, with_original_class};
use super::own_table;
use super::prune::prune;
use crate::java::code::Code;
use crate::java::style::{Style, indent, reindent, with_single_blank_lines};
use crate::java::syntax::{Edits, Node, NodeId, Source};
use crate::java::wrap::wrap;
use crate::model::names::{NameForm, base_name, local_name, top_level_of};
use crate::model::ready::{Fixture, GeneratedFile, TablePlace};
use crate::model::reason::Refusal;
use crate::model::suite::Framework;
use crate::model::test::Selection;
use std::collections::{BTreeSet, HashMap, HashSet};

/// The drafts must share a top-level test class and a framework. `form` names the file, with `infix`.
pub fn write_class(
    mut drafts: Vec<Draft>,
    selection: &Selection,
    code: &Code,
    (form, infix): (&NameForm, &str),
    fixture: Fixture,
) -> Result<GeneratedFile, Refusal> {
    let top = SourceClass::of(drafts[0].host.top_level_class(), code)?;
    let is_bare = fixture == Fixture::Least
        && top.node.field("interfaces").is_none()
        && drafts.iter().all(|it| it.stands_alone);
    // JUnit 3 finds a test by its superclass.
    let parent =
        top.node.field("superclass").filter(|_| is_bare && drafts[0].test.framework != Framework::JUnit3);
    let ancestors =
        if parent.is_some() { Vec::new() } else { top.ancestors(&drafts, selection, code, fixture)? };
    let name = form.name(infix);
    let path = format!("{}{name}", &top.class.name[..top.class.name.len() - top.class.local_name().len()]);
    let class = path.replace('/', ".");
    let style = Style::of(drafts[0].test, code.roots.encoding.as_deref());
    if selection.concurrency.threads {
        drafts.iter_mut().for_each(|draft| lock_shared_state(draft, &top, &style));
    }
    let drafts = &drafts[..];
    let old_table = own_table::needless_members(&top, drafts).filter(|_| !fixture.is_fallback());
    let idiom = if old_table.is_some() { Idiom::Parameterized } else { idiom(drafts, &top, code, fixture) };
    let fields =
        if idiom == Idiom::Parameterized { junit4::field_names(&top, &ancestors) } else { HashSet::new() };
    let inlines = drafts[0].is_for_merging && !fixture.is_fallback();
    let writer = Writer { style: &style, code, idiom, inlines, fields: &fields };
    let copier = Copier::new(drafts, selection, code, fixture, idiom == Idiom::DataProvider);

    let mut edits = Edits::new(&top.file.source);
    let mut gone = copier.tests_in(&top, &mut edits);
    gone.extend(old_table.into_iter().flatten());
    let is_idle = |it: &Node| is_bare && (parent.is_some() || !it.is("constructor_declaration"));
    gone.extend(top.node.members().into_iter().filter(is_idle).map(|it| it.id));
    parent.into_iter().for_each(|clause| edits.remove_word(clause));
    let named = types_loaded_by_name(&top, selection, code);
    gone.extend(named.iter().map(|class| class.id));
    let others = top.file.source.root().children().filter(|other| other.is_type() && *other != top.node);
    gone.extend(others.map(|other| other.id));
    let comments = top.file.source.comments_above(top.node.start()).max(header_end(&top));
    edits.replace(comments..top.node.start(), "");
    copier.annotate(&top, &mut edits, jupiter_annotation(drafts, &top, selection.concurrency, code));
    let tables = if idiom == Idiom::Parameterized {
        let holders = junit4::lay_out(&mut edits, gone, &top, drafts, &writer, &name).into_iter();
        let member = |nested: &str, name: &str| (format!("{class}{nested}"), name.to_owned());
        let place = |(holder, draft): (String, &Draft)| match writer.idiom_of(draft) {
            Idiom::Plain => TablePlace { provider: None, receiver: member(&holder, &draft.name) },
            _ => TablePlace {
                provider: Some(member(&holder, JUNIT4_PROVIDER)),
                receiver: member(&holder, "<init>"),
            },
        };
        holders.zip(drafts).map(place).collect()
    } else {
        let mut members = Vec::new();
        for ancestor in ancestors.iter().filter(|it| !copier.inherited_classes(it).is_empty()) {
            let mut edits = Edits::new(&ancestor.file.source);
            let gone = copier.tests_in(ancestor, &mut edits);
            members.extend(place(&mut edits, gone, ancestor, drafts, &writer, &class, None)?);
            let copy = |class: Node| reindent(&edits.text_of(class.span()), class.indent(), "");
            members.extend(copier.inherited_classes(ancestor).into_iter().map(copy));
        }
        place(&mut edits, gone, &top, drafts, &writer, &class, Some(members))?;
        drafts.iter().map(|draft| table_place(draft, &writer, &class)).collect()
    };
    let text = insert_imports(edits.apply(), imports_for_copy(&top, &ancestors, code), code);
    let mut text = text.trim_end().to_owned();
    for ancestor in &ancestors {
        text += &format!("\n\n{}", copier.base_class(ancestor));
    }

    let mut renames = HashMap::from([(top.node.name().into_owned(), name.clone())]);
    let bases = ancestors.iter().zip(1..);
    renames.extend(bases.map(|(base, number)| (base.node.name().into_owned(), base_name(&name, number))));
    let mut text = rename(text + "\n", &renames, !ancestors.is_empty() || idiom == Idiom::Parameterized);
    if drafts.iter().all(|draft| draft.host.class == top.class.name) {
        let keeps_files = fixture.is_fallback() && has_files(&top, code);
        text = with_original_class(text, &name, &top.node.name(), keeps_files);
    }
    let outer = top.class.binary_name();
    text =
        insert_imports(text, named.iter().map(|it| format!("import {outer}.{};", it.name())).collect(), code);
    let inherited = inherited_methods(&top, &ancestors, code);
    text = prune(text, fixture, &inherited);
    if fixture == Fixture::Least {
        text = prune(flatten(text), fixture, &inherited);
        text = prune(without_idle_fixture(text), fixture, &inherited);
    }
    let guests = drafts.iter().filter(|draft| draft.host.class != draft.test.class);
    let imports = imports_of_guests(guests, &text, &top.file.source, &BTreeSet::new(), code);
    text = insert_imports(text, imports, code);
    text = with_map_helper(text, &top.file.source.text, &style);
    text = with_single_blank_lines(add_imports(text, top.class.package(), code));
    if drafts[0].is_for_merging {
        text = document(text, top.node, drafts[0].test.syntax(), code.habits());
        text = wrap(text, code.habits(), &style.continuation());
    }
    let (path, bytes) = (path + ".java", top.file.encode(&text));
    Ok(GeneratedFile { path, bytes, class, text, tables, is_included: form.is_included, insertions: None })
}

/// `class` is the top-level class, which is taken to hold the provider.
pub(super) fn table_place(draft: &Draft, writer: &Writer, class: &str) -> TablePlace {
    let holder = format!("{class}{}", &draft.host.class[top_level_of(&draft.host.class).len()..]);
    match writer.idiom_of(draft) {
        Idiom::Plain => TablePlace { provider: None, receiver: (holder, draft.name.clone()) },
        Idiom::TestPerRow => TablePlace { provider: None, receiver: (holder, helper_name(&draft.name)) },
        _ => {
            let has_provider = writer.inline_table(draft).is_none();
            let provider = has_provider.then(|| (class.to_owned(), provider_name(&draft.name)));
            TablePlace { provider, receiver: (holder, draft.name.clone()) }
        }
    }
}

/// Where the licence, the package and the imports end.
fn header_end(top: &SourceClass) -> usize {
    let is_header = |node: &Node| matches!(node.kind(), "package_declaration" | "import_declaration");
    let last = top.file.source.root().children().filter(is_header).last();
    last.map_or(top.node.start(), |last| top.file.source.line_end(last.end()).min(top.node.start()))
}

/// Puts each draft of this class after the methods of its test's class. The providers join the `further` members of
/// the top-level class. For a superclass there are none, and the providers are given back.
fn place(
    edits: &mut Edits,
    gone: BTreeSet<NodeId>,
    top: &SourceClass,
    drafts: &[Draft],
    writer: &Writer,
    class: &str,
    further: Option<Vec<String>>,
) -> Result<Vec<String>, Refusal> {
    let mut added: Vec<(Node, Vec<String>)> = vec![(top.node, Vec::new())];
    for draft in drafts.iter().filter(|draft| top_level_of(&draft.host.class) == top.class.name) {
        let holder =
            top.file.source.class_named(local_name(&draft.host.class)).ok_or(Refusal::ClassNotInSource)?;
        let members = writer.members(draft, "", (holder != top.node).then_some(class));
        match added.iter_mut().find(|(node, _)| *node == holder) {
            Some((_, texts)) => texts.push(members.tests),
            None => added.push((holder, vec![members.tests])),
        }
        added[0].1.extend(Some(members.provider).filter(|provider| !provider.is_empty()));
    }
    let providers = match further {
        Some(members) => {
            added[0].1.extend(members);
            Vec::new()
        }
        None => added.remove(0).1,
    };
    edits.remove_all(&gone);
    for (holder, texts) in added {
        // A checker may want nested types last, where the original has them.
        let kept = holder.members().into_iter().filter(|member| !gone.contains(&member.id));
        let first_of_last = kept.rev().take_while(|member| member.is_type()).last();
        match first_of_last.filter(|_| !texts.is_empty()) {
            Some(nested) => {
                let text = indent(&texts.join("\n\n"), nested.indent());
                let above = holder.source.comments_above(nested.start());
                edits.insert(above, format!("{}\n\n{}", text.trim_start(), nested.indent()));
            }
            None => append(edits, holder, &texts, &writer.style.unit),
        }
    }
    Ok(providers)
}

/// Adds members before the closing brace of a class.
pub(super) fn append(edits: &mut Edits, class: Node, members: &[String], unit: &str) {
    if !members.is_empty() {
        let (source, brace) = (class.source, class.end() - 1);
        let text = indent(&members.join("\n\n"), &format!("{}{unit}", class.indent()));
        let starts_line = source.text[source.line_start(brace)..brace].trim().is_empty();
        edits.insert(if starts_line { source.line_start(brace) } else { brace }, format!("\n{text}\n"));
    }
}

/// The methods that code outside the file may call.
fn inherited_methods(top: &SourceClass, copied: &[SourceClass], code: &Code) -> HashSet<String> {
    let mut outside = code.classes.hierarchy(&top.class.name).split_off(1);
    outside.retain(|class| copied.iter().all(|copy| copy.class.name != class.name));
    let methods = outside.iter().flat_map(|class| &class.methods);
    methods.filter(|it| !it.is_static() && !it.is_private()).map(|it| it.name.clone()).collect()
}

/// Also opens the private members of a base class to tests that now stand in its subclass.
fn rename(text: String, renames: &HashMap<String, String>, is_moved: bool) -> String {
    let source = Source::parse(text);
    let mut edits = Edits::new(&source);
    let is_imported = |node: Node| node.ancestors().any(|outer| outer.is("import_declaration"));
    let names =
        || source.root().walk().filter(|node| matches!(node.kind(), "identifier" | "type_identifier"));
    for node in names().filter(|node| !is_imported(*node)) {
        renames.get(node.text()).into_iter().for_each(|name| edits.replace(node.span(), name));
    }
    let types: Vec<Node> = source.root().walk().filter(|node| is_moved && node.is_type()).collect();
    let is_base = |node: &&Node| node.name() == FIXTURE || node.parent().id == 0 && **node != types[0];
    for base in types.iter().filter(is_base) {
        let used: HashSet<&str> = names().filter(|node| !base.holds(*node)).map(Node::text).collect();
        let is_used =
            |member: &Node| member.declarators().chain([*member]).any(|named| used.contains(&*named.name()));
        let shared = base.members().into_iter().filter(is_used);
        shared.filter_map(|member| member.modifier("private")).for_each(|word| edits.remove_word(word));
    }
    edits.apply()
}
