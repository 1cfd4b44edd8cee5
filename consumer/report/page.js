"use strict";
// Draws the report. Agents' text reaches the page only as text nodes, never as markup.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);

// A row's fields, in the order in which rows.c writes them.
const FIELDS = ["tags", "time", "agent", "id", "run", "action", "text", "result", "reasons", "facts", "local",
  "remote", "policy", "hash", "partition", "offset", "sequence", "formerReasons", "obstacle"];
const VERDICTS = {
  a: ["Allowed", "allowed"], w: ["Warned", "allowed"], r: ["Repeat", "allowed"], h: ["Held", "held"],
  b: ["Blocked", "blocked"], e: ["Error", "error"], n: ["Report", "plain"],
};
const SERIES = [["Allowed", "allowed", "awr"], ["Held for approval", "held", "h"], ["Blocked", "blocked", "b"],
  ["Errors (blocked)", "error", "e"]];
const FLIPS = [["newly_allowed", "Newly allowed", "P"], ["newly_blocked", "Newly blocked", "M"],
  ["not_replayed", "Not replayed", "Q"]];
const STATUSES = {
  verified: ["Verified", "Every signature is good, and no decision was changed, dropped, inserted or reordered."],
  breached: ["Verification failed", "This log is not as it was signed. Do not rely on the figures below."],
  unchecked: ["Not verified", "No public key was given, so nothing here has been checked against its signature."],
  replayed: ["A replay, not a record", "These decisions were made again from history. None is signed, and none ran."],
};
const PAGE_ROWS = 50;
const UNFOLDED = 5;

const count = (number) => number.toLocaleString("en-US");
// Amounts stay exact: only their whole part is grouped.
const amount = (text) => text.replace(/^\d+/, (whole) => BigInt(whole).toLocaleString("en-US"));
const moment = (time) => new Date(time).toISOString().slice(0, 19).replace("T", " ");
const toRow = (values) => Object.fromEntries(FIELDS.map((name, index) => [name, values[index]]));

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

function button(className, choice, ...children) {
  const node = element("button", className, ...children);
  node.addEventListener("click", () => choose(choice));
  return node;
}

function drawHeading() {
  if (data.status === "replayed") byId("title").textContent = data.backtest ? "Backtest report" : "Replay report";
  const span = data.first <= data.last ? [`${moment(data.first)} to ${moment(data.last)} UTC`] : [];
  byId("subtitle").textContent = [data.source, ...span, ...data.policies.map((name) => `policy ${name}`)].join(" · ");
  byId("status").className = data.status;
  [byId("status-title").textContent, byId("status-text").textContent] = STATUSES[data.status];
  byId("notes").append(...data.notes.map((note) => element("li", "", note)));
  byId("tiles").append(button("tile", {}, element("b", "", count(data.total)), "Decisions"),
    ...SERIES.map(([name, tone, tags], index) =>
      button(`tile ${tone}`, { tags }, element("b", "", count(data.series[index])), name)));
}

