//! The imports of `src` point one way: down the layers, and never in a circle between sibling modules.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A module imports only from those in later rows.
const LAYERS: &[&[&str]] = &[
    &["ffi"],
    &["io"],
    &["api"],
    &["finish", "guards"],
    &["methods"],
    &["mesh"],
    &["region", "check"],
    &["options", "pieces", "segments"],
    &["limits", "moves"],
    &["error"],
    &["kernel", "graph", "host"],
    &["support"],
];

/// The path of a module or an item, from the crate's root.
type Name = Vec<String>;

/// Each module, with what it names by a path.
#[derive(Default)]
struct Modules(BTreeMap<Name, Vec<Name>>);

impl Modules {
    /// Reads a file or a folder, less its tests.
    fn read(&mut self, path: &Path, module: &[String]) {
        if path.is_file() {
            return self.add(module, &std::fs::read_to_string(path).unwrap());
        }
        for entry in path.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            match entry.file_stem().unwrap().to_str().unwrap() {
                "tests" | "testing" => {}
                "mod" | "lib" => self.read(&entry, module),
                child => self.read(&entry, &[module, &[child.into()]].concat()),
            }
        }
    }

    fn add(&mut self, module: &[String], source: &str) {
        let lines = source.lines().take_while(|line| *line != "mod tests {");
        let mut code = lines.map(|line| line.split("//").next().unwrap()).collect::<Vec<_>>().join(" ");
        code =
            code.replace("::", "\0").replace(|c: char| !c.is_alphanumeric() && !"_\0{},;".contains(c), " ");
        for mark in ["\0", "{", "}", ",", ";"] {
            code = code.replace(mark, &format!(" {mark} "));
        }
        let (mut tokens, mut names) = (&code.split_whitespace().collect::<Vec<_>>()[..], Vec::new());
        while let [first, rest @ ..] = tokens {
            tokens = match *first {
                "use" => read_tree(rest, module.to_vec(), &mut names),
                "crate" | "super" if rest.first() == Some(&"\0") => {
                    read_tree(tokens, module.to_vec(), &mut names)
                }
                _ => rest,
            };
        }
        self.0.insert(module.to_vec(), names);
    }

    /// The module that defines an item, however often it is passed on by `use`.
    fn home(&self, name: &[String]) -> Name {
        let depth = (0..=name.len()).rev().find(|&depth| self.0.contains_key(&name[..depth])).unwrap();
        let (module, item) = (&name[..depth], name.get(depth));
        let is_in_child = |import: &&Name| import.len() > depth + 1 && import.starts_with(module);
        let import = self.0[module].iter().filter(is_in_child).find(|import| import.last() == item);
        let is_ours = |import: &&Name| self.0.contains_key(&import[..=depth]);
        import.filter(is_ours).map_or(module.to_vec(), |import| self.home(import))
    }

    /// The pairs of siblings of which the first, or a module within it, imports from the second.
    fn imports(&self) -> BTreeSet<(Name, Name)> {
        let pairs =
            self.0.iter().flat_map(|(from, names)| names.iter().map(move |name| (from, self.home(name))));
        let siblings = pairs.filter_map(|(from, to)| {
            let fork = from.iter().zip(&to).position(|(a, b)| a != b)?;
            Some((from[..=fork].to_vec(), to[..=fork].to_vec()))
        });
        siblings.collect()
    }

    /// The imports that remain once none begins or ends a chain: those on or between circles.
    fn circles(&self) -> Vec<String> {
        let mut imports = self.imports();
        loop {
            let (importers, imported): (BTreeSet<_>, BTreeSet<_>) = imports.iter().cloned().unzip();
            let count = imports.len();
            imports.retain(|(from, to)| imported.contains(from) && importers.contains(to));
            if imports.len() == count {
                return imports
                    .iter()
                    .map(|(from, to)| format!("{} -> {}", from.join("::"), to.join("::")))
                    .collect();
            }
        }
    }
}

/// Adds the names in a path such as `super::{a, b::C}`, and returns the tokens after it.
fn read_tree<'a>(tokens: &'a [&'a str], mut name: Name, names: &mut Vec<Name>) -> &'a [&'a str] {
    let (first, mut rest) = (tokens[0], &tokens[1..]);
    match first {
        "{" => {
            while rest[0] != "}" {
                rest = if rest[0] == "," { &rest[1..] } else { read_tree(rest, name.clone(), names) };
            }
            return &rest[1..];
        }
        "crate" => name.clear(),
        "super" => drop(name.pop()),
        "self" => {}
        word => name.push(word.into()),
    }
    if rest.first() == Some(&"\0") {
        return read_tree(&rest[1..], name, names);
    }
    names.push(name);
    rest
}

fn library() -> Modules {
    let mut modules = Modules::default();
    modules.read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[]);
    modules
}

#[test]
fn no_sibling_modules_import_each_other_in_a_circle() {
    assert_eq!(library().circles(), [""; 0]);
}

#[test]
fn every_import_points_down_the_layers() {
    let layer =
        |name: &str| LAYERS.iter().position(|row| row.contains(&name)).expect("a folder has no layer");
    let imports: Vec<_> = library().imports().into_iter().filter(|(from, _)| from.len() == 1).collect();
    assert!(imports.len() > LAYERS.len());
    for (from, to) in imports {
        assert!(layer(&from[0]) < layer(&to[0]), "{} imports from {}", from[0], to[0]);
    }
}

#[test]
fn a_circle_is_seen_through_a_parent_that_passes_a_name_on() {
    let mut modules = Modules::default();
    modules.add(&[], "pub use a::{First, Other};");
    modules.add(&["a".into()], "use super::b::{self, Second};");
    modules.add(&["b".into()], "fn make() -> crate::First {} // crate::c::Third");
    modules.add(&["c".into()], "use crate::{a::First, b};");
    assert_eq!(modules.circles(), ["a -> b", "b -> a"]);
}
