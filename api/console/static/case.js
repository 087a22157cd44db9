// Tells the server that this case is open here, and how far it has been read.
(() => {
  const { address, csrf } = document.currentScript.dataset;
  const tab = Math.random().toString(36).slice(2);
  const latest = () => document.querySelector("[data-last-event]").dataset.lastEvent;
  const send = (fields) => navigator.sendBeacon(address, new URLSearchParams({ csrf, tab, ...fields }));
  let read = "0";

  function report() {
    if (!document.getElementById("live-ended").hidden) return;
    if (!document.hidden) read = latest();
    send({ read });
  }

  // The server marks what it takes for unread. Once marked, an event stays so for as long as the page is open.
  const unread = new Set();
  function keepMarks() {
    for (const event of document.querySelectorAll(".timeline > li")) {
      if (event.classList.contains("unread")) unread.add(event.dataset.key);
      else if (unread.has(event.dataset.key)) event.classList.add("unread");
    }
  }

  const reportNews = () => !document.hidden && latest() !== read && report();
  addEventListener("live-updated", () => (keepMarks(), reportNews()));
  document.addEventListener("visibilitychange", reportNews);
  addEventListener("pageshow", report);
  addEventListener("pagehide", () => send({ left: "yes" }));
  setInterval(report, 20000);
  keepMarks();
})();
