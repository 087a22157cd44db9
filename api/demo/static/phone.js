// The demo's phone. It only shows and forwards: every answer comes from the real conversation.

import { follow, lead, reloadConsole, startFrom } from "./office.js";
import { meterPhoto } from "./meter.js";

const byId = (id) => document.getElementById(id);
const each = (selector, act) => document.querySelectorAll(selector).forEach(act);
const [phone, who, messages] = ["phone", "who", "messages"].map(byId);
const { language } = phone.dataset;
const chatAddress = () => `/demo/chats/${who.value}/${phone.dataset.channel}`;
let opened;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const withLinks = (text) => text.split(/(http:\/\/127\.0\.0\.1:\d+\/[\w/-]+)/).map(
  (piece, index) => (index % 2 ? element("a", { href: piece, target: "_blank" }, piece) : piece));

const fileLink = ({ url, name, picture }) => element("a", { href: url, target: "_blank", className: "file" },
  picture ? element("img", { src: url, alt: name, onload: scrollDown }) : name);

const buttonRow = (row) => element("div", { className: "row" }, ...row.map(([label, value]) =>
  element("button", { onclick: () => send({ pressed: value, text: label }) }, label)));

function scrollDown() {
  messages.scrollTop = messages.scrollHeight;
}

async function refresh() {
  const asked = () => `${chatAddress()}?language=${language}&after=${messages.children.length}`;
  const address = asked();
  const chat = await (await fetch(address)).json();
  if (address !== asked()) return; // another chat was opened, or another refresh came first
  byId("now").textContent = chat.now;
  byId("number").textContent = chat.phone;
  for (const message of chat.messages) {
    messages.append(element("li", { className: message.mine ? "mine" : message.aside ? "aside" : "theirs" },
      element("div", { className: "bubble" }, element("div", {}, ...message.files.map(fileLink)), ...withLinks(message.text),
        element("small", {}, message.note)),
      ...message.buttons.map(buttonRow)));
    byId("contact").hidden = !message.ask_contact;
  }
  if (!chat.messages.length) return;
  scrollDown();
  await follow(chatAddress());
}

async function send(fields, photos = []) {
  each(".sheet", (sheet) => { sheet.hidden = true; });
  await opened;
  lead();
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.append(name, value);
  for (const photo of photos) body.append("photo", photo);
  await fetch(`${chatAddress()}?language=${language}`, { method: "POST", body });
  await refresh();
}

function takeText() {
  const { value } = byId("text");
  byId("text").value = "";
  return value;
}

function openChat() {
  phone.dataset.channel = document.querySelector("[name=channel]:checked").value;
  byId("hint").textContent = who.selectedOptions[0].dataset.hint;
  each(".sheet, #contact", (part) => { part.hidden = true; });
  each(".taps", (taps) => { taps.hidden = taps.dataset.who !== who.value; });
  messages.replaceChildren();
  opened = Promise.all([startFrom(chatAddress()), fetch(chatAddress(), { method: "PUT" })]);
  return opened.then(refresh);
}

async function moveClock(move) {
  each("[data-move]", (button) => { button.disabled = true; });
  await fetch(`/demo/clock/${move}`, { method: "POST" });
  each("[data-move]", (button) => { button.disabled = false; });
  reloadConsole();
}

each("#who, [name=channel]", (picker) => { picker.onchange = openChat; });
each("[data-text]", (button) => { button.onclick = () => send({ text: button.dataset.text }); });
each("[data-contact]", (button) => { button.onclick = () => send({ contact: "own" }); });
each("[data-move]", (button) => { button.onclick = () => moveClock(button.dataset.move); });
each("[data-sheet]", (button) => {
  button.onclick = () => each(".sheet", (sheet) => { sheet.hidden = sheet.id !== button.dataset.sheet || !sheet.hidden; });
});
byId("composer").onsubmit = (event) => {
  event.preventDefault();
  if (byId("text").value.trim()) send({ text: takeText() });
};
byId("choose").onclick = () => byId("files").click();
byId("files").onchange = async ({ target }) => {
  await send({ text: takeText(), own: "yes" }, [...target.files]);
  target.value = "";
};
const meterShows = async () => (await fetch(`/demo/meters/${who.value}`)).json();
each("[data-snap]", (button) => {
  button.onclick = async () =>
    send({}, await Promise.all((await meterShows()).map((reading, index) => meterPhoto(reading, `T${index + 1}`))));
});
each("[data-reading]", (button) => { button.onclick = async () => send({ text: (await meterShows()).join(" ") }); });

await openChat();
setInterval(() => refresh().then(() => true, () => false).then((reached) => { byId("trouble").hidden = reached; }), 250);
