// What buttons, menus and links do. A button says so in a data attribute (see components/controls.py).
(() => {
  function flash(element, text) {
    element.dataset.label ??= element.textContent;
    element.textContent = text;
    setTimeout(() => (element.textContent = element.dataset.label), 2000);
  }

  function save(address, name) {
    Object.assign(document.createElement("a"), { href: address, download: name }).click();
  }

  // The server builds the figure that stands alone, and the browser draws it, so nothing need be installed.
  async function exportBlock(button) {
    const { state } = window.baglimit;
    const [block, format] = button.dataset.export.split(".");
    const { root, page } = state.start();
    const drawn = format === "png" || format === "svg";
    const reply = await fetch(`${root}export/${page}/${block}.${drawn ? "json" : format}${state.search()}`);
    if (!reply.ok) throw new Error(await reply.text());
    const name = reply.headers.get("Content-Disposition").match(/"(.*)\./)[1];
    if (!drawn) return save(URL.createObjectURL(await reply.blob()), `${name}.${format}`);
    const figure = await reply.json();
    const { width, height } = figure.layout;
    save(await Plotly.toImage(figure, { format, width, height, scale: format === "png" ? 3 : 1 }), `${name}.${format}`);
  }

  async function copyLink(button) {
    const address = location.origin + location.pathname + window.baglimit.state.search();
    try {
      await navigator.clipboard.writeText(address);
      flash(button, "Copied");
    } catch {
      window.prompt("Copy this link:", address);
    }
  }

  // Another page opens as it was left, unless it can show the data set that is open here.
  function aim(link) {
    const left = sessionStorage.getItem(link.pathname) ?? "";
    const shared = link.dataset.shares;
    link.search = shared && new URLSearchParams(left).get("data") !== shared ? new URLSearchParams({ data: shared }) : left;
  }

  function closeMenus(except) {
    document.querySelectorAll(".menu[open]").forEach((menu) => menu !== except && (menu.open = false));
  }

  document.addEventListener("click", ({ target }) => {
    const { state, view } = window.baglimit;
    const button = target.closest("button");
    closeMenus(button ? null : target.closest(".menu"));
    if (button?.dataset.set) state.set(JSON.parse(button.dataset.set));
    if (button?.dataset.link) copyLink(button);
    if (button?.dataset.export) exportBlock(button).catch((error) => window.alert(`The export failed. ${error.message}`));
    if (target.closest("nav a")) aim(target.closest("a"));
    const cell = target.closest(".rule-table td");
    if (cell?.cellIndex) view.choose([cell.parentNode.sectionRowIndex, cell.cellIndex - 1]);
  });

  document.addEventListener("keydown", ({ key, target }) => {
    if (key !== "Escape") return;
    target.closest(".menu")?.querySelector("summary").focus();
    closeMenus();
  });
})();
