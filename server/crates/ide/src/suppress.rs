//! The quick fix that switches a rule off for one line.

use base::{Document, Fix, Rule, text::is_blank};
use semi_index::Language;

const DIRECTIVE: &str = "semi-ls: disable-next-line";

/// `None` if no comment can stand above `line`.
pub fn for_line(document: &Document, rule: &Rule, line: usize) -> Option<Fix> {
    let marker = match document.language() {
        Language::Jsonc => "//",
        language if language.is_yaml() => "#",
        _ => return None,
    };
    let text = document.text();
    let start = text.line_range(line).start;
    let content = text.skip(start, is_blank);
    let here = document.index.locate_offset(content);
    let is_in_scalar = here.is_some_and(|node| {
        node.kind().is_leaf() && node.start() < start && start < node.range().end
    });
    if is_in_scalar || text.string(start..start + 3).starts_with('\u{feff}') {
        return None;
    }
    let title = format!("Switch `{}` off for this line", rule.name);
    if let Some(above) = line.checked_sub(1).map(|above| text.line_range(above))
        && let Some((before, _)) = text.string(above.clone()).split_once(DIRECTIVE)
        && before.trim() == marker
    {
        let at = above.start + before.len() + DIRECTIVE.len();
        return Some(Fix { title, range: at..at, text: format!(" {}", rule.name) });
    }
    let comment = format!(
        "{}{marker} {DIRECTIVE} {}{}",
        text.string(start..content),
        rule.name,
        document.line_break()
    );
    Some(Fix { title, range: start..start, text: comment })
}
