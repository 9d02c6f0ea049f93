// Making elements. Strings only ever become text nodes, so that a name from a file cannot become markup.

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * @param {string} className
 * @param {(button: HTMLButtonElement) => void} action
 * @param {(Node | string)[]} children
 */
function makeButton(className, action, ...children) {
  const button = make("button", className, ...children);
  button.addEventListener("click", () => action(button));
  return button;
}

/**
 * Fills a list a hundred rows at a time, so that a long one does not hold up the page.
 * @template Item
 * @param {HTMLElement} list
 * @param {Item[]} items
 * @param {(item: Item) => HTMLElement} makeRow
 */
function fillList(list, items, makeRow) {
  const rows = items.slice(0, 100).map(makeRow);
  const rest = items.slice(rows.length);
  list.append(...rows);
  if (rest.length > 0) {
    const showMore = () => {
      more.remove();
      fillList(list, rest, makeRow)[0].querySelector("button")?.focus();
    };
    const more = make("li", "", makeButton("entry quiet", showMore, `${rest.length.toLocaleString("en")} more…`));
    list.append(more);
  }
  return rows;
}

/**
 * How a model is called where there are two.
 * @param {number} index
 */
function letterOf(index) {
  return "AB"[index];
}
