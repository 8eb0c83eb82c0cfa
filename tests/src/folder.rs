//! A scratch folder to run the binary in.

use std::{
    io::Write,
    path::PathBuf,
    process::{Command, Stdio},
};

use serde_json::Value;

/// Removed when dropped.
pub struct Folder(tempfile::TempDir);

/// What a run of the binary gave.
#[derive(Debug)]
pub struct Output {
    /// The exit status.
    pub status: i32,
    /// Standard output.
    pub out: String,
    /// Standard error.
    pub err: String,
}

impl Folder {
    /// A folder with these files.
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    /// The absolute path of `name`.
    pub fn path(&self, name: &str) -> PathBuf {
        dunce::canonicalize(self.0.path()).unwrap().join(name)
    }

    /// The URI of `name`.
    pub fn uri(&self, name: &str) -> String {
        crate::uri(&self.path(name))
    }

    /// Writes a file, and the folders above it.
    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }

    /// The binary, to run in this folder with its own cache, no proxy and no log.
    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(crate::binary());
        command.args(args).current_dir(self.path("")).env("SEMI_LS_CACHE", self.path(".cache"));
        command.env("SEMI_LS_LOG", "off");
        for name in
            ["http_proxy", "https_proxy", "all_proxy", "no_proxy", "clicolor_force", "no_color"]
        {
            command.env_remove(name).env_remove(name.to_uppercase());
        }
        command.env_remove("GITHUB_ACTIONS").env_remove("TF_BUILD");
        command
    }

    /// Runs the binary with `args`.
    pub fn run(&self, args: &[&str]) -> Output {
        self.pipe(args, b"")
    }

    /// The same, with `input` on standard input.
    pub fn pipe(&self, args: &[&str], input: &[u8]) -> Output {
        Output::of(&mut self.command(args), input)
    }

    /// `path:line:column rule` for each finding of `--check` with `args`.
    pub fn check(&self, args: &[&str]) -> Vec<String> {
        self.run(&[&["--check", "--format", "json"], args].concat()).findings()
    }

    /// `path:line severity` for each finding of `--check` with `args`.
    pub fn verdicts(&self, args: &[&str]) -> Vec<String> {
        let findings = self.run(&[&["--check", "--format", "json"], args].concat()).json();
        let verdict = |found: &Value| {
            let [path, severity] = ["path", "severity"].map(|field| found[field].as_str().unwrap());
            format!("{path}:{} {severity}", found["line"])
        };
        findings.as_array().unwrap().iter().map(verdict).collect()
    }
}

impl Output {
    /// Runs `command` with `input` on standard input.
    pub fn of(command: &mut Command, input: &[u8]) -> Output {
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        });
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!err.contains("panicked"), "{err}");
        Output { status: output.status.code().expect("ended by a signal"), out, err }
    }

    /// Standard output, as JSON.
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{self:?}"))
    }

    /// `path:line:column rule` for each finding of `--format json`.
    pub fn findings(&self) -> Vec<String> {
        let line = |found: &Value| {
            let [path, rule] = ["path", "rule"].map(|field| found[field].as_str().unwrap());
            format!("{path}:{}:{} {rule}", found["line"], found["column"])
        };
        self.json().as_array().unwrap().iter().map(line).collect()
    }
}
