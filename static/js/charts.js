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

  // The stylesheet decides when a key names the lines, which frees the right margin.
  function hasKey(block) {
    return Boolean(block.querySelector(".chart-key")?.offsetParent);
  }

  function draw(block) {
    const chart = block.querySelector(".chart");
    const { data, layout } = JSON.parse(document.getElementById(block.dataset.chart).textContent).figure;
    if (hasKey(block)) {
      layout.margin.r = parseFloat(getComputedStyle(chart).getPropertyValue("--right"));
      layout.annotations = layout.annotations.filter((note) => note.name !== "line-name");
    }
    if (layout.xaxis.tickvals) {
      layout.xaxis.ticktext = spacedLabels(layout.xaxis, chart.clientWidth - layout.margin.r - Y_LABELS_PX);
    }
    return Plotly.react(chart, data, layout, CONFIG);
  }

  function redrawWhenKeyToggles(block) {
    let hadKey = hasKey(block);
    window.addEventListener("resize", () => {
      if (hasKey(block) === hadKey) return;
      hadKey = !hadKey;
      draw(block);
    });
  }

  function fitWhenPrinted(chart) {
    matchMedia("print").addEventListener("change", () => {
      Plotly.relayout(chart, { width: chart.clientWidth, height: chart.clientHeight });
    });
  }

  function start(block) {
    if (block.querySelector(".sketch")) redrawWhenKeyToggles(block);
    else fitWhenPrinted(block.querySelector(".chart"));
    draw(block).then(() => block.classList.add("drawn"));
  }

  function loadPlotly() {
    const script = document.createElement("script");
    script.id = MAP_STYLES_ID;
    script.src = blocks[0].dataset.plotly;
    script.onload = () => blocks.forEach(start);
    script.onerror = () => {
      // A chart that came with an SVG keeps it, and needs no apology.
      for (const chart of document.querySelectorAll(".chart[data-failed]")) chart.textContent = chart.dataset.failed;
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
