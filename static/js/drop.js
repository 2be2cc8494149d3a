// Refuses too many or too large files before they are sent, and shows that they are on their way.
(() => {
  const form = document.getElementById("drop");
  const input = form.elements.documents;
  const { mostBytes, mostFiles, tooMuch } = form.dataset;
  input.addEventListener("change", () => {
    const bytes = [...input.files].reduce((sum, file) => sum + file.size, 0);
    const isOver = bytes > Number(mostBytes) || input.files.length > Number(mostFiles);
    input.setCustomValidity(isOver ? tooMuch : "");
    input.reportValidity();
  });
  form.addEventListener("submit", () => (form.querySelector("progress").hidden = false));
})();
