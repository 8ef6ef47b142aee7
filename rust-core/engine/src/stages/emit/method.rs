//! One draft as members of a class, in its framework's native form.

use super::draft::{Draft, DraftMethod};
use super::inline_table;
use super::names::parameter_names;
use super::namesakes::name_default_files;
use super::table::Table;
use crate::java::code::Code;
use crate::java::generated::{ORIGIN, RECORDED};
use crate::java::placeholder::{self, imported};
use crate::java::style::{Style, indent, reindent};
use crate::java::syntax::{Edits, Node, Source};
use crate::model::names::{capitalized, row_method, without_test_prefix};
use crate::model::suite::Framework;
use itertools::Itertools;
use std::collections::HashSet;

const TIME_LIMIT_MILLIS: u32 = 5_000;
const REPETITION: &str = "RepetitionInfo";
pub const JUNIT4_PROVIDER: &str = "rows";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Idiom {
    MethodSource,
    DataProvider,
    Parameterized,
    /// A plain test for each row, which any runner takes.
    TestPerRow,
    /// One test and no table.
    Plain,
}

/// Text at no indentation.
pub struct Members {
    pub tests: String,
    /// Static, so it may have to stand in an outer class.
    pub provider: String,
}

pub struct Writer<'a> {
    pub style: &'a Style,
    pub code: &'a Code,
    pub idiom: Idiom,
    /// Whether rows may stand in an annotation.
    pub inlines: bool,
    /// Names that a parameter may not take, because it becomes a field.
    pub fields: &'a HashSet<String>,
}

pub fn provider_name(draft: &str) -> String {
    format!("{}Rows", without_test_prefix(draft))
}

pub fn helper_name(method: &str) -> String {
    let rest = method.strip_prefix("check").filter(|rest| !rest.starts_with(char::is_lowercase));
    format!("check{}", capitalized(&without_test_prefix(rest.unwrap_or(method))))
}

