// The cards, and the Bokeh figures in them. Python sends each figure once, empty; after that it
// sends only changed columns and looks.

/** By plot name: a view's script, given the app and a figure. It may return a function to call
 * after each change of the figure's data, size or ranges. `figure.motion` holds `Plot.motion`. */
const MOTIONS = {}

function arrangeCards(app, plots) {
  app.root.dataset.plots = plots.join(" ")
  const grid = app.find("#plots")
  const cards = plots.map((name) => cardOf(app, name))
  // A card that is not on show leaves the page, where its stylesheets would slow the others.
  for (const card of app.cards.values()) {
    card.hidden = !cards.includes(card)
    if (card.hidden) card.remove()
  }
  // Rows of up to three, as even as can be, so that no plot is left alone: seven make 3, 2 and 2.
  const rows = Math.ceil(cards.length / 3)
  const inLongRows = (cards.length % rows) * Math.ceil(cards.length / rows)
  let next = null
  cards.forEach((card, i) => {
    card.style.setProperty("--span", 6 / Math[i < inLongRows ? "ceil" : "floor"](cards.length / rows))
    card.classList.toggle("odd-one", i === 0 && cards.length % 2 === 1)
  })
  // A card is moved only if it must be, for that takes the focus from it.
  for (const card of cards.toReversed()) {
    const inPlace = card.isConnected && (!next || card.compareDocumentPosition(next) & Node.DOCUMENT_POSITION_FOLLOWING)
    if (!inPlace) grid.insertBefore(card, next)
    next = card
  }
}

function cardOf(app, name) {
  if (app.cards.has(name)) return app.cards.get(name)
  const card = app.find("#card").content.firstElementChild.cloneNode(true)
  app.cards.set(name, card)
  card.id = `plot-${name}`
  card.querySelector(".frame").id = `frame-${name}`
  for (const part of [card, ...card.querySelectorAll("[data-action]")]) part.dataset.plot = name
  card.querySelector(".enlarge").onclick = () => {
    app.send({action: "change", settings: {enlarge: app.page.enlarged ? "" : name}})
  }
  return card
}

/** Show a figure from Bokeh's `json_item`, with ids of its own, and return its view. */
async function embed(item, target) {
  const mark = Math.random().toString(36).slice(2, 8)
  const own = JSON.parse(JSON.stringify(item), (key, value) =>
    key === "id" || key === "root_id" ? `${value}-${mark}` : value,
  )
  const [view] = await Bokeh.embed.embed_item(own, target)
  return view
}

function discard({model}) {
  const own = model.document
  own.clear()
  Bokeh.documents.splice(Bokeh.documents.indexOf(own), 1)
}

async function addFigure(app, name, described) {
  const {item, ...traits} = JSON.parse(described)
  const card = cardOf(app, name)
  card.hidden = !app.page.plots.includes(name)
  card.classList.toggle("sketch", traits.sketch)
  const view = await embed(item, card.querySelector(".figure"))
  app.listen(app.ended, "abort", () => discard(view))
  const {model} = view
  const overlays = model.renderers.filter(({level, name}) => level === "overlay" && name === "dots")
  const figure = {
    ...traits,
    name,
    card,
    model,
    ranges: [model.x_range, model.y_range],
    overlays: overlays.map(({data_source}) => data_source),
    /** An element that covers the area inside the axes. */
    frame: card.querySelector(".inside"),
    /** Where a point lies in that element, as shares of its width and height from the top left. */
    locate: (x, y) => [share(model.x_range, x), 1 - share(model.y_range, y)],
    home: [],
  }
  app.figures.set(name, figure)
  card.querySelector(".unzoom").onclick = () => fit(figure, [true, true])
  // A finger must scroll the page, not draw a zoom box.
  if (matchMedia("(pointer: coarse)").matches) model.toolbar.active_drag = null
  startHandles(app, figure)
  figure.moved = MOTIONS[name]?.(app, figure)
  for (const range of figure.ranges) range.change.connect(() => annotate(figure))
  for (const size of ["inner_width", "inner_height"]) {
    model.properties[size].change.connect(() => queueMicrotask(() => measure(figure)))
  }
}

