//! Finds the expressions that a row can stand in for at one call: its arguments, or what those wrap.

use super::calls::Calls;
use super::helpers;
use super::set_up::SetUp;
use crate::java::assertions::is_written_out;
use crate::java::classes::{Member, parameter_types};
use crate::java::pairing::{Call, member_at};
use crate::java::syntax::{Node, declaration_of, is_written, traced, variable_uses};
use crate::model::names::simple_name;
use crate::model::target::Target;
use crate::model::types::{Parameter, Primitive, Type};
use std::ops::Range;
use std::sync::Arc;

/// Each gives its first argument another form, and adds nothing to it. A constructor goes by its class alone.
const WRAPPERS: [&str; 16] = [
    "java/io/StringReader",
    "java/io/CharArrayReader",
    "java/io/ByteArrayInputStream",
    "java/io/BufferedReader",
    "java/io/BufferedInputStream",
    "java/io/DataInputStream",
    "java/io/InputStreamReader",
    "java/lang/StringBuilder",
    "java/lang/StringBuffer",
    "java/util/Scanner",
    "java/nio/ByteBuffer.wrap",
    "java/nio/CharBuffer.wrap",
    "java/nio/channels/Channels.newChannel",
    "org/xml/sax/InputSource",
    "javax/xml/transform/stream/StreamSource",
    "org/apache/commons/io/IOUtils.toInputStream",
];

#[derive(Clone)]
pub struct Argument<'a> {
    pub node: Node<'a>,
    /// As in a [`Slot`](crate::model::test::Slot).
    pub varargs: Option<Range<usize>>,
    pub column: Column,
}

#[derive(Clone)]
pub struct Column {
    pub parameter: Parameter,
    /// The callee's column that gets this very value, or its bytes or characters.
    pub feeds: Option<usize>,
}

/// How the values of one call reach the project.
pub struct Passage<'a> {
    pub callee: Arc<Target>,
    /// The name of the helper that they go through.
    pub helper: Option<String>,
    pub inputs: Vec<Argument<'a>>,
}

/// One method's body, as far as it is known.
pub struct MethodScope<'s, 'c, 'a> {
    pub calls: &'s Calls<'c>,
    pub body: Node<'a>,
    pub paired: &'s [Call<'a>],
    pub set_up: &'s SetUp<'a>,
    /// How many helpers have led here.
    pub depth: usize,
}

impl<'a> MethodScope<'_, '_, 'a> {
    /// Nothing if the call gives the project no value that could vary.
    pub fn passage(&self, call: Node<'a>, member: &Member) -> Option<Passage<'a>> {
        let (callee, helper, columns) = match self.calls.meaning(member).callee {
            Some(callee) => (callee.clone(), None, columns_of(&callee)),
            None => {
                let (callee, columns) = helpers::relay(self.calls, member, self.depth)?;
                (callee, Some(member.name.clone()), columns)
            }
        };
        let (class, position) = self.calls.index.resolve(member)?;
        let (types, arguments) = (parameter_types(&member.descriptor), call.arguments());
        let fixed = types.len() - usize::from(class.methods[position].is_variadic());
        let hidden = usize::from(member.name == "<init>" && class.is_inner);
        let takes_any_text = columns.iter().all(Option::is_none) && member.name != "equals";
        let mut inputs: Vec<Argument> = Vec::new();
        for (position, (column, type_name)) in columns.into_iter().zip(&types).enumerate().skip(hidden) {
            let rest = arguments.get(position - hidden..)?;
            if position == fixed {
                inputs.extend(column.and_then(|column| varargs(call, rest, column)));
                continue;
            }
            let argument = *rest.first()?;
            let found = match column {
                Some(column) => Some(self.for_column(argument, type_name, column, &inputs)),
                None if helper.is_some() => None,
                None => self
                    .wrapped(argument, type_name)
                    .or(takes_any_text.then(|| text_literal(argument)).flatten())
                    .map(unfed),
            };
            // One expression cannot take two values.
            inputs.extend(found.filter(|new| inputs.iter().all(|it| it.node != new.node)));
        }
        (!inputs.is_empty()).then_some(Passage { callee, helper, inputs })
    }

    fn for_column(
        &self,
        argument: Node<'a>,
        type_name: &str,
        mut column: Column,
        earlier: &[Argument],
    ) -> Argument<'a> {
        let is_free = |node: &Node| earlier.iter().all(|it| it.node != *node);
        let kind = &column.parameter.kind;
        let may_wrap = *kind == Type::CharSequence
            || kind.is_array_of(Primitive::Byte)
            || kind.is_array_of(Primitive::Char);
        let wrapped = self.wrapped(argument, type_name).filter(|_| may_wrap);
        let node = match wrapped.filter(|(node, it)| it.is_text() && is_free(node)) {
            Some((text, kind)) => {
                column.parameter.kind = kind;
                text
            }
            None if kind.is_scalar() => argument,
            None => Some(self.origin(argument, kind)).filter(is_free).unwrap_or(argument),
        };
        Argument { node, varargs: None, column }
    }

