//! Finds the tests among the compiled classes, by each framework's own rules.

use crate::java::classes::{Annotation, Class, ClassIndex, Method};
use crate::model::ids::TestId;
use crate::model::names::{is_generated_class, simple_name, top_level_of};
use crate::model::patterns::{BadPattern, Patterns};
use crate::model::reason::Reason;
use crate::model::request::TestSettings;
use crate::model::suite::Framework;
use rayon::prelude::*;
use std::collections::HashSet;
use std::sync::Arc;

const JUNIT4_TEST: &str = "org/junit/Test";
const JUPITER_TEST: &str = "org/junit/jupiter/api/Test";
const TESTNG_TEST: &str = "org/testng/annotations/Test";
const TESTABLE: &str = "org/junit/platform/commons/annotation/Testable";

pub struct FoundTest {
    pub class: Arc<Class>,
    pub declaring: Arc<Class>,
    position: usize,
    pub framework: Framework,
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

pub struct Found {
    pub classes: Vec<(Arc<Class>, Framework)>,
    pub tests: Vec<FoundTest>,
}

/// A class that the `tests` setting excludes does not even run; the others all give rows.
pub fn discover(index: &ClassIndex, settings: &TestSettings, wanted: &Patterns) -> Result<Found, BadPattern> {
    let of_build = Patterns::of_build(&settings.includes, &settings.excludes)?;
    let runs = |class: &Class| {
        class.is_concrete()
            && !class.is_local
            && !is_generated_class(&class.name)
            && !wanted.excludes_class(&class.name)
    };
    let roots: Vec<_> = index.tests.values().filter(|class| runs(class) && !class.is_inner).collect();
    let roots = roots
        .into_par_iter()
        .filter(|class| !settings.suite_files.is_empty() || of_build.accepts_class(&class.name));
    let families: Vec<_> = roots.map(|class| (class, tests_within(class, index))).collect();

    let mut found = Found { classes: Vec::new(), tests: Vec::new() };
    for (class, tests) in families {
        let mut frameworks: Vec<Framework> = tests.iter().map(|test| test.framework).collect();
        frameworks.sort();
        frameworks.dedup();
        if frameworks.is_empty() {
            frameworks.extend(framework_of_container(class, index));
        }
        found.classes.extend(frameworks.into_iter().map(|framework| (class.clone(), framework)));
        found.tests.extend(tests);
    }
    found.tests.sort_by_cached_key(FoundTest::id);
    found.tests.dedup_by_key(|test| test.id());
    Ok(found)
}

pub fn unnamed_helpers(index: &ClassIndex) -> Vec<String> {
    let outermost = |name: &'_ str| top_level_of(name).to_owned();
    let from_outside = |class: &Arc<Class>| -> Vec<String> {
        class
            .references
            .iter()
            .filter(|name| index.tests.contains_key(*name))
            .map(|name| outermost(name))
            .filter(|name| *name != outermost(&class.name))
            .collect()
    };
    let named: HashSet<String> = index.tests.values().flat_map(from_outside).collect();
    let unnamed = index.tests.values().filter(|class| {
        !class.name.contains('$') && !named.contains(&class.name) && !is_generated_class(&class.name)
    });
    unnamed
        .filter(|class| {
            tests_within(class, index).is_empty() && framework_of_container(class, index).is_none()
        })
        .map(|class| class.name.clone())
        .collect()
}

/// A class with no test method that proze knows may still run some, as a suite or a Spock specification does.
fn framework_of_container(class: &Class, index: &ClassIndex) -> Option<Framework> {
    let hierarchy = index.hierarchy(&class.name);
    let annotations = || hierarchy.iter().flat_map(|class| &class.annotations);
    if runner(&hierarchy).is_some() {
        Some(Framework::JUnit4)
    } else if class.method("suite", "()Ljunit/framework/Test;").is_some() {
        Some(Framework::JUnit3)
    } else {
        annotations().any(|annotation| means(annotation, TESTABLE, index, 0)).then_some(Framework::Jupiter)
    }
}

fn tests_within(class: &Arc<Class>, index: &ClassIndex) -> Vec<FoundTest> {
    let hierarchy = index.hierarchy(&class.name);
    let mut tests = tests_of(class, &hierarchy, index);
    let is_enclosed = runner(&hierarchy).is_some_and(|name| name == "Enclosed");
    let prefix = format!("{}$", class.name);
    let nested = index.tests.range(prefix.clone()..).take_while(|(name, _)| name.starts_with(&prefix));
    for (_, inner) in
        nested.filter(|(name, inner)| !name[prefix.len()..].contains('$') && inner.is_concrete())
    {
        if is_enclosed && !inner.is_inner && !inner.is_local
            || has(&inner.annotations, "org/junit/jupiter/api/Nested")
        {
            tests.extend(tests_within(inner, index));
        }
    }
    tests
}

fn has(annotations: &[Annotation], class: &str) -> bool {
    annotations.iter().any(|annotation| annotation.class == class)
}

/// Whether the annotation is `wanted` or is composed of it.
fn means(annotation: &Annotation, wanted: &str, index: &ClassIndex, depth: usize) -> bool {
    const DEEPEST: usize = 3;
    let composed = || {
        index
            .class(&annotation.class)
            .is_some_and(|class| class.annotations.iter().any(|inner| means(inner, wanted, index, depth + 1)))
    };
    annotation.class == wanted || depth < DEEPEST && composed()
}

fn runner(hierarchy: &[Arc<Class>]) -> Option<&str> {
    let run_with = hierarchy
        .iter()
        .flat_map(|class| &class.annotations)
        .find(|annotation| annotation.class == "org/junit/runner/RunWith");
    run_with?.element("value").map(simple_name)
}

fn tests_of(class: &Arc<Class>, hierarchy: &[Arc<Class>], index: &ClassIndex) -> Vec<FoundTest> {
    let runner = runner(hierarchy);
    let is_test_case =
        runner.is_none() && hierarchy.iter().any(|class| class.name == "junit/framework/TestCase");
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
            if method.is_synthetic()
                || method.is_static()
                || method.name.starts_with('<')
                || !seen.insert((&method.name, &method.descriptor))
            {
                continue;
            }
            let Some((framework, obstacle)) = recognize(method, &hierarchy[depth..], is_test_case, index)
            else {
                continue;
            };
            let is_disabled =
                method.annotations.iter().chain(class_annotations.iter().copied()).any(disables);
            tests.push(FoundTest {
                class: class.clone(),
                declaring: declaring.clone(),
                position,
                framework,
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
    let is_repeated = |annotation: &Annotation| {
        annotation.class.starts_with("org/junit/jupiter/")
            && matches!(simple_name(&annotation.class), "ParameterizedTest" | "RepeatedTest")
    };
    let annotated = |wanted| method.annotations.iter().any(|annotation| means(annotation, wanted, index, 0));
    if has(&method.annotations, JUPITER_TEST) || method.annotations.iter().any(is_repeated) {
        return Some((Framework::Jupiter, None));
    }
    if is_test_case && method.is_public() && method.name.starts_with("test") && method.descriptor == "()V" {
        return Some((Framework::JUnit3, None));
    }
    // In JUnit 4 an override is a test if the method that it overrides is one.
    let mut versions = hierarchy.iter().filter_map(|class| class.method(&method.name, &method.descriptor));
    if !is_test_case
        && versions.any(|version| {
            has(&version.annotations, JUNIT4_TEST)
                || has(&version.annotations, "org/junit/experimental/theories/Theory")
        })
    {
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
