//! Which tests can run with the module's classes loaded anew, in a JVM that has run others.

use super::{Class, ClassIndex, ClassRole};
use crate::model::names::top_level_of;

/// These hold nothing of the project from one class to the next.
const PLAIN_PACKAGES: [&str; 6] =
    ["java/", "junit/", "org/junit/", "org/testng/", "org/mockito/", "org/assertj/"];
const SPRING: &str = "org/springframework/";

/// A container such as Spring or Quarkus would start anew for each class loader, or has loaders of its own.
pub fn can_be_isolated(test_class: &str, classes: &ClassIndex) -> bool {
    uses_only(test_class, classes, |name| PLAIN_PACKAGES.iter().any(|package| name.starts_with(package)))
}

/// Whether it has no container but Spring, whose contexts a worker closes as it loads the classes anew.
pub fn can_be_restarted(test_class: &str, classes: &ClassIndex) -> bool {
    uses_only(test_class, classes, |name| {
        PLAIN_PACKAGES.iter().chain(&[SPRING]).any(|it| name.starts_with(it))
    })
}

fn uses_only(test_class: &str, classes: &ClassIndex, is_plain: fn(&str) -> bool) -> bool {
    let is_harmless = |class: &Class| {
        let extensions = class.annotations.iter().filter(|it| it.class.ends_with("With"));
        let extensions = extensions.filter_map(|it| it.element("value"));
        let annotations = class.annotations.iter().map(|annotation| annotation.class.as_str());
        (classes.role(&class.name) != ClassRole::Dependency || class.is_interface())
            && annotations.chain(extensions.flat_map(|list| list.split(','))).all(is_plain)
    };
    let mut all = [test_class, top_level_of(test_class)].into_iter().flat_map(|name| classes.hierarchy(name));
    all.all(|class| is_plain(&class.name) || is_harmless(&class))
}
