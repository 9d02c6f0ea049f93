// The table of measures, and what the view leaves out.

/** @param {Content} content */
function showFacts({ facts, models, omissions }) {
  if (models.length > 1) {
    const titles = models.map((model, index) => make("th", "", `${letterOf(index)}: `, make("bdi", "", model.name)));
    byId("facts").append(make("thead", "", make("tr", "", make("td", ""), ...titles)));
  }
  const rows = facts.map(({ label, values, notable }) => {
    const colSpan = models.length / values.length;
    const cells = values.map((value) => Object.assign(make("td", "", value), { colSpan }));
    return make("tr", notable ? "notable" : "", make("th", "", label), ...cells);
  });
  byId("facts").append(make("tbody", "", ...rows));
  byId("omissions").append(...omissions.map((sentence) => make("li", "", sentence)));
}
