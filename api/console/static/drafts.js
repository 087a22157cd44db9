// Keeps what is typed into any form that has a text area, until that form is sent and accepted.
// Drafts stay in this browser and belong to one member of staff. See "Drafts" in docs/console.md.
(() => {
  const { owner, done, restored, discard } = document.currentScript.dataset;
  const PREFIX = "luys-draft ", SENDING = "luys-sending", KEPT_MS = 12 * 3600 * 1000;
  // These hidden fields differ from one drawing of a form to the next. The others say what it is about.
  const PASSING = ["csrf", "once", "seen", "was", "previewed"];
  const TYPED = "textarea, select, input:not([type=hidden], [type=password], [type=file])";
  try {
    localStorage.length;
  } catch {
    return; // The browser is set to store nothing.
  }

  const isTick = (field) => field.matches("[type=checkbox], [type=radio]");
  const nameOf = (field) => (isTick(field) ? `${field.name}=${field.value}` : field.name);
  const valueOf = (field) => (isTick(field) ? field.checked : field.value);
  const fieldsOf = (form) => [...form.querySelectorAll(TYPED)];
  const keepsDrafts = (form) => owner && form?.matches("[method=post]:has(textarea)");
  const read = (key) => JSON.parse(localStorage.getItem(key));

  function keyOf(form) {
    const about = [...form.querySelectorAll("[type=hidden]")].filter((field) => !PASSING.includes(field.name));
    return PREFIX + JSON.stringify([form.getAttribute("action"), about.map((field) => [field.name, field.value])]);
  }

  function forget(isOver) {
    for (const key of Object.keys(localStorage)) if (key.startsWith(PREFIX) && isOver(key)) localStorage.removeItem(key);
  }

  // Only the fields that were touched are kept, so that the others follow the record.
  function save(form, touched) {
    const key = keyOf(form), values = read(key)?.values ?? {};
    for (const field of fieldsOf(form)) {
      if (!touched.includes(field.name)) continue;
      const asDrawn = valueOf(field) === (isTick(field) ? field.defaultChecked : field.defaultValue);
      if (asDrawn && !("sent" in form.dataset)) delete values[nameOf(field)];
      else values[nameOf(field)] = valueOf(field);
    }
    try {
      if (Object.keys(values).length) localStorage.setItem(key, JSON.stringify({ owner, at: Date.now(), values }));
      else localStorage.removeItem(key);
    } catch {} // The store is full. The text is still on the page.
  }

  const met = new WeakSet();
  function restore() {
    for (const form of document.forms) {
      if (met.has(form) || !keepsDrafts(form)) continue;
      met.add(form);
      const draft = read(keyOf(form));
      const values = draft?.owner === owner ? draft.values : {};
      const differing = fieldsOf(form).filter((field) => (values[nameOf(field)] ?? valueOf(field)) !== valueOf(field));
      for (const field of differing) field[isTick(field) ? "checked" : "value"] = values[nameOf(field)];
      if (differing.length) showRestored(form);
    }
  }

  function showRestored(form) {
    for (let fold = form.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
    const note = Object.assign(document.createElement("p"), { className: "draft" });
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: discard });
    button.onclick = () => {
      localStorage.removeItem(keyOf(form));
      form.reset();
      note.remove();
      form.querySelector("textarea").focus();
    };
    note.append(restored, " ", button);
    form.prepend(note);
  }

  addEventListener("input", ({ target }) => keepsDrafts(target.form) && save(target.form, [target.name]));
  addEventListener("live-updated", restore);
  addEventListener("submit", ({ target: form }) => {
    const action = form.getAttribute("action") ?? "", sent = new FormData(form);
    if (/\/sign-out(\?|$)/.test(action)) return forget(() => true);
    // A script may have filled in the text, with no input event.
    if (keepsDrafts(form)) save(form, [...form.querySelectorAll("textarea")].map((field) => field.name));
    // A preview's button sends the fields of the form that it came from, and so ends that form's draft.
    const ended = Object.keys(localStorage).filter((key) => {
      if (!key.startsWith(PREFIX)) return false;
      const [drafted, about] = JSON.parse(key.slice(PREFIX.length));
      return drafted === action && about.every(([name, value]) => sent.getAll(name).includes(value));
    });
    sessionStorage.setItem(SENDING, JSON.stringify(ended));
  });

  const accepted = done ? JSON.parse(sessionStorage.getItem(SENDING)) ?? [] : [];
  sessionStorage.removeItem(SENDING);
  forget((key) => accepted.includes(key) || Date.now() - read(key).at > KEPT_MS || (owner && read(key).owner !== owner));
  restore();
})();
