//! Test data, and the settings of property tests.

use std::path::PathBuf;

use proptest::test_runner::{Config, RngSeed};

/// A path in the folder that `SEMI_LS_DATA` names. Panics if nothing is there.
pub(crate) fn data(path: &str) -> PathBuf {
    let root = std::env::var_os("SEMI_LS_DATA").expect("SEMI_LS_DATA is not set");
    let path = PathBuf::from(root).join(path);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

/// Seeded. `PROPTEST_CASES` asks for a longer run.
pub(crate) fn config(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 20_000,
        ..Config::default()
    }
}
