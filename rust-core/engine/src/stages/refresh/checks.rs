//! The checks that proze writes, read back from source: where each has its expected values, and how a copy of the
//! test can tell what it finds instead.

use super::responses;
use crate::java::assertions::{actual_and_expected, is_written_out, operands};
use crate::java::syntax::{Node, declaration_of, tokens};

/// The runner's class that a copy calls.
pub const SIGHTINGS: &str = "dev.proze.probe.Sightings";
/// Stands in a copy's call for the number of its place.
pub const PLACE: &str = "\0";

/// One expected value.
pub struct RecordedCheck<'a> {
    pub statement: Node<'a>,
    pub spelled: CheckSpelling<'a>,
    /// The code that gives what it finds.
    pub found: String,
    pub sighting: SightingCode<'a>,
}

/// How a check says what it expects.
#[derive(Clone, Copy)]
pub enum CheckSpelling<'a> {
    /// As an operand: a literal, or a variable that a row fills.
    Operand(Node<'a>),
    /// By the name of this call, which has the one operand: `assertTrue`, `assertNull`.
    Assertion(Node<'a>),
    /// By the name of this link of a chain: `isTrue`, `isEmpty`.
    Link(Node<'a>),
    /// By whether this call's name has `Not` in it.
    Equality(Node<'a>),
    /// By the name of this link, which may also take the code as a number after the other word.
    Status(Node<'a>, &'static str),
    /// As this class, for the variable of that type if there is one.
    Exception(Node<'a>, Option<Node<'a>>),
}

pub enum SightingCode<'a> {
    /// A call in the place of the statement. All of one statement follow the same opening.
    Call { opening: String, call: String },
    /// Round this call, which stays.
    Round(Node<'a>),
}

pub fn of<'a>(method: Node<'a>, columns: &[&str]) -> Vec<RecordedCheck<'a>> {
    let is_statement = |it: &Node| matches!(it.kind(), "expression_statement" | "local_variable_declaration");
    let statements = method.field("body").into_iter().flat_map(Node::walk).filter(is_statement);
    let of_statement = |statement: Node<'a>| {
        let several =
            of_mock(statement, columns).or(Some(responses::checks(statement)).filter(|it| !it.is_empty()));
        several.unwrap_or_else(|| {
            Vec::from_iter(of_exception(statement).or_else(|| of_value(statement, columns)))
        })
    };
    statements.flat_map(of_statement).collect()
}

/// Whether it spells a value out, as proze does, or is a column. A local counts if a literal fills it.
pub fn is_spelled(operand: Node, columns: &[&str]) -> bool {
    const MAKERS: &str =
        "parse parseHex fromString create forName forLanguageTag of empty emptySet emptyMap orderedMap";
    let is_constant = |it: Node| it.text().starts_with(char::is_uppercase) || it.text().starts_with("java");
    let is_made = || {
        let is_call_of_maker =
            |it: Node| !it.is("method_invocation") || MAKERS.split(' ').any(|name| it.name() == name);
        let is_of_jdk = |it: Node| {
            it.field("type")
                .is_none_or(|it| ["Set", "List", "Map"].iter().any(|kind| it.simple_name().ends_with(kind)))
        };
        operand
            .walk()
            .all(|it| is_call_of_maker(it) && is_of_jdk(it) && (!it.is_variable() || is_constant(it)))
    };
    let local = declaration_of(operand).and_then(|it| it.parent().field("value"));
    columns.contains(&operand.text())
        || is_written_out(operand)
        || is_made()
        || local.is_some_and(Node::is_literal)
}

