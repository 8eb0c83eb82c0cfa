//! kubeconform's flags, in the syntax of Go's `flag` package: one dash or two, and a value after `=` or
//! as the next argument. The flags end at the first other argument.

use std::{ffi::OsString, path::PathBuf};

use regex::Regex;

pub(super) const USAGE: &str = "\
Usage: semi-ls --as kubeconform [OPTION]... [FILE OR FOLDER]...

Validates Kubernetes manifests; with no path, or `-`, those on standard input.

  -strict                         Refuse unknown fields and repeated keys
  -summary                        End with the counts
  -verbose                        List valid and skipped resources too
  -output FORMAT                  text (default), pretty, json, junit or tap
  -kubernetes-version VERSION     The cluster's release, such as 1.30.0 [default: master]
  -schema-location TEMPLATE       A URL or path for the schemas of custom resources; may repeat
  -ignore-missing-schemas         Skip resources that have no schema
  -skip KIND,...                  Skip these kinds, or these as in apps/v1/Deployment
  -reject KIND,...                Fail on these kinds
  -ignore-filename-pattern REGEX  Pass over the paths that match; may repeat
  -exit-on-error                  Report nothing after the first failure
  -cache FOLDER                   Keep downloaded schemas here
  -n THREADS                      How many files to check at once [default: one for each core]
  -debug                          Has no effect; set SEMI_LS_LOG=debug
  -insecure-skip-tls-verify       Has no effect; certificates are always verified
  -h, -v                          Print this help, or the version";

#[derive(Debug, Default)]
pub(super) struct Flags {
    pub(super) paths: Vec<PathBuf>,
    pub(super) is_strict: bool,
    pub(super) has_summary: bool,
    pub(super) is_verbose: bool,
    pub(super) output: Option<String>,
    /// `None` for the newest.
    pub(super) kubernetes_version: Option<String>,
    pub(super) schema_locations: Vec<String>,
    pub(super) ignores_missing_schemas: bool,
    pub(super) skipped: Vec<String>,
    pub(super) rejected: Vec<String>,
    pub(super) ignored_paths: Vec<Regex>,
    pub(super) exits_on_error: bool,
    pub(super) cache: Option<PathBuf>,
    /// 0 for one on each core.
    pub(super) threads: usize,
    pub(super) wants_help: bool,
    pub(super) wants_version: bool,
}

impl Flags {
    pub(super) fn parse(mut args: &[OsString]) -> Result<Flags, String> {
        let mut flags = Flags::default();
        while let Some(flag) = args
            .first()
            .and_then(|arg| arg.to_str()?.strip_prefix('-'))
            .filter(|flag| !flag.is_empty())
        {
            args = &args[1..];
            if flag == "-" {
                break;
            }
            let flag = flag.strip_prefix('-').unwrap_or(flag);
            let (name, inline) =
                flag.split_once('=').map_or((flag, None), |(name, value)| (name, Some(value)));
            let mut ignored = false;
            if let Some(switch) = flags.switch(name, &mut ignored) {
                *switch = match inline {
                    None | Some("1" | "t" | "T" | "true" | "True" | "TRUE") => true,
                    Some("0" | "f" | "F" | "false" | "False" | "FALSE") => false,
                    Some(_) => return Err(format!("-{name} takes `true` or `false`")),
                };
            } else {
                flags.set(name, inline.or_else(|| args.split_off_first()?.to_str()))?;
            }
        }
        flags.paths = args.iter().map(PathBuf::from).collect();
        Ok(flags)
    }

    /// The field for a flag that takes no value.
    fn switch<'a>(&'a mut self, name: &str, ignored: &'a mut bool) -> Option<&'a mut bool> {
        Some(match name {
            "strict" => &mut self.is_strict,
            "summary" => &mut self.has_summary,
            "verbose" => &mut self.is_verbose,
            "ignore-missing-schemas" => &mut self.ignores_missing_schemas,
            "exit-on-error" => &mut self.exits_on_error,
            "h" | "help" => &mut self.wants_help,
            "v" => &mut self.wants_version,
            "debug" | "insecure-skip-tls-verify" => ignored,
            _ => return None,
        })
    }

    fn set(&mut self, name: &str, value: Option<&str>) -> Result<(), String> {
        let value = value.ok_or_else(|| format!("-{name} needs a value"));
        let wrong = |cause: &dyn std::fmt::Display| format!("-{name} has a wrong value: {cause}");
        let list = |value: &str| value.split(',').map(|kind| kind.trim().to_owned()).collect();
        match name {
            "output" => self.output = Some(value?.to_owned()),
            "kubernetes-version" => {
                self.kubernetes_version =
                    Some(value?.to_owned()).filter(|version| version != "master");
            }
            "schema-location" => self.schema_locations.push(value?.to_owned()),
            "skip" => self.skipped = list(value?),
            "reject" => self.rejected = list(value?),
            "ignore-filename-pattern" => {
                self.ignored_paths.push(Regex::new(value?).map_err(|error| wrong(&error))?);
            }
            "cache" => {
                self.cache = Some(value?).filter(|folder| !folder.is_empty()).map(PathBuf::from)
            }
            "n" => self.threads = value?.parse().map_err(|error| wrong(&error))?,
            _ => return Err(format!("unknown flag -{name}; -h lists the flags")),
        }
        Ok(())
    }
}
