//! From the bytes of a class file to a [`Class`].

use super::class::{Annotation, Class, Invoke, Member, Method};
use cafebabe::attributes::{
    AnnotationElementValue, AttributeData, AttributeInfo, BootstrapMethodEntry, CodeData,
    InnerClassAccessFlags, InnerClassEntry,
};
use cafebabe::bytecode::Opcode;
use cafebabe::constant_pool::{BootstrapArgument, ConstantPoolItem, NameAndType};
use cafebabe::{ClassFile, MethodAccessFlags, MethodInfo, ParseOptions};

const MAJOR_VERSION_OF_JAVA_0: u16 = 44;

/// The contents of every attribute of one kind.
macro_rules! attributes {
    ($list:expr, $kind:ident) => {
        $list.iter().filter_map(|attribute| match &attribute.data {
            AttributeData::$kind(data) => Some(data),
            _ => None,
        })
    };
}

pub fn read_class(bytes: &[u8], with_code: bool) -> Result<Class, String> {
    let mut options = ParseOptions::default();
    options.parse_bytecode(with_code);
    let file = cafebabe::parse_class_with_options(bytes, &options).map_err(|error| error.to_string())?;
    let nesting: Vec<_> = attributes!(file.attributes, InnerClasses).flatten().collect();
    let own = nesting.iter().find(|entry| entry.inner_class_info == *file.this_class);
    let bootstraps = attributes!(file.attributes, BootstrapMethods).next().map_or(&[][..], Vec::as_slice);
    Ok(Class {
        name: file.this_class.to_string(),
        superclass: file.super_class.as_ref().map(ToString::to_string),
        interfaces: file.interfaces.iter().map(ToString::to_string).collect(),
        flags: file.access_flags,
        level: file.major_version.saturating_sub(MAJOR_VERSION_OF_JAVA_0),
        source_file: attributes!(file.attributes, SourceFile).next().map(ToString::to_string),
        is_local: own.is_some_and(|entry| entry.outer_class_info.is_none() || entry.inner_name.is_none()),
        is_inner: own.is_some_and(|entry| !entry.access_flags.contains(InnerClassAccessFlags::STATIC)),
        source_name: source_name(&file.this_class, &nesting),
        annotations: annotations(&file.attributes),
        methods: file.methods.iter().map(|method| read_method(method, bootstraps)).collect(),
        references: if with_code { references(&file) } else { Vec::new() },
        digest: xxhash_rust::xxh3::xxh3_128(bytes),
    })
}

fn source_name(class: &str, nesting: &[&InnerClassEntry]) -> String {
    let entry = nesting.iter().find(|entry| entry.inner_class_info == class);
    match entry.and_then(|entry| entry.outer_class_info.as_ref().zip(entry.inner_name.as_ref())) {
        Some((outer, name)) if outer.len() < class.len() => format!("{}.{name}", source_name(outer, nesting)),
        _ => class.replace('/', "."),
    }
}

/// Annotations and field types name classes only in descriptors, which the class entries leave out.
fn references<'a>(file: &'a ClassFile<'a>) -> Vec<String> {
    let named = file.constantpool_iter().filter_map(|item| match item {
        ConstantPoolItem::ClassInfo(name) => Some(name.to_string()),
        _ => None,
    });
    let annotated = file
        .methods
        .iter()
        .map(|method| &method.attributes)
        .chain(file.fields.iter().map(|field| &field.attributes));
    let in_annotations =
        annotated.chain([&file.attributes]).flat_map(|list| annotations(list)).flat_map(|annotation| {
            let values = annotation
                .elements
                .into_iter()
                .flat_map(|(_, value)| value.split(',').map(str::to_owned).collect::<Vec<_>>());
            values.chain([annotation.class])
        });
    let in_fields = file.fields.iter().map(|field| class_of(&field.descriptor.field_type.to_string()));
    named.chain(in_annotations).chain(in_fields).collect()
}

fn class_of(descriptor: &str) -> String {
    descriptor.strip_prefix('L').and_then(|name| name.strip_suffix(';')).unwrap_or(descriptor).to_owned()
}

