// The boxes of a plan (see pages/plan/editor.py). Each stands for one part of a field, and a blank part is as it is now.
window.baglimit = window.baglimit || {};

window.baglimit.plan = (() => {
  const BETWEEN = "_", TYPING_MS = 400;
  let typing;

  const partsOf = (field) => (window.baglimit.state.get(field) ?? "").split(BETWEEN);
  const aboutBox = (box) => JSON.parse(box.parentNode.dataset.edit);

  /** A field's text with some of its parts, by place, replaced. */
  function withParts(field, changes) {
    const parts = Object.assign(partsOf(field), changes);
    return Array.from(parts, (part) => part ?? "").join(BETWEEN).replace(/_+$/, "") || null;
  }

  function newBox({ label, usual, kind }) {
    const box = Object.assign(document.createElement("input"), { type: kind === "lock" ? "checkbox" : "text", ariaLabel: label });
    return Object.assign(box, { placeholder: usual, autocomplete: "off", maxLength: 20, inputMode: kind === "number" ? "decimal" : "text" });
  }

  /** Gives each holder its box, and each box its value, unless the user is typing there. */
  function show() {
    for (const box of document.querySelectorAll("input[data-for]")) if (box.parentNode.dataset.edit !== box.dataset.for) box.remove();
    for (const holder of document.querySelectorAll("[data-edit]")) {
      const about = JSON.parse(holder.dataset.edit), text = partsOf(about.field)[about.place] ?? "";
      const box = holder.firstChild ?? holder.appendChild(newBox(about));
      box.dataset.for ??= holder.dataset.edit;
      box.classList.toggle("edited", Boolean(text));
      if (about.kind === "lock") box.checked = Boolean(text);
      else if (box !== document.activeElement || !box.isTyped) box.value = text || about.usual;
    }
  }

  function read(box) {
    clearTimeout(typing);
    const { field, place, usual, kind } = aboutBox(box);
    const text = kind === "lock" ? (box.checked ? "yes" : "") : box.value.replaceAll(BETWEEN, "").trim();
    window.baglimit.state.set({ [field]: withParts(field, { [place]: text === usual ? "" : text }) });
  }

  const boxOf = ({ target }) => (target.matches?.("[data-edit] > input") ? target : null);

  // A date is read once it is whole, and a number as it is typed.
  document.addEventListener("input", (event) => {
    const box = boxOf(event);
    if (!box) return;
    box.isTyped = true;
    clearTimeout(typing);
    if (aboutBox(box).kind === "number") typing = setTimeout(() => box.isConnected && read(box), TYPING_MS);
  });
  document.addEventListener("change", (event) => boxOf(event) && read(event.target));
  document.addEventListener("focusin", (event) => boxOf(event)?.select());
  document.addEventListener("focusout", (event) => boxOf(event) && ((event.target.isTyped = false), setTimeout(show)));
  document.addEventListener("keydown", (event) => {
    const box = boxOf(event), way = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!box || !way || aboutBox(box).kind !== "number" || Number.isNaN(Number(box.value))) return;
    event.preventDefault();
    box.value = String(Math.max(0, Number((Number(box.value) + way * aboutBox(box).step).toFixed(6))));
    read(box);
  });
  // After Back, even the box that was being typed in shows the plan as it was.
  addEventListener("popstate", () => (clearTimeout(typing), (document.activeElement.isTyped = false)));
  // Folded controls are built after the answer.
  document.addEventListener("toggle", show, true);

  /** A click on a map gives its bag limit and minimum size to some groups, each named with its current two. */
  function choose(groups, limits) {
    const changes = Object.entries(groups).map(([field, now]) => {
      const texts = limits.map((limit, i) => (limit === now[i] ? "" : String(limit ?? "none")));
      return [field, withParts(field, texts)];
    });
    window.baglimit.state.set(Object.fromEntries(changes));
  }

  async function share(way) {
    const { state, forms } = window.baglimit, page = state.start();
    document.body.classList.add("busy", "slow");
    const reply = await fetch(`${page.root}plan/shared/${way}${state.search()}`).catch(() => undefined);
    const { fields, notice } = reply?.ok ? await reply.json() : { notice: reply ? await reply.text() : "The server is not answering." };
    if (state.start() !== page) return;
    document.body.classList.remove("busy", "slow");
    if (notice) forms.tell(notice);
    state.set(fields ?? {});
  }

  document.addEventListener("click", ({ target }) => {
    const { state } = window.baglimit, does = target.closest("button")?.dataset ?? {};
    if (does.share) share(does.share);
    if (!does.clears) return;
    const starts = JSON.parse(does.clears), names = [...new URLSearchParams(state.search()).keys()];
    state.set(Object.fromEntries(names.filter((name) => starts.some((start) => name.startsWith(start))).map((name) => [name, null])));
  });

  return { show, choose };
})();
