use base::{
    Finding, Rule,
    rule::{
        Check, Example,
        style::{CommentSite, Input, Role, StyleCheck},
    },
};

use crate::style::{
    self, edits,
    window::{leading_spaces, line_start},
};

pub static RULE: Rule = Rule {
    name: "comments-indentation",
    explanation: "\
        A comment on a line of its own is indented neither like the content after it nor like \
        what comes before it.",
    example: Example::yaml("pot:\n # litres\n  size: 2\n", "pot:\n  # litres\n  size: 2\n"),
    checks: &[&Check::Style(|_| Box::new(CommentsIndentation))],
    fix: Some(edits::respace),
    ..style::RULE
};

#[derive(Clone, PartialEq)]
struct CommentsIndentation;

impl StyleCheck for CommentsIndentation {
    fn reads(&self) -> &'static [Input] {
        &[Input::Comments]
    }

    fn comment(&mut self, site: &CommentSite<'_>, findings: &mut Vec<Finding>) {
        let CommentSite { text, own, above, previous, next } = *site;
        let below = if next.role == Role::End { 0 } else { next.column };
        // The comment that ends a block scalar has to be indented less than that scalar.
        if own.is_trailing || own.column == below || above.is_none() && previous.is_block_scalar() {
            return;
        }
        let before = match above.filter(|above| !above.is_trailing) {
            Some(above) => above.column,
            None if previous.role == Role::Start => below,
            None => leading_spaces(&text[line_start(text, previous.start)..]).max(below),
        };
        if own.column == before {
            return;
        }
        let finding = |message| Finding::new(&RULE, own.start..own.end, message);
        // yamllint takes the end of an unfinished last line for content. Moving a comment on that line
        // would move the goal too.
        findings.push(if below > 0 && next.start >= text.len() {
            finding("this comment counts as misindented, since no line break ends the file".into())
        } else {
            let column = own.column;
            let message =
                format!("this comment is indented by {column}; expected {below}, like the content");
            finding(message).wanting(below)
        });
    }
}
