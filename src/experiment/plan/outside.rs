//! Other people's data files: found in a local folder or the cache, or downloaded. Each is held to its hash.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use serde::Deserialize;
use sha2::{Digest, Sha256};
use ureq::tls::TlsConfig;

use crate::formats::{Error, read_bytes, write_atomically};
use crate::model::Invalid;

const TIMEOUT: Duration = Duration::from_secs(60);
const MOST_BYTES: u64 = 64 << 20;

#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct OutsideFile {
    /// Its path within `PACKBENCH_DATA`.
    pub name: String,
    address: String,
    #[cfg_attr(test, schemars(regex(pattern = "^[0-9a-fA-F]{64}$")))]
    pub sha256: String,
}

pub(super) fn bundled() -> Vec<OutsideFile> {
    #[derive(Deserialize)]
    struct Manifest {
        outside: Vec<OutsideFile>,
    }
    toml::from_str::<Manifest>(include_str!("../../../data/outside.toml"))
        .expect("the bundled manifest is valid")
        .outside
}

pub(super) fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn folder_in(variable: &str) -> Option<PathBuf> {
    std::env::var_os(variable).filter(|value| !value.is_empty()).map(PathBuf::from)
}

impl OutsideFile {
    pub(super) fn check(&self) -> Result<(), Invalid> {
        if self.name.is_empty() || !Path::new(&self.name).components().all(|part| matches!(part, Component::Normal(_)))
        {
            Err(Invalid::new(
                format!("the name `{}` leaves the data folder", self.name),
                "give one like \"author/file.txt\"",
            )
            .within("name"))
        } else if self.sha256.len() != 64 || !self.sha256.chars().all(|digit| digit.is_ascii_hexdigit()) {
            Err(Invalid::new("this is no SHA-256", "give the 64 digits that `sha256sum` prints").within("sha256"))
        } else if !self.address.starts_with("https://") && !self.is_plain_loopback() {
            Err(Invalid::new("the address is not HTTPS", "give one that begins with https://").within("address"))
        } else {
            Ok(())
        }
    }

    fn is_plain_loopback(&self) -> bool {
        let address = self.address.parse::<ureq::http::Uri>();
        address.is_ok_and(|uri| {
            uri.scheme_str() == Some("http") && matches!(uri.host(), Some("127.0.0.1" | "localhost" | "[::1]"))
        })
    }

    fn is(&self, bytes: &[u8]) -> bool {
        sha256(bytes).eq_ignore_ascii_case(&self.sha256)
    }

    /// The path of a copy with the right hash.
    pub fn locate(&self) -> Result<PathBuf, Error> {
        let OutsideFile { name, address, .. } = self;
        if let Some(path) = folder_in("PACKBENCH_DATA").map(|folder| folder.join(name)) {
            let remedy = format!("put the file from {address} there, or unset PACKBENCH_DATA to download it");
            return match read_bytes(&path) {
                Ok(bytes) if self.is(&bytes) => Ok(path),
                Ok(bytes) => Err(Error::new(format!("its SHA-256 is {}, not {}", sha256(&bytes), self.sha256), remedy)
                    .in_file(&path)),
                Err(_) => Err(Error::new(format!("PACKBENCH_DATA has no readable {name}"), remedy).in_file(&path)),
            };
        }
        let remedy = format!("try again with a network, or save it as DIR/{name} and set PACKBENCH_DATA=DIR");
        let cache = folder_in("PACKBENCH_CACHE").or_else(|| Some(dirs::cache_dir()?.join("packbench")));
        let path = cache
            .ok_or_else(|| {
                Error::new(format!("there is no cache folder for {name}"), "set PACKBENCH_CACHE or PACKBENCH_DATA")
            })?
            .join(name);
        if !read_bytes(&path).is_ok_and(|bytes| self.is(&bytes)) {
            let proxy = if self.is_plain_loopback() { None } else { super::proxy::for_address(address)? };
            eprintln!("Fetching {name} from {address}");
            let bytes = self
                .download(proxy)
                .map_err(|cause| Error::new(format!("cannot fetch {name} from {address}: {cause}"), &remedy))?;
            if !self.is(&bytes) {
                return Err(Error::new(
                    format!("{name} from {address} has the SHA-256 {}, not {}", sha256(&bytes), self.sha256),
                    remedy,
                ));
            }
            write_atomically(&path, bytes)?;
        }
        Ok(path)
    }

    fn download(&self, proxy: Option<ureq::Proxy>) -> Result<Vec<u8>, ureq::Error> {
        #[allow(
            deprecated,
            reason = "ring has no post-quantum key exchange; these files are public, and held to a hash"
        )]
        let cryptography = Arc::new(rustls::crypto::ring::default_provider());
        let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(cryptography).build();
        let config = ureq::Agent::config_builder().timeout_global(Some(TIMEOUT)).proxy(proxy).tls_config(tls);
        let config = if self.is_plain_loopback() { config.max_redirects(0) } else { config.https_only(true) };
        config.build().new_agent().get(&self.address).call()?.body_mut().with_config().limit(MOST_BYTES).read_to_vec()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bundled_manifest_is_sound_and_the_hash_is_the_standard_one() {
        assert!(!bundled().is_empty() && bundled().iter().all(|file| file.check().is_ok()));
        assert!(sha256(b"abc").starts_with("ba7816bf8f01cfea414140de5dae2223"));
    }
}
