//! A plan as a C function on CBLAS and LAPACKE. This file places the matrices; `routines` writes the calls.

mod routines;
mod scalars;

use std::fmt::Write;
use std::ops::Range;

use cas_core::code::{c_prototypes, check_c_name};
use cas_core::{Error, MatrixType, Result};

use super::show::declaration;
use super::{Call, Operand, Origin, Plan};
use crate::values::Storage;

const HELPERS: &str = include_str!("helpers.c");
/// Buffers start on multiples of so many doubles: a cache line.
const ALIGNMENT: u64 = 8;

struct Writer<'a> {
    plan: &'a Plan,
    body: String,
    prototypes: Vec<(&'a str, String)>,
    /// The C name of each matrix that exists by now.
    pointers: Vec<Option<String>>,
    /// The last call that reads each matrix.
    last_use: Vec<usize>,
    /// The parts of the workspace in use, in order, each with its matrix. One without lasts for one call.
    buffers: Vec<(Range<u64>, Option<usize>)>,
    workspace: u64,
    variables: usize,
    /// The place of the call that is being written.
    now: usize,
}

/// `name` with what C does not allow spelled out.
fn identifier(name: &str) -> String {
    name.chars()
        .map(|c| if c.is_ascii_alphanumeric() || c == '_' { c.into() } else { format!("u{:04X}", c as u32) })
        .collect()
}

fn entries(kind: MatrixType) -> u64 {
    u64::from(kind.rows()) * u64::from(kind.columns())
}

impl Plan {
    /// A C99 file that defines the function `name`. `docs/kernels.md` describes its parameters.
    pub fn to_c(&self, name: &str) -> Result<String> {
        check_c_name(name)?;
        if HELPERS.contains(&format!("static void {name}(")) {
            return Err(Error::domain(format!("{name} cannot name a C function")));
        }
        let mut writer = Writer::new(self);
        for (place, call) in self.calls.iter().enumerate() {
            writer.now = place;
            let text = self.call_text(call).replace("*/", "* /");
            _ = writeln!(writer.body, "\n    /* {}. {}: {text} */", place + 1, call.routine.name);
            writer.call(call)?;
            let Writer { buffers, last_use, .. } = &mut writer;
            buffers.retain(|(_, matrix)| matrix.is_some_and(|matrix| last_use[matrix] > place));
        }
        for (name, matrix) in &self.outputs {
            let target = format!("out_{}", identifier(name));
            if writer.pointers[*matrix].as_ref() != Some(&target) {
                writer.fill(&target, *matrix);
            }
        }
        if writer.workspace > u64::MAX / 16 {
            return Err(Error::limit("the workspace would exceed any memory"));
        }
        Ok(writer.file(name))
    }
}

impl<'a> Writer<'a> {
    fn new(plan: &'a Plan) -> Self {
        let mut last_use = vec![0; plan.matrices.len()];
        for (place, call) in plan.calls.iter().enumerate() {
            call.operands().for_each(|operand| last_use[operand.matrix] = place);
        }
        let kept =
            plan.outputs.iter().map(|output| output.1).chain(plan.scalars.iter().map(|scalar| scalar.1));
        kept.for_each(|matrix| last_use[matrix] = usize::MAX);
        let pointers = plan.matrices.iter().map(|matrix| match matrix.origin {
            Origin::Input(symbol) => Some(format!("in_{}", identifier(symbol.name()))),
            _ => None,
        });
        let (body, prototypes, buffers) = Default::default();
        Self {
            plan,
            body,
            prototypes,
            pointers: pointers.collect(),
            last_use,
            buffers,
            workspace: 0,
            variables: 0,
            now: 0,
        }
    }

    fn line(&mut self, statement: &str) {
        _ = writeln!(self.body, "    {statement};");
    }

    /// Runs `statement` for each `i` below `count`.
    fn each(&mut self, count: impl Into<u64>, statement: &str) {
        self.line(&format!("for (size_t i = 0; i < {}; i++) {statement}", count.into()));
    }

    /// Makes a call that may fail.
    fn checked(&mut self, call: &str) {
        let number = self.now + 1;
        _ = writeln!(self.body, "    if ({call} != 0) {{ free(own); return {number}; }}");
    }

    fn storage(&self, matrix: usize) -> Storage {
        Storage::of(self.plan.matrices[matrix].kind)
    }

    /// A pointer to the first gap in the workspace that holds so many doubles or indices.
    fn allocate(&mut self, count: u64, of_indices: bool, owner: Option<usize>) -> String {
        let (size, mut start, mut place) = (count.next_multiple_of(ALIGNMENT), 0, 0);
        while let Some((used, _)) = self.buffers.get(place).filter(|(used, _)| used.start - start < size) {
            (start, place) = (used.end, place + 1);
        }
        self.buffers.insert(place, (start..start.saturating_add(size), owner));
        self.workspace = self.workspace.max(start.saturating_add(size));
        self.variables += 1;
        let name = format!("w{}", self.variables);
        self.line(&match of_indices {
            true => format!("lapack_int *{name} = (lapack_int *)(work + {start})"),
            false => format!("double *{name} = work + {start}"),
        });
        name
    }

    /// The output that a dense result can be written to directly.
    fn output(&self, matrix: usize) -> Option<String> {
        let (name, _) = self.plan.outputs.iter().find(|output| output.1 == matrix)?;
        (self.storage(matrix) == Storage::Dense).then(|| format!("out_{}", identifier(name)))
    }

