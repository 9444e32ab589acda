// Forms and uploads (see components/forms.py).
window.baglimit = window.baglimit || {};

window.baglimit.forms = (() => {
  const MOST_UPLOAD_BYTES = 250e6;
  let held;

  /** A message from the browser itself, shown with the server's notices until the next click. */
  function tell(text) {
    const notices = document.getElementById("notices");
    notices.dataset.message = text;
    notices.scrollIntoView({ block: "nearest" });
    setTimeout(() => document.addEventListener("click", () => delete notices.dataset.message, { once: true }));
  }

  function showValues() {
    for (const list of document.querySelectorAll("select[data-value]")) {
      if (list.shown === list.dataset.value) continue;
      list.value = list.shown = list.dataset.value;
    }
    // A form that was redrawn gives the keyboard back to the field that sent it.
    if (held && document.activeElement === document.body) document.getElementsByName(held)[0]?.focus({ preventScroll: true });
  }

  function send(form, more) {
    held = document.activeElement.name;
    window.baglimit.state.ask({ ...Object.fromEntries(new FormData(form)), ...JSON.parse(form.dataset.action), ...more });
  }

  function upload(button, files) {
    if (!files.length) return;
    if ([...files].reduce((sum, file) => sum + file.size, 0) > MOST_UPLOAD_BYTES) {
      return tell(`That is too large: the limit is ${MOST_UPLOAD_BYTES / 1e6} MB. Keep only the rows and columns that you need.`);
    }
    const body = new FormData();
    for (const file of files) body.append("files", file);
    const request = new XMLHttpRequest();
    request.upload.onprogress = ({ loaded, total }) => {
      button.dataset.progress = loaded < total ? `${Math.round((100 * loaded) / total)}% sent` : "Reading…";
    };
    request.onloadend = () => {
      delete button.dataset.progress;
      if (request.status === 200) window.baglimit.state.go(request.responseText);
      else tell(request.responseText || "The upload did not go through. Choose files, or a zip, and not a folder.");
    };
    request.open("POST", button.dataset.upload);
    request.send(body);
  }

  document.addEventListener("submit", (event) => {
    event.preventDefault();
    send(event.target, JSON.parse(event.submitter?.dataset.fields ?? "{}"));
  });

  document.addEventListener("change", ({ target }) => {
    if (target.matches("form select")) send(target.form);
  });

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
