//! Statements that no test holds. Each gives at most one value, which later ones name by its position.

use super::callee::Callee;
use super::java_type::JavaType;
use super::key::{Key, key_of};
use super::target::Target;
use super::types::{Parameter, Type};
use super::value::{Row, Value};
use super::web::{HttpRequest, PartPlace};
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, Default, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub struct Script {
    pub statements: Vec<Statement>,
}

#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub struct Statement {
    pub operation: Operation,
    /// A receiver comes first.
    pub operands: Vec<usize>,
    pub gives: JavaType,
}

#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub enum Operation {
    Literal(Arc<Literal>),
    /// Of a method or a constructor, or the reading or setting of a field.
    Call(Arc<Callee>),
    /// An array, a collection, an optional, or a map of keys and values in turn.
    Items,
    Mock,
    /// The mock in the host's field of this name, with the stubs of its set-up.
    Bean(String),
    /// With so many parameters. It gives its operand, if it has one.
    Lambda(usize),
    /// Takes a mock, its answers in turn unless it echoes, and an argument for each parameter at these positions.
    /// Any will do for the others.
    Stub(Arc<Callee>, Stubbing, Vec<usize>),
}

#[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub enum Stubbing {
    Returns,
    Throws,
    /// It gives its first argument back, as a repository's `save` does.
    Echoes,
}

#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub struct Literal {
    /// The first that it was given to.
    pub parameter: Parameter,
    pub value: Value,
    /// What it was before the search changed it: an author's value, a captured one or the plainest.
    pub first: Value,
    /// Whether production passed its value.
    pub is_from_field: bool,
}

impl Statement {
    pub fn literal(&self) -> Option<&Literal> {
        if let Operation::Literal(literal) = &self.operation { Some(literal) } else { None }
    }

    pub fn callee(&self) -> Option<&Arc<Callee>> {
        if let Operation::Call(callee) = &self.operation { Some(callee) } else { None }
    }

    pub fn stubbed(&self) -> Option<&Arc<Callee>> {
        if let Operation::Stub(callee, ..) = &self.operation { Some(callee) } else { None }
    }

    pub fn request(&self) -> Option<&Arc<HttpRequest>> {
        self.callee()?.request.as_ref()
    }

    pub fn is_mock(&self) -> bool {
        matches!(self.operation, Operation::Mock | Operation::Bean(_))
    }

    /// Whether it may bear on a call that is given nothing of it.
    pub fn is_ambient(&self) -> bool {
        matches!(self.operation, Operation::Bean(_)) || self.callee().is_some_and(|it| it.fills_holder)
    }

    pub fn stub_throws(&self) -> bool {
        matches!(self.operation, Operation::Stub(_, Stubbing::Throws, _))
    }

    /// Of a stub.
    pub fn answers(&self) -> &[usize] {
        match &self.operation {
            Operation::Stub(.., pinned) => &self.operands[1..self.operands.len() - pinned.len()],
            _ => &[],
        }
    }

    /// Of a stub: for each parameter, the value that it must get.
    pub fn pinned(&self) -> Vec<Option<usize>> {
        let Operation::Stub(callee, _, pinned) = &self.operation else { return Vec::new() };
        let values = &self.operands[self.operands.len() - pinned.len()..];
        (0..callee.parameters.len()).map(|at| Some(values[pinned.iter().position(|it| *it == at)?])).collect()
    }

    pub fn receiver(&self) -> Option<usize> {
        let has_one = self.stubbed().is_some() || self.callee().is_some_and(|it| it.has_receiver());
        self.operands.first().copied().filter(|_| has_one)
    }

    pub fn may_change_something(&self) -> bool {
        self.stubbed().is_some() || self.callee().is_some_and(|it| it.may_change_something())
    }
}

impl std::ops::Index<usize> for Script {
    type Output = Statement;

    fn index(&self, position: usize) -> &Statement {
        &self.statements[position]
    }
}

impl Script {
    /// The position that the next statement gets.
    pub fn end(&self) -> usize {
        self.statements.len()
    }

    pub fn last(&self) -> usize {
        self.end() - 1
    }

    /// Gives its position.
    pub fn push(&mut self, operation: Operation, operands: Vec<usize>, gives: JavaType) -> usize {
        self.statements.push(Statement { operation, operands, gives });
        self.last()
    }

    pub fn push_call(&mut self, callee: &Arc<Callee>, operands: Vec<usize>) -> usize {
        self.push(Operation::Call(callee.clone()), operands, callee.gives.clone())
    }

