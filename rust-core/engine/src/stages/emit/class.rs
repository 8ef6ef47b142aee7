//! Writes the file for one test class: a copy of it in which the drafts replace the tests.

use super::draft::Draft;
use super::imports::{add_imports, imports_for_copy, insert_imports};
use super::junit4::{self, FIXTURE};
use super::layout::{SourceClass, idiom};
use super::method::{Idiom, JUNIT4_PROVIDER, Writer, provider_name};
use super::own_table;
use super::prune::{prune, words};
use crate::java::code::Code;
use crate::java::style::{Style, indent, reindent};
use crate::java::syntax::{Edits, Node, NodeId, Source};
use crate::model::names::{base_name, class_name, local_name};
use crate::model::ready::{GeneratedFile, Trim};
use crate::model::reason::Refusal;
use crate::model::test::Selection;
use std::collections::{BTreeSet, HashMap, HashSet};

/// The drafts must share a top-level test class and a framework. `infix` tells several files of one class apart.
pub fn write_class(
    drafts: &[Draft],
    selection: &Selection,
    code: &Code,
    infix: &str,
    trim: Trim,
) -> Result<GeneratedFile, Refusal> {
    let top = SourceClass::of(drafts[0].test.top_level_class(), code)?;
    let ancestors = top.ancestors(selection, code)?;
    let name = class_name(&top.node.name(), infix);
    let in_package = |name: &str, dot: &str| {
        if top.class.package().is_empty() {
            name.to_owned()
        } else {
            format!("{}/{name}", top.class.package()).replace('/', dot)
        }
    };
    let class = in_package(&name, ".");
    let style = Style::of(drafts[0].test, code.roots.encoding.as_deref());
    let old_table = own_table::needless_members(&top, drafts).filter(|_| trim != Trim::Cautious);
    let idiom = match old_table {
        Some(_) => Idiom::Parameterized,
        None => idiom(drafts, &top, &code.classes, trim == Trim::Cautious),
    };
    let fields =
        if idiom == Idiom::Parameterized { junit4::field_names(&top, &ancestors) } else { HashSet::new() };
    let writer = Writer { style: &style, classes: &code.classes, idiom, fields: &fields };
    let copier = Copier {
        selection,
        drafts,
        called: called_names(drafts, code),
        keeps_tests: idiom == Idiom::DataProvider,
    };

    let mut edits = Edits::new(&top.file.source);
    let mut gone = copier.tests_in(&top, &mut edits);
    gone.extend(old_table.into_iter().flatten());
    gone.extend(
        top.file
            .source
            .root()
            .children()
            .filter(|other| other.is_type() && *other != top.node)
            .map(|other| other.id),
    );
    edits.replace(
        top.file.source.comments_above(top.node.start()).max(header_end(&top))..top.node.start(),
        "",
    );
    let providers = if idiom == Idiom::Parameterized {
        let holders = junit4::lay_out(&mut edits, gone, &top, drafts, &writer, &name);
        holders.into_iter().map(|nested| (format!("{class}{nested}"), JUNIT4_PROVIDER.to_owned())).collect()
    } else {
        place(&mut edits, gone, &top, drafts, &writer, &class)?;
        drafts
            .iter()
            .filter(|_| idiom != Idiom::TestPerRow)
            .map(|draft| (class.clone(), provider_name(&draft.name)))
            .collect()
    };
    let text = insert_imports(edits.apply(), imports_for_copy(&top, &ancestors), code);
    let mut text = text.trim_end().to_owned();
    for ancestor in &ancestors {
        text += &format!("\n\n{}", copier.base_class(ancestor));
    }

    let mut renames = HashMap::from([(top.node.name().into_owned(), name.clone())]);
    renames.extend(
        ancestors
            .iter()
            .enumerate()
            .map(|(depth, ancestor)| (ancestor.node.name().into_owned(), base_name(&name, depth + 1))),
    );
    let is_moved = !ancestors.is_empty() || idiom == Idiom::Parameterized;
    let is_in_top = drafts.iter().all(|draft| draft.test.class == top.class.name);
    let text = rename(text + "\n", &renames, is_moved);
    let text = if is_in_top { with_original_name(text, &name, &top.node.name()) } else { text };
    let last_copied = ancestors.last().unwrap_or(&top);
    let text =
        add_imports(prune(text, trim, &inherited_methods(last_copied, code)), top.class.package(), code);
    Ok(GeneratedFile {
        path: in_package(&name, "/") + ".java",
        bytes: top.file.encode(&text),
        class,
        text,
        providers,
    })
}

