//! A script as a worker runs it. The types that only printing needs are left out.

use crate::model::callee::Callee;
use crate::model::question::{Access, View};
use crate::model::script::{Operation, Script, Statement, Stubbing};
use crate::model::web::{HttpRequest, PartPlace, RequestPart};
use heck::ToLowerCamelCase;
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

/// Its numbers are positions among the instructions of its batch, whose scripts mostly share them.
#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct BatchScript {
    statements: Vec<usize>,
    views: Vec<BatchView>,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct BatchView {
    path: Vec<usize>,
    unpacks: bool,
}

/// Its kind; the class, name and descriptor that it names; and its operands.
#[derive(Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub struct Instruction(String, String, String, String, Vec<usize>);

/// Those of one batch, each with its position.
#[derive(Default)]
pub struct Instructions(HashMap<Instruction, usize>);

impl Instructions {
    fn position(&mut self, instruction: Instruction) -> usize {
        let next = self.0.len();
        *self.0.entry(instruction).or_insert(next)
    }

    pub fn in_order(self) -> Vec<Instruction> {
        self.0
            .into_iter()
            .sorted_by_key(|(_, position)| *position)
            .map(|(instruction, _)| instruction)
            .collect()
    }
}

impl BatchScript {
    pub fn of(script: &Script, views: &[View], known: &mut Instructions) -> BatchScript {
        let statements = script.statements.iter().map(|it| known.position(instruction(it))).collect();
        let view = |view: &View| BatchView {
            path: [plain("local", "", vec![view.start])]
                .into_iter()
                .chain(view.path.iter().map(step))
                .map(|it| known.position(it))
                .collect(),
            unpacks: view.kind.as_ref().is_some_and(|kind| !kind.is_scalar()),
        };
        BatchScript { statements, views: views.iter().map(view).collect() }
    }
}

fn instruction(statement @ Statement { operation, operands, gives }: &Statement) -> Instruction {
    let operands = operands.clone();
    match operation {
        Operation::Literal(_) => plain("literal", "", operands),
        Operation::Call(callee) if let Some(request) = &callee.request => sending(callee, request, operands),
        Operation::Call(callee) if callee.host.is_some() => naming("own", callee, operands),
        Operation::Call(callee) => usage(callee, operands),
        Operation::Bean(field) => {
            Instruction("bean".to_owned(), String::new(), field.clone(), String::new(), operands)
        }
        Operation::Items => plain("items", &gives.name, operands),
        Operation::Lambda(_) => plain("lambda", &gives.name, operands),
        Operation::Mock => plain("mock", &gives.name, operands),
        Operation::Stub(callee, stubbing, _) => {
            let kind = match stubbing {
                Stubbing::Returns => "returns",
                Stubbing::Throws => "throws",
                Stubbing::Echoes => "echoes",
            };
            let arguments =
                Vec::from_iter(statement.pinned().into_iter().map(|it| it.unwrap_or(operands[0])));
            naming(kind, callee, [&operands[..1], &arguments, statement.answers()].concat())
        }
    }
}

fn step(access: &Access) -> Instruction {
    match access {
        Access::Member(callee) => usage(callee, Vec::new()),
        Access::Element(at) | Access::ArrayElement(at) => plain("element", "", vec![*at]),
        Access::Lines => plain("lines", "", Vec::new()),
        Access::Contains(text) => {
            Instruction("contains".to_owned(), String::new(), text.clone(), String::new(), Vec::new())
        }
        Access::Known(class) => plain("known", class, Vec::new()),
        Access::Length => plain("length", "", Vec::new()),
        Access::Calls(callee) => naming("calls", callee, Vec::new()),
        Access::Argument(callee, at) => naming("argument", callee, vec![*at]),
        Access::Response(part) => {
            let kind = format!("{:?}", part.kind).to_lower_camel_case();
            Instruction("part".to_owned(), kind, part.name.clone(), String::new(), Vec::new())
        }
    }
}

fn sending(callee: &Callee, request: &HttpRequest, operands: Vec<usize>) -> Instruction {
    let (names, mut frame) = (callee.parameters.iter().map(|it| &*it.0), request.json_frame().into_iter());
    let head = format!("{} {}", request.method, request.uri(names.clone()));
    let line = |(part, name): (&RequestPart, &str)| match &part.place {
        place if request.is_in_uri(place) => "variable ".to_owned(),
        PartPlace::Variable | PartPlace::Parameter => format!("parameter {name}"),
        PartPlace::Header => format!("header {name}"),
        PartPlace::Processor => "processor ".to_owned(),
        PartPlace::Json(_) => format!("json {}", frame.next().unwrap_or_default()),
        PartPlace::Object => format!("object {}", request.client.mapper.as_deref().unwrap_or_default()),
        PartPlace::Text => "text ".to_owned(),
    };
    let lines = Vec::from_iter(request.parts.iter().zip(names).map(line));
    let lines = lines.into_iter().chain(frame.map(|end| format!("end {end}"))).join("\n");
    Instruction("request".to_owned(), request.client.field.clone(), head, lines, operands)
}

fn plain(kind: &str, class: &str, operands: Vec<usize>) -> Instruction {
    Instruction(kind.to_owned(), class.to_owned(), String::new(), String::new(), operands)
}

fn usage(callee: &Callee, operands: Vec<usize>) -> Instruction {
    naming(if callee.is_field() { "field" } else { "call" }, callee, operands)
}

fn naming(kind: &str, Callee { owner, name, descriptor, .. }: &Callee, operands: Vec<usize>) -> Instruction {
    Instruction(kind.to_owned(), owner.replace('/', "."), name.clone(), descriptor.clone(), operands)
}
