//! The members of the JDK's classes that a script may use. These classes are not read, and none of these touches a file of its own.

use crate::java::classes::{Member, parameter_types, return_type};
use crate::model::callee::Callee;
use crate::model::java_type::{JavaType, OBJECT};

/// The class, the name and the descriptor of each. The name of a static one starts with a dot.
const MEMBERS: &str = "
    java/io/StringWriter <init> ()V
    java/io/StringWriter toString ()Ljava/lang/String;
    java/io/PrintWriter <init> (Ljava/io/Writer;)V
    java/io/ByteArrayOutputStream <init> ()V
    java/io/ByteArrayOutputStream toByteArray ()[B
    java/io/ByteArrayOutputStream toString ()Ljava/lang/String;
    java/io/PrintStream <init> (Ljava/io/OutputStream;)V
    java/io/ByteArrayInputStream <init> ([B)V
    java/io/StringReader <init> (Ljava/lang/String;)V
    java/io/File getName ()Ljava/lang/String;
    java/lang/String trim ()Ljava/lang/String;
    java/lang/StringBuilder <init> ()V
    java/lang/StringBuffer <init> ()V
    java/lang/StringBuffer <init> (Ljava/lang/String;)V
    java/lang/StringBuilder <init> (Ljava/lang/String;)V
    java/lang/StringBuilder toString ()Ljava/lang/String;
    java/lang/StringBuffer toString ()Ljava/lang/String;
    java/lang/RuntimeException <init> (Ljava/lang/String;)V
    java/io/IOException <init> (Ljava/lang/String;)V
    java/lang/Throwable getMessage ()Ljava/lang/String;
    java/lang/Class getSimpleName ()Ljava/lang/String;
    java/lang/Class getResourceAsStream (Ljava/lang/String;)Ljava/io/InputStream;
    java/nio/ByteBuffer .wrap ([B)Ljava/nio/ByteBuffer;
    java/nio/ByteBuffer remaining ()I
    java/sql/Timestamp <init> (J)V
    java/sql/Timestamp getNanos ()I
    java/util/Date <init> (J)V
    java/util/Date .from (Ljava/time/Instant;)Ljava/util/Date;
    java/util/Date getTime ()J
    java/util/GregorianCalendar <init> (III)V
    java/util/Calendar getTimeInMillis ()J
    java/util/TimeZone .getTimeZone (Ljava/lang/String;)Ljava/util/TimeZone;
    java/util/TimeZone getID ()Ljava/lang/String;
    java/util/Properties <init> ()V
    java/util/Properties setProperty (Ljava/lang/String;Ljava/lang/String;)Ljava/lang/Object;
    java/util/Properties getProperty (Ljava/lang/String;)Ljava/lang/String;
    java/util/Collection size ()I
    java/util/Map size ()I
    java/util/Iterator hasNext ()Z
    java/util/Iterator next ()Ljava/lang/Object;
    java/util/Optional isPresent ()Z
    java/util/Optional get ()Ljava/lang/Object;";

pub fn members() -> impl Iterator<Item = Callee> {
    MEMBERS.trim().lines().filter_map(|line| {
        let [owner, name, descriptor] = *Vec::from_iter(line.split_whitespace()) else { return None };
        let (owner, descriptor) = (owner.to_owned(), descriptor.to_owned());
        Some(callee(
            &Member { owner, name: name.trim_start_matches('.').to_owned(), descriptor },
            name.starts_with('.'),
        ))
    })
}

/// One of those, or a method of a value type that does not read the clock.
pub fn called_by_test(member: &Member, is_static: bool) -> Option<Callee> {
    let is_of_value =
        ["java/time/", "java/math/"].iter().any(|it| member.owner.starts_with(it)) && member.name != "now";
    let is_it = |it: &Callee| {
        (&it.owner, &it.name, &it.descriptor) == (&member.owner, &member.name, &member.descriptor)
    };
    is_of_value.then(|| callee(member, is_static)).or_else(|| members().find(is_it))
}

/// As a member of this type: an optional's or an iterator's gives its element.
pub fn of_type(member: Callee, kind: &JavaType) -> Callee {
    let is_generic = member.gives.is(OBJECT) && member.parameters.is_empty();
    if is_generic { Callee { gives: kind.argument(0), ..member } } else { member }
}

fn callee(Member { owner, name, descriptor }: &Member, is_static: bool) -> Callee {
    let parameter = |kind: &String| ("value".to_owned(), JavaType::named(kind));
    let result = if name == "<init>" { Some(owner.clone()) } else { return_type(descriptor) };
    Callee {
        owner: owner.clone(),
        name: name.clone(),
        descriptor: descriptor.clone(),
        parameters: parameter_types(descriptor).iter().map(parameter).collect(),
        gives: result.map_or_else(JavaType::void, |it| JavaType::named(&it)),
        thrown: Vec::new(),
        is_static,
        is_public: true,
        is_variadic: false,
        is_deprecated: false,
        host: None,
        request: None,
        fills_holder: false,
    }
}

/// How many parameters a lambda of this type has, and what it gives.
pub fn function(kind: &JavaType) -> Option<(usize, JavaType)> {
    let name = kind.name.strip_prefix("java.util.function.").or(kind.name.strip_prefix("java.lang."))?;
    let last = kind.argument(kind.arguments.len().saturating_sub(1));
    let count = 1 + usize::from(name.starts_with("Bi"));
    match name.trim_start_matches("Bi") {
        "Runnable" => Some((0, JavaType::void())),
        "Supplier" => Some((0, last)),
        "Consumer" => Some((count, JavaType::void())),
        "Predicate" => Some((count, JavaType::named("boolean"))),
        "Function" | "UnaryOperator" => Some((count, last)),
        _ => None,
    }
}