fn of_value<'a>(statement: Node<'a>, columns: &[&str]) -> Option<RecordedCheck<'a>> {
    let call = statement.expression()?;
    let (name, arguments) = (call.name(), call.arguments());
    let start =
        call.field("object").filter(|it| it.name() == "assertThat").and_then(|it| it.arguments().pop());
    let check = |spelled, expected: &str, found: String| {
        let call = format!("{SIGHTINGS}.compare({PLACE}, {expected}, {found});");
        Some(RecordedCheck {
            statement,
            spelled,
            found,
            sighting: SightingCode::Call { opening: String::new(), call },
        })
    };
    let of_operand =
        |expected: Node<'a>, found: String| check(CheckSpelling::Operand(expected), expected.text(), found);
    let of_word = |word: &str| match word {
        "True" | "False" | "Null" => Some(word.to_lowercase()),
        "NotNull" => Some("new Object()".to_owned()),
        _ => None,
    };
    let compared =
        arguments.first().filter(|it| name == "assertTrue" && it.text().contains("Arrays.equals("));
    let pair = compared.and_then(|it| it.arguments().try_into().ok()).or_else(|| operands(statement));
    let negated = || match (&*name, &arguments[..]) {
        ("isNotEqualTo", &[other]) => Some([start?, other]),
        ("assertNotEquals", &[own, other]) => Some([own, other]),
        _ => None,
    };
    let equality = |[own, other]: [Node; 2], expected: &str| {
        check(
            CheckSpelling::Equality(call),
            expected,
            format!("java.util.Objects.equals({}, {})", own.text(), other.text()),
        )
    };
    // A longer chain looks at a part of what it starts with.
    let is_direct = name.starts_with("assert") || start.is_some();
    if let Some([first, second]) = pair.filter(|_| is_direct && !name.contains("Same")) {
        let is_reversed = !name.starts_with("assert") || name == "assertThat" || takes_found_first(statement);
        let [expected, found] = if is_reversed { [second, first] } else { [first, second] };
        return match [[expected, found], [found, expected]].into_iter().find(|it| is_spelled(it[0], columns))
        {
            Some([expected, found]) => of_operand(expected, found.text().to_owned()),
            None => equality([first, second], "true"),
        };
    } else if let Some(pair) = negated() {
        return equality(pair, "false");
    }
    match (start.map(Node::text), &*name, &arguments[..]) {
        (Some(found), "hasSize", &[size]) => of_operand(size, format!("{SIGHTINGS}.content({found})")),
        (Some(found), "isEmpty", []) => {
            check(CheckSpelling::Link(call), "0", format!("{SIGHTINGS}.content({found})"))
        }
        (Some(found), _, []) => {
            check(CheckSpelling::Link(call), &of_word(name.strip_prefix("is")?)?, found.to_owned())
        }
        (None, _, _) if let Some(expected) = name.strip_prefix("assert").and_then(of_word) => {
            let found = arguments.iter().find(|it| !it.is("string_literal"))?;
            check(CheckSpelling::Assertion(call), &expected, found.text().to_owned())
        }
        _ if call.field("object").is_some() => None,
        _ => actual_and_expected(statement)
            .and_then(|(found, expected)| of_operand(expected, found.text().to_owned())),
    }
}

/// TestNG's own `Assert` does.
pub fn takes_found_first(code: Node) -> bool {
    code.source.text.contains("org.testng.Assert") && !code.source.text.contains("org.testng.AssertJUnit")
}

fn of_exception(statement: Node<'_>) -> Option<RecordedCheck<'_>> {
    let variable = statement.declarators().next();
    let call = statement.expression().or_else(|| variable?.field("value"))?;
    let class = call.arguments().first().copied().filter(|it| it.is("class_literal"))?;
    // The copy declares it as a `Throwable`.
    let is_other_use = |it: Node| {
        it.is_variable()
            && variable.is_some_and(|own| own.name() == it.text())
            && it.parent().name() != "getMessage"
    };
    (matches!(&*call.name(), "assertThrows" | "expectThrows") && !statement.parent().walk().any(is_other_use))
        .then(|| RecordedCheck {
            statement,
            spelled: CheckSpelling::Exception(class, statement.field("type")),
            found: call.arguments().last().map_or("", |it| it.text()).to_owned(),
            sighting: SightingCode::Round(call),
        })
}

/// The literals among the arguments of a call that is verified.
fn of_mock<'a>(statement: Node<'a>, columns: &[&str]) -> Option<Vec<RecordedCheck<'a>>> {
    let call = statement.expression()?;
    let verify = call.field("object").filter(|it| it.name() == "verify" && !it.text().contains("never()"))?;
    let (mock, method) = (verify.arguments().first()?.text(), call.name());
    let of_argument = |(position, argument): (usize, Node<'a>)| {
        let expected = if argument.name() == "eq" { argument.arguments().pop()? } else { argument };
        let found = format!("{mock}, \"{method}\", {position}");
        let call = format!("{SIGHTINGS}.passed({PLACE}, {}, {found});", expected.text());
        let sighting = SightingCode::Call { opening: String::new(), call };
        is_spelled(expected, columns).then_some(RecordedCheck {
            statement,
            spelled: CheckSpelling::Operand(expected),
            found,
            sighting,
        })
    };
    let captures = tokens(call.text()).contains(&"capture");
    Some(call.arguments().into_iter().enumerate().filter(|_| !captures).filter_map(of_argument).collect())
}

impl<'a> CheckSpelling<'a> {
    pub fn node(self) -> Node<'a> {
        let (CheckSpelling::Operand(node)
        | CheckSpelling::Assertion(node)
        | CheckSpelling::Link(node)
        | CheckSpelling::Equality(node)
        | CheckSpelling::Status(node, _)
        | CheckSpelling::Exception(node, _)) = self;
        node
    }

    /// The words that a new value changes.
    pub fn text(self) -> &'a str {
        match self {
            CheckSpelling::Operand(node) | CheckSpelling::Exception(node, _) => node.text(),
            _ => self.node().field("name").map_or("", Node::text),
        }
    }
}
