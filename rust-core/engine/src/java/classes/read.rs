//! From the bytes of a class file to a [`Class`]. Only what is needed is decoded, so no other part can be refused.

use super::Field;
use super::class::{Class, Invoke, Method, parameter_types};
use super::pool::{Constants, Decoded, class_of};
use super::{annotations, digest};
use crate::java::assertions::is_assertion_library;
use crate::model::value::Value;
use itertools::Itertools;
use noak::AccessFlags;
use noak::reader;
use noak::reader::attributes::{
    BootstrapMethod, BootstrapMethods, Code, ConstantValue, Deprecated, Exceptions, InnerClasses,
    LocalVariableTable, MethodParameters, RawInstruction, Signature, SourceFile,
};
use noak::reader::cpool::Item;

const INJECTING: [&str; 5] =
    ["/Autowired", "/Inject", "annotation/Resource", "annotation/Value", "/PersistenceContext"];
const MAJOR_VERSION_OF_JAVA_0: u16 = 44;

/// An entry of the `InnerClasses` attribute.
struct Nesting {
    class: String,
    /// The enclosing class and the simple name, unless it is local or anonymous.
    member_of: Option<(String, String)>,
    is_static: bool,
    is_private: bool,
}

/// The code of a class that uses an assertion library is always read, since it may be a helper of tests.
pub fn read_class(bytes: &[u8], with_code: bool) -> Result<Class, String> {
    decode(bytes, with_code).map_err(|error| error.to_string())
}

fn decode(bytes: &[u8], with_code: bool) -> Decoded<Class> {
    let file = reader::Class::new(bytes)?;
    let (pool, attributes) = (Constants(file.pool()), file.attributes());
    let named: Vec<String> = pool.classes().collect::<Decoded<_>>()?;
    let uses_assertions = named.iter().any(|class| is_assertion_library(class));
    let with_code = with_code || uses_assertions;
    let (name, nesting) = (pool.class(file.this_class())?, nesting(&file)?);
    let own = nesting.iter().find(|entry| entry.class == name);
    let bootstraps = pool.find::<BootstrapMethods>(&attributes)?;
    let bootstraps: Vec<_> = bootstraps.into_iter().flat_map(|it| it.methods()).collect::<Decoded<_>>()?;
    let read = |method: Decoded<_>| read_method(pool, &method?, with_code.then_some(&bootstraps));
    let source_file = pool.find::<SourceFile>(&attributes)?;
    let mut class = Class {
        superclass: file.super_class().map(|class| pool.class(class)).transpose()?,
        interfaces: file.interfaces().iter().map(|class| pool.class(class?)).collect::<Decoded<_>>()?,
        flags: file.access_flags(),
        level: file.version().major.saturating_sub(MAJOR_VERSION_OF_JAVA_0),
        source_file: source_file.map(|it| pool.text(it.source_file())).transpose()?,
        is_local: own.is_some_and(|entry| entry.member_of.is_none()),
        is_inner: own.is_some_and(|entry| !entry.is_static),
        source_name: source_name(&name, &nesting),
        annotations: annotations::read(pool, &attributes)?,
        methods: file.methods().iter().map(read).collect::<Decoded<_>>()?,
        constants: constants(&file)?,
        fields: fields(&file)?,
        signature: pool.find::<Signature>(&attributes)?.map(|it| pool.text(it.signature())).transpose()?,
        is_private: own.is_some_and(|entry| entry.is_private),
        components: None,
        references: Vec::new(),
        uses_assertions,
        digest: xxhash_rust::xxh3::xxh3_128(bytes),
        name,
    };
    if class.superclass.as_deref() == Some("java/lang/Record") {
        class.components = Some(components(&file)?);
    }
    class.references = if with_code { [named, named_by_descriptors(&file, &class)?].concat() } else { named };
    Ok(class)
}

fn constants(file: &reader::Class) -> Decoded<Vec<(String, Value)>> {
    let (pool, mut constants) = (Constants(file.pool()), Vec::new());
    for field in file.fields() {
        let field = field?;
        let is_offered = field.access_flags().contains(AccessFlags::PUBLIC | AccessFlags::STATIC)
            && pool.find::<Deprecated>(&field.attributes())?.is_none();
        let item = pool.find::<ConstantValue>(&field.attributes())?.filter(|_| is_offered);
        let value = match item.map(|it| pool.0.get(it.value())).transpose()? {
            Some(Item::Integer(it)) if pool.text(field.descriptor())? == "I" => Value::Int(it.value),
            Some(Item::String(it)) => Value::text(&pool.text(it.string)?),
            _ => continue,
        };
        constants.push((pool.text(field.name())?, value));
    }
    Ok(constants)
}

