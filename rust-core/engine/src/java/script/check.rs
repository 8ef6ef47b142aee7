//! Writes the check that ends a script.

use super::print::ScriptWriter;
use crate::java::body::ExpectedForm;
use crate::java::dialect::Expectation;
use crate::java::placeholder;
use crate::model::case::{Answer, Check};
use crate::model::jdk;
use crate::model::names::simple_name;
use crate::model::question::{Access, Passed, Question, View};
use crate::model::types::Type;
use crate::model::value::Value;

/// A longer list of verified calls is a transcript, and no test.
const MOST_CALLS: usize = 3;

/// Nothing if no test could expect that answer.
pub fn form_of_answer(question: &Question, answer: &Answer) -> Option<ExpectedForm> {
    match (question, answer) {
        (Question::Returns, Answer::Returns) => Some(ExpectedForm::Holds),
        (Question::Throws { .. }, Answer::Throws { class, .. }) => Some(ExpectedForm::Thrown(class.clone())),
        // The view without its last step says that.
        (Question::Value(view), Answer::Object | Answer::Value(Value::Null)) if view.asks_for_known() => None,
        (Question::Value(_), Answer::Value(Value::Null)) => Some(ExpectedForm::Null),
        (Question::Value(_), Answer::Object) => Some(ExpectedForm::Object),
        (Question::Value(view), Answer::Value(value)) => match (view.path.last(), &view.kind, value) {
            (Some(Access::Calls(_)), _, Value::Items(calls)) => {
                (calls.len() <= MOST_CALLS).then(|| ExpectedForm::Calls(value.clone()))
            }
            (Some(Access::Known(_)), ..) => Some(ExpectedForm::Known(value.clone())),
            (Some(Access::Contains(_)), ..) => {
                (*value == Value::Boolean(true)).then_some(ExpectedForm::Holds)
            }
            (_, Some(kind), _) => value.conformed(kind).map(|_| ExpectedForm::Typed(kind.clone())),
            (_, None, Value::Text(_)) => Some(ExpectedForm::Typed(Type::String)),
            (_, None, _) => value.primitive().map(|it| ExpectedForm::Typed(Type::Boxed(it))),
        },
        _ => None,
    }
}

