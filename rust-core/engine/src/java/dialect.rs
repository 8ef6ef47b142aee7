//! New assertions, in the words of the library that a test uses.

use super::classes::Method;
use super::code::{Code, TestCode};
use super::habits::imports_of;
use super::placeholder::imported;
use super::style::Style;
use super::syntax::{Node, declaration_of};
use crate::model::question::Question;
use crate::model::suite::Framework;
use crate::model::types::{Primitive, Type};

const ASSERTJ: &str = "org.assertj.core.api.Assertions";

pub struct Dialect<'a> {
    test: TestCode<'a>,
    code: &'a Code,
    /// What starts an assertion, where the test's are AssertJ's or Truth's.
    fluent: Option<String>,
}

/// An exception that a test expects.
pub struct Expectation<'a> {
    /// Its class, as the file spells it.
    pub kind: &'a str,
    pub simple_name: &'a str,
    /// Of the variable that takes it.
    pub name: &'a str,
    pub message: Option<&'a str>,
}

/// The text up to its arguments, if the call starts an assertion of AssertJ's or Truth's.
pub fn fluent_start(call: Node<'_>) -> Option<&str> {
    // A soft assertion's collector may not be at hand.
    let is_hard = |it: Node| it.text().contains(char::is_uppercase) && declaration_of(it).is_none();
    let starts =
        call.role() == "object" && call.name() == "assertThat" && call.field("object").is_none_or(is_hard);
    Some(&call.source.text[call.start()..call.field("name").filter(|_| starts)?.end()])
}