fn fields(file: &reader::Class) -> Decoded<Vec<Field>> {
    let (pool, mut fields) = (Constants(file.pool()), Vec::new());
    for field in file.fields() {
        let field = field?;
        let marks = annotations::read(pool, &field.attributes())?;
        let is_injected = marks.iter().any(|it| INJECTING.iter().any(|name| it.class.ends_with(name)));
        if !field.access_flags().contains(AccessFlags::SYNTHETIC) {
            let generic = pool.find::<Signature>(&field.attributes())?.map(|it| it.signature());
            fields.push(Field {
                name: pool.text(field.name())?,
                signature: pool.text(generic.unwrap_or(field.descriptor()))?,
                is_injected,
                annotations: marks,
                flags: field.access_flags(),
                is_deprecated: pool.find::<Deprecated>(&field.attributes())?.is_some(),
            });
        }
    }
    Ok(fields)
}

/// A record has no other instance fields, and javac keeps their order.
fn components(file: &reader::Class) -> Decoded<Vec<(String, String)>> {
    let (pool, mut components) = (Constants(file.pool()), Vec::new());
    for field in file.fields() {
        let field = field?;
        if !field.access_flags().contains(AccessFlags::STATIC) {
            let generic = pool.find::<Signature>(&field.attributes())?.map(|it| it.signature());
            components.push((pool.text(field.name())?, pool.text(generic.unwrap_or(field.descriptor()))?));
        }
    }
    Ok(components)
}

fn nesting(file: &reader::Class) -> Decoded<Vec<Nesting>> {
    let (pool, mut all) = (Constants(file.pool()), Vec::new());
    for entry in pool.find::<InnerClasses>(&file.attributes())?.into_iter().flat_map(|it| it.classes()) {
        let entry = entry?;
        let member_of = match entry.outer_class().zip(entry.inner_name()) {
            Some((outer, name)) => Some((pool.class(outer)?, pool.text(name)?)),
            None => None,
        };
        let is_static = entry.inner_access_flags().contains(AccessFlags::STATIC);
        let is_private = entry.inner_access_flags().contains(AccessFlags::PRIVATE);
        all.push(Nesting { class: pool.class(entry.inner_class())?, member_of, is_static, is_private });
    }
    Ok(all)
}

fn source_name(class: &str, nesting: &[Nesting]) -> String {
    match nesting.iter().find(|entry| entry.class == class).and_then(|entry| entry.member_of.as_ref()) {
        Some((outer, name)) if outer.len() < class.len() => format!("{}.{name}", source_name(outer, nesting)),
        _ => class.replace('/', "."),
    }
}

/// Annotations and field types name classes that have no entry of their own.
fn named_by_descriptors(file: &reader::Class, class: &Class) -> Decoded<Vec<String>> {
    let (pool, mut named, mut of_fields) = (Constants(file.pool()), Vec::new(), Vec::new());
    for field in file.fields() {
        let field = field?;
        named.push(class_of(&pool.text(field.descriptor())?));
        of_fields.extend(annotations::read(pool, &field.attributes())?);
    }
    let of_methods = class.methods.iter().flat_map(|method| &method.annotations);
    for annotation in of_methods.chain(&of_fields).chain(&class.annotations) {
        named.extend(annotation.elements.iter().flat_map(|(_, value)| value.split(',').map(str::to_owned)));
        named.push(annotation.class.clone());
    }
    Ok(named)
}

/// Its invokes are read if the class's `bootstraps` are given.
fn read_method<'a>(
    pool: Constants<'_, 'a>,
    raw: &reader::Method<'a>,
    bootstraps: Option<&Vec<BootstrapMethod<'a>>>,
) -> Decoded<Method> {
    let code = pool.find::<Code>(&raw.attributes())?;
    let descriptor = pool.text(raw.descriptor())?;
    let parameter_names = parameter_names(pool, raw, code.as_ref(), parameter_types(&descriptor).len())?;
    let signature = pool.find::<Signature>(&raw.attributes())?;
    let thrown = pool.find::<Exceptions>(&raw.attributes())?.into_iter().flat_map(|it| it.exceptions());
    let lines =
        code.as_ref().filter(|_| bootstraps.is_some()).map_or(Ok(Vec::new()), |it| lines(pool, it))?;
    Ok(Method {
        name: pool.text(raw.name())?,
        descriptor,
        signature: signature.map(|it| pool.text(it.signature())).transpose()?,
        flags: raw.access_flags(),
        annotations: annotations::read(pool, &raw.attributes())?,
        parameter_annotations: annotations::of_parameters(pool, &raw.attributes())?,
        thrown: thrown.map(|class| pool.class(class?)).collect::<Decoded<_>>()?,
        field_uses: code
            .as_ref()
            .filter(|_| bootstraps.is_some())
            .map_or(Ok(Vec::new()), |code| field_uses(pool, code))?,
        parameter_names,
        digest: code
            .as_ref()
            .zip(bootstraps)
            .map_or(Ok(0), |(code, all)| digest::of_code(pool, code, all))?,
        invokes: code
            .zip(bootstraps)
            .map_or(Ok(Vec::new()), |(code, all)| invokes(pool, &code, &lines, all))?,
        lines: lines.into_iter().map(|(_, line)| line).collect(),
    })
}