    /// `wanted` is the type that it is given as.
    pub fn push_literal(&mut self, parameter: Parameter, value: Value, wanted: &JavaType) -> usize {
        let is_own_type = parameter.kind.name() == *wanted.name && parameter.kind != Type::CharSequence;
        let name = if parameter.kind.is_text() { Type::String.name() } else { parameter.kind.name() };
        let gives = if is_own_type { wanted.clone() } else { JavaType::named(&name) };
        let literal = Literal { parameter, first: value.clone(), value, is_from_field: false };
        self.push(Operation::Literal(Arc::new(literal)), Vec::new(), gives)
    }

    /// Nothing for a primitive.
    pub fn push_null(&mut self, name: &str, kind: &JavaType) -> Option<usize> {
        let parameter = Parameter { name: name.to_owned(), kind: Type::TooDeep(kind.name.to_string()) };
        let is_primitive = matches!(Type::named(&kind.name), Some(Type::Primitive(_)));
        (!is_primitive).then(|| self.push_literal(parameter, Value::Null, kind))
    }

    /// For any arguments.
    pub fn push_stub(&mut self, callee: &Arc<Callee>, stubbing: Stubbing, operands: Vec<usize>) -> usize {
        self.push(Operation::Stub(callee.clone(), stubbing, Vec::new()), operands, JavaType::void())
    }

    /// Gives the position of the other's first statement.
    pub fn append(&mut self, other: &Script) -> usize {
        let start = self.end();
        let moved = |it: &Statement| Statement {
            operands: it.operands.iter().map(|at| at + start).collect(),
            ..it.clone()
        };
        self.statements.extend(other.statements.iter().map(moved));
        start
    }

    /// Has `add` push statements onto those before a position. Gives its result, and where that position is now.
    pub fn insert<R>(&mut self, at: usize, add: impl FnOnce(&mut Script) -> R) -> (R, usize) {
        let mut rest = self.statements.split_off(at);
        let (result, moved) = (add(self), self.end());
        let operands = rest.iter_mut().flat_map(|it| &mut it.operands);
        operands.filter(|it| **it >= at).for_each(|it| *it += moved - at);
        self.statements.append(&mut rest);
        (result, moved)
    }

    /// The statements from `start` on take one value in the place of another.
    pub fn rewire(&mut self, start: usize, old: usize, new: usize) {
        let operands = self.statements[start..].iter_mut().flat_map(|it| &mut it.operands);
        operands.filter(|it| **it == old).for_each(|it| *it = new);
    }

    /// Without the unwanted statements and those that need them. Also gives the new position of each.
    pub fn retained(&self, is_wanted: impl Fn(usize) -> bool) -> (Script, Vec<Option<usize>>) {
        let (mut script, mut positions) = (Script::default(), Vec::<Option<usize>>::new());
        for (at, statement) in self.statements.iter().enumerate() {
            let operands: Option<Vec<usize>> = statement.operands.iter().map(|it| positions[*it]).collect();
            let push = |operands| script.push(statement.operation.clone(), operands, statement.gives.clone());
            positions.push(operands.filter(|_| is_wanted(at)).map(push));
        }
        (script, positions)
    }

    /// Without one statement. What used the result of a fluent call takes its receiver, and any other user goes too.
    pub fn without(&self, at: usize) -> Script {
        let mut script = self.clone();
        self[at]
            .receiver()
            .filter(|_| self.is_fluent(at))
            .into_iter()
            .for_each(|it| script.rewire(at + 1, at, it));
        script.retained(|it| it != at).0
    }

    /// With these statements in this order, each after its operands, wherever those stand now. Also gives the new
    /// position of each.
    pub fn ordered(&self, order: impl IntoIterator<Item = usize>) -> (Script, Vec<Option<usize>>) {
        let (mut script, mut positions) = (Script::default(), vec![None; self.end()]);
        for at in order {
            self.move_to(&mut script, &mut positions, at);
        }
        (script, positions)
    }

    fn move_to(&self, script: &mut Script, positions: &mut [Option<usize>], at: usize) -> usize {
        positions[at].unwrap_or_else(|| {
            let operands = self[at].operands.iter().map(|it| self.move_to(script, positions, *it)).collect();
            *positions[at].insert(script.push(self[at].operation.clone(), operands, self[at].gives.clone()))
        })
    }

    /// Whether two values are made in the same way, from equal literals.
    pub fn are_alike(&self, one: usize, other: usize) -> bool {
        let [one, other] = [one, other].map(|at| self.slice(at, self.end()).0);
        let [one, other] = [one, other].map(|it| it.ordered([it.last()].into_iter().chain(0..it.end())).0);
        one.shape() == other.shape() && one.row() == other.row()
    }

