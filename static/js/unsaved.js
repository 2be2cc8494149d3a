// Asks before a link or an action button throws away what was typed.
(() => {
  const form = document.querySelector("#content-main > form");
  let unsaved = false;
  form.addEventListener("input", () => (unsaved = true));
  form.addEventListener("submit", () => (unsaved = false));
  window.addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
})();
