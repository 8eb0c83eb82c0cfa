//! Prints the tables of `docs/performance.md`. `benches/run` installs the peers and starts this.

mod measure;
mod sections;

use std::path::PathBuf;

use semi_ls_tests::Folder;

fn main() {
    let mut args: Vec<_> = std::env::args().skip(1).collect();
    let only = args
        .iter()
        .position(|arg| arg == "--only")
        .map(|at| args.drain(at..at + 2).nth(1).unwrap());
    let wanted: Vec<_> = only.iter().flat_map(|names| names.split(',')).collect();
    let names: Vec<_> = sections::ALL.iter().map(|(name, _)| *name).collect();
    assert!(wanted.iter().all(|name| names.contains(name)), "the sections are {names:?}");

    let scratch = Folder::with(&[]);
    let paths: Vec<_> = args.into_iter().map(PathBuf::from).collect();
    let samples = semi_ls_benches::samples(&paths, &scratch.path("samples"));
    let cores = std::thread::available_parallelism().unwrap();
    println!("Kernel: {}. Cores: {cores}.", semi_index::Kernel::default().name());
    for (name, run) in
        sections::ALL.iter().filter(|(name, _)| wanted.is_empty() || wanted.contains(name))
    {
        println!("\n## {name}");
        run(&samples);
    }
}
