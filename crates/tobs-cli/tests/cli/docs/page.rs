//! The pages of the manual, and their blocks of code.

use std::fs;
use std::path::PathBuf;

use crate::shell::repository;

pub(super) struct Page {
    /// Its path from the root of the repository.
    pub(super) name: String,
    pub(super) text: String,
}

/// What stands between two fences.
pub(super) struct Block {
    pub(super) language: String,
    pub(super) code: String,
}

impl Page {
    pub(super) fn all() -> Vec<Page> {
        let docs = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().file_name());
        let docs = docs.map(|file| format!("docs/{}", file.display())).filter(|name| name.ends_with(".md"));
        let read = |name: String| Page { text: fs::read_to_string(repository().join(&name)).unwrap(), name };
        docs.chain(["README.md", "CHANGELOG.md"].map(String::from)).map(read).collect()
    }

    pub(super) fn file(&self) -> PathBuf {
        repository().join(&self.name)
    }

    pub(super) fn blocks(&self) -> Vec<Block> {
        self.split().1
    }

    /// The lines that are in no block.
    pub(super) fn prose(&self) -> Vec<&str> {
        self.split().0
    }

    fn split(&self) -> (Vec<&str>, Vec<Block>) {
        let (mut prose, mut blocks, mut lines) = (Vec::new(), Vec::new(), self.text.lines());
        let is_fence = |line: &str| ["```", "~~~"].iter().any(|fence| line.trim_start().starts_with(fence));
        while let Some(line) = lines.next() {
            if is_fence(line) {
                // A fence that is indented, or of tildes, keeps that in its language, which then no test knows.
                let code = lines.by_ref().take_while(|line| !is_fence(line)).map(|line| format!("{line}\n")).collect();
                blocks.push(Block { language: line.trim_start_matches("```").trim_end().to_owned(), code });
            } else {
                prose.push(line);
            }
        }
        (prose, blocks)
    }
}

impl Block {
    /// The shell commands in it, each on one line.
    pub(super) fn commands(&self) -> Vec<String> {
        let code = self.code.replace("\\\n", " ");
        let commands = code.lines().filter_map(|line| match &*self.language {
            "console" => line.strip_prefix("$ "),
            "sh" => Some(line).filter(|line| !line.is_empty() && !line.starts_with('#')),
            _ => None,
        });
        commands.map(String::from).collect()
    }
}