impl Writer<'_> {
    /// Only a `@RepeatedTest` and its set-up are told their repetition, so one that asks for it stays what it is.
    pub fn idiom_of(&self, draft: &Draft) -> Idiom {
        let hierarchy = self.code.classes.hierarchy(&draft.host.class);
        let set_up_asks = hierarchy.iter().flat_map(|class| &class.methods).any(|method| {
            method.descriptor.contains(REPETITION)
                && method.annotations.iter().any(|it| it.class.ends_with("Each"))
        });
        if draft.parameters.is_empty() {
            Idiom::Plain
        } else if set_up_asks || injected(draft).into_iter().any(is_repetition) {
            Idiom::TestPerRow
        } else {
            self.idiom
        }
    }

    /// The annotation that holds its rows, if it needs no provider.
    pub fn inline_table(&self, draft: &Draft) -> Option<String> {
        let may = self.inlines && self.idiom_of(draft) == Idiom::MethodSource;
        may.then(|| inline_table::annotation(draft, self.style, self.code)).flatten()
    }

    /// `class` is the class that takes the members; `provider_owner` is set when another holds the provider.
    pub fn members(&self, draft: &Draft, class: &str, provider_owner: Option<&str>) -> Members {
        let table = Table::new(draft, self.style, self.code);
        let names = self.parameters(draft);
        let modifier = if self.style.final_parameters { "final " } else { "" };
        let declared = || table.types.iter().zip(&names).map(|(kind, name)| format!("{kind} {name}"));
        let signature = declared().map(|it| format!("{modifier}{it}")).join(", ");
        let provider = provider_name(&draft.name);
        let mark = if draft.is_recorded { RECORDED } else { "" };
        let proof = draft.proof.as_ref().map_or(String::new(), |proof| format!("\n// {proof}"));
        let original = &draft.source;
        let each = |write: &dyn Fn(&DraftMethod) -> String| {
            let named = |method| {
                (0..names.len()).fold(write(method), |text, column| {
                    text.replace(&placeholder::parameter(column), &names[column])
                })
            };
            let texts = draft.methods.iter().map(named);
            texts.map(|text| format!("// {ORIGIN} {original}{mark}.{proof}\n{text}")).join("\n\n")
        };
        let annotated = |annotation: &str, parameters: &str| {
            each(&|method| self.method(draft, method, annotation, parameters))
        };
        match self.idiom_of(draft) {
            Idiom::MethodSource => {
                let name = if table.is_unfit_for_names { r#"(name = "[{index}]")"# } else { "" };
                let owner = provider_owner.map_or(String::new(), |owner| format!("{owner}#"));
                let source = imported("org.junit.jupiter.params.provider.MethodSource");
                let (source, provider) = match self.inline_table(draft) {
                    Some(annotation) => (annotation, String::new()),
                    None => (format!("@{source}(\"{owner}{provider}\")"), table.stream_provider(&provider)),
                };
                let test = imported("org.junit.jupiter.params.ParameterizedTest");
                let annotation = format!("{}@{test}{name}\n{source}", companions(draft));
                Members { tests: annotated(&annotation, &signature), provider }
            }
            Idiom::DataProvider => {
                let attribute = format!("dataProvider = \"{provider}\"");
                let annotation = test_annotation(draft, "org.testng.annotations.Test", Some(attribute));
                let marker = format!("@{}", imported("org.testng.annotations.DataProvider"));
                let provider = table.array_provider(&provider, &marker, false);
                Members { tests: annotated(&annotation, &signature), provider }
            }
            Idiom::Parameterized => {
                let fields = declared().map(|it| format!("private final {it};")).join("\n");
                let assignments = names.iter().map(|name| format!("this.{name} = {name};")).join("\n");
                let constructor = self.style.block(&format!("public {class}({signature})"), &assignments);
                let tests = annotated(&test_annotation(draft, "org.junit.Test", None), "");
                let marker = format!("@{}", imported("org.junit.runners.Parameterized.Parameters"));
                let provider = table.array_provider(JUNIT4_PROVIDER, &marker, true);
                Members { tests: format!("{fields}\n\n{constructor}\n\n{tests}"), provider }
            }
            Idiom::Plain => {
                let annotation = match draft.test.framework {
                    Framework::Jupiter => jupiter_test(draft),
                    Framework::TestNg => test_annotation(draft, "org.testng.annotations.Test", None),
                    // Beside a table it is in a file of JUnit 4, whose tests are known by their annotation.
                    Framework::JUnit3 if self.idiom != Idiom::Parameterized => String::new(),
                    Framework::JUnit3 | Framework::JUnit4 => test_annotation(draft, "org.junit.Test", None),
                };
                Members { tests: annotated(&annotation, ""), provider: String::new() }
            }
            Idiom::TestPerRow => Members {
                tests: each(&|method| self.test_per_row(draft, method, &table, &signature)),
                provider: String::new(),
            },
        }
    }

    fn parameters(&self, draft: &Draft) -> Vec<String> {
        let mut in_use = self.fields.clone();
        in_use.extend(injected(draft).iter().map(|parameter| parameter.name().into_owned()));
        for method in &draft.methods {
            let source = Source::parse(method.body.clone());
            let is_name = |node: &Node| {
                node.is("identifier")
                    && node.role() != "field"
                    && !(node.role() == "name" && node.parent().is("method_invocation"))
            };
            in_use.extend(source.root().walk().filter(is_name).map(|node| node.text().to_owned()));
        }
        parameter_names(draft.parameters.iter(), &in_use)
    }

    /// The original's declaration with another annotation, name and body, and `parameters` before its own.
    fn method(&self, draft: &Draft, method: &DraftMethod, annotation: &str, parameters: &str) -> String {
        let original = draft.test.syntax();
        let mut edits = Edits::new(original.source);
        let annotation =
            reindent(format!("{}{annotation}", suppression(draft)).trim_end(), "", original.indent());
        match draft.test.marker() {
            Some(old) => edits.replace(old.span(), annotation),
            None if annotation.is_empty() => {}
            None => edits.insert(original.start(), format!("{annotation}\n{}", original.indent())),
        }
        // A test that moves out of its class leaves that class's annotations behind.
        let is_suppressed = |it: Node| it.annotation("SuppressWarnings").is_some();
        let host = self.code.of(draft.host).syntax().parent().parent();
        let has_moved = draft.has_moved()
            && !is_suppressed(original)
            && !(draft.host.declaring == draft.host.class && is_suppressed(host));
        if has_moved && let Some(suppression) = original.parent().parent().annotation("SuppressWarnings") {
            edits.insert(original.start(), format!("{}\n{}", suppression.text(), original.indent()));
        }
        let outdated =
            original.annotations().filter(|it| is_outdated(*it)).chain(original.modifier("default"));
        outdated.for_each(|word| edits.remove_word(word));
        self.name_default_files(draft, &mut edits);
        original.field("name").into_iter().for_each(|name| edits.replace(name.span(), escaped(&method.name)));
        let is_rewritten = !parameters.is_empty() || draft.parameters.is_empty();
        if is_rewritten && let Some(list) = original.field("parameters") {
            let own = Some(parameters).filter(|it| !it.is_empty());
            let all = own.into_iter().chain(injected(draft).into_iter().map(Node::text)).join(", ");
            edits.replace(list.span(), format!("({all})"));
        }
        if let (Some(list), Some(clause)) = (original.field("parameters"), throws_clause(draft)) {
            edits.replace(list.end()..original.child("throws").unwrap_or(list).end(), clause);
        }
        edits.replace(draft.test.body().span(), self.limited(draft, &method.body));
        reindent(&edits.text_of(original.span()), original.indent(), "")
    }

    fn name_default_files(&self, draft: &Draft, edits: &mut Edits) {
        let class = &self.code.classes.tests[&draft.test.class];
        name_default_files(edits, class, draft.test.syntax(), self.code);
    }

    /// Jupiter's `@Timeout` only interrupts, which an endless loop ignores.
    fn limited(&self, draft: &Draft, body: &str) -> String {
        if !draft.has_time_limit || draft.test.framework != Framework::Jupiter {
            return body.to_owned();
        }
        let (outer, unit) = (draft.test.syntax().indent(), &self.style.unit);
        let limit = format!(
            "{}.assertTimeoutPreemptively({}.ofMillis({TIME_LIMIT_MILLIS})",
            imported("org.junit.jupiter.api.Assertions"),
            imported("java.time.Duration")
        );
        format!("{{\n{outer}{unit}{limit}, () -> {});\n{outer}}}", indent(body, unit).trim_start())
    }

    fn test_per_row(&self, draft: &Draft, method: &DraftMethod, table: &Table, signature: &str) -> String {
        let original = draft.test.syntax();
        let helper = helper_name(&method.name);
        let own = || original.child("throws").map(|throws| format!(" {}", throws.text()));
        let throws = throws_clause(draft).or_else(own).unwrap_or_default();
        let (marker, is_jupiter) = (draft.test.marker(), draft.test.framework == Framework::Jupiter);
        let test = marker.map(|marker| match is_jupiter {
            false => test_annotation(draft, "org.junit.Test", None),
            true if draft.test.row_parameters().is_empty() => marker.text().to_owned(),
            true => jupiter_test(draft),
        });
        let mut edits = Edits::new(original.source);
        self.name_default_files(draft, &mut edits);
        let is_copied =
            |it: &Node| Some(*it) != marker && !is_outdated(*it) && it.simple_name() != "SuppressWarnings";
        let copied = original.annotations().filter(is_copied).map(|it| edits.text_of(it.span()));
        let annotations: String = test.into_iter().chain(copied).map(|text| text + "\n").collect();
        let public = if is_jupiter && original.modifier("public").is_none() { "" } else { "public " };
        let injected = injected(draft);
        let declared = injected.iter().map(|it| it.text()).join(", ");
        let passed: String = injected.iter().map(|parameter| format!(", {}", parameter.name())).collect();
        let taken: String = (injected.iter())
            .map(|it| format!(", {} {}", it.field("type").map_or("", Node::text), it.name()))
            .collect();
        let tests = table.cells.iter().enumerate().map(|(row, cells)| {
            self.style.block(
                &format!("{annotations}{public}void {}({declared}){throws}", row_method(&method.name, row)),
                &format!("{helper}({}{passed});", cells.join(", ")),
            )
        });
        let head = original.children().filter(|child| child.role() != "body").last();
        let gap = &original.source.text[head.map_or(0, Node::end)..draft.test.body().start()];
        let check = format!(
            "{}private void {helper}({signature}{taken}){throws}{}",
            suppression(draft),
            reindent(&format!("{gap}{}", self.limited(draft, &method.body)), original.indent(), "")
        );
        [check].into_iter().chain(tests).join("\n\n")
    }
}

