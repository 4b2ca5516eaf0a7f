//! Finds the JSON-LD in a page. A script's content is raw text, so no tree needs to be built.

pub fn json_ld_scripts(page: &str) -> Vec<&str> {
    let lower = page.to_ascii_lowercase();
    let find = |needle: &str, from: usize| lower[from..].find(needle).map(|offset| from + offset);
    let (mut scripts, mut position) = (Vec::new(), 0);
    while let Some(start) = find("<", position) {
        position = start + 1;
        if lower[start..].starts_with("<!--") {
            position = find("-->", start).unwrap_or(page.len());
        } else if lower[start..].starts_with("<script") {
            let content = find(">", start).map_or(page.len(), |end| end + 1);
            position = find("</script", content).unwrap_or(page.len());
            let script = page[content..position].trim().trim_start_matches("<![CDATA[").trim_end_matches("]]>");
            scripts.extend(
                (lower[start..content].contains("application/ld+json") && !script.is_empty()).then_some(script),
            );
        }
    }
    scripts
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_live_json_ld_scripts_count() {
        let page = "<!-- <script type='application/ld+json'>0</script> --><script>'<!--'</script><SCRIPT TYPE=\"application/ld+json\"> {} </SCRIPT>";
        assert_eq!(super::json_ld_scripts(page), ["{}"]);
    }
}
