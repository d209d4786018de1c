//! The `wasm-bindgen` command, with only the options that trunk passes, for machines that cannot download the real one.
//! Both call the same library, but the real one's package also compiles a test runner with an HTTP server and client.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let mut bindgen = Bindgen::new();
    bindgen.typescript(true).omit_default_module_path(false);
    let mut out_dir = None;
    for argument in std::env::args().skip(1) {
        match argument.split_once('=').unwrap_or((&argument, "")) {
            ("--version", _) => {
                println!("wasm-bindgen {}", wasm_bindgen_shared::version());
                return Ok(());
            }
            ("--out-dir", folder) => {
                out_dir = Some(folder.to_owned());
                continue;
            }
            ("--out-name", name) => bindgen.out_name(name),
            ("--target", "web") => bindgen.web(true)?,
            ("--target", "no-modules") => bindgen.no_modules(true)?,
            ("--keep-debug", _) => bindgen.keep_debug(true),
            ("--no-demangle", _) => bindgen.demangle(false),
            ("--no-typescript", _) => bindgen.typescript(false),
            _ if argument.starts_with('-') => {
                return Err(format!("scripts/wasm-bindgen lacks {argument}").into());
            }
            _ => bindgen.input_path(&argument),
        };
    }
    Ok(bindgen.generate(out_dir.ok_or("--out-dir=FOLDER is missing")?)?)
}
