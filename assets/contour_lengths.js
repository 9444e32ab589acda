// To place a label, plotly asks for thousands of points along each contour line, and the browser measures the whole
// curve afresh for each. That was two thirds of a map's redraw. Here a line is measured once, from corner to corner.
(() => {
  const measured = new WeakMap(), { prototype } = SVGPathElement;
  const { getTotalLength, getPointAtLength } = prototype;

  function corners(path) {
    if (!path.matches(".openline, .closedline")) return undefined;
    const drawn = path.getAttribute("d");
    if (measured.get(path)?.drawn !== drawn) {
      const points = drawn.match(/[MLQC][^MLQCZ]+/g).map((step) => step.slice(1).split(/[ ,]/).slice(-2).map(Number));
      if (drawn.endsWith("Z")) points.push(points[0]);
      const along = [0];
      points.slice(1).forEach(([x, y], i) => along.push(along[i] + Math.hypot(x - points[i][0], y - points[i][1])));
      measured.set(path, { drawn, points, along });
    }
    return measured.get(path);
  }

  prototype.getTotalLength = function () {
    return corners(this)?.along.at(-1) ?? getTotalLength.call(this);
  };

  prototype.getPointAtLength = function (length) {
    const { points, along } = corners(this) ?? {};
    if (!(points?.length > 1)) return getPointAtLength.call(this, length);
    const end = Math.max(1, along.findIndex((reached, i) => reached >= length || i === along.length - 1));
    const share = Math.min(1, Math.max(0, (length - along[end - 1]) / (along[end] - along[end - 1] || 1)));
    const [x, y] = points[end - 1].map((start, axis) => start + share * (points[end][axis] - start));
    return { x, y };
  };
})();
