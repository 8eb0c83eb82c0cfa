//! Sets the cfg `has_data`, without which the tests that need `SEMI_LS_DATA` are ignored.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(has_data)");
    println!("cargo::rerun-if-env-changed=SEMI_LS_DATA");
    if std::env::var_os("SEMI_LS_DATA").is_some() {
        println!("cargo::rustc-cfg=has_data");
    }
}
