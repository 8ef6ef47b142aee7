//! The tests that a compiled class holds, by each framework's own rules. Whether they run is the framework's to say.

use crate::java::classes::{Annotation, Class, ClassIndex, Method};
use crate::model::ids::TestId;
use crate::model::names::simple_name;
use crate::model::reason::Reason;
use crate::model::suite::Framework;
use crate::model::test::Marker;
use std::collections::HashSet;
use std::sync::Arc;

const JUNIT4_TEST: &str = "org/junit/Test";
const THEORY: &str = "org/junit/experimental/theories/Theory";
const JUPITER_TABLE: &str = "org/junit/jupiter/params/ParameterizedTest";
const JUPITER_TESTS: [&str; 3] =
    ["org/junit/jupiter/api/Test", "org/junit/jupiter/api/RepeatedTest", JUPITER_TABLE];
const TESTNG_TEST: &str = "org/testng/annotations/Test";
const TESTABLE: &str = "org/junit/platform/commons/annotation/Testable";
/// How far annotations are followed into those that they are composed of.
const DEEPEST: usize = 4;

pub struct FoundTest {
    pub class: Arc<Class>,
    pub declaring: Arc<Class>,
    pub entry: String,
    position: usize,
    pub framework: Framework,
    pub marker: Option<Marker>,
    pub has_own_runner: bool,
    /// JUnit 4 runs it once for each row of a table in its class.
    pub has_class_table: bool,
    /// Why it cannot be a candidate.
    pub obstacle: Option<Reason>,
}

impl FoundTest {
    pub fn method(&self) -> &Method {
        &self.declaring.methods[self.position]
    }

    pub fn id(&self) -> TestId {
        TestId::new(&self.class.binary_name(), &self.method().name)
    }
}

/// A class with no test method that proze knows may still run some, as a suite or a Spock specification does.
pub fn framework_of_container(class: &Class, index: &ClassIndex) -> Option<Framework> {
    let hierarchy = index.hierarchy(&class.name);
    let annotations = || hierarchy.iter().flat_map(|class| &class.annotations);
    if runner(&hierarchy).is_some() {
        Some(Framework::JUnit4)
    } else if has_suite_method(class) {
        Some(Framework::JUnit3)
    } else {
        annotations().any(|annotation| index.means(annotation, TESTABLE)).then_some(Framework::Jupiter)
    }
}

pub fn has_suite_method(class: &Class) -> bool {
    class.methods.iter().any(|method| method.name == "suite" && method.descriptor.starts_with("()Ljunit/"))
}

/// The methods that are tests as this class declares them, whether or not a subclass overrides them.
pub fn declared_tests<'a>(class: &'a Class, index: &ClassIndex) -> Vec<&'a Method> {
    let hierarchy = index.hierarchy(&class.name);
    let is_test = |method: &&Method| {
        can_be_test(method) && recognize(method, &hierarchy, is_test_case(&hierarchy), index).is_some()
    };
    class.methods.iter().filter(is_test).collect()
}

fn can_be_test(method: &Method) -> bool {
    !method.is_synthetic() && !method.is_static() && !method.name.starts_with('<')
}

fn is_test_case(hierarchy: &[Arc<Class>]) -> bool {
    runner(hierarchy).is_none() && hierarchy.iter().any(|class| class.name == "junit/framework/TestCase")
}

pub fn tests_within(class: &Arc<Class>, index: &ClassIndex) -> Vec<FoundTest> {
    let hierarchy = index.hierarchy(&class.name);
    let mut tests = tests_of(class, &hierarchy, index);
    let is_enclosed = runner(&hierarchy).is_some_and(|name| name == "Enclosed");
    // Jupiter also runs the nested classes of a superclass, inside an instance of this one.
    let holders =
        hierarchy.iter().filter(|it| it.name == class.name || !class.is_inner && !it.name.contains('$'));
    for holder in holders {
        let prefix = format!("{}$", holder.name);
        let nested = index.tests.range(prefix.clone()..).take_while(|(name, _)| name.starts_with(&prefix));
        for (_, inner) in
            nested.filter(|(name, inner)| !name[prefix.len()..].contains('$') && inner.is_concrete())
        {
            if is_enclosed && holder.name == class.name && !inner.is_inner && !inner.is_local
                || has(&inner.annotations, "org/junit/jupiter/api/Nested")
                    && (inner.is_inner || holder.name == class.name)
            {
                let inner = tests_within(inner, index).into_iter();
                tests.extend(inner.map(|test| FoundTest { entry: class.name.clone(), ..test }));
            }
        }
    }
    tests
}

fn has(annotations: &[Annotation], class: &str) -> bool {
    annotations.iter().any(|annotation| annotation.class == class)
}

fn runner(hierarchy: &[Arc<Class>]) -> Option<&str> {
    let mut annotations = hierarchy.iter().flat_map(|class| &class.annotations);
    annotations.find(|it| it.class == "org/junit/runner/RunWith")?.element("value").map(simple_name)
}

