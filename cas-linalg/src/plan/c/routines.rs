//! The C for each routine. Its flags are read off the operands of the call.

use cas_core::MatrixProperty::{LowerTriangular, Symmetric, UnitDiagonal, UpperTriangular};
use cas_core::{Error, Expr, Result};

use super::{Writer, entries, identifier};
use crate::plan::{Call, Operand};
use crate::values::Storage;

impl Operand {
    fn trans(&self) -> &'static str {
        if self.transposed { "CblasTrans" } else { "CblasNoTrans" }
    }

    /// The number of columns as it is used.
    fn width(&self) -> u32 {
        if self.transposed { self.kind.rows() } else { self.kind.columns() }
    }

    fn is_lower(&self) -> bool {
        self.kind.has(LowerTriangular)
    }

    fn is_triangle(&self) -> bool {
        self.is_lower() != self.kind.has(UpperTriangular)
    }

    /// The three flags of a triangular operand.
    fn triangle(&self) -> String {
        let side = if self.is_lower() { "Lower" } else { "Upper" };
        format!(
            "Cblas{side}, {}, Cblas{}Unit",
            self.trans(),
            if self.kind.has(UnitDiagonal) { "" } else { "Non" }
        )
    }
}

/// The structured operand of a product, the other one, and whether the former is on the left.
fn sides<'a>(a: &'a Operand, b: &'a Operand, is_left: bool) -> (&'a Operand, &'a Operand, bool) {
    if is_left { (a, b, true) } else { (b, a, false) }
}

impl<'a> Writer<'a> {
    pub(super) fn call(&mut self, call: &'a Call) -> Result<()> {
        if call.routine.is_custom {
            return self.custom(call);
        }
        match call.routine.name {
            "scalar" => {
                let value = self.scale(&call.terms[0].0)?;
                self.line(&format!("double s{} = {value}", self.now + 1));
            }
            "potrf" | "getrf" | "sytrf" | "sytrs" | "sytri" | "trtri" | "lauum" => self.lapack(call),
            "diag_op" => self.diagonal_operation(call)?,
            "diag_mul" | "diag_solve" => self.diagonal_product(call),
            "perm_op" | "permute" => self.permutation(call),
            "transpose" | "scal" | "axpy" | "mat_add" | "mat_add_t" | "diag_add" => self.entrywise(call)?,
            "trmv" | "trsv" | "trmm" | "trsm" => self.triangular(call)?,
            _ => self.product(call)?,
        }
        Ok(())
    }

    fn shape(&self, call: &Call) -> (u32, u32) {
        let kind = self.plan.matrices[call.results[0]].kind;
        (kind.rows(), kind.columns())
    }

