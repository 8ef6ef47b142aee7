//! A script knows no type variables, but javac wants one type for each. Most tests give generic code texts.

use crate::java::classes::ClassIndex;
use crate::model::java_type::{JavaType, OBJECT};
use crate::model::script::{Operation, Script, Statement};

const TEXT: &str = "java.lang.String";

fn has_unknown_argument(kind: &JavaType) -> bool {
    matches!(&kind.arguments[..], [only] if only.is(OBJECT))
}

/// Whether it uses a generic class of the project, and passes only texts where any object would do.
pub fn is_of_texts(script: &Script, classes: &ClassIndex) -> bool {
    let is_generic = |it: &Statement| {
        has_unknown_argument(&it.gives) && classes.own.contains_key(&it.gives.internal_name())
    };
    let passed_as_object = |it: &Statement| match &it.operation {
        Operation::Items
            if has_unknown_argument(&it.gives) || it.gives.element().is_some_and(|it| it.is(OBJECT)) =>
        {
            it.operands.clone()
        }
        Operation::Call(callee) if !callee.compares() => {
            let given = it.operands.iter().rev().zip(callee.parameters.iter().rev());
            given.filter(|(_, (_, kind))| kind.is(OBJECT)).map(|it| *it.0).collect()
        }
        _ => Vec::new(),
    };
    script.statements.iter().any(is_generic)
        && script.statements.iter().flat_map(passed_as_object).all(|at| script[at].gives.is(TEXT))
}

/// With `String` for each element or type argument that is not known.
pub fn of_texts(kind: &JavaType) -> JavaType {
    let of_argument = |it: &JavaType| match it.is(OBJECT) && (it.is_wildcard || kind.arguments.len() == 1) {
        true if !kind.is("java.lang.Class") => JavaType::named(TEXT),
        _ => of_texts(it),
    };
    match kind.element().is_some_and(|it| it.is(OBJECT)) {
        true => JavaType::named(&format!("{TEXT}[]")),
        false => JavaType { arguments: kind.arguments.iter().map(of_argument).collect(), ..kind.clone() },
    }
}
