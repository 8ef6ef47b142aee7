//! Prints a script's statements, as few as a person would write: a value that is used once gets no variable.

use super::check::read_on;
use super::{fixture, generics};
use crate::java::body::Columns;
use crate::java::code::{Code, TestCode};
use crate::java::dialect::Dialect;
use crate::java::expression::Spelling;
use crate::java::literal;
use crate::java::placeholder::{self, length_of, with_simple_names};
use crate::java::style::Style;
use crate::java::syntax::Node;
use crate::java::throws::is_unchecked;
use crate::model::callee::Callee;
use crate::model::case::{Check, Input, Place, TestCase};
use crate::model::java_type::JavaType;
use crate::model::question::{Access, Passed, Question, View};
use crate::model::script::{Literal, Operation, Script, Statement};
use crate::model::types::{Parameter, Type};
use crate::model::value::Value;
use heck::ToShoutySnakeCase;
use itertools::Itertools;
use std::collections::{BTreeMap, HashSet};

/// A longer argument or receiver reads better with a name.
const LONGEST_OPERAND: usize = 56;
const LONGEST_CHECKED_OPERAND: usize = 32;
/// Sets a field as a container would.
pub const INJECTOR: &str = "org.springframework.test.util.ReflectionTestUtils";

/// What a test's declaration must say for its script to compile without a warning.
#[derive(Clone, Copy, Default)]
pub struct Head {
    pub throws: bool,
    pub uses_deprecated: bool,
}

pub(super) struct ScriptWriter<'a> {
    pub case: &'a TestCase<'a>,
    pub script: &'a Script,
    pub columns: &'a Columns,
    pub host: TestCode<'a>,
    pub style: Style,
    pub dialect: Dialect<'a>,
    pub code: &'a Code,
    /// For each statement so far, the expression or the variable that gives its value.
    pub texts: Vec<String>,
    /// Statements, of which one may have several lines. An empty one parts the others.
    pub lines: Vec<String>,
    /// For a mock, a method and the position of an argument: the expression for what a captor has got.
    pub captured: BTreeMap<(usize, String, usize), String>,
    pub names: HashSet<String>,
    given: BTreeMap<usize, Option<&'a str>>,
    is_of_texts: bool,
}

impl Head {
    pub fn of(case: &TestCase, code: &Code) -> Head {
        let Some((script, question)) = case.scripted() else { return Head::default() };
        let path = || case.checks().filter_map(Check::view).flat_map(|view| &view.path);
        let of_access = |access| match access {
            &Access::Member(ref it) | &Access::Calls(ref it) | &Access::Argument(ref it, _) => Some(it),
            _ => None,
        };
        let used = |end| script.statements[..end].iter().filter_map(|it| it.callee().or(it.stubbed()));
        let is_caught = !matches!(question, Question::Value(_))
            && Dialect::of(code.of(case.test()), code).catcher_for(question).is_some();
        let uncaught = used(script.end() - usize::from(is_caught)).chain(path().filter_map(of_access));
        let mut all = used(script.end()).chain(path().filter_map(of_access));
        let class = code.files.get(&code.classes.tests[&case.test().class].source_path());
        let annotations = class
            .into_iter()
            .flat_map(|it| it.source.root().children())
            .filter_map(|it| it.annotation("SuppressWarnings"));
        let is_suppressed = annotations.into_iter().any(|it| it.text().contains("deprecation"));
        Head {
            throws: uncaught.flat_map(|it| &it.thrown).any(|class| !is_unchecked(class, &code.classes)),
            uses_deprecated: !is_suppressed && all.any(|it| it.is_deprecated),
        }
    }
}

/// Whether it is a script that needs nothing of the class that it joins.
pub fn stands_alone(case: &TestCase, columns: &Columns) -> bool {
    let needs_host =
        |script: &Script| script.host().is_some() || script.statements.iter().any(Statement::is_ambient);
    case.script().is_some_and(|script| !needs_host(script) && given_to(case, script, columns).is_empty())
}

fn given_to<'c>(case: &'c TestCase, script: &Script, columns: &Columns) -> BTreeMap<usize, Option<&'c str>> {
    let varies = |at| columns.inputs.iter().any(|input| case.inputs[*input] == Input::Literal(at));
    let fixture = case.origin.fixture.as_ref().filter(|_| matches!(case.place, Place::With(_)));
    let mut given = fixture.map(|it| fixture::given(script, it, varies)).unwrap_or_default();
    let mut checked = case.checks().filter_map(Check::view).map(|it| it.start).chain(expected_values(case));
    if checked.any(|at| given.get(&at) == Some(&None)) {
        given.clear();
    }
    given
}

