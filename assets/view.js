// Fills the page's slots with the view that the server sent.
// Parts marked "$rule" hold a value for every rule on the map (see components/reports/by_rule.py), so that choosing
// another rule is a look-up here, with no request.
window.baglimit = window.baglimit || {};

window.baglimit.view = (() => {
  const LIMITS = ["bag_limit", "min_size"];
  const CONFIG = { displayModeBar: false, displaylogo: false, showSendToCloud: false, showTips: false };
  const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };
  const POLL_MS = 300, REST_MS = 500, RETRY_MS = 3000, MAIN_FIGURE_FIRST_MS = 30;
  const plots = new Map();
  let view, cell, frame, beginning, nextPlot, plotlyLoading, shown, worded;

  function lookUp(part) {
    const [rows, columns, width] = part.$rule;
    const index = (cell[0] % rows) * columns + (cell[1] % columns);
    if (part.values) return part.values[index];
    if (!part.numbers) {
      const text = atob(part.packed);
      const bytes = new Uint8Array(text.length);
      for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
      part.numbers = new Float32Array(bytes.buffer);
    }
    return Array.from(part.numbers.subarray(index * width, (index + 1) * width));
  }

  // Arrays of numbers keep their identity, which is how Plotly.react knows not to compute them again.
  function resolve(part) {
    if (Array.isArray(part)) return part[0]?.constructor === Object ? part.map(resolve) : part;
    if (part?.constructor !== Object) return part;
    if (part.$rule) return lookUp(part);
    return Object.fromEntries(Object.entries(part).map(([name, item]) => [name, resolve(item)]));
  }

  /** The chosen rule's place on the map, or nothing if it is not on the map. */
  function chosenCell() {
    if (!view?.axes.bag_limit || view.axes.groups) return undefined;
    const found = LIMITS.map((field) => {
      const { values, current } = view.axes[field];
      const text = window.baglimit.state.get(field);
      return values.indexOf(text === undefined ? current : text === "none" ? null : Number(text));
    });
    return found.includes(-1) ? undefined : found;
  }

  function choose(place) {
    if (view.axes.groups) return window.baglimit.plan.choose(view.axes.groups, LIMITS.map((field, i) => view.axes[field].values[place[i]]));
    const texts = LIMITS.map((field, i) => [field, String(view.axes[field].values[place[i]] ?? "none")]);
    window.baglimit.state.set(Object.fromEntries(texts));
  }

  function clicked({ points: [point] }) {
    choose(LIMITS.map((field, i) => {
      const gaps = view.axes[field].places.map((place) => Math.abs(place - (i ? point.y : point.x)));
      return gaps.indexOf(Math.min(...gaps));
    }));
  }

  const resizes = new ResizeObserver(() => soon());

  // A plot's element outlives the components round it, so that new numbers redraw it without a flicker.
  function plotIn(holder) {
    const name = holder.dataset.plot;
    if (!plots.has(name)) {
      const plot = { node: document.createElement("div") };
      plots.set(name, plot);
      plot.node.addEventListener("pointermove", () => plot.behind && !plot.moving && drawInFull(plot), true);
    }
    const plot = plots.get(name);
    if (plot.node.parentNode !== holder) {
      holder.replaceChildren(plot.node);
      resizes.observe(holder);
    }
    return plot;
  }

  /** Type and margins grow with the page's own, as on a projector. */
  function enlarged(part, factor, within = "") {
    if (factor === 1) return part;
    if (Array.isArray(part)) return part[0]?.constructor === Object ? part.map((item) => enlarged(item, factor)) : part;
    if (part?.constructor !== Object) return part;
    const grows = (name) => within === "margin" || (within.endsWith("font") && name === "size");
    const entries = Object.entries(part).map(([name, item]) => [name, grows(name) ? factor * item : enlarged(item, factor, name)]);
    return Object.fromEntries(entries);
  }

  /** Plotly takes longer to start than all the rest, so it is fetched at once but run after the answer is on screen. */
  function loadPlotly() {
    return (plotlyLoading ??= new Promise((onload) => {
      const script = Object.assign(document.createElement("script"), { src: document.getElementById("plotly").href, onload });
      script.onerror = () => setTimeout(() => (plotlyLoading = script.remove()), RETRY_MS);
      document.head.append(script);
    }));
  }

  const drawable = (figure) => enlarged(resolve(figure), parseFloat(getComputedStyle(document.documentElement).fontSize) / 16);
  const asText = (part) => JSON.stringify(part, (name, value) => (name === "hovertext" ? undefined : value));

  /** A figure in three parts, as text to compare: its shapes, the heights of its bars and lines, and all else. */
  function partsOf({ data, layout }, size) {
    const rest = [data.map((trace) => (trace.type === "contour" ? trace : { ...trace, y: 0 })), { ...layout, shapes: 0 }, size];
    return { shapes: asText(layout.shapes), heights: asText(data.map(({ y }) => y)), rest: asText(rest) };
  }

  function drawInFull(plot) {
    const { data, layout } = drawable(plot.figure);
    plot.behind = false;
    Plotly.react(plot.node, data, { ...layout, ...plot.size }, CONFIG);
  }

  /** For another rule, plotly moves shapes, and heights on a fixed axis, in a fraction of the time that it takes to redraw. */
  function draw(plot, figure, size) {
    const next = drawable(figure), { data, layout } = next, parts = partsOf(next, size), drawn = plot.parts;
    const [moves, rises, changes] = ["shapes", "heights", "rest"].map((name) => parts[name] !== drawn?.[name]);
    const isNew = plot.figure !== figure;
    // Hover text catches up when the pointer comes to it. A map's does not depend on the chosen rule.
    plot.behind ||= isNew || !layout.meta?.chooses_rule;
    Object.assign(plot, { figure, size, cell, parts });
    if (changes || (isNew && (moves || rises)) || (rises && !layout.yaxis?.range)) {
      drawInFull(plot);
      if (!drawn && layout.meta?.chooses_rule) plot.node.on("plotly_click", clicked);
      return plot.node.classList.toggle("chooses-rule", Boolean(layout.meta?.chooses_rule));
    }
    if (moves) Plotly.relayout(plot.node, { shapes: layout.shapes });
    if (!rises) return;
    plot.moving = true;
    Plotly.animate(plot.node, { data: data.map(({ y }) => ({ y })) }, AT_ONCE).finally(() => (plot.moving = false));
  }

  /** One plot to a frame, so that the main figure reaches the screen first. */
  function drawPlots(holders) {
    const due = holders.filter(([holder, size]) => {
      const figure = view.plots[holder.dataset.plot];
      if (!figure || !size.width) return false;
      const plot = plotIn(holder);
      return plot.figure !== figure || asText([plot.cell, plot.size]) !== asText([cell, size]);
    });
    const [holder, size] = due[0] ?? [];
    // A plan's totals are what an edit waits for, so they reach the screen before its map is begun.
    const waits = view.axes.groups && worded !== view;
    worded = view;
    if (holder && shown && !window.Plotly) loadPlotly();
    else if (holder && shown && !waits && !plotIn(holder).moving) draw(plotIn(holder), view.plots[holder.dataset.plot], size);
    clearTimeout(nextPlot);
    if (holder) nextPlot = setTimeout(soon, MAIN_FIGURE_FIRST_MS);
    document.body.classList.toggle("drawing", Boolean(holder));
  }

  function markTable(table) {
    const current = LIMITS.map((field) => view.axes[field].values.indexOf(view.axes[field].current));
    for (const [name, [row, column]] of Object.entries({ chosen: cell, current })) {
      table.querySelector(`td.${name}`)?.classList.remove(name);
      table.querySelector("tbody")?.rows[row]?.cells[column + 1].classList.add(name);
    }
  }

  function rich(text) {
    const lowered = () => Object.assign(document.createElement("sub"), { textContent: "MSY" });
    return text.split("B_MSY").flatMap((part, i) => (i ? ["B", lowered(), part] : [part]));
  }

  function paint() {
    cancelAnimationFrame(frame);
    frame = undefined;
    if (window.baglimit.state.isLeaving()) return;
    for (const slot of document.querySelectorAll("[data-text]")) {
      const text = resolve(view.text[slot.dataset.text]) ?? "";
      if (slot.written !== text) slot.replaceChildren(...rich((slot.written = text)));
    }
    document.body.classList.toggle("lacks-data", Boolean(document.querySelector(".lacking")));
    // React may have reused a plot's holder for something else.
    for (const [name, { node }] of plots) if (node.parentNode && node.parentNode.dataset.plot !== name) node.remove();
    const holders = [...document.querySelectorAll("[data-plot]")];
    drawPlots(holders.map((holder) => [holder, { width: holder.clientWidth, height: holder.clientHeight }]));
    document.querySelectorAll("progress").forEach((bar) => (bar.value = view.progress ?? 0));
    window.baglimit.forms.showValues();
    window.baglimit.plan.show();
    if (view.axes.bag_limit) document.querySelectorAll(".rule-table").forEach(markTable);
  }

  function soon() {
    frame ??= requestAnimationFrame(paint);
  }

  /** Shows a change of rule at once, and says whether that was all that had to be done. */
  function follow(fields) {
    const found = chosenCell();
    if (!found) return false;
    if (String(found) !== String(cell)) {
      cell = found;
      soon();
    }
    return fields.every((field) => LIMITS.includes(field)) && !view.axes.asks && !document.querySelector("#notices .notice");
  }

  const outsidePlots = ({ target }) => target.isConnected && !target.closest?.(".plot, [data-text]");
  const watcher = new MutationObserver((records) => records.some(outsidePlots) && soon());

  /** A page's first view. Dash may hand it over before React has put that page in the document. */
  function begin(first) {
    const page = document.querySelector("[data-start]");
    cancelAnimationFrame(beginning);
    if (!page) return (beginning = requestAnimationFrame(() => begin(first)));
    for (const { node } of plots.values()) window.Plotly?.purge(node);
    plots.clear();
    resizes.disconnect();
    view = undefined;
    window.baglimit.state.begin(page);
    for (const id of ["panel", "key-figures"]) {
      watcher.observe(document.getElementById(id), { childList: true, subtree: true, attributeFilter: ["data-plot", "data-edit", "data-value"] });
    }
    // The words reach the screen before any figure is begun.
    shown = false;
    arrived(first, true);
    requestAnimationFrame(() => setTimeout(() => {
      shown = true;
      paint();
      setTimeout(window.baglimit.state.fillFolds, MAIN_FIGURE_FIRST_MS);
    }));
  }

  function arrived(next, sameRegions) {
    const { state } = window.baglimit;
    if (next.go) return state.go(next.go);
    document.body.classList.toggle("sketched", Boolean(next.sketch && view.sketch));
    if (next.sketch) next = { ...view, ...next, text: { ...view.text, ...next.text }, plots: { ...view.plots, ...next.plots } };
    else if (next.progress !== null) state.askLater(POLL_MS, { full: true });
    else if (next.more) state.askLater(view ? REST_MS : 0, { full: true, can_wait: true });
    view = next;
    cell = chosenCell() ?? view.cell;
    if (sameRegions) paint();
    else soon();
    if (next.sketch) state.askLater(MAIN_FIGURE_FIRST_MS, {});
  }

  return { begin, arrived, follow, choose, loadPlotly };
})();