function shape(tag, attributes, ...children) {
  const node = document.createElementNS(byId("timeline").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function drawTimeline() {
  const { start, width, buckets } = data.timeline;
  const [left, plotWidth, floor, plotHeight] = [56, 1040, 165, 155];
  const highest = Math.max(2, ...buckets.map((bucket) => bucket.reduce((a, b) => a + b)));
  const magnitude = 10 ** Math.floor(Math.log10(highest / 2));
  const top = 2 * magnitude * Math.ceil(highest / 2 / magnitude);
  const step = plotWidth / Math.max(buckets.length, 12);
  const chart = byId("timeline");
  for (const share of [0, 0.5, 1]) {
    const y = floor - share * plotHeight;
    chart.append(shape("line", { x1: left, x2: left + plotWidth, y1: y, y2: y }),
      shape("text", { x: left - 8, y: y + 4, "text-anchor": "end" }, count(top * share)));
  }
  const labelEvery = Math.ceil(170 / step);
  buckets.forEach((bucket, index) => {
    const x = left + index * step;
    const when = moment(start + index * width);
    let y = floor;
    bucket.forEach((number, series) => {
      const height = (number / top) * plotHeight;
      const hint = shape("title", {}, `${when}: ${count(number)} ${SERIES[series][0].toLowerCase()}`);
      y -= height;
      if (number) chart.append(shape("rect", { x, y, width: step * 0.86, height, class: SERIES[series][1] }, hint));
    });
    const label = when.slice(0, width >= 86400000 ? 10 : width >= 60000 ? 16 : 19);
    if (index % labelEvery === 0 && x < plotWidth - 60) chart.append(shape("text", { x, y: floor + 18 }, label));
  });
  byId("legend").append(...SERIES.map(([name, tone]) => element("span", tone, name)));
}

function meter(tone, choice, label, figure, share) {
  const fill = element("span", "");
  fill.style.width = `${Math.min(100, 100 * share)}%`;
  return button(`meter ${tone}`, choice, element("span", "", ...label), element("span", "figure", figure),
    element("span", "track", fill));
}

function folded(items) {
  if (items.length <= UNFOLDED + 1) return items;
  const rest = items.slice(UNFOLDED);
  return [...items.slice(0, UNFOLDED), element("details", "", element("summary", "", `${rest.length} more`), ...rest)];
}

function drawRules() {
  const most = Math.max(1, ...data.rules.map(([blocked, warned]) => blocked || warned));
  const several = new Set(data.rules.map(([, , policy]) => policy)).size > 1;
  const meters = data.rules.map(([blocked, warned, policy, rule, wording, example]) => {
    const name = element("b", "", `Rule ${rule}${several ? ` of ${policy}` : ""} `);
    const text = wording || (example && element("span", "quiet", `For example: ${example}`));
    return meter(blocked ? "blocked" : "held", { rule }, [name, text],
      blocked ? count(blocked) : `${count(warned)} warned`, (blocked || warned) / most);
  });
  byId("rules").append(...(meters.length ? folded(meters) : [element("p", "quiet", "No rule blocked anything.")]));
}

function drawSpending() {
  const section = byId("spending");
  for (const total of new Set(data.spending.map(({ names }) => names[0]))) {
    const peaks = data.spending.filter(({ names }) => names[0] === total);
    section.append(element("h3", "", `${total}, at its highest`), ...folded(peaks.map(({ names, peak, cap, time }) => {
      const label = [names[1] || "The fleet", element("span", "quiet", ` ${moment(time).slice(0, 10)}`)];
      const share = peak / (cap ?? peaks[0].peak);
      const tone = !cap ? "plain" : share > 1 ? "blocked" : share >= 0.9 ? "held" : "allowed";
      return meter(tone, { words: names[1].replaceAll(" / ", " "), tags: "aw" }, label,
        cap ? `${amount(peak)} of ${amount(cap)}` : amount(peak), share);
    })));
  }
  if (!data.spending.length) section.append(element("p", "quiet", "No decision shows an addition to a total."));
  else if (!data.spending.some(({ cap }) => cap))
    section.append(element("p", "quiet", "Caps are shown when the report is given the policy that set them."));
}

function drawVerifiers() {
  const differing = data.disagreements.reduce((sum, [, , number]) => sum + number, 0);
  const text = !data.compared ? "No remote verifier answered, so there was nothing to compare."
    : differing ? `The verifiers disagreed on ${count(differing)} of ${count(data.compared)} actions. Each was blocked.`
    : `The verifiers agreed on all ${count(data.compared)} actions that both answered.`;
  byId("verifiers").append(element("p", "", text), ...data.disagreements.map(([local, remote, number]) =>
    meter("error", { tags: "D" }, [local === remote ? `Both said ${local}, of different values`
      : `Local said ${local}, remote said ${remote}`], count(number), number / differing)));
}

function drawFlips() {
  byId("flips").hidden = !data.backtest;
  FLIPS.forEach(([key, name, tags], index) => {
    const number = data.flipCounts[index];
    byId("flips").append(element("h3", "", `${name}: ${count(number)}`),
      element("table", "", element("tbody", "", ...data[key].map((values) => tableRow(toRow(values))))));
    if (number > data[key].length)
      byId("flips").append(element("p", "controls", button("", { tags }, `Show all ${count(number)}`)));
  });
}

function tableRow(row) {
  const [verdict, tone] = VERDICTS[row.tags[0]];
  const labels = (reasons) => reasons.map(([rule]) => rule).filter(Boolean).join(", ");
  const rules = row.formerReasons.length ? `was ${labels(row.formerReasons) || "blocked"}` : labels(row.reasons);
  const badge = row.tags.includes("X") ? element("span", "badge blocked", "Not as signed")
    : element("span", `badge ${tone}`, verdict);
  const cells = [moment(row.time), row.agent, row.id, badge, row.action, rules];
  const node = element("tr", "", ...cells.map((cell) => element("td", "", cell)));
  node.tabIndex = 0;
  node.addEventListener("click", () => showDetail(row));
  node.addEventListener("keyup", (event) => event.key === "Enter" && showDetail(row));
  return node;
}

function showDetail(row) {
  const messages = (reasons) => reasons.map(([, message]) => message).join("\n");
  const place = row.partition < 0 ? `line ${row.offset}` : `partition ${row.partition}, offset ${row.offset}`;
  const entries = [
    ["Verification", row.tags.includes("X") ? "The log is not as it was signed at this decision." : ""],
    ["Time", row.time], ["Agent", row.agent], ["Run", row.run], ["Action", row.action], ["Its text", row.text],
    ["Result", row.result], ["Why", messages(row.reasons)], ["Was blocked by", messages(row.formerReasons)],
    ["Not replayed", row.obstacle], ["Facts", row.facts.join("\n")], ["Local verifier", row.local || "not asked"],
    ["Remote verifier", row.remote || "not asked"], ["Policy", row.policy && `${row.policy} (${row.hash})`],
    ["Record", row.sequence < 0 ? place : `${place}; number ${row.sequence} of its signed chain`],
  ];
  const dialog = byId("detail");
  dialog.querySelector("h2").textContent = `${VERDICTS[row.tags[0]][0]}: ${row.id}`;
  dialog.querySelector("dl").replaceChildren(...entries.filter(([, value]) => value)
    .flatMap(([name, value]) => [element("dt", "", name), element("dd", "", value)]));
  dialog.showModal();
}

async function unpack(chunk) {
  const text = atob(chunk.textContent);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).text();
}

const loaded = new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));
let search = null; // the one whose rows are shown; any other stops when it sees that

