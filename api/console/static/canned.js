// A canned answer goes in at the cursor of its form's text, so that nothing typed is lost.
addEventListener("click", (event) => {
  const button = event.target.closest("[data-canned]");
  const field = button?.closest("form").querySelector("textarea");
  if (!field) return;
  const at = field.selectionEnd;
  const before = /\S$/.test(field.value.slice(0, at)) ? "\n" : "";
  const after = /^\S/.test(field.value.slice(at)) ? "\n" : "";
  field.setRangeText(before + button.dataset.canned + after, at, at, "end");
  field.rows = Math.max(field.rows, Math.min(14, field.value.split("\n").length + Math.ceil(field.value.length / 80)));
  field.dispatchEvent(new Event("input", { bubbles: true }));
  button.closest("form details")?.removeAttribute("open");
  field.focus();
});
