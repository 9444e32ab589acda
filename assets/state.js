// Keeps the controls, the address and the server in step. The state is a query: text by field name.
window.baglimit = window.baglimit || {};

window.baglimit.state = (() => {
  const LOST_AFTER_MS = 20000, ACTION_LOST_AFTER_MS = 180000;
  const echoes = new Map(), typedIn = new Set();
  let start, query, addressTimer, lostTimer, laterTimer;
  let serial = 0, busy = false, stale = false, actions = [];

  function begin() {
    if (start) return;
    start = JSON.parse(document.querySelector("[data-start]").dataset.start);
    query = start.query;
    markChanges();
    writeAddress();
  }

  const wrapper = (field) => document.querySelector(`[data-field="${CSS.escape(field)}"]`);
  const about = (field) => JSON.parse(wrapper(field)?.dataset.about ?? "{}");
  const search = () => `?${new URLSearchParams(query)}`;
  const asText = (value) => (value === null ? "none" : String(value));

  function writeAddress() {
    history.replaceState(null, "", search());
    sessionStorage.setItem(location.pathname, search());
  }

  function markChanges() {
    for (const group of document.querySelectorAll("[data-when]")) {
      const [values, otherwise] = JSON.parse(group.dataset.when);
      const met = Object.entries(values).some(([field, texts]) => texts.includes(query[field] ?? about(field).default));
      group.classList.toggle("shown", met !== otherwise);
    }
    for (const control of document.querySelectorAll(".control")) {
      control.classList.toggle("changed", control.dataset.field in query);
    }
    for (const group of document.querySelectorAll(".sidebar .folded")) {
      const count = group.querySelectorAll(".changed").length;
      group.querySelector(".changed-count").textContent = count ? `${count} changed` : "";
    }
  }

  // One request at a time, and then the newest state: a drag keeps redrawing however slow the line is.
  function ask(action, full = false) {
    if (action) actions.push(action);
    clearTimeout(laterTimer);
    document.body.classList.toggle("refining", full);
    stale = busy;
    if (busy) return;
    busy = true;
    document.body.classList.toggle("busy", !full);
    clearTimeout(lostTimer);
    const data = { page: start.page, query: { ...query }, serial: ++serial, action: actions.shift(), full };
    lostTimer = setTimeout(lost, data.action ? ACTION_LOST_AFTER_MS : LOST_AFTER_MS);
    dash_clientside.set_props("request", { data });
  }

  /** Asks again for a job's progress, or for the slower part of a view, unless a control moves first. */
  function askLater(delay) {
    if (busy) return;
    document.body.classList.add("refining");
    laterTimer = setTimeout(() => ask(undefined, true), delay);
  }

  function lost() {
    busy = false;
    document.body.classList.remove("busy");
    document.body.classList.add("offline");
    clearTimeout(lostTimer);
    lostTimer = setTimeout(ask, 3000);
  }

  function answered(replySerial) {
    if (replySerial !== serial) return;
    clearTimeout(lostTimer);
    busy = false;
    document.body.classList.remove("busy", "offline", "refining");
    if (stale || actions.length) ask();
  }

  /** Shows a field's value in each of its widgets, except the one that the user is holding. */
  function show(field, text, heldPart) {
    const { default: usual, factor = 1, none, low, high, resting } = about(field);
    const given = text ?? asText(usual ?? null);
    const number = given === "none" ? null : Number((Number(given) * factor).toPrecision(7));
    const values = {
      choice: given,
      many: given === "none" || !given ? [] : given.split(","),
      box: number ?? "",
      slider: number === null ? (none ?? resting) : Math.min(Math.max(number, low), high),
    };
    for (const [part, value] of Object.entries(values)) {
      const id = JSON.stringify({ field, part });
      if (part === heldPart || !document.getElementById(id)) continue;
      echoes.set(id, JSON.stringify(value));
      if (part === "box") typedIn.delete(field);
      dash_clientside.set_props({ field, part }, { value });
    }
  }

  /** Changes fields. A value of null puts a field back to its default. */
  function set(changes, heldPart) {
    const changed = [];
    for (const [field, value] of Object.entries(changes)) {
      const text = value === null || value === asText(about(field).default ?? null) ? undefined : value;
      if (text === query[field]) continue;
      if (text === undefined) delete query[field];
      else query[field] = text;
      delete query[`${field}.source`];
      wrapper(field)?.classList.add("unlinked");
      changed.push(field);
    }
    if (!changed.length) return;
    if (!window.baglimit.view.follow(changed)) ask();
    changed.forEach((field) => show(field, query[field], heldPart));
    markChanges();
    // Browsers limit how often the address may be rewritten.
    clearTimeout(addressTimer);
    addressTimer = setTimeout(writeAddress, 120);
  }

  function fromWidget(field, part, value) {
    const id = JSON.stringify({ field, part });
    if (echoes.get(id) === JSON.stringify(value)) return;
    // A box reports late, so one that was not typed in may be reporting a value that has since been replaced.
    if (part === "box" && !typedIn.has(field)) return;
    echoes.delete(id);
    if (field === "data") {
      if (value !== query.data) location.search = new URLSearchParams({ data: value });
      return;
    }
    const { factor = 1, none } = about(field);
    let text = Array.isArray(value) ? value.join(",") || null : value;
    if (part === "box" || part === "slider") {
      const empty = value === "" || value === null || (part === "slider" && value === none);
      text = empty ? (none === undefined ? null : "none") : String(Number((value / factor).toPrecision(10)));
    }
    set({ [field]: text }, part);
  }

  for (const type of ["input", "keydown"]) {
    document.addEventListener(type, ({ target }) => {
      if (target.closest(".box")) typedIn.add(target.closest("[data-field]").dataset.field);
    }, true);
  }

  // Dash keeps a failed request to itself, so the failure is noticed here.
  const plainFetch = window.fetch;
  window.fetch = async (address, options) => {
    const isAnswer = busy && String(address).includes("_dash-update-component");
    try {
      const reply = await plainFetch(address, options);
      if (isAnswer && !reply.ok) lost();
      return reply;
    } catch (error) {
      if (isAnswer) lost();
      throw error;
    }
  };

  return { begin, set, ask, askLater, answered, fromWidget, search, get: (field) => query[field], start: () => start };
})();

window.dash_clientside = window.dash_clientside || {};
window.dash_clientside.baglimit = {
  controlMoved() {
    const { state } = window.baglimit;
    const { triggered, inputs_list: [widgets] } = dash_clientside.callback_context;
    // A change of layout reports every widget at once, and is not the user's doing.
    if (widgets.length > 1 && triggered.length === widgets.length) return;
    for (const { prop_id: name, value } of triggered) {
      const { field, part } = JSON.parse(name.slice(0, name.lastIndexOf(".")));
      state.fromWidget(field, part, value);
    }
  },
  viewArrived(json) {
    window.baglimit.view.arrived(...JSON.parse(json));
    return dash_clientside.no_update;
  },
};
