//! What an operator can change about the page.

use serde::{Deserialize, Serialize};

/// The `[page]` section of the config file.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct PageConfig {
    /// The URL of a MapLibre style, in place of the base map made from the network.
    map_style: Option<String>,
    /// Further origins that the style loads tiles, fonts or sprites from.
    map_style_origins: Vec<String>,
}

impl PageConfig {
    pub(crate) fn check(&self) -> Result<(), String> {
        let style = self.map_style();
        let is_path = style.starts_with('/') && !style.starts_with("//");
        if !style.is_empty() && !is_path && origin_of(style).is_none() {
            return Err(format!(
                "page.map_style is {style:?}, but must be a URL such as \"https://maps.example/style.json\", \
                 or a path such as \"/style.json\""
            ));
        }
        match self.map_style_origins.iter().find(|origin| origin_of(origin) != Some(origin.trim_end_matches('/'))) {
            Some(origin) => Err(format!(
                "page.map_style_origins has {origin:?}, but takes origins without a path, such as \"https://tiles.example\""
            )),
            None => Ok(()),
        }
    }

    /// Empty for the built-in style.
    pub(super) fn map_style(&self) -> &str {
        self.map_style.as_deref().unwrap_or_default()
    }

    /// The style's own origin and the further ones.
    pub(super) fn style_origins(&self) -> Vec<&str> {
        self.map_style.iter().chain(&self.map_style_origins).filter_map(|url| origin_of(url)).collect()
    }
}

/// The scheme, host and port of a web address, if they are fit for a Content-Security-Policy.
fn origin_of(url: &str) -> Option<&str> {
    let rest = url.strip_prefix("https://").or_else(|| url.strip_prefix("http://"))?;
    let host = rest.split(['/', '?', '#']).next()?;
    let is_plain =
        !host.is_empty() && host.chars().all(|letter| letter.is_ascii_alphanumeric() || ".-:*".contains(letter));
    is_plain.then(|| &url[..url.len() - rest.len() + host.len()])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_web_addresses_are_accepted() {
        for (text, fault) in [
            ("", None),
            ("map_style = 'https://maps.example:8443/a/style.json?key=1'", None),
            ("map_style = '/styles/own.json'", None),
            ("map_style_origins = ['https://*.tiles.example', 'http://127.0.0.1:81/']", None),
            ("map_style = 'style.json'", Some("page.map_style is")),
            ("map_style = '//maps.example/style.json'", Some("page.map_style is")),
            ("map_style = 'https://a; script-src *'", Some("page.map_style is")),
            ("map_style_origins = ['tiles.example']", Some("page.map_style_origins has")),
            ("map_style_origins = ['https://tiles.example/fonts']", Some("page.map_style_origins has")),
        ] {
            match (toml::from_str::<PageConfig>(text).unwrap().check(), fault) {
                (Ok(()), None) => {}
                (Err(message), Some(fault)) if message.starts_with(fault) => {}
                (result, _) => panic!("{text}: {result:?}"),
            }
        }
    }
}
