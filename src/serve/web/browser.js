// Every page works without this, but for the search of a static site.
"use strict";

function element(parent, name, properties) {
  return parent.appendChild(Object.assign(document.createElement(name), properties));
}

// The map's unit is the metre.
function enliven(figure) {
  const svg = figure.querySelector("svg");
  const view = svg.viewBox.baseVal;
  const whole = svg.getAttribute("viewBox");
  const bar = element(figure.querySelector("figcaption"), "span", { className: "scale" });
  const metresPerPixel = () => 1 / svg.getScreenCTM().a;

  function showScale() {
    const most = 120 * metresPerPixel();
    const power = 10 ** Math.floor(Math.log10(most));
    const metres = Number((power * [5, 2, 1].find((step) => step * power <= most)).toPrecision(1));
    bar.style.width = `${metres / metresPerPixel()}px`;
    bar.textContent = metres < 1000 ? `${metres} m` : `${metres / 1000} km`;
  }

  function zoom(factor, at = { x: view.x + view.width / 2, y: view.y + view.height / 2 }) {
    if (factor < 1 ? view.width < 1 : view.width > 1e7) return;
    const corner = [at.x - (at.x - view.x) * factor, at.y - (at.y - view.y) * factor];
    svg.setAttribute("viewBox", [...corner, view.width * factor, view.height * factor].join(" "));
    showScale();
  }

  function showAll() {
    svg.setAttribute("viewBox", whole);
    showScale();
  }

  const buttons = element(figure, "div", { className: "zoom" });
  element(buttons, "button", { textContent: "+", title: "Zoom in", onclick: () => zoom(0.5) });
  element(buttons, "button", { textContent: "−", title: "Zoom out", onclick: () => zoom(2) });
  element(buttons, "button", { textContent: "⌂", title: "Show all", onclick: showAll });
  svg.addEventListener("wheel", (event) => {
    event.preventDefault();
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    zoom(event.deltaY < 0 ? 0.8 : 1.25, at);
  });

  let dragged = 0;
  svg.addEventListener("pointerdown", () => (dragged = 0));
  svg.addEventListener("dragstart", (event) => event.preventDefault());
  svg.addEventListener("click", (event) => dragged > 4 && event.preventDefault());
  svg.addEventListener("pointermove", (event) => {
    if (!event.buttons) return;
    dragged += Math.hypot(event.movementX, event.movementY);
    view.x -= event.movementX * metresPerPixel();
    view.y -= event.movementY * metresPerPixel();
  });

  // A link in the text lights its object up.
  document.addEventListener("mouseover", (event) => {
    const address = event.target.closest("a")?.getAttribute("href");
    svg.querySelectorAll(".lit").forEach((link) => link.classList.remove("lit"));
    if (address) svg.querySelectorAll(`a[href="${CSS.escape(address)}"]`).forEach((link) => link.classList.add("lit"));
  });
  new ResizeObserver(showScale).observe(figure);
}

function searchTerms(terms) {
  const spellings = { ä: "ae", ö: "oe", ü: "ue", ß: "ss", _: " " };
  const fold = (text) => text.toLowerCase().replace(/[äöüß_]/g, (letter) => spellings[letter]);
  const words = new URLSearchParams(location.search).get("q") ?? "";
  const hits = terms.filter(([name]) => fold(name).includes(fold(words.trim())));
  hits.sort((a, b) => a[0].length - b[0].length || a[1].localeCompare(b[1]));
  document.querySelector("header input").value = words;
  document.querySelector("#hits h2").textContent = `${hits.length} found`;
  for (const [name, kind, href] of hits.slice(0, 500)) {
    const row = document.querySelector("#hits table").insertRow();
    element(row.insertCell(), "a", { textContent: name, href });
    row.insertCell().textContent = kind;
  }
}

document.querySelectorAll(".map").forEach(enliven);
document.querySelector("textarea")?.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) event.target.form.submit();
});
if (Array.isArray(window.terms)) searchTerms(window.terms);