    /// Room for a result, with `extra` doubles behind it.
    fn fresh(&mut self, matrix: usize, extra: u64) -> String {
        let (kind, storage) = (self.plan.matrices[matrix].kind, self.storage(matrix));
        let count = if storage == Storage::Dense { entries(kind) } else { kind.rows().into() };
        let pointer = self
            .output(matrix)
            .unwrap_or_else(|| self.allocate(count + extra, storage == Storage::Permutation, Some(matrix)));
        self.pointers[matrix].insert(pointer).clone()
    }

    /// Room for a result that starts out as `source`: the same room, if nothing else will read that.
    fn overwritten(&mut self, call: &Call, result: usize, source: &Operand) -> String {
        let matrix = source.matrix;
        let is_spent = self.last_use[matrix] == self.now
            && call.operands().filter(|other| other.matrix == matrix).count() == 1;
        let may_move = is_spent && self.storage(matrix) == Storage::Dense && self.output(result).is_none();
        if let Some(buffer) = self.buffers.iter_mut().find(|buffer| may_move && buffer.1 == Some(matrix)) {
            buffer.1 = Some(result);
            self.pointers[result] = self.pointers[matrix].clone();
            return self.stored(result);
        }
        let pointer = self.fresh(result, 0);
        self.fill(&pointer, matrix);
        pointer
    }

    /// The pointer to a matrix as it is stored.
    fn stored(&self, matrix: usize) -> String {
        self.pointers[matrix].clone().expect("a matrix is computed before it is used")
    }

    /// Writes all entries of a matrix to `target`.
    fn fill(&mut self, target: &str, matrix: usize) {
        let (kind, origin) = (self.plan.matrices[matrix].kind, self.plan.matrices[matrix].origin);
        let (order, bytes) = (kind.rows(), format!("{} * sizeof(double)", entries(kind)));
        self.line(&match (origin, self.storage(matrix)) {
            (Origin::Identity | Origin::Zero, _) => format!("memset({target}, 0, {bytes})"),
            (_, Storage::Dense) => format!("memcpy({target}, {}, {bytes})", self.stored(matrix)),
            (_, Storage::Diagonal) => {
                format!("cas_from_diagonal({order}, {}, {target})", self.stored(matrix))
            }
            (_, Storage::Permutation) => {
                format!("cas_from_permutation({order}, {}, {target})", self.stored(matrix))
            }
        });
        if origin == Origin::Identity {
            self.each(order, &format!("{target}[i * {}] = 1", u64::from(order) + 1));
        }
    }

    /// A pointer to all entries of a matrix.
    fn dense(&mut self, matrix: usize) -> String {
        if self.storage(matrix) == Storage::Dense && self.pointers[matrix].is_some() {
            return self.stored(matrix);
        }
        let copy = self.allocate(entries(self.plan.matrices[matrix].kind), false, None);
        self.fill(&copy, matrix);
        copy
    }

    /// The entry `index` of a diagonal.
    fn diagonal(&self, matrix: usize, index: &str) -> String {
        self.pointers[matrix].as_ref().map_or_else(|| "1.0".into(), |pointer| format!("{pointer}[{index}]"))
    }

    fn file(self, name: &str) -> String {
        let (mut notes, mut parameters, mut unused) = (String::new(), Vec::new(), String::new());
        for input in &self.plan.inputs {
            let parameter = format!("in_{}", identifier(input.name()));
            let (prefix, layout) = match input.matrix_type().map(Storage::of) {
                None => ("double ", ""),
                Some(Storage::Dense) => ("const double *", ""),
                Some(Storage::Diagonal) => ("const double *", ", as its diagonal"),
                Some(Storage::Permutation) => {
                    ("const lapack_int *", ", as the column of each row's 1, from 0")
                }
            };
            _ = writeln!(notes, " *   {parameter}: {}{layout}", declaration(*input));
            if !self
                .body
                .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
                .any(|word| word == parameter)
            {
                _ = writeln!(unused, "    (void){parameter};");
            }
            parameters.push(format!("{prefix}{parameter}"));
        }
        for (output, matrix) in &self.plan.outputs {
            _ = writeln!(notes, " *   out_{}: {}", identifier(output), self.plan.matrices[*matrix].kind);
            parameters.push(format!("double *out_{}", identifier(output)));
        }
        let is_called = |helper: &&str| {
            let called =
                helper.split("static void ").nth(1).and_then(|rest| rest.split_inclusive('(').next());
            called.is_some_and(|called| self.body.contains(called))
        };
        let prototypes = self.prototypes.iter().map(|prototype| &*prototype.1);
        let before: String = prototypes
            .chain(HELPERS.split("\n\n").filter(is_called))
            .map(|text| format!("{}\n\n", text.trim_end()))
            .collect();
        let before = c_prototypes(&self.body) + &before;
        let (parameters, workspace, body) = (parameters.join(", "), self.workspace.max(1), &self.body);
        format!(
            "#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <cblas.h>
#include <lapacke.h>

{before}const size_t {name}_workspace = {workspace};

/* Matrices are stored in full, column after column. No output may overlap another argument.
{notes} *   work: {name}_workspace doubles, or NULL to allocate them for this call
 * Returns 0, or the number of the step whose matrix was singular or not definite, or -1 if memory ran out. */
int {name}({parameters}, double *work) {{
    double *own = work ? NULL : malloc({name}_workspace * sizeof(double));
    if (!work && !(work = own)) return -1;
{unused}{body}
    free(own);
    return 0;
}}"
        )
    }
}
