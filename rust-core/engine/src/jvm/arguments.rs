//! Which of the build's JVM and javac arguments carry over to workers.

use crate::model::request::TestSettings;
use std::path::Path;

/// Properties that describe the build's own JVM, and would break another.
const FOREIGN_PROPERTIES: [&str; 5] =
    ["java.class.path", "java.home", "user.dir", "sun.java.command", "sun.boot.class.path"];

/// The build's arguments and the properties that it starts a JVM with, less what would measure, capture or debug a worker.
pub fn for_tests(settings: &TestSettings) -> Vec<String> {
    let early = properties(settings).filter(|_| !settings.sets_properties_late);
    let arguments = settings.jvm_arguments.iter().filter(|argument| !is_dropped(argument));
    arguments.cloned().chain(early.map(|(name, value)| format!("-D{name}={value}"))).collect()
}

/// Those that the build sets once its JVM runs. A guarded one keeps its own temp folder.
pub fn late_properties(settings: &TestSettings, is_guarded: bool) -> Vec<(String, String)> {
    let late = properties(settings).filter(|_| settings.sets_properties_late);
    late.filter(|(name, _)| !is_guarded || name != "java.io.tmpdir").collect()
}

fn properties(settings: &TestSettings) -> impl Iterator<Item = (String, String)> {
    let all = settings.system_properties.clone().into_iter();
    all.filter(|(name, _)| !FOREIGN_PROPERTIES.contains(&name.as_str()))
}

fn is_dropped(argument: &str) -> bool {
    if let Some(agent) = argument.strip_prefix("-javaagent:") {
        let jar = Path::new(agent.split('=').next().unwrap_or_default());
        let name = jar.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        return name.contains("jacoco") || name.starts_with("proze-agent");
    }
    argument.is_empty()
        || ["-agentlib:jdwp", "-Xrunjdwp", "-Xdebug"].iter().any(|debug| argument.starts_with(debug))
}

pub fn sets_heap(argument: &str) -> bool {
    ["-Xmx", "-Xms", "-Xmn", "-XX:MaxHeapSize", "-XX:InitialHeapSize", "-XX:MaxRAM", "-XX:InitialRAM"]
        .iter()
        .any(|flag| argument.starts_with(flag))
}

/// The JVM refuses to start with two collectors.
pub fn sets_collector(argument: &str) -> bool {
    argument.starts_with("-XX:+Use") && argument.ends_with("GC")
}

/// Keeps what changes whether or how a source compiles. Lints, plugins and module layout are dropped.
pub fn for_javac(arguments: &[String]) -> Vec<String> {
    let mut kept = Vec::new();
    let mut rest = arguments.iter().map(String::as_str);
    while let Some(argument) = rest.next() {
        let (name, attached) =
            argument.split_once('=').map_or((argument, None), |(name, value)| (name, Some(value)));
        match name {
            "-parameters" | "--enable-preview" | "-XDignore.symbol.file" => kept.push(argument.to_owned()),
            "-processor" | "--add-exports" | "--add-modules" => {
                let value = attached.or_else(|| rest.next()).unwrap_or_default();
                if let Some(value) = on_class_path(name, value) {
                    kept.extend([name.to_owned(), value]);
                }
            }
            _ if name.starts_with("-A") => kept.push(argument.to_owned()),
            _ => {}
        }
    }
    kept
}

/// What makes javac refuse more, or less: lints, plugins and their options. Probes do without.
pub fn checks_of_javac(arguments: &[String]) -> Vec<String> {
    const STARTS: [&str; 9] = [
        "-Werror",
        "-Xlint",
        "-Xplugin",
        "-Xdoclint",
        "-XD",
        "--should-stop",
        "-proc:none",
        "-deprecation",
        "-nowarn",
    ];
    arguments.iter().filter(|argument| STARTS.iter().any(|it| argument.starts_with(it))).cloned().collect()
}

/// Probes compile on the class path, where only the JDK's modules exist.
fn on_class_path(option: &str, value: &str) -> Option<String> {
    let of_jdk = |name: &&str| name.starts_with("java.") || name.starts_with("jdk.");
    match option {
        "--add-exports" => {
            value.split('=').next().filter(of_jdk).map(|package| format!("{package}=ALL-UNNAMED"))
        }
        "--add-modules" => Some(value.split(',').filter(of_jdk).collect::<Vec<_>>().join(","))
            .filter(|names| !names.is_empty()),
        _ => Some(value.to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(line: &str) -> Vec<String> {
        line.split(' ').map(str::to_owned).collect()
    }

    #[test]
    fn workers_keep_the_builds_agents_but_not_jacoco_or_the_capture_agent() {
        let settings = TestSettings {
            jvm_arguments: split(
                "-ea -javaagent:/r/org.jacoco.agent-runtime.jar=destfile=x -javaagent:/jacoco/weaver.jar \
                 -javaagent:/t/proze-agent.jar=out=y -agentlib:jdwp=suspend=y",
            ),
            system_properties: [("a", "b c"), ("java.home", "/x")].map(|(k, v)| (k.into(), v.into())).into(),
            ..TestSettings::default()
        };
        assert_eq!(for_tests(&settings), ["-ea", "-javaagent:/jacoco/weaver.jar", "-Da=b c"]);
    }

    #[test]
    fn javac_keeps_only_what_changes_the_result() {
        let given = split(
            "-Werror -Xlint:all -Xplugin:ErrorProne -parameters -Akey=v --release 11 --add-modules=acme \
             --add-exports java.base/sun.nio.ch=acme --add-exports=acme/acme.impl=other",
        );
        assert_eq!(
            for_javac(&given),
            split("-parameters -Akey=v --add-exports java.base/sun.nio.ch=ALL-UNNAMED")
        );
        assert_eq!(checks_of_javac(&given), split("-Werror -Xlint:all -Xplugin:ErrorProne"));
    }
}
