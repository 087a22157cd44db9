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
