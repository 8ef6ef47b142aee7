//! The members of a type, with its type arguments filled in.

use super::{Annotation, Class, ClassIndex, Field, Member, Method, parameter_types};
use crate::model::callee::{Callee, KEY};
use crate::model::java_type::{JavaType, OBJECT};
use crate::model::jdk::{self, Container, Notation};
use crate::model::types::Type;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// What each type variable stands for.
type Bindings = HashMap<String, JavaType>;

/// The JDK's value classes are not read. Each of these is one of the next.
const OF_JDK: [(&str, &str); 21] = [
    ("java.io.IOException", "java.lang.Exception"),
    ("java.sql.Timestamp", "java.util.Date"),
    ("java.lang.RuntimeException", "java.lang.Exception"),
    (jdk::ARRAY_LIST, jdk::LIST),
    ("java.util.LinkedHashSet", "java.util.Set"),
    (jdk::LINKED_MAP, "java.util.Map"),
    ("java.lang.String", "java.lang.CharSequence"),
    ("java.lang.StringBuilder", "java.lang.Appendable"),
    ("java.lang.StringBuffer", "java.lang.Appendable"),
    ("java.io.StringWriter", "java.io.Writer"),
    ("java.io.PrintWriter", "java.io.Writer"),
    ("java.io.Writer", "java.lang.Appendable"),
    ("java.io.StringReader", "java.io.Reader"),
    ("java.io.ByteArrayInputStream", "java.io.InputStream"),
    ("java.io.ByteArrayOutputStream", "java.io.OutputStream"),
    ("java.util.GregorianCalendar", "java.util.Calendar"),
    ("java.util.Properties", "java.util.Map"),
    ("java.util.List", "java.util.Collection"),
    ("java.util.Set", "java.util.Collection"),
    ("java.util.Collection", "java.lang.Iterable"),
    ("java.lang.Exception", "java.lang.Throwable"),
];

/// A field that a type declares or inherits, private or not.
pub struct DeclaredField {
    pub callee: Callee,
    pub annotations: Vec<Annotation>,
    pub is_state: bool,
    pub is_private: bool,
}

impl ClassIndex {
    /// Those of its superclasses come first.
    pub fn fields_of(&self, kind: &JavaType) -> Vec<DeclaredField> {
        let all = self.supertypes(kind);
        let of_class = all.iter().rev().flat_map(|(class, _, bindings)| {
            class.fields.iter().map(move |field| DeclaredField {
                callee: of_field(class, field, bindings),
                annotations: field.annotations.clone(),
                is_state: field.is_state(),
                is_private: field.is_private(),
            })
        });
        of_class.collect()
    }

    /// Of any method that the class declares.
    pub fn callee_of(&self, class: &Class, method: &Method) -> Callee {
        of_method(class, &self.type_of(class), method, &Bindings::new())
    }

    /// Its constructors, and the methods and fields that it declares or inherits, but for the private ones.
    /// A field that is public, or that only a container or a database fills, stands there once more as one that is set.
    pub fn members_of(&self, kind: &JavaType) -> Vec<Callee> {
        let (mut members, mut seen) = (Vec::new(), HashSet::new());
        for (depth, (class, own, bindings)) in self.supertypes(kind).iter().enumerate() {
            let is_usable = |method: &&Method| {
                let is_inherited =
                    !(method.name.starts_with('<') || method.is_static() && class.is_interface());
                !method.is_private() && !method.is_synthetic() && (is_inherited || depth == 0)
            };
            let methods = class.methods.iter().filter(is_usable).filter(|it| it.name != "<clinit>");
            let read = class
                .fields
                .iter()
                .filter(|it| !it.is_private())
                .map(|field| of_field(class, field, bindings));
            let is_key = |it: &Field| {
                it.name == KEY
                    && it.annotations.iter().any(|it| it.class.ends_with("/GeneratedValue"))
                    && class.methods.iter().all(|it| it.name != "setId")
            };
            let set = class
                .fields
                .iter()
                .filter(|it| it.can_be_set() && (it.is_public() || it.is_injected || is_key(it)));
            let fields = read.chain(set.map(|field| setting(of_field(class, field, bindings))));
            let all = methods.map(|method| of_method(class, own, method, bindings)).chain(fields);
            members.extend(all.filter(|it| {
                let types = Vec::from_iter(it.parameters.iter().map(|(_, kind)| kind.name.clone()));
                seen.insert((it.name.clone(), it.is_field(), types))
            }));
        }
        members
    }

