//! Prints the tables of `docs/performance.md`. `benches/run` installs the peers and starts this.

mod measure;
mod sections;
mod spread;

use std::{
    path::PathBuf,
    process::{Command, Stdio},
};

use semi_ls_tests::Folder;

fn main() {
    let mut args: Vec<_> = std::env::args().skip(1).collect();
    if let Some(runs) = take_option(&mut args, "--runs") {
        let reports: Vec<_> =
            (0..runs.parse().expect("--runs takes a number")).map(|_: u32| report(&args)).collect();
        return print!("{}", spread::join(&reports));
    }
    let only = take_option(&mut args, "--only");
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

fn take_option(args: &mut Vec<String>, name: &str) -> Option<String> {
    let at = args.iter().position(|arg| arg == name)?;
    args.drain(at..at + 2).nth(1)
}

/// The report of one run, in a process of its own. It is shown on standard error too.
fn report(args: &[String]) -> String {
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output = command.args(args).stderr(Stdio::inherit()).output().unwrap();
    let report = String::from_utf8(output.stdout).unwrap();
    eprint!("{report}");
    assert!(output.status.success(), "a run has failed");
    report
}
