// Downloads, and the dialogs of pictures and briefings (see components/server/downloads.py and briefings.py).
// The server builds each figure and the browser draws it, so nothing need be installed.
window.baglimit = window.baglimit || {};

window.baglimit.exports = (() => {
  const TYPING_MS = 350;
  let opening = false;

  /** The reply for the page as it is now, and the name of its file. With a body, it is posted. */
  async function ask(path, body) {
    const { state } = window.baglimit;
    const reply = await fetch(state.start().root + path + state.search(), body && { method: "POST", body }).catch(() => {
      throw new Error("The server is not answering. Start baglimit again, and then try once more.");
    });
    const isExplained = reply.headers.get("Content-Type")?.startsWith("text/plain");
    if (!reply.ok) throw new Error(isExplained ? await reply.text() : "Reload the page, and try again.");
    return [reply, reply.headers.get("Content-Disposition")?.match(/"(.*)"/)[1]];
  }

  async function save([reply, name]) {
    Object.assign(document.createElement("a"), { href: URL.createObjectURL(await reply.blob()), download: name }).click();
    return `Downloaded ${name}`;
  }

  const download = async (path) => save(await ask(path));

  /** Asks until any fit that the briefing needs is done. Closing the dialog gives up. */
  async function askWhenReady(form, path, body) {
    while (form.isConnected) {
      const [reply, name] = await ask(path, body);
      if (reply.status !== 202 && form.isConnected) return [reply, name];
      form.say(await reply.text());
    }
    throw new Error("Closed");
  }

  async function draw(figure, format, scale = 1) {
    await window.baglimit.view.loadPlotly();
    const { width, height } = figure.layout;
    return (await fetch(await Plotly.toImage(figure, { format, width, height, scale }))).blob();
  }

  /** Shows the server's form over the page. `submit` is given the button's value, and returns what to say. */
  async function open(opener, path, submit) {
    if (opening) return undefined;
    opening = true;
    const [reply] = await ask(path).finally(() => (opening = false));
    const dialog = Object.assign(document.createElement("dialog"), { innerHTML: await reply.text() });
    const form = dialog.querySelector("form"), status = form.querySelector("[role=status]");
    form.say = (text, isError = false) => Object.assign(status, { textContent: text, className: isError ? "error" : "" });
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      event.stopPropagation();
      if (form.ariaBusy) return;
      form.ariaBusy = "true";
      await submit(form, event.submitter.value).then(form.say, (error) => form.say(error.message, true));
      form.ariaBusy = null;
    });
    form.elements.close.addEventListener("click", () => dialog.close());
    addEventListener("popstate", () => dialog.close(), { once: true });
    dialog.addEventListener("close", () => {
      dialog.remove();
      (opener.closest(".menu")?.querySelector("summary") ?? opener).focus();
    });
    dialog.setAttribute("aria-labelledby", "dialog-title");
    document.body.append(dialog);
    dialog.showModal();
    return form;
  }

  /** Gives these fields what they last held under this key, and keeps what they are given. */
  function keep(form, key, names) {
    const kept = JSON.parse(localStorage.getItem(key) ?? "{}"), fields = [...form.elements].filter(({ name }) => names.includes(name));
    const isTick = (field) => field.type === "checkbox" || field.type === "radio";
    const slot = (field) => (isTick(field) ? [`${field.name} ${field.value}`, "checked"] : [field.name, "value"]);
    for (const field of fields) {
      const [name, property] = slot(field);
      if (name in kept) field[property] = kept[name];
    }
    form.addEventListener("input", () => {
      for (const field of fields) kept[slot(field)[0]] = field[slot(field)[1]];
      localStorage.setItem(key, JSON.stringify(kept));
    });
  }

  async function copy(box) {
    box.select();
    try {
      await navigator.clipboard.writeText(box.value);
      return "Copied";
    } catch {
      return "Press Ctrl+C to copy it.";
    }
  }

  async function picture(opener, block, title) {
    const path = `export/${window.baglimit.state.start().page}/${block}`;
    const figureOf = async (form) => {
      const [reply, name] = await ask(`${path}.json`, new FormData(form));
      return [await reply.json(), name];
    };
    const captionOf = async (form) => (await ask(`${path}.txt`, new FormData(form)))[0].text();
    const form = await open(opener, "export/picture/form", async (form, format) => {
      if (format === "caption") return copy(Object.assign(form.querySelector("textarea"), { value: await captionOf(form) }));
      const [figure, name] = await figureOf(form), body = new FormData(form);
      body.append("files", await draw(figure, format, format === "png" ? figure.layout.meta.scale : 1));
      const [sized] = await ask(`export/picture.${format}`, body);
      return save([sized, name.replace(/json$/, format)]);
    });
    if (!form) return;
    let timer, latest = 0;
    const preview = async () => {
      const turn = ++latest, [figure] = await figureOf(form), drawn = await draw(figure, "svg"), image = form.querySelector("img");
      const caption = form.elements.picture_source.value === "caption" ? await captionOf(form) : "";
      if (turn !== latest) return;
      URL.revokeObjectURL(image.src);
      Object.assign(image, { src: URL.createObjectURL(drawn), hidden: false });
      form.querySelector("textarea").value = caption;
    };
    const soon = (delay) => {
      clearTimeout(timer);
      timer = setTimeout(() => form.isConnected && preview().catch((error) => form.say(error.message, true)), delay);
    };
    form.elements.picture_title.value = title.replaceAll("B_MSY", "BMSY");
    keep(form, "picture", ["picture_size", "picture_source"]);
    form.addEventListener("input", ({ target }) => soon(target.type === "text" ? TYPING_MS : 0));
    soon(0);
  }

  async function briefing(opener, path) {
    const form = await open(opener, `${path}/form`, async (form, ending) => {
      const body = new FormData(form);
      if (form.querySelector("[name=section]:not(:checked)")) body.set("sections", body.getAll("section").join(",") || "none");
      form.say("Working out the briefing…");
      if (ending === "docx") {
        const [reply] = await askWhenReady(form, `${path}.json`, body);
        const { figures, scale } = await reply.json(), names = Object.keys(figures);
        for (const [place, name] of names.entries()) {
          if (!form.isConnected) return "";
          form.say(`Drawing figure ${place + 1} of ${names.length}…`);
          body.append("files", await draw(figures[name], "png", scale), name);
        }
        form.say("Writing the document…");
      }
      return save(await askWhenReady(form, `${path}.${ending}`, body));
    });
    if (form) keep(form, `${path} ${window.baglimit.state.get("data")}`, ["title", "recommendation", "section"]);
  }

  return { download, picture, briefing };
})();