// Chunks are searched as text, and only the lines that hold every word are parsed.
async function* matches(query) {
  await loaded;
  const patterns = query.words.split(/\s+/).filter(Boolean)
    .map((word) => new RegExp(JSON.stringify(word).slice(1, -1).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "i"));
  const tagged = (tags) => !query.tags || [...query.tags].some((tag) => tags.includes(tag));
  const chunks = [...document.querySelectorAll("script[data-tags]")].filter((chunk) => tagged(chunk.dataset.tags));
  for (const [index, chunk] of chunks.entries()) {
    const text = await unpack(chunk);
    if (search.query !== query) return;
    byId("found").textContent = `Searching… ${Math.floor((100 * index) / chunks.length)}%`;
    if (!patterns.every((pattern) => pattern.test(text))) continue;
    for (const line of text.split("\n")) {
      if (!line || !tagged(line.slice(2, line.indexOf('"', 2))) || !patterns.every((pattern) => pattern.test(line)))
        continue;
      const row = toRow(JSON.parse(line));
      if (!query.rule || row.reasons.some(([rule]) => rule === query.rule)) yield row;
    }
  }
}

async function showMore() {
  const mine = search;
  let ended = false;
  byId("more").hidden = true;
  for (let i = 0; i < PAGE_ROWS && !ended; i++) {
    const next = await mine.rows.next();
    if (search !== mine) return;
    ended = next.done;
    if (!ended) byId("rows").append(tableRow(next.value));
  }
  const shown = count(byId("rows").childElementCount);
  byId("found").textContent = ended ? `${shown} found` : `The first ${shown}`;
  byId("more").hidden = ended;
}

function startSearch() {
  const query = { words: byId("search").value, tags: byId("filter").value, rule: byId("rule").value };
  search = { query, rows: matches(query) };
  byId("rows").replaceChildren();
  byId("found").textContent = "Searching…";
  showMore();
}

function choose({ words = "", tags = "", rule = "" }) {
  [byId("search").value, byId("filter").value, byId("rule").value] = [words, tags, rule];
  byId("decisions").scrollIntoView();
  startSearch();
}

function drawControls() {
  const filters = [["All outcomes", ""], ...SERIES.map(([name, , tags]) => [name, tags]),
    ["Allowed, but no repeats", "aw"], ["Executors' reports", "n"], ["Verifiers disagreed", "D"],
    ...(data.backtest ? FLIPS.map(([, name, tags]) => [name, tags]) : []),
    ...(data.suspects ? [["Not as signed", "X"]] : [])];
  const rules = [...new Set(data.rules.map(([, , , rule]) => rule))];
  byId("filter").append(...filters.map(([name, tags]) => new Option(name, tags)));
  byId("rule").append(new Option("Any rule", ""), ...rules.map((rule) => new Option(`Rule ${rule}`, rule)));
  for (const id of ["search", "filter", "rule"]) byId(id).addEventListener(id === "search" ? "input" : "change", startSearch);
  byId("more").addEventListener("click", showMore);
}

drawHeading();
drawFlips();
drawTimeline();
drawRules();
drawSpending();
drawVerifiers();
drawControls();
startSearch();
