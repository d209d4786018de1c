//! The six programs of the paper's Table 2, on the key columns of generated TPC-H-like tables.

use fastrand::Rng;

use crate::sample::{Sample, Table, mentions};
use crate::words::word;

const TABLES: [&str; 7] = ["Nation", "Supplier", "Customer", "Part", "PartSupp", "Orders", "LineItem"];

/// The keys below which the rules start deleting.
struct Cutoffs {
    supplier: u32,
    order: u32,
    /// Program 6 has one for both suppliers and customers.
    shared: u32,
}

/// Program `number`, from 1 to 6, on a database of about `rows` rows.
pub fn program(number: u32, rows: u32) -> Sample {
    let cutoffs = Cutoffs { supplier: 2 + rows / 21_000, order: 3 + rows / 580, shared: 2 + rows / 43_000 };
    let comment = format!("Program {number} of the paper's Table 2, on generated tables.");
    Sample::new(&comment, &rules(number, &cutoffs), tables(rows))
}

/// Program `number` for real TPC-H data at scale 0.05, in files such as `lineitem.csv`.
pub fn program_for_files(number: u32) -> String {
    let rules = rules(number, &Cutoffs { supplier: 22, order: 3000, shared: 12 });
    let declare = |name: &&str| format!("table {name} from \"{}.csv\".\n", name.to_ascii_lowercase());
    let tables: String = TABLES.iter().filter(|name| mentions(&rules, name)).map(declare).collect();
    format!("{tables}\n{rules}\n")
}

fn rules(number: u32, Cutoffs { supplier, order, shared }: &Cutoffs) -> String {
    const OFFERS: &str = "ΔPartSupp(ps_suppkey: s) :- PartSupp(ps_suppkey: s)";
    const LINES: &str = "ΔLineItem(l_suppkey: s) :- LineItem(l_suppkey: s), ΔPartSupp(ps_suppkey: s).";
    match number {
        1 => format!("{OFFERS}, Supplier(s_suppkey: s), s < {supplier}.\n{LINES}"),
        2 => format!("{OFFERS}, s < {supplier}.\n{LINES}"),
        3 => format!(
            "ΔPartSupp(ps_suppkey: s, ps_partkey: p) :- PartSupp(ps_suppkey: s, ps_partkey: p), \
             Supplier(s_suppkey: s), Part(p_partkey: p), s < {supplier}.\n{LINES}"
        ),
        4 => format!(
            "ΔLineItem(l_orderkey: o) :- LineItem(l_orderkey: o), o < {order}.\n\
             ΔSupplier(s_suppkey: s) :- Supplier(s_suppkey: s), ΔLineItem(l_suppkey: s).\n\
             ΔCustomer(c_custkey: c) :- Customer(c_custkey: c), Orders(o_orderkey: o, o_custkey: c), \
             ΔLineItem(l_orderkey: o)."
        ),
        5 => "ΔNation(n_nationkey: n) :- Nation(n_nationkey: n), n = 1.\n\
              ΔSupplier(s_nationkey: n) :- Supplier(s_nationkey: n), ΔNation(n_nationkey: n), \
              Customer(c_nationkey: n).\n\
              ΔCustomer(c_nationkey: n) :- Customer(c_nationkey: n), ΔNation(n_nationkey: n), \
              Supplier(s_nationkey: n)."
            .to_owned(),
        _ => format!(
            "ΔOrders(o_custkey: c) :- Orders(o_custkey: c), Customer(c_custkey: c), c < {shared}.\n\
             {OFFERS}, Supplier(s_suppkey: s), s < {shared}.\n\
             ΔLineItem(l_orderkey: o) :- LineItem(l_orderkey: o), ΔOrders(o_orderkey: o).\n{LINES}"
        ),
    }
}

fn tables(rows: u32) -> Vec<Table> {
    let mut rng = Rng::with_seed(1);
    let nations = (2 + rows / 2000).min(25);
    let (suppliers, customers) = (3 + rows / 870, 5 + rows / 58);
    let (parts, orders, offers_per_part) = (3 + rows / 43, 1 + rows / 6, if suppliers < 8 { 2 } else { 4 });
    let supplier_of = |part: u32, offer: u32| (part + offer * (suppliers / offers_per_part)) % suppliers + 1;

    let mut lines = Vec::new();
    for order in 1..=orders {
        for line in 1..=rng.u32(1..=if rows < 100 { 3 } else { 7 }) {
            let part = rng.u32(1..=parts);
            lines.push(format!("{order},{line},{part},{}", supplier_of(part, rng.u32(..offers_per_part))));
        }
    }
    let named = |count, offset: u32| (1..=count).map(move |key| format!("{key},{}", word(offset + key)));
    let located = |count, offset| {
        named(count, offset).zip(0..).map(|(row, index)| format!("{row},{}", index % nations + 1))
    };
    let offers = (1..=parts).flat_map(|part| {
        (0..offers_per_part).map(move |offer| format!("{part},{}", supplier_of(part, offer)))
    });
    let order = |key: u32| format!("{key},{}", (key - 1) % customers + 1);
    vec![
        Table::new("Nation", "n_nationkey,n_name", named(nations, 0)),
        Table::new("Supplier", "s_suppkey,s_name,s_nationkey", located(suppliers, 100)),
        Table::new("Customer", "c_custkey,c_name,c_nationkey", located(customers, 2000)),
        Table::new("Part", "p_partkey,p_name", named(parts, 30_000)),
        Table::new("PartSupp", "ps_partkey,ps_suppkey", offers),
        Table::new("Orders", "o_orderkey,o_custkey", (1..=orders).map(order)),
        Table::new("LineItem", "l_orderkey,l_linenumber,l_partkey,l_suppkey", lines),
    ]
}