/// The positions of the script's values that its checks expect, once for each time.
fn expected_values(case: &TestCase) -> impl Iterator<Item = usize> {
    let answers = case.checks().zip(case.rows.first().into_iter().flat_map(|row| &row.expected));
    let passed =
        answers.filter_map(|(check, it)| check.view().zip(it.value())).flat_map(|(view, it)| view.passed(it));
    passed.filter_map(|it| if let Passed::Local(at) = it { Some(at) } else { None })
}

/// The names of the host's fields that it uses by itself.
fn fields_in(script: &Script) -> impl Iterator<Item = &str> {
    script.statements.iter().filter_map(|it| match &it.operation {
        Operation::Bean(name) => Some(&**name),
        _ => it.callee().filter(|it| it.is_field() && it.host.is_some()).map(|it| &*it.name),
    })
}

/// A block, with a placeholder for each of the columns. Nothing unless the case has a script.
pub fn print_script(case: &TestCase, columns: &Columns, code: &Code) -> Option<String> {
    let mut writer = ScriptWriter::after_statements(case, columns, code)?;
    writer.write_checks()?;
    let (outer, unit) = (writer.host.syntax().indent(), &writer.style.unit);
    let lines = writer.lines.join("\n");
    Some(format!("{{\n{}\n{outer}}}", crate::java::style::indent(lines.trim(), &format!("{outer}{unit}"))))
}

/// Its statements without a check, for a reader, and the expression that its view stands for. It has one view at most.
pub fn outline_script(case: &TestCase, code: &Code) -> Option<(String, Option<String>)> {
    let columns = Columns::default();
    let mut writer = ScriptWriter::after_statements(case, &columns, code)?;
    writer.script.request().map_or(Some(()), |request| writer.write_exchange(request))?;
    let read = |view: &View| view.path.iter().try_fold(writer.texts[view.start].clone(), read_on);
    let viewed = case.checks().find_map(Check::view).map(|it| read(it).ok_or(())).transpose().ok()?;
    Some((with_simple_names(writer.lines.join("\n").trim()), viewed.as_deref().map(with_simple_names)))
}

impl<'a> ScriptWriter<'a> {
    fn after_statements(case: &'a TestCase<'a>, columns: &'a Columns, code: &'a Code) -> Option<Self> {
        let (script, host) = (case.script().filter(|_| !case.rows.is_empty())?, code.of(case.test()));
        let given = given_to(case, script, columns);
        let mut writer = ScriptWriter {
            case,
            script,
            columns,
            host,
            style: Style::of(host, code.roots.encoding.as_deref()),
            dialect: Dialect::of(host, code),
            code,
            texts: Vec::new(),
            lines: Vec::new(),
            captured: BTreeMap::new(),
            names: given.values().flatten().copied().chain(fields_in(script)).map(str::to_owned).collect(),
            given,
            is_of_texts: generics::is_of_texts(script, &code.classes),
        };
        (0..script.end()).for_each(|at| writer.write(at));
        Some(writer)
    }

    /// Whether a check asks if the statement throws.
    fn is_asked(&self, at: usize) -> bool {
        at == self.script.last() && self.case.checks().next().is_some_and(|it| it.view().is_none())
    }

    fn write(&mut self, at: usize) {
        if let Some(field) = self.given.get(&at) {
            return self.texts.push(field.unwrap_or_default().to_owned());
        }
        let (mut text, uses) = (self.expression(at), self.uses(at));
        let statement = &self.script[at];
        let is_asked = self.is_asked(at) || statement.request().is_some();
        if uses == 0 && !is_asked && !matches!(statement.operation, Operation::Bean(_)) {
            // The call that the test is about stands apart from what prepares it.
            let is_apart = at == self.script.last() && self.lines.len() > 1;
            self.lines.extend(is_apart.then(String::new).into_iter().chain([format!("{text};")]));
        } else if !is_asked && !self.is_inlined(at, &text) {
            let kind = self.declared_type(at);
            let name = self.new_name(&self.stem(at));
            self.declare(&kind, &name, &std::mem::replace(&mut text, name.clone()));
        }
        self.texts.push(text);
    }

    fn uses(&self, at: usize) -> usize {
        expected_values(self.case).filter(|it| *it == at).count()
            + self.script.users(at).count()
            + self.case.checks().filter_map(Check::view).filter(|it| it.start == at).count()
    }

