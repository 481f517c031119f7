//! The proxy that the environment names for downloads.

use ureq::http::Uri;
use ureq::{Proxy, ProxyProtocol};

use crate::formats::Error;

/// In order: the one for HTTPS is the most specific.
const VARIABLES: [&str; 6] = ["HTTPS_PROXY", "https_proxy", "ALL_PROXY", "all_proxy", "HTTP_PROXY", "http_proxy"];

/// The first HTTP proxy that is named. Where only others are named, a download is refused and never goes direct.
pub(super) fn for_address(address: &str) -> Result<Option<Proxy>, Error> {
    let set = |variable: &'static str| {
        Some((variable, std::env::var(variable).ok()?.trim().to_owned())).filter(|(_, value)| !value.is_empty())
    };
    let exempt = set("NO_PROXY").or_else(|| set("no_proxy")).map(|(_, hosts)| hosts).unwrap_or_default();
    let named: Vec<_> = VARIABLES.into_iter().filter_map(set).collect();
    let usable = named.iter().find_map(|(_, value)| http_proxy(value, &exempt));
    // The library matches hosts against NO_PROXY only for a proxy, so any one serves. It is never contacted.
    let is_exempt = || {
        let both = http_proxy("localhost", &exempt).zip(address.parse::<Uri>().ok());
        both.is_some_and(|(proxy, address)| proxy.is_no_proxy(&address))
    };
    match named.first() {
        // The value is not shown, since it may hold a password.
        Some((variable, _)) if usable.is_none() && !is_exempt() => Err(Error::new(
            format!("cannot fetch {address}: {variable} is no HTTP proxy, and packbench speaks to no other kind"),
            "set HTTPS_PROXY=http://HOST:PORT, or download the file yourself and set PACKBENCH_DATA",
        )),
        _ => Ok(usable),
    }
}

fn http_proxy(address: &str, exempt_hosts: &str) -> Option<Proxy> {
    let given = Proxy::new(address).ok()?;
    if !matches!(given.protocol(), ProxyProtocol::Http | ProxyProtocol::Https) {
        return None;
    }
    let mut proxy = Proxy::builder(given.protocol()).host(given.host()).port(given.port());
    if let Some(username) = given.username() {
        proxy = proxy.username(username);
    }
    if let Some(password) = given.password() {
        proxy = proxy.password(password);
    }
    exempt_hosts.split(',').fold(proxy, |proxy, host| proxy.no_proxy(host.trim())).build().ok()
}