fn annotations(list: &[AttributeInfo]) -> Vec<Annotation> {
    let read = |annotation: &cafebabe::attributes::Annotation| Annotation {
        class: class_of(&annotation.type_descriptor.to_string()),
        elements: annotation
            .elements
            .iter()
            .map(|element| (element.name.to_string(), element_text(&element.value)))
            .collect(),
    };
    attributes!(list, RuntimeVisibleAnnotations).flatten().map(read).collect()
}

fn element_text(value: &AnnotationElementValue) -> String {
    match value {
        AnnotationElementValue::BooleanConstant(flag) => (*flag != 0).to_string(),
        AnnotationElementValue::StringConstant(text) => text.to_string(),
        AnnotationElementValue::ClassLiteral { class_name } => class_of(class_name),
        AnnotationElementValue::ArrayValue(items) => {
            items.iter().map(element_text).collect::<Vec<_>>().join(",")
        }
        _ => String::new(),
    }
}

fn read_method(method: &MethodInfo, bootstraps: &[BootstrapMethodEntry]) -> Method {
    let code = attributes!(method.attributes, Code).next();
    Method {
        name: method.name.to_string(),
        descriptor: method.descriptor.to_string(),
        flags: method.access_flags,
        annotations: annotations(&method.attributes),
        parameter_names: parameter_names(method, code).unwrap_or_default(),
        invokes: code.map_or_else(Vec::new, |code| invokes(code, bootstraps)),
    }
}

fn parameter_names(method: &MethodInfo, code: Option<&CodeData>) -> Option<Vec<String>> {
    let declared = attributes!(method.attributes, MethodParameters).next();
    let declared = declared
        .and_then(|list| list.iter().map(|entry| entry.name.as_ref().map(ToString::to_string)).collect());
    declared.or_else(|| {
        let mut locals: Vec<_> = attributes!(code?.attributes, LocalVariableTable)
            .flatten()
            .filter(|local| local.start_pc == 0)
            .collect();
        locals.sort_by_key(|local| local.index);
        let this = usize::from(!method.access_flags.contains(MethodAccessFlags::STATIC));
        let parameters = locals.get(this..this + method.descriptor.parameters.len())?;
        Some(parameters.iter().map(|local| local.name.to_string()).collect())
    })
}

fn invokes(code: &CodeData, bootstraps: &[BootstrapMethodEntry]) -> Vec<Invoke> {
    let Some(bytecode) = &code.bytecode else { return Vec::new() };
    let mut lines: Vec<_> = attributes!(code.attributes, LineNumberTable).flatten().collect();
    lines.sort_by_key(|entry| entry.start_pc);
    let line_at = |offset: usize| {
        lines[..lines.partition_point(|entry| usize::from(entry.start_pc) <= offset)]
            .last()
            .map(|entry| entry.line_number.into())
    };
    let member = |owner: &str, what: &NameAndType| Member {
        owner: owner.to_owned(),
        name: what.name.to_string(),
        descriptor: what.descriptor.to_string(),
    };
    let read = |(offset, opcode): &(usize, Opcode)| match opcode {
        Opcode::Invokevirtual(called)
        | Opcode::Invokespecial(called)
        | Opcode::Invokestatic(called)
        | Opcode::Invokeinterface(called, _) => Some(Invoke {
            member: member(&called.class_name, &called.name_and_type),
            line: line_at(*offset),
            is_lambda: false,
        }),
        Opcode::Invokedynamic(dynamic) => {
            bootstraps.get(usize::from(dynamic.attr_index))?.arguments.iter().find_map(|argument| {
                match argument {
                    BootstrapArgument::MethodHandle(body) => Some(Invoke {
                        member: member(&body.class_name, &body.member_ref),
                        line: line_at(*offset),
                        is_lambda: true,
                    }),
                    _ => None,
                }
            })
        }
        _ => None,
    };
    bytecode.opcodes.iter().filter_map(read).collect()
}
