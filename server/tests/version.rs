//! The version line. Having a test here also makes `cargo test` build the binary for `tests/`.

use std::process::Command;

#[test]
fn names_the_kernel_in_use() {
    let run = |kernel| {
        Command::new(env!("CARGO_BIN_EXE_semi-ls"))
            .arg("--version")
            .env("SEMI_LS_SIMD", kernel)
            .output()
            .unwrap()
    };
    for kernel in semi_index::Kernel::available().map(semi_index::Kernel::name) {
        let expected = format!("semi-ls {} ({kernel})\n", env!("CARGO_PKG_VERSION"));
        assert_eq!(String::from_utf8(run(kernel).stdout).unwrap(), expected);
    }
    assert_eq!(run("abacus").status.code(), Some(2));
}
