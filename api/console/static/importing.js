// Shows how far a file has got, while the page waits for the answer to its form.
(() => {
  const box = document.getElementById("import-progress");
  const [label, bar] = box.children;
  const sending = label.textContent;
  let timer;

  async function ask(once) {
    try {
      const response = await fetch(`${box.dataset.url}?once=${encodeURIComponent(once)}`);
      const { percent, words } = await response.json();
      if (words) [bar.value, label.textContent] = [percent, words];
    } catch {}
    timer = setTimeout(ask, 700, once);
  }

  function reset() {
    clearTimeout(timer);
    bar.removeAttribute("value");
    [box.hidden, label.textContent] = [true, sending];
  }

  addEventListener("submit", ({ target: form, defaultPrevented }) => {
    if (defaultPrevented || !form.getAttribute("action").includes("/import")) return;
    reset();
    (form.closest(".row") ?? form).after(box);
    box.hidden = false;
    box.scrollIntoView({ block: "nearest" });
    timer = setTimeout(ask, 400, form.elements.once.value);
  });
  addEventListener("pageshow", reset);
})();
