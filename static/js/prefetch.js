// The next page's chart needs plotly.js, which is large. Fetch it while the form is filled in.
(() => {
  if (navigator.connection?.saveData) return;
  const link = document.createElement("link");
  link.rel = "prefetch";
  link.href = document.currentScript.dataset.plotly;
  const prefetch = () => link.isConnected || document.head.append(link);
  for (const event of ["focusin", "change"]) document.querySelector("main").addEventListener(event, prefetch);
})();