fn parameter_names<'a>(
    pool: Constants<'_, 'a>,
    method: &reader::Method<'a>,
    code: Option<&Code<'a>>,
    count: usize,
) -> Decoded<Vec<String>> {
    if let Some(declared) = pool.find::<MethodParameters>(&method.attributes())? {
        let names: Option<Vec<_>> = declared.parameters().iter().map(|it| it.ok()?.name()).collect();
        if let Some(names) = names {
            return names.into_iter().map(|name| pool.text(name)).collect();
        }
    }
    let table = code.map(|code| pool.find::<LocalVariableTable>(&code.attributes())).transpose()?.flatten();
    let mut locals: Vec<_> = table.into_iter().flat_map(|it| it.locals()).collect::<Decoded<_>>()?;
    locals.retain(|local| local.range().start.as_u32() == 0);
    locals.sort_by_key(|local| local.index());
    let this = usize::from(!method.access_flags().contains(AccessFlags::STATIC));
    locals.get(this..this + count).into_iter().flatten().map(|local| pool.text(local.name())).collect()
}

/// Each with the offset at which it starts, in their order.
fn lines<'a>(pool: Constants<'_, 'a>, code: &Code<'a>) -> Decoded<Vec<(u32, u16)>> {
    let mut lines = Vec::new();
    for attribute in code.attributes() {
        let attribute = attribute?;
        if pool.text(attribute.name())? == "LineNumberTable" {
            // noak 0.7 reads four bytes for each offset, which has two.
            let numbers = attribute.content().as_chunks().0.iter().map(|it| u16::from_be_bytes(*it));
            lines.extend(numbers.skip(1).tuples().map(|(start, line)| (u32::from(start), line)));
        }
    }
    lines.sort_by_key(|(start, _)| *start);
    Ok(lines)
}

fn invokes<'a>(
    pool: Constants<'_, 'a>,
    code: &Code<'a>,
    lines: &[(u32, u16)],
    bootstraps: &[BootstrapMethod<'a>],
) -> Decoded<Vec<Invoke>> {
    let mut invokes = Vec::new();
    for instruction in code.raw_instructions() {
        let (offset, instruction) = instruction?;
        let (index, is_lambda) = match instruction {
            RawInstruction::InvokeVirtual { index } => (Some(index.as_u16()), false),
            RawInstruction::InvokeInterface { index, .. } => (Some(index.as_u16()), false),
            RawInstruction::InvokeSpecial { index } | RawInstruction::InvokeStatic { index } => {
                (Some(index.as_u16()), false)
            }
            RawInstruction::InvokeDynamic { index } => {
                let bootstrap = bootstraps.get(usize::from(pool.0.get(index)?.bootstrap_method_attr));
                (bootstrap.and_then(|bootstrap| handled_method(pool, bootstrap)), true)
            }
            _ => continue,
        };
        let before = &lines[..lines.partition_point(|(start, _)| *start <= offset.as_u32())];
        let line = before.last().map(|(_, line)| usize::from(*line));
        let member = index.map(|index| pool.method(index)).transpose()?.flatten();
        invokes.extend(member.map(|member| Invoke { member, line, is_lambda }));
    }
    Ok(invokes)
}

fn field_uses<'a>(pool: Constants<'_, 'a>, code: &Code<'a>) -> Decoded<Vec<(String, bool)>> {
    let mut uses = Vec::new();
    for instruction in code.raw_instructions() {
        let (index, is_write) = match instruction?.1 {
            RawInstruction::GetField { index } => (index, false),
            RawInstruction::PutField { index } => (index, true),
            _ => continue,
        };
        uses.push((pool.text(pool.0.get(pool.0.get(index)?.name_and_type)?.name)?, is_write));
    }
    Ok(uses)
}

/// The body of a lambda, or what a method reference names.
fn handled_method<'a>(pool: Constants<'_, 'a>, bootstrap: &BootstrapMethod<'a>) -> Option<u16> {
    bootstrap.arguments().iter().find_map(|argument| match pool.0.get(argument.ok()?).ok()? {
        Item::MethodHandle(handle) => Some(handle.reference.as_u16()),
        _ => None,
    })
}
