//! The adapters that cydiff's wheel installs, which `--engine` takes by name.

use std::env;

/// Each is the module `cydiff_adapter.NAME_adapter`.
pub(crate) const NAMES: [&str; 3] = ["graphqlite", "kglite", "ladybug"];

/// As `python3 -m`, but a copy of `cydiff_adapter.py` in the current folder cannot hide the package.
const RUN_MODULE: &str = "import runpy, sys; sys.path = [it for it in sys.path if it]; \
    runpy.run_module(sys.argv[1], run_name='__main__')";

pub(crate) fn command(name: &str) -> Vec<String> {
    vec![python(), "-c".into(), RUN_MODULE.into(), format!("cydiff_adapter.{name}_adapter")]
}

/// That of the environment which holds this binary, active or not.
fn python() -> String {
    let beside = env::current_exe().and_then(|own| own.canonicalize()).ok();
    let beside = beside.map(|own| own.with_file_name("python3")).filter(|python| python.is_file());
    beside.and_then(|python| python.into_os_string().into_string().ok()).unwrap_or("python3".into())
}
