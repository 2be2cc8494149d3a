// Draws the figures that the server computed. Nothing here prices anything.
(() => {
  const blocks = [...document.querySelectorAll("[data-chart]")];
  const CONFIG = { displayModeBar: false, responsive: true, showTips: false };
  const TICK_LABEL_PX = 25;
  // plotly.js injects inline styles for maps, which our policy forbids, unless this id exists.
  const MAP_STYLES_ID = "9f215cf04c5486422605d13261cb87401f4e7763b6296af81e98efbc0130da53";

  function paddedRange(values) {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const pad = (high - low) * 0.05 || 1;
    return [low - pad, high + pad];
  }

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

  function curveFigure(block, spec) {
    const { data, layout } = structuredClone(spec.figure);
    const view = spec.views[block.querySelector("[name=view]:checked").value];
    const ticks = block.querySelectorAll("[name=curve]");
    const x = layout.xaxis;
    if (block.querySelector("[name=zoom]").checked) {
      x.range = [spec.consumption / 2, Math.min(x.range[1], Math.max(spec.consumption * 1.5, 2))];
    }
    x.ticktext = spacedLabels(x, block.clientWidth - 90);

    // The scale follows the points in view. Kč per kWh soars near zero, so that end is left out.
    const from = view === spec.views.per_kwh ? Math.max(x.range[0], spec.consumption / 4) : x.range[0];
    const inView = [];
    const onlyOffScale = [...ticks].every((tick, index) => !tick.checked || spec.offScale.includes(index));
    data.forEach((trace, index) => {
      trace.y = view.y ? view.y[index] : trace.y;
      trace.visible = ticks[index].checked;
      if (view === spec.views.per_kwh) trace.line.shape = "spline";
      const setsScale = trace.visible && (onlyOffScale || !spec.offScale.includes(index));
      trace.hovertemplate =
        `%{fullData.name}<br>%{x:,.3~f} MWh: %{y:${view.format}} ${view.unit}<extra></extra>`;
      const points = trace.x.map((at, i) => [at, trace.y[i]]).filter(([, y]) => y !== null);
      points.forEach(([at, y], i) => {
        const reachesIn = (points[i + 1]?.[0] ?? at) >= from && (points[i - 1]?.[0] ?? at) <= x.range[1];
        if (setsScale && reachesIn) inView.push(y);
      });
    });
    layout.yaxis.title.text = view.title;
    if (inView.length) layout.yaxis.range = paddedRange(inView);
    return { data, layout };
  }

  function start(block) {
    const spec = JSON.parse(document.getElementById(block.dataset.chart).textContent);
    const draw = () => {
      const { data, layout } = spec.views ? curveFigure(block, spec) : spec.figure;
      return Plotly.react(block.querySelector(".chart"), data, layout, CONFIG);
    };
    block.addEventListener("change", draw);
    matchMedia("print").addEventListener("change", () => {
      const chart = block.querySelector(".chart");
      Plotly.relayout(chart, { width: chart.clientWidth, height: chart.clientHeight });
    });
    draw();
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
