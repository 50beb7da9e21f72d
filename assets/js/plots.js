// The plots' side of an update, and what needs no server: zoom, flags and the moving marker.

const figures = new Map() // by plot name: its card, its Bokeh model and its marker's source

function visibleFigures() {
  for (const card of document.querySelectorAll("#plots > :not([hidden])")) {
    const name = card.dataset.plot
    if (!figures.has(name)) adopt(name, card)
  }
  return [...figures.values()].filter(({card}) => !card.hidden)
}

function adopt(name, card) {
  const model = bokeh.get_model_by_name(name)
  const marker = model.renderers.find((renderer) => renderer.level === "overlay")?.data_source
  const figure = {card, model, marker, ranges: [model.x_range, model.y_range]}
  figures.set(name, figure)
  for (const range of figure.ranges) range.change.connect(() => flag(figure))
  card.querySelector(".unzoom").onclick = () => {
    for (const range of figure.ranges) range.setv({start: range.reset_start, end: range.reset_end})
  }
  // A finger must scroll the page, not draw a zoom box.
  if (matchMedia("(pointer: coarse)").matches) model.toolbar.active_drag = null
}

const write = (source, data) => source.setv({data}, {sync: false, check_eq: false})

function showSources(sources) {
  const shown = visibleFigures()
  for (const [id, columns] of Object.entries(sources)) write(bokeh.get_model_by_id(id), columns)
  // The answer is for an earlier value than the slider's: do not pull the markers back.
  const ahead = queue.findLast(({slot}) => slot)
  if (ahead) umm.slide(ahead.slot, ahead.request.settings[ahead.slot])
  shown.forEach(flag)
}

/** Say when the operating point is off the axes, and offer to undo a zoom. */
function flag({card, marker, ranges}) {
  const side = (range, value) => (value < range.start ? 0 : value > range.end ? 2 : 1)
  const [x, y] = [marker?.data.x[0], marker?.data.y[0]]
  const arrow = "↙↓↘← →↖↑↗"[side(ranges[0], x) + 3 * side(ranges[1], y)].trim()
  const none = x !== undefined && !(Number.isFinite(x) && Number.isFinite(y))
  const text = none ? "No finite value here" : arrow && `${arrow} Point is off the axes`
  const label = card.querySelector(".off-axes")
  if (label.textContent !== text) label.textContent = text
  const whole = ranges.every((r) => r.start === r.reset_start && r.end === r.reset_end)
  const button = card.querySelector(".unzoom")
  if (button.hidden !== whole) button.hidden = whole
}

/** Move the markers along the curves that the page holds, until the server's answer comes. */
umm.slide = (key, value) => {
  if (!bokeh || !["ct_prime", "ct", "an"].includes(key)) return
  for (const {card, model, marker} of visibleFigures()) {
    if (!marker?.data.x.length) continue
    const upright = card.querySelector(".y-label").dataset.axis === key
    const place = alongTrack(model, value) ?? (upright && [marker.data.x[0], value])
    if (place) write(marker, {...marker.data, x: [place[0]], y: [place[1]]})
  }
}

function alongTrack(model, value) {
  for (const {data_source} of model.renderers) {
    const {track, xs, ys} = data_source.data
    const line = track?.findIndex((values) => values.length) ?? -1
    if (line < 0) continue
    const along = track[line]
    const i = along.findIndex((at) => at >= value)
    if (i < 1) return null
    const share = (value - along[i - 1]) / (along[i] - along[i - 1])
    return [xs[line], ys[line]].map((v) => v[i - 1] + share * (v[i] - v[i - 1]))
  }
  return null
}
