//! Outside files, from a server on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::thread::JoinHandle;

use sha2::{Digest, Sha256};

use crate::support::{Folder, Output, shared, wait_until};

const SET: &str = "2 1 2 3\n1 1\n2 1\n";

/// Answers one request, and gives its first line.
fn serve(response: String) -> (String, JoinHandle<String>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    let answer = move || {
        let mut stream = listener.accept().unwrap().0;
        let request: Vec<String> =
            BufReader::new(&stream).lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
        stream.write_all(response.as_bytes()).unwrap();
        request[0].clone()
    };
    (address, std::thread::spawn(answer))
}

fn response(status: &str, length: usize, body: &str) -> String {
    format!("HTTP/1.1 {status}\r\nContent-Length: {length}\r\n\r\n{body}")
}

fn needing(address: &str) -> Folder {
    let (folder, hash) =
        (Folder::new(), Sha256::digest(SET).iter().map(|byte| format!("{byte:02x}")).collect::<String>());
    let outside = format!("[[outside]]\nname = 'them/set.txt'\naddress = '{address}/set.txt'\nsha256 = '{hash}'");
    folder.write("e.toml", format!("{outside}\n[[sets]]\ndata = 'them/set.txt'\n[[solvers]]\nname = 'pack'"));
    folder
}

/// Runs with no settings but a cache in the folder and these.
fn run(folder: &Folder, arguments: &[&str], settings: &[(&str, &str)]) -> Output {
    folder
        .command(arguments)
        .env_clear()
        .env("PACKBENCH_CACHE", "cache")
        .envs(settings.iter().copied())
        .output()
        .unwrap()
        .into()
}

#[test]
fn an_experiment_fetches_what_it_lacks_once() {
    let (address, server) = serve(response("200 OK", SET.len(), SET));
    let folder = needing(&format!("http://{address}"));
    assert!(run(&folder, &["e.toml", "--dry-run"], &[]).stdout.contains("set-2/3-none-max-area"));
    assert_eq!(server.join().unwrap(), "GET /set.txt HTTP/1.1");
    assert_eq!(folder.read(run(&folder, &["fetch", "e.toml"], &[]).stdout.trim()), SET);
}

#[test]
fn a_wrong_hash_a_404_and_a_cut_transfer_leave_nothing_behind() {
    let cases = [
        (response("200 OK", 5, "other"), "SHA-256"),
        (response("404 Not Found", 0, ""), "404"),
        (response("200 OK", SET.len(), &SET[..9]), "cannot fetch"),
    ];
    for (response, problem) in cases {
        let (address, _server) = serve(response);
        let folder = needing(&format!("http://{address}"));
        let output = run(&folder, &["fetch", "e.toml"], &[]);
        let error = output.stderr.split_once("error:").unwrap().1;
        assert!(
            output.status == 2
                && [problem, "them/set.txt", &address, "PACKBENCH_DATA"].iter().all(|word| error.contains(word)),
            "{output:?}"
        );
        assert!(!folder.path("cache").exists());
    }
}

#[test]
fn https_goes_through_the_proxy() {
    let (address, proxy) = serve(response("403 Forbidden", 0, ""));
    let output = run(
        &needing(&format!("https://{address}")),
        &["fetch", "e.toml"],
        &[("HTTPS_PROXY", &format!("http://{address}"))],
    );
    assert_eq!((output.status, proxy.join().unwrap()), (2, format!("CONNECT {address} HTTP/1.1")));
}

#[test]
fn the_proxy_for_https_wins_over_one_for_all_and_a_socks_proxy_is_never_passed_by() {
    let origin = TcpListener::bind("127.0.0.1:0").unwrap();
    origin.set_nonblocking(true).unwrap();
    let place = origin.local_addr().unwrap();
    let (folder, socks) = (needing(&format!("https://{place}")), format!("socks5://me:secret@{place}"));
    for for_all in [socks.clone(), format!("http://{place}")] {
        let (address, proxy) = serve(response("403 Forbidden", 0, ""));
        run(&folder, &["fetch", "e.toml"], &[("ALL_PROXY", &for_all), ("https_proxy", &format!("http://{address}"))]);
        assert!(origin.accept().is_err());
        assert_eq!(proxy.join().unwrap(), format!("CONNECT {place} HTTP/1.1"));
    }
    let output = run(&folder, &["fetch", "e.toml"], &[("ALL_PROXY", &socks)]);
    assert!(output.stderr.contains("ALL_PROXY is no HTTP proxy") && !output.stderr.contains("secret"), "{output:?}");
    assert!(output.status == 2 && origin.accept().is_err());
}

#[test]
fn a_host_in_no_proxy_is_reached_directly() {
    for scheme in ["http", "socks5"] {
        let [origin, proxy] = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
        proxy.set_nonblocking(true).unwrap();
        let folder = needing(&format!("https://{}", origin.local_addr().unwrap()));
        let reached = std::thread::spawn(move || drop(origin.accept()));
        let address = format!("{scheme}://{}", proxy.local_addr().unwrap());
        run(&folder, &["fetch", "e.toml"], &[("ALL_PROXY", &address), ("NO_PROXY", "localhost, 127.0.0.1")]);
        assert!(proxy.accept().is_err());
        wait_until(|| reached.is_finished());
    }
}

/// ureq panics where it is given no cryptography.
#[test]
fn an_https_address_is_greeted_with_a_tls_handshake() {
    const HANDSHAKE: u8 = 22;
    let origin = TcpListener::bind("127.0.0.1:0").unwrap();
    let folder = needing(&format!("https://{}", origin.local_addr().unwrap()));
    let first_byte = std::thread::spawn(move || {
        let mut byte = [0];
        origin.accept().unwrap().0.read_exact(&mut byte).map(|()| byte[0]).ok()
    });
    let output = run(&folder, &["fetch", "e.toml"], &[]);
    assert!(output.status == 2 && output.stderr.contains("cannot fetch"), "{output:?}");
    assert_eq!(first_byte.join().unwrap(), Some(HANDSHAKE));
}

#[test]
fn a_local_folder_is_held_to_the_same_hash() {
    let (address, _server) = serve(response("404 Not Found", 0, ""));
    let folder = needing(&format!("http://{address}"));
    let fetch = || run(&folder, &["fetch", "e.toml"], &[("PACKBENCH_DATA", "local")]);
    assert!(fetch().stderr.contains("PACKBENCH_DATA has no readable them/set.txt"));
    folder.write("local/them/set.txt", SET.replace('3', "4"));
    assert!(fetch().stderr.contains("SHA-256"));
    folder.write("local/them/set.txt", SET);
    assert_eq!(fetch().status, 0);
}

#[test]
fn the_bundled_hashes_are_those_of_the_real_files() {
    if shared("data").is_some() {
        assert_eq!(Folder::new().run(&["fetch"], 0).stdout.lines().count(), 53);
    }
}
