//! A plan: the calls that compute some formulas, in order.

mod c;
mod show;

use cas_core::{Error, Expr, Func, MatrixType, Rational, Result, Symbol};
use rustc_hash::FxHashMap;

use crate::kernels::Routine;
use crate::search::{Action, Graph, Way};
use crate::values::{Id, Value};

/// A sequence of BLAS and LAPACK calls. `Display` lists them with their flops.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The matrices and scalars of the formulas, by name.
    pub(crate) inputs: Vec<Symbol>,
    pub(crate) matrices: Vec<Stored>,
    pub(crate) calls: Vec<Call>,
    /// The name of each assignment, and its matrix.
    pub(crate) outputs: Vec<(&'static str, usize)>,
    /// The symbols that stand for 1x1 matrices in scales.
    pub(crate) scalars: Vec<(Expr, usize)>,
    naive_flops: Rational,
}

#[derive(Clone, Debug)]
pub(crate) struct Stored {
    pub name: String,
    pub kind: MatrixType,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Origin {
    Input(Symbol),
    Identity,
    Zero,
    Computed,
}

/// A routine computes a sum of scaled products, or factors its one operand. `scalar` has a scale alone.
#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub routine: Routine,
    pub terms: Vec<(Expr, Vec<Operand>)>,
    pub results: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Operand {
    pub matrix: usize,
    /// What the call relies on, which may have been proven of another form of the same matrix.
    pub kind: MatrixType,
    pub transposed: bool,
    pub inverted: bool,
}

impl Call {
    pub fn operands(&self) -> impl Iterator<Item = &Operand> {
        self.terms.iter().flat_map(|term| &term.1)
    }
}

/// The operations that work out a scalar; a division is one.
fn operations(scale: &Expr) -> usize {
    let is_divisor = |factor: &&Expr| factor.base_and_exponent().1.as_i64() == Some(-1);
    let own = match scale.func() {
        _ if !scale.has_symbols() => return 0,
        Some(Func::Mul) => {
            (scale.args().len() - 1).saturating_sub(scale.args().iter().filter(is_divisor).count())
        }
        Some(Func::Add) => scale.args().len() - 1,
        Some(_) => 1,
        None => 0,
    };
    own + scale.args().iter().map(operations).sum::<usize>()
}

impl Plan {
    pub(crate) fn new(
        graph: &Graph,
        ways: &[&Way],
        inputs: Vec<Symbol>,
        outputs: &[(&'static str, Id)],
        naive_flops: Rational,
    ) -> Result<Self> {
        let values = &graph.values;
        let (mut matrices, mut calls) = (Vec::new(), Vec::<Call>::new());
        let mut places = FxHashMap::<Id, usize>::default();
        for way in ways {
            let mut store = |kind, origin| {
                matrices.push(Stored { name: String::new(), kind, origin });
                matrices.len() - 1
            };
            let kind = values.kind(way.result);
            let place = match (&way.action, values.get(way.result)) {
                (Action::Beside, Value::Part(_, _, part)) => places[&way.needs[0]] + usize::from(*part),
                (Action::Same | Action::Beside, _) => places[&way.needs[0]],
                (Action::Given, Value::Input(symbol)) => store(kind, Origin::Input(*symbol)),
                (Action::Given, Value::Identity(_)) => store(kind, Origin::Identity),
                (Action::Given, _) => store(kind, Origin::Zero),
                (Action::Call(routine, terms), value) => {
                    let mut call = Call {
                        routine: graph.routines[*routine].clone(),
                        terms: Vec::new(),
                        results: Vec::new(),
                    };
                    for term in terms {
                        add_scale(&mut calls, &term.scale)?;
                        let operands = term.chain.iter().map(|factor| Operand {
                            matrix: places[&factor.value],
                            kind: values.kind(factor.value),
                            transposed: factor.transposed,
                            inverted: factor.inverted,
                        });
                        call.terms.push((term.scale.clone(), operands.collect()));
                    }
                    call.results = match *value {
                        Value::Part(method, whole, _) => (0..method.parts())
                            .map(|part| {
                                store(values.infer(&Value::Part(method, whole, part)), Origin::Computed)
                            })
                            .collect(),
                        _ => vec![store(kind, Origin::Computed)],
                    };
                    calls.push(call);
                    calls[calls.len() - 1].results[0]
                }
            };
            places.insert(way.result, place);
        }
        let outputs = outputs.iter().map(|(name, id)| (*name, places[id])).collect();
        let scalars = values.scalars.iter().map(|(symbol, id)| (symbol.clone(), places[id])).collect();
        let mut plan = Self { inputs, matrices, calls, outputs, scalars, naive_flops };
        plan.name_matrices();
        Ok(plan)
    }

    fn name_matrices(&mut self) {
        let is_taken = |name: &String| {
            self.inputs.iter().any(|input| input.name() == name)
                || self.outputs.iter().any(|output| output.0 == name)
        };
        let mut unused = (1..).map(|serial| format!("t{serial}")).filter(|name| !is_taken(name));
        for (place, matrix) in self.matrices.iter_mut().enumerate() {
            let output = self.outputs.iter().find(|output| output.1 == place).map(|output| output.0);
            // A name that is both read and assigned means the input until the end.
            let output = output.filter(|name| self.inputs.iter().all(|input| input.name() != *name));
            matrix.name = match (matrix.origin, output) {
                (Origin::Input(symbol), _) => symbol.name().to_owned(),
                (Origin::Identity, _) => format!("identity({})", matrix.kind.rows()),
                (Origin::Zero, _) => {
                    format!("zero_matrix({}, {})", matrix.kind.rows(), matrix.kind.columns())
                }
                (_, Some(name)) => name.to_owned(),
                _ => unused.next().unwrap_or_default(),
            };
        }
    }

    /// The flops of all calls together.
    pub fn flops(&self) -> Rational {
        self.calls.iter().fold(Rational::ZERO, |sum, call| &sum + &call.routine.flops)
    }

    /// The flops of the formulas as they are written: from the left, all dense, and with nothing reused.
    pub fn naive_flops(&self) -> Rational {
        self.naive_flops.clone()
    }

    /// The names of the routines, in the order of their calls.
    pub fn routines(&self) -> impl Iterator<Item = &str> {
        self.calls.iter().map(|call| call.routine.name)
    }
}

/// Adds the call that works out a scale, unless none is needed.
fn add_scale(calls: &mut Vec<Call>, scale: &Expr) -> Result<()> {
    let is_unreal =
        |part: &Expr| !part.has_symbols() && part.to_complex(|_| None).is_some_and(|z| z.im != 0.0);
    if scale.has_infinity() || scale.any(is_unreal) {
        return Err(Error::domain(format!("the kernels work on real numbers, and {scale} is none")));
    }
    let count = operations(scale);
    if count > 0 && !calls.iter().any(|call| call.results.is_empty() && call.terms[0].0 == *scale) {
        let routine = Routine { name: "scalar", flops: (count as i64).into(), is_custom: false };
        calls.push(Call { routine, terms: vec![(scale.clone(), Vec::new())], results: Vec::new() });
    }
    Ok(())
}
