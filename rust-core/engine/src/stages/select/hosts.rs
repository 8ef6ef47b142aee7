//! Makes the hosts: for each class of tests, and for each class that has none, a blank test in the module's style.

use super::clients;
use super::recognize::FoundTest;
use crate::java::assertions::is_assertion_library;
use crate::java::classes::{Class, can_be_isolated};
use crate::java::code::{Code, TestCode};
use crate::java::dialect::fluent_start;
use crate::java::habits::{documents_all, imports_of, javadoc, looks_like_test};
use crate::java::style::Style;
use crate::java::syntax::{Node, SourceFile};
use crate::model::ids::TestId;
use crate::model::names::{
    BLANK_COMMENT, MORE, is_generated_class, is_named_after, local_name, package_of, tested_name,
};
use crate::model::request::Module;
use crate::model::suite::Framework;
use crate::model::test::{Marker, Test};
use itertools::Itertools;
use std::collections::HashSet;
use std::sync::Arc;

const TEST_CASE: &str = "junit/framework/TestCase";
/// For a module without tests, the likeliest first.
const MARKERS: [(Framework, &str); 3] = [
    (Framework::Jupiter, "org/junit/jupiter/api/Test"),
    (Framework::JUnit4, "org/junit/Test"),
    (Framework::TestNg, "org/testng/annotations/Test"),
];

/// A class of tests, and one of its methods to take the style from.
struct Model<'a> {
    class: &'a str,
    framework: Framework,
    level: u16,
    file: &'a SourceFile,
    method: Node<'a>,
}

/// Adds their sources to `code`, and the classes of those that have no real one.
pub fn make(found: &[FoundTest], module: &Module, code: &mut Code) -> Vec<Test> {
    let by_class = found.iter().filter(|it| it.obstacle.is_none()).unique_by(|it| &it.entry);
    let models: Vec<Model> = by_class.filter_map(|test| Model::of(test, code)).collect();
    let is_plain = |model: &&Model| can_be_isolated(model.class, &code.classes);
    let mut made: Vec<_> =
        models.iter().filter(is_plain).map(|model| model.host(model.class, code)).collect();
    let is_homeless = |class: &&Class| {
        !class.name.contains('$')
            && class.methods.iter().any(|it| it.has_body())
            && !made.iter().any(|(host, _)| is_named_after(&host.class, &class.name))
    };
    // A sibling's classes count where this module's tests share their package.
    let packages: HashSet<&str> = models.iter().map(|it| package_of(it.class)).collect();
    let of_siblings = code.classes.own.values().map(Arc::as_ref).filter(|it| packages.contains(it.package()));
    let homeless: Vec<&Class> = code
        .classes
        .in_folders(&module.main_classes)
        .chain(of_siblings)
        .unique_by(|it| &it.name)
        .filter(is_homeless)
        .collect();
    let fallback = homeless.first().filter(|_| models.is_empty()).and_then(|it| first_file(it.level, code));
    let fallback = fallback.as_ref().map(|(framework, level, file)| {
        let method = file.source.root().find_all("method_declaration").next().expect("it has a test");
        Model { class: "ATest", framework: *framework, level: *level, file, method }
    });
    let usual = models.iter().counts_by(|it| it.framework).into_iter().max_by_key(|it| (it.1, it.0));
    let is_fluent = |model: &Model| model.file.source.text.contains("org.assertj.");
    let fluent = HashSet::<&str>::from_iter(models.iter().filter(|it| is_fluent(it)).map(|it| it.class));
    for class in homeless {
        let likeness = |model: &&Model| {
            let shared = model.class.split('/').zip(class.package().split('/')).take_while(|(a, b)| a == b);
            let is_named = tested_name(model.class) != local_name(model.class);
            let asserts_as_usual = fluent.contains(model.class) == (2 * fluent.len() > models.len());
            (Some(model.framework) == usual.map(|it| it.0), asserts_as_usual, is_named, shared.count())
        };
        let Some(model) = models.iter().max_by_key(likeness).or(fallback.as_ref()) else { break };
        let mut names = ["", MORE].into_iter().map(|more| model.named_after(class, more));
        made.extend(
            names.find(|name| code.classes.class(name).is_none()).map(|name| model.host(&name, code)),
        );
    }
    // Tests of a controller may assert nothing but through their client.
    let has_own_words = |model: &&Model| model.file.source.text.contains(".assert");
    let words = models.iter().filter(has_own_words).max_by_key(|it| {
        fluent.contains(it.class) == (2 * fluent.len() > models.iter().filter(has_own_words).count())
    });
    for (model, client) in models.iter().filter_map(|it| Some((it, clients::of(it.class, &code.classes)?))) {
        let words = Some(model).filter(has_own_words).or(words).unwrap_or(model);
        let (host, file) = model.host_in_words_of(words, model.class, code);
        let id = TestId::new(&model.class.replace('/', "."), &client.field);
        made.push((Test { id, client: Some(client), ..host }, file));
    }
    let add = |(host, file): (Test, SourceFile)| {
        let parent = if host.framework == Framework::JUnit3 { TEST_CASE } else { "java/lang/Object" };
        let blank = || Arc::new(Class::blank(host.class.clone(), parent, host.level));
        code.classes.tests.entry(host.class.clone()).or_insert_with(blank);
        code.files.insert(host.path.clone(), file);
        host
    };
    made.into_iter().map(add).collect()
}

