// The assembly tree. A branch is made when it is first opened.

/** @typedef {{model: number, node: number, body?: PartBody}} Branch  A placed part, or one of its bodies. */

class Tree {
  /**
   * @param {Content} content
   * @param {Choose} [choose]  None where there is no view.
   */
  constructor(content, choose) {
    this.content = content;
    this.choose = choose;
  }

  show() {
    this.content.models.forEach((_, model) => {
      const root = this.makeBranch({ model, node: 0 });
      byId("tree").append(root);
      Tree.unfold(root);
    });
  }

  /**
   * Opens a branch, and goes on down for as long as there is only one way.
   * @param {Element} item
   */
  static unfold(item, depth = 8) {
    /** @type {HTMLElement | null} */ (item.querySelector("button.twist"))?.click();
    const children = item.querySelectorAll("li");
    if (children.length === 1 && depth > 0) Tree.unfold(children[0], depth - 1);
  }

  /**
   * A part that is a single body without a name of its own is one row.
   * @param {Branch} branch
   * @returns {Branch[]}
   */
  childrenOf({ model, node, body }) {
    if (body) return [];
    const { nodes, parts } = this.content.models[model];
    const [part, , end] = nodes[node], { bodies, name } = parts[part];
    const plain = bodies.length === 1 && end === node + 1 && ["", name].includes(bodies[0].name);
    /** @type {Branch[]} */
    const children = plain ? [] : bodies.map((each) => ({ model, node, body: each }));
    for (let child = node + 1; child < end; child = nodes[child][2]) children.push({ model, node: child });
    return children;
  }

  /**
   * @param {Branch} branch
   * @param {number} childCount
   */
  describe({ model, node, body }, childCount) {
    if (body) return { name: body.name || body.entity || "Body", note: body.kind, color: body.color };
    const { nodes, parts, instances, name: file } = this.content.models[model];
    const part = parts[nodes[node][0]], instance = instances[nodes[node][1]];
    const only = childCount === 0 ? part.bodies[0] : undefined;
    const name = node === 0 ? file : instance.name || part.name || instance.entity || part.entity || "Part";
    const items = childCount > 1 ? `${childCount.toLocaleString("en")} items` : "";
    const wires = childCount === 0 && part.wires[1] > 0 ? "wires or points" : "";
    const notes = [part.name === name ? "" : part.name, only?.kind ?? items, wires];
    return { name, note: notes.filter(Boolean).join(" · "), color: only?.color || instance.color || part.color };
  }

  /**
   * @param {Branch} branch
   * @returns {HTMLElement}
   */
  makeBranch(branch) {
    const children = this.childrenOf(branch), { name, note, color } = this.describe(branch, children.length);
    const swatch = Object.assign(make("span", "swatch"), { hidden: !color });
    swatch.style.background = color;
    const text = [swatch, make("bdi", "", name), make("span", "quiet", note)];
    const label = this.choose
      ? makeChoiceButton(this.choose, (all) => choiceOfRow(all, this.content, { ...branch, caption: name }), ...text)
      : make("p", "entry", ...text);
    if (children.length === 0) return make("li", "", make("div", "row", make("span", "twist"), label));

    const list = Object.assign(make("ul", ""), { hidden: true });
    const twist = makeButton("twist", () => {
      if (!list.hasChildNodes()) fillList(list, children, (child) => this.makeBranch(child));
      list.hidden = !list.hidden;
      twist.setAttribute("aria-expanded", String(!list.hidden));
    });
    twist.setAttribute("aria-expanded", "false");
    twist.setAttribute("aria-label", `Contents of ${name}`);
    return make("li", "", make("div", "row", twist, label), list);
  }
}
