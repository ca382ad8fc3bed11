//! Writes `polycleave.h` into `OUT_DIR`, with one titled section for each file of the C interface, and
//! tells the crate whether it is being built for C.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

/// The files of `src/ffi`, in an order that declares each type before its use.
const SECTIONS: &[&str] = &[
    "status",
    "method",
    "solver",
    "options",
    "polygon",
    "mesh",
    "partition",
    "adjacency",
    "batch",
    "layer",
    "face",
    "check",
    "features",
    "formats",
];

const METHODS: &str = "src/methods/table.rs";

/// `cbindgen.toml` puts this macro in front of every function.
const EXPORTS: &str = r#"/* Marks what the libraries export. On Windows, a user of the DLL may define PCV_DLL to save a jump in each call. */
#if defined(_WIN32) && defined(PCV_DLL)
#define PCV_API __declspec(dllimport)
#elif defined(__GNUC__) && !defined(_WIN32) && !defined(__CYGWIN__)
#define PCV_API __attribute__((visibility("default")))
#else
#define PCV_API
#endif

"#;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=cbindgen.toml");
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed={METHODS}");
    println!("cargo::rustc-check-cfg=cfg(own_runtime)");
    if has_own_runtime() {
        println!("cargo::rustc-cfg=own_runtime");
    }
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    let config = cbindgen::Config::from_file("cbindgen.toml")?;
    let mut header = format!("/*\n{} */\n", module_comment("src/ffi/mod.rs")?);
    header += "\n#ifndef POLYCLEAVE_H\n#define POLYCLEAVE_H\n\n";
    header += "#include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>\n\n";
    header += EXPORTS;
    header += "#ifdef __cplusplus\nextern \"C\" {\n#endif\n";
    for section in SECTIONS {
        let path = format!("src/ffi/{section}.rs");
        // An output is a plain pointer, which cbindgen knows by another name.
        let source = out_dir.join("section.rs");
        fs::write(&source, fs::read_to_string(&path)?.replace(": Out<", ": NonNull<"))?;
        let mut declarations = Vec::new();
        cbindgen::Builder::new()
            .with_config(config.clone())
            .with_src(&source)
            .generate()?
            .write(&mut declarations);
        let declarations = tighten(&String::from_utf8(declarations)?);
        let (rule, comment) = ("-".repeat(105), module_comment(&path)?);
        header += &format!("\n/* {rule}\n{comment} * {rule} */\n\n{}\n", declarations.trim());
        if *section == "method" {
            header += &method_constants(&fs::read_to_string(METHODS)?);
        }
    }
    header += "\n#ifdef __cplusplus\n}\n#endif\n\n#endif /* POLYCLEAVE_H */\n";
    Ok(fs::write(out_dir.join("polycleave.h"), header)?)
}

/// Whether this is a release build of the C libraries. They carry a Rust runtime that no one else uses, and may
/// set its panic hook and its allocator. As a part of a Rust program, this package is either not the one that
/// Cargo was asked for, or lies below the root of the workspace.
fn has_own_runtime() -> bool {
    let is_root = option_env!("CARGO_PRIMARY_PACKAGE").is_some() && file!().starts_with("build.rs");
    is_root && env::var("PROFILE").is_ok_and(|profile| profile == "release")
}

/// A constant for each row of the table of methods, under that row's comment.
fn method_constants(table: &str) -> String {
    let (mut constants, mut comment, mut number) = (String::new(), "", "");
    for line in table.lines().map(str::trim) {
        if let Some(text) = line.strip_prefix("/// ") {
            comment = text;
        } else if let Some(variant) = line.strip_suffix(" => Row {") {
            number = variant.rsplit(' ').next().unwrap_or_default();
        } else if let Some((name, _)) = line.strip_prefix("name: c\"").and_then(|rest| rest.split_once('"')) {
            let name = name.to_uppercase().replace('-', "_");
            constants += &format!("\n/** {comment} */\n#define PCV_{name} {number}\n");
        }
    }
    constants
}

/// A file's `//!` comment, as the inner lines of a C comment.
fn module_comment(path: &str) -> std::io::Result<String> {
    let source = fs::read_to_string(path)?;
    Ok(source
        .lines()
        .map_while(|line| line.strip_prefix("//!"))
        .flat_map(|line| [" *", line, "\n"])
        .collect())
}

/// Puts each comment of one line on one line.
fn tighten(declarations: &str) -> String {
    let mut parts = declarations.split("/**\n");
    let mut tight = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.split_once("*/").map(|(comment, rest)| (comment.trim(), rest)) {
            Some((comment, rest)) if !comment.contains('\n') => tight += &format!("/*{comment} */{rest}"),
            _ => tight += &format!("/**\n{part}"),
        }
    }
    tight
}
