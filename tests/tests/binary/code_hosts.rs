//! What GitHub and GitLab need of a report.

use semi_ls_tests::{Folder, Output};

#[test]
fn paths_start_from_the_repositorys_root() {
    let folder = Folder::with(&[(".git/HEAD", ""), ("app/deploy/a.yaml", "a: [\n")]);
    let absolute = folder.path("app/deploy/a.yaml");
    for argument in [".", "../app/deploy", absolute.to_str().unwrap()] {
        let run = |format| {
            let mut command = folder.command(&["--check", "--format", format, argument]);
            Output::of(command.current_dir(folder.path("app")), b"")
        };
        assert!(run("github").out.starts_with("::error file=app/deploy/a.yaml,"));
        assert_eq!(run("gitlab").json()[0]["location"]["path"], "app/deploy/a.yaml");
        let location = &run("sarif").json()["runs"][0]["results"][0]["locations"][0];
        assert_eq!(location["physicalLocation"]["artifactLocation"]["uri"], "app/deploy/a.yaml");
    }
}

#[test]
fn sarif_is_cut_to_what_github_takes_and_keeps_the_errors() {
    let rules = "[rules]\ntrailing-spaces = 'warning'\n";
    let folder = Folder::with(&[("semi-ls.toml", rules), ("z.yaml", "a: [\n")]);
    (0..13).for_each(|number| folder.write(&format!("{number}.yaml"), "- a \n".repeat(2000)));
    let output = folder.run(&["--check", "--format", "sarif"]);
    let run = &output.json()["runs"][0];
    assert_eq!(run["results"].as_array().unwrap().len(), 25_000);
    assert_eq!(run["results"][0]["level"], "error");
    let note = run["invocations"][0]["toolExecutionNotifications"][0]["message"]["text"].as_str();
    assert!(
        note.is_some_and(|note| note.contains("25000 of the 26001") && output.err.contains(note))
    );
}
