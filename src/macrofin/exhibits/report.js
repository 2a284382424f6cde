for (const article of document.querySelectorAll("article")) {
  const scenario = article.querySelector("select.scenario");
  const published = article.querySelector(".show-published");
  const update = () => {
    article.querySelectorAll(".view").forEach((view, index) => {
      view.hidden = index !== (scenario ? scenario.selectedIndex : 0);
    });
    article.classList.toggle("with-published", Boolean(published?.checked));
  };
  article.addEventListener("change", update);
  addEventListener("pageshow", update); // a browser restores the controls when one comes back
}

const filters = document.getElementById("filters");
if (filters) {
  const rows = [...document.querySelectorAll("#numbers > tbody > tr")];
  const choices = [...filters.querySelectorAll("select")];
  const update = () => {
    const words = filters.querySelector("input").value.toLowerCase().split(/\s+/);
    for (const row of rows) {
      const text = row.textContent.toLowerCase();
      row.hidden =
        choices.some((choice) => choice.value && row.dataset[choice.dataset.column] !== choice.value) ||
        words.some((word) => !text.includes(word));
    }
    filters.querySelector("output").value = `${rows.filter((row) => !row.hidden).length} of ${rows.length}`;
  };
  filters.addEventListener("input", update);
  filters.addEventListener("change", update);
  addEventListener("pageshow", update);
}
