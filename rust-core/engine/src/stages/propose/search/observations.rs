//! What can be asked of a test's subjects.

use crate::java::classes::{Class, ClassIndex, ClassRole, Method, return_type};
use crate::java::code::TestCode;
use crate::model::observation::{Observation, SubjectSource};
use crate::model::test::Test;
use crate::stages::propose::accessors::may_be_pinned;
use std::collections::HashSet;

const TEXT: &str = "java.lang.String";
/// The JDK's classes are not read, so the accessors of its usual ones are named here, with what they give.
const OF_JDK: [(&str, &str, &str); 19] = [
    ("java.lang.Throwable", "getMessage", TEXT),
    ("java.lang.Appendable", "toString", TEXT),
    ("java.lang.StringBuffer", "toString", TEXT),
    ("java.lang.StringBuilder", "toString", TEXT),
    ("java.io.StringWriter", "toString", TEXT),
    ("java.lang.Class", "getSimpleName", TEXT),
    ("java.math.BigDecimal", "toPlainString", TEXT),
    ("java.math.BigInteger", "toString", TEXT),
    ("java.nio.charset.Charset", "name", TEXT),
    ("java.util.Calendar", "getTimeInMillis", "long"),
    ("java.util.Calendar", "getTimeZone", "java.util.TimeZone"),
    ("java.util.TimeZone", "getID", TEXT),
    ("java.util.Date", "getTime", "long"),
    ("java.util.Collection", "size", "int"),
    ("java.util.List", "size", "int"),
    ("java.util.Set", "size", "int"),
    ("java.util.Map", "size", "int"),
    ("java.util.Optional", "isPresent", "boolean"),
    ("java.util.Optional", "get", "java.lang.Object"),
];
/// Of each subject: its value, and for an object its accessors.
pub fn first(test: TestCode, classes: &ClassIndex) -> Vec<Observation> {
    let mut observations = Vec::new();
    for (id, subject) in test.subjects.iter_enumerated() {
        let (bare, node) = (Observation::of(id, subject), test.subject(id));
        let is_last = || !test.subjects[id..].iter().skip(1).any(|it| test.at(it.node).text() == node.text());
        let is_checked = node.statement().is_some_and(|it| test.assertion_at(it).is_some());
        match subject.source {
            SubjectSource::Result if !may_be_pinned(&node.name(), false) => {}
            SubjectSource::Result => {
                observations.extend(further(test, &bare, classes));
                observations.extend((!node.is("object_creation_expression")).then_some(bare));
            }
            SubjectSource::Held if is_checked || is_last() => {
                observations.extend(further(test, &bare, classes))
            }
            SubjectSource::Left => observations.extend(further(test, &bare, classes)),
            SubjectSource::Held | SubjectSource::OwnTable => {}
        }
    }
    observations
}

/// Of the parameters that the test's own table fills.
pub fn at_own_table(test: &Test) -> impl Iterator<Item = Observation> {
    let own = test.subjects.iter_enumerated().filter(|(_, it)| it.source == SubjectSource::OwnTable);
    own.map(|(id, subject)| Observation::of(id, subject))
}

/// The observation with one more accessor, for each that the test could call.
pub fn further(test: TestCode, observation: &Observation, classes: &ClassIndex) -> Vec<Observation> {
    let hierarchy = classes.hierarchy(&observation.type_name.replace('.', "/"));
    let mut names = HashSet::new();
    let mut found: Vec<(String, String, String)> = Vec::new();
    for class in hierarchy.iter().filter(|class| classes.role(&class.name) == ClassRole::Own) {
        for method in class.methods.iter().filter(|it| it.descriptor.starts_with("()") && !it.is_synthetic())
        {
            let is_fit = names.insert(&method.name) && is_accessor(method) && may_call(test, class, method);
            let result = return_type(&method.descriptor).filter(|_| is_fit);
            found.extend(result.map(|result| (class.binary_name(), method.name.clone(), result)));
        }
    }
    let base = hierarchy.iter().filter_map(|it| it.superclass.as_deref()).rfind(|it| it.starts_with("java/"));
    let mut kinds = [&*observation.type_name].into_iter().chain(base);
    let is_throwable = kinds.any(|it| it.starts_with("java") && it.ends_with("Exception"));
    let jdk_type = if is_throwable { OF_JDK[0].0 } else { &observation.type_name };
    let inherited = OF_JDK.iter().filter(|it| it.0 == jdk_type && !names.contains(&it.1.to_owned()));
    for (class, name, result) in inherited {
        let owner = if *name == "toString" { "java.lang.Object" } else { class };
        found.push((owner.to_owned(), (*name).to_owned(), (*result).to_owned()));
    }
    let longer = |(owner, name, type_name): (String, String, String)| Observation {
        accessors: observation.accessors.iter().cloned().chain([(owner, name)]).collect(),
        ..observation.clone().giving(&type_name)
    };
    found.into_iter().map(longer).collect()
}

fn is_accessor(method: &Method) -> bool {
    !method.is_static() && !method.is_private() && may_be_pinned(&method.name, true)
}

/// Without a change to its signature, and without a warning.
fn may_call(test: TestCode, class: &Class, method: &Method) -> bool {
    let is_deprecated = method.annotations.iter().any(|it| it.class == "java/lang/Deprecated");
    let mut thrown = test.syntax().child("throws").into_iter().flat_map(|it| it.children());
    let mut suppressions = test.syntax().outwards().filter_map(|it| it.annotation("SuppressWarnings"));
    (method.is_public() || test.package() == class.package())
        && (method.thrown.is_empty() || thrown.any(|it| matches!(it.text(), "Exception" | "Throwable")))
        && (!is_deprecated || suppressions.any(|it| it.text().contains("deprecation")))
}
