//! Prints the size of each repair of the document on standard input.

use deltarules_engine::{Analysis, Document, Semantics, Unlimited};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::io::read_to_string(std::io::stdin())?;
    let document = text.parse::<Document>()?;
    let mut analysis = Analysis::new(document, &mut Unlimited)?;
    analysis.search(&Semantics::MAIN, &mut Unlimited);
    for semantics in Semantics::MAIN {
        println!("{semantics} {} rows", analysis.repair(semantics)?.rows.len());
    }
    Ok(())
}
