//! Terms, patterns and constraints in JSON.

use cas_match::{Constraint, Filter, Laws, Operation, Pattern, Substitution};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::Outcome;
use crate::term::{Head, Symbol, Term};

/// The operations and symbols of one case or workload.
#[derive(Default)]
pub struct Signature<'j> {
    heads: FxHashMap<&'j str, Head>,
    head_names: Vec<&'j str>,
    symbols: FxHashMap<&'j str, Term>,
    /// The names of kinds and properties.
    words: Vec<&'j str>,
    kinds: FxHashMap<&'j str, Filter<Term>>,
    properties: FxHashMap<&'j str, Filter<Term>>,
}

fn text(value: &Value) -> Outcome<&str> {
    value.as_str().ok_or_else(|| format!("expected a string, found {value}").into())
}

/// The items of an array; none if it is absent.
pub fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

impl<'j> Signature<'j> {
    pub fn new(case: &'j Value) -> Outcome<Self> {
        let mut signature = Self::default();
        for (name, letters) in case["ops"].as_object().into_iter().flatten() {
            let laws = text(letters)?.chars().try_fold(Laws::NONE, |laws, letter| match letter {
                'A' => Ok(laws | Laws::ASSOCIATIVE),
                'C' => Ok(laws | Laws::COMMUTATIVE),
                'I' => Ok(laws | Laws::ONE_IDENTITY),
                other => Err(format!("unknown law {other}")),
            })?;
            signature.head_names.push(name);
            let place = u32::try_from(signature.head_names.len())?.try_into()?;
            signature.heads.insert(name, Head { place, laws });
        }
        for (name, facts) in case["symbols"].as_object().into_iter().flatten() {
            let kind = facts["kind"].as_str().map(|kind| signature.word(kind));
            let properties = items(&facts["props"]).iter().map(|name| Ok(signature.word(text(name)?)));
            let symbol = Symbol { name: name.clone(), kind, properties: properties.collect::<Outcome<_>>()? };
            signature.symbols.insert(name, Term::new_symbol(symbol));
        }
        Ok(signature)
    }

    fn word(&mut self, word: &'j str) -> usize {
        self.words.iter().position(|known| *known == word).unwrap_or_else(|| {
            self.words.push(word);
            self.words.len() - 1
        })
    }

    fn application(&self, value: &'j Value) -> Outcome<(Head, &'j [Value])> {
        let (name, arguments) = items(value).split_first().ok_or_else(|| format!("not a term: {value}"))?;
        Ok((*self.heads.get(text(name)?).ok_or_else(|| format!("unknown operation {name}"))?, arguments))
    }

    pub fn term(&mut self, value: &'j Value) -> Outcome<Term> {
        if let Some(name) = value.as_str() {
            let plain = || Term::new_symbol(Symbol { name: name.into(), kind: None, properties: Vec::new() });
            return Ok(*self.symbols.entry(name).or_insert_with(plain));
        }
        let (head, arguments) = self.application(value)?;
        Ok(Term::build(&head, self.terms(arguments)?))
    }

    pub fn terms(&mut self, values: &'j [Value]) -> Outcome<Vec<Term>> {
        values.iter().map(|value| self.term(value)).collect()
    }

    pub fn pattern(&mut self, value: &'j Value) -> Outcome<Pattern<Term>> {
        let Some(fields) = value.as_object() else {
            if value.is_string() {
                return self.term(value).map(Pattern::term);
            }
            let (head, arguments) = self.application(value)?;
            let parts = arguments.iter().map(|part| self.pattern(part)).collect::<Outcome<Vec<_>>>()?;
            return Ok(Pattern::op(head, parts));
        };
        for (form, name) in fields {
            let name = name.as_str().unwrap_or("_");
            return Ok(match form.as_str() {
                "dot" => Pattern::dot(name),
                "plus" => Pattern::plus(name),
                "star" => Pattern::star(name),
                "opt" => Pattern::optional(name, self.term(&value["default"])?),
                "as" => self.pattern(&value["term"])?.named(name),
                "sym" => match value["kind"].as_str() {
                    Some(kind) => Pattern::symbol(name).filter(self.kind(kind)),
                    None => Pattern::symbol(name),
                },
                _ => continue,
            });
        }
        Err(format!("not a pattern: {value}").into())
    }

    fn kind(&mut self, name: &'j str) -> Filter<Term> {
        let kind = Some(self.word(name));
        let test = move |term: &Term| term.symbol().is_some_and(|symbol| symbol.kind == kind);
        self.kinds.entry(name).or_insert_with(|| Filter::new(test)).clone()
    }

    fn property(&mut self, name: &'j str) -> Filter<Term> {
        let property = self.word(name);
        let test =
            move |term: &Term| term.symbol().is_some_and(|symbol| symbol.properties.contains(&property));
        self.properties.entry(name).or_insert_with(|| Filter::new(test)).clone()
    }

    fn constraint(&mut self, value: &'j Value) -> Outcome<Constraint<Term>> {
        let (x, y) = (text(&value[1])?, &value[2]);
        Ok(match text(&value[0])? {
            "has_property" => Constraint::on(x, self.property(text(y)?)),
            "equal" => Constraint::new([x, text(y)?], |v| v.get(0) == v.get(1)),
            "not_equal" => Constraint::new([x, text(y)?], |v| v.get(0) != v.get(1)),
            "free_of" => Constraint::<Term>::new([x, text(y)?], |v| {
                v.get(0).zip(v.get(1)).is_some_and(|(whole, part)| !whole.contains(*part))
            }),
            "max_length" => {
                let most = y.as_u64().ok_or("max_length needs a number")?;
                Constraint::new([x], move |v| v.sequence(0).len() as u64 <= most)
            }
            other => return Err(format!("unknown constraint {other}").into()),
        })
    }

    /// The `term` of `entry` under the constraints of its `where`.
    pub fn constrained(&mut self, entry: &'j Value) -> Outcome<Pattern<Term>> {
        let pattern = self.pattern(&entry["term"])?;
        items(&entry["where"])
            .iter()
            .try_fold(pattern, |pattern, value| Ok(pattern.when(self.constraint(value)?)))
    }

    fn encode(&self, term: &Term) -> Value {
        match (term.head(), term.symbol()) {
            (Some(head), _) => {
                let name = Value::from(self.head_names[head.place.get() as usize - 1]);
                std::iter::once(name).chain(term.children().iter().map(|child| self.encode(child))).collect()
            }
            (None, symbol) => symbol.map(|symbol| symbol.name.as_str()).into(),
        }
    }

    pub fn encode_match(&self, index: usize, substitution: &Substitution<Term>) -> Value {
        let values = substitution.iter().map(|(name, value)| match value {
            cas_match::Value::Term(term) => (name, self.encode(term)),
            other => {
                (name, json!({"seq": other.terms().iter().map(|term| self.encode(term)).collect::<Value>()}))
            }
        });
        json!([index, values.collect::<Value>()])
    }
}