    /// Of a class, with the bound of each type parameter as its argument.
    pub fn type_of(&self, class: &Class) -> JavaType {
        let mut reader = SignatureReader(class.signature.as_deref().unwrap_or_default());
        let bounds = reader.type_parameters(&mut Bindings::new());
        JavaType { arguments: bounds.into_iter().map(|it| it.1).collect(), ..JavaType::named(&class.name) }
    }

    pub fn is_assignable(&self, from: &JavaType, to: &JavaType) -> bool {
        let fits = |(from, to): (&JavaType, &JavaType)| match to.is_wildcard {
            true => self.is_assignable(&from.bound(), &to.bound()),
            false => from == to,
        };
        let is_primitive = matches!(Type::named(&from.name), Some(Type::Primitive(_)));
        match from.name == to.name {
            true => from.arguments.iter().zip(&to.arguments).all(fits),
            false if is_primitive || from.is_void() => false,
            false => to.is(OBJECT) || self.names_above(from).contains(&*to.name),
        }
    }

    /// The binary names of the type and of all its supertypes.
    pub fn names_above(&self, kind: &JavaType) -> HashSet<String> {
        let above = self.supertypes(kind);
        let named = above.iter().flat_map(|(class, ..)| class.superclass.iter().chain(&class.interfaces));
        let mut names: HashSet<String> = named.map(|name| name.replace('/', ".")).collect();
        names.insert(kind.name.to_string());
        for (class, parent) in OF_JDK {
            names.extend(names.contains(class).then(|| parent.to_owned()));
        }
        names
    }

    /// The same type as rows know it, if a literal can spell its values. A record is made as any object is.
    pub fn literal_type(&self, kind: &JavaType) -> Option<Type> {
        let inner = |position| self.literal_type(&kind.argument(position));
        let is_enum = || self.class(&kind.internal_name()).is_some_and(|it| it.is_enum());
        if let Some(element) = kind.element() {
            return self.literal_type(&element).map(Type::array_of);
        } else if let Some(notation) = Notation::named(&kind.name) {
            return kind.arguments.iter().all(|it| it.is(OBJECT)).then_some(Type::Notation(notation));
        }
        match Container::named(&kind.name) {
            Some(map) if map.is_map() => Some(Type::Map(map, [inner(0)?, inner(1)?].into())),
            Some(collection) => Some(Type::Collection(collection, inner(0)?.into())),
            None if kind.is(jdk::OPTIONAL) => Some(Type::Optional(inner(0)?.into())),
            None if jdk::ENUMS.contains(&&*kind.name) || is_enum() => Some(Type::Enum(kind.name.to_string())),
            None => Type::named(&kind.name),
        }
    }

    /// `List<Item>` for the class of `new TypeReference<List<Item>>() {}`. Takes an internal name.
    pub fn type_in_token(&self, class: &str) -> Option<JavaType> {
        let (_, parent, _) = self.supertypes(&JavaType::named(class)).into_iter().nth(1)?;
        parent.is_type_token().then(|| parent.argument(0))
    }

    /// Its class, then those above, each as the type that it is there.
    fn supertypes(&self, kind: &JavaType) -> Vec<(Arc<Class>, JavaType, Bindings)> {
        let (mut found, mut pending) = (Vec::<(Arc<Class>, _, _)>::new(), vec![kind.bound()]);
        while !pending.is_empty() {
            for kind in std::mem::take(&mut pending) {
                let is_new = |class: &Arc<Class>| found.iter().all(|it| it.0.name != class.name);
                let Some(class) = self.api(&kind.internal_name()).filter(is_new) else { continue };
                let (signature, mut bindings) =
                    (class.signature.clone().unwrap_or_default(), Bindings::new());
                let mut reader = SignatureReader(&signature);
                for ((variable, _), given) in
                    reader.type_parameters(&mut bindings).into_iter().zip(&kind.arguments)
                {
                    bindings.insert(variable, given.clone());
                }
                let erased = class.superclass.iter().chain(&class.interfaces).map(|it| JavaType::named(it));
                pending.extend(erased.map(|erased| reader.next(&bindings).unwrap_or(erased)));
                found.push((class, kind, bindings));
            }
        }
        found
    }
}

fn of_field(class: &Class, field: &Field, bindings: &Bindings) -> Callee {
    let gives = SignatureReader(&field.signature).next(bindings).unwrap_or_else(JavaType::void);
    Callee {
        owner: class.name.clone(),
        name: field.name.clone(),
        descriptor: String::new(),
        parameters: Vec::new(),
        gives: gives.bound(),
        thrown: Vec::new(),
        is_static: field.is_static(),
        is_public: field.is_public(),
        is_variadic: false,
        is_deprecated: field.is_deprecated,
        host: None,
        request: None,
        fills_holder: false,
    }
}

fn setting(field: Callee) -> Callee {
    Callee { parameters: vec![(field.name.clone(), field.gives)], gives: JavaType::void(), ..field }
}

