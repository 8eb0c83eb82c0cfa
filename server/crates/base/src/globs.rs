//! Patterns that pick files.

use std::path::Path;

use globset::{GlobBuilder, GlobMatcher};

/// The last pattern that matches decides, and one that starts with `!` excludes.
#[derive(Clone, Debug, Default)]
pub struct Globs(Vec<(GlobMatcher, bool)>);

impl Globs {
    /// As in `.gitignore`, a pattern without a slash matches a name in any folder.
    pub fn rooted<'a>(
        patterns: impl IntoIterator<Item = &'a str>,
    ) -> Result<Globs, globset::Error> {
        Globs::new(patterns, |pattern| !pattern.contains('/'))
    }

    /// As in the settings of other servers, each pattern may match from any folder.
    pub fn floating<'a>(
        patterns: impl IntoIterator<Item = &'a str>,
    ) -> Result<Globs, globset::Error> {
        Globs::new(patterns, |_| true)
    }

    fn new<'a>(
        patterns: impl IntoIterator<Item = &'a str>,
        floats: fn(&str) -> bool,
    ) -> Result<Globs, globset::Error> {
        let compile = |pattern: &str| {
            let bare = pattern.strip_prefix('!').unwrap_or(pattern);
            let prefix = if floats(bare) { "**/" } else { "" };
            let glob = format!("{prefix}{}", bare.trim_start_matches("./").trim_start_matches('/'));
            let glob = GlobBuilder::new(&glob)
                .literal_separator(true)
                .case_insensitive(true)
                .empty_alternates(true)
                .build()?;
            Ok((glob.compile_matcher(), bare == pattern))
        };
        patterns.into_iter().map(compile).collect::<Result<_, _>>().map(Globs)
    }

    pub fn matches(&self, path: &Path) -> bool {
        self.0.iter().rfind(|(glob, _)| glob.is_match(path)).is_some_and(|&(_, includes)| includes)
    }
}
