//! Links the C++ library statically where that is possible. Loading it would take a third of the
//! time of an easy problem, and the program would need it on every machine.

use std::path::Path;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_OS").as_deref() != Ok("linux") {
        return;
    }
    let compiler = cc::Build::new().cpp(true).try_get_compiler().ok();
    let reply =
        compiler.and_then(|it| it.to_command().arg("-print-file-name=libstdc++.a").output().ok());
    let path = reply.and_then(|it| String::from_utf8(it.stdout).ok()).unwrap_or_default();
    if let Some(folder) = Path::new(path.trim()).parent().filter(|folder| folder.is_absolute()) {
        println!("cargo::rustc-link-search=native={}", folder.display());
        println!("cargo::rustc-link-lib=static:-bundle=stdc++");
    }
}