const share = ({start, end}, value) => (value - start) / (end - start)
const write = (source, data) => source.setv({data}, {check_eq: false})

async function showFigures(app, {figures, looks, sources}) {
  const fresh = Object.entries(figures).filter(([name]) => !app.figures.has(name))
  if (fresh.length) await Promise.all(fresh.map(([name, json]) => addFigure(app, name, json)))
  const changed = new Set()
  for (const [key, columns] of Object.entries(sources)) {
    const [name, layer] = key.split("/")
    const figure = app.figures.get(name)
    if (layer === "motion") figure.motion = columns
    else write(figure.model.renderers[layer].data_source, columns)
    changed.add(figure)
  }
  for (const [name, look] of Object.entries(looks)) showLook(app.figures.get(name), look)
  // The answer is for an earlier value than the pointer's: do not pull the markers back.
  slideMarkers(app, app.ahead())
  changed.forEach(annotate)
}

function showLook(figure, {ranges, ticks, tooltips, axis, grid}) {
  const {model, wanted} = figure
  tooltips.forEach((text, i) => (model.toolbar.tools[i].tooltips = text))
  for (const [i, each] of [...model.below, ...model.left].entries()) {
    each.setv(axis)
    if (!ticks[i].length || String(ticks[i]) === String(figure.ticks?.[i])) continue
    each.ticker.ticks = ticks[i].map(([at]) => at)
    each.major_label_overrides = new Map(ticks[i])
  }
  figure.ticks = ticks
  for (const each of model.center) each.setv(grid)
  figure.wanted = ranges
  // A range is touched only when its axis changes, so that a user's zoom survives.
  const moved = ranges.map((range, i) => String(range) !== String(wanted?.[i]))
  if (moved.includes(true)) fit(figure, figure.equal ? [true, true] : moved)
  if (!wanted) measure(figure)
}

/** Lay `figure.frame` over the area inside the axes. */
function measure(figure) {
  const {model} = figure
  try {
    figure.size = [model.inner_width, model.inner_height]
  } catch {
    return // Bokeh has no size to give before its first layout
  }
  const [width, height] = figure.size
  if (!(width > 0 && height > 0 && figure.wanted)) return
  const place = {top: model.min_border_top, right: model.min_border_right, width, height}
  for (const side in place) figure.frame.style[side] = `${place[side]}px`
  if (figure.equal && !zoomed(figure)) fit(figure, [true, true])
  annotate(figure)
}

/** Put each chosen axis at the range that Python gave, widened if need be to equal scales. */
function fit(figure, which) {
  const {wanted, size, equal} = figure
  const even = equal && size?.[0] > 0 && size?.[1] > 0
  const perPixel = even && Math.max(...wanted.map(([start, end], i) => (end - start) / size[i]))
  figure.home = wanted.map(([start, end], i) => {
    const more = even ? (perPixel * size[i] - (end - start)) / 2 : 0
    return {start: start - more, end: end + more}
  })
  figure.ranges.forEach((range, i) => which[i] && range.setv(figure.home[i]))
}

const zoomed = ({home, ranges}) => home.some(({start, end}, i) => start !== ranges[i].start || end !== ranges[i].end)

/** Say when the marker is off the axes, offer to undo a zoom, and place the handles. */
function annotate(figure) {
  const {card, ranges} = figure
  const marker = figure.overlays.at(-1)?.data
  const side = (range, value) => (value < range.start ? 0 : value > range.end ? 2 : 1)
  const [x, y] = [marker?.x.at(-1), marker?.y.at(-1)]
  const arrow = "↙↓↘← →↖↑↗"[side(ranges[0], x) + 3 * side(ranges[1], y)].trim()
  const none = x !== undefined && !(Number.isFinite(x) && Number.isFinite(y))
  const text = none ? "No finite value here" : arrow && `${arrow} Point off the axes`
  const label = card.querySelector(".off-axes")
  if (label.textContent !== text) label.textContent = text
  const button = card.querySelector(".unzoom")
  if (button.hidden === zoomed(figure)) button.hidden = !button.hidden
  placeHandles(figure)
  figure.moved?.()
}