fn of_method(class: &Class, own: &JavaType, method: &Method, bindings: &Bindings) -> Callee {
    let (erased, mut bindings) = (parameter_types(&method.descriptor), bindings.clone());
    let mut reader = SignatureReader(method.signature.as_deref().unwrap_or(&method.descriptor));
    reader.type_parameters(&mut bindings);
    reader.skip('(');
    let types = Vec::from_iter(std::iter::from_fn(|| reader.next(&bindings)));
    // A signature leaves out what javac puts first, such as an enclosing instance.
    let types = if types.len() == erased.len() {
        types
    } else {
        erased.iter().map(|it| JavaType::named(it)).collect()
    };
    reader.skip(')');
    let result = reader.next(&bindings).unwrap_or_else(JavaType::void);
    let name = |at: usize| method.parameter_names.get(at).cloned().unwrap_or_else(|| "value".to_owned());
    Callee {
        owner: class.name.clone(),
        name: method.name.clone(),
        descriptor: method.descriptor.clone(),
        parameters: types.iter().enumerate().map(|(at, kind)| (name(at), kind.bound())).collect(),
        gives: if method.name == "<init>" { own.clone() } else { result.bound() },
        thrown: method.thrown.iter().map(|it| it.replace('/', ".")).collect(),
        is_static: method.is_static(),
        is_public: method.is_public(),
        is_variadic: method.is_variadic(),
        is_deprecated: method
            .annotations
            .iter()
            .chain(&class.annotations)
            .any(|it| it.class == "java/lang/Deprecated"),
        host: None,
        request: None,
        fills_holder: result.is_void() && method.invokes.iter().any(|it| fills_holder(&it.member)),
    }
}

fn fills_holder(Member { owner, name, .. }: &Member) -> bool {
    let fills = owner.ends_with("ContextHolder") && name.starts_with("set") || name == "setAuthentication";
    fills && owner.starts_with("org/springframework/")
}

/// What is left of a signature or a descriptor.
struct SignatureReader<'a>(&'a str);

impl<'a> SignatureReader<'a> {
    fn skip(&mut self, sign: char) -> bool {
        self.0.strip_prefix(sign).map(|rest| self.0 = rest).is_some()
    }

    fn until(&mut self, signs: &[char]) -> &'a str {
        let (word, rest) = self.0.split_at(self.0.find(signs).unwrap_or(self.0.len()));
        self.0 = rest;
        word
    }

    /// Each with its first bound, which it is also bound to.
    fn type_parameters(&mut self, bindings: &mut Bindings) -> Vec<(String, JavaType)> {
        let (mut all, has_any) = (Vec::new(), self.skip('<'));
        while has_any && !self.0.is_empty() && !self.skip('>') {
            let (variable, mut bounds) = (self.until(&[':']).to_owned(), Vec::new());
            while self.skip(':') {
                bounds.extend(self.next(bindings));
            }
            let bound = bounds.into_iter().next().unwrap_or_else(|| JavaType::named(OBJECT));
            bindings.insert(variable.clone(), JavaType { is_wildcard: true, ..bound.clone() });
            all.push((variable, bound));
        }
        all
    }

    fn next(&mut self, bindings: &Bindings) -> Option<JavaType> {
        let unknown = || JavaType { is_wildcard: true, ..JavaType::named(OBJECT) };
        let first = self.0.chars().next().filter(|it| !matches!(it, ')' | '>' | ':' | '^'))?;
        self.skip(first);
        Some(match first {
            '*' => unknown(),
            '-' => self.next(bindings).map(|_| unknown())?,
            '+' => JavaType { is_wildcard: true, ..self.next(bindings)? },
            '[' => self
                .next(bindings)
                .map(|it| JavaType { name: format!("{}[]", it.name).into(), ..it.bound() })?,
            'T' => {
                let variable = self.until(&[';']);
                self.skip(';');
                bindings.get(variable).cloned().unwrap_or_else(unknown)
            }
            'L' => self.class(bindings),
            'V' => JavaType::void(),
            _ => JavaType::named(&parameter_types(&first.to_string()).pop()?),
        })
    }

    fn class(&mut self, bindings: &Bindings) -> JavaType {
        let (mut names, mut arguments) = (Vec::new(), Vec::new());
        while names.is_empty() || self.skip('.') {
            names.push(self.until(&['<', ';', '.']));
            let has_any = self.skip('<');
            arguments = std::iter::from_fn(|| has_any.then(|| self.next(bindings))?).collect();
            self.skip('>');
        }
        self.skip(';');
        JavaType { arguments, ..JavaType::named(&names.join("$")) }
    }
}
