//! The parts of a class file that proze needs. Names are internal ones, as in `acme/Cart$Line`.

use crate::model::names::{local_name, package_of, top_level_of};
use crate::model::value::Value;
use noak::AccessFlags;

#[derive(Debug)]
pub struct Class {
    pub name: String,
    pub superclass: Option<String>,
    pub interfaces: Vec<String>,
    pub flags: AccessFlags,
    /// The Java release that it was compiled for.
    pub level: u16,
    pub source_file: Option<String>,
    /// Whether it is anonymous or local to a method.
    pub is_local: bool,
    /// Whether its constructors take the enclosing instance first.
    pub is_inner: bool,
    /// The name that source code uses, as in `acme.Cart.Line`.
    pub source_name: String,
    pub annotations: Vec<Annotation>,
    pub methods: Vec<Method>,
    /// But for the synthetic ones.
    pub fields: Vec<Field>,
    /// Its type parameters and supertypes, where it has any type arguments.
    pub signature: Option<String>,
    /// Whether it is a private member of another.
    pub is_private: bool,
    /// Its public constants of type `int` or `String` that are not deprecated, each with its name.
    pub constants: Vec<(String, Value)>,
    /// Of a record: each name, with its type as a signature.
    pub components: Option<Vec<(String, String)>>,
    /// Every class that it names. Those in descriptors count only where its methods' invokes are filled.
    pub references: Vec<String>,
    /// Whether it names a class of an assertion or mocking library.
    pub uses_assertions: bool,
    pub digest: u128,
}

#[derive(Debug)]
pub struct Method {
    pub name: String,
    pub descriptor: String,
    /// The descriptor with type arguments, where it has any.
    pub signature: Option<String>,
    pub flags: AccessFlags,
    pub annotations: Vec<Annotation>,
    /// For each parameter, where any has one.
    pub parameter_annotations: Vec<Vec<Annotation>>,
    /// The classes in its `throws` clause.
    pub thrown: Vec<String>,
    /// Empty when the class was built without them.
    pub parameter_names: Vec<String>,
    /// In bytecode order. Not filled for the project's own code, unless its class uses assertions.
    pub invokes: Vec<Invoke>,
    /// The name of each field that it reads or writes, and whether it writes. Filled with `invokes`.
    pub field_uses: Vec<(String, bool)>,
    /// Of its code. Filled with `invokes`.
    pub digest: u64,
    /// The line of each stretch of its code, in bytecode order. Filled with `invokes`.
    pub lines: Vec<u16>,
}

#[derive(Debug)]
pub struct Field {
    pub name: String,
    /// Its descriptor, where its type has no arguments.
    pub signature: String,
    pub flags: AccessFlags,
    pub is_deprecated: bool,
    /// Whether a container gives it its value.
    pub is_injected: bool,
    pub annotations: Vec<Annotation>,
}

#[derive(Clone, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct Member {
    pub owner: String,
    pub name: String,
    pub descriptor: String,
}

#[derive(Debug)]
pub struct Invoke {
    pub member: Member,
    pub line: Option<usize>,
    /// Whether this makes a lambda or method reference, and `member` is its body.
    pub is_lambda: bool,
}

#[derive(Clone, Debug)]
pub struct Annotation {
    pub class: String,
    /// Each element with its value as text; a class as its internal name.
    pub elements: Vec<(String, String)>,
    /// As Java, with placeholders for the classes that it names.
    pub source: String,
}

impl Class {
    /// One that proze makes up, and that declares nothing.
    pub fn blank(name: String, superclass: &str, level: u16) -> Class {
        Class {
            source_name: name.replace('/', "."),
            name,
            superclass: Some(superclass.to_owned()),
            interfaces: Vec::new(),
            flags: AccessFlags::empty(),
            level,
            source_file: None,
            is_local: false,
            is_inner: false,
            is_private: false,
            annotations: Vec::new(),
            methods: Vec::new(),
            fields: Vec::new(),
            signature: None,
            constants: Vec::new(),
            components: None,
            references: Vec::new(),
            uses_assertions: false,
            digest: 0,
        }
    }

