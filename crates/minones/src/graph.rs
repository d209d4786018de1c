//! The graph of a problem's edges, with its choices multiplied out.

use crate::Var;
use crate::meter::Meter;
use crate::problem::{Problem, edge};

/// A set of vertices.
#[derive(Clone)]
pub struct Vertices(Vec<u64>);

impl Vertices {
    /// Some of `count` vertices.
    pub fn of(count: usize, members: impl Iterator<Item = Var>) -> Self {
        let mut set = Self(vec![0; count.div_ceil(64)]);
        members.for_each(|var| set.insert(var));
        set
    }

    pub fn contains(&self, var: Var) -> bool {
        self.0[var.index() / 64] >> (var.0 % 64) & 1 == 1
    }

    pub fn insert(&mut self, var: Var) {
        self.0[var.index() / 64] |= 1 << (var.0 % 64);
    }

    pub fn remove(&mut self, var: Var) {
        self.0[var.index() / 64] &= !(1 << (var.0 % 64));
    }

    fn add_all(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own |= other);
    }

    fn remove_all(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own &= !other);
    }

    pub fn iter(&self) -> impl Iterator<Item = Var> {
        members(self.0.iter().copied())
    }

    /// The work of one operation on the whole set.
    fn work(&self) -> usize {
        1 + self.0.len() / 2
    }
}

fn members(mut words: impl Iterator<Item = u64>) -> impl Iterator<Item = Var> {
    let (mut word, mut end) = (0_u64, 0);
    std::iter::from_fn(move || {
        while word == 0 {
            (word, end) = (words.next()?, end + 64);
        }
        let var = Var(end - 64 + word.trailing_zeros());
        word &= word - 1;
        Some(var)
    })
}

/// The neighbours of one vertex, in the form that takes less room.
pub enum Neighbours {
    Many(Vertices),
    /// In ascending order.
    Few(Vec<u32>),
}

impl Neighbours {
    /// Those of each vertex.
    pub async fn of_all(problem: &Problem, meter: &Meter) -> Vec<Self> {
        let count = problem.var_count();
        let empty = |degree: u64| {
            if is_few(degree, count) {
                Self::Few(Vec::with_capacity(degree as usize))
            } else {
                Self::Many(Vertices::of(count, std::iter::empty()))
            }
        };
        let mut all: Vec<Self> = degrees(problem).into_iter().map(empty).collect();
        for [a, b] in problem.clauses.iter().filter_map(edge) {
            all[a.index()].insert(b);
            all[b.index()].insert(a);
        }
        meter.work(problem.size()).await;
        let mut others = Vertices::of(count, std::iter::empty());
        for choice in 0..problem.choice_count() {
            let members = problem.members(choice);
            members.iter().for_each(|&var| others.insert(var));
            let mut start = 0;
            for class in problem.choice(choice).map(|class| &problem.classes[class]) {
                let rivals = members[..start].iter().chain(&members[start + class.len()..]);
                start += class.len();
                class.iter().for_each(|&var| others.remove(var));
                for var in class {
                    match &mut all[var.index()] {
                        Self::Many(set) => set.add_all(&others),
                        Self::Few(list) => list.extend(rivals.clone().map(|rival| rival.0)),
                    }
                    meter.work(all[var.index()].work()).await;
                }
                class.iter().for_each(|&var| others.insert(var));
            }
            members.iter().for_each(|&var| others.remove(var));
        }
        for own in &mut all {
            if let Self::Few(list) = own {
                list.sort_unstable();
                list.dedup();
            }
            meter.work(4 * own.work()).await;
        }
        all
    }

    /// How many bytes those of all vertices would take.
    pub fn bytes_of_all(problem: &Problem) -> u64 {
        let count = problem.var_count();
        degrees(problem)
            .into_iter()
            .map(|degree| if is_few(degree, count) { 4 * degree } else { count as u64 / 8 })
            .sum()
    }

    fn insert(&mut self, var: Var) {
        match self {
            Self::Many(set) => set.insert(var),
            Self::Few(list) => list.push(var.0),
        }
    }

    pub fn contains(&self, var: Var) -> bool {
        match self {
            Self::Many(set) => set.contains(var),
            Self::Few(list) => list.binary_search(&var.0).is_ok(),
        }
    }

    /// Those that are in `set`, in ascending order.
    pub fn among(&self, set: &Vertices) -> Vec<Var> {
        match self {
            Self::Many(own) => members(own.0.iter().zip(&set.0).map(|(own, other)| own & other)).collect(),
            Self::Few(list) => list.iter().copied().map(Var).filter(|&var| set.contains(var)).collect(),
        }
    }

    /// Shows each to `visit`, in ascending order.
    pub fn for_each(&self, visit: impl FnMut(Var)) {
        match self {
            Self::Many(set) => set.iter().for_each(visit),
            Self::Few(list) => list.iter().copied().map(Var).for_each(visit),
        }
    }

    pub fn remove_from(&self, set: &mut Vertices) {
        match self {
            Self::Many(own) => set.remove_all(own),
            Self::Few(list) => list.iter().for_each(|&var| set.remove(Var(var))),
        }
    }

    /// The work of one pass over them.
    pub fn work(&self) -> usize {
        match self {
            Self::Many(set) => set.work(),
            Self::Few(list) => 1 + list.len() / 2,
        }
    }
}

fn is_few(degree: u64, vertices: usize) -> bool {
    const BITS_FOR_EACH: u64 = if cfg!(test) { 3 } else { u32::BITS as u64 };
    degree * BITS_FOR_EACH < vertices as u64
}

/// How many neighbours each vertex has at most.
fn degrees(problem: &Problem) -> Vec<u64> {
    let mut degrees = vec![0; problem.var_count()];
    problem.clauses.iter().filter_map(edge).flatten().for_each(|var| degrees[var.index()] += 1);
    for choice in 0..problem.choice_count() {
        for class in problem.choice(choice).map(|class| &problem.classes[class]) {
            let others = problem.members(choice).len() - class.len();
            class.iter().for_each(|var| degrees[var.index()] += others as u64);
        }
    }
    degrees
}
