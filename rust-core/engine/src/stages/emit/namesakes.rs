//! A copy has another name than its original. What hangs on that name is pointed back at the original's.

use super::layout::SourceClass;
use crate::java::classes::Class;
use crate::java::code::Code;
use crate::java::syntax::{Edits, Node, Source};
use crate::model::test::Selection;

/// Spring's annotations that find a file by the class's name: the file's ending, the attribute that names it instead,
/// and the others that replace the default.
const DEFAULT_FILES: [(&str, &str, &str, &[&str]); 5] = [
    ("ContextConfiguration", "-context.xml", "locations", &["value", "classes"]),
    ("SpringJUnitConfig", "-context.xml", "locations", &["value", "classes"]),
    ("SpringJUnitWebConfig", "-context.xml", "locations", &["value", "classes"]),
    ("TestPropertySource", ".properties", "locations", &["value", "properties"]),
    ("Sql", ".sql", "scripts", &["value", "statements"]),
];

/// Spells out the default files of a class's annotations, or of those of its `method`.
pub fn name_default_files(edits: &mut Edits, class: &Class, annotated: Node, code: &Code) {
    let method = if annotated.is_type() { String::new() } else { format!(".{}", annotated.name()) };
    for annotation in annotated.annotations() {
        let Some((_, ending, attribute, others)) =
            DEFAULT_FILES.iter().find(|it| it.0 == annotation.simple_name())
        else {
            continue;
        };
        let file = format!("{}{method}{ending}", class.local_name());
        let pairs = annotation.arguments();
        let names_one = |pair: &Node| {
            pair.field("key").is_none_or(|key| key.text() == *attribute || others.contains(&key.text()))
        };
        if !pairs.iter().any(names_one) && code.roots.resources_in(class.package()).contains(&file) {
            let location = format!(
                "{attribute} = \"/{}\"",
                format!("{}/{file}", class.package()).trim_start_matches('/')
            );
            let all: Vec<&str> =
                [&*location].into_iter().chain(pairs.iter().map(|pair| pair.text())).collect();
            let start = annotation.field("arguments").map_or(annotation.end(), Node::start);
            edits.replace(start..annotation.end(), format!("({})", all.join(", ")));
        }
    }
}

/// Whether the class has files that are named after it.
pub fn has_files(class: &SourceClass, code: &Code) -> bool {
    let places = [class.class.package(), ""].map(|package| code.roots.resources_in(package));
    places.iter().flatten().any(|file| file.contains(&*class.node.name()))
}

/// The nested types whose binary names the class or its resources spell. A copy uses those, and has no twins of them.
pub fn types_loaded_by_name<'a>(
    class: &SourceClass<'a>,
    selection: &Selection,
    code: &Code,
) -> Vec<Node<'a>> {
    let is_shared = |member: &Node| {
        let name = format!("{}${}", class.class.name, member.name());
        code.classes.tests.get(&name).is_some_and(|it| member.is_type() && !it.is_inner)
            && member.modifier("private").is_none()
            && !selection.declares_tests(&name)
            && !class.class.package().is_empty()
    };
    let mut types = Vec::from_iter(class.node.members().into_iter().filter(is_shared));
    if !types.is_empty() {
        let literals = class.node.find_all("string_literal").map(|it| it.text().to_owned());
        let texts =
            Vec::from_iter(literals.chain(code.roots.resources_with(&format!("{}$", class.node.name()))));
        types.retain(|it| texts.iter().any(|text| text.contains(&format!("${}", it.name()))));
    }
    types
}

/// Whether its code asks for the name of the class that runs it.
pub fn asks_name(source: &Source) -> bool {
    source.text.contains("getClass()")
        && source.root().walk().any(|it| is_own_class(it) && is_asked_for_name(it))
}

/// A test may expect the name of its class in some output, or find its files by it. With `passed_on`, so may
/// the code that it gives its class to.
pub fn with_original_class(text: String, own: &str, original: &str, passed_on: bool) -> String {
    if !text.contains("Name()") && !passed_on {
        return text;
    }
    let source = Source::parse(text);
    let mut edits = Edits::new(&source);
    let is_it = |node: &Node| is_own_class(*node) || node.text().strip_suffix(".class") == Some(own);
    for class in source.root().walk().filter(is_it) {
        if is_asked_for_name(class) || passed_on && class.parent().is("argument_list") {
            edits.replace(class.span(), format!("{original}.class"));
        }
    }
    edits.apply()
}

fn is_own_class(node: Node) -> bool {
    let is_anonymous = || node.ancestors().any(|outer| outer.is("class_body") && !outer.parent().is_type());
    matches!(node.text(), "getClass()" | "this.getClass()") && !is_anonymous()
}

fn is_asked_for_name(class: Node) -> bool {
    class.role() == "object"
        && matches!(&*class.parent().name(), "getName" | "getSimpleName" | "getCanonicalName")
}
