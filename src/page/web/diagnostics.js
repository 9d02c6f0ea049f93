// The diagnostics, by code. One whose entity is in the view is a button.

/**
 * @param {Group} group
 * @param {(entry: Entry) => HTMLElement} makeEntry
 */
function makeGroup({ severity, code, count, entries }, makeEntry) {
  const list = make("ul", "");
  const unlisted = (count - entries.length).toLocaleString("en");
  const rest = { entity: "", message: `${unlisted} more of this kind are not listed` };
  fillList(list, count > entries.length ? [...entries, rest] : entries, (entry) => make("li", "", makeEntry(entry)));
  const tally = make("span", "quiet", count.toLocaleString("en"));
  const summary = make("summary", "", make("span", "severity", severity), make("code", "", code), tally);
  const details = make("details", severity, summary, list);
  details.open = severity !== "info" && entries.length <= 8;
  return details;
}

/**
 * @param {Content} content
 * @param {Choose} [choose]  None where there is no view.
 */
function showDiagnostics(content, choose) {
  /**
   * @param {number} model
   * @param {Entry} entry
   */
  const makeEntry = (model, entry) => {
    const text = entry.entity ? [make("code", "", entry.entity), entry.message] : [entry.message];
    if (!choose || (entry.target ?? entry.spot) === undefined) return make("p", "entry", ...text);
    const owner = entry.spot === undefined ? model : content.spots[entry.spot].model;
    return makeChoiceButton(choose, (geometry) => choiceOfEntry(geometry, content, owner, entry), ...text);
  };
  const panel = byId("diagnostics");
  panel.append(...content.differences.map((group) => makeGroup(group, (entry) => makeEntry(0, entry))));
  content.models.forEach(({ name, groups }, model) => {
    if (content.models.length > 1 && groups.length > 0) {
      panel.append(make("h3", "", `${letterOf(model)}: `, make("bdi", "", name)));
    }
    panel.append(...groups.map((group) => makeGroup(group, (entry) => makeEntry(model, entry))));
  });
  if (!panel.hasChildNodes()) panel.append(make("p", "quiet", "None."));
}
