//! Fills in what a request written by hand may leave out.

use crate::model::error::{Error, Result};
use crate::model::request::{Module, Request};
use std::env;
use std::path::{Path, PathBuf};

/// Makes every path absolute, starting from `base`.
pub fn complete(request: &mut Request, base: &Path) -> Result<()> {
    if request.modules.is_empty() {
        return Err(Error::Input("the request has no modules. List one under \"modules\"".to_owned()));
    }
    request.root_dir = below(base, &request.root_dir);
    let root = &request.root_dir;
    request.output_dir = below(root, or(&request.output_dir, "target/proze"));
    for jar in [&mut request.tools.agent_jar, &mut request.tools.runner_jar] {
        if !is_unset(jar) {
            *jar = below(root, jar);
        }
    }
    let alone = request.modules.len() == 1;
    for (index, module) in request.modules.iter_mut().enumerate() {
        module.base_dir = below(root, &module.base_dir);
        if module.name.is_empty() {
            let folder = module.base_dir.file_name().filter(|_| alone || module.base_dir != *root);
            module.name = folder.map_or(format!("module-{}", index + 1), |name| name.display().to_string());
        }
        if is_unset(&module.output_dir) {
            let shared = &request.output_dir;
            module.output_dir =
                if alone { shared.clone() } else { shared.join("modules").join(&module.name) };
        }
        complete_module(module, root)?;
    }

    Ok(())
}

fn complete_module(module: &mut Module, root: &Path) -> Result<()> {
    if is_unset(&module.test.java_home) && module.skip_reason.is_none() {
        module.test.java_home = default_java_home().ok_or_else(|| {
            Error::Input("no JDK was found. Set JAVA_HOME, or put java on the PATH".to_owned())
        })?;
    }
    if is_unset(&module.test.working_dir) {
        module.test.working_dir.clone_from(&module.base_dir);
    }
    let lists = [
        &mut module.main_sources,
        &mut module.test_sources,
        &mut module.main_classes,
        &mut module.test_classes,
        &mut module.sibling_classes,
        &mut module.sibling_sources,
        &mut module.class_path,
        &mut module.compile_only_class_path,
        &mut module.runtime_only_class_path,
        &mut module.launcher_class_path,
        &mut module.params_class_path,
        &mut module.compiler.processor_path,
        &mut module.test.suite_files,
    ];
    let single = [&mut module.output_dir, &mut module.test.java_home, &mut module.test.working_dir];
    for path in lists.into_iter().flatten().chain(single).chain(&mut module.compiler.java_home) {
        *path = below(root, path);
    }
    let own = module.test_classes.iter().chain(&module.main_classes).chain(&module.sibling_classes);
    let missing: Vec<_> = own.filter(|path| !module.class_path.contains(path)).cloned().collect();
    module.class_path.splice(0..0, missing);
    Ok(())
}

fn default_java_home() -> Option<PathBuf> {
    if let Some(home) = env::var_os("JAVA_HOME").filter(|home| !home.is_empty()) {
        return Some(home.into());
    }
    // Only the JVM knows its home: what is on the PATH is often a link or a shim.
    let home = PathBuf::from(crate::jvm::property_of(Path::new("java"), "java.home")?);
    Some(home.parent().filter(|_| home.ends_with("jre")).unwrap_or(&home).to_owned())
}

fn is_unset(path: &Path) -> bool {
    path.as_os_str().is_empty()
}

fn or<'a>(path: &'a Path, otherwise: &'a str) -> &'a Path {
    if is_unset(path) { Path::new(otherwise) } else { path }
}

fn below(base: &Path, path: &Path) -> PathBuf {
    base.join(path).components().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn completed(modules: &str) -> Request {
        let json = format!(r#"{{"format": 1, "modules": [{modules}]}}"#);
        let mut request = crate::pipeline::entry::parse(json.as_bytes()).unwrap();
        complete(&mut request, Path::new("/shop")).unwrap();
        request
    }

    #[test]
    fn own_classes_lead_the_class_path() {
        let request = completed(r#"{"testClasses": ["t"], "mainClasses": ["./m"], "classPath": ["a.jar"]}"#);
        let module = &request.modules[0];
        assert_eq!(module.class_path, ["/shop/t", "/shop/m", "/shop/a.jar"].map(PathBuf::from));
        assert_eq!(module.output_dir, Path::new("/shop/target/proze"));
        assert_eq!(module.test.working_dir, Path::new("/shop"));
    }

    #[test]
    fn several_modules_get_a_folder_each() {
        let request = completed(r#"{"baseDir": "cart"}, {}"#);
        let folders: Vec<_> = request.modules.iter().map(|module| module.output_dir.as_path()).collect();
        assert_eq!(
            folders,
            ["/shop/target/proze/modules/cart", "/shop/target/proze/modules/module-2"].map(Path::new)
        );
    }
}
