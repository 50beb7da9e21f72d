// Runs before the page: notes when each frame that drew on a canvas was finished.
window.paints = []
{
  let drawn = null
  const stroke = CanvasRenderingContext2D.prototype.stroke
  CanvasRenderingContext2D.prototype.stroke = function (...path) {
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
    for (const canvas of canvases) seen.add(canvas.getRootNode().host.getRootNode().host)
    return seen.size >= count
  }).at
}

/** Move a slider: ours is an input element, and the baseline's is a Bokeh model. */
function move(slider, value) {
  slider.value = value
  slider.dispatchEvent?.(new Event("input"))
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
  const rotor = Bokeh.index.find_one(Bokeh.documents[0].get_model_by_name("rotor"))
  const during = paints.filter(({at}) => at <= start + 1000)
  const full = during.filter(({canvases}) => canvases.has(rotor.canvas_view.primary.el))
  return {frames: during.length, updates: full.length, lag}
}
