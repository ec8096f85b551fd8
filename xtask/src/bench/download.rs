//! Takes benchmark sets out of SMT-LIB's public release.

use anyhow::{Context, Result, ensure};
use std::fs::{self, File};

use std::path::{Path, PathBuf};
use std::time::Duration;

/// The 2025 release.
pub const RELEASE: &str = "https://zenodo.org/records/15493090/files";

/// The part of one archive that an experiment uses.
pub struct Set {
    pub folder: &'static str,
    archive: &'static str,
    /// Whether the script at this path in the archive belongs to the set.
    includes: fn(&Path) -> bool,
}

pub const GRIGGIO: Set = Set {
    folder: "griggio",
    archive: "QF_FP.tar.zst",
    includes: |path| path.parent().is_some_and(|family| family.ends_with("griggio/fmcad12")),
};

pub const LRA: Set = Set {
    folder: "lra",
    archive: "QF_LRA.tar.zst",
    includes: |path| {
        include_str!("../../../benchmarks/la-files.txt").lines().any(|name| path.ends_with(name))
    },
};

impl Set {
    /// Downloads the archive into `cache` unless it is there, and unpacks the set beside it.
    pub fn fetch(&self, mirror: &str, cache: &Path) -> Result<PathBuf> {
        let archive = cache.join(self.archive);
        if !archive.exists() {
            let address = format!("{mirror}/{}", self.archive);
            eprintln!("downloading {address}");
            fs::create_dir_all(cache)?;
            download(&address, &archive).with_context(|| {
                format!(
                    "no corpus found. Download {address} and put it at {}, or pass --archive FILE",
                    archive.display()
                )
            })?;
        }
        self.unpack(&archive, cache)
    }

    pub fn unpack(&self, archive: &Path, cache: &Path) -> Result<PathBuf> {
        fs::create_dir_all(cache)?;
        let staging = tempfile::tempdir_in(cache)?;
        self.extract(archive, staging.path())
            .with_context(|| format!("cannot unpack {} as {}", archive.display(), self.archive))?;
        let folder = cache.join(self.folder);
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        fs::rename(staging.keep(), &folder)?;
        Ok(folder)
    }

    fn extract(&self, archive: &Path, folder: &Path) -> Result<()> {
        let mut stream = zstd::Decoder::new(File::open(archive)?)?;
        // Large releases are compressed with a longer window than is allowed by default.
        stream.window_log_max(31)?;
        for entry in tar::Archive::new(stream).entries()? {
            let mut entry = entry?;
            let path = entry.path()?.into_owned();
            // Only the file's own name is used, so no entry can write outside the folder.
            if let Some(name) = path.file_name()
                && entry.header().entry_type().is_file()
                && (self.includes)(&path)
            {
                std::io::copy(&mut entry, &mut File::create(folder.join(name))?)?;
            }
        }
        ensure!(folder.read_dir()?.next().is_some(), "it holds no file of the {} set", self.folder);
        Ok(())
    }
}

fn download(address: &str, destination: &Path) -> Result<()> {
    let request = ureq::get(address).config().timeout_connect(Some(Duration::from_secs(20)));
    let mut body = request.build().call()?.into_body().into_reader();
    let staging = destination.with_extension("partial");
    std::io::copy(&mut body, &mut File::create(&staging)?)?;
    Ok(fs::rename(staging, destination)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::{BufRead, BufReader, Write};
    use std::net::TcpListener;

    /// Answers one request on loopback, and returns the address.
    fn serve(status: &'static str, body: Vec<u8>) -> String {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}", listener.local_addr().unwrap());
        std::thread::spawn(move || {
            let (mut stream, _) = listener.accept().unwrap();
            BufReader::new(&stream).lines().find(|line| line.as_ref().unwrap().is_empty());
            write!(stream, "HTTP/1.1 {status}\r\nContent-Length: {}\r\n\r\n", body.len()).unwrap();
            stream.write_all(&body).unwrap();
        });
        address
    }

    #[test]
    fn a_download_yields_only_the_family() {
        let mut archive = tar::Builder::new(Vec::new());
        for name in ["griggio/fmcad12/wanted.smt2", "other/unwanted.smt2"] {
            let mut header = tar::Header::new_gnu();
            header.set_size(11);
            let path = format!("non-incremental/QF_FP/{name}");
            archive.append_data(&mut header, path, &b"(check-sat)"[..]).unwrap();
        }
        let body = zstd::encode_all(&archive.into_inner().unwrap()[..], 1).unwrap();
        let cache = tempfile::tempdir().unwrap();
        let folder = GRIGGIO.fetch(&serve("200 OK", body), cache.path()).unwrap();
        assert_eq!(fs::read_to_string(folder.join("wanted.smt2")).unwrap(), "(check-sat)");
        assert_eq!(folder.read_dir().unwrap().count(), 1);
    }

    #[test]
    fn a_failed_download_says_what_to_put_where() {
        let cache = tempfile::tempdir().unwrap();
        let mirror = serve("404 Not Found", Vec::new());
        let message = LRA.fetch(&mirror, cache.path()).unwrap_err().to_string();
        assert!(message.contains(&format!("Download {mirror}/QF_LRA.tar.zst")), "{message}");
        assert!(message.contains(cache.path().to_str().unwrap()), "{message}");
    }
}