/// The original's parameters that its framework fills.
fn injected<'a>(draft: &Draft<'a>) -> Vec<Node<'a>> {
    let own = draft.test.row_parameters();
    let parameters = draft.test.syntax().parameters();
    let is_used = |parameter: &Node| draft.methods.iter().any(|it| it.body.contains(&*parameter.name()));
    parameters.filter(|it| !own.contains(it) && (!is_repetition(*it) || is_used(it))).collect()
}

/// Where a test takes in set-up that may throw what it does not declare. It starts with a space.
fn throws_clause(draft: &Draft) -> Option<String> {
    let thrown = |method: Node<'_>| -> Vec<String> {
        method.child("throws").into_iter().flat_map(Node::children).map(|it| it.text().to_owned()).collect()
    };
    if draft.head.throws {
        return Some(" throws Exception".to_owned());
    }
    let own = thrown(draft.test.syntax());
    let holders = draft.prelude.iter().map(|step| draft.test.at(*step).parent().parent());
    let mut all: Vec<String> = holders.flat_map(thrown).filter(|it| !own.contains(it)).collect();
    if all.is_empty() || own.iter().any(|it| it == "Exception" || it == "Throwable") {
        return None;
    }
    if all.iter().any(|it| it == "Exception") {
        return Some(" throws Exception".to_owned());
    }
    all.extend(own);
    Some(format!(" throws {}", all.iter().sorted().dedup().join(", ")))
}

