//! JUnit 4's `Parameterized` takes one table a class. Several drafts become nested classes that share a fixture.

use super::class::append;
use super::draft::Draft;
use super::layout::{SourceClass, takes_nothing};
use super::method::Writer;
use crate::java::classes::ClassIndex;
use crate::java::placeholder::imported;
use crate::java::style::{indent, reindent};
use crate::java::syntax::{Edits, Node, NodeId};
use crate::model::names::{capitalized, without_test_prefix};
use crate::model::suite::Framework;
use itertools::Itertools;
use std::collections::{BTreeSet, HashSet};

pub const FIXTURE: &str = "SharedFixture";
/// The one nested class for the tests that have no table.
pub const PLAIN_TESTS: &str = "Examples";

pub fn field_names(top: &SourceClass, ancestors: &[SourceClass]) -> HashSet<String> {
    let members = ancestors.iter().chain([top]).flat_map(|original| original.node.members());
    members.flat_map(Node::declarators).map(|declarator| declarator.name().into_owned()).collect()
}

/// Gives, for each draft, what follows the top-level name in the binary name of its class.
pub fn lay_out(
    edits: &mut Edits,
    mut gone: BTreeSet<NodeId>,
    top: &SourceClass,
    drafts: &[Draft],
    writer: &Writer,
    name: &str,
) -> Vec<String> {
    let is_needless = |it: &Node| !takes_nothing(*it) || it.members().is_empty();
    let (named, plain): (Vec<Node>, Vec<Node>) = top.constructors().into_iter().partition(is_needless);
    gone.extend(named.iter().map(|constructor| constructor.id));
    let lifecycle = if drafts[0].test.framework == Framework::JUnit3 {
        annotate_lifecycle(edits, top, writer)
    } else {
        Vec::new()
    };
    let run_with =
        |runner: &str| format!("@{}({}.class)", imported("org.junit.runner.RunWith"), imported(runner));
    let runner_of = |draft: &Draft| match draft.parameters.is_empty() {
        true => String::new(),
        false => run_with("org.junit.runners.Parameterized") + "\n",
    };
    top.node.annotation("RunWith").into_iter().for_each(|annotation| edits.remove_word(annotation));
    let body_of = |draft: &Draft, class: &str| {
        let members = writer.members(draft, class, None);
        format!("{}\n\n{}", members.provider, members.tests).trim_start().to_owned()
    };

    if let ([draft], []) = (drafts, &plain[..]) {
        edits.remove_all(&gone);
        edits.insert(top.node.start(), runner_of(draft));
        append(edits, top.node, &[lifecycle, vec![body_of(draft, name)]].concat(), &writer.style.unit);
        return vec![String::new()];
    }

    plain.iter().filter_map(|it| it.field("name")).for_each(|name| edits.replace(name.span(), FIXTURE));
    let clauses = ["superclass", "interfaces"].iter().filter_map(|role| top.node.field(role));
    let supertypes: String = clauses.map(|clause| format!(" {}", clause.text())).collect();
    // Constants and static helpers read best at the top, unless they may need what the class inherits.
    let is_static = |member: &Node| {
        member.is("static_initializer")
            || member.is_type() && !member.is("class_declaration")
            || member.modifier("static").is_some()
    };
    let is_outer = |member: &Node| {
        supertypes.is_empty()
            && is_static(member)
            && member.annotations().all(|annotation| annotation.simple_name() == "SuppressWarnings")
    };
    let (outer, inner): (Vec<Node>, Vec<Node>) = top.node.members().into_iter().partition(is_outer);
    let text_without = |others: &[Node]| {
        let mut edits = edits.clone();
        edits.remove_all(&others.iter().map(|member| member.id).chain(gone.iter().copied()).collect());
        let inside = top.node.field("body").map_or(0..0, |body| body.start() + 1..body.end() - 1);
        reindent(edits.text_of(inside).trim(), &writer.style.unit, "")
    };
    let fixture =
        [text_without(&outer)].into_iter().chain(lifecycle).filter(|it| !it.is_empty()).join("\n\n");
    let head = format!("public abstract static class {FIXTURE}{supertypes}");
    let mut members = vec![text_without(&inner), writer.style.block(&head, &fixture)];

    let in_use: HashSet<&str> = [drafts[0].test.file.source.root(), top.file.source.root()]
        .into_iter()
        .flat_map(Node::walk)
        .filter(|node| node.kind().ends_with("identifier"))
        .map(Node::text)
        .collect();
    let nested_name = |draft: &Draft| {
        const OF_THE_JDK: [&str; 8] =
            ["Object", "String", "Arrays", "Collection", "Integer", "Long", "Double", "Float"];
        let stem = if draft.parameters.is_empty() { PLAIN_TESTS } else { &draft.name };
        let name = capitalized(&without_test_prefix(stem));
        if in_use.contains(&*name) || OF_THE_JDK.contains(&&*name) { name + "Cases" } else { name }
    };
    let names: Vec<String> = drafts.iter().map(nested_name).collect();
    for nested in names.iter().unique() {
        let own = drafts.iter().zip(&names).filter(|(_, name)| *name == nested).map(|(draft, _)| draft);
        let own: Vec<&Draft> = own.collect();
        let head = format!("{}public static class {nested} extends {FIXTURE}", runner_of(own[0]));
        members.push(writer.style.block(&head, &own.iter().map(|it| body_of(it, nested)).join("\n\n")));
    }
    members.retain(|text| !text.is_empty());

    let runner = if skips_abstract_classes(&writer.code.classes) {
        run_with("org.junit.experimental.runners.Enclosed")
    } else {
        let listed = names.iter().unique().map(|nested| format!("{name}.{nested}.class")).join(",\n");
        format!(
            "{}\n@{}({{\n{}\n}})",
            run_with("org.junit.runners.Suite"),
            imported("org.junit.runners.Suite.SuiteClasses"),
            indent(&listed, &writer.style.unit)
        )
    };
    let annotations = top.node.annotations().filter(|annotation| annotation.simple_name() != "RunWith");
    let annotations: String = annotations.map(|annotation| format!("{}\n", annotation.text())).collect();
    edits.remove_all(&gone.into_iter().filter(|id| !top.node.holds(top.file.source.node(*id))).collect());
    let head = format!("{annotations}{runner}\npublic class {name}");
    edits.replace(top.node.span(), writer.style.block(&head, &format!("\n{}", members.join("\n\n"))));
    names.into_iter().map(|nested| format!("${nested}")).collect()
}