    /// The routines that scale a product and may add a matrix to it.
    fn product(&mut self, call: &Call) -> Result<()> {
        let (name, result, (m, n)) = (call.routine.name, call.results[0], self.shape(call));
        let (alpha, [a, b]) = (self.scale(&call.terms[0].0)?, [&call.terms[0].1[0], &call.terms[0].1[1]]);
        let (pa, pb, k) = (self.dense(a.matrix), self.dense(b.matrix), a.width());
        let (beta, c) = match call.terms.iter().find(|term| term.1.len() == 1) {
            Some((scale, addend)) => (self.scale(scale)?, self.overwritten(call, result, &addend[0])),
            None => ("0.0".to_owned(), self.fresh(result, 0)),
        };
        if matches!(name, "ger" | "syr") && call.terms.len() == 1 {
            self.line(&format!("memset({c}, 0, {} * sizeof(double))", u64::from(m) * u64::from(n)));
        }
        let (lda, ldb, ta, tb) = (a.kind.rows(), b.kind.rows(), a.trans(), b.trans());
        let (left, right, sum) =
            (format!("{pa}, {lda}"), format!("{pb}, {ldb}"), format!("{beta}, {c}, {m}"));
        let blas = |rest: String| format!("cblas_d{name}(CblasColMajor, {rest})");
        self.line(&match name {
            "dot" => format!("{c}[0] = cblas_ddot({k}, {pa}, 1, {pb}, 1)"),
            "gemv" => {
                blas(format!("{ta}, {lda}, {}, {alpha}, {left}, {pb}, 1, {beta}, {c}, 1", a.kind.columns()))
            }
            "symv" => blas(format!("CblasLower, {m}, {alpha}, {left}, {pb}, 1, {beta}, {c}, 1")),
            "ger" => blas(format!("{m}, {n}, {alpha}, {pa}, 1, {pb}, 1, {c}, {m}")),
            "syr" => blas(format!("CblasLower, {m}, {alpha}, {pa}, 1, {c}, {m}")),
            "gemm" => blas(format!("{ta}, {tb}, {m}, {n}, {k}, {alpha}, {left}, {right}, {sum}")),
            "symm" if a.kind.has(Symmetric) => {
                blas(format!("CblasLeft, CblasLower, {m}, {n}, {alpha}, {left}, {right}, {sum}"))
            }
            "symm" => blas(format!("CblasRight, CblasLower, {m}, {n}, {alpha}, {right}, {left}, {sum}")),
            "syrk" => blas(format!("CblasLower, {ta}, {m}, {k}, {alpha}, {left}, {sum}")),
            "syr2k" => blas(format!("CblasLower, {ta}, {m}, {k}, {alpha}, {left}, {right}, {sum}")),
            "gemmt" => {
                let (ta, tb) = (u8::from(a.transposed), u8::from(b.transposed));
                format!("cas_gemmt({ta}, {tb}, {m}, {k}, {alpha}, {left}, {right}, {sum})")
            }
            _ => return Err(Error::unsupported(format!("there is no C for {name}"))),
        });
        if matches!(name, "syr" | "syrk" | "syr2k" | "gemmt") {
            self.line(&format!("cas_mirror({m}, 1, {c})"));
        }
        Ok(())
    }

    fn triangular(&mut self, call: &Call) -> Result<()> {
        let (name, (m, n), (scale, pair)) = (call.routine.name, self.shape(call), &call.terms[0]);
        let is_left = pair[0].is_triangle() && !pair[1].transposed && !pair[1].inverted;
        let (triangle, other, is_left) = sides(&pair[0], &pair[1], is_left);
        let (alpha, t) = (self.scale(scale)?, self.dense(triangle.matrix));
        let (b, flags, order) =
            (self.overwritten(call, call.results[0], other), triangle.triangle(), triangle.kind.rows());
        let side = if is_left { "Left" } else { "Right" };
        self.line(&match name {
            "trmv" | "trsv" => format!("cblas_d{name}(CblasColMajor, {flags}, {m}, {t}, {m}, {b}, 1)"),
            _ => format!("cblas_d{name}(CblasColMajor, Cblas{side}, {flags}, {m}, {n}, {alpha}, {t}, {order}, {b}, {m})"),
        });
        Ok(())
    }

    fn entrywise(&mut self, call: &Call) -> Result<()> {
        let (name, result, (m, n)) = (call.routine.name, call.results[0], self.shape(call));
        let mut terms: Vec<(&Expr, &Operand)> = call.terms.iter().map(|term| (&term.0, &term.1[0])).collect();
        // The term that is overwritten comes last.
        terms.sort_by_key(|(scale, operand)| {
            (
                scale.is_one(),
                !operand.transposed,
                name != "diag_add" || self.storage(operand.matrix) != Storage::Diagonal,
            )
        });
        let (alpha, first, last) = (self.scale(terms[0].0)?, terms[0].1, terms[terms.len() - 1].1);
        if name == "diag_add" {
            let c = self.overwritten(call, result, last);
            self.each(
                m,
                &format!("{c}[i * {}] += {alpha} * {}", u64::from(m) + 1, self.diagonal(first.matrix, "i")),
            );
            return Ok(());
        }
        let a = if name == "scal" { String::new() } else { self.dense(first.matrix) };
        let is_moved = name == "transpose" && m.min(n) > 1;
        let c = if is_moved { self.fresh(result, 0) } else { self.overwritten(call, result, last) };
        // One call of BLAS takes no more entries than its integers count.
        let (calls, length) =
            i32::try_from(entries(first.kind)).map_or((n, m), |all| (1, all.unsigned_abs()));
        let at = if calls > 1 { format!(" + i * {length}") } else { String::new() };
        let statement = match name {
            "transpose" if !is_moved => return Ok(()),
            "scal" => format!("cblas_dscal({length}, {alpha}, {c}{at}, 1)"),
            "axpy" | "mat_add" => format!("cblas_daxpy({length}, {alpha}, {a}{at}, 1, {c}{at}, 1)"),
            _ => format!("cas_transpose({m}, {n}, {a}, {}, {c})", u8::from(!is_moved)),
        };
        if calls > 1 && !first.transposed {
            self.each(calls, &statement)
        } else {
            self.line(&statement)
        }
        Ok(())
    }

