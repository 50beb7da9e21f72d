// Touching a plot: clicks, dots that can be dragged, and markers that move before Python answers.

const NUDGES = {ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1]}
const between = (low, value, high) => Math.min(high, Math.max(low, value))

/** The line that the marker runs along, with the thrust input at each vertex. */
function trackOf({model}) {
  for (const {data_source} of model.renderers) {
    const {track, xs, ys} = data_source.data
    const line = track?.findIndex((values) => values.length) ?? -1
    if (line >= 0) return {along: track[line], xs: xs[line], ys: ys[line]}
  }
  return null
}

function handlesOf(figure) {
  if (!figure.drags && !trackOf(figure)) return []
  return figure.overlays.flatMap((source) => {
    const {handle, x, y} = source.data
    return handle.map((name, i) => ({name, x: x[i], y: y[i], source, i})).filter(({name}) => name)
  })
}

/** Each handle is a button over its dot, so that a finger and the keyboard can reach it. */
function placeHandles(figure) {
  const handles = handlesOf(figure)
  const buttons = figure.frame.getElementsByClassName("handle")
  while (buttons.length > handles.length) buttons[handles.length].remove()
  handles.forEach(({name, x, y}, i) => {
    const button = buttons[i] ?? figure.frame.appendChild(document.createElement("button"))
    const label = `Move ${name}`
    if (button.ariaLabel !== label) Object.assign(button, {className: "handle", ariaLabel: label})
    const place = figure.locate(x, y)
    const seen = place.every((at) => at > -0.01 && at < 1.01)
    button.style.visibility = seen || button.classList.contains("held") ? "" : "hidden"
    if (seen && figure.size) button.style.translate = place.map((at, k) => `${at * figure.size[k]}px`).join(" ")
  })
}

function startHandles(app, figure) {
  const {frame, ranges, name: plot} = figure
  const numberOf = (button) => [...frame.getElementsByClassName("handle")].indexOf(button)

  function pointAt({clientX, clientY}, [dx, dy] = [0, 0]) {
    const box = frame.getBoundingClientRect()
    const shares = [(clientX - dx - box.left) / box.width, (box.bottom - clientY + dy) / box.height]
    return shares.map((at, i) => ranges[i].start + at * (ranges[i].end - ranges[i].start))
  }

  function moveTo(handle, point) {
    const [x, y] = point.map((at, i) => between(ranges[i].start, at, ranges[i].end))
    const request = figure.drags
      ? {action: "drag", plot, x, y, handle}
      : {action: "change", settings: {[app.page.input]: tidy(nearestOnTrack(figure, x, y), 4)}}
    sendMove(app, request, `${plot} ${handle}`)
  }

  frame.addEventListener("pointerdown", (event) => {
    const button = event.target
    const handle = numberOf(button)
    if (handle < 0 || event.button) return
    const box = button.getBoundingClientRect()
    const grip = [event.clientX - box.left - box.width / 2, event.clientY - box.top - box.height / 2]
    button.setPointerCapture(event.pointerId)
    button.classList.add("held")
    app.grabbing = true
    if (figure.drags && figure.clicks) sendClick(pointAt(event, grip), handlesOf(figure).length > 1)
    button.onpointermove = (moved) => moveTo(handle, pointAt(moved, grip))
    button.onlostpointercapture = () => {
      button.classList.remove("held")
      button.onpointermove = null
      app.grabbing = false
    }
  })

  frame.addEventListener("keydown", (event) => {
    const handle = numberOf(event.target)
    if (handle < 0 || event.altKey || event.metaKey) return
    const {x, y} = handlesOf(figure)[handle]
    if (event.key === "Enter" || event.key === " ") sendClick([x, y], handlesOf(figure).length > 1)
    if (!NUDGES[event.key]) return
    event.preventDefault()
    const steps = figure.nudge ?? ranges.map(({start, end}) => (end - start) / 50)
    moveTo(handle, [x, y].map((at, i) => at + NUDGES[event.key][i] * steps[i] * (event.shiftKey ? 5 : 1)))
  })

  // Among several handles, touching one also clicks there, which a view may take as choosing it.
  function sendClick([x, y], wanted) {
    if (figure.clicks && wanted) app.send({action: "click", plot, x, y})
  }

  const canvas = figure.card.querySelector(".figure")
  let pressed = null
  canvas.addEventListener("pointerdown", (event) => (pressed = event), {capture: true})
  canvas.addEventListener("click", (event) => {
    if (!pressed || Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) > 6) return
    const point = pointAt(pressed)
    sendClick(point, point.every((at, i) => at === between(ranges[i].start, at, ranges[i].end)))
  })
}

/** The thrust input at the place of the track that is nearest on the screen. */
function nearestOnTrack(figure, x, y) {
  const {along, xs, ys} = trackOf(figure)
  const pixels = (x, y) => figure.locate(x, y).map((at, i) => at * figure.size[i])
  const [px, py] = pixels(x, y)
  let best = {distance: Infinity, value: along[0]}
  for (let i = 1; i < along.length; i++) {
    const [[ax, ay], [bx, by]] = [pixels(xs[i - 1], ys[i - 1]), pixels(xs[i], ys[i])]
    const t = between(0, ((px - ax) * (bx - ax) + (py - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2), 1)
    const distance = Math.hypot(ax + t * (bx - ax) - px, ay + t * (by - ay) - py)
    if (distance < best.distance) best = {distance, value: along[i - 1] + t * (along[i] - along[i - 1])}
  }
  return best.value
}

function alongTrack(figure, value) {
  const track = trackOf(figure)
  const i = track?.along.findIndex((at) => at >= value) ?? -1
  if (i < 1) return null
  const t = (value - track.along[i - 1]) / (track.along[i] - track.along[i - 1])
  return [track.xs, track.ys].map((v) => v[i - 1] + t * (v[i] - v[i - 1]))
}

/** A move that must wait its turn shows at once. One that goes straight out is not painted twice. */
function sendMove(app, request, slot) {
  if (app.busy()) slideMarkers(app, request)
  app.send(request, slot)
}

/** Show what can be known of a request's answer from the curves that the page already holds. */
function slideMarkers(app, request) {
  const thrust = request?.action === "change" ? request.settings[app.page.input] : undefined
  if (thrust === undefined) return
  for (const name of app.page.plots) {
    const figure = app.figures.get(name)
    const marker = figure?.overlays.at(-1)
    if (!marker?.data.x.length) continue
    const upright = figure.card.querySelector(".y-label").dataset.axis === app.page.input
    const onMap = upright && figure.card.querySelector(".x-label").dataset.axis === "yaw_deg"
    const place = alongTrack(figure, thrust) ?? (onMap && [marker.data.x.at(-1), thrust])
    if (!place) continue
    write(marker, {...marker.data, x: marker.data.x.with(-1, place[0]), y: marker.data.y.with(-1, place[1])})
    placeHandles(figure)
  }
}
