// The console beside the phone. It goes to the page that shows what the phone has just done.

const [frame, staff, following] = ["console", "staff", "follow"].map((id) => document.getElementById(id));
let known = {}; // the marks of the customer's pages, as last seen
let led = false; // whether the visitor has used the phone since they last touched the console
let result; // the page that shows what their last message changed
let turn = Promise.resolve();

const placesOf = async (chat) => (await fetch(`${chat}/places`)).json();
const inTurn = (step) => (turn = turn.then(step, step));

export const startFrom = (chat) => inTurn(async () => {
  led = false;
  known = await placesOf(chat);
});

export function lead() {
  led = true;
  result = undefined;
}

export const follow = (chat) => inTurn(async () => {
  const before = known;
  known = await placesOf(chat);
  if (!led || !following.checked) return;
  const paths = Object.keys(known), here = frame.contentWindow.location.pathname.replace("/console", "");
  const changed = paths.find((path) => known[path] !== before[path]);
  if (result && !changed) return;
  result = changed;
  // An open case or conversation keeps itself current.
  if (!changed && here in known && /^\/(cases|conversations)\/\d/.test(here)) return;
  frame.contentWindow.location.replace(`/console${result ?? paths.at(-1)}`);
});

export function reloadConsole() {
  led = false;
  frame.contentWindow.location.reload();
}

frame.addEventListener("load", () => {
  for (const touch of ["pointerdown", "keydown"]) frame.contentWindow.addEventListener(touch, () => (led = false));
});
staff.onchange = async () => {
  await fetch(`/demo/staff/${staff.value}`, { method: "POST" });
  reloadConsole();
};
