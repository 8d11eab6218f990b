//! Every link within the repository leads to a file, and to a heading if it names one.

use std::fs;

use super::page::Page;

/// The names by which links reach the headings of a page, as GitHub makes them.
fn anchors(page: &Page) -> Vec<String> {
    let headings = page.prose().into_iter().filter_map(|line| line.strip_prefix('#'));
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.chars().filter(|&letter| letter.is_alphanumeric() || "-_".contains(letter)).collect()
    };
    headings.map(anchor).collect()
}

fn broken_links(page: &Page) -> Vec<String> {
    let targets = page.prose().into_iter().flat_map(|line| line.split("](").skip(1));
    let targets = targets.filter_map(|rest| rest.split(')').next()).filter(|target| !target.contains("://"));
    let is_whole = |target: &str| {
        let (name, anchor) = target.split_once('#').unwrap_or((target, ""));
        let file = page.file().parent().unwrap().join(name);
        let text = if name.is_empty() { page.text.clone() } else { fs::read_to_string(&file).unwrap_or_default() };
        file.exists()
            && (anchor.is_empty() || anchors(&Page { name: name.to_owned(), text }).contains(&anchor.to_owned()))
    };
    targets.filter(|target| !is_whole(target)).map(|target| format!("{}: {target}", page.name)).collect()
}

#[test]
fn no_link_is_broken() {
    assert_eq!(Page::all().iter().flat_map(broken_links).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn broken_links_are_found() {
    let text = "## A `tobs` page\n[a](#a-tobs-page) [b](#gone) [c](model.md#windows) [d](model.md#gone) [e](gone.md)";
    let broken = broken_links(&Page { name: "docs/new.md".to_owned(), text: text.to_owned() });
    assert_eq!(broken, ["#gone", "model.md#gone", "gone.md"].map(|target| format!("docs/new.md: {target}")));
}

#[test]
fn the_readme_lists_every_page() {
    let (readme, others): (Vec<Page>, Vec<Page>) = Page::all().into_iter().partition(|page| page.name == "README.md");
    for page in others {
        assert!(readme[0].text.contains(&format!("]({}) |", page.name)), "add {} to the README's table", page.name);
    }
}
