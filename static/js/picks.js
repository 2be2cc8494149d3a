// Stops at the most offers that fit side by side, and keeps ticks across pages and sorting.
(() => {
  const form = document.getElementById("picks");

  function update() {
    const picked = new FormData(form).getAll("pick");
    for (const box of form.querySelectorAll("[type=checkbox]")) {
      box.disabled = !box.checked && picked.length >= Number(form.dataset.most);
    }
    for (const link of form.querySelectorAll("[data-keeps-picks]")) {
      const url = new URL(link.href);
      url.searchParams.delete("pick");
      picked.forEach((id) => url.searchParams.append("pick", id));
      link.href = url;
    }
  }

  form.addEventListener("change", update);
  window.addEventListener("pageshow", update);
})();