    fn diagonal_operation(&mut self, call: &Call) -> Result<()> {
        let mut terms = Vec::new();
        for (scale, operands) in &call.terms {
            let factor = |operand: &Operand| {
                format!(
                    " {} {}",
                    if operand.inverted { '/' } else { '*' },
                    self.diagonal(operand.matrix, "i")
                )
            };
            let factors: String = operands.iter().map(factor).collect();
            terms.push(self.scale(scale)? + &factors);
        }
        let d = self.fresh(call.results[0], 0);
        self.each(
            self.shape(call).0,
            &format!("{d}[i] = {}", terms.join(" + ").trim_start_matches("1.0 * ")),
        );
        Ok(())
    }

    /// Runs `statement` for each row `i` and column `j` of the result.
    fn each_entry(&mut self, call: &Call, statement: &str) {
        let (m, n) = self.shape(call);
        self.line(&format!(
            "for (size_t j = 0; j < {n}; j++)\n        for (size_t i = 0; i < {m}; i++) {statement}"
        ));
    }

    fn diagonal_product(&mut self, call: &Call) {
        let pair = &call.terms[0].1;
        let (diagonal, other, is_left) =
            sides(&pair[0], &pair[1], self.storage(pair[0].matrix) == Storage::Diagonal);
        let (c, m) = (self.overwritten(call, call.results[0], other), self.shape(call).0);
        let entry = self.diagonal(diagonal.matrix, if is_left { "i" } else { "j" });
        self.each_entry(
            call,
            &format!("{c}[i + j * {m}] {}= {entry}", if diagonal.inverted { '/' } else { '*' }),
        );
    }

    /// Row `i` of a permutation has its 1 in column `p[i]`.
    fn permutation(&mut self, call: &Call) {
        let (operands, m) = (&call.terms[0].1, self.shape(call).0);
        if call.routine.name == "perm_op" {
            let mut indices = Vec::new();
            for operand in operands {
                let p = self.stored(operand.matrix);
                indices.push(if operand.transposed {
                    self.allocate(m.into(), true, None)
                } else {
                    p.clone()
                });
                if operand.transposed {
                    self.each(m, &format!("{}[{p}[i]] = (lapack_int)i", indices[indices.len() - 1]));
                }
            }
            let (c, index) = (
                self.fresh(call.results[0], 0),
                indices.iter().fold("i".into(), |i: String, p| format!("{p}[{i}]")),
            );
            return self.each(m, &format!("{c}[i] = {index}"));
        }
        let is_left = self.storage(operands[0].matrix) == Storage::Permutation && !operands[1].transposed;
        let (permutation, other, is_left) = sides(&operands[0], &operands[1], is_left);
        let (p, b, c) =
            (self.stored(permutation.matrix), self.dense(other.matrix), self.fresh(call.results[0], 0));
        let plain = format!("i + j * {m}");
        let moved = if is_left { format!("{p}[i] + j * {m}") } else { format!("i + (size_t){p}[j] * {m}") };
        let (to, from) = if is_left == permutation.transposed { (moved, plain) } else { (plain, moved) };
        self.each_entry(call, &format!("{c}[{to}] = {b}[{from}]"));
    }

