// Enter sends a conversation's message, and Shift+Enter breaks its line.
const COMPOSER = "form[action$='/send'] textarea";

addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.shiftKey || event.isComposing || !event.target.matches(COMPOSER)) return;
  event.preventDefault();
  event.target.form.requestSubmit();
});

// On a phone the keyboard would cover the conversation.
if (matchMedia("(pointer: fine)").matches) document.querySelector(`[data-own] ${COMPOSER}`)?.focus({ preventScroll: true });
