// Requests to the server, one at a time. While one is out, later values of a slider replace
// each other, so the browser is never swamped and the last value always wins.

const queue = []
let flying = null
let bokeh = null
let lost = false

umm.busy = () => bokeh === null || flying !== null || queue.length > 0

/** Queue a request. One with the same `slot` as the last one waiting takes its place. */
umm.send = (request, slot) =>
  new Promise((resolve) => {
    if (lost) return
    if (slot && queue.at(-1)?.slot === slot) queue.pop().resolve()
    queue.push({request, slot, resolve})
    document.body.dataset.state = "busy"
    sendNext()
  })

const stuck = document.getElementById("stuck")
setTimeout(() => (stuck.hidden = bokeh !== null || lost), 15000)

umm.connect = () => {
  stuck.hidden = true
  bokeh = Bokeh.documents[0]
  bokeh.on_message("umm", receive)
  const room = new URLSearchParams(location.search).get("room")
  const hello = {action: "hello", dark: darkScheme.matches, key: presenterKey(room)}
  queue.unshift({request: hello, resolve() {}})
  sendNext()
}

umm.disconnect = () => {
  lost = true
  document.body.dataset.state = "lost"
  document.getElementById("lost").hidden = false
}

function sendNext() {
  if (flying || !bokeh || !queue.length) return
  flying = queue.shift()
  const {MessageSentEvent} = Bokeh.require("document/events")
  bokeh._trigger_on_change(new MessageSentEvent(bokeh, "umm", JSON.stringify(flying.request)))
}

/** The reverse of `encode` in _channel.py. */
function decode(buffer) {
  const length = new DataView(buffer).getUint32(0, true)
  const [update, sources] = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)))
  const {Float32NDArray} = Bokeh.require("core/util/ndarray")
  const unpack = (value, start) => {
    if (Array.isArray(value)) return value.map((item) => unpack(item, start))
    if (value?.shape === undefined) return value
    const size = value.shape.reduce((a, b) => a * b)
    return new Float32NDArray(new Float32Array(buffer, start + value.at, size), value.shape)
  }
  update.sources = {}
  for (const [id, offset, columns] of sources) {
    for (const name in columns) columns[name] = unpack(columns[name], 4 + length + offset)
    update.sources[id] = columns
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

let waiting = null // updates from a room that came faster than we paint, merged
let painting = false

function receive(buffer) {
  const update = decode(buffer)
  waiting = {
    ...waiting,
    ...update,
    regions: {...waiting?.regions, ...update.regions},
    sources: {...waiting?.sources, ...update.sources},
  }
  if (!painting) showWaiting()
}

async function showWaiting() {
  const update = waiting
  waiting = null
  painting = true
  try {
    showUpdate(update)
    // With no later request under way, the controls can show the server's values.
    const current = !queue.length && (update.answered || !flying)
    if (current) document.dispatchEvent(new Event("umm:current"))
  } finally {
    await painted()
    painting = false
    if (update.answered) {
      flying.resolve()
      flying = null
      sendNext()
    }
    if (waiting) showWaiting()
    else if (!umm.busy() && !lost) document.body.dataset.state = "idle"
  }
}