impl<'a> Dialect<'a> {
    pub fn of(test: TestCode<'a>, code: &'a Code) -> Dialect<'a> {
        let imports =
            |class: &str| imports_of(test.file.source.root()).iter().any(|it| it.text().contains(class));
        // Its only checks may be of exceptions.
        let has_no_other = imports(ASSERTJ)
            && !["junit.jupiter.api.Assertions", ".Assert.", ".Assert;"].into_iter().any(imports);
        let fluent = test.body().walk().find_map(fluent_start).map(str::to_owned);
        let fluent = fluent.or_else(|| has_no_other.then(|| imported(&format!("{ASSERTJ}.assertThat"))));
        Dialect { test, code, fluent }
    }

    /// `is_literal` says that `expected` is one, of a primitive type where `kind` is a box.
    pub fn equals(&self, expected: &str, actual: &str, kind: &Type, is_literal: bool) -> String {
        let is_flag = is_literal && *kind == Type::Primitive(Primitive::Boolean);
        if let Some(that) = &self.fluent {
            return match expected {
                "true" if is_flag => format!("{that}({actual}).isTrue();"),
                _ if is_flag => format!("{that}({actual}).isFalse();"),
                "\"\"" if *kind == Type::String => format!("{that}({actual}).isEmpty();"),
                _ if is_literal && (expected.ends_with(".of()") || expected.contains(".empty")) => {
                    format!("{that}({actual}).isEmpty();")
                }
                _ if *kind == Type::Primitive(Primitive::Int)
                    && let Some(whole) = actual.strip_suffix(".size()") =>
                {
                    let check =
                        if expected == "0" { "isEmpty()".to_owned() } else { format!("hasSize({expected})") };
                    format!("{that}({whole}).{check};")
                }
                _ => format!("{that}({actual}).isEqualTo({expected});"),
            };
        } else if is_flag {
            return self.call(if expected == "true" { "assertTrue" } else { "assertFalse" }, &[actual]);
        }
        if matches!(kind, Type::Array(_)) && self.class() == "junit.framework.Assert" {
            let arrays = imported("java.util.Arrays");
            return self.call("assertTrue", &[&format!("{arrays}.equals({expected}, {actual})")]);
        } else if matches!(kind, Type::Array(_)) && self.class() != "org.testng.Assert" {
            return self.call("assertArrayEquals", &[expected, actual]);
        }
        // A primitive beside a box fits two overloads, unless the library has one for just that.
        let is_mixed = |it: &Method| it.name == "assertEquals" && it.descriptor == "(JLjava/lang/Long;)V";
        let takes_both = || {
            let class = self.code.classes.api(&self.class().replace('.', "/"));
            self.test.framework == Framework::Jupiter
                && class.is_some_and(|it| it.methods.iter().any(is_mixed))
        };
        let expected = match kind {
            Type::Boxed(_) if is_literal && !takes_both() => {
                format!("{}.valueOf({expected})", kind.name().trim_start_matches("java.lang."))
            }
            _ => expected.to_owned(),
        };
        let needs_delta = self.test.framework != Framework::Jupiter
            && matches!(kind, Type::Primitive(Primitive::Float | Primitive::Double));
        let in_order =
            if self.class() == "org.testng.Assert" { [actual, &expected] } else { [&expected, actual] };
        let arguments: Vec<&str> = in_order.into_iter().chain(needs_delta.then_some("0")).collect();
        self.call("assertEquals", &arguments)
    }

    pub fn equals_object(&self, expected: &str, actual: &str) -> String {
        self.equals(expected, actual, &Type::CharSequence, false)
    }

    /// `list` is an expression that holds those elements.
    pub fn has_elements(&self, list: &str, elements: &[&str], actual: &str) -> String {
        match &self.fluent {
            Some(that) => format!("{that}({actual}).containsExactly({});", elements.join(", ")),
            None => self.equals_object(list, actual),
        }
    }

    pub fn contains(&self, actual: &str, text: &str) -> String {
        match &self.fluent {
            Some(that) => format!("{that}({actual}).contains({text});"),
            None => self.call("assertTrue", &[&format!("{actual}.contains({text})")]),
        }
    }

    /// That `own.equals(other)` gives this answer. Nothing where the library would not make that call, as for two
    /// that are not `apart`: null, or the same object.
    pub fn compares(&self, own: &str, other: &str, is_equal: bool, are_apart: bool) -> Option<String> {
        let (not, is_junit) = (if is_equal { "" } else { "Not" }, self.class().starts_with("org.junit"));
        let name = format!("assert{not}Equals");
        let has_it = self
            .code
            .classes
            .class(&self.class().replace('.', "/"))?
            .methods
            .iter()
            .any(|it| it.name == name);
        match &self.fluent {
            Some(that) => are_apart.then(|| format!("{that}({own}).is{not}EqualTo({other});")),
            None => (is_junit && has_it).then(|| self.call(&name, &[own, other])),
        }
    }

    pub fn is_null(&self, actual: &str, is_null: bool) -> String {
        let state = if is_null { "Null" } else { "NotNull" };
        match &self.fluent {
            Some(that) => format!("{that}({actual}).is{state}();"),
            None => self.call(&format!("assert{state}"), &[actual]),
        }
    }

    /// The name of the method that runs a lambda and gives what it threw, if the test can use one.
    pub fn catcher(&self, needs_result: bool) -> Option<String> {
        let name = if needs_result && self.test.framework == Framework::TestNg {
            "expectThrows"
        } else {
            "assertThrows"
        };
        let class = self.code.classes.class(&self.class().replace('.', "/"))?;
        (self.test.level >= 8 && class.methods.iter().any(|it| it.name == name)).then(|| self.spelled(name))
    }

    /// The method that runs the last call of a script in a lambda, if the test can use one.
    pub fn catcher_for(&self, question: &Question) -> Option<String> {
        match question {
            Question::Throws { with_message } => self.catcher(*with_message),
            _ => (self.test.framework == Framework::Jupiter).then(|| self.spelled("assertDoesNotThrow")),
        }
    }

    /// The lines that say that a call throws.
    pub fn throws(&self, call: &str, thrown: &Expectation, fits_lambda: bool, style: &Style) -> Vec<String> {
        let Expectation { kind, simple_name, name, message } = thrown;
        let check = message.map(|it| self.equals(it, &format!("{name}.getMessage()"), &Type::String, false));
        let (unit, modifier) = (&style.unit, if style.final_parameters { "final " } else { "" });
        let catcher = self.catcher(check.is_some()).filter(|_| fits_lambda);
        match (catcher.map(|it| format!("{it}({kind}.class, () -> {call});")), check) {
            (Some(catch), Some(check)) => vec![format!("{modifier}{kind} {name} = {catch}"), check],
            (Some(catch), None) => vec![catch],
            (None, check) => vec![
                "try {".to_owned(),
                format!("{unit}{call};"),
                format!("{unit}{}", self.fail(simple_name)),
                format!("}} catch ({modifier}{kind} {name}) {{"),
                format!("{unit}{}", check.as_deref().unwrap_or("// expected")),
                "}".to_owned(),
            ],
        }
    }

    pub fn fail(&self, exception: &str) -> String {
        self.call("fail", &[&format!("\"expected {exception}\"")])
    }

    pub fn call(&self, name: &str, arguments: &[&str]) -> String {
        format!("{}({});", self.spelled(name), arguments.join(", "))
    }

    fn class(&self) -> &'static str {
        let names = |class: &str| self.test.file.source.text.contains(class);
        match self.test.framework {
            Framework::Jupiter => "org.junit.jupiter.api.Assertions",
            Framework::TestNg if names("org.testng.AssertJUnit") => "org.testng.AssertJUnit",
            Framework::TestNg => "org.testng.Assert",
            Framework::JUnit4 if !names("junit.framework.Assert") => "org.junit.Assert",
            Framework::JUnit3 | Framework::JUnit4 => "junit.framework.Assert",
        }
    }

    /// As the file spells its own assertions: inherited, after their class, or imported.
    fn spelled(&self, name: &str) -> String {
        let (class, root) = (self.class(), self.test.file.source.root());
        let inherits =
            self.code.classes.hierarchy(&self.test.class).iter().any(|it| it.binary_name() == class);
        let imports = |ending: String| imports_of(root).iter().any(|it: &Node| it.text().ends_with(&ending));
        if inherits || imports(format!("{class}.{name};")) || imports(format!("{class}.*;")) {
            name.to_owned()
        } else if imports(format!(" {class};")) {
            format!("{}.{name}", class.rsplit('.').next().unwrap_or(class))
        } else {
            imported(&format!("{class}.{name}"))
        }
    }
}
