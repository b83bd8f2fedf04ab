"use strict";
// Whatever comes from the problem reaches the page only as text nodes.

const page = JSON.parse(document.getElementById("summary").textContent);
const stepText = document.getElementById("steps").textContent;
const stepOffsets = new Map();
for (let at = 0; at < stepText.length; at = stepText.indexOf("\n", at) + 1) {
  const space = stepText.indexOf(" ", at);
  stepOffsets.set(Number(stepText.slice(at, space)), space);
}

function step(id) {
  const at = stepOffsets.get(id);
  const [reason, hypotheses, conclusions, working, premises] = JSON.parse(stepText.slice(at, stepText.indexOf("\n", at)));
  const phrase = number => page.phrases[number];
  const triples = list => Array.from({length: list.length / 3}, (_, i) => list.slice(3 * i, 3 * i + 3));
  return {
    rule: phrase(reason[0]),
    remark: phrase(reason[1]),
    sequent: `${hypotheses.map(phrase).join(", ")} |- ${conclusions.map(phrase).join(", ")}`,
    working: triples(working).map(([lead, formula, note]) => ({lead: phrase(lead), formula: phrase(formula), note: phrase(note)})),
    premises: triples(premises).map(([id, refutes, gives]) => ({id, refutes: phrase(refutes), gives: phrase(gives)})),
  };
}

function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

function button(label, action) {
  const element = make("button", "", label);
  element.onclick = action;
  return element;
}

// Appends render(item) for each item, a batch at a time, with a button for the next batch.
function appendLazily(parent, items, render, from = 0) {
  const to = Math.min(items.length, from + 200);
  for (let i = from; i < to; i++) parent.append(render(items[i]));
  if (to < items.length) {
    const more = make("div", "", button(`${items.length - to} more`, () => {
      more.remove();
      appendLazily(parent, items, render, to);
    }));
    parent.append(more);
  }
  return parent;
}

// Returns text as an element that shows only its start until it is asked for the rest.
function clipped(text, tag = "span") {
  const limit = 600;
  if (text.length <= 2 * limit) return make(tag, "", text);
  const element = make(tag, "", text.slice(0, limit), " ", button(`${text.length - limit} more characters`, event => {
    event.preventDefault();
    element.textContent = text;
  }));
  return element;
}

function table(lines) {
  return appendLazily(make("table"), lines, line => make("tr", line.lead === "sum" ? "sum" : "",
    make("td", "lead", line.lead), make("td", "", clipped(line.formula)), make("td", "note", clipped(line.note))));
}

// Returns a fold whose content is made when it is first opened.
function fold(heading, content) {
  const details = make("details", "", make("summary", "", ...heading));
  let body;
  details.unfold = () => {
    body ??= details.appendChild(content());
    details.open = true;
    return body;
  };
  details.ontoggle = () => details.open && details.unfold();
  return details;
}

