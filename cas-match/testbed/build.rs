//! Generates matchers for the seeded workloads, as a user's build script would.
#![allow(dead_code)]

#[path = "src/random.rs"]
mod random;
#[path = "src/spec.rs"]
mod spec;
#[path = "src/tree.rs"]
mod tree;
#[path = "src/workloads.rs"]
mod workloads;

use cas_match::codegen::Generator;

use crate::spec::Spec;
use crate::tree::{Name, Tree};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let term = |term: &Tree| format!("term({:?})", term.to_string());
    let head = |head: &Name| format!("Name::new({:?})", head.as_str());
    let generator = Generator::new("Tree", &term, &head);
    let mut source = String::new();
    for (name, specs) in [
        ("Assorted", workloads::assorted()),
        ("Syntactic", workloads::syntactic()),
        ("Windows", workloads::windows()),
        ("Algebraic", workloads::algebraic(workloads::GENERATED_ALGEBRAIC)),
    ] {
        source += &generator.generate(name, specs.iter().map(Spec::pattern))?;
    }
    std::fs::write(std::path::Path::new(&std::env::var("OUT_DIR")?).join("matchers.rs"), source)?;
    println!("cargo::rerun-if-changed=src");
    Ok(())
}
