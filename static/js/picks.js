// Stops at the most offers that fit side by side or in the chart, and keeps ticks across pages.
(() => {
  function update() {
    for (const form of document.querySelectorAll("form[data-most]")) {
      const boxes = [...form.elements].filter((element) => element.type === "checkbox");
      const ticked = boxes.length && new FormData(form).getAll(boxes[0].name).length;
      for (const box of boxes) {
        if ("fixed" in box.dataset) box.checked = true;
        box.disabled = !box.checked && ticked >= Number(form.dataset.most);
      }
    }
    const picked = new FormData(document.getElementById("picks")).getAll("pick");
    for (const link of document.querySelectorAll("[data-keeps-picks]")) {
      const url = new URL(link.href);
      url.searchParams.delete("pick");
      picked.forEach((id) => url.searchParams.append("pick", id));
      link.href = url;
    }
  }

  document.addEventListener("change", update);
  window.addEventListener("pageshow", update);
})();