    /// Where one call has made two values, the name of the only parameter in which they differ.
    pub fn difference(&self, one: usize, other: usize) -> Option<&str> {
        let callee = self[one].callee().filter(|it| Some(*it) == self[other].callee())?;
        let pairs =
            self[one].operands.iter().zip(&self[other].operands).rev().zip(callee.parameters.iter().rev());
        let differing = pairs.filter(|((one, other), _)| !self.are_alike(**one, **other));
        differing.exactly_one().ok().map(|(_, (name, _))| &**name)
    }

    /// Without the values that lead nowhere. `needed` are used beyond it.
    pub fn tidied(&self, needed: &[usize]) -> (Script, Vec<Option<usize>>) {
        let is_root = |at: usize| {
            needed.contains(&at)
                || self[at].is_ambient()
                || self[at].stubbed().is_none() && self[at].may_change_something()
        };
        let kept = self.closure(Vec::from_iter((0..self.end()).map(is_root)), |it| it.stubbed().is_some());
        self.retained(|at| kept[at])
    }

    /// What it takes to have this value as it is before the statement at `end`. Also gives its new position.
    pub fn slice(&self, value: usize, end: usize) -> (Script, usize) {
        let head = Script { statements: self.statements[..end].to_vec() };
        let kept = head.needed_for(value);
        let (script, positions) = head.retained(|at| kept.contains(&at));
        (script, positions[value].expect("its operands are kept"))
    }

    /// Makes a value once more, as it is by now. Its literals are its own, so that one of them can differ.
    pub fn copy(&mut self, value: usize) -> usize {
        let (slice, position) = self.slice(value, self.end());
        self.append(&slice) + position
    }

    /// The positions of the statements that make a value what it is at the end.
    pub fn needed_for(&self, value: usize) -> Vec<usize> {
        let kept = self
            .closure(Vec::from_iter((0..self.end()).map(|at| at == value)), Statement::may_change_something);
        (0..self.end()).filter(|at| kept[*at]).collect()
    }

    /// The same with what is ambient: the positions of the statements that bear on its last one.
    pub fn scene(&self) -> Vec<usize> {
        let roots = (0..self.end()).map(|at| at == self.last() || self[at].is_ambient());
        self.closure(roots.collect(), Statement::may_change_something).iter().positions(|it| *it).collect()
    }

    /// The class of tests that alone can hold it.
    pub fn host(&self) -> Option<&str> {
        self.callees().find_map(|it| it.host.as_deref())
    }

    /// The one that it ends with.
    pub fn request(&self) -> Option<&Arc<HttpRequest>> {
        self.statements.last()?.request()
    }

    /// Each with one part less in the request that it ends with. A path keeps its variables.
    pub fn without_each_part(&self) -> Vec<Script> {
        let parts = self.request().into_iter().flat_map(|it| &it.parts);
        let without = |position: usize| {
            let mut short = self.clone();
            let Statement { operation: Operation::Call(callee), operands, .. } =
                short.statements.last_mut()?
            else {
                return None;
            };
            let callee = Arc::make_mut(callee);
            Arc::make_mut(callee.request.as_mut()?).parts.remove(position);
            callee.parameters.remove(position);
            operands.remove(position);
            Some(short)
        };
        parts.positions(|it| it.place != PartPlace::Variable).filter_map(without).collect()
    }

    /// Adds the operands of those that are kept, and each statement of some kind that acts on one of them.
    fn closure(&self, mut kept: Vec<bool>, acts: fn(&Statement) -> bool) -> Vec<bool> {
        loop {
            let known = kept.clone();
            for at in (0..self.end()).rev() {
                let is_on_kept = |subject| (0..self.end()).any(|it| kept[it] && self.subject(it) == subject);
                kept[at] = kept[at] || acts(&self[at]) && self.acted_on(at).is_some_and(is_on_kept);
                self[at].operands.iter().for_each(|operand| kept[*operand] |= known[at]);
            }
            if kept == known {
                return kept;
            }
        }
    }

    /// The object that a value is, as far as fluent calls tell. A static method stands for its class.
    fn subject(&self, value: usize) -> (usize, &str) {
        match self[value].callee() {
            Some(_) if self.is_fluent(value) => self.subject(self[value].operands[0]),
            Some(callee) if callee.is_static && !callee.is_field() => (0, &callee.owner),
            _ => (value, ""),
        }
    }

