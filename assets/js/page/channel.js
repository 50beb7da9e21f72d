// Requests to Python, one at a time. While one is out, later values of a slider replace each
// other, so the browser is never swamped and the last value always wins.

/** A request with no answer after this long is taken as lost, and the page says hello again. */
const PATIENCE_MS = 20000

function startChannel(app, model) {
  const page = Math.random().toString(36).slice(2)
  const queue = []
  const arrived = []
  let flying = null
  let count = 0
  let painting = false

  const mark = (state) => {
    if (![state, "lost"].includes(app.root.dataset.state)) app.root.dataset.state = state
  }

  app.busy = () => flying !== null || queue.length > 0
  /** The latest request that waits to replace the one under way. */
  app.ahead = () => queue.findLast(({slot}) => slot)?.request

  /** Queue a request. One with the same `slot` as the last one waiting takes its place. */
  app.send = (request, slot) =>
    new Promise((resolve) => {
      if (slot && queue.at(-1)?.slot === slot) queue.pop().resolve()
      queue.push({request, slot, resolve})
      if (app.page) mark("busy")
      sendNext()
    })

  function sendNext() {
    if (flying || !queue.length || app.root.dataset.state === "lost") return
    flying = {...queue.shift(), number: ++count, timer: setTimeout(giveUp, PATIENCE_MS)}
    model.send_msg(JSON.stringify({...flying.request, page, number: count}))
  }

  function land() {
    clearTimeout(flying.timer)
    flying.resolve()
    flying = null
    sendNext()
  }

  // A host's page may have reconnected, or a notebook's kernel may be busy with a cell.
  function giveUp() {
    if (app.ended.aborted || app.root.dataset.state === "lost") return
    app.find("#silent").hidden = false
    if (!queue.length) app.greet()
    land()
  }

  model.on("msg:custom", (message) => {
    if (app.ended.aborted) return
    const update = decode(message)
    // Another page may show the same dashboard: what it asked for, such as a download, is its own.
    const {regions, figures, looks, sources, notes} = update
    const own = update.to === page
    if (!own && !app.page && !arrived.length) return
    const last = arrived.at(-1)
    if (own || !last || last.to) {
      arrived.push(own ? update : {page: update.page, regions, figures, looks, sources, notes})
    } else {
      // Updates that come faster than we paint are merged.
      for (const part of ["regions", "figures", "looks", "sources"]) Object.assign(last[part], update[part])
      Object.assign(last, {page: update.page, notes: notes ?? last.notes})
    }
    if (!painting) showArrived()
  })

  async function showArrived() {
    painting = true
    const update = arrived.shift()
    const answered = flying !== null && update.answers === flying.number
    try {
      await showUpdate(app, update)
      if (!app.find("#silent").hidden) app.find("#silent").hidden = true
      if (!queue.length && (answered || !flying)) app.emit("current")
    } finally {
      await painted()
      painting = false
      if (answered && update.answers === flying?.number) land()
      if (arrived.length) showArrived()
      else if (!app.busy()) mark("idle")
    }
  }
}

/** The reverse of `encode` in _page/wire.py. */
function decode([text, floats, ...images]) {
  const [update, sources] = JSON.parse(text)
  const unpack = (value, offset, first) => {
    if (Array.isArray(value)) return value.map((item) => unpack(item, offset, first))
    if (value?.$image !== undefined) return images[first + value.$image]
    if (value?.$floats === undefined) return value
    const [at, length] = value.$floats
    return length ? new Float32Array(floats, offset + at, length) : new Float32Array()
  }
  update.sources = {}
  for (const [name, offset, first, columns] of sources) {
    for (const key in columns) columns[key] = unpack(columns[key], offset, first)
    update.sources[name] = columns
  }
  return update
}

/** Resolves once the browser has painted. A hidden tab never paints, hence the timer. */
function painted() {
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve))
    setTimeout(resolve, 250)
  })
}
