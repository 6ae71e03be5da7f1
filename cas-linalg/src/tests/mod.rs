//! Plans are proved by running them, in Rust and as C, against the formulas as they are written.

mod compiled;
mod dense;
mod formulas;
mod plans;
mod problems;

use std::collections::BTreeMap;

use cas_core::syntax::{Ast, Scope, call_checked};
use cas_core::{Expr, Func, MatrixProperty, MatrixType, Property, Result, Symbol, Syntax};

use crate::formula;

/// Declared names. Any other is a plain symbol.
#[derive(Default)]
struct Names(BTreeMap<String, Expr>);

impl Names {
    /// Reads declarations such as `A B 3x4 full_rank, alpha positive`.
    fn of(declarations: &str) -> Self {
        let mut names = Self::default();
        for declaration in declarations.split(", ") {
            let words: Vec<&str> = declaration.split(' ').collect();
            let shape = |word: &&str| {
                word.split_once('x')
                    .and_then(|(m, n)| Some(MatrixType::new(m.parse().ok()?, n.parse().ok()?)))
            };
            let properties = words.iter().filter_map(|word| MatrixProperty::named(word));
            let kind = words.iter().find_map(shape).map(|kind| properties.fold(kind, MatrixType::with));
            for name in words.iter().take_while(|word| shape(word).is_none() && **word != "positive") {
                let symbol = Symbol::new(name);
                let symbol = kind
                    .map_or_else(|| symbol.assuming(Property::Positive.into()), |kind| symbol.matrix(kind));
                names.0.insert((*name).to_owned(), symbol.into());
            }
        }
        names
    }

    /// `t` and `inv` are short for `transpose` and `inverse`.
    fn read(&mut self, text: &str) -> Result<Expr> {
        Ast::parse(text, Syntax::Sympy)?.unwrap().evaluate(self)
    }

    /// Reads `name = formula; ...`.
    fn assignments(mut self, text: &str) -> Vec<(Expr, Expr)> {
        let read = |assignment: &str| {
            let (name, value) = assignment.split_once(" = ").unwrap();
            let value = self.read(value).unwrap();
            let (rows, columns) = formula::shape(&value).unwrap_or((1, 1));
            let target =
                Expr::from(Symbol::new(name).private(0).matrix(MatrixType::new(rows as u32, columns as u32)));
            self.0.insert(name.to_owned(), target.clone());
            (target, value)
        };
        text.split("; ").map(read).collect()
    }
}

impl Scope for Names {
    fn syntax(&self) -> Syntax {
        Syntax::Sympy
    }

    fn name(&mut self, name: &str) -> Result<Expr> {
        Ok(self.0.get(name).cloned().unwrap_or_else(|| Expr::symbol(name)))
    }

    fn call(&mut self, name: &str, args: &[Ast]) -> Result<Expr> {
        let args = Ast::evaluate_all(args, self)?;
        match name {
            "t" => formula::transpose(&args[0]),
            "inv" => formula::inverse(&args[0]),
            _ => call_checked(name, args, Syntax::Sympy),
        }
    }

    fn apply(&mut self, func: Func, args: Vec<Expr>) -> Result<Expr> {
        formula::apply(func, &args)
    }
}
