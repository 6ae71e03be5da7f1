//! Expressions in serde's data model, as a table of nodes. It keeps sharing and declarations, and is flat
//! however deep the expression is.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{
    Constant, Error, Expr, Float, Func, Function, Integer, Laws, MatrixProperty, MatrixType, Property,
    Result, Symbol, Syntax, View, budget,
};

const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Stored {
    format: u32,
    /// Each node names earlier ones by their places. The last is the whole.
    nodes: Vec<Node>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Node {
    Rational(String, String),
    /// The mantissa, the power of ten, and the number of digits that count.
    Float(String, i64, u32),
    Constant(String),
    /// With the names of its declared properties.
    Symbol(String, Vec<String>),
    Matrix(String, u32, u32, Vec<String>),
    Text(String),
    Add(Vec<usize>),
    Mul(Vec<usize>),
    Pow(usize, usize),
    Call(String, Vec<usize>),
    /// A function outside the table, and whether it is associative, commutative and has one identity.
    Operation(String, [bool; 3], Vec<usize>),
}

fn symbol_node(symbol: Symbol) -> Node {
    if let Some(matrix) = symbol.matrix_type() {
        let known = MatrixProperty::all().filter(|property| matrix.has(*property));
        let names = known.map(|property| property.name().into()).collect();
        return Node::Matrix(symbol.name().into(), matrix.rows(), matrix.columns(), names);
    }
    let known =
        Property::all().filter(|property| symbol.assumptions().and(*property) == Some(symbol.assumptions()));
    let names = known.map(Property::name).chain((!symbol.is_commutative()).then_some("noncommutative"));
    Node::Symbol(symbol.name().into(), names.map(String::from).collect())
}

impl Serialize for Expr {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let places: FxHashMap<&Expr, usize> = self.postorder().zip(0..).collect();
        let node = |expr: &Expr| {
            let args: Vec<usize> = expr.args().iter().map(|arg| places[arg]).collect();
            match expr.view() {
                View::Rational(q) => Node::Rational(q.numerator().to_string(), q.denominator().to_string()),
                View::Float(value) => {
                    Node::Float(value.mantissa().to_string(), value.exponent(), value.digits())
                }
                View::Constant(constant) => Node::Constant(constant.name(Syntax::Sympy).into()),
                View::Symbol(symbol) => symbol_node(symbol),
                View::Text(text) => Node::Text(text.into()),
                View::Add(_) => Node::Add(args),
                View::Mul(_) => Node::Mul(args),
                View::Pow(..) => Node::Pow(args[0], args[1]),
                View::Call(function, _) if function.is_undefined() => {
                    let Laws { associative, commutative, one_identity } = function.laws();
                    Node::Operation(function.name().into(), [associative, commutative, one_identity], args)
                }
                View::Call(function, _) => Node::Call(function.name().into(), args),
            }
        };
        Stored { format: FORMAT, nodes: self.postorder().map(node).collect() }.serialize(serializer)
    }
}

impl Node {
    fn read(&self, earlier: &[Expr]) -> Option<Expr> {
        let args = |places: &[usize]| {
            places.iter().map(|place| earlier.get(*place).cloned()).collect::<Option<Vec<_>>>()
        };
        let integer = |text: &str| text.parse::<Integer>().ok();
        Some(match self {
            Self::Rational(above, below) => Expr::from(integer(above)?) / integer(below)?,
            Self::Float(mantissa, exponent, digits) => {
                Float::carried(integer(mantissa)?, *exponent, *digits).into()
            }
            Self::Constant(name) => Constant::named(name, Syntax::Sympy)?.into(),
            Self::Symbol(name, properties) => {
                let declare = |symbol: Symbol, property: &String| match &**property {
                    "noncommutative" => Some(symbol.noncommutative()),
                    _ => Some(symbol.assuming(symbol.assumptions().and(Property::named(property)?)?)),
                };
                properties.iter().try_fold(Symbol::new(name), declare)?.into()
            }
            Self::Matrix(name, rows, columns, properties) => {
                let declare = |matrix: MatrixType, property: &String| {
                    Some(matrix.with(MatrixProperty::named(property)?))
                };
                Symbol::new(name)
                    .matrix(properties.iter().try_fold(MatrixType::new(*rows, *columns), declare)?)
                    .into()
            }
            Self::Text(text) => Expr::text(text),
            Self::Add(terms) => Func::Add.apply(&args(terms)?),
            Self::Mul(factors) => Func::Mul.apply(&args(factors)?),
            Self::Pow(base, exponent) => Func::Pow.apply(&args(&[*base, *exponent])?),
            Self::Call(name, places) => {
                crate::syntax::call_checked(name, args(places)?, Syntax::Sympy).ok()?
            }
            Self::Operation(name, [associative, commutative, one_identity], places) => {
                let laws = Laws {
                    associative: *associative,
                    commutative: *commutative,
                    one_identity: *one_identity,
                };
                Function::operation(name, laws).call(args(places)?)
            }
        })
    }
}

impl<'de> Deserialize<'de> for Expr {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Stored { format, nodes } = Stored::deserialize(deserializer)?;
        let read = || {
            if format != FORMAT {
                return Err(Error::unsupported(format!("this release reads format {FORMAT}, not {format}")));
            }
            let mut exprs = Vec::new();
            for (place, node) in nodes.iter().enumerate() {
                exprs.push(
                    node.read(&exprs)
                        .ok_or_else(|| Error::domain(format!("node {place} is not well formed")))?,
                );
            }
            exprs.pop().ok_or_else(|| Error::domain("there is no node"))
        };
        budget::guard(read).map_err(serde::de::Error::custom)
    }
}
