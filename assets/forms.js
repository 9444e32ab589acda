// Forms and uploads (see components/forms.py).
window.baglimit = window.baglimit || {};

window.baglimit.forms = (() => {
  const SEND_AFTER_MS = 200;
  const fields = new Map(), folds = new Map();
  let identity, focused, edits = 0, sendTimer, pointerIsDown = false;

  /** A message from the browser itself, shown with the server's notices until the next click. */
  function tell(text) {
    const notices = document.getElementById("notices");
    notices.dataset.message = text;
    notices.scrollIntoView({ block: "nearest" });
    setTimeout(() => document.addEventListener("click", () => delete notices.dataset.message, { once: true }));
  }

  /** A live form's field outlives the components round it, and with it the text and the caret. */
  function fill(holder, lastEdit) {
    const { tag, name, id, label, value, options, placeholder, most, offers, invalid } = JSON.parse(holder.dataset.input);
    if (fields.get(name)?.localName !== tag) {
      fields.set(name, Object.assign(document.createElement(tag), { id, name, edit: 0, autocomplete: "off", spellcheck: false }));
    }
    const field = fields.get(name), wanted = field.edit > lastEdit ? field.value : value;
    if (field.parentNode !== holder) holder.replaceChildren(field);
    if (!options) Object.assign(field, { placeholder, maxLength: most });
    else if (field.listed !== JSON.stringify(options)) {
      field.listed = JSON.stringify(options);
      field.replaceChildren(...options.map(([key, text]) => new Option(text, key)));
    }
    if (offers) field.setAttribute("list", offers);
    if (field.value !== wanted) field.value = wanted;
    Object.assign(field, { ariaLabel: label, ariaInvalid: String(invalid) });
    if (holder.nextElementSibling) field.setAttribute("aria-describedby", `${id}-hint`);
    else field.removeAttribute("aria-describedby");
  }

  function keepFold(fold) {
    const [name, mustOpen] = JSON.parse(fold.dataset.fold), before = folds.get(name) ?? {};
    const open = before.element === fold && fold.foldName === name ? fold.open : before.open;
    fold.open = Boolean(open || (mustOpen && !before.mustOpen));
    fold.foldName = name;
    folds.set(name, { element: fold, open: fold.open, mustOpen });
  }

  const redraws = new MutationObserver(showValues);

  function showValues() {
    const form = document.querySelector("form[data-live]");
    if (!form) return redraws.disconnect();
    if (identity !== form.dataset.live) {
      identity = form.dataset.live;
      fields.clear();
      folds.clear();
    }
    edits = Math.max(edits, Number(form.dataset.edit));
    // React may have reused a field's holder for something else.
    for (const field of fields.values()) if (field.parentNode && !field.parentNode.dataset.input) field.remove();
    form.querySelectorAll("[data-input]").forEach((holder) => fill(holder, Number(form.dataset.edit)));
    form.querySelectorAll("[data-fold]").forEach(keepFold);
    if (focused?.isConnected && document.activeElement === document.body) focused.focus({ preventScroll: true });
    // A key pressed between a redraw and the next frame would be lost, so this does not wait for one.
    redraws.observe(form.closest("#panel"), { childList: true, subtree: true, attributeFilter: ["data-input", "data-edit", "data-fold"] });
    redraws.takeRecords();
  }

  function send(form, more) {
    clearTimeout(sendTimer);
    let values = Object.fromEntries(new FormData(form));
    if (form.dataset.live) {
      const changed = [...fields.values()].filter((field) => field.edit > Number(form.dataset.edit));
      if (!changed.length && !more) return;
      values = Object.fromEntries([...changed.map((field) => [field.name, field.value]), ["edit", edits]]);
    }
    window.baglimit.state.ask({ ...values, ...JSON.parse(form.dataset.action), ...more });
  }

  /** A reply that came between the press and the release of a button could move it from under the pointer. */
  function sendSoon(delay) {
    clearTimeout(sendTimer);
    sendTimer = setTimeout(() => {
      const form = document.querySelector("form[data-live]");
      if (pointerIsDown) sendSoon(SEND_AFTER_MS);
      else if (form) send(form);
    }, delay);
  }

  /** The reply is an address to go on to, and may have a notice on its second line. */
  function upload(button, files) {
    if (!files.length) return;
    if ([...files].reduce((sum, file) => sum + file.size, 0) > Number(button.dataset.most)) {
      const remedy = button.dataset.accept ? "Check that it is the right file." : "Keep only the rows and columns that you need.";
      return tell(`That is too large: the limit is ${button.dataset.most / 1e6} MB. ${remedy}`);
    }
    const body = new FormData();
    for (const file of files) body.append("files", file);
    const request = new XMLHttpRequest();
    request.upload.onprogress = ({ loaded, total }) => {
      button.dataset.progress = loaded < total ? `${Math.round((100 * loaded) / total)}% sent` : "Reading…";
    };
    request.onloadend = () => {
      delete button.dataset.progress;
      if (request.status === 200) window.baglimit.state.go(...request.responseText.split("\n"));
      else tell(request.responseText || "The upload did not go through. Choose files, or a zip, and not a folder.");
    };
    request.open("POST", button.dataset.upload + (button.matches(".with-state") ? window.baglimit.state.search() : ""));
    request.send(body);
  }

  document.addEventListener("submit", (event) => {
    event.preventDefault();
    send(event.target, JSON.parse(event.submitter?.dataset.fields ?? "{}"));
  });

  const isLive = (element) => fields.get(element.name) === element;

  document.addEventListener("input", ({ target }) => {
    if (!isLive(target)) return;
    target.edit = ++edits;
    if (target.localName === "select") send(target.form);
  });

  document.addEventListener("focusin", ({ target }) => (focused = isLive(target) ? target : undefined));
  document.addEventListener("focusout", ({ target }) => {
    // A field that was only moved by a redraw has the focus again by then.
    if (isLive(target)) setTimeout(() => document.activeElement !== target && sendSoon(SEND_AFTER_MS));
  });

  // Enter would press the form's first button, whatever that is.
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !isLive(event.target) || event.target.localName === "textarea") return;
    event.preventDefault();
    send(event.target.form);
  });

  document.addEventListener("pointerdown", ({ target }) => {
    pointerIsDown = target.localName !== "select";
    if (target !== focused) focused = undefined;
  });
  for (const type of ["pointerup", "pointercancel"]) document.addEventListener(type, () => (pointerIsDown = false));

  document.addEventListener("toggle", ({ target }) => {
    if (target.foldName && target.isConnected) folds.get(target.foldName).open = target.open;
  }, true);

  document.addEventListener("click", ({ target }) => {
    const button = target.closest("[data-upload]");
    if (!button) return;
    const input = Object.assign(document.createElement("input"), { type: "file", multiple: true, accept: button.dataset.accept });
    input.onchange = () => upload(button, input.files);
    input.click();
  });

  // Files may be dropped anywhere on a page that takes them.
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      const button = event.target.closest?.("[data-upload]") ?? document.querySelector("[data-upload]");
      if (!button) return;
      event.preventDefault();
      button.classList.toggle("over", type === "dragover");
      if (type === "drop") upload(button, event.dataTransfer.files);
    });
  }

  return { tell, showValues };
})();
