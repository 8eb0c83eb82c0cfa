use base::{
    Document, Finding, Fix, Rule, Severity, is_breaking,
    rule::{Check, Evidence, Example, FileInfo},
    text::{contains, is_blank},
};
use semi_index::{Error, ErrorKind, Grammar, GrammarError, Language, Text};
use templates::Template;

use super::{json_comments, limit, stray_quote, undefined_alias};

pub static RULE: Rule = Rule {
    name: "syntax",
    severity: Some(Severity::Error),
    explanation: "\
        A violation of the format: YAML 1.2.2, or JSON as in RFC 8259. One mistake gives one \
        finding, at its cause: the indentation of the neighbouring lines tells which line has \
        slipped, or which bracket is missing. Any tag, such as `!Ref`, is accepted. Tab indentation, a trailing \
        comma and a value that starts with `@`, `` ` `` or `%` have quick fixes, where only one \
        reading fits.\n\n\
        These are only warnings, since libyaml or go-yaml loads them: a comment with no space \
        before it, a directive with no `...` before it, a lone dash as in `[-f, -]`, an alias \
        that touches its colon as in `*key: 1`, and `\\'`. Unless the language is stated, so are an \
        empty JSON file and a `.json` file with several values.",
    example: Example::yaml(
        r#"
name: "Biscuit
sound: "woof"
"#,
        r#"
name: "Biscuit"
sound: "woof"
"#,
    ),
    checks: &[
        &Check::Problem(check_problem),
        &Check::File(check_guess),
        &Check::File(check_template),
        &Check::File(check_grammar),
    ],
    fix: Some(fix),
    evidence: Evidence::Syntax,
    repeats: Some(repeats),
    ..Rule::DEFAULT
};

/// How many bytes on either side of a problem are searched for a placeholder.
const NEAR: usize = 8 << 10;

/// The finding for a mistake in an Invisible XML grammar.
pub fn grammar_mistake(error: &GrammarError) -> Finding {
    match error.code() {
        "limit" => Finding::new(&limit::RULE, error.range(), error.to_string()),
        code => Finding::new(&RULE, error.range(), format!("{code}: {error}")),
    }
}

/// Whether the problem leaves the structure around it as the author meant it.
pub(super) fn is_local(problem: &Error) -> bool {
    matches!(
        problem.kind(),
        ErrorKind::TrailingComma
            | ErrorKind::InvalidEscape
            | ErrorKind::InvalidValue
            | ErrorKind::Tolerated
            | ErrorKind::UnderIndented
            | ErrorKind::InvalidUtf8
    )
}

fn check_problem(problem: &Error, file: &FileInfo<'_>) -> Option<Finding> {
    let finding = || Finding::new(&RULE, problem.range(), problem.message());
    match problem.kind() {
        // Each of these has a rule of its own.
        ErrorKind::UnderIndented
        | ErrorKind::MergeConflict
        | ErrorKind::InvalidUtf8
        | ErrorKind::Limit
        | ErrorKind::StrayQuote => None,
        ErrorKind::UnclosedQuote if stray_quote::may_be_text(problem, file) => None,
        ErrorKind::Tolerated => Some(finding().into_warning()),
        ErrorKind::Missing if file.document.is_some_and(may_be_placeholder_file) => Some(
            Finding::new(&RULE, 0..0, "this file is empty; expected a JSON value").into_warning(),
        ),
        ErrorKind::UnexpectedCharacter
            if file.document.is_some_and(|file| starts_next_value(file, problem)) =>
        {
            let message = "a second value follows the first, which only a reader of streams takes; expected the end";
            Some(Finding::new(&RULE, problem.range(), message).into_warning())
        }
        ErrorKind::InvalidEscape
            if file.document.is_some_and(|file| may_escape_action(file, problem)) =>
        {
            Some(finding().into_warning())
        }
        _ => Some(finding()),
    }
}

/// An empty file often only reserves its name, or is filled later.
fn may_be_placeholder_file(document: &Document) -> bool {
    document.allows_guess() && document.index.document_count() == 0 && document.language().is_json()
}

/// Whether the problem is `\$` in a text with `${`, where a shell or Groovy would turn it into `$`.
fn may_escape_action(document: &Document, problem: &Error) -> bool {
    let (text, start) = (document.text(), problem.range().start);
    let near = || text.read(start.saturating_sub(NEAR)..start + NEAR);
    document.allows_guess() && text.byte(start + 1) == b'$' && contains(&near(), "${")
}

/// Whether the problem is a collection at the left edge, after a whole JSON value.
fn starts_next_value(document: &Document, problem: &Error) -> bool {
    let (text, start) = (document.text(), problem.range().start);
    let before = text.skip_back(start, |byte| byte.is_ascii_whitespace());
    document.allows_guess()
        && document.language().is_json()
        && matches!([text.byte(start.wrapping_sub(1)), text.byte(start)], [b'\n', b'{' | b'['])
        && document.index.document(0).is_some_and(|first| first.range().end == before)
        && b"}]".contains(&text.byte(before.wrapping_sub(1)))
}

/// The finding that a file is not what its name says, if it is read as another kind of JSON.
pub fn about_guess(document: &Document) -> Option<Finding> {
    let named = document.named_index()?;
    if document.language() != Language::JsonLines || named.language() != Language::Json {
        return json_comments::finding(document);
    }
    let message =
        "this file is JSON Lines, which a JSON parser rejects; expected the extension `.jsonl`";
    Some(Finding::new(&RULE, named.problems().next()?.range(), message).into_warning())
}

