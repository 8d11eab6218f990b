//! No source files of a crate may import each other in a circle, so that there is always an order to read them in.
//!
//! What counts as an import:
//!
//! - A `use` of a name imports the file that defines it. Re-exports are followed, so `use crate::Map` imports `map.rs`
//!   and not `lib.rs`. A glob is not looked into: it imports the file that it names.
//! - A file does not import the modules below it. A `mod.rs` may declare, re-export and call its children while they
//!   use its types, since a folder is one unit of code.
//! - Inline modules, which here are unit tests, are skipped. So are paths that are written out with no `use`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::visit::Visit;
use syn::{ItemMod, ItemUse, UseTree};

/// A module's path from the root of its crate.
type Module = Vec<String>;

/// One name that a `use` brings into scope.
struct Import {
    name: String,
    path: Vec<String>,
}

struct File {
    /// Its path from the `src` folder.
    name: String,
    imports: Vec<Import>,
}

impl File {
    fn add_imports(&mut self, prefix: &[String], tree: &UseTree) {
        let path_to = |last: &syn::Ident| [prefix, &[last.to_string()]].concat();
        let import = match tree {
            UseTree::Path(step) => return self.add_imports(&path_to(&step.ident), &step.tree),
            UseTree::Group(group) => return group.items.iter().for_each(|item| self.add_imports(prefix, item)),
            UseTree::Name(last) => Import { name: last.ident.to_string(), path: path_to(&last.ident) },
            UseTree::Rename(last) => Import { name: last.rename.to_string(), path: path_to(&last.ident) },
            UseTree::Glob(_) => Import { name: "*".to_owned(), path: prefix.to_vec() },
        };
        self.imports.push(import);
    }
}

impl Visit<'_> for File {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.add_imports(&[], &item.tree);
    }

    fn visit_item_mod(&mut self, _: &ItemMod) {}
}

/// The source files of one crate.
#[derive(Default)]
struct Sources(BTreeMap<Module, File>);

impl Sources {
    fn read(src: &Path) -> Sources {
        let (mut sources, mut paths) = (Sources::default(), vec![src.to_owned()]);
        while let Some(path) = paths.pop() {
            if path.is_dir() {
                paths.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let name = path.strip_prefix(src).unwrap().to_string_lossy().replace('\\', "/");
                sources.add(&name, &fs::read_to_string(&path).unwrap());
            }
        }
        sources
    }

    fn add(&mut self, name: &str, text: &str) {
        let mut module: Module = name.trim_end_matches(".rs").split('/').map(str::to_owned).collect();
        module.pop_if(|last| last == "mod" || name == "lib.rs" || name == "main.rs");
        let file = self.0.entry(module).or_insert_with(|| File { name: name.to_owned(), imports: Vec::new() });
        file.visit_file(&syn::parse_file(text).unwrap_or_else(|error| panic!("{name} does not parse: {error}")));
    }

    /// The module that defines what `path` means in the module `from`, or `None` if it is from another crate.
    fn resolve(&self, from: &Module, path: &[String]) -> Option<Module> {
        let mut module = from.clone();
        for (index, step) in path.iter().enumerate() {
            let child = [module.as_slice(), std::slice::from_ref(step)].concat();
            match step.as_str() {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => module = child,
                _ if index == 0 => return None,
                _ => {
                    return match self.0[&module].imports.iter().find(|import| import.name == *step) {
                        Some(import) => self.resolve(&module, &import.path),
                        None => Some(module),
                    };
                }
            }
        }
        Some(module)
    }

    /// The modules that `start` imports, directly or through others.
    fn reached_from(&self, start: &Module) -> BTreeSet<Module> {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![start.clone()]);
        while let Some(module) = pending.pop() {
            let imported = self.0[&module].imports.iter().filter_map(|import| self.resolve(&module, &import.path));
            pending.extend(imported.filter(|other| !other.starts_with(&module) && reached.insert(other.clone())));
        }
        reached
    }

    /// The names of the files in each circle. Circles that share a file count as one.
    fn circles(&self) -> BTreeSet<Vec<&str>> {
        let reached: BTreeMap<_, _> = self.0.keys().map(|module| (module, self.reached_from(module))).collect();
        let circle_of = |module: &Module| -> Vec<&str> {
            let members = reached[module].iter().filter(|other| reached[other].contains(module));
            members.map(|member| self.0[member].name.as_str()).collect()
        };
        self.0.keys().map(circle_of).filter(|circle| !circle.is_empty()).collect()
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let crates = fs::read_dir(root.join("crates")).unwrap().map(|entry| entry.unwrap().path());
    let mut found = Vec::new();
    for folder in crates.filter(|path| path.is_dir()).chain([root.join("xtask"), root.join("fuzz")]) {
        let (name, sources) = (folder.file_name().unwrap().to_str().unwrap(), Sources::read(&folder.join("src")));
        assert!(!sources.0.is_empty(), "no source was found in {name}");
        found.extend(sources.circles().into_iter().map(|circle| format!("{name}: {}", circle.join(", "))));
    }
    assert!(
        found.is_empty(),
        "these files import each other in a circle; move what they share into a file of its own:\n{}",
        found.join("\n")
    );
}

/// The circles of a made-up crate, whose files are given by name and text.
fn circles_in(files: &[(&str, &str)]) -> Vec<String> {
    let mut sources = Sources::default();
    files.iter().for_each(|(name, text)| sources.add(name, text));
    sources.circles().iter().map(|circle| circle.join(" ")).collect()
}

#[test]
fn each_circle_is_found_without_the_files_that_only_lead_to_it() {
    let files = [
        ("lib.rs", ""),
        ("a.rs", "use crate::b::B;"),
        ("b.rs", "use crate::{c::{self, C}, x::X};"),
        ("c.rs", "fn f() { use super::a::*; }"),
        ("outside.rs", "use crate::a::A;"),
        ("x.rs", "use crate::y;"),
        ("y.rs", "use crate::x::X as Other;"),
    ];
    assert_eq!(circles_in(&files), ["a.rs b.rs c.rs", "x.rs y.rs"]);
}

#[test]
fn a_re_export_leads_to_the_file_that_defines_the_name() {
    let circles_when_b_has = |text| {
        circles_in(&[
            ("lib.rs", "pub use a::A; pub use folder::{Renamed, Unrelated};"),
            ("a.rs", "use crate::Renamed;"),
            ("folder/mod.rs", "pub use self::b::B as Renamed; pub struct Unrelated;"),
            ("folder/b.rs", text),
        ])
    };
    assert_eq!(circles_when_b_has("use crate::A;"), ["a.rs folder/b.rs"]);
    assert!(circles_when_b_has("use crate::Unrelated;").is_empty());
}

#[test]
fn children_tests_comments_and_other_crates_make_no_circle() {
    let files = [
        ("lib.rs", ""),
        ("a/mod.rs", "mod child; use child::Child; use crate::b::B;"),
        ("a/child.rs", "use super::Parent;"),
        ("b.rs", "use a::OfAnotherCrate; /* use crate::a::Parent; */ mod tests { use crate::a::Parent; }"),
    ];
    assert!(circles_in(&files).is_empty());
}
