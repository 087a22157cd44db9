// Keeps a page's live regions current: those with an id and data-live="topic …". When one of its topics
// changes, the page is fetched again and the region patched in place. See "Live regions" in docs/extending.md.
(() => {
  const { page, counts, stream, session } = document.currentScript.dataset;
  const PAUSE_MS = 1000, HIDDEN_PAUSE_MS = 15000, AIM_MS = 3000;
  const regions = () => [...document.querySelectorAll("[data-live]")];
  const inFrame = (region) => "liveFrame" in region.dataset;
  const stale = new Set(), refreshedAt = new WeakMap(), loadedAt = Date.now();
  let fetching = false, fetchedAt = 0, movedAt = 0, lost = false, failed = false, ended = false, leave;

  // Patching

  const isChanged = (field) =>
    field.matches("select") ? field.selectedIndex !== Math.max(0, [...field.options].findIndex((one) => one.defaultSelected))
    : field.matches("[type=checkbox], [type=radio]") ? field.checked !== field.defaultChecked
    : field.value !== field.defaultValue;
  const FIELDS = "input:not([type=hidden]), textarea, select";
  const isInUse = (form) =>
    "sent" in form.dataset ||
    [...form.querySelectorAll(FIELDS)].some((field) => field === document.activeElement || isChanged(field));
  const holdsWork = (node) =>
    node.nodeType === Node.ELEMENT_NODE && [node, ...node.querySelectorAll("form")].some((one) => one.matches("form") && isInUse(one));

  // What makes an element the same one after a refresh. A row or a fold is known by its link or its form,
  // so that a focused button never comes to stand for another record.
  function keyOf(node) {
    if (node.nodeType !== Node.ELEMENT_NODE) return node.nodeName;
    const own = node.getAttribute("data-key") ?? node.getAttribute("id") ?? node.getAttribute("name");
    if (own !== null) return `${node.nodeName} ${own}`;
    if (node.matches("form")) {
      const fixed = node.matches(".fields") ? "[name=form]" : "[type=hidden]:not([name=once])";
      return ["FORM", node.getAttribute("action"), ...[...node.querySelectorAll(fixed)].map((one) => one.value)].join(" ");
    }
    const within = node.matches("tr, li, details") && node.querySelector("form, a");
    return `${node.nodeName} ${within ? within.getAttribute("href") ?? keyOf(within) : node.classList[0] ?? ""}`;
  }

  function patch(old, fresh) {
    if (old.nodeType !== Node.ELEMENT_NODE) {
      if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
      return;
    }
    if (old.matches("[name=once]") || (old.matches("form") && isInUse(old)) || (old.matches(FIELDS) && isChanged(old))) return;
    for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
      const value = fresh.getAttribute(name);
      if (name === "open" || value === old.getAttribute(name)) continue;
      if (value === null) old.removeAttribute(name);
      else old.setAttribute(name, value);
    }
    const spare = new Map();
    for (const child of old.childNodes) {
      const key = keyOf(child);
      if (!spare.has(key)) spare.set(key, []);
      spare.get(key).push(child);
    }
    const pairs = [...fresh.childNodes].map((child) => [spare.get(keyOf(child))?.shift(), child]);
    const gone = new Set([...spare.values()].flat());
    for (const child of gone) if (!holdsWork(child)) child.remove();
    let next = old.firstChild;
    for (const [kept, child] of pairs) {
      // Text makes way for elements, since moving an element would drop its focus or stop its sound.
      while (next && next !== kept && (gone.has(next) || (kept?.tagName && !next.tagName))) next = next.nextSibling;
      if (kept && kept === next) next = next.nextSibling;
      else old.insertBefore(kept ?? child, next);
      if (kept) patch(kept, child);
    }
  }

  function update(region, fresh) {
    const focused = document.activeElement;
    // A list that was scrolled to its end, such as a conversation, stays there.
    const atEnd = [region, ...region.querySelectorAll("[data-follow]")].filter(
      (list) => "follow" in list.dataset && list.scrollHeight - list.scrollTop - list.clientHeight < 40,
    );
    patch(region, fresh);
    for (const list of atEnd) list.scrollTop = list.scrollHeight;
    if (focused?.isConnected && focused !== document.activeElement) focused.focus({ preventScroll: true });
    region.dispatchEvent(new Event("live-updated", { bubbles: true }));
  }

  // Refreshing

  // A row that moved just as it was aimed at would give the click to another.
  const mustHoldStill = (region) =>
    region.querySelector("[aria-busy=true]") ||
    (Date.now() - movedAt < AIM_MS && region.querySelector(":is(tr, .notice) :is(a, button, input):hover"));

  function showState() {
    document.getElementById("live-lost").hidden = ended || !(lost || failed);
    document.getElementById("live-ended").hidden = !ended;
  }

  async function refresh() {
    for (const region of regions()) {
      const seconds = lost ? Math.min(10, region.dataset.liveEvery ?? 10) : region.dataset.liveEvery;
      if (Date.now() - (refreshedAt.get(region) ?? loadedAt) >= seconds * 1000) stale.add(region);
    }
    if (ended || fetching || Date.now() - fetchedAt < (document.hidden ? HIDDEN_PAUSE_MS : PAUSE_MS)) return;
    // A hidden tab keeps only its counts current: nobody is reading the rest.
    const due = regions().filter((region) => stale.has(region) && (inFrame(region) || !document.hidden) && !mustHoldStill(region));
    if (!due.length) return;
    const whole = !due.every(inFrame);
    const wanted = whole ? regions() : regions().filter(inFrame);
    for (const region of wanted) stale.delete(region);
    fetching = true;
    const askedAt = Date.now();
    try {
      const options = { headers: { "X-Live": "1" }, signal: AbortSignal.timeout(20000) };
      const response = await fetch(whole ? page : counts, options);
      ended ||= new URL(response.url).pathname.endsWith("/sign-in");
      if (!response.ok) throw new Error(response.statusText);
      const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
      // Somebody else may have signed in at this browser since.
      ended ||= fresh.querySelector("script[data-session]")?.dataset.session !== session;
      for (const region of ended ? [] : wanted) {
        const drawn = fresh.getElementById(region.id);
        refreshedAt.set(region, Date.now());
        if (mustHoldStill(region)) stale.add(region);
        else if (drawn) update(region, drawn);
      }
      failed = false;
    } catch {
      failed = true;
      for (const region of wanted) stale.add(region);
    }
    fetching = false;
    // A server that answers slowly is asked less often.
    fetchedAt = Date.now() + (failed ? 4000 : Math.min(4000, 4 * (Date.now() - askedAt)));
    if (ended) leave?.();
    showState();
  }

  function hear({ data: { state, topics } }) {
    lost = state === "lost";
    ended ||= state === "ended";
    document.documentElement.dataset.stream = state;
    for (const region of regions()) {
      if (["*", ...region.dataset.live.split(" ")].some((topic) => topic && topics.includes(topic))) stale.add(region);
    }
    showState();
    refresh();
  }

  const fallBackToPolling = () => hear({ data: { state: "lost", topics: [] } });

  // Without shared workers, each tab has a stream of its own, but only while it is in sight.
  function join() {
    if (leave || ended) return;
    if (window.SharedWorker) {
      const worker = new SharedWorker(stream, { name: session }), { port } = worker;
      worker.onerror = fallBackToPolling;
      port.onmessage = hear;
      leave = () => (port.postMessage("leave"), port.close(), (leave = null));
    } else if (!document.hidden) {
      const worker = new Worker(stream);
      worker.onerror = fallBackToPolling;
      worker.onmessage = hear;
      leave = () => (worker.terminate(), (leave = null));
    }
  }

  addEventListener("pointermove", () => (movedAt = Date.now()), { passive: true });
  addEventListener("pageshow", join);
  addEventListener("pagehide", () => leave?.());
  document.addEventListener("visibilitychange", () => {
    if (!document.hidden) join();
    else if (!window.SharedWorker) leave?.();
    refresh();
  });
  for (const list of document.querySelectorAll("[data-follow]")) list.scrollTop = list.scrollHeight;
  join();
  setInterval(refresh, 250);
})();
