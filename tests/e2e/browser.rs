//! Headless Chromium, driven over WebDriver on loopback.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

use crate::support::skip;

pub const ENTER: &str = "\u{e007}";
pub const ESCAPE: &str = "\u{e00c}";

/// The last ones keep the browser off the network.
const FLAGS: [&str; 8] = [
    "--headless",
    "--disable-gpu",
    "--no-first-run",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
];

pub struct Browser {
    driver: Child,
    agent: ureq::Agent,
    /// The session's address.
    address: String,
}

/// The program that the variable names, or else the first of these on the `PATH`.
fn program(variable: &str, names: &[&str]) -> Option<PathBuf> {
    let folders: Vec<PathBuf> = std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).collect();
    let mut paths = names.iter().flat_map(|name| folders.iter().map(move |folder| folder.join(name)));
    let found = std::env::var_os(variable).map(PathBuf::from).or_else(|| paths.find(|path| path.is_file()));
    if found.is_none() {
        skip(&format!("{} is not on the PATH, and {variable} is not set", names[0]));
    }
    found
}

/// Chromium refuses to start its sandbox as root.
fn is_root() -> bool {
    Command::new("id").arg("-u").output().is_ok_and(|output| output.stdout == b"0\n")
}

impl Browser {
    /// Says that the test skips where there is none.
    pub fn start() -> Option<Browser> {
        let chromium = program("PACKBENCH_CHROMIUM", &["chromium", "chromium-browser", "google-chrome"])?;
        let driver = program("PACKBENCH_CHROMEDRIVER", &["chromedriver"])?;
        let mut driver = Command::new(driver).arg("--port=0").stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(driver.stdout.as_mut().unwrap()).lines().map(Result::unwrap);
        let port = lines.find_map(|line| Some(line.split_once("successfully on port ")?.1.replace('.', "")));
        let agent = ureq::Agent::config_builder().proxy(None).http_status_as_error(false).build().into();
        let address = format!("http://127.0.0.1:{}/session", port.expect("chromedriver did not start"));
        let mut browser = Browser { driver, agent, address };
        let flags: Vec<&str> = FLAGS.into_iter().chain(is_root().then_some("--no-sandbox")).collect();
        let wishes = json!({
            "goog:chromeOptions": { "binary": chromium, "args": flags },
            "goog:loggingPrefs": { "browser": "ALL" },
        });
        let session = browser.post("", json!({ "capabilities": { "alwaysMatch": wishes } }));
        browser.address += &format!("/{}", session["sessionId"].as_str().unwrap());
        browser.resize(1280, 800);
        Some(browser)
    }

    #[track_caller]
    fn post(&self, path: &str, body: Value) -> Value {
        let mut response = self.agent.post(format!("{}{path}", self.address)).send(body.to_string()).unwrap();
        let text = response.body_mut().read_to_string().unwrap();
        assert!(response.status().is_success(), "{path} {body}: {text}");
        serde_json::from_str::<Value>(&text).unwrap()["value"].take()
    }

    pub fn emulate(&self, command: &str, parameters: Value) {
        self.post("/goog/cdp/execute", json!({ "cmd": format!("Emulation.{command}"), "params": parameters }));
    }

    pub fn resize(&self, width: u32, height: u32) {
        let metrics = json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.emulate("setDeviceMetricsOverride", metrics);
    }

    pub fn open(&self, file: &Path) {
        self.post("/url", json!({ "url": format!("file://{}", file.display()) }));
    }

    /// The value of a JavaScript expression.
    #[track_caller]
    pub fn value(&self, expression: &str) -> Value {
        self.post("/execute/sync", json!({ "script": format!("return {expression}"), "args": [] }))
    }

    /// The texts of the elements that match and are shown.
    #[track_caller]
    pub fn texts(&self, selector: &str) -> Vec<String> {
        // Chromium takes the parts of a hidden SVG group to be visible, but gives them no size.
        let shown = "filter(it => it.checkVisibility() && it.getBoundingClientRect().width > 0)";
        let texts = format!("[...document.querySelectorAll({})].{shown}.map(it => it.textContent)", json!(selector));
        serde_json::from_value(self.value(&texts)).unwrap()
    }

    /// Brings it to the middle of the window, clear of all that sticks to the edges.
    #[track_caller]
    fn find(&self, selector: &str) -> Value {
        self.value(&format!("document.querySelector({}).scrollIntoView({{block: 'center'}})", json!(selector)));
        self.post("/element", json!({ "using": "css selector", "value": selector }))
    }

    #[track_caller]
    fn act_on(&self, selector: &str, action: &str, body: Value) {
        let element = self.find(selector);
        let id = element.as_object().unwrap().values().next().unwrap().as_str().unwrap();
        self.post(&format!("/element/{id}/{action}"), body);
    }

    #[track_caller]
    pub fn click(&self, selector: &str) {
        self.act_on(selector, "click", json!({}));
    }

    #[track_caller]
    pub fn press(&self, selector: &str, keys: &str) {
        self.act_on(selector, "value", json!({ "text": keys }));
    }

    #[track_caller]
    pub fn point_at(&self, selector: &str) {
        let element = self.find(selector);
        // The page hides its tooltip when it hears of the scrolling, which is at the next frame.
        self.value("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
        let steps = json!([{ "type": "pointerMove", "origin": element, "x": 0, "y": 0 }]);
        self.post("/actions", json!({ "actions": [{ "type": "pointer", "id": "mouse", "actions": steps }] }));
    }

    /// What the console has shown: errors of scripts, and whatever the page was refused.
    pub fn complaints(&self) -> Value {
        self.post("/se/log", json!({ "type": "browser" }))
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Either may have ended already.
        let _ = self.agent.delete(&self.address).call();
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}