/// `Enclosed` does so from JUnit 4.12, which also brought this class.
fn skips_abstract_classes(classes: &ClassIndex) -> bool {
    classes.class("org/junit/runners/parameterized/TestWithParameters").is_some()
}

/// JUnit 4 calls `setUp` and `tearDown` only if they are annotated. Gives the overrides to add for inherited ones.
fn annotate_lifecycle(edits: &mut Edits, top: &SourceClass, writer: &Writer) -> Vec<String> {
    let hierarchy = writer.code.classes.superclasses(&top.class.name);
    let mut overrides = Vec::new();
    for (name, annotation) in [("setUp", "org.junit.Before"), ("tearDown", "org.junit.After")] {
        let annotation = format!("@{}", imported(annotation));
        let declared = top.node.members().into_iter().find(|member| {
            member.is("method_declaration") && member.name() == name && takes_nothing(*member)
        });
        if let Some(method) = declared {
            if method.annotations().all(|present| !matches!(present.simple_name(), "Before" | "After")) {
                edits.insert(method.start(), format!("{annotation}\n{}", method.indent()));
            }
            method.modifier("protected").into_iter().for_each(|word| edits.replace(word.span(), "public"));
        } else if hierarchy
            .iter()
            .any(|class| class.name != "junit/framework/TestCase" && class.method(name, "()V").is_some())
        {
            overrides.push(writer.style.block(
                &format!("{annotation}\npublic void run{}() throws Exception", capitalized(name)),
                &format!("{name}();"),
            ));
        }
    }
    overrides
}
