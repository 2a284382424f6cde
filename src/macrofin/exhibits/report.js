// The address holds the page's state: the controls in its query, and the place in its fragment.
const FIRST_ROWS = 15; // of the scorecard, unless one exhibit or "Show all" is chosen
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const controls = Object.fromEntries(all("main [name]").map((control) => [control.name, control]));
const plain = (text) => text.toLowerCase().replaceAll("−", "-").replace(/[_^]/g, "");

function showExhibit(article) {
  const views = all(".view", article);
  const chosen = views[controls[article.id]?.selectedIndex ?? 0];
  for (const view of views) view.hidden = view !== chosen;
  const published = controls[`${article.id}-published`];
  if (published) published.disabled = "own" in chosen.dataset;
  article.classList.toggle("with-published", Boolean(published?.checked));
}

function filterScores() {
  const { paper, exhibit, status, kind, search, all: showAll } = controls;
  for (const group of all("optgroup", exhibit)) {
    group.hidden = group.disabled = Boolean(paper.value) && group.dataset.paper !== paper.value;
  }
  if (exhibit.selectedOptions[0].parentNode.disabled) exhibit.value = "";
  // "Table 2" names an exhibit. As two words it would be found in every row.
  const query = plain(search.value);
  const caption = query.match(/\btable\s+[a-z]?\d+\b/)?.[0];
  const words = query.replace(caption ?? "", "").split(/\s+/);
  const limit = showAll.checked || exhibit.value ? Infinity : FIRST_ROWS;
  let found = 0, total = 0;
  for (const body of all("#numbers tbody")) {
    const [heading, ...rows] = body.rows;
    const named = !caption || caption.replace(/\s+/, " ") === plain(body.dataset.caption);
    const before = found;
    let above = "";
    for (const row of rows) {
      const data = { ...body.dataset, ...row.dataset };
      const cells = [heading, ...row.cells].map((cell) => cell.textContent);
      const text = plain([...cells, data.key.replaceAll("_", " ")].join(" "));
      row.hidden = !named || words.some((word) => !text.includes(word)) ||
        [paper, exhibit, status, kind].some(({ name, value }) => value && data[name] !== value);
      if (row.hidden) continue;
      row.classList.toggle("beyond", ++found > limit);
      const reason = row.querySelector(".reason").textContent;
      row.classList.toggle("repeat", Boolean(reason) && reason === above);
      above = reason;
    }
    total += rows.length;
    body.hidden = found === before;
    body.classList.toggle("beyond", before >= limit);
  }
  const count = (number) => number.toLocaleString("en");
  document.querySelector("#filters output").value = `${count(found)} of ${count(total)} numbers`;
  document.getElementById("found").textContent = count(found);
  showAll.closest("p").hidden = found <= FIRST_ROWS || Boolean(exhibit.value);
}

function render() {
  all("article").forEach(showExhibit);
  if (controls.search) filterScores();
}

function writeAddress(place) {
  const query = new URLSearchParams();
  for (const [name, control] of Object.entries(controls)) {
    const isSet = control.checked || control.selectedIndex > 0 || (control.type === "search" && control.value);
    if (isSet) query.set(name, control.value);
  }
  history.replaceState(null, "", Object.assign(new URL(location), { search: query, hash: place }));
}

// Set the controls from the address, and change those that would hide the place that it names.
function readAddress() {
  const query = new URLSearchParams(location.search);
  for (const [name, control] of Object.entries(controls)) {
    if (control.type === "checkbox") control.checked = query.has(name);
    else control.value = query.get(name) ?? "";
    if (control.selectedIndex < 0) control.selectedIndex = 0;
  }
  const target = document.getElementById(location.hash.slice(1));
  const scores = target?.closest("#numbers tbody"), view = target?.closest(".view");
  if (scores) {
    for (const control of all("#filters [name]")) control.value = scores.dataset[control.name] ?? "";
  } else if (view && controls[view.parentNode.id]) {
    controls[view.parentNode.id].selectedIndex = all(".view", view.parentNode).indexOf(view);
  }
  render();
  if (!target) return;
  writeAddress(target.id);
  if (target.matches("td, tr")) {
    target.scrollIntoView({ block: "center", inline: "nearest" });
    target.querySelector("a").focus({ preventScroll: true });
  } else {
    target.scrollIntoView();
  }
}

addEventListener("input", ({ target }) => {
  render();
  writeAddress(target.closest("article, #scores").id);
});
const menu = document.querySelector("nav button");
addEventListener("click", ({ target }) => {
  menu.setAttribute("aria-expanded", target === menu && menu.getAttribute("aria-expanded") === "false");
  // So that Back returns to the number or the list that the reader left.
  const origin = target.closest("a[href^='#']")?.closest("td[id], article, #scores");
  if (origin) writeAddress(origin.id);
});
addEventListener("popstate", readAddress);
addEventListener("load", readAddress); // only then do the pictures have their heights

// A box that scrolls sideways says so, and takes the keyboard's focus.
const sizes = new ResizeObserver((entries) => {
  for (const box of entries.map(({ target }) => target.closest(".scroll"))) {
    box.tabIndex = box.scrollWidth > box.clientWidth ? 0 : -1;
  }
});
for (const element of all(".scroll, .scroll table")) sizes.observe(element);
addEventListener("beforeprint", () => all("details").forEach((details) => (details.open = true)));
