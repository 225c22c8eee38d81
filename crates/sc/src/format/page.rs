//! The lines that have been written, with the comments at their ends still to be lined up.

const LINE_COLUMNS: usize = 100;
const TAB_COLUMNS: usize = 4;
/// What a line has room for however far it is indented.
const LEAST_ROOM: usize = 40;
/// Comments that are more lines apart than this are not lined up.
const LINES_BETWEEN_REMARKS: usize = 3;

#[derive(Default)]
pub struct Page {
    lines: Vec<Line>,
    /// Whether nothing more may go on the last line.
    is_ended: bool,
}

#[derive(Default)]
struct Line {
    indent: usize,
    code: String,
    /// Where the code ends.
    column: usize,
    /// The comment after the code, and those that go on with it below.
    remarks: Vec<String>,
}

/// The column after `text`.
pub fn advance(column: usize, text: &str) -> usize {
    text.chars().fold(column, |column, it| match it {
        '\n' => 0,
        '\t' => (column + 1).next_multiple_of(TAB_COLUMNS),
        _ => column + 1,
    })
}

impl Page {
    fn line(&mut self) -> &mut Line {
        self.lines.last_mut().expect("the first item starts a line")
    }

    pub fn indent(&mut self) -> usize {
        self.line().indent
    }

    pub fn start_line(&mut self, indent: usize) {
        self.is_ended = false;
        self.lines.push(Line {
            indent,
            column: indent * TAB_COLUMNS,
            ..Line::default()
        });
    }

    pub fn blank_line(&mut self) {
        self.start_line(0);
        self.end_line();
    }

    pub fn end_line(&mut self) {
        self.is_ended = true;
    }

    pub fn is_line_ended(&self) -> bool {
        self.is_ended
    }

    pub fn has_room(&mut self, width: Option<usize>, after_space: bool) -> bool {
        let line = self.line();
        let limit = LINE_COLUMNS.max(line.indent * TAB_COLUMNS + LEAST_ROOM);
        width.is_some_and(|width| line.column + usize::from(after_space) + width <= limit)
    }

    pub fn write(&mut self, text: &str) {
        let line = self.line();
        line.code += text;
        line.column = advance(line.column, text);
    }

    /// One space, or as many as make the line's code this wide.
    pub fn pad(&mut self, width: usize) {
        let missing = width.saturating_sub(self.line().code.len());
        self.write(&" ".repeat(missing.max(1)));
    }

    pub fn remark(&mut self, comment: &str) {
        self.line().remarks.push(comment.into());
    }

    pub fn finish(self) -> String {
        let mut text = String::new();
        for (line, column) in self.lines.iter().zip(self.remark_columns()) {
            let margin = "\t".repeat(line.indent);
            text.extend([&*margin, &line.code]);
            let mut at = line.column;
            for (index, remark) in line.remarks.iter().enumerate() {
                if index > 0 {
                    text.extend(["\n", &margin]);
                    at = line.indent * TAB_COLUMNS;
                }
                text.extend([&*" ".repeat(column - at), remark]);
            }
            text.push('\n');
        }
        text
    }

    /// For each line. Neighbours at one indentation share the column, unless their code is too long.
    fn remark_columns(&self) -> Vec<usize> {
        let own = |line: &Line| line.column.max(line.indent * TAB_COLUMNS) + 1;
        let mut columns: Vec<_> = self.lines.iter().map(own).collect();
        let is_sharing = |&index: &usize| {
            !self.lines[index].remarks.is_empty() && self.lines[index].column < LINE_COLUMNS
        };
        let sharing: Vec<_> = (0..columns.len()).filter(is_sharing).collect();
        let are_neighbours = |&a: &usize, &b: &usize| {
            let is_level = |it: &Line| it.indent == self.lines[a].indent && !it.code.is_empty();
            b - a <= LINES_BETWEEN_REMARKS + 1 && self.lines[a..=b].iter().all(is_level)
        };
        for group in sharing.chunk_by(are_neighbours) {
            let column = group.iter().map(|&index| columns[index]).max();
            for &index in group {
                columns[index] = column.unwrap_or_default();
            }
        }
        columns
    }
}
