//! Finds the part of the text that the rule editor shows: all but the tables and rows at either end.

use deltarules_engine::Span;
use deltarules_engine::syntax::Statement;

/// Whole lines, so that nothing typed inside can run into a row outside. Text that could not be read is inside.
pub(crate) fn rules_window(text: &str, statements: &[Statement]) -> Span {
    let data_end = data_end(text, statements);
    let blank = text.len() - text[data_end..].trim_start().len();
    let start = text[data_end..blank].rfind('\n').map_or(data_end, |newline| data_end + newline + 1);

    let (mut end, mut after) = (text.len(), text.len());
    for span in statements.iter().rev().map_while(data_span).take_while(|span| span.start > start) {
        if !is_filler(&text[span.end..after]) {
            break;
        }
        after = span.start;
        if let Some(before) = text[start..after].trim_end_matches([' ', '\t']).strip_suffix('\n') {
            end = start + before.len();
        }
    }
    Span::new(start, end)
}

/// The start of the line after the tables and rows that open the text.
pub(crate) fn data_end(text: &str, statements: &[Statement]) -> usize {
    let (mut end, mut before) = (0, 0);
    for span in statements.iter().map_while(data_span) {
        if !is_filler(&text[before..span.start]) {
            break;
        }
        before = span.end;
        if let Some(line_end) = filler_to_line_end(text, span.end).filter(|&at| at < text.len()) {
            end = line_end + 1;
        }
    }
    end
}

/// The end of the line, if nothing but a comment stands between `at` and there.
pub(crate) fn filler_to_line_end(text: &str, at: usize) -> Option<usize> {
    let rest = text[at..].trim_start_matches([' ', '\t']);
    let is_filler = rest.is_empty() || rest.starts_with(['\n', '%']);
    is_filler.then(|| text.len() - rest.len() + rest.find('\n').unwrap_or(rest.len()))
}

fn data_span(statement: &Statement) -> Option<Span> {
    matches!(statement, Statement::Table(_) | Statement::Fact(_)).then(|| statement.span())
}

fn is_filler(text: &str) -> bool {
    text.lines().map(str::trim_start).all(|line| line.is_empty() || line.starts_with('%'))
}

#[cfg(test)]
mod tests {
    use deltarules_engine::syntax::parse;

    fn shown(text: &str) -> &str {
        &text[super::rules_window(text, &parse(text).statements).range()]
    }

    #[test]
    fn tables_at_either_end_are_left_out() {
        assert_eq!(shown("% t\nR(1). R(2). % r\n\n% why\nΔR(x) :- R(x).\n"), "% why\nΔR(x) :- R(x).\n");
        assert_eq!(shown("ΔR(x) :- R(x).\n  R(1). R(2).\n% end\n"), "ΔR(x) :- R(x).");
        assert_eq!(shown("R(1).\n"), "");
    }

    #[test]
    fn rows_among_the_rules_are_shown() {
        assert_eq!(shown("R(1).\nR(2). deny R(1). R(3).\nR(4).\n"), "R(2). deny R(1). R(3).");
        assert_eq!(shown("deny R(1).\nR(2).\ndeny R(2).\n"), "deny R(1).\nR(2).\ndeny R(2).\n");
    }

    #[test]
    fn faulty_text_is_shown() {
        assert_eq!(shown("R(1).\nΔR(x) :- R(x x).\nR(2).\n"), "ΔR(x) :- R(x x).");
        assert_eq!(shown("R(1).\nR(2 2).\nR(3).\ndeny R(1)."), "R(2 2).\nR(3).\ndeny R(1).");
    }
}