    pub fn binary_name(&self) -> String {
        self.name.replace('/', ".")
    }

    pub fn package(&self) -> &str {
        package_of(&self.name)
    }

    /// As in `Cart$Line`.
    pub fn local_name(&self) -> &str {
        local_name(&self.name)
    }

    /// Where its source lies below a source root.
    pub fn source_path(&self) -> String {
        let top_level = || format!("{}.java", top_level_of(self.local_name()));
        let file = self.source_file.clone().unwrap_or_else(top_level);
        if self.package().is_empty() { file } else { format!("{}/{file}", self.package()) }
    }

    pub fn is_concrete(&self) -> bool {
        !self.flags.intersects(AccessFlags::ABSTRACT | AccessFlags::INTERFACE)
    }

    pub fn is_public(&self) -> bool {
        self.flags.contains(AccessFlags::PUBLIC)
    }

    pub fn is_interface(&self) -> bool {
        self.flags.contains(AccessFlags::INTERFACE)
    }

    pub fn is_enum(&self) -> bool {
        self.flags.contains(AccessFlags::ENUM)
    }

    pub fn method(&self, name: &str, descriptor: &str) -> Option<&Method> {
        self.methods.iter().find(|method| method.name == name && method.descriptor == descriptor)
    }
}

impl Method {
    pub fn is_static(&self) -> bool {
        self.flags.contains(AccessFlags::STATIC)
    }

    pub fn is_public(&self) -> bool {
        self.flags.contains(AccessFlags::PUBLIC)
    }

    pub fn is_private(&self) -> bool {
        self.flags.contains(AccessFlags::PRIVATE)
    }

    pub fn is_synthetic(&self) -> bool {
        self.flags.contains(AccessFlags::SYNTHETIC)
    }

    pub fn is_variadic(&self) -> bool {
        self.flags.contains(AccessFlags::VARARGS)
    }

    pub fn has_body(&self) -> bool {
        !self.flags.intersects(AccessFlags::ABSTRACT | AccessFlags::NATIVE)
    }
}

impl Field {
    /// Whether it is part of what its object is.
    pub fn is_state(&self) -> bool {
        !self.flags.intersects(AccessFlags::STATIC | AccessFlags::TRANSIENT)
    }

    pub fn can_be_set(&self) -> bool {
        !self.flags.intersects(AccessFlags::STATIC | AccessFlags::FINAL)
    }

    pub fn is_private(&self) -> bool {
        self.flags.contains(AccessFlags::PRIVATE)
    }

    pub fn is_static(&self) -> bool {
        self.flags.contains(AccessFlags::STATIC)
    }

    pub fn is_public(&self) -> bool {
        self.flags.contains(AccessFlags::PUBLIC)
    }
}

impl Annotation {
    pub fn element(&self, name: &str) -> Option<&str> {
        self.elements.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }
}

/// As [`parameter_types`] spells it; nothing for `void`.
pub fn return_type(descriptor: &str) -> Option<String> {
    parameter_types(descriptor.rsplit_once(')')?.1).pop()
}

/// The parameter types of a method descriptor as Java spells them, with binary class names.
pub fn parameter_types(descriptor: &str) -> Vec<String> {
    let mut rest = descriptor.strip_prefix('(').unwrap_or(descriptor);
    let mut types = Vec::new();
    loop {
        let element = rest.trim_start_matches('[');
        let (name, length) = match element.as_bytes().first() {
            Some(b'Z') => ("boolean", 1),
            Some(b'B') => ("byte", 1),
            Some(b'S') => ("short", 1),
            Some(b'C') => ("char", 1),
            Some(b'I') => ("int", 1),
            Some(b'J') => ("long", 1),
            Some(b'F') => ("float", 1),
            Some(b'D') => ("double", 1),
            Some(b'L') => match element.find(';') {
                Some(end) => (&element[1..end], end + 1),
                None => return types,
            },
            _ => return types,
        };
        types.push(name.replace('/', ".") + &"[]".repeat(rest.len() - element.len()));
        rest = &element[length..];
    }
}
