// The worker that holds the stream of changes. All of a browser's tabs share it, since HTTP/1.1 allows only
// six connections to a host. It tells each tab {state, topics}; the state is "open", "lost" or "ended".
const SILENCE_MS = 40000; // The server speaks every 15 seconds.
const tabs = new Set();
let source, timer, state, failures = 0;

function tell(now, topics = []) {
  state = now;
  for (const tab of tabs) tab.postMessage({ state, topics });
}

function after(ms, then) {
  clearTimeout(timer);
  timer = setTimeout(then, ms);
}

function connect() {
  source?.close();
  source = new EventSource("../live/events");
  after(SILENCE_MS, reconnect);
  source.onerror = reconnect;
  source.onmessage = (event) => {
    failures = 0;
    after(SILENCE_MS, reconnect);
    tell("open", event.data.split(" "));
  };
  source.addEventListener("ended", () => {
    source.close();
    clearTimeout(timer);
    tell("ended");
  });
}

// EventSource itself gives up for good on a proxy's error page. One failure is no news: another replica answers.
function reconnect() {
  source.close();
  if (failures++) tell("lost");
  after(Math.min(250 * 2 ** failures, 10000) * (0.5 + Math.random()), connect);
}

function join(tab) {
  tabs.add(tab);
  tab.onmessage = () => tabs.delete(tab);
  // Something may have changed between the drawing of the tab's page and now.
  if (state) tab.postMessage({ state, topics: ["*"] });
}

if ("onconnect" in self) self.onconnect = (event) => join(event.ports[0]);
else join(self);
connect();
