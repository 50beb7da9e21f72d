// The browser's half of `Slider` in _widgets.py.

const STEPS = {ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 10, PageDown: -10}

export function render({model, el}) {
  // The range has step="any" so that it can hold any typed value; keys and drags round instead.
  el.innerHTML = `<span class="caption"></span>
    <input type="range" step="any">
    <input type="text" autocomplete="off" spellcheck="false">`
  const [caption, range, box] = el.children
  el.classList.add("slider")
  let dragging = false
  let typing = false

  const tidy = (value, digits = 7) => Number(value.toPrecision(digits))
  const snap = (value, step) => tidy(Math.round(value / step) * step)

  function display(value) {
    const {start, end} = model.setting
    range.value = value
    range.style.setProperty("--filled", `${(100 * (range.value - start)) / (end - start)}%`)
    const text = String(value).length > 9 ? tidy(value, 5) : value
    range.setAttribute("aria-valuetext", text)
    box.title = value
    if (!typing) box.value = text
  }

  function follow() {
    if (!dragging) display(umm.point?.[model.setting.key] ?? model.value)
  }

  function describe() {
    const {setting} = model
    Object.assign(caption, {innerHTML: setting.caption, title: setting.meaning})
    Object.assign(range, {min: setting.start, max: setting.end, ariaLabel: setting.name})
    box.ariaLabel = setting.box
    follow()
  }

  function move(value) {
    const {key} = model.setting
    display(value)
    umm.slide(key, value)
    umm.send({action: "change", settings: {[key]: value}}, key)
  }

  range.addEventListener("input", () => {
    const value = range.valueAsNumber
    move(dragging ? snap(value, model.setting.step / 5) : value)
  })
  range.addEventListener("keydown", (event) => {
    if (!STEPS[event.key] || event.altKey || event.metaKey) return
    event.preventDefault()
    const {start, end, step} = model.setting
    const next = snap(range.valueAsNumber + STEPS[event.key] * step, step)
    move(Math.min(end, Math.max(start, next)))
  })
  range.addEventListener("pointerdown", () => (dragging = true))
  for (const name of ["pointerup", "pointercancel"]) {
    window.addEventListener(name, () => {
      if (!dragging) return
      dragging = false
      if (!umm.busy()) follow()
    })
  }
  box.addEventListener("input", () => (typing = true))
  box.addEventListener("blur", () => (typing = false))
  box.addEventListener("change", () => {
    typing = false
    umm.send({action: "change", settings: {[model.setting.key]: box.value}})
  })

  model.on("setting", describe)
  document.addEventListener("umm:current", follow)
  describe()
}
