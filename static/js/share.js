document.getElementById("copy-link").addEventListener("click", async ({ currentTarget }) => {
  const link = document.getElementById("share-url");
  const status = document.getElementById("copy-status");
  try {
    await navigator.clipboard.writeText(link.value);
    status.textContent = currentTarget.dataset.done;
  } catch {
    // The clipboard needs HTTPS and the visitor's permission.
    link.select();
    status.textContent = currentTarget.dataset.failed;
  }
});
