//! The provenance graph for Graphviz.

use deltarules_engine::explain::{Graph, GraphNode};
use deltarules_engine::words::grouped;
use deltarules_engine::{Analysis, Document};

use super::one_line;
use crate::limits::DOT_NODES;

/// A graph in the DOT language.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dot {
    /// The content of the file.
    pub text: String,
    /// What to tell the user when this is only a part of the graph.
    pub note: Option<String>,
}

/// The provenance graph: rows as boxes with their benefits, Δ rows rounded, one rank a layer.
pub fn provenance_dot(analysis: &Analysis) -> Dot {
    let graph = analysis.graph(None, DOT_NODES);
    let note = (!graph.complete).then(|| {
        format!("the graph is over the limit of {} nodes, so this is a part of it", grouped(DOT_NODES))
    });
    Dot { text: write(analysis.document(), &graph), note }
}

fn write(document: &Document, graph: &Graph) -> String {
    let mut lines =
        vec!["digraph provenance {".to_owned(), "  rankdir=BT;".into(), "  node [shape=box];".into()];
    if !graph.complete {
        lines.push("  label=\"Only a part of the graph is shown.\";".into());
    }
    let nodes: Vec<_> = graph.nodes.iter().enumerate().collect();
    for layer in nodes.chunk_by(|left, right| left.1.layer == right.1.layer) {
        lines.push(format!("  subgraph layer{} {{\n    rank=same;", layer[0].1.layer));
        lines.extend(
            layer.iter().map(|(index, node)| format!("    n{index} [{}];", attributes(document, node))),
        );
        lines.push("  }".into());
    }
    lines.extend(graph.edges.iter().map(|(from, to)| format!("  n{from} -> n{to};")));
    lines.join("\n") + "\n}\n"
}

fn attributes(document: &Document, node: &GraphNode) -> String {
    let (name, text) = (escape(&document.row_name(node.row)), escape(&document.row_text(node.row)));
    if node.layer > 0 {
        return format!("label=\"Δ{name}\", style=rounded");
    }
    let benefit = node.benefit.map_or(String::new(), |benefit| format!("\\nbenefit {benefit}"));
    format!("label=\"{name}\\n{text}{benefit}\"{}", if node.picked { ", style=bold" } else { "" })
}

/// Graphviz gives a meaning to backslashes and to entities, even inside quotes.
fn escape(text: &str) -> String {
    const SHOWN: usize = 120;
    let mut letters = text.chars();
    let start: String = letters.by_ref().take(SHOWN).collect();
    let escaped = one_line(&start).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    escaped + if letters.next().is_some() { "…" } else { "" }
}
