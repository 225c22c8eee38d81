//! Puts items on lines: on one where they may and fit, otherwise as their list's shape says.

use super::items::{Comment, Gap, Item, List};
use super::page::Page;
use super::shape::{Join, Shape};
use crate::syntax::Kind;

/// Operands in assembly start this far from the start of their instruction.
const MNEMONIC_COLUMNS: usize = 9;

pub fn file(list: &List) -> String {
    let mut page = Page::default();
    contents(&mut page, list, 0);
    comments(&mut page, &list.closing, 0, !list.items.is_empty());
    page.finish()
}

/// `indent` is that of the line that the list starts on.
fn contents(page: &mut Page, list: &List, indent: usize) {
    let places = list.shape.places(&list.items);
    // What follows a list that took several lines starts a line, too.
    let (mut after_lines, mut in_body) = (false, false);
    for (index, (item, (join, step))) in list.items.iter().zip(places).enumerate() {
        let starts_line = match join {
            _ if page.is_line_ended() || !item.gap.comments.is_empty() => true,
            Join::Glued => false,
            Join::Fitting => after_lines || !page.has_room(item.width, index > 0),
            Join::Row | Join::Paragraph => true,
        };
        if starts_line {
            if join == Join::Paragraph && !item.gap.has_blank_line() {
                page.blank_line();
            }
            // The comments above `else` or a label belong to the code.
            let level = indent + step.max(usize::from(list.shape != Shape::File));
            let has_comments = comments(page, &item.gap, level, in_body);
            if item.gap.line_ends > 1 && (in_body || has_comments) {
                page.blank_line();
            }
            page.start_line(indent + step);
        } else if list.shape == Shape::Assembly && index > 1 {
            page.pad(MNEMONIC_COLUMNS);
        } else if index > 0 {
            page.write(" ");
        }
        in_body |= starts_line || index > 0 && list.shape == Shape::If;
        after_lines = !write(page, item);
    }
}

/// Tells whether it took one line.
fn write(page: &mut Page, item: &Item) -> bool {
    let fits = item.pinned || page.has_room(item.width, false);
    let Some(list) = item.list.as_ref().filter(|_| !fits) else {
        on_one_line(page, item);
        return !item.text.contains('\n');
    };
    let (indent, [opener, closer]) = (page.indent(), brackets(item));
    page.write(if item.address { "@" } else { "" });
    page.write(opener);
    if !list.opening.is_empty() {
        trailing(page, &list.opening);
        page.end_line();
    }
    contents(page, list, indent);
    let has_comments = comments(page, &list.closing, indent + 1, true);
    if has_comments || page.is_line_ended() || !list.shape.hugs() {
        page.start_line(indent);
    }
    page.write(closer);
    after(page, item);
    false
}

fn on_one_line(page: &mut Page, item: &Item) {
    page.write(if item.address { "@" } else { "" });
    page.write(&item.text);
    if let Some(list) = &item.list {
        let [opener, closer] = brackets(item);
        page.write(opener);
        for (index, inner) in list.items.iter().enumerate() {
            page.write(if index > 0 { " " } else { "" });
            on_one_line(page, inner);
        }
        page.write(closer);
    }
    after(page, item);
}

fn brackets(list: &Item) -> [&'static str; 2] {
    match list.kind {
        Kind::Brackets => ["[", "]"],
        _ => ["(", ")"],
    }
}

fn after(page: &mut Page, item: &Item) {
    page.write(if item.comma { "," } else { "" });
    trailing(page, &item.trailing);
}

fn trailing(page: &mut Page, comments: &[Comment]) {
    for comment in comments {
        if comment.text.starts_with("/*") {
            page.write(" ");
            page.write(&comment.text);
        } else {
            page.remark(&comment.text);
        }
        if !comment.is_inline() {
            page.end_line();
        }
    }
}

/// Writes those that have lines of their own, and tells whether there are any.
fn comments(page: &mut Page, gap: &Gap, indent: usize, mut may_be_apart: bool) -> bool {
    let is_same_run = |a: &Comment, b: &Comment| a.at_margin && b.at_margin;
    for run in gap.comments.chunk_by(is_same_run) {
        let stays = run
            .iter()
            .any(|it| it.at_margin && is_disabled_code(&it.text));
        for comment in run {
            if comment.line_ends_before > 1 && may_be_apart {
                page.blank_line();
            }
            page.start_line(if stays { 0 } else { indent });
            page.write(&comment.text);
            page.end_line();
            may_be_apart = true;
        }
    }
    !gap.comments.is_empty()
}

/// Editors turn code into a comment by marking its lines at the margin, before their indentation.
fn is_disabled_code(comment: &str) -> bool {
    let rest = comment.trim_start_matches([';', '/']);
    rest.starts_with('\t') || rest.starts_with("  ") || rest.starts_with(" \t")
}
