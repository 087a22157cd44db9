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

// By the key's place, so that it works on an Armenian keyboard too.
addEventListener("keydown", (event) => {
  const search = document.querySelector("[role=search] input");
  if (event.code !== "Slash" || event.ctrlKey || event.metaKey) return;
  if (!search || event.target.matches("input, textarea, select")) return;
  event.preventDefault();
  search.focus();
  search.select();
});
