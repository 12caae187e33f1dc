// The pages work without this. It sends a file as soon as it is chosen, and follows a run's progress.

function tell(input, text) {
  const box = input.closest(".drop");
  const note = box.querySelector("[role=alert]") ?? box.appendChild(document.createElement("p"));
  Object.assign(note, { className: "refusal", role: "alert", textContent: text });
  note.scrollIntoView({ block: "nearest" });
}

// A file that is refused here is not the case's, so the next press of Run must not go on without it.
function holdBack(input, file) {
  const field = (part) => input.form.elements[`${input.name}.${part}`];
  if (field("name")) [field("name").value, field("upload").value] = [file.name, ""];
  input.value = "";
}

function send(input) {
  const [file] = input.files, mostMb = input.dataset.mostMb;
  if (!file) return;
  if (file.size > mostMb * 1e6) {
    holdBack(input, file);
    return tell(input, `${file.name} holds ${Math.ceil(file.size / 1e6)} MB, and the limit here is ${mostMb} MB.`);
  }
  const button = Object.assign(document.createElement("button"), { name: "_action", value: input.dataset.action, hidden: true });
  input.form.append(button);
  input.form.requestSubmit(button);
  button.remove();
}

function takeDrop(form, event) {
  const files = event.dataTransfer.files, inputs = [...form.querySelectorAll("input[type=file]")];
  if (!files.length) return;
  event.preventDefault();  // or the browser would leave the form, to show the file
  const forCase = inputs.pop(), under = event.target.closest?.("[data-drop]")?.querySelector("input[type=file]");
  const isCase = /\.ya?ml$/i.test(files[0].name);
  const input = isCase ? forCase : (under ?? (inputs.length === 1 ? inputs[0] : null));
  if (!inputs.length && !input) return tell(forCase, "This chapter reads no table. Type the case, or load a case file.");
  if (!input) return tell(inputs[0], "Drop each file on its own box.");
  if (files.length > 1) return tell(input, "Drop one file at a time.");
  input.files = files;
  send(input);
}

function prepare(form) {
  const busy = document.getElementById("busy");
  // Going back or reloading then shows this form again, and sends nothing.
  if (form.dataset.address) history.replaceState(null, "", form.dataset.address);
  form.addEventListener("change", (event) => event.target.type === "file" && send(event.target));
  form.addEventListener("submit", (event) => (busy.textContent = event.submitter?.value === "run" ? "Working…" : "Reading…"));
  addEventListener("pageshow", () => (busy.textContent = ""));
  addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => takeDrop(form, event));
}

async function follow(box) {
  const text = box.querySelector("[data-text]");
  try {
    const response = await fetch(box.dataset.watch);
    const news = response.ok ? await response.json() : {};
    if (news.stage !== box.dataset.stage) return location.reload();
    text.textContent = news.text;
    if (news.total) Object.assign(box.querySelector("progress"), { max: news.total, value: news.done });
    setTimeout(follow, 250, box);
  } catch {
    text.textContent = "The server does not answer. Has it been stopped?";
    setTimeout(follow, 2000, box);
  }
}

document.querySelectorAll("form#case").forEach(prepare);
document.querySelectorAll("[data-watch]").forEach(follow);