    fn is_inlined(&self, at: usize, text: &str) -> bool {
        let (script, statement) = (self.script, &self.script[at]);
        let user = script.users(at).next().unwrap_or(script.end());
        let is_chained = script.statements.get(user).is_some_and(|it| it.receiver() == Some(at))
            && (script.is_fluent(at) || script.is_fluent(user) || statement.gives.name.ends_with("Builder"));
        let acts_between = |other: usize| {
            let shares = |it: &usize| script[*it].literal().is_none() && script.needed_for(at).contains(it);
            let is_static = script[other].callee().is_some_and(|it| it.is_static);
            script[other].may_change_something()
                && (script[other].operands.iter().any(shares) || is_static && self.uses(other) == 0)
        };

        let is_checked =
            self.is_checked(at) && self.case.checks().filter_map(Check::view).all(|it| it.path.len() < 2);
        // Another check may be about what this call does.
        let views = Vec::from_iter(self.case.checks().filter_map(Check::view));
        let is_late = views.iter().skip(1).any(|it| it.start == at)
            || statement.may_change_something()
                && user == script.end()
                && views.iter().any(|it| it.start != at);
        match &statement.operation {
            Operation::Literal(literal) => !is_mutable(literal) || self.uses(at) == 1,
            Operation::Call(callee) if callee.is_field() && (callee.is_static || callee.host.is_some()) => {
                true
            }
            Operation::Bean(_) => true,
            Operation::Call(callee) if is_late && !callee.compares() => false,
            Operation::Mock => {
                self.uses(at) == 1 && script.statements.get(user).is_some_and(|it| it.stubbed().is_none())
            }
            _ => {
                self.uses(at) == 1
                    && (is_chained
                        || is_checked
                        || length_of(text)
                            <= if self.is_checked(user) { LONGEST_CHECKED_OPERAND } else { LONGEST_OPERAND })
                    && !(at + 1..user).any(acts_between)
            }
        }
    }

    /// Whether the statement will stand inside a check.
    fn is_checked(&self, at: usize) -> bool {
        let is_viewed = self.case.checks().filter_map(Check::view).any(|it| it.start == at);
        (is_viewed || self.is_asked(at)) && self.script.users(at).next().is_none()
    }

    fn expression(&self, at: usize) -> String {
        let statement = &self.script[at];
        match &statement.operation {
            Operation::Literal(literal) => self.literal(at, literal),
            Operation::Call(callee) if let Some(request) = &callee.request => {
                self.request(request, callee, &statement.operands)
            }
            Operation::Call(callee) => self.call(callee, &statement.operands),
            Operation::Bean(field) => field.clone(),
            Operation::Items => self.items(at),
            Operation::Lambda(count) => {
                lambda(*count, statement.operands.first().map_or("{}", |it| &self.texts[*it]))
            }
            Operation::Mock => self.mock(&statement.gives),
            Operation::Stub(callee, stubbing, _) => self.stub(callee, *stubbing, statement),
        }
    }

    /// The position of its input, and its column if the rows differ there.
    fn input(&self, literal: usize) -> (usize, Option<usize>) {
        let input = self.script.literals().take_while(|(at, _)| *at < literal).count();
        (input, self.columns.inputs.iter().position(|it| *it == input))
    }

    /// What every row has for the literal at this position.
    pub(super) fn constant(&self, at: usize) -> Option<&Value> {
        let (input, column) = self.script[at].literal().map(|_| self.input(at))?;
        column.is_none().then(|| &self.case.rows[0].values[input])
    }

    fn literal(&self, at: usize, literal: &Literal) -> String {
        let spelling = self.spelling();
        match (self.constant(at), self.input(at).1) {
            (Some(value), _) if let Some(name) = self.constant_of_host(value, &literal.parameter) => name,
            (Some(value), _) => spelling.named(value, &literal.parameter.kind, &literal.parameter.name),
            (_, column) => placeholder::parameter(column.unwrap_or_default()),
        }
    }

    /// The set-up of a host that is needed may know the value by that name.
    fn constant_of_host(&self, value: &Value, parameter: &Parameter) -> Option<String> {
        let class = self.code.classes.tests.get(self.script.host()?)?;
        let members =
            self.code.files.get(&class.source_path())?.source.class_named(class.local_name())?.members();
        let (words, json) = (parameter.name.to_shouty_snake_case(), value.to_json());
        let is_of_type = |it: &&Node| {
            it.field("type")
                .is_some_and(|it| parameter.kind.name().to_lowercase().contains(&it.text().to_lowercase()))
        };
        let constants = members
            .iter()
            .filter(|it| it.modifier("final").is_some())
            .filter(is_of_type)
            .flat_map(|it| it.declarators());
        let has_value =
            |it: &Node| it.field("value").and_then(literal::read).is_some_and(|it| it.to_json() == json);
        let fitting = constants.filter(|it| has_value(it) && it.name().contains(&words));
        fitting.exactly_one().ok().map(|it| it.name().into_owned())
    }

