//! conda's selectors: a line that ends in a comment such as `# [unix]` is kept only if that holds.

use std::ops::Range;

use base::text::is_break;
use memchr::memmem;

/// The names that show a bracketed comment to be a selector. `py` also stands for `py38`.
const NAMES: &[&str] = &[
    "unix",
    "win",
    "linux",
    "osx",
    "x86",
    "x86_64",
    "aarch64",
    "arm64",
    "ppc64le",
    "s390x",
    "py",
    "build_platform",
    "target_platform",
    "cuda_compiler_version",
    "mpi",
    "python_impl",
    "is_abi3",
];

/// A line with a selector.
#[derive(Debug)]
pub(crate) struct Selected<'a> {
    pub(crate) line: Range<usize>,
    pub(crate) condition: &'a [u8],
}

/// The lines of `text` that have content and end in a bracketed comment.
pub(crate) fn find(text: &[u8]) -> impl Iterator<Item = Selected<'_>> {
    let mut line_end = 0;
    memmem::find_iter(text, b"# [").filter_map(move |at| {
        if at < line_end {
            return None;
        }
        let start = text[..at].iter().rposition(|&byte| is_break(byte)).map_or(0, |end| end + 1);
        line_end = memchr::memchr2(b'\n', b'\r', &text[at..]).map_or(text.len(), |end| at + end);
        let condition = text[at + 3..line_end].trim_ascii_end().strip_suffix(b"]")?;
        let has_content = !text[start..line_end].trim_ascii_start().starts_with(b"#");
        has_content.then_some(Selected { line: start..line_end, condition })
    })
}

impl Selected<'_> {
    /// Whether the condition is about a platform or a build, as only a selector is.
    pub(crate) fn is_certain(&self) -> bool {
        let condition = String::from_utf8_lossy(self.condition);
        let mut names = condition.split(|c: char| !c.is_alphanumeric() && c != '_');
        names.any(|name| {
            NAMES.contains(&name) || NAMES.contains(&name.trim_end_matches(char::is_numeric))
        })
    }
}
