//! Takes benchmark sets out of SMT-LIB's public release.

use anyhow::{Context, Result, ensure};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// The 2025 release.
pub const RELEASE: &str = "https://zenodo.org/records/15493090/files";

/// The part of the release that an experiment uses.
pub struct Set {
    pub folder: &'static str,
    archive: &'static str,
    /// Holds a few more of the set's files. A run goes ahead without it.
    supplement: Option<&'static str>,
    members: Members,
}

enum Members {
    /// The scripts in the folder whose path ends so.
    Family(&'static str),
    /// The scripts of these names, one a line.
    Listed(&'static str),
}

pub const GRIGGIO: Set = Set {
    folder: "griggio",
    archive: "QF_FP.tar.zst",
    supplement: None,
    members: Members::Family("griggio/fmcad12"),
};

pub const LRA: Set = Set {
    folder: "lra",
    archive: "QF_LRA.tar.zst",
    supplement: Some("QF_RDL.tar.zst"),
    members: Members::Listed(include_str!("../../../benchmarks/la-files.txt")),
};

impl Set {
    /// Downloads the archives into `cache` unless they are there, and unpacks the set beside them.
    pub fn fetch(&self, mirror: &str, cache: &Path) -> Result<PathBuf> {
        let mut archives = vec![obtain(self.archive, mirror, cache).context("no corpus found")?];
        match self.supplement.map(|name| obtain(name, mirror, cache)).transpose() {
            Ok(supplement) => archives.extend(supplement),
            Err(error) => eprintln!("warning: {error:#}"),
        }
        self.unpack(&archives, cache)
    }

    pub fn unpack(&self, archives: &[PathBuf], cache: &Path) -> Result<PathBuf> {
        fs::create_dir_all(cache)?;
        let staging = tempfile::tempdir_in(cache)?;
        for archive in archives {
            self.extract(archive, staging.path())
                .with_context(|| format!("cannot unpack {}", archive.display()))?;
        }
        ensure!(
            staging.path().read_dir()?.next().is_some(),
            "no file of the {} set is in {archives:?}; it comes from {}",
            self.folder,
            self.archive
        );
        let folder = cache.join(self.folder);
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        fs::rename(staging.keep(), &folder)?;
        Ok(folder)
    }

    /// The listed scripts that `folder` lacks.
    pub fn missing_from(&self, folder: &Path) -> Vec<&'static str> {
        let Members::Listed(names) = self.members else { return Vec::new() };
        names.lines().filter(|name| !folder.join(name).exists()).collect()
    }

    fn includes(&self, path: &Path) -> bool {
        match self.members {
            Members::Family(family) => path.parent().is_some_and(|folder| folder.ends_with(family)),
            Members::Listed(names) => names.lines().any(|name| path.ends_with(name)),
        }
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
                && self.includes(&path)
            {
                std::io::copy(&mut entry, &mut File::create(folder.join(name))?)?;
            }
        }
        Ok(())
    }
}

/// The archive `name` in `cache`, downloaded if it is not there.
fn obtain(name: &str, mirror: &str, cache: &Path) -> Result<PathBuf> {
    let archive = cache.join(name);
    if !archive.exists() {
        let address = format!("{mirror}/{name}");
        eprintln!("downloading {address}");
        fs::create_dir_all(cache)?;
        download(&address, &archive).with_context(|| {
            format!(
                "Download {address} and put it at {}, or pass --archive FILE",
                archive.display()
            )
        })?;
    }
    Ok(archive)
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

    const FOUND: &str = "200 OK";
    const ABSENT: (&str, Vec<u8>) = ("404 Not Found", Vec::new());

    /// Gives these replies in turn on loopback, and returns the address.
    fn serve(replies: Vec<(&'static str, Vec<u8>)>) -> String {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}", listener.local_addr().unwrap());
        std::thread::spawn(move || {
            for (status, body) in replies {
                let (mut stream, _) = listener.accept().unwrap();
                BufReader::new(&stream).lines().find(|line| line.as_ref().unwrap().is_empty());
                let length = body.len();
                write!(stream, "HTTP/1.1 {status}\r\nContent-Length: {length}\r\n\r\n").unwrap();
                stream.write_all(&body).unwrap();
            }
        });
        address
    }

    fn archive(paths: &[&str]) -> Vec<u8> {
        let mut archive = tar::Builder::new(Vec::new());
        for path in paths {
            let mut header = tar::Header::new_gnu();
            header.set_size(11);
            let path = format!("non-incremental/{path}");
            archive.append_data(&mut header, path, &b"(check-sat)"[..]).unwrap();
        }
        zstd::encode_all(&archive.into_inner().unwrap()[..], 1).unwrap()
    }

    #[test]
    fn a_download_yields_only_the_family() {
        let body = archive(&["QF_FP/griggio/fmcad12/wanted.smt2", "QF_FP/other/unwanted.smt2"]);
        let cache = tempfile::tempdir().unwrap();
        let folder = GRIGGIO.fetch(&serve(vec![(FOUND, body)]), cache.path()).unwrap();
        assert_eq!(fs::read_to_string(folder.join("wanted.smt2")).unwrap(), "(check-sat)");
        assert_eq!(folder.read_dir().unwrap().count(), 1);
    }

    #[test]
    fn the_supplement_adds_files_and_may_be_absent() {
        let main = (FOUND, archive(&["QF_LRA/check/bignum_lra1.smt2", "QF_LRA/check/other.smt2"]));
        let supplement = (FOUND, archive(&["QF_RDL/check/bignum_rdl1.smt2"]));
        for (second, files) in [(supplement, 2), (ABSENT, 1)] {
            let cache = tempfile::tempdir().unwrap();
            let folder = LRA.fetch(&serve(vec![main.clone(), second]), cache.path()).unwrap();
            assert_eq!(folder.read_dir().unwrap().count(), files);
            assert_eq!(LRA.missing_from(&folder).len(), 50 - files);
        }
    }

    #[test]
    fn a_failed_download_says_what_to_put_where() {
        let cache = tempfile::tempdir().unwrap();
        let mirror = serve(vec![ABSENT]);
        let message = format!("{:#}", LRA.fetch(&mirror, cache.path()).unwrap_err());
        assert!(message.contains(&format!("Download {mirror}/QF_LRA.tar.zst")), "{message}");
        assert!(message.contains(cache.path().to_str().unwrap()), "{message}");
    }

    #[test]
    fn a_wrong_archive_leaves_the_cached_set_alone() {
        let cache = tempfile::tempdir().unwrap();
        let body = archive(&["QF_FP/griggio/fmcad12/wanted.smt2"]);
        let folder = GRIGGIO.fetch(&serve(vec![(FOUND, body)]), cache.path()).unwrap();
        let wrong = cache.path().join("wrong.tar.zst");
        for content in [archive(&["QF_BV/other/unwanted.smt2"]), b"no archive".to_vec()] {
            fs::write(&wrong, content).unwrap();
            let error = GRIGGIO.unpack(std::slice::from_ref(&wrong), cache.path()).unwrap_err();
            assert!(error.to_string().contains("wrong.tar.zst"), "{error}");
            assert!(folder.join("wanted.smt2").exists());
        }
    }
}