fn tests_of(class: &Arc<Class>, hierarchy: &[Arc<Class>], index: &ClassIndex) -> Vec<FoundTest> {
    let runner = runner(hierarchy);
    let is_test_case = is_test_case(hierarchy);
    let class_annotations: Vec<&Annotation> = hierarchy.iter().flat_map(|class| &class.annotations).collect();
    let has_factory =
        class.methods.iter().any(|method| has(&method.annotations, "org/testng/annotations/Factory"));
    let is_parameterized = has_factory
        || runner == Some("Theories")
        || class_annotations.iter().any(|annotation| simple_name(&annotation.class) == "ParameterizedClass");

    let mut seen = HashSet::new();
    let mut tests = Vec::new();
    for (depth, declaring) in hierarchy.iter().enumerate() {
        for (position, method) in declaring.methods.iter().enumerate() {
            if !can_be_test(method) || !seen.insert((&method.name, &method.descriptor)) {
                continue;
            }
            let Some((framework, obstacle)) = recognize(method, &hierarchy[depth..], is_test_case, index)
            else {
                continue;
            };
            // The frameworks differ in what a superclass disables, so the suite's run tells.
            let is_disabled = method.annotations.iter().chain(&class.annotations).any(disables);
            tests.push(FoundTest {
                class: class.clone(),
                declaring: declaring.clone(),
                entry: class.name.clone(),
                position,
                framework,
                marker: marker(method, framework, index),
                has_class_table: runner == Some("Parameterized"),
                has_own_runner: runner
                    .is_some_and(|name| !matches!(name, "JUnit4" | "BlockJUnit4ClassRunner")),
                obstacle: is_disabled
                    .then_some(Reason::Disabled)
                    .or(obstacle)
                    .or(is_parameterized.then_some(Reason::AlreadyParameterized)),
            });
        }
    }
    tests
}

fn marker(method: &Method, framework: Framework, index: &ClassIndex) -> Option<Marker> {
    let marks = |annotation: &&Annotation| match framework {
        Framework::Jupiter => JUPITER_TESTS.iter().any(|wanted| index.means(annotation, wanted)),
        _ => [JUNIT4_TEST, TESTNG_TEST].contains(&annotation.class.as_str()),
    };
    let annotation = method.annotations.iter().find(marks)?;
    let is_composed = framework == Framework::Jupiter && !JUPITER_TESTS.contains(&annotation.class.as_str());
    Some(Marker {
        name: simple_name(&annotation.class).to_owned(),
        has_table: index.means(annotation, JUPITER_TABLE) || annotation.element("dataProvider").is_some(),
        companions: is_composed.then(|| companions(annotation, index, 0)),
    })
}

/// What a composed annotation says besides that its method is a test and where its rows come from.
fn companions(composed: &Annotation, index: &ClassIndex, depth: usize) -> Vec<String> {
    const OF_NO_USE: [&str; 4] = ["java/", "kotlin/", "org/apiguardian/", "org/junit/jupiter/params/"];
    let of_part = |part: &Annotation| match part.class.as_str() {
        class if JUPITER_TESTS.contains(&class) || OF_NO_USE.iter().any(|it| class.starts_with(it)) => vec![],
        _ if index.means(part, TESTABLE) => companions(part, index, depth + 1),
        _ => vec![part.source.clone()],
    };
    let class = index.class(&composed.class).filter(|_| depth <= DEEPEST);
    class.iter().flat_map(|class| &class.annotations).flat_map(of_part).collect()
}

fn disables(annotation: &Annotation) -> bool {
    match annotation.class.as_str() {
        "org/junit/Ignore" | "org/junit/jupiter/api/Disabled" | "org/testng/annotations/Ignore" => true,
        TESTNG_TEST => annotation.element("enabled") == Some("false"),
        _ => false,
    }
}

/// `hierarchy` starts at the class that declares the method.
fn recognize(
    method: &Method,
    hierarchy: &[Arc<Class>],
    is_test_case: bool,
    index: &ClassIndex,
) -> Option<(Framework, Option<Reason>)> {
    let takes_rows = (!method.descriptor.starts_with("()")).then_some(Reason::AlreadyParameterized);
    let annotated = |wanted| method.annotations.iter().any(|annotation| index.means(annotation, wanted));
    if JUPITER_TESTS.into_iter().any(annotated) {
        return Some((Framework::Jupiter, None));
    }
    if is_test_case && method.is_public() && method.name.starts_with("test") && method.descriptor == "()V" {
        return Some((Framework::JUnit3, None));
    }
    // In JUnit 4 an override is a test if the method that it overrides is one.
    let mut versions = hierarchy.iter().filter_map(|class| class.method(&method.name, &method.descriptor));
    let is_marked = |version: &Method| [JUNIT4_TEST, THEORY].iter().any(|it| has(&version.annotations, it));
    if !is_test_case && versions.any(is_marked) {
        return Some((Framework::JUnit4, takes_rows));
    }
    let is_configuration =
        method.annotations.iter().any(|annotation| annotation.class.starts_with("org/testng/annotations/"));
    let by_class = method.is_public()
        && method.descriptor.ends_with('V')
        && !is_configuration
        && hierarchy.iter().any(|class| has(&class.annotations, TESTNG_TEST));
    if by_class || has(&method.annotations, TESTNG_TEST) {
        return Some((Framework::TestNg, None));
    }
    annotated(TESTABLE).then_some((Framework::Jupiter, Some(Reason::Template)))
}