/// Where the licence, the package and the imports end.
fn header_end(top: &SourceClass) -> usize {
    let last = top
        .file
        .source
        .root()
        .children()
        .filter(|node| matches!(node.kind(), "package_declaration" | "import_declaration"))
        .last();
    last.map_or(top.node.start(), |last| top.file.source.line_end(last.end()).min(top.node.start()))
}

/// Puts each draft at the end of its test's class, and the providers in the top-level class.
fn place(
    edits: &mut Edits,
    gone: BTreeSet<NodeId>,
    top: &SourceClass,
    drafts: &[Draft],
    writer: &Writer,
    class: &str,
) -> Result<(), Refusal> {
    let mut added: Vec<(Node, Vec<String>)> = vec![(top.node, Vec::new())];
    for draft in drafts {
        let holder =
            top.file.source.class_named(local_name(&draft.test.class)).ok_or(Refusal::ClassNotInSource)?;
        let members = writer.members(draft, "", (holder != top.node).then_some(class));
        if added.iter().all(|(node, _)| *node != holder) {
            added.push((holder, Vec::new()));
        }
        added
            .iter_mut()
            .filter(|(node, _)| *node == holder)
            .for_each(|(_, texts)| texts.push(members.tests.clone()));
        added[0].1.extend(Some(members.provider).filter(|provider| !provider.is_empty()));
    }
    edits.remove_all(&gone);
    for (holder, texts) in added {
        append(edits, holder, &texts, &writer.style.unit);
    }
    Ok(())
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

struct Copier<'a> {
    selection: &'a Selection,
    drafts: &'a [Draft<'a>],
    /// Tests that a draft calls or depends on.
    called: HashSet<String>,
    /// TestNG's `dependsOnMethods` needs those to stay tests.
    keeps_tests: bool,
}

impl Copier<'_> {
    /// The test methods of the class, and its nested test classes that hold no draft.
    fn tests_in(&self, original: &SourceClass, edits: &mut Edits) -> BTreeSet<NodeId> {
        let mut gone = BTreeSet::new();
        let mut pending = vec![(original.node, original.class.name.clone())];
        while let Some((class, name)) = pending.pop() {
            for member in class.members() {
                let nested = format!("{name}${}", member.name());
                let is_test = member.is("method_declaration") && self.is_test(&name, member);
                if is_test && self.called.contains(&*member.name()) {
                    member
                        .annotation("Test")
                        .filter(|_| !self.keeps_tests)
                        .into_iter()
                        .for_each(|annotation| edits.remove_word(annotation));
                } else if member.is_type()
                    && self
                        .drafts
                        .iter()
                        .any(|draft| format!("{}$", draft.test.class).starts_with(&format!("{nested}$")))
                {
                    pending.push((member, nested));
                } else if is_test
                    || member.is_type()
                        && (member.annotation("Nested").is_some() || self.selection.declares_tests(&nested))
                {
                    gone.insert(member.id);
                }
            }
        }
        gone
    }

    /// A helper may overload the name of a test.
    fn is_test(&self, class: &str, method: Node) -> bool {
        let could_be = method.annotations().next().is_some()
            || method.modifier("public").is_some() && super::layout::takes_nothing(method);
        could_be && self.selection.test_methods.contains(&(class.to_owned(), method.name().into_owned()))
    }

    fn base_class(&self, ancestor: &SourceClass) -> String {
        let mut edits = Edits::new(&ancestor.file.source);
        let gone = self.tests_in(ancestor, &mut edits);
        edits.remove_all(&gone);
        let modifiers = ["public", "protected", "private", "static"]
            .iter()
            .filter_map(|word| ancestor.node.modifier(word));
        modifiers.for_each(|modifier| edits.remove_word(modifier));
        if ancestor.node.modifier("abstract").is_none() {
            let keyword = ancestor
                .node
                .field("name")
                .and_then(|name| ancestor.file.source.text[..name.start()].rfind("class"));
            keyword.into_iter().for_each(|at| edits.insert(at, "abstract "));
        }
        reindent(&edits.text_of(ancestor.node.span()), ancestor.node.indent(), "")
    }
}