/// An expression with one more step. Nothing for a step that only a check can take.
pub(super) fn read_on(text: String, access: &Access) -> Option<String> {
    Some(match access {
        Access::Member(field) if field.is_field() => format!("{text}.{}", field.name),
        Access::Member(callee) => format!("{text}.{}()", callee.name),
        Access::Element(position) => format!("{text}.get({position})"),
        Access::ArrayElement(position) => format!("{text}[{position}]"),
        Access::Lines => format!(r#"{text}.split("\\R")"#),
        Access::Length => format!("{text}.length"),
        _ => return None,
    })
}

impl ScriptWriter<'_> {
    pub(super) fn write_checks(&mut self) -> Option<()> {
        self.lines.push(String::new());
        let case = self.case;
        let checks = case.checks().filter_map(Check::question).zip(&case.rows.first()?.expected);
        let is_of_response =
            |(it, _): &(&Question, _)| matches!(it, Question::Value(view) if view.response().is_some());
        self.script.request().map_or(Some(()), |request| self.write_exchange(request))?;
        for (question, answer) in checks.filter(|it| !is_of_response(it)) {
            match (question, form_of_answer(question, answer)?) {
                (Question::Value(view), form) => self.expect(view, answer, form),
                (_, ExpectedForm::Thrown(class)) => self.expect_exception(&class, answer),
                _ => {
                    let (catcher, call) =
                        (self.dialect.catcher_for(question)?, &self.texts[self.script.last()]);
                    self.lines.push(format!("{catcher}(() -> {call});"));
                }
            }
        }
        Some(())
    }

    /// A call of `equals` on two objects, as the library's own check of that. Some skip it for null or the same object.
    fn equality(&self, view: &View, answer: &Answer) -> Option<String> {
        let (statement, Answer::Value(Value::Boolean(is_equal))) = (&self.script[view.start], answer) else {
            return None;
        };
        let [own, other] = statement.operands[..] else { return None };
        let is_plain = statement.callee()?.signature() == "equals(Ljava/lang/Object;)Z"
            && self.columns.expected.is_none();
        let are_apart = own != other && self.script[other].literal().is_none_or(|it| it.value != Value::Null);
        self.dialect.compares(&self.texts[own], &self.texts[other], *is_equal, are_apart).filter(|_| is_plain)
    }

    fn expect(&mut self, view: &View, answer: &Answer, form: ExpectedForm) {
        if let Some(check) = self.equality(view, answer) {
            return self.lines.push(check);
        }
        let mut actual = self.texts[view.start].clone();
        for access in &view.path {
            actual = match (access, &form) {
                (Access::Calls(callee), ExpectedForm::Calls(Value::Items(calls))) => {
                    return self.verify_calls(view.start, callee, calls);
                }
                (Access::Argument(callee, position), _) => self.capture(view.start, callee, *position),
                (Access::Contains(text), _) => {
                    let text = self.spelling().java(&Value::text(text), &Type::String);
                    return self.lines.push(self.dialect.contains(&actual, &text));
                }
                (Access::Known(_), ExpectedForm::Known(known)) => {
                    return self.expect_known(view, known, &actual);
                }
                _ if let Some(longer) = read_on(actual, access) => longer,
                _ => return,
            };
        }
        let check = match (form, answer) {
            (ExpectedForm::Typed(kind), Answer::Value(value)) => {
                let label = view.names().next_back().unwrap_or(&view.call);
                // A constant that happens to have an input's text would hide where the result comes from.
                let given = self
                    .script
                    .literals()
                    .find(|(at, _)| matches!(value, Value::Text(_)) && self.constant(*at) == Some(value));
                let given =
                    given.filter(|(_, it)| it.parameter.kind == kind).map(|(at, _)| self.texts[at].clone());
                let expected =
                    self.expected(|| given.unwrap_or_else(|| self.spelling().named(value, &kind, label)));
                self.dialect.equals(&expected, &actual, &kind, self.columns.expected.is_none())
            }
            (form, _) => self.dialect.is_null(&actual, form == ExpectedForm::Null),
        };
        self.lines.push(check);
    }

    fn expect_known(&mut self, view: &View, known: &Value, actual: &str) {
        let spelled = |it| match it {
            Passed::Local(at) => Some(self.texts[at].clone()),
            Passed::Literal(name) => {
                Some(format!("{}.{}", self.spelling().class(&view.gives.name), name.as_text()?))
            }
            Passed::Other => None,
        };
        let parts = Vec::from_iter(view.passed(known).filter_map(spelled));
        let parts = Vec::from_iter(parts.iter().map(String::as_str));
        self.lines.push(match view.gives.is(jdk::LIST) {
            true => self.dialect.has_elements(&self.spelling().holding(&view.gives, &parts), &parts, actual),
            false => self.dialect.equals_object(parts[0], actual),
        });
    }

    fn expect_exception(&mut self, class: &str, answer: &Answer) {
        let (kind, name) = (self.code.classes.type_reference(class), self.new_name("thrown"));
        let message = match answer {
            Answer::Throws { message: Some(text), .. } => {
                Some(self.expected(|| self.spelling().java(text, &Type::String)))
            }
            _ => None,
        };
        let call = self.texts[self.script.last()].clone();
        let thrown = Expectation {
            kind: &kind,
            simple_name: simple_name(class),
            name: &name,
            message: message.as_deref(),
        };
        self.lines.extend(self.dialect.throws(&call, &thrown, true, &self.style));
    }

    fn expected(&self, literal: impl FnOnce() -> String) -> String {
        self.columns.expected.map_or_else(literal, placeholder::parameter)
    }
}
