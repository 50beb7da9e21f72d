// Runs before the page: notes when each frame that drew on a canvas was finished.
window.paints = []
{
  let drawn = null
  const stroke = CanvasRenderingContext2D.prototype.stroke
  CanvasRenderingContext2D.prototype.stroke = function (...path) {
    // A view's own animation never rests, so only Bokeh's canvases count.
    if (!this.canvas.classList?.contains("bk-layer")) return stroke.apply(this, path)
    if (!drawn) {
      drawn = new Set()
      setTimeout(() => {
        paints.push({at: performance.now(), canvases: drawn})
        drawn = null
      })
    }
    drawn.add(this.canvas)
    return stroke.apply(this, path)
  }
}

const plotOf = (canvas) => canvas.getRootNode().host.getRootNode().host
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms))

/** The time of the last paint, once there has been one and then `quiet` ms with none. */
window.lastPaint = async (quiet) => {
  while (!paints.length || performance.now() - paints.at(-1).at < quiet) await sleep(50)
  return paints.at(-1).at
}

window.firstPlots = async (count) => {
  await lastPaint(1500)
  const seen = new Set()
  return paints.find(({canvases}) => {
    for (const canvas of canvases) seen.add(plotOf(canvas))
    return seen.size >= count
  }).at
}

/** Move a slider, or the baseline's Bokeh model of one; a plot's handle takes an arrow key. */
function move(control, value) {
  if (typeof value === "string") return control.dispatchEvent(new KeyboardEvent("keydown", {key: value, bubbles: true}))
  control.value = value
  control.dispatchEvent?.(new Event("input", {bubbles: true}))
}

window.change = async (slider, value, quiet) => {
  paints.length = 0
  const start = performance.now()
  move(slider, value)
  return (await lastPaint(quiet)) - start
}

/** A one-second drag, with an input event in each frame as a mouse would give. */
window.drag = async (slider, from, to) => {
  paints.length = 0
  const start = performance.now()
  for (let share = 0; share < 1; ) {
    await new Promise(requestAnimationFrame)
    share = Math.min(1, (performance.now() - start) / 1000)
    move(slider, from + share * (to - from))
  }
  const release = performance.now()
  const lag = (await lastPaint(800)) - release
  // Only the server's answer redraws the rotor.
  const rotor = figure("rotor").el
  const during = paints.filter(({at}) => at <= start + 1000)
  const full = during.filter(({canvases}) => [...canvases].some((canvas) => plotOf(canvas) === rotor))
  return {frames: during.length, updates: full.length, lag}
}
