// From a folder, the browser may not fetch pages, so search results go without their excerpts.
if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;

// Nor does it save a link to a file there: it shows a notebook as raw JSON. But it will run a script that holds one.
function saveNotebook(name, text) {
  const link = Object.assign(document.createElement("a"), { download: name });
  link.href = URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
  link.click();
}
document.addEventListener("click", (event) => {
  const link = event.target.closest?.('a[download][href$=".ipynb"]');
  if (!link || location.protocol !== "file:") return;
  event.preventDefault();
  const src = link.href.replace(/\/downloads\/(\w+)\.ipynb$/, "/_static/downloads/$1.js");
  document.head.append(Object.assign(document.createElement("script"), { src }));
});

// An excerpt in the search results is plain text. A symbol is spelt out there, and a formula is left out.
const GREEK = "alpha α beta β gamma γ delta δ Delta Δ varepsilon ε zeta ζ eta η theta θ kappa κ lambda λ mu μ nu ν xi ξ pi π " +
  "rho ρ sigma σ tau τ phi φ varphi φ Phi Φ psi ψ omega ω times × le ≤ ge ≥ approx ≈ pm ±";
function inPlainText(tex) {
  const words = GREEK.split(" ");
  const plain = tex.trim().slice(2, -2).replace(/\\(?:text|mathrm)\{([^{}]*)\}/g, "$1").replace(/\\[,;! ]/g, " ")
    .replace(/\\([a-zA-Z]+)/g, (command, name) => (words.includes(name) ? words[words.indexOf(name) + 1] : command));
  return /[\\{}]/.test(plain) ? "…" : plain.replace(/_(?=\w\b)/g, "");
}
document.addEventListener("DOMContentLoaded", () => {
  if (typeof Search === "undefined") return;
  const toText = Search.htmlToText;
  Search.htmlToText = (html, anchor) => {
    const page = new DOMParser().parseFromString(html, "text/html");
    page.querySelectorAll("div.math").forEach((formula) => formula.replaceWith(" … "));
    page.querySelectorAll("span.math").forEach((symbol) => symbol.replaceWith(inPlainText(symbol.textContent)));
    page.querySelectorAll("details.hide").forEach((folded) => folded.remove()); // code that draws labels in TeX
    return toText(page.documentElement.outerHTML, anchor);
  };
});

// What scrolls sideways on a narrow screen must be reachable from the keyboard.
document.addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll("article div.math, article pre").forEach((box) => (box.tabIndex = 0));
  // Screen readers no longer know the role that docutils gives an entry of the bibliography.
  document.querySelectorAll(".citation-list > .citation").forEach((entry) => (entry.role = "listitem"));
});

// A long line of code wraps. Hang the rest under the line's own indentation, which in Python has a meaning.
function hangLines(code) {
  const lines = code.innerHTML.replace(/\n$/, "").split("\n"), texts = code.textContent.split("\n");
  code.innerHTML = lines
    .map((line, i) => (texts[i] ? `<span class="pr-line" style="--hang:${texts[i].search(/\S|$/) + 6}ch">${line}</span>` : line))
    .join("\n");
}

// On a phone a figure is half its size. A button shows it whole, to be moved sideways.
function offerToEnlarge(picture) {
  const frame = document.createElement("div"), button = document.createElement("button");
  picture.replaceWith(frame);
  frame.append(picture);
  frame.after(button);
  Object.assign(button, { className: "pr-enlarge", textContent: "Enlarge" });
  button.onclick = () => {
    const enlarged = frame.classList.toggle("pr-enlarged");
    button.textContent = enlarged ? "Fit to the screen" : "Enlarge";
    frame.tabIndex = enlarged ? 0 : -1;
  };
}

// An equation that is wider than its column is set smaller, as far as it stays legible. Beyond that it scrolls.
function fitEquations() {
  const boxes = [...document.querySelectorAll("article div.math")];
  boxes.forEach((box) => (box.style.fontSize = ""));
  const widths = boxes.map((box) => box.querySelector("mjx-math, svg")?.getBoundingClientRect().width ?? 0);
  const shares = boxes.map((box, i) => (box.clientWidth - 4) / widths[i]);
  boxes.forEach((box, i) => {
    if (box.clientWidth && shares[i] < 1) box.style.fontSize = `${Math.max(0.97 * shares[i], 0.62)}em`;
  });
}

// A line must not break between a symbol and the comma or full stop after it.
function keepPunctuation(symbol) {
  const after = symbol.nextSibling;
  if (after?.nodeType != Node.TEXT_NODE || !/^[.,;:?)]/.test(after.data)) return;
  const together = document.createElement("span");
  together.style.whiteSpace = "nowrap";
  after.splitText(1);
  symbol.before(together);
  together.append(symbol, after);
}

document.addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll(".pr-headline").forEach((line) => line.classList.toggle("pr-long", line.textContent.length > 350));
  document.querySelectorAll("article span.math").forEach(keepPunctuation);
  document.querySelectorAll("article .highlight > pre").forEach(hangLines);
  document.querySelectorAll(".cell_output > img, .cell_output > a:has(> img), .pr-slider > div:first-child").forEach(offerToEnlarge);
});
addEventListener("load", () => window.MathJax?.startup?.promise?.then(fitEquations));
addEventListener("resize", fitEquations);
document.addEventListener("toggle", fitEquations, true);
