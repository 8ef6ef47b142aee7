//! Which of a test case's values vary from row to row, and so need a table. The others stand in its body.

use crate::java::code::{Code, TestCode};
use crate::java::script::form_of_answer;
use crate::model::case::{Answer, Check, TestCase};
use crate::model::jdk::Container;
use crate::model::observation::Observation;
use crate::model::types::{Parameter, Type};
use crate::model::value::{Row, Value};

#[derive(Default)]
pub struct Columns {
    /// First those of inputs, then that of the expected value. Without any, the test has no table.
    pub parameters: Vec<Parameter>,
    /// For each of the first, the position of its input.
    pub inputs: Vec<usize>,
    pub rows: Vec<Row>,
    /// The column that holds what a recorded check expects.
    pub expected: Option<usize>,
}

/// What the rows of one table must have in common, for one statement to check them all.
#[derive(Clone, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub enum ExpectedForm {
    Holds,
    Typed(Type),
    Null,
    Object,
    /// The exception's class.
    Thrown(String),
    /// Those that a mock is to get.
    Calls(Value),
    /// Values of the script, or a constant.
    Known(Value),
}

impl Columns {
    pub fn of(case: &TestCase, code: &Code) -> Columns {
        Columns::new(case, case.joins_table(), code)
    }

    /// With a column for every value, whether it varies or not.
    pub fn all(case: &TestCase, code: &Code) -> Columns {
        Columns::new(case, true, code)
    }

    fn new(case: &TestCase, takes_all: bool, code: &Code) -> Columns {
        let test = code.of(case.test());
        let mut columns = Columns { rows: vec![Row::new(); case.rows.len()], ..Columns::default() };
        // What the test's own table names keeps its name.
        let own_name = |text: Option<&str>, other: &str| {
            let is_own = |text: &&str| test.row_parameters().iter().any(|own| own.name() == *text);
            text.filter(is_own).unwrap_or(other).to_owned()
        };
        for (position, input) in case.inputs.iter().enumerate() {
            let (Parameter { name, kind }, written) = (case.parameter(input), test.written_for(input));
            let parameter =
                Parameter { name: own_name(written.map(|it| it.text()), name), kind: kind.clone() };
            let values = case.rows.iter().map(|row| row.values[position].clone());
            let column = columns.add(parameter, values.collect(), takes_all);
            columns.inputs.extend(column.map(|_| position));
        }
        let values = case.rows.iter().filter_map(|row| match &row.expected[0] {
            Answer::Value(value) | Answer::Throws { message: Some(value), .. } => Some(value.clone()),
            _ => None,
        });
        let check = case.first_check();
        let form = case.rows.first().and_then(|row| form_of(test, check, &row.expected[0], code));
        let parameter = match (check, form) {
            (Check::Asks(_), Some(ExpectedForm::Typed(kind))) => {
                Some(Parameter { name: "expected".to_owned(), kind })
            }
            (Check::Equals(observation), Some(ExpectedForm::Typed(kind))) => {
                let written = test.subjects[observation.subject].expected.filter(|_| observation.is_bare());
                Some(Parameter { name: own_name(written.map(|it| test.at(it).text()), "expected"), kind })
            }
            _ if check.expected_message() == Some(true) => {
                Some(Parameter { name: "message".to_owned(), kind: Type::String })
            }
            _ => None,
        };
        columns.expected =
            parameter.and_then(|parameter| columns.add(parameter, values.collect(), takes_all));
        columns
    }

    fn add(&mut self, parameter: Parameter, values: Vec<Value>, anyway: bool) -> Option<usize> {
        (anyway || values.iter().any(|it| *it != values[0])).then(|| {
            self.rows.iter_mut().zip(values).for_each(|(row, value)| row.push(value));
            self.parameters.push(parameter);
            self.parameters.len() - 1
        })
    }
}

/// Nothing if no test could expect that answer.
pub fn form_of(test: TestCode, check: &Check, answer: &Answer, code: &Code) -> Option<ExpectedForm> {
    match (check, answer) {
        (Check::Asks(question), _) => form_of_answer(question, answer),
        (_, Answer::Holds) => Some(ExpectedForm::Holds),
        (_, Answer::Value(Value::Null)) => Some(ExpectedForm::Null),
        (_, Answer::Object) => Some(ExpectedForm::Object),
        (Check::Equals(observation), Answer::Value(value)) => {
            type_of(test, observation, value, code).map(ExpectedForm::Typed)
        }
        (_, Answer::Throws { class, .. }) => Some(ExpectedForm::Thrown(class.clone())),
        _ => None,
    }
}

fn type_of(test: TestCode, observation: &Observation, value: &Value, code: &Code) -> Option<Type> {
    let name = &observation.type_name;
    let primitive = match value {
        Value::Enum(_) => {
            return code.classes.class(&name.replace('.', "/"))?.is_enum().then(|| Type::Enum(name.clone()));
        }
        _ if observation.unpacks => return unpacked_type(name, value),
        Value::Text(_) => return Some(Type::String),
        _ => value.primitive()?,
    };
    // The author's own literal shows that a primitive compiles there.
    let follows_literal = observation.is_bare()
        && test.subjects[observation.subject].expected.is_some_and(|it| test.at(it).is_literal());
    let is_boxed = name.contains('.') && !follows_literal;
    Some(if is_boxed { Type::Boxed(primitive) } else { Type::Primitive(primitive) })
}

/// Its elements tell a container's type arguments. An empty one is taken to be of text.
pub fn unpacked_type(name: &str, value: &Value) -> Option<Type> {
    let of_element =
        |first: Option<&Value>| first.and_then(Value::primitive).map_or(Type::String, Type::Boxed);
    let kind = match (name.strip_suffix("[]"), value) {
        (Some(element), _) => Type::array_of(Type::named(element)?),
        (_, Value::Entries(entries)) => {
            let both = [entries.first().map(|it| &it.0), entries.first().map(|it| &it.1)];
            Type::Map(Container::named(name)?, both.map(of_element).into())
        }
        _ => Type::Collection(Container::named(name)?, of_element(value.leaves().pop()).into()),
    };
    value.conformed(&kind).map(|_| kind)
}