// Returns folds for the abbreviations that the texts use.
function definitions(texts) {
  const numbers = new Set(texts.flatMap(text => text.match(/#\d+/g) ?? []).map(word => Number(word.slice(1))));
  const defined = [...numbers].filter(n => page.definitions?.[n - 1] !== undefined);
  return appendLazily(make("div", "note"), defined, n => fold([`#${n} stands for`], () => {
    const text = page.definitions[n - 1];
    return make("div", "definition", clipped(text), definitions([text]));
  }));
}

function stepNode(premise) {
  const id = premise.id, s = step(id);
  const link = make("a", "", `${id}.`);
  link.href = `#${id}`;
  link.title = "Show this step at the top";
  const heading = [link, " ", clipped(s.sequent), make("span", "rule", s.rule)];
  if (premise.refutes) heading.unshift(make("span", "case", `case ${premise.refutes}: `));
  const evident = premise.gives === "a contradiction" ? "false" : premise.gives;
  if (premise.gives && !s.sequent.endsWith(` |- ${evident}`)) heading.push(make("span", "note", " gives ", clipped(premise.gives)));
  const node = fold(heading, () => make("div", "",
    make("div", "remark", clipped(s.remark)),
    table(s.working),
    definitions([s.sequent, s.remark, ...s.working.map(line => line.formula)]),
    appendLazily(make("div", "premises"), s.premises, stepNode)));
  node.className = s.rule === "given" ? "step given" : "step";
  node.lineCount = s.working.length + s.premises.length;
  node.firstChild.onmouseenter = () => highlight(id);
  node.firstChild.onmouseleave = () => highlight(-1);
  return node;
}

// Opens steps breadth first, until about count closed ones have been opened; a long one counts for more.
function unfoldSome(root, count) {
  const queue = [root];
  for (let i = 0; i < queue.length && count > 0; i++) {
    if (!queue[i].open) count -= 1 + queue[i].lineCount / 8;
    queue.push(...queue[i].unfold().querySelectorAll(":scope > .premises > .step:not(.given)"));
  }
}

function derivation(claim) {
  const tree = make("div", "tree");
  const show = () => {
    const wanted = Number(location.hash.slice(1));
    tree.replaceChildren(stepNode({id: stepOffsets.has(wanted) ? wanted : claim.step}));
    unfoldSome(tree.firstChild, 12);
  };
  const jump = make("input");
  jump.placeholder = jump.ariaLabel = "Go to step";
  jump.oninput = () => jump.setCustomValidity("");
  jump.onchange = () => {
    if (stepOffsets.has(Number(jump.value))) {
      location.hash = Number(jump.value);
    } else {
      jump.setCustomValidity("The derivation has no such step.");
      jump.reportValidity();
    }
  };
  onhashchange = show;
  show();
  return make("section", "", make("h2", "", `Derivation (${stepOffsets.size.toLocaleString("en")} ${stepOffsets.size === 1 ? "step" : "steps"})`),
    make("nav", "",
      button("Unfold more", () => unfoldSome(tree.firstChild, 100)),
      button("Fold all", () => tree.querySelectorAll("details[open]").forEach(details => details.open = false)),
      button("Last step", () => location.hash = claim.step), jump,
      make("span", "hint", "If everything left of |- holds, then something right of it does.")),
    tree);
}

// The source, with long unmarked stretches folded.
function source() {
  const lines = page.source ?? [], context = 3;
  const line = n => make("div", "", make("span", "number", n + 1),
    ...lines[n].map((piece, i) => clipped(piece, i % 2 ? "mark" : "span")));
  const stretches = [];
  for (let n = 0; n < lines.length; n++) {
    const shown = lines.length <= 100 || n < context ||
      lines.slice(Math.max(0, n - context), n + context + 1).some(pieces => pieces.length > 1);
    if (shown) stretches.push(n);
    else if (Array.isArray(stretches.at(-1))) stretches.at(-1).push(n);
    else stretches.push([n]);
  }
  const render = stretch => {
    if (!Array.isArray(stretch)) return line(stretch);
    const holder = make("article", "", make("div", "", button(`${stretch.length} lines`, () => {
      holder.replaceChildren();
      appendLazily(holder, stretch, line);
    })));
    return holder;
  };
  const title = lines.some(pieces => pieces.length > 1) ? "Source, with the core marked" : "Source";
  return make("section", "", make("h2", "", title), appendLazily(make("div", "source scroll"), stretches, render));
}

function draw(parent, tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  parent?.append(element);
  return element;
}

function highlight(id) {
  document.querySelectorAll(".border").forEach(line => line.classList.toggle("lit", Number(line.dataset.step) === id));
}

function multiples(low, high, spacing) {
  const first = Math.ceil(low / spacing);
  return Array.from({length: Math.floor(high / spacing) - first + 1}, (_, i) => (first + i) * spacing);
}

function ticks(low, high, integer) {
  const power = 10 ** Math.floor(Math.log10((high - low) / 8));
  const spacing = [1, 2, 5, 10].map(m => m * power).find(s => (high - low) / s <= 8) ?? 10 * power;
  return multiples(low, high, integer ? Math.max(spacing, 1) : spacing);
}

function picture(plot) {
  const width = 480, height = 400, left = 46, right = width - 8, top = 8, bottom = height - 36;
  const x = v => left + (v - plot.low[0]) / (plot.high[0] - plot.low[0]) * (right - left);
  const y = v => bottom - (v - plot.low[1]) / (plot.high[1] - plot.low[1]) * (bottom - top);
  const label = v => String(Number(v.toPrecision(12)));
  const svg = draw(null, "svg", {viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "The constraints in the plane"});
  draw(svg, "rect", {class: "frame", x: left, y: top, width: right - left, height: bottom - top});
  const [across, up] = [0, 1].map(axis => ticks(plot.low[axis], plot.high[axis], plot.integer[axis]));
  for (const v of across) draw(svg, "text", {x: x(v), y: bottom + 14, "text-anchor": "middle"}, label(v));
  for (const v of up) draw(svg, "text", {x: left - 5, y: y(v) + 4, "text-anchor": "end"}, label(v));
  draw(svg, "text", {x: (left + right) / 2, y: height - 5, "text-anchor": "middle"}, plot.axes[0]);
  draw(svg, "text", {transform: `translate(10 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle"}, plot.axes[1]);
  draw(svg, "polygon", {class: "region", points: (plot.polygon ?? []).map(p => `${x(p[0])},${y(p[1])}`).join(" ")});

  const sparse = [0, 1].every(axis => !plot.integer[axis] || plot.high[axis] - plot.low[axis] <= 80);
  const [columns, rows] = [0, 1].map(axis => sparse && plot.integer[axis] ? multiples(plot.low[axis], plot.high[axis], 1) : []);
  if (plot.integer[0] && plot.integer[1]) {
    const r = Math.max(columns.length, rows.length) > 25 ? 1.2 : 2.6;
    for (const u of columns) for (const v of rows) draw(svg, "circle", {class: "lattice", cx: x(u), cy: y(v), r});
  } else {
    for (const u of columns) draw(svg, "path", {class: "lattice", d: `M${x(u)} ${top}V${bottom}`});
    for (const v of rows) draw(svg, "path", {class: "lattice", d: `M${left} ${y(v)}H${right}`});
  }

  const lines = (plot.lines ?? []).filter(line => line.ends?.length === 2);
  for (const line of lines) {
    // Short strokes point to the side on which the inequality holds.
    const [[x1, y1], [x2, y2]] = line.ends.map(p => [x(p[0]), y(p[1])]);
    const nx = -line.normal[0] * (plot.high[0] - plot.low[0]) / (right - left);
    const ny = line.normal[1] * (plot.high[1] - plot.low[1]) / (bottom - top);
    const scale = 6 / Math.hypot(nx, ny);
    const strokes = [0.1, 0.3, 0.5, 0.7, 0.9].map(t => `M${x1 + t * (x2 - x1)} ${y1 + t * (y2 - y1)}l${nx * scale} ${ny * scale}`);
    const path = draw(svg, "path", {class: `border ${line.kind}`, "data-step": line.step, d: `M${x1} ${y1}L${x2} ${y2}${strokes.join("")}`},
      draw(null, "title", {}, line.step ? `step ${line.step}: ${line.label}` : line.label));
    if (line.step) path.onclick = () => location.hash = line.step;
  }
  if (plot.point) {
    draw(svg, "circle", {class: "model", cx: x(plot.point[0]), cy: y(plot.point[1]), r: 6}, draw(null, "title", {}, "the model"));
  }
  const legend = make("div", "legend", ...[...new Set(lines.map(line => line.kind))].map(kind => make("span", kind, `━ ${kind}`)));
  if (!sparse) legend.append(make("span", "", "The lattice is too fine to draw."));
  else if (plot.integer[0] && plot.integer[1]) legend.append(make("span", "", "● integer point"));
  if (!plot.polygon) legend.append(make("span", "", "No real point meets every constraint."));
  return make("section", "", svg, legend);
}

function showClaim(index) {
  const claim = page.claims[index];
  const header = make("header", "", make("h1", claim.verdict === "unknown" ? "unknown" : "", clipped(claim.verdict)),
    make("p", "", `${page.name}, SHA-256 ${page.digest}`));
  for (const caveat of page.caveats ?? []) header.append(make("p", "caveat", caveat));
  if (page.claims.length > 1) {
    const choice = make("select");
    page.claims.forEach((c, i) => choice.add(new Option(`check-sat on line ${c.line}: ${c.verdict}`, i, false, i === index)));
    choice.ariaLabel = "Claim";
    choice.onchange = () => {
      history.replaceState(null, "", "#");
      showClaim(choice.selectedIndex);
    };
    header.append(make("p", "", choice));
  }
  const evidence = (claim.sections ?? []).map(({title, lines}) => make("section", "", make("h2", "", title),
    make("div", "scroll", table(lines), definitions(lines.map(line => line.formula)))));
  onhashchange = null;
  view.replaceChildren(header, make("main", "",
    make("div", "", ...(claim.plot ? [picture(claim.plot)] : []), sourceSection),
    make("div", "", ...evidence, ...(claim.step ? [derivation(claim)] : []))));
}

const view = document.body.appendChild(make("div"));
const sourceSection = source();
showClaim(Math.max(0, page.claims.findIndex(claim => claim.step)));
