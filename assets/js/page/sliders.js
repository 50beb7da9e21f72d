// The sliders of templates/page/sliders.html: a range, a box for an exact value, and Play.

const STEPS = {ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 10, PageDown: -10}
/** Play crosses a slider in this long. */
const SWEEP_MS = 7000

const tidy = (value, digits = 7) => Number(value.toPrecision(digits))
const snap = (value, step) => tidy(Math.round(value / step) * step)

function startSliders(app) {
  const holder = app.find("#sliders")
  let dragged = null
  let typedIn = null
  let playing = null

  // A range has step="any" so that it can hold any typed value; keys and drags round instead.
  function parts(slider) {
    const [range, box] = ["range", "text"].map((type) => slider.querySelector(`[type=${type}]`))
    const {key, sends, step} = slider.dataset
    return {range, box, key, sends, step: Number(step), start: Number(range.min), end: Number(range.max)}
  }

  function display(slider, value) {
    const {range, box, start, end} = parts(slider)
    const text = String(String(value).length > 9 ? tidy(value, 5) : value)
    if (box.title !== String(value)) {
      range.value = value
      range.style.setProperty("--filled", `${(100 * (range.value - start)) / (end - start)}%`)
      range.setAttribute("aria-valuetext", text)
      box.title = value
    }
    if (box !== typedIn && box.value !== text) box.value = text
  }

  function follow() {
    for (const slider of holder.children) {
      if (slider !== dragged && slider !== playing) display(slider, app.page.sliders[slider.dataset.key])
    }
  }

  function move(slider, value) {
    const {key, sends} = parts(slider)
    display(slider, value)
    sendMove(app, {action: sends, settings: {[key]: value}}, key)
  }

  function play(slider) {
    playing?.querySelector(".play").setAttribute("aria-pressed", false)
    playing = slider
    if (!slider) return
    slider.querySelector(".play").setAttribute("aria-pressed", true)
    const {range, start, end, step} = parts(slider)
    let phase = (range.valueAsNumber - start) / (end - start) // up from 0 to 1, and down to 2
    let last = performance.now()
    const frame = () => {
      if (playing !== slider || app.ended.aborted) return
      if (!slider.isConnected) return play(null)
      const now = performance.now()
      phase = (phase + Math.min(now - last, 250) / SWEEP_MS) % 2
      last = now
      const value = snap(start + (1 - Math.abs(1 - phase)) * (end - start), step / 10)
      if (value !== range.valueAsNumber) move(slider, value)
      requestAnimationFrame(frame)
    }
    requestAnimationFrame(frame)
  }

  const handle = (name, selector, act) =>
    holder.addEventListener(name, (event) => {
      if (event.target.closest(selector)) act(event.target.closest(".slider"), event)
    })
  const take = (slider) => slider === playing && play(null)

  handle("click", ".play", (slider) => play(slider === playing ? null : slider))
  handle("input", "[type=range]", (slider, {target}) => {
    take(slider)
    parts(slider).box.title = ""
    move(slider, slider === dragged ? snap(target.valueAsNumber, parts(slider).step / 5) : target.valueAsNumber)
  })
  handle("keydown", "[type=range]", (slider, event) => {
    if (!STEPS[event.key] || event.altKey || event.metaKey) return
    event.preventDefault()
    take(slider)
    const {range, start, end, step} = parts(slider)
    move(slider, Math.min(end, Math.max(start, snap(range.valueAsNumber + STEPS[event.key] * step, step))))
  })
  handle("pointerdown", "[type=range]", (slider) => {
    take(slider)
    dragged = slider
  })
  for (const name of ["pointerup", "pointercancel"]) {
    app.listen(window, name, () => {
      if (!dragged) return
      dragged = null
      if (!app.busy()) follow()
    })
  }
  handle("input", "[type=text]", (slider, {target}) => {
    take(slider)
    typedIn = target
  })
  handle("focusout", "[type=text]", () => (typedIn = null))
  handle("change", "[type=text]", (slider, {target}) => {
    typedIn = null
    const {key, sends} = parts(slider)
    app.send({action: sends, settings: {[key]: target.value}})
  })
  // Any other button, such as Reset or a lesson's, would be undone at once by the sweep.
  app.shadow.addEventListener("click", ({target}) => {
    if (target.closest("#buttons button, #lead button")) play(null)
  })

  app.on("current", follow)
  app.on("update", ({regions}) => {
    if (regions.sliders === undefined && !playing && !app.grabbing) return
    playing?.querySelector(".play").setAttribute("aria-pressed", true)
    follow()
  })
}