    /// The text, bytes or characters inside a reader, a stream or a buffer.
    fn wrapped(&self, node: Node<'a>, type_name: &str) -> Option<(Node<'a>, Type)> {
        let call = self.value_of(node);
        let member = member_at(self.paired, call)?;
        if member.owner == "java/lang/String" && matches!(&*member.name, "getBytes" | "toCharArray") {
            return Some((call.field("object")?, Type::String));
        }
        let wrapper = format!("{}.{}", member.owner, member.name).replace(".<init>", "");
        let (inner, inner_type) =
            (*call.arguments().first()?, parameter_types(&member.descriptor).into_iter().next()?);
        // These take text for the address of a document. An empty builder is there to be filled.
        let is_no_content = wrapper.ends_with("Source") && inner_type == "java.lang.String"
            || inner.text() == "\"\"" && type_name.contains("StringB");
        if !WRAPPERS.contains(&&*wrapper) || is_no_content {
            return None;
        }
        let element = inner_type.strip_suffix("[]").and_then(Type::named).map(Type::array_of);
        match &*inner_type {
            "java.lang.String" => Some((inner, Type::String)),
            _ => self
                .wrapped(inner, &inner_type)
                .or_else(|| element.map(|kind| (self.origin(inner, &kind), kind))),
        }
    }

    /// What an unchanged local, or a field that set-up fills, was given.
    fn value_of(&self, node: Node<'a>) -> Node<'a> {
        match declaration_of(node).filter(|_| node.is("identifier")) {
            Some(local) if variable_uses(local, local.parent().parent().parent()).any(is_written) => node,
            Some(_) => traced(node),
            None => self.set_up.value_of(node).unwrap_or(node),
        }
    }

    /// Where a local gets its whole content, so that every use of it sees the row's one array, as it saw the author's.
    fn origin(&self, argument: Node<'a>, kind: &Type) -> Node<'a> {
        let (value, local) = (self.value_of(argument), declaration_of(argument));
        let Some(local) = local.filter(|it| value != argument && self.body.holds(*it)) else {
            return argument;
        };
        let declared = local.parent().parent().field("type").map_or("", Node::simple_name);
        let changes_it = |found: Node| match found.role() {
            "object" => found.parent().is_call() && !is_query(found.parent()),
            "array" => is_written(found.parent()),
            _ => false,
        };
        let is_filled_later =
            variable_uses(local, self.body).any(|it| it.start() < argument.start() && changes_it(it));
        let has_content =
            is_written_out(value) || value.is("method_invocation") || value.field("value").is_some();
        let is_of_type = declared == "var"
            || declared.trim_end_matches("[]") == simple_name(kind.name().trim_end_matches("[]"));
        if has_content && is_of_type && !is_filled_later { value } else { argument }
    }
}

/// One for each parameter that the method declares.
fn columns_of(callee: &Target) -> Vec<Option<Column>> {
    let mut columns = vec![None; callee.arity()];
    for (column, (position, parameter)) in callee.positions().zip(&callee.parameters).enumerate() {
        columns[position] = Some(Column { parameter: parameter.clone(), feeds: Some(column) });
    }
    columns
}

fn varargs<'a>(call: Node<'a>, given: &[Node<'a>], column: Column) -> Option<Argument<'a>> {
    let list = call.field("arguments")?;
    let ends = given.first().zip(given.last());
    let span = ends.map_or(list.end() - 1..list.end() - 1, |(first, last)| first.start()..last.end());
    Some(Argument { node: given.first().copied().unwrap_or(list), varargs: Some(span), column })
}

/// Text that is passed as an `Object`, or as a type variable.
fn text_literal(argument: Node<'_>) -> Option<(Node<'_>, Type)> {
    let node = argument.field("value").filter(|_| argument.is("cast_expression")).unwrap_or(argument);
    let declared = declaration_of(node).and_then(|it| it.parent().parent().field("type"));
    let is_text = node.is("string_literal")
        || traced(node).is("string_literal") && declared.is_some_and(|it| it.text() == "String");
    is_text.then_some((node, Type::String))
}

fn unfed((node, kind): (Node<'_>, Type)) -> Argument<'_> {
    let name = if kind.is_array_of(Primitive::Byte) { "bytes" } else { "text" }.to_owned();
    Argument { node, varargs: None, column: Column { parameter: Parameter { name, kind }, feeds: None } }
}

/// A call that by its name only reads.
fn is_query(call: Node) -> bool {
    const WORDS: &str = "get is has to as of size length valueOf contains equal hashCode compareTo index keySet \
        values entrySet iterator empty singleton name format";
    let name = call.name();
    WORDS.split_whitespace().any(|word| {
        name.strip_prefix(word).is_some_and(|rest| rest == "s" || !rest.starts_with(char::is_lowercase))
    }) && !name.starts_with("getAnd")
}