    fn acted_on(&self, at: usize) -> Option<(usize, &str)> {
        let statement = &self[at];
        let keeps_state = |callee: &&Arc<Callee>| {
            let is_chained =
                callee.gives.internal_name() == callee.owner && callee.owner.ends_with("Builder");
            callee.is_static && (callee.gives.is_void() || is_chained && callee.name != "builder")
        };
        let of_class = || statement.callee().filter(keeps_state).map(|it| (0, &*it.owner));
        statement.receiver().map(|it| self.subject(it)).or_else(of_class)
    }

    /// Whether it gives an object of its receiver's class, as a builder's methods do.
    pub fn is_fluent(&self, at: usize) -> bool {
        let statement = &self[at];
        let gives_own = |(callee, receiver): (&Arc<Callee>, usize)| {
            callee.may_change_something() && self[receiver].gives.name == statement.gives.name
        };
        statement.callee().zip(statement.receiver()).is_some_and(gives_own)
    }

    /// The name of the first parameter that takes this value.
    pub fn role(&self, value: usize) -> Option<&str> {
        self.users(value).find_map(|user| {
            let position = self[user].operands.iter().rev().position(|it| *it == value)?;
            Some(&*self[user].callee()?.parameters.iter().rev().nth(position)?.0).filter(|it| it.len() > 2)
        })
    }

    /// The statements that take this value, once for each time.
    pub fn users(&self, value: usize) -> impl Iterator<Item = usize> {
        let later = self.statements.iter().enumerate().skip(value + 1);
        later.flat_map(move |(at, it)| it.operands.iter().filter(move |it| **it == value).map(move |_| at))
    }

    /// Each with its position.
    pub fn literals(&self) -> impl Iterator<Item = (usize, &Literal)> {
        self.statements.iter().enumerate().filter_map(|(at, it)| Some((at, it.literal()?)))
    }

    pub fn callees(&self) -> impl DoubleEndedIterator<Item = &Arc<Callee>> {
        self.statements.iter().filter_map(Statement::callee)
    }

    /// The values of its literals.
    pub fn row(&self) -> Row {
        self.literals().map(|(_, it)| it.value.clone()).collect()
    }

    /// The literal forgets what it was at first.
    pub fn settle(&mut self, literal: usize) {
        self.change(literal, |it| it.first = it.value.clone());
    }

    /// The literal goes back to this value from now on.
    pub fn set_first(&mut self, literal: usize, first: Value) {
        self.change(literal, |it| it.first = first);
    }

    /// The same for scripts that differ only in the values of their literals.
    pub fn shape(&self) -> Key {
        let of = |it: &Statement| {
            key_of(&(it.literal().is_none().then_some(&it.operation), &it.operands, &it.gives))
        };
        key_of(&Vec::from_iter(self.statements.iter().map(of)))
    }

    pub fn with_row(&self, row: &Row) -> Script {
        let mut script = self.clone();
        self.literals().zip(row).for_each(|((at, _), value)| script.set(at, value.clone()));
        script
    }

    pub fn set(&mut self, literal: usize, value: Value) {
        self.change(literal, |it| {
            (it.is_from_field, it.value) = (it.is_from_field && it.value == value, value)
        });
    }

    /// Whether its last call is given an exception of this class, by its binary name.
    pub fn hands_over(&self, exception: &str) -> bool {
        self[self.last()].operands.iter().any(|at| self[*at].gives.is(exception) && !self[*at].is_mock())
    }

    /// To what production passed.
    pub fn set_from_field(&mut self, literal: usize, value: Value) {
        self.change(literal, |it| (it.is_from_field, it.value) = (it.first != value, value));
    }

    fn change(&mut self, literal: usize, change: impl FnOnce(&mut Literal)) {
        if let Operation::Literal(old) = &mut self.statements[literal].operation {
            change(Arc::make_mut(old));
        }
    }

    /// Its last call, as a target whose parameters are its literals.
    pub fn target(&self) -> Target {
        let parameters = self.literals().map(|(_, it)| it.parameter.clone()).collect();
        let Some(callee) = self.callees().rfind(|it| !it.owner.starts_with("java/")) else {
            return Target { parameters, ..Target::default() };
        };
        let Callee { owner, name, descriptor, .. } = Callee::clone(callee);
        let types = Vec::from_iter(callee.parameters.iter().map(|(_, it)| &*it.name)).join(",");
        let of_call = || format!("{}#{name}({types})", owner.replace('/', "."));
        let id = callee.request.as_ref().map_or_else(of_call, |it| it.handler.clone());
        Target {
            id,
            implementations: vec![owner.clone()],
            owner,
            name,
            descriptor,
            parameters,
            ..Target::default()
        }
    }
}