    fn lapack(&mut self, call: &Call) {
        let (name, operands, result) =
            (call.routine.name, &call.terms[0].1, call.results[call.results.len() - 1]);
        let (first, last, (m, n)) = (&operands[0], &operands[operands.len() - 1], self.shape(call));
        let lapacke = |rest: String| format!("LAPACKE_d{name}(LAPACK_COL_MAJOR, {rest})");
        // The interchanges of sytrf lie behind its factors.
        let swaps = |factors: &str| format!("(lapack_int *)({factors} + {})", entries(first.kind));
        let factors =
            matches!(name, "sytrs" | "sytri").then(|| self.stored(first.matrix)).unwrap_or_default();
        let c = match name {
            "sytrf" | "sytri" => {
                let c = self.fresh(result, if name == "sytrf" { m.into() } else { 0 });
                self.fill(&c, last.matrix);
                c
            }
            _ => self.overwritten(call, result, last),
        };
        let side = if first.is_lower() { 'L' } else { 'U' };
        match name {
            "potrf" => {
                self.checked(&lapacke(format!("'L', {m}, {c}, {m}")));
                self.line(&format!("cas_clear_upper({m}, {c})"));
            }
            "getrf" => {
                let swaps = self.allocate(m.into(), true, None);
                self.checked(&lapacke(format!("{m}, {m}, {c}, {m}, {swaps}")));
                let (p, l) = (self.fresh(call.results[0], 0), self.fresh(call.results[1], 0));
                self.line(&format!("cas_split_lu({m}, {swaps}, {p}, {l}, {c})"));
            }
            "sytrf" => self.checked(&lapacke(format!("'L', {m}, {c}, {m}, {}", swaps(&c)))),
            "sytrs" => {
                // The second version solves for many columns at once.
                let call = lapacke(format!("'L', {m}, {n}, {factors}, {m}, {}, {c}, {m}", swaps(&factors)));
                self.checked(&if n > 1 { call.replacen("sytrs", "sytrs2", 1) } else { call });
            }
            "sytri" => {
                self.checked(&lapacke(format!("'L', {m}, {c}, {m}, {}", swaps(&factors))));
                self.line(&format!("cas_mirror({m}, 1, {c})"));
            }
            "trtri" => {
                let unit = if first.kind.has(UnitDiagonal) { 'U' } else { 'N' };
                self.checked(&lapacke(format!("'{side}', '{unit}', {m}, {c}, {m}")));
            }
            _ => {
                self.checked(&lapacke(format!("'{side}', {m}, {c}, {m}")));
                self.line(&format!("cas_mirror({m}, {}, {c})", u8::from(first.is_lower())));
            }
        }
    }

    /// A user's routine takes each term's scale and operands, and then the result.
    fn custom(&mut self, call: &'a Call) -> Result<()> {
        let (name, (m, n)) = (identifier(call.routine.name), self.shape(call));
        let (mut types, mut arguments) = (String::new(), String::new());
        for (scale, operands) in &call.terms {
            types += "double, ";
            arguments += &(self.scale(scale)? + ", ");
            for operand in operands {
                types += "const double *, int, int, ";
                arguments += &format!(
                    "{}, {}, {}, ",
                    self.dense(operand.matrix),
                    operand.kind.rows(),
                    operand.kind.columns()
                );
            }
        }
        let prototype = format!("int {name}({types}double *, int, int);");
        match self.prototypes.iter().find(|known| known.0 == call.routine.name) {
            Some(known) if known.1 != prototype => {
                let error =
                    Error::unsupported(format!("{name} is called with different numbers of operands"));
                return Err(error.with_hint("give each form of the kernel a routine of its own"));
            }
            Some(_) => {}
            None => self.prototypes.push((call.routine.name, prototype)),
        }
        let c = self.fresh(call.results[0], 0);
        self.checked(&format!("{name}({arguments}{c}, {m}, {n})"));
        Ok(())
    }
}
