//! Scalars as C expressions.

use cas_core::code::c_expression;
use cas_core::{Expr, Result};

use super::{Origin, Writer, identifier};

impl Writer<'_> {
    /// The variable of the earlier call that worked out `scale`, or else its formula.
    pub(super) fn scale(&mut self, scale: &Expr) -> Result<String> {
        let earlier = self.plan.calls[..self.now]
            .iter()
            .position(|call| call.results.is_empty() && call.terms[0].0 == *scale);
        if let Some(place) = earlier {
            return Ok(format!("s{}", place + 1));
        }
        let (mut inputs, mut pending) = (Vec::<(Expr, String)>::new(), vec![scale]);
        while let Some(part) = pending.pop() {
            if inputs.iter().any(|input| input.0 == *part) {
                continue;
            }
            match self.input(part) {
                Some(spelled) => inputs.push((part.clone(), spelled)),
                None => pending.extend(part.args()),
            }
        }
        c_expression(scale, &inputs)
    }

    /// The spelling of a parameter, or of a scalar that a call has left in a 1x1 matrix.
    fn input(&mut self, part: &Expr) -> Option<String> {
        let Some((_, matrix)) = self.plan.scalars.iter().find(|scalar| scalar.0 == *part) else {
            return Some(format!("in_{}", identifier(part.as_symbol()?.name())));
        };
        Some(match self.pointers[*matrix] {
            None => format!("{}.0", u8::from(self.plan.matrices[*matrix].origin == Origin::Identity)),
            Some(_) => format!("{}[0]", self.dense(*matrix)),
        })
    }
}