/// What a module's first test looks like, if it has a framework.
fn first_file(level: u16, code: &Code) -> Option<(Framework, u16, SourceFile)> {
    let (framework, _) = MARKERS.into_iter().find(|(_, marker)| code.classes.compiles_with(marker))?;
    let public = if framework == Framework::Jupiter { "" } else { "public " };
    let text = format!("{public}class ATest {{\n    @Test\n    {public}void first() {{\n    }}\n}}\n");
    Some((framework, level, SourceFile::new(String::new(), text.as_bytes(), code.roots.encoding.as_deref())))
}

impl<'a> Model<'a> {
    fn of(test: &'a FoundTest, code: &'a Code) -> Option<Model<'a>> {
        let class = code.classes.tests.get(&test.entry).filter(|it| !it.name.contains('$'))?;
        let file = code.files.get(&class.source_path()).filter(|it| it.source.error_line.is_none())?;
        let holder = file.source.class_named(class.local_name())?;
        let is_enclosed = test.framework != Framework::Jupiter && test.class.name != test.entry;
        let methods = holder.walk().filter(|it| looks_like_test(*it) && it.field("body").is_some());
        let method = methods.min_by_key(|it| it.ancestors().count())?;
        (!test.has_class_table && !is_enclosed && !is_generated_class(&class.name)).then_some(Model {
            class: &class.name,
            framework: test.framework,
            level: class.level,
            file,
            method,
        })
    }

    /// The internal name of a class of tests for this one.
    fn named_after(&self, class: &Class, more: &str) -> String {
        let (own, stem) = (local_name(self.class), format!("{}{more}", class.local_name()));
        let name =
            if tested_name(own) == own { stem + "Test" } else { own.replacen(tested_name(own), &stem, 1) };
        class.name[..class.name.len() - class.local_name().len()].to_owned() + &name
    }

    fn host(&self, class: &str, code: &Code) -> (Test, SourceFile) {
        self.host_in_words_of(self, class, code)
    }

    /// It asserts as the other does.
    fn host_in_words_of(&self, other: &Model, class: &str, code: &Code) -> (Test, SourceFile) {
        let ending = if code.classes.tests.contains_key(class) { "host" } else { "java" };
        let (path, encoding) = (format!("{class}.{ending}"), code.roots.encoding.as_deref());
        let mut host = Test {
            id: TestId::new(&class.replace('/', "."), ""),
            class: class.to_owned(),
            declaring: class.to_owned(),
            entry: class.to_owned(),
            level: self.level,
            method: String::new(),
            descriptor: "()V".to_owned(),
            framework: self.framework,
            marker: (self.framework != Framework::JUnit3)
                .then(|| Marker { name: "Test".to_owned(), ..Marker::default() }),
            has_own_runner: code
                .classes
                .hierarchy(class)
                .iter()
                .flat_map(|it| &it.annotations)
                .any(|it| it.class.ends_with("/RunWith")),
            has_class_table: false,
            path: path.clone(),
            node: self.method.id,
            sites: Default::default(),
            assertions: Default::default(),
            actions: Default::default(),
            catchers: Vec::new(),
            reports: Vec::new(),
            slots: Default::default(),
            subjects: Default::default(),
            client: None,
        };
        let style = Style::of(TestCode { test: &host, file: self.file }, encoding);
        let text = other.header(class) + &self.declaration(class, &style) + "\n";
        let file = SourceFile::new(path, &self.file.encode(&text), encoding);
        host.node = file.source.root().find_all("method_declaration").next().expect("it has a test").id;
        (host, file)
    }

    /// The licence, the package, and the imports that tell how the model asserts.
    fn header(&self, class: &str) -> String {
        let root = self.file.source.root();
        let licence = root.child("package_declaration").map_or("", |it| &self.file.source.text[..it.start()]);
        let package = package_of(class).replace('/', ".");
        let package = if package.is_empty() { package } else { format!("package {package};\n\n") };
        let asserts = |import: &&Node| {
            let name = import.children().next().map_or("", Node::text);
            is_assertion_library(&format!("{}/", name.replace('.', "/")))
        };
        let imports = imports_of(root);
        let mut groups = imports.chunk_by(|a, b| a.line() + 1 == b.line()).map(|group| {
            group.iter().filter(asserts).map(|import| format!("{}\n", import.text())).collect::<String>()
        });
        let imports = groups.by_ref().filter(|group| !group.is_empty()).map(|group| group + "\n").join("");
        format!("{licence}{package}{imports}")
    }

    fn declaration(&self, class: &str, style: &Style) -> String {
        let root = self.file.source.root();
        let holder = self.method.ancestors().filter(|it| it.is_type()).last().unwrap_or(root);
        let public = |node: Node| if node.modifier("public").is_some() { "public " } else { "" };
        let documented = |is_so: bool| if is_so { format!("{BLANK_COMMENT}\n") } else { String::new() };
        let names = Vec::from_iter(holder.walk().filter(|it| looks_like_test(*it)).map(Node::name));
        let mostly = |has: fn(&str) -> bool| 2 * names.iter().filter(|it| has(it)).count() > names.len();
        let name = match mostly(|it| it.contains('_') && !it.contains(char::is_uppercase)) {
            true => ["a_blank", "test_blank"],
            false => ["blank", "testBlank"],
        };
        let name = name[usize::from(mostly(|it| it.starts_with("test")))];
        let (marker, parent) = match self.framework {
            Framework::JUnit3 if self.file.source.text.contains("import junit.framework.") => {
                ("", " extends TestCase")
            }
            Framework::JUnit3 => ("", " extends junit.framework.TestCase"),
            _ => ("@Test\n", ""),
        };
        let local = format!("{}int zero = 0;", if style.final_parameters { "final " } else { "" });
        let plain = root.walk().filter(|it| it.is_call() && it.name() == "assertEquals").count();
        let fluent = Vec::from_iter(root.walk().filter_map(fluent_start));
        let check =
            fluent.first().filter(|_| fluent.len() > plain).map(|it| format!("\n{it}(zero).isZero();"));
        let doc = documented(documents_all(root, looks_like_test) == Some(true));
        let head = format!("{doc}{marker}{}void {name}()", public(self.method));
        let test = style.block(&head, &(local + &check.unwrap_or_default()));
        let (doc, name) = (documented(javadoc(holder).is_some()), local_name(class));
        style.block(&format!("{doc}{}class {name}{parent}", public(holder)), &test)
    }
}
