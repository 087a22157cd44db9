// The server does a repeated form only once, but a second click would hide an answer that is shown only once.
addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post") return;
  if (form.ariaBusy === "true") event.preventDefault();
  form.ariaBusy = "true";
  setTimeout(() => (form.ariaBusy = null), 10000);
});

addEventListener("pageshow", () => {
  for (const form of document.forms) form.ariaBusy = null;
});

// On a phone the row of shortcuts scrolls sideways, and the page's own may be out of sight.
const current = document.querySelector(".shortcuts [aria-current]");
if (current) current.parentElement.scrollLeft = current.offsetLeft - 48;

// On a wide screen the menu scrolls by itself.
const entry = document.querySelector(".menu [aria-current]"), menu = entry?.closest(".menu");
if (entry) menu.scrollTop = entry.offsetTop + 3 * entry.offsetHeight - menu.clientHeight;

// Speech input and unsteady hands set single keys off by accident, so they can be turned off in each browser.
const singleKeys = document.getElementById("single-keys");
if (singleKeys) {
  const recall = () => (singleKeys.checked = localStorage.getItem("luys-single-keys") !== "off");
  singleKeys.addEventListener("change", () => localStorage.setItem("luys-single-keys", singleKeys.checked ? "on" : "off"));
  addEventListener("storage", recall);
  addEventListener("pageshow", recall);
  recall();
}

// A key that types no Latin letter counts by its place, so that shortcuts work in an Armenian layout too.
addEventListener("keydown", (event) => {
  const { target, code, key = "" } = event;
  if (key === "Enter" && (event.ctrlKey || event.metaKey) && target.matches("textarea")) return target.form?.requestSubmit();
  if (!singleKeys?.checked || event.ctrlKey || event.metaKey || event.altKey || event.repeat) return;
  if (target.matches("input:not([type=checkbox], [type=radio]), textarea, select")) return;
  const letter = /^[a-z]$/i.test(key) ? key.toUpperCase() : /^Key(.)$/.exec(code)?.[1];
  const search = document.querySelector("[role=search] input");
  if (letter) {
    document.querySelector(`a[aria-keyshortcuts="${letter}"]`)?.click();
  } else if (search && (code === "Slash" || key === "/")) {
    event.preventDefault();
    search.focus();
    search.select();
  }
});

addEventListener("change", ({ target }) => {
  if (target.dataset.ticks) for (const box of document.getElementsByName(target.dataset.ticks)) box.checked = target.checked;
});

// A tab that is out of sight shows in its title how many alerts wait.
const title = document.title;
function countInTitle() {
  const count = document.hidden && document.getElementById("menu/alerts")?.textContent;
  document.title = count ? `(${count}) ${title}` : title;
}
addEventListener("live-updated", countInTitle);
document.addEventListener("visibilitychange", countInTitle);
