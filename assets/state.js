// Keeps the controls, the address and the server in step. The state is a query: text by field name.
window.baglimit = window.baglimit || {};

window.baglimit.state = (() => {
  const LOST_AFTER_MS = 60000, ACTION_LOST_AFTER_MS = 180000, RETRY_MS = 3000, BUSY_SERVER_MS = 1000;
  const TYPING_MS = 400, ANSWER_FIRST_MS = 25, REPLY_FIRST_MS = 90, RELOAD_AFTER_MS = 20000, SETTLED_MS = 1000, SLOW_AFTER_MS = 200;
  const THUMB = '[role="slider"][aria-valuenow]';
  const echoes = new Map(), typing = new Map();
  let start, query, heldSlider, addressTimer, laterTimer, leaving, lastChange, pointerIsDown, isSliding, arrivalNotice;
  const here = () => location.pathname + location.search;
  let routed = here(), pageNumber = 0;
  let busy = false, stale = false, actions = [];

  function begin(page) {
    start = JSON.parse(page.dataset.start);
    query = start.query;
    leaving = clearTimeout(leaving);
    document.body.className = "";
    // Each tab should name its panel, and here one panel is refilled.
    document.querySelectorAll('[role="tab"]').forEach((tab) => tab.setAttribute("aria-controls", "panel"));
    markChanges();
    writeAddress();
    if (start.missing) forget(query.data);
    else if (query.data) noteDataSet(start.unasked);
    if (arrivalNotice) window.baglimit.forms.tell(arrivalNotice);
    arrivalNotice = lastChange = undefined;
  }

  /** No other page is to open on a data set that is gone. */
  function forget(data) {
    for (const [name, text] of Object.entries(sessionStorage)) {
      if (text === data || new URLSearchParams(text).get("data") === data) sessionStorage.removeItem(name);
    }
  }

  /** The open data set follows the user from page to page, unless it is only the example that a page opened on. */
  function noteDataSet(unasked) {
    const mark = `unasked ${query.data}`;
    if (unasked) sessionStorage.setItem(mark, "yes");
    sessionStorage.setItem("chosen", sessionStorage.getItem(mark) ? "" : query.data);
  }

  function fillFolds() {
    for (const { id, dataset } of document.querySelectorAll("[data-later]")) {
      dash_clientside.set_props(id, { children: JSON.parse(dataset.later), "data-later": null });
    }
    requestAnimationFrame(markChanges);
  }

  /** Opens a page, or this one afresh, with no new load of the scripts. Dash's router answers the event. */
  function go(address, notice) {
    const { origin, pathname, hash } = new URL(address, location.href);
    if (origin !== location.origin || hash || !start.pages.includes(pathname)) return location.assign(address);
    if (!leaving) writeAddress();
    arrivalNotice = notice;
    history[sameAddress(address) ? "replaceState" : "pushState"](null, "", address);
    dispatchEvent(new PopStateEvent("popstate"));
    scrollTo(0, 0);
  }

  function sameAddress(address) {
    const [to, from] = [address, location.href].map((each) => new URL(each, location.href));
    [to, from].forEach((each) => each.searchParams.sort());
    return to.href === from.href;
  }

  /** Back or Forward between changes that were made on this page. The controls move, and the page is not built again. */
  function returnTo(earlier) {
    const changed = Object.keys({ ...query, ...earlier }).filter((field) => query[field] !== earlier[field]);
    for (const timer of [addressTimer, ...typing.values()]) clearTimeout(timer);
    heldSlider = lastChange = undefined;
    query = earlier;
    for (const field of changed) wrapper(field)?.classList.toggle("unlinked", !(`${field}.source` in query));
    writeAddress();
    if (changed.length) follow(changed);
  }

  addEventListener("popstate", (event) => {
    if (!leaving && start && event.state?.build === start.build) {
      event.stopImmediatePropagation();
      return returnTo(Object.fromEntries(new URLSearchParams(location.search)));
    }
    // The router does nothing for the address that it last saw, although the controls may have moved since.
    if (here() === routed) history.replaceState(null, "", `${location.search || "?"}&`);
    for (const timer of [addressTimer, laterTimer, leaving, ...typing.values()]) clearTimeout(timer);
    [routed, busy, actions, pageNumber] = [here(), false, [], pageNumber + 1];
    echoes.clear();
    document.querySelector("[data-start]")?.removeAttribute("data-start");
    document.body.className = "busy slow";
    // The router says nothing if it fails. A reload then gives the page, or the browser's reason.
    leaving = setTimeout(() => location.reload(), RELOAD_AFTER_MS);
  });

  const wrapper = (field) => document.querySelector(`[data-field="${CSS.escape(field)}"]`);
  const about = (field) => JSON.parse(wrapper(field)?.dataset.about ?? "{}");
  const search = () => `?${new URLSearchParams(query)}`;
  const asText = (value) => (value === null ? "none" : String(value));

  /** Where a page's last state is kept. Limits and Options share a model, and so they share that. */
  const memoryOf = (path) => (path === `${start.root}compare` ? start.root : path);

  function leftOn(path) {
    const left = new URLSearchParams(sessionStorage.getItem(memoryOf(path)) ?? "");
    if (memoryOf(path) === start.root) left.delete("tab");
    return left;
  }

  function writeAddress(how = "replaceState") {
    addressTimer = clearTimeout(addressTimer);
    history[how]({ build: start.build }, "", search());
    sessionStorage.setItem(memoryOf(location.pathname), search());
  }

  function markChanges() {
    for (const group of document.querySelectorAll("[data-when]")) {
      const [values, otherwise] = JSON.parse(group.dataset.when);
      const met = Object.entries(values).some(([field, texts]) => texts.includes(query[field] ?? about(field).default));
      group.classList.toggle("shown", met !== otherwise);
    }
    for (const control of document.querySelectorAll(".control")) {
      const { field, about: details = "{}" } = control.dataset;
      control.classList.toggle("changed", field in query);
      control.classList.toggle("superseded", !(field in query) && JSON.parse(details).belongs_to in query);
    }
    for (const group of document.querySelectorAll(".sidebar .folded")) {
      const count = group.querySelectorAll(".changed").length;
      group.querySelector(".changed-count").textContent = count ? `${count} changed` : "";
    }
  }

  // One request at a time, and then the newest state: a drag keeps redrawing however slow the line is.
  async function ask(action, later = {}) {
    if (leaving) return;
    if (action) actions.push(action);
    if (action?.forget) forget(action.forget);
    clearTimeout(laterTimer);
    document.body.classList.toggle("refining", Boolean(later.full));
    document.body.classList.toggle("busy", !later.full);
    stale = busy;
    if (busy) return;
    busy = true;
    const askedOn = pageNumber, moving = isSliding && !later.full;
    isSliding = false;
    // Even while it waits to begin, a fade makes the browser paint every figure again.
    const dimming = setTimeout(() => document.body.matches(".busy") && document.body.classList.add("slow"), SLOW_AFTER_MS);
    const reply = await send({ page: start.page, query, shapes: start.shapes, action: actions.shift(), moving, ...later });
    clearTimeout(dimming);
    if (askedOn !== pageNumber) return;
    busy = false;
    document.body.classList.remove("busy", "slow", "refining");
    document.body.classList.toggle("offline", reply === undefined);
    if (reply === undefined) {
      laterTimer = setTimeout(ask, RETRY_MS);
      return;
    }
    Object.assign(start.shapes, reply?.shapes);
    if (stale || actions.length) ask();
    if (reply === null) return askLater(BUSY_SERVER_MS, later);
    for (const [id, children] of Object.entries(reply.regions)) dash_clientside.set_props(id, { children });
    window.baglimit.view.arrived(reply.view, !Object.keys(reply.regions).length);
  }

  /** The server's reply: null if it is too busy for a request that can wait, and undefined if it is out of reach. */
  async function send(question) {
    const signal = AbortSignal.timeout(question.action ? ACTION_LOST_AFTER_MS : LOST_AFTER_MS);
    const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(question), signal };
    try {
      const reply = await fetch(`${start.root}view`, options);
      return reply.ok ? await reply.json() : undefined;
    } catch {
      return undefined;
    }
  }

  /** Asks again for a job's progress, or for more of a view, unless a control moves first. */
  function askLater(delay, later) {
    if (busy) return;
    document.body.classList.add("refining");
    laterTimer = setTimeout(() => ask(undefined, later), delay);
  }

  /** Shows a field's value in each of its widgets, except the one that the user is holding. */
  function show(field, text, heldPart) {
    const { default: usual, factor = 1, none, low, high, resting } = about(field);
    const given = text ?? asText(usual ?? null);
    const number = given === "none" ? null : Number((Number(given) * factor).toPrecision(factor === 1 ? 7 : 4));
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
      dash_clientside.set_props({ field, part }, { value });
    }
  }

  /** Changes fields. A value of null puts a field back to its default. */
  function set(changes, heldPart) {
    if (leaving) return;
    const textOf = (field) => (changes[field] === asText(about(field).default ?? null) ? undefined : changes[field] ?? undefined);
    const changed = Object.keys(changes).filter((field) => textOf(field) !== query[field]);
    if (!changed.length) return;
    // One drag, or one run of key presses, is one entry in the history.
    const goesOn = lastChange?.fields === String(changed) && (pointerIsDown || performance.now() - lastChange.at < SETTLED_MS);
    lastChange = { fields: String(changed), at: performance.now() };
    if (addressTimer && !goesOn) writeAddress();
    for (const field of changed) {
      if (textOf(field) === undefined) delete query[field];
      else query[field] = textOf(field);
      delete query[`${field}.source`];
      wrapper(field)?.classList.add("unlinked");
    }
    // A field that decides which other controls there are names those that it resets, and the page is built again.
    const resets = changed.map((field) => about(field).rebuilds).find(Boolean);
    if (resets) {
      for (const field of resets) delete query[field];
      const address = location.pathname + search();
      leaving = true;
      return go(address);
    }
    follow(changed, heldPart);
    if (!goesOn) return writeAddress("pushState");
    // Browsers limit how often the address may be rewritten.
    clearTimeout(addressTimer);
    addressTimer = setTimeout(writeAddress, 120);
  }

  /** Brings the answer, and then the controls, into step with fields that have changed. */
  function follow(changed, heldPart) {
    const isShown = window.baglimit.view.follow(changed);
    isSliding = heldPart === "slider";
    if (!isShown) ask();
    for (const field of changed) {
      clearTimeout(typing.get(field));
      setTimeout(() => show(field, query[field], heldPart), isShown || !heldPart ? ANSWER_FIRST_MS : REPLY_FIRST_MS);
    }
    markChanges();
  }

  document.addEventListener("pointerdown", () => ([pointerIsDown, lastChange] = [true, undefined]), true);
  for (const type of ["pointerup", "pointercancel"]) {
    document.addEventListener(type, () => {
      pointerIsDown = false;
      if (lastChange) lastChange.at = performance.now();
    }, true);
  }

  function fromWidget(field, part, value) {
    const id = JSON.stringify({ field, part });
    echoes.delete(id);
    if (field === "data") {
      if (value !== query.data) sessionStorage.removeItem(`unasked ${value}`);
      if (value !== query.data) go(`?${new URLSearchParams({ data: value })}`);
      return;
    }
    const { factor = 1, none } = about(field);
    let text = Array.isArray(value) ? value.join(",") || (about(field).default ? "none" : null) : value;
    if (part === "box" || part === "slider") {
      const empty = value === "" || value === null || (part === "slider" && value === none);
      text = empty ? (none === undefined ? null : "none") : String(Number((value / factor).toPrecision(10)));
    }
    set({ [field]: text }, part);
  }

  /** What Dash reports, unless it is the echo of a value that was shown. */
  function fromDash(field, part, value) {
    if (start && !leaving && echoes.get(JSON.stringify({ field, part })) !== JSON.stringify(value)) fromWidget(field, part, value);
  }

  const fieldOf = (element) => element.closest("[data-field]").dataset.field;

  // A slider is heard through its ARIA value, a frame or two before a callback would report it.
  // Only the one that the user last touched speaks for them. The others move when a field is set for them.
  for (const type of ["pointerdown", "keydown", "input"]) {
    document.addEventListener(type, ({ target }) => (heldSlider = target.closest(".slider")), true);
  }
  new MutationObserver((records) => {
    const thumb = records.findLast(({ target }) => heldSlider?.contains(target) && target.matches(THUMB))?.target;
    if (thumb) fromWidget(fieldOf(thumb), "slider", Number(thumb.getAttribute("aria-valuenow")));
  }).observe(document, { subtree: true, attributeFilter: ["aria-valuenow"] });

  // With no such value, Dash is asked for it once the slider has been let go.
  function released() {
    if (!heldSlider?.isConnected || heldSlider.querySelector(THUMB)) return;
    const field = fieldOf(heldSlider);
    setTimeout(() => fromDash(field, "slider", dash_component_api.getLayout({ field, part: "slider" }).props.value), TYPING_MS);
  }
  for (const type of ["pointerup", "keyup"]) document.addEventListener(type, released, true);

  function typed({ type, key, target }) {
    if (!target.closest(".box") || (type === "keyup" && !["ArrowUp", "ArrowDown", "Enter"].includes(key))) return;
    const field = fieldOf(target);
    clearTimeout(typing.get(field));
    const read = () => {
      const number = parseFloat(target.value.replaceAll(",", ""));
      fromWidget(field, "box", Number.isNaN(number) ? "" : number);
    };
    typing.set(field, setTimeout(read, key === "Enter" ? 0 : TYPING_MS));
  }
  for (const type of ["input", "keyup"]) document.addEventListener(type, typed, true);

  const get = (field) => query[field], isLeaving = () => Boolean(leaving);
  return { begin, fillFolds, go, set, get, ask, askLater, fromDash, search, leftOn, isLeaving, start: () => start };
})();

window.dash_clientside = window.dash_clientside || {};
window.dash_clientside.baglimit = {
  choiceMade() {
    const { state } = window.baglimit;
    const { triggered, inputs_list: inputs } = dash_clientside.callback_context, widgets = inputs.flat();
    // A change of layout reports every widget at once, and is not the user's doing.
    if (widgets.length > 1 && triggered.length === widgets.length) return;
    for (const { prop_id: name, value } of triggered) {
      const { field, part } = JSON.parse(name.slice(0, name.lastIndexOf(".")));
      state.fromDash(field, part, value);
    }
  },
  firstView(json) {
    window.baglimit.view.begin(JSON.parse(json));
    return dash_clientside.no_update;
  },
};