    fn call(&self, callee: &Callee, operands: &[usize]) -> String {
        let (receiver, arguments) = operands.split_at(usize::from(callee.has_receiver()));
        let class = self.spelling().class(&callee.owner.replace('/', "."));
        let object = receiver.first().map_or(&class, |it| &self.texts[*it]);
        let rivals = self.overloads(callee);
        let argument = |(position, at): (usize, &usize)| {
            let (wanted, own) = (&callee.parameters[position].1, &self.script[*at].gives);
            let is_null = self.constant(*at) == Some(&Value::Null);
            let is_last = callee.is_variadic && position + 1 == arguments.len();
            let spread = (is_last && !is_null).then(|| self.spread(*at, callee, &rivals)).flatten();
            // javac would take a narrower overload, or none.
            let is_rival = |other: &Callee| {
                other.parameters.get(position).is_some_and(|(_, it)| {
                    it.name != wanted.name
                        && (is_null || own.name != wanted.name && self.code.classes.is_assignable(own, it))
                })
            };
            let needs_cast = is_null && is_last || rivals.iter().any(is_rival);
            let cast = if needs_cast { format!("({}) ", self.type_of(wanted)) } else { String::new() };
            spread.unwrap_or_else(|| cast + &self.texts[*at])
        };
        let list = arguments.iter().enumerate().map(argument).filter(|it| !it.is_empty()).join(", ");
        match callee.is_constructor() {
            true if callee.gives.arguments.is_empty() => format!("new {class}({list})"),
            true => format!("new {class}<>({list})"),
            false if callee.host.is_some() && callee.is_field() => callee.name.clone(),
            false if callee.host.is_some() => format!("{}({list})", callee.name),
            false if callee.injects() => {
                format!("{}.setField({object}, \"{}\", {list})", placeholder::imported(INJECTOR), callee.name)
            }
            false if callee.is_field() && !list.is_empty() => format!("{object}.{} = {list}", callee.name),
            false if callee.is_field() => format!("{object}.{}", callee.name),
            false => format!("{object}.{}({list})", callee.name),
        }
    }

    /// The others of its name and number of parameters.
    pub fn overloads(&self, callee: &Callee) -> Vec<Callee> {
        let mut all = self.code.classes.members_of(&JavaType::named(&callee.owner));
        all.retain(|it| {
            it.name == callee.name
                && it.descriptor != callee.descriptor
                && it.parameters.len() == callee.parameters.len()
        });
        all
    }

    /// The elements of an array that is written out for a varargs parameter.
    fn spread(&self, at: usize, callee: &Callee, rivals: &[Callee]) -> Option<String> {
        let statement = &self.script[at];
        let (count, list) = match (self.constant(at), statement.literal().map(|it| &it.parameter.kind)) {
            (Some(Value::Items(items)), Some(Type::Array(element))) => {
                (items.len(), self.spelling().list(items, element))
            }
            _ if statement.operation == Operation::Items => {
                (statement.operands.len(), self.list(&statement.operands))
            }
            _ => return None,
        };
        // javac prefers a method with just that many parameters.
        let is_preferred = |it: &Callee| {
            it.name == callee.name
                && !it.is_variadic
                && it.parameters.len() + 1 == callee.parameters.len() + count
        };
        let is_unambiguous = rivals.iter().all(|it| it.is_variadic && !list.is_empty())
            && !self.code.classes.members_of(&JavaType::named(&callee.owner)).iter().any(is_preferred);
        Some(list).filter(|it| {
            self.uses(at) == 1 && is_unambiguous && it != "null" && !self.names.contains(&self.texts[at])
        })
    }

    fn items(&self, at: usize) -> String {
        let (statement, spelling) = (&self.script[at], self.spelling());
        spelling.holding(
            &self.written_type(at),
            &Vec::from_iter(statement.operands.iter().map(|it| &*self.texts[*it])),
        )
    }

    pub fn list(&self, operands: &[usize]) -> String {
        operands.iter().map(|it| &self.texts[*it]).join(", ")
    }

    pub fn spelling(&self) -> Spelling<'a> {
        self.style.spelling(self.code, None)
    }

    pub fn type_of(&self, kind: &JavaType) -> String {
        kind.spelled(&|class| self.spelling().class(class))
    }

    fn declared_type(&self, at: usize) -> String {
        self.type_of(&self.written_type(at))
    }

    fn written_type(&self, at: usize) -> JavaType {
        let kind = &self.script[at].gives;
        if self.is_of_texts { generics::of_texts(kind) } else { kind.clone() }
    }

    pub fn declare(&mut self, kind: &str, name: &str, value: &str) {
        let modifier = if self.style.final_parameters { "final " } else { "" };
        self.lines.push(format!("{modifier}{kind} {name} = {value};"));
    }
}

fn lambda(parameters: usize, body: &str) -> String {
    let head = match parameters {
        1 => "it".to_owned(),
        _ => format!("({})", ('a'..).take(parameters).join(", ")),
    };
    format!("{head} -> {body}")
}

fn is_mutable(literal: &Literal) -> bool {
    matches!(literal.parameter.kind, Type::Array(_) | Type::Collection(..) | Type::Map(..))
}
