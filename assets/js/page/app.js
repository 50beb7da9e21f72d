// One dashboard on a page. The files of this folder are joined into one module, and each takes
// the `app` made here, so that several dashboards share nothing.

export function render({model, el}) {
  // A shadow root of our own, because Panel puts a host's stylesheets into the one that it gives.
  const host = el.appendChild(document.createElement("div"))
  const shadow = host.attachShadow({mode: "open"})
  shadow.innerHTML = `<style>${STYLES}</style>${SHELL}`
  const ending = new AbortController()
  const app = {
    shadow,
    root: shadow.querySelector(".umm"),
    standalone: model.standalone,
    page: null,
    cards: new Map(),
    figures: new Map(),
    events: new EventTarget(),
    ended: ending.signal,
    find: (selector) => shadow.querySelector(selector),
    /** Listen until the dashboard is removed. */
    listen: (target, name, act) => target.addEventListener(name, act, {signal: ending.signal}),
    /** "update" follows each update; "current" follows one that no later request will outdate. */
    on: (name, act) => app.events.addEventListener(name, ({detail}) => act(detail)),
    emit: (name, detail) => app.events.dispatchEvent(new CustomEvent(name, {detail})),
  }
  app.root.toggleAttribute("data-standalone", app.standalone)
  startChannel(app, model)
  startControls(app)
  startSliders(app)
  startEnlarging(app)
  const darkScheme = matchMedia("(prefers-color-scheme: dark)")
  app.listen(darkScheme, "change", () => app.send({action: "prefer", dark: darkScheme.matches}))
  const {kept, ...tab} = app.standalone ? startTab(app) : {}
  app.greet = (more) => app.send({action: "hello", dark: darkScheme.matches, ...tab, ...more})
  app.greet({kept})
  model.on("remove", () => ending.abort())
}

async function showUpdate(app, update) {
  const before = app.page
  app.page = update.page
  showPage(app, update.page, before)
  showRegions(app, update.regions)
  await showFigures(app, update)
  app.find("#loading")?.remove()
  app.emit("update", update)
  if (update.download) save(update.download.name, new Blob([update.download.text]))
  if (update.picture) savePicture(app, update.picture)
  if (update.copy) offerCopy(app, update.copy)
}

function showPage(app, {place, theme, projector, enlarged, plots}, before) {
  const wanted = {view: place.view, theme, projector: projector ? "on" : "off", enlarged}
  for (const [name, value] of Object.entries(wanted)) {
    if (app.root.dataset[name] !== value) app.root.dataset[name] = value
  }
  if (app.root.dataset.plots !== plots.join(" ")) arrangeCards(app, plots)
  if (app.standalone && before && JSON.stringify(before.place) !== JSON.stringify(place)) scrollTo(0, 0)
}

function save(name, blob) {
  const link = document.createElement("a")
  link.href = URL.createObjectURL(blob)
  link.download = name
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), 60000)
}

async function offerCopy(app, {title, text, query, note}) {
  const dialog = app.find("#copy")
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

/** An enlarged plot covers the window from the top layer, whatever the dashboard is inside. */
function startEnlarging(app) {
  const frame = app.root.parentElement
  app.on("update", ({page}) => {
    if (Boolean(page.enlarged) === frame.hasAttribute("popover")) return
    frame.popover = page.enlarged ? "manual" : null
    if (page.enlarged) frame.showPopover()
  })
  app.listen(app.standalone ? document : app.shadow, "keydown", ({key}) => {
    if (key !== "Escape" || !app.page?.enlarged || app.find("dialog[open]")) return
    app.send({action: "change", settings: {enlarge: ""}})
  })
}
