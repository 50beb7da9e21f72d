// Specks of air on the flow picture. Python sends a grid of velocities when the flow changes, and
// the browser alone carries them through it. A speck's tail is as long as it is fast.

MOTIONS.flow = (app, figure) => {
  const PACE = 1.1 // diameters a second, in the free stream
  const TAIL = 0.16 // diameters, likewise
  const RATE = 64 // specks released as the wind goes one diameter
  const LIFE = 30 // in the same measure of time, so that still air does not fill up
  const LONGEST_WAIT = 150 // ms for which the specks give way to a change of the picture
  const GOLDEN = (Math.sqrt(5) - 1) / 2 // spreads the specks evenly, yet with no pattern

  const canvas = figure.frame.appendChild(document.createElement("canvas"))
  canvas.className = "particles"
  canvas.ariaHidden = "true"
  const pen = canvas.getContext("2d")
  const calm = matchMedia("(prefers-reduced-motion: reduce)")
  let specks = []
  let [released, due, request, last, inView, settledIn, painted] = [0, 0, 0, 0, false, null, null]

  /** Read the grid at a speck, and say whether it is still on it. */
  function sample(speck) {
    const {x: [x0, x1, nx], y: [y0, y1, ny], u, v, weight} = figure.motion
    const [i, j] = [((speck.x - x0) / (x1 - x0)) * (nx - 1), ((speck.y - y0) / (y1 - y0)) * (ny - 1)]
    if (!(i >= 0 && i < nx - 1 && j >= 0 && j < ny - 1)) return false
    const [a, b, k] = [i % 1, j % 1, Math.floor(j) * nx + Math.floor(i)]
    const read = (f) => (1 - b) * (f[k] + a * (f[k + 1] - f[k])) + b * (f[k + nx] + a * (f[k + nx + 1] - f[k + nx]))
    speck.weight = read(weight)
    // Ahead of a short simulation nothing is known: a speck drifts in unseen.
    const unknown = speck.weight < 0.99 && speck.x < 0
    speck.u = unknown ? 1 : read(u)
    speck.v = unknown ? 0 : read(v)
    return speck.weight > 0.03 || speck.x < 0
  }

  function advance(time) {
    const {x, y: [low, high], side} = figure.motion
    for (due += RATE * time; due >= 1; due--) {
      const y = low + (high - low) * ((released++ * GOLDEN) % 1)
      // Those that pass outside the control volume are faint, for the labels stand there.
      const strength = Math.abs(y) < 0.85 * side ? 0.5 : 0.14
      specks.push({x: x[0] + 0.4 * Math.random(), y, u: 0, v: 0, age: 0, strength})
    }
    specks = specks.filter((speck) => {
      speck.x += speck.u * time
      speck.y += speck.v * time
      return (speck.age += time) < LIFE && sample(speck)
    })
  }

  /** Fill the picture at once, as if the wind had blown for a while. */
  function settle() {
    specks = []
    for (let time = 0; time < 20; time += 0.08) advance(0.08)
    settledIn = figure.motion
  }

  function paint() {
    const [width, height] = figure.size.map((side) => Math.round(side * Math.min(devicePixelRatio, 2)))
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, {width, height})
    const [[left, top], [right, bottom]] = [figure.locate(0, 0), figure.locate(1, 1)]
    const [sx, sy] = [(right - left) * width, (bottom - top) * height]
    const pixel = width / figure.size[0]
    pen.clearRect(0, 0, width, height)
    pen.strokeStyle = figure.motion.colour
    pen.lineWidth = pixel * Math.max(1, figure.size[0] / 600)
    // Many single lines are drawn far faster than one path that holds them all.
    for (const {x, y, u, v, weight, age, strength} of specks) {
      const [px, py] = [left * width + x * sx, top * height + y * sy]
      if (px < 0 || py < 0 || py > height) continue
      pen.globalAlpha = strength * Math.min(weight, (LIFE - age) / 3, 1)
      pen.beginPath()
      pen.moveTo(px, py)
      pen.lineTo(px - TAIL * u * sx - pixel, py - TAIL * v * sy)
      pen.stroke()
    }
    const clear = 7 * pixel
    for (const [x, y] of figure.motion.badges) {
      pen.clearRect(left * width + x * sx - clear, top * height + y * sy - clear, 2 * clear, 2 * clear)
    }
  }

  const seen = () => inView && !document.hidden && !figure.card.hidden && !app.ended.aborted
  const moving = () => figure.motion.running && !calm.matches

  function tick(now) {
    request = 0
    if (!seen()) return
    if (!settledIn || (!moving() && settledIn !== figure.motion)) settle()
    if (moving()) {
      request = requestAnimationFrame(tick)
      const waiting = app.root.dataset.state !== "idle" && painted === figure.motion
      if (waiting && now - last < LONGEST_WAIT) return
      advance((PACE * Math.min(now - last, 80)) / 1000)
    }
    last = now
    painted = figure.motion
    paint()
  }

  function wake() {
    if (!request && figure.motion && figure.size?.[0] > 0 && seen()) request = requestAnimationFrame(tick)
  }

  const watcher = new IntersectionObserver((entries) => {
    inView = entries.at(-1).isIntersecting
    wake()
  })
  watcher.observe(figure.card)
  app.listen(app.ended, "abort", () => watcher.disconnect())
  app.listen(document, "visibilitychange", wake)
  app.listen(calm, "change", wake)
  return wake
}
