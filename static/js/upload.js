// Refuses an oversized file before it is sent, and shows that a large one is being read.
(() => {
  const form = document.getElementById("upload");
  const input = form.elements.file;
  input.addEventListener("change", () => {
    const tooLarge = input.files[0]?.size > Number(input.dataset.most);
    input.setCustomValidity(tooLarge ? input.dataset.tooLarge : "");
    input.reportValidity();
  });
  form.addEventListener("submit", () => (form.querySelector("progress").hidden = false));
})();
