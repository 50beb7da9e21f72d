// What only a standalone dashboard may do: keep the address and the history, and remember in the
// browser's tab what brings the page back after a reload or a lost connection.

const RETRY_MS = 1500
/** A page that wakes up asks for a sign of life, and waits this long for it. */
const PING_MS = 8000

const linkTo = (query) => location.origin + location.pathname + (query && `?${query}`)

/** Storage that a browser may refuse, in which case nothing is remembered. */
function stored(storage, key, value) {
  try {
    if (value === undefined) return JSON.parse(window[storage].getItem(key))
    window[storage].setItem(key, JSON.stringify(value))
  } catch {}
  return null
}

/** Returns what the first hello should carry. */
function startTab(app) {
  keepAddress(app)
  showHint(app)
  watchConnection(app)
  document.querySelector(".waiting")?.remove()
  app.on("update", ({page, presenter}) => {
    const {style} = document.documentElement // for the window's own scroll bars
    if (style.colorScheme !== page.theme.replace("auto", "")) style.colorScheme = page.theme.replace("auto", "")
    if (!presenter) return
    stored("sessionStorage", `umm-room-${presenter.room}`, presenter.key)
    offerCopy(app, {title: "Link for the audience", query: `room=${presenter.room}`})
  })
  const room = new URLSearchParams(location.search).get("room")
  // The tab keeps one vote through a reload.
  const voter = stored("sessionStorage", "umm-voter") ?? crypto.getRandomValues(new Uint32Array(4)).join("-")
  stored("sessionStorage", "umm-voter", voter)
  return {key: stored("sessionStorage", `umm-room-${room}`), kept: keepWork(app), voter, address: linkTo("")}
}

function keepAddress(app) {
  let shown = null
  let timer = null
  let returning = 0
  const same = (a, b) => JSON.stringify(a) === JSON.stringify(b)

  /** Browsers refuse more than about three changes of address a second. */
  function write() {
    clearTimeout(timer)
    timer = null
    if (returning || (location.href === linkTo(shown.query) && same(history.state, shown.place))) return
    history.replaceState(shown.place, "", linkTo(shown.query))
    timer = setTimeout(write, 320)
  }

  app.on("update", ({page}) => {
    if (shown && !returning && !same(page.place, shown.place)) {
      write()
      history.pushState(page.place, "", linkTo(page.query))
    }
    shown = page
    // The browser does some milliseconds of work for a new address, so the plots go first.
    painted().then(() => timer === null && write())
  })

  app.listen(window, "popstate", async ({state: place}) => {
    if (!place) return
    returning++
    await app.send({action: "go_back", place}, "history")
    returning--
    write()
  })
}

function showHint(app) {
  const hint = app.find("#hint")
  hint.hidden = Boolean(stored("localStorage", "umm-hint-seen"))
  hint.querySelector("button").onclick = () => {
    hint.hidden = true
    stored("localStorage", "umm-hint-seen", true)
  }
}

/** Save the tab's work as it is hidden or left, and return what it saved last time. */
function keepWork(app) {
  const key = `umm-work-${location.pathname}`
  const fields = () => [...app.shadow.querySelectorAll(".region :is(textarea, input[type=text]):not(.slider *)")]
  const nameOf = (field) => field.ariaLabel ?? JSON.stringify(field.dataset)
  const work = {notes: "", ticket: ""}

  function keep() {
    if (!app.page) return
    const typed = fields().filter((f) => f.value !== f.defaultValue).map((f) => [nameOf(f), f.value])
    const kept = {...work, query: app.page.query, away: app.page.role === "away"}
    stored("sessionStorage", key, {address: location.search, kept, typed})
  }

  app.on("update", ({notes, ticket}) => Object.assign(work, {notes: notes ?? work.notes, ticket: ticket ?? work.ticket}))
  app.listen(window, "pagehide", keep)
  app.listen(document, "visibilitychange", keep)

  const last = stored("sessionStorage", key)
  const arrived = performance.getEntriesByType("navigation")[0]?.type === "navigate"
  if (last?.address !== location.search || (arrived && linkTo(last.kept.query) !== location.href)) return null
  // What was typed and not yet taken goes back into its field.
  const typed = new Map(last.typed)
  app.on("current", () => {
    for (const field of typed.size ? fields() : []) {
      if (!typed.has(nameOf(field))) continue
      field.value = typed.get(nameOf(field))
      field.dispatchEvent(new Event("input", {bubbles: true}))
      if (!field.form) field.dispatchEvent(new Event("change", {bubbles: true}))
    }
    typed.clear()
  })
  return last.kept
}

function watchConnection(app) {
  let leaving = false
  app.listen(window, "pagehide", () => (leaving = true))
  app.listen(window, "pageshow", ({persisted}) => persisted && location.reload())

  async function comeBack() {
    if (app.root.dataset.state === "lost") return
    app.root.dataset.state = "lost"
    app.find("#lost").hidden = false
    // A static file shows that the server is there, without making it build a page.
    const sign = document.querySelector("script[src]").src
    do {
      // At random times, so that a class does not come back all in one moment.
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS * (0.5 + Math.random())))
    } while (!leaving && (document.hidden || !(await fetch(sign, {method: "HEAD", cache: "no-store"}).catch(() => null))?.ok))
    if (!leaving) location.reload()
  }

  // A phone that slept may hold a dead connection that has not said so.
  async function ping() {
    if (document.hidden || !app.page) return
    const timer = setTimeout(comeBack, PING_MS)
    await app.send({action: "ping"})
    clearTimeout(timer)
  }

  app.listen(window, "umm:lost", comeBack)
  app.listen(window, "online", ping)
  app.listen(document, "visibilitychange", ping)
}
