// What buttons, menus and links do. A button says so in a data attribute (see components/controls.py).
(() => {
  function flash(element, text) {
    element.dataset.label ??= element.textContent;
    element.textContent = text;
    setTimeout(() => (element.textContent = element.dataset.label), 2000);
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

  // Another page opens as it was left, unless a data set was chosen, or it can show the example that is open here.
  // Pages that share a model also share its assumptions and the target.
  function aim(link) {
    if (link.dataset.carries) {
      const query = new URLSearchParams(window.baglimit.state.search());
      const target = JSON.parse(document.querySelector('[data-field="target"]')?.dataset.about ?? "{}").default;
      if (target && !query.has("target")) query.set("target", target);
      query.delete("tab");
      link.search = query;
      return;
    }
    const left = link.dataset.resumes === "yes" ? window.baglimit.state.leftOn(link.pathname) : new URLSearchParams();
    const shared = sessionStorage.getItem("chosen") || link.dataset.shares;
    link.search = shared && left.get("data") !== shared ? new URLSearchParams({ data: shared }) : left;
    if (link.dataset.takes) take(link);
  }

  /** A plan shares the target and the bounds that are set here, if it opens on the same data set. */
  function take(link) {
    const { state } = window.baglimit, query = new URLSearchParams(link.search);
    if (query.get("data") !== state.get("data")) return;
    for (const field of JSON.parse(link.dataset.takes)) if (state.get(field) !== undefined) query.set(field, state.get(field));
    link.search = query;
  }

  // Values are handed to another page on top of what was left there, if that was for the same data set.
  function handOver(link) {
    const { state } = window.baglimit, given = new URLSearchParams((link.given ??= link.search));
    let left = state.leftOn(link.pathname);
    if (given.has("data") && given.get("data") !== left.get("data")) left = new URLSearchParams();
    left.delete("tab");
    for (const field of JSON.parse(link.dataset.takes).flatMap((name) => [name, `${name}.source`])) {
      if (state.get(field) === undefined) left.delete(field);
      else left.set(field, state.get(field));
    }
    given.forEach((value, name) => left.set(name, value));
    link.search = left;
  }

  function closeMenus(except) {
    document.querySelectorAll(".menu[open]").forEach((menu) => menu !== except && (menu.open = false));
  }

  document.addEventListener("click", (event) => {
    const { target } = event, { state, view, exports } = window.baglimit;
    const button = target.closest("button");
    const does = button?.dataset ?? {};
    const failed = (error) => window.baglimit.forms.tell(`The export failed. ${error.message}`);
    closeMenus((button && button.type !== "submit") || target.closest("nav a") ? null : target.closest(".menu"));
    if (does.confirm && !window.confirm(does.confirm)) return;
    if (does.set) state.set(JSON.parse(does.set));
    if (does.action) state.ask(JSON.parse(does.action));
    if (does.link) copyLink(button);
    if (does.export) exports.download(`export/${state.start().page}/${does.export}`).catch(failed);
    if (does.download) exports.download(does.download).catch(failed);
    if (does.picture) exports.picture(button, ...JSON.parse(does.picture)).catch(failed);
    if (does.briefing) exports.briefing(button, does.briefing).catch(failed);
    if (target.closest("a[data-resumes]")) aim(target.closest("a"));
    if (target.closest("a.hand-over")) handOver(target.closest("a"));
    const link = target.closest("a[href]:not([download], [target])");
    if (link && !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey)) {
      event.preventDefault();
      state.go(link.href);
    }
    const cell = target.closest(".rule-table td");
    if (cell?.cellIndex) view.choose([cell.parentNode.sectionRowIndex, cell.cellIndex - 1]);
  });

  document.addEventListener("submit", () => closeMenus());

  document.addEventListener("keydown", ({ key, target }) => {
    if (key !== "Escape") return;
    target.closest(".menu")?.querySelector("summary").focus();
    closeMenus();
  });
})();
