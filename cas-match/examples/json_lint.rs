//! Checks JSON documents against patterns, on several threads that share one net.
//!
//! It shows how to adapt a tree type of your own: `cargo run -p cas-match --example json_lint`.

use std::sync::Arc;

use cas_match::{Filter, Keyed, Laws, Net, Operation, Pattern, PatternError};
use serde_json::{Value, json};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Head {
    Array,
    Object,
    Key(Arc<str>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Json {
    /// A string, number, Boolean or null, as written.
    Scalar(String),
    Node(Head, Vec<Json>),
}

impl Operation for Json {
    type Head = Head;

    fn head(&self) -> Option<Head> {
        if let Self::Node(head, _) = self { Some(head.clone()) } else { None }
    }

    fn children(&self) -> &[Self] {
        if let Self::Node(_, children) = self { children } else { &[] }
    }

    fn build(head: &Head, mut children: Vec<Self>) -> Self {
        if *head == Head::Object {
            children.sort();
        }
        Self::Node(head.clone(), children)
    }

    fn laws(head: &Head) -> Laws {
        if *head == Head::Object { Laws::COMMUTATIVE } else { Laws::NONE }
    }
}

fn key(name: &str) -> Head {
    Head::Key(name.into())
}

fn read(value: &Value) -> Json {
    match value {
        Value::Array(items) => Json::build(&Head::Array, items.iter().map(read).collect()),
        Value::Object(entries) => {
            let entries = entries.iter().map(|(name, value)| Json::Node(key(name), vec![read(value)]));
            Json::build(&Head::Object, entries.collect())
        }
        scalar => Json::Scalar(scalar.to_string()),
    }
}

fn lints() -> Result<Net<Json, &'static str>, PatternError> {
    let object = || Keyed::new(Head::Object);
    let on_port = || object().key(key("port"), Pattern::dot("culprit")).others("_");
    let quoted = Filter::new(|json| matches!(json, Json::Scalar(text) if text.starts_with('"')));
    let any = || Pattern::star("_");
    let mut net = Net::new();
    net.add(
        object().key(key("name"), Pattern::dot("culprit")).without_key(key("port")).others("_"),
        "no port",
    )?;
    net.add(Pattern::op(key("port"), [Pattern::dot("culprit").filter(quoted)]), "port is a string")?;
    net.add(Pattern::op(Head::Array, [any(), on_port(), any(), on_port(), any()]), "port used twice")?;
    Ok(net)
}

fn main() -> Result<(), PatternError> {
    let net = lints()?;
    let documents = [
        json!({"services": [{"name": "web", "port": 80}, {"name": "mail"}, {"port": 80, "name": "proxy"}]}),
        json!({"database": {"name": "main", "port": "5432"}}),
    ];
    let check = |document: &Value| -> Vec<String> {
        let tree = read(document);
        let found = net.match_anywhere(&tree);
        found
            .map(|(position, lint, values)| {
                format!("{lint} at {position:?}: {:?}", values.sequence("culprit"))
            })
            .collect()
    };
    std::thread::scope(|scope| {
        let threads = documents.each_ref().map(|document| scope.spawn(|| check(document)));
        for (index, thread) in threads.into_iter().enumerate() {
            for finding in thread.join().expect("checking does not panic") {
                println!("document {index}: {finding}");
            }
        }
    });
    Ok(())
}