fn check_guess(file: &FileInfo<'_>) -> Vec<Finding> {
    file.document
        .and_then(about_guess)
        .filter(|finding| finding.rule == &RULE)
        .into_iter()
        .collect()
}

fn check_template(file: &FileInfo<'_>) -> Vec<Finding> {
    let Some(template) = file.document.and_then(Template::of) else { return Vec::new() };
    let mistakes = template.mistakes.iter();
    mistakes.map(|mistake| Finding::new(&RULE, mistake.range.clone(), &mistake.message)).collect()
}

fn check_grammar(file: &FileInfo<'_>) -> Vec<Finding> {
    let Some(document) = file.document.filter(|document| document.is_ixml) else {
        return Vec::new();
    };
    Grammar::new(&document.text().string(0..usize::MAX)).err().iter().map(grammar_mistake).collect()
}

/// Text after an unquoted `*` is one mistake, and so is a string with several plain backslashes.
fn repeats(previous: &Finding, own: &Finding) -> bool {
    match own.cause {
        Some(ErrorKind::UnexpectedCharacter) => previous.rule == &undefined_alias::RULE,
        Some(ErrorKind::InvalidEscape) => previous.cause == own.cause,
        _ => false,
    }
}

fn fix(document: &Document, finding: &Finding) -> Option<Fix> {
    let range = finding.span.range.clone();
    match finding.cause? {
        ErrorKind::TrailingComma => {
            Some(Fix { title: "Remove the trailing comma".into(), range, text: String::new() })
        }
        ErrorKind::TabIndentation => indent_all_with_spaces(document, range.start)
            .or_else(|| indent_with_spaces(document, range.start)),
        ErrorKind::UnexpectedCharacter => quote_reserved_character(document, range),
        _ => None,
    }
}

/// Quotes a YAML value that starts with the reserved character at `range`.
fn quote_reserved_character(document: &Document, range: std::ops::Range<usize>) -> Option<Fix> {
    let text = document.text();
    if !document.language().is_yaml() || !b"@`%".contains(&text.byte(range.start)) {
        return None;
    }
    let rest = document.index.locate_offset(range.end).filter(|node| node.start() == range.end)?;
    let fix = Fix::quote(text, range.start..rest.range().end);
    let is_one_line = text.line_of(fix.range.start) == text.line_of(fix.range.end);
    (is_one_line && try_fix(document, &fix).is_some()).then_some(fix)
}

/// If `tab` is the file's first indentation and no line starts with a space, the number of tabs tells
/// each line's depth, and one fix mends them all.
fn indent_all_with_spaces(document: &Document, tab: usize) -> Option<Fix> {
    let text = document.text();
    let is_indented = |line| is_blank(text.byte(text.line_range(line).start));
    if (0..text.line_of(tab)).rev().any(is_indented) {
        return None;
    }
    let rest = text.string(tab..text.len());
    let last_line = rest.rfind("\n\t").filter(|_| !rest.contains("\n "))? + 1;
    let end = text.skip(tab + last_line, |byte| byte == b'\t');
    let mut spaces = String::new();
    for line in text.string(tab..end).split_inclusive('\n') {
        let content = line.trim_start_matches('\t');
        spaces.extend(std::iter::repeat_n("  ", line.len() - content.len()).chain([content]));
    }
    let fix = Fix { title: "Indent the file with spaces".into(), range: tab..end, text: spaces };
    let is_mended = !document
        .replaced(fix.range.clone(), &fix.text)
        .index
        .problems()
        .any(|left| is_breaking(&left));
    is_mended.then_some(fix)
}

/// Tries the usual widths for a tab. If several mend the line and put it at different depths, the
/// fix is certain only when the line above ends in a colon and so waits for its value.
fn indent_with_spaces(document: &Document, tab: usize) -> Option<Fix> {
    let text = document.text();
    let blanks = tab..text.skip(tab, is_blank);
    let attempt = |spaces| {
        let spaces = text.string(blanks.clone()).replace('\t', spaces);
        let content = tab + spaces.len();
        let fix = Fix { title: "Indent with spaces".into(), range: blanks.clone(), text: spaces };
        let depth = try_fix(document, &fix)?.index.locate_offset(content)?.depth();
        Some((depth, fix))
    };
    let fixes: Vec<_> = ["  ", "    ", "        "].into_iter().filter_map(attempt).collect();
    let deepest = fixes.iter().map(|(depth, _)| *depth).max()?;
    let above = text.skip_back(tab, |byte| byte.is_ascii_whitespace()).saturating_sub(1);
    let is_certain = text.byte(above) == b':' || fixes.iter().all(|(depth, _)| *depth == deepest);
    fixes.into_iter().find(|(depth, _)| is_certain && *depth == deepest).map(|(_, fix)| fix)
}

/// The document after `fix`, if it has fewer problems and none on the fixed line. The trial costs as
/// much as a keystroke.
fn try_fix(document: &Document, fix: &Fix) -> Option<Document> {
    let trial = document.replaced(fix.range.clone(), &fix.text);
    let text = trial.text();
    let line = fix.range.start..=text.line_range(text.line_of(fix.range.start)).end.min(text.len());
    let left: Vec<_> = trial.index.problems().collect();
    let is_better = left.len() < document.index.problems().count()
        && !left.iter().any(|problem| line.contains(&problem.range().start));
    is_better.then_some(trial)
}
