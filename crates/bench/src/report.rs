//! Markdown tables, and the list of targets at the end.

/// Prints a header of cells separated by ` | `.
pub fn header(cells: &str) {
    println!("| {cells} |\n| ---{} |", " | ---:".repeat(cells.matches(" | ").count()));
}

pub fn row(cells: impl IntoIterator<Item = String>) {
    println!("| {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}

pub fn seconds(time: f64) -> String {
    if time < 1.0 { format!("{:.1} ms", time * 1e3) } else { format!("{time:.2} s") }
}

pub fn megabytes(memory: f64) -> String {
    format!("{memory:.0} MB")
}

pub fn times(ratio: f64) -> String {
    format!("{ratio:.1}×")
}

#[derive(Default)]
pub struct Targets(Vec<[String; 3]>);

impl Targets {
    pub fn add(&mut self, target: String, figure: String, is_met: bool) {
        self.0.push([target, figure, if is_met { "met" } else { "**missed**" }.to_owned()]);
    }

    pub fn print(self) {
        if !self.0.is_empty() {
            println!("## Targets\n");
            header("target | measured | verdict");
            self.0.into_iter().for_each(row);
        }
    }
}
