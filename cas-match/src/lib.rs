//! Many-to-one pattern matching and rewriting on any tree type.
