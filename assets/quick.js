// Redraws a plot for another rule by moving what plotly has already drawn, which is far quicker than a full redraw.
// It knows shapes, bars and stacked steps on linear axes. The plot's hover text stays as it was until a full redraw.
window.baglimit = window.baglimit || {};

window.baglimit.quick = (() => {
  const PLACES = ["x0", "x1", "xanchor", "yanchor"];
  const same = (one, other, except = []) => {
    const text = (part) => JSON.stringify(part, (name, value) => (except.includes(name) ? undefined : value));
    return text(one) === text(other);
  };
  const byRule = (part) => part?.constructor === Object && (part.$rule || Object.values(part).some(byRule));
  const isStack = (trace) => trace.stackgroup && trace.line.shape === "hv";

  function moveShape(element, drawn, shape, { xaxis, yaxis }) {
    const [x, y] = shape.type === "circle" ? ["xanchor", "yanchor"] : ["x0"];
    const across = xaxis.l2p(shape[x]), down = y ? yaxis.l2p(shape[y]) - yaxis.l2p(drawn[y]) : 0;
    for (const part of [element, ...element.querySelectorAll("[clip-path]")]) part.removeAttribute("clip-path");
    element.setAttribute("transform", `translate(${across - xaxis.l2p(drawn[x])},${down})`);
    element.style.display = across < -1 || across > xaxis._length + 1 ? "none" : "";
  }

  function moveBars(group, { y }, { yaxis }) {
    group.querySelectorAll(".point path").forEach((bar, i) => {
      const [, left, right] = bar.getAttribute("d").match(/M([^,]+),.*H([^V]+)V/) ?? [];
      if (left) bar.setAttribute("d", `M${left},${yaxis.l2p(0)}V${yaxis.l2p(y[i] || 0)}H${right}V${yaxis.l2p(0)}Z`);
    });
  }

  function moveStack(fills, traces, { xaxis, yaxis }) {
    let under = traces[0].y.map(() => 0);
    const across = traces[0].x.map((x) => xaxis.l2p(x));
    const steps = (y) => across.slice(1).flatMap((right, i) => [across[i], right].map((x) => `${x},${yaxis.l2p(y[i])}`));
    traces.forEach((trace, i) => {
      const over = under.map((y, point) => y + (trace.y[point] || 0));
      fills[i].setAttribute("d", `M${[...steps(over), ...steps(under).reverse()].join("L")}Z`);
      under = over;
    });
  }

  /** `figure` has parts by rule, `drawn` is what plotly last drew of it, and `next` is wanted. False if it cannot be done. */
  function redraw(node, figure, drawn, next) {
    const axes = node._fullLayout, shapes = next.layout.shapes ?? [];
    const moving = next.data.filter((_, i) => byRule(figure.data[i]));
    const bars = next.data.filter(({ type }) => type === "bar"), stack = moving.filter(isStack);
    const groups = node.querySelectorAll(".barlayer .trace"), fills = node.querySelectorAll(".scatterlayer .js-fill");
    const elements = shapes.map((_, i) => node.querySelector(`.shape-group[data-index="${i}"]`));
    const known = moving.every((trace) => isStack(trace) || (bars.length === 1 && bars[0] === trace))
      && (!moving.length || (next.layout.yaxis.range && fills.length === stack.length && groups.length === bars.length));
    const alike = (trace, i) => same(drawn.data[i], trace, moving.includes(trace) ? ["y"] : ["hovertext"]);
    const stays = (shape, i) => byRule(figure.layout.shapes[i]) || same(drawn.layout.shapes[i], shape);
    if (!known || elements.includes(null) || !same(drawn.layout, next.layout, PLACES)) return false;
    if (drawn.data.length !== next.data.length || !next.data.every(alike) || !shapes.every(stays)) return false;
    shapes.forEach((shape, i) => byRule(figure.layout.shapes[i]) && moveShape(elements[i], drawn.layout.shapes[i], shape, axes));
    if (stack.length) moveStack(fills, stack, axes);
    if (moving.includes(bars[0])) moveBars(groups[0], bars[0], axes);
    return true;
  }

  return { redraw };
})();
