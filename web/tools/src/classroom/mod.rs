//! Reads sets, poses exercises and judges answers.

mod marks;

use std::cell::RefCell;
use std::rc::Rc;

use deltarules_classroom::{Answer, Entry, Exercise, ExerciseSet, Outcome, Problem, Task};
use deltarules_engine::program::Rule;
use deltarules_engine::{Row, Table};
use deltarules_model::classroom::{
    ClassroomDone, ClassroomJob, ExerciseOutline, Game, Posed, PosedRow, PosedTable, Printed, SetOutline,
    StudentTask,
};

pub fn perform(job: &ClassroomJob) -> ClassroomDone {
    thread_local! {
        static SETS: RefCell<Sets> = RefCell::default();
    }
    SETS.with_borrow_mut(|sets| sets.perform(job))
}

#[derive(Default)]
struct Sets {
    /// The set of the last job, with its text. Most jobs in a row are about one set.
    last: Option<(Rc<str>, ExerciseSet)>,
}

impl Sets {
    fn perform(&mut self, job: &ClassroomJob) -> ClassroomDone {
        match job {
            ClassroomJob::ReadSet { set, validates } => ClassroomDone::Set(outline(set, *validates)),
            ClassroomJob::Identify(name, bytes) => marks::identify(name, bytes.as_deref()),
            ClassroomJob::Pose(task, answer) => {
                let task = self.task(task);
                ClassroomDone::Posed(posed(&task), rows_in(&task, answer.as_ref()))
            }
            ClassroomJob::Play(task, fired) => play(&self.task(task), fired),
            ClassroomJob::Solve(task) => ClassroomDone::Solved(self.task(task).worked_solution()),
            ClassroomJob::Judge(task, answer) => {
                let task = self.task(task);
                let outcome = task.judge(answer);
                let remark = if outcome == Outcome::Right { task.remark(answer) } else { None };
                ClassroomDone::Judged(outcome, remark.unwrap_or_default())
            }
            ClassroomJob::AddExercise { set, document, proposal } => {
                ClassroomDone::Added(proposal.add_to(set, document))
            }
            ClassroomJob::Grade { set, submission } => {
                ClassroomDone::Graded(Entry::of(self.set(set), submission).into())
            }
            ClassroomJob::Tally(tally) => marks::tally(self.set(&tally.set), tally),
            ClassroomJob::Assess(set) => ClassroomDone::Set(
                outline(set, true)
                    .map(|outline| SetOutline { copy_notes: self.set(set).copy_notes(), ..outline }),
            ),
            ClassroomJob::Print(task, is_key) => {
                let task = self.task(task);
                let (key, answer) =
                    if *is_key { (task.key(), task.solve().ok()) } else { Default::default() };
                ClassroomDone::Printed(Printed {
                    posed: posed(&task),
                    key,
                    rows: rows_in(&task, answer.as_ref()),
                })
            }
        }
    }

    fn set(&mut self, text: &Rc<str>) -> &ExerciseSet {
        self.last.take_if(|(last, _)| last != text);
        let parse = || ExerciseSet::parse(text).expect("the page asks only about sets that have been read");
        &self.last.get_or_insert_with(|| (text.clone(), parse())).1
    }

    fn task(&mut self, task: &StudentTask) -> Task<'_> {
        self.set(&task.set).exercises()[task.exercise].pose(&task.student)
    }
}

fn outline(text: &Rc<str>, validates: bool) -> Result<SetOutline, Vec<String>> {
    let set = ExerciseSet::parse(text)
        .and_then(|set| if validates { set.validated() } else { Ok(set) })
        .map_err(|problems| problems.iter().map(Problem::to_string).collect::<Vec<_>>())?;
    let exercise = |exercise: &Exercise| ExerciseOutline {
        id: exercise.id.clone(),
        title: exercise.title.clone(),
        kind: exercise.kind(),
        goal: exercise.goal.clone(),
        instruction: exercise.instruction(),
        hints: exercise.hints.clone(),
        has_solution: exercise.solution.is_some(),
        lesson: exercise.lesson.clone(),
        points: exercise.points,
    };
    Ok(SetOutline {
        text: text.clone(),
        student_copy: set.student_copy().into(),
        id: set.id().into(),
        title: set.title().into(),
        intro: set.intro().into(),
        is_seeded: set.is_seeded(),
        id_prompt: set.id_prompt().map(String::from),
        copy_notes: Vec::new(),
        exercises: set.exercises().iter().map(exercise).collect(),
    })
}

fn rows_in(task: &Task<'_>, answer: Option<&Answer>) -> Vec<Row> {
    let names = if let Some(Answer::Rows(names)) = answer { &names[..] } else { &[] };
    names.iter().filter_map(|name| task.document().find_row(name)).collect()
}

fn posed(task: &Task<'_>) -> Posed {
    let document = task.document();
    let rule = |rule: &Rule| match &task.text()[rule.span.range()] {
        labelled if labelled.starts_with('(') => labelled.into(),
        written => format!("({}) {written}", rule.name),
    };
    // A MySQL trigger may have become several rules.
    let written = || document.rules().chunk_by(|one, next| one.span == next.span).map(|alike| &alike[0]);
    let statements = |is_guard: bool| written().filter(|it| it.is_guard() == is_guard).map(rule).collect();
    // Repeats are not shown, so a cost cannot always be read off the statements.
    let cost = |row: Row| document.has_costs().then(|| document.cost_of(&[row]).to_string());
    let table = |(number, table): (usize, &Table)| {
        let column = |at: usize| table.columns().get(at).cloned().unwrap_or_else(|| (at + 1).to_string());
        let row = |row: Row| PosedRow {
            row,
            label: table.label(row.index).map_or_else(|| (row.index + 1).to_string(), String::from),
            description: format!("{} {}", document.row_name(row), document.row_text(row)),
            cells: table.cells().row(row.index).map(String::from).chain(cost(row)).collect(),
        };
        let firsts = (0..table.len()).filter(|&index| table.first_of(index) == index);
        PosedTable {
            name: table.name().into(),
            columns: (0..table.width())
                .map(column)
                .chain(document.has_costs().then(|| "Cost".into()))
                .collect(),
            rows: firsts.map(|index| row(Row { table: number, index })).collect(),
        }
    };
    Posed {
        text: task.text().into(),
        rules: statements(false),
        guards: statements(true),
        costs: task.costs(),
        tables: document.tables().iter().enumerate().map(table).collect(),
        untouched: task.untouched(),
    }
}

fn play(task: &Task<'_>, fired: &[Row]) -> ClassroomDone {
    let document = task.document();
    let (possible, firings) =
        task.play(fired).map(|position| (position.fired, position.moves)).unwrap_or_default();
    let moves = firings
        .iter()
        .filter_map(|firing| Some((firing.assignment.as_ref()?.head, firing.sentence.text(document))));
    let mut tally = format!("{possible} deleted");
    if document.has_costs() {
        tally += &format!(", at a cost of {}", document.cost_of(&fired[..possible]));
    }
    ClassroomDone::Played(possible, Game { moves: moves.collect(), tally })
}