fn called_names(drafts: &[Draft], code: &Code) -> HashSet<String> {
    let of_method = |method: Node| -> Vec<String> {
        let called = method.walk().filter(|node| {
            node.is("method_invocation")
                && node.arguments().is_empty()
                && node.field("object").is_none_or(|object| matches!(object.kind(), "this" | "super"))
        });
        called
            .map(|call| call.name().into_owned())
            .chain(
                method
                    .annotation("Test")
                    .and_then(|test| test.attribute("dependsOnMethods"))
                    .into_iter()
                    .flat_map(words),
            )
            .collect()
    };
    let mut pending: Vec<String> = drafts.iter().flat_map(|draft| of_method(draft.test.syntax())).collect();
    let mut called = HashSet::new();
    let files: Vec<_> = code
        .classes
        .superclasses(&drafts[0].test.class)
        .iter()
        .filter_map(|class| code.files.get(&class.source_path()))
        .collect();
    while let Some(name) = pending.pop() {
        if called.insert(name.clone()) {
            let methods = files
                .iter()
                .flat_map(|file| file.source.root().walk())
                .filter(|node| node.is("method_declaration") && node.name() == name);
            pending.extend(methods.flat_map(of_method));
        }
    }
    called
}

/// The methods that code outside the file may call.
fn inherited_methods(last_copied: &SourceClass, code: &Code) -> HashSet<String> {
    let outside = code.classes.hierarchy(&last_copied.class.name).into_iter().skip(1);
    outside
        .flat_map(|class| {
            class
                .methods
                .iter()
                .filter(|method| !method.is_static() && !method.is_private())
                .map(|method| method.name.clone())
                .collect::<Vec<_>>()
        })
        .collect()
}

/// A test may expect the name of its class in some output, or find its resources by it.
fn with_original_name(text: String, own: &str, original: &str) -> String {
    if !text.contains("Name()") {
        return text;
    }
    let source = Source::parse(text);
    let mut edits = Edits::new(&source);
    let asks_name = |call: &Node| {
        call.is_call() && matches!(&*call.name(), "getName" | "getSimpleName" | "getCanonicalName")
    };
    for class in source.root().walk().filter(asks_name).filter_map(|call| call.field("object")) {
        let is_anonymous = class.ancestors().any(|outer| outer.is("class_body") && !outer.parent().is_type());
        let is_this = matches!(class.text(), "getClass()" | "this.getClass()") && !is_anonymous;
        if is_this || class.text().strip_suffix(".class") == Some(own) {
            edits.replace(class.span(), format!("{original}.class"));
        }
    }
    edits.apply()
}

/// Also opens the private members of a base class to tests that now stand in its subclass.
fn rename(text: String, renames: &HashMap<String, String>, is_moved: bool) -> String {
    let source = Source::parse(text);
    let mut edits = Edits::new(&source);
    let is_imported = |node: Node| node.ancestors().any(|outer| outer.is("import_declaration"));
    for node in source
        .root()
        .walk()
        .filter(|node| matches!(node.kind(), "identifier" | "type_identifier") && !is_imported(*node))
    {
        renames.get(node.text()).into_iter().for_each(|name| edits.replace(node.span(), name));
    }
    let types: Vec<Node> = source.root().walk().filter(|node| is_moved && node.is_type()).collect();
    for base in
        types.iter().filter(|node| node.name() == FIXTURE || node.parent().id == 0 && **node != types[0])
    {
        let outside = source
            .root()
            .walk()
            .filter(|node| !base.holds(*node) && matches!(node.kind(), "identifier" | "type_identifier"));
        let used: HashSet<&str> = outside.map(Node::text).collect();
        let is_used =
            |member: &Node| member.declarators().chain([*member]).any(|named| used.contains(&*named.name()));
        base.members()
            .into_iter()
            .filter(is_used)
            .filter_map(|member| member.modifier("private"))
            .for_each(|word| edits.remove_word(word));
    }
    edits.apply()
}
