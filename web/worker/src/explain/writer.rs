//! Writes an answer, section by section and word by word.

use deltarules_engine::explain::{Phrase, Sentence};
use deltarules_engine::words::{grouped, rows};
use deltarules_engine::{Analysis, Repair, Row};
use deltarules_model::explain::{Line, Question, Reply, Section, Style, Target, Word};

/// A row or a rule is spelled out up to this length.
const MOST_LETTERS: usize = 300;

pub struct Writer<'a> {
    pub analysis: &'a Analysis,
    text: &'a str,
    pub answer: Reply,
}

impl<'a> Writer<'a> {
    pub fn new(analysis: &'a Analysis, text: &'a str) -> Self {
        Self { analysis, text, answer: Reply::default() }
    }

    pub fn section(&mut self, style: Style, title: &str) -> &mut Self {
        self.answer.sections.push(Section { style, title: title.into(), lines: Vec::new() });
        self
    }

    pub fn line(&mut self) -> &mut Self {
        self.line_at(0)
    }

    pub fn line_at(&mut self, depth: usize) -> &mut Self {
        self.lines().push(Line { depth, words: Vec::new() });
        self
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        match self.words().last_mut() {
            Some(Word::Text(before)) => before.push_str(text),
            _ => self.words().push(Word::Text(text.into())),
        }
        self
    }

    pub fn strong(&mut self, text: &str) -> &mut Self {
        self.word(Word::Strong(text.into()))
    }

    pub fn number(&mut self, number: usize) -> &mut Self {
        self.text(&grouped(number))
    }

    /// `5 rows`, or `at most 5 rows` for a minimum that is not proven.
    pub fn size(&mut self, repair: &Repair) -> &mut Self {
        let is_exact = repair.optimal || repair.semantics == deltarules_engine::Semantics::Greedy;
        self.text(if is_exact { "" } else { "at most " }).text(&rows(repair.rows.len()))
    }

    pub fn row(&mut self, row: Row) -> &mut Self {
        self.row_as(row, Target::Row(row))
    }

    pub fn row_as(&mut self, row: Row, target: Target) -> &mut Self {
        let document = self.analysis.document();
        self.word(Word::Link { target, name: document.row_name(row), source: cut(&document.row_text(row)) })
    }

    /// The first `limit` of `count` rows, and how many more there are.
    pub fn rows(&mut self, first: &[Row], count: usize, limit: usize) -> &mut Self {
        let shown = &first[..first.len().min(limit)];
        for &row in shown {
            self.text(" ").row(row);
        }
        if count > shown.len() { self.text(" and ").number(count - shown.len()).text(" more") } else { self }
    }

    pub fn rule(&mut self, index: usize) -> &mut Self {
        let rule = &self.analysis.document().rules()[index];
        let is_first = self.words().iter().all(|word| matches!(word, Word::Button { .. }));
        let name = format!("{} {}", if is_first { "Rule" } else { "rule" }, rule.name);
        self.word(Word::Link { target: Target::Rule(rule.span), name, source: self.source(index) })
    }

    /// A rule as it is written.
    pub fn source(&self, rule: usize) -> String {
        cut(&self.text[self.analysis.document().rules()[rule].span.range()])
    }

    pub fn sentence(&mut self, sentence: &Sentence) -> &mut Self {
        for phrase in &sentence.phrases {
            match phrase {
                Phrase::Text(text) => self.text(text),
                Phrase::Row(row) => self.row(*row),
                Phrase::Rule(rule) => self.rule(*rule),
            };
        }
        self
    }

    pub fn button(&mut self, label: &str, name: &str, question: Option<Question>) -> &mut Self {
        self.word(Word::Button { label: label.into(), name: name.into(), question })
    }

    pub fn word(&mut self, word: Word) -> &mut Self {
        self.words().push(word);
        self
    }

    fn lines(&mut self) -> &mut Vec<Line> {
        &mut self.answer.sections.last_mut().expect("a section comes before its lines").lines
    }

    fn words(&mut self) -> &mut Vec<Word> {
        &mut self.lines().last_mut().expect("a line comes before its words").words
    }
}

fn cut(text: &str) -> String {
    text.char_indices().nth(MOST_LETTERS).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}
