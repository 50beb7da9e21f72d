// The parts of the page that the server writes as HTML.

function showRegions(app, regions) {
  const focused = app.shadow.activeElement?.closest(".region")
  for (const [id, html] of Object.entries(regions)) {
    const fresh = document.createElement("template")
    fresh.innerHTML = html
    const [, plot] = id.match(/^frame-(.+)/) ?? []
    morphChildren(plot ? cardOf(app, plot).querySelector(".frame") : app.shadow.getElementById(id), fresh.content)
  }
  if (focused && !app.shadow.activeElement) {
    const next = focused.querySelector("[data-focus]") ?? focused.querySelector("button, input")
    next?.focus({preventScroll: true})
  }
}

/** Make `node`'s children like `fresh`'s, in place, so that focus and open menus survive. */
function morphChildren(node, fresh) {
  const wanted = [...fresh.childNodes]
  const keyed = (nodes, like) =>
    like?.dataset?.key && [...nodes].find((other) => other.dataset?.key === like.dataset.key)
  wanted.forEach((child, index) => {
    // An element with a `data-key` is kept even when its neighbours come and go.
    const twin = keyed(node.childNodes, child)
    while (twin && node.childNodes[index] !== twin) node.childNodes[index].remove()
    const old = node.childNodes[index]
    if (!old) node.append(child)
    else if (!twin && keyed(wanted, old)) old.before(child)
    else if (old.nodeName !== child.nodeName || old.dataset?.key !== child.dataset?.key) {
      old.replaceWith(child)
    } else if (old.nodeType !== Node.ELEMENT_NODE) {
      if (old.data !== child.data) old.data = child.data
    } else if (!old.isEqualNode(child)) {
      for (const name of old.getAttributeNames()) {
        if (name !== "open" && !child.hasAttribute(name)) old.removeAttribute(name)
      }
      for (const {name, value} of child.attributes) {
        if (old.getAttribute(name) !== value) old.setAttribute(name, value)
      }
      morphChildren(old, child)
    }
  })
  while (node.childNodes.length > wanted.length) node.lastChild.remove()
}
