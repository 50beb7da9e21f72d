// Show an update from the server: HTML regions, the visible plots, the address and downloads.

const darkScheme = matchMedia("(prefers-color-scheme: dark)")
darkScheme.addEventListener("change", () => umm.send({action: "prefer", dark: darkScheme.matches}))

function showUpdate(update) {
  const focused = document.activeElement?.closest(".region")
  for (const [id, html] of Object.entries(update.regions)) {
    const fresh = document.createElement("template")
    fresh.innerHTML = html
    morphChildren(document.getElementById(id), fresh.content)
  }
  if (focused && document.activeElement === document.body) {
    const next = focused.querySelector("[data-focus]") ?? focused.querySelector("button, input")
    next?.focus({preventScroll: true})
  }
  showPage(update.page)
  showSources(update.sources)
  if (update.presenter) keepPresenterKey(update.presenter)
  if (update.download) save(update.download.name, new Blob([update.download.text]))
  if (update.picture) savePicture(update.picture)
  if (update.copy) offerCopy(update.copy)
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

function showPage({view, theme, plots, point, query}) {
  umm.point = point
  const root = document.documentElement.dataset
  if (root.theme !== theme) root.theme = theme
  const body = document.body.dataset
  if (body.view !== view) {
    body.view = view
    scrollTo(0, 0)
  }
  if (body.plots !== plots.join(" ")) {
    body.plots = plots.join(" ")
    const grid = document.getElementById("plots")
    for (const card of grid.children) card.hidden = !plots.includes(card.dataset.plot)
    grid.prepend(...plots.map((name) => document.getElementById(`plot-${name}`)))
  }
  address = query
  if (addressTimer === null) writeAddress()
}

let address = ""
let addressTimer = null

const linkTo = (query) => location.origin + location.pathname + (query && `?${query}`)

/** Browsers refuse more than about three changes of address a second. */
function writeAddress() {
  addressTimer = null
  if (location.href === linkTo(address)) return
  history.replaceState(null, "", linkTo(address))
  addressTimer = setTimeout(writeAddress, 320)
}

function save(name, blob) {
  const link = document.createElement("a")
  link.href = URL.createObjectURL(blob)
  link.download = name
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), 60000)
}

async function offerCopy({title, text, query, note}) {
  const dialog = document.getElementById("copy")
  const box = dialog.querySelector("textarea")
  const status = dialog.querySelector("[role=status]")
  dialog.querySelector("h2").textContent = title
  const local = query?.startsWith("room=") && /^(127\.|localhost$|\[::1)/.test(location.hostname)
  dialog.querySelector(".warning").textContent = local
    ? "This address works on this machine alone. For others, serve with --address and --allow-origin."
    : (note ?? "")
  box.value = text ?? linkTo(query)
  status.textContent = "Selected, ready for you to copy."
  dialog.showModal()
  box.select()
  // A page served over plain HTTP has no clipboard; the text is selected either way.
  await navigator.clipboard?.writeText(box.value).then(
    () => (status.textContent = "Copied to the clipboard."),
    () => {},
  )
}

const presenterKey = (room) => (room ? sessionStorage.getItem(`umm-room-${room}`) : null)

function keepPresenterKey({room, key}) {
  sessionStorage.setItem(`umm-room-${room}`, key)
  offerCopy({title: "Link for the audience", query: `room=${room}`})
}
