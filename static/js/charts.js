// Draws the figures that the server computed. Nothing here prices anything.
(() => {
  const blocks = [...document.querySelectorAll("[data-chart]")];
  const CONFIG = { displayModeBar: false, responsive: true, showTips: false };
  const TICK_LABEL_PX = 25;
  const Y_LABELS_PX = 55;
  // plotly.js injects inline styles for maps, which our policy forbids, unless this id exists.
  const MAP_STYLES_ID = "9f215cf04c5486422605d13261cb87401f4e7763b6296af81e98efbc0130da53";

  // Band edges crowd near zero: keep their grid lines, and drop labels that would collide.
  function spacedLabels(axis, width) {
    const pixels = width / (axis.range[1] - axis.range[0]);
    let last = -Infinity;
    return axis.tickvals.map((value, index) => {
      if (value < axis.range[0] || (value - last) * pixels < TICK_LABEL_PX) return "";
      last = value;
      return axis.ticktext[index];
    });
  }

  function start(block) {
    const { data, layout } = JSON.parse(document.getElementById(block.dataset.chart).textContent).figure;
    if (layout.xaxis.tickvals) {
      layout.xaxis.ticktext = spacedLabels(layout.xaxis, block.clientWidth - layout.margin.r - Y_LABELS_PX);
    }
    matchMedia("print").addEventListener("change", () => {
      const chart = block.querySelector(".chart");
      Plotly.relayout(chart, { width: chart.clientWidth, height: chart.clientHeight });
    });
    Plotly.react(block.querySelector(".chart"), data, layout, CONFIG);
  }

  function loadPlotly() {
    const script = document.createElement("script");
    script.id = MAP_STYLES_ID;
    script.src = blocks[0].dataset.plotly;
    script.onload = () => blocks.forEach(start);
    script.onerror = () => {
      for (const chart of document.querySelectorAll(".chart")) chart.textContent = chart.dataset.failed;
    };
    document.head.append(script);
  }

  function loadWhenSeen() {
    const observer = new IntersectionObserver((entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      observer.disconnect();
      loadPlotly();
    });
    blocks.forEach((block) => observer.observe(block));
  }

  // plotly.js is large, so it waits for the page; on a metered connection, for the visitor too.
  if (blocks.length) {
    window.addEventListener("load", navigator.connection?.saveData ? loadWhenSeen : loadPlotly);
  }
})();