/// With its line break.
fn suppression(draft: &Draft) -> &'static str {
    if draft.head.uses_deprecated { "@SuppressWarnings(\"deprecation\")\n" } else { "" }
}

fn is_repetition(parameter: Node) -> bool {
    parameter.field("type").is_some_and(|kind| kind.simple_name() == REPETITION)
}

fn is_outdated(annotation: Node) -> bool {
    let name = annotation.simple_name();
    name == "Override" || name.trim_end_matches('s').ends_with("Source") && !name.contains("Property")
}

/// What else a composed annotation said, one a line.
fn companions(draft: &Draft) -> String {
    let all = draft.test.test.marker.iter().flat_map(|marker| marker.companions.iter().flatten());
    all.map(|annotation| format!("{annotation}\n")).collect()
}

fn jupiter_test(draft: &Draft) -> String {
    format!("{}@{}", companions(draft), imported("org.junit.jupiter.api.Test"))
}

/// TestNG's ways to repeat a test. The rows take their place.
const REPEATS: [&str; 5] =
    ["invocationCount", "invocationTimeOut", "threadPoolSize", "successPercentage", "skipFailedInvocations"];

/// JUnit 4's or TestNG's `@Test`, with the original's attributes.
fn test_annotation(draft: &Draft, class: &str, first: Option<String>) -> String {
    let old = draft.test.syntax().annotation("Test");
    let limit = if first.is_some() { "timeOut" } else { "timeout" };
    let is_kept = |pair: &Node| {
        !pair.field("key").is_some_and(|key| {
            key.text().starts_with("dataProvider")
                || REPEATS.contains(&key.text())
                || draft.has_time_limit && key.text() == limit
        })
    };
    let kept =
        old.into_iter().flat_map(|old| old.arguments()).filter(is_kept).map(|pair| pair.text().to_owned());
    let time_limit = draft.has_time_limit.then(|| format!("{limit} = {TIME_LIMIT_MILLIS}"));
    let attributes: Vec<String> = first.into_iter().chain(kept).chain(time_limit).collect();
    let list = if attributes.is_empty() { String::new() } else { format!("({})", attributes.join(", ")) };
    format!("@{}{list}", imported(class))
}

/// A name from a class file may hold letters that the source's encoding lacks.
pub fn escaped(name: &str) -> String {
    name.chars()
        .map(|c| if c <= '\u{ff}' || c > '\u{ffff}' { c.to_string() } else { format!("\\u{:04x}", c as u32) })
        .collect()
}
